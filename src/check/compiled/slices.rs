//! Hands the clusters that stay open to the inliner and the core, for a witness or a proof.

use std::path::Path;

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::effort::Effort;
use super::input::Code;
use super::plans::{Plan, plans};
use super::words;
use crate::check::outcome::{Hazard, Outcome, Verdict};
use crate::check::pipeline::{Settings, examine};
use crate::code::inline::{self, FunctionName, Inlined, Slice};
use crate::code::summary::{Findings, Function, Mark, Pair, Place, Reach};
use crate::program::{Ordering, Program, StepId};
use crate::source::InputError;

const MOST_GAPS_TOLD: usize = 3;

pub struct Slicer<'a> {
    code: Code<'a>,
    findings: &'a Findings,
    settings: Settings,
    effort: Effort,
    /// The pairs that a slice has ruled out, or reports itself.
    pub is_settled: Vec<bool>,
    pub results: Vec<(Program, Outcome)>,
    /// Why the search left pairs open.
    pub reasons: IndexSet<String>,
}

/// The innermost position of an access, and that in the user's own function.
type Spot<'a> = (&'a Path, u32, u32);

fn spots(place: &Place) -> [Spot<'_>; 2] {
    [&place.stack[0], place.in_users_function()]
        .map(|call| (call.path.as_path(), call.line, call.column))
}

fn frames_of(program: &Program, step: StepId) -> impl Iterator<Item = Spot<'_>> {
    let callers = program.detail(step).into_iter().flat_map(|detail| &detail.callers);
    let spans =
        std::iter::once(program.steps[step].origin.span).chain(callers.map(|frame| frame.span));
    spans.map(|span| (program.files[span.file].as_path(), span.line, span.column))
}

fn name(function: &Function) -> FunctionName {
    FunctionName { unit: function.unit, symbol: function.symbol.clone() }
}

impl<'a> Slicer<'a> {
    pub fn run(
        code: Code<'a>,
        findings: &'a Findings,
        settings: Settings,
    ) -> Result<Self, InputError> {
        let mut slicer = Self {
            code,
            findings,
            settings,
            effort: Effort::new(&findings.outline, settings.budget),
            is_settled: vec![false; findings.pairs.len()],
            results: Vec::new(),
            reasons: IndexSet::new(),
        };
        for plan in plans(findings) {
            let is_open =
                plan.pairs.is_empty() || plan.pairs.iter().any(|&it| !slicer.is_settled[it]);
            if is_open && slicer.effort.pays_for_inlining(plan.size) {
                slicer.try_slice(&plan)?;
            }
        }
        Ok(slicer)
    }

    fn try_slice(&mut self, plan: &Plan) -> Result<(), InputError> {
        let outline = &self.findings.outline;
        let slice = Slice {
            entries: plan.entries.as_ref().map(|entries| entries.iter().map(name).collect()),
            has_callbacks: plan.is_whole,
            summarised: outline
                .summarised
                .iter()
                .map(|(function, drains)| (name(function), *drains))
                .collect(),
            escaped: outline.escaped.iter().map(name).collect(),
            racing: outline.racing.clone(),
            instruction_limit: Some(self.effort.instruction_limit(plan.size)),
        };
        let Inlined { mut program, functions } =
            inline::lower(self.code.units, self.code.options, &slice)?;
        let can_prove = plan.is_complete && program.gaps.is_empty() && self.findings.has_every_pair;
        let (goal, budget) = self.effort.for_core(program.steps.len(), can_prove);
        let mut outcome = examine(&program, Settings { budget, ..self.settings }, goal).outcome;
        self.effort.pay_for_states(outcome.states);
        for reason in outcome.reasons.iter_mut().filter(|it| **it == budget.describe_spent()) {
            *reason = self.settings.budget.describe_spent();
        }
        // What the inliner cannot follow is no doubt, since the summaries cover it.
        let is_conclusive = can_prove && outcome.every_pair;
        let gaps = std::mem::take(&mut program.gaps).into_iter().map(|gap| gap.reason);
        self.reasons.extend(gaps.filter(|_| plan.is_complete).take(MOST_GAPS_TOLD));

        let mut by_spots = FxHashMap::<_, Vec<_>>::default();
        for (at, pair) in
            self.findings.pairs.iter().enumerate().filter(|(_, it)| it.reach == Reach::WithinCall)
        {
            by_spots.entry((spots(&pair.store)[0], spots(&pair.load)[0])).or_default().push(at);
        }
        let (mut kept, mut stays_open) = (Vec::new(), FxHashSet::default());
        for hazard in std::mem::take(&mut outcome.hazards) {
            let innermost = |step| frames_of(&program, step).next().expect("a step has a position");
            let alike = by_spots
                .get(&(innermost(hazard.write), innermost(hazard.read)))
                .map_or(&[][..], Vec::as_slice);
            let has =
                |step, place: &Place| frames_of(&program, step).any(|spot| spot == spots(place)[1]);
            let is_it = |&&at: &&usize| {
                let Pair { store, load, .. } = &self.findings.pairs[at];
                has(hazard.write, store) && has(hazard.read, load)
            };
            // A wrapper that is itself an entry point has the same pair as each of its callers.
            let depth = |&at: &usize| {
                self.findings.pairs[at].load.wrappers + self.findings.pairs[at].store.wrappers
            };
            let same = alike.iter().filter(is_it).copied().max_by_key(depth);
            stays_open.extend(alike.iter().filter(|at| same.is_none() || is_it(at)).copied());
            if alike.is_empty() {
                // The two tiers may place one access at different depths of its stack.
                let is_around = |&&at: &&usize| {
                    let Pair { store, load, .. } = &self.findings.pairs[at];
                    let lies_in = |step, place: &Place| {
                        frames_of(&program, step).any(|spot| spots(place).contains(&spot))
                    };
                    lies_in(hazard.write, store) && lies_in(hazard.read, load)
                };
                stays_open.extend(plan.pairs.iter().filter(is_around).copied());
            }
            match same {
                Some(at) if hazard.witness.is_some() && !self.is_settled[at] => {
                    self.is_settled[at] = true;
                    kept.push((hazard, Some(at)));
                }
                None if self.is_news(&program, &hazard, alike.is_empty(), is_conclusive) => {
                    kept.push((hazard, None))
                }
                _ => {}
            }
        }
        if is_conclusive {
            // The inliner knows nothing of peers, and may not see how a callback comes to run.
            let is_closed = |&&at: &&usize| {
                let pair = &self.findings.pairs[at];
                !stays_open.contains(&at)
                    && !pair.marks.contains(&Mark::Peer)
                    && pair.callbacks.iter().all(|callback| functions.contains(&**callback))
            };
            let closed: Vec<_> = plan.pairs.iter().filter(is_closed).collect();
            closed.into_iter().for_each(|&at| self.is_settled[at] = true);
            self.reasons.extend(std::mem::take(&mut outcome.reasons));
        }
        outcome.hazards = kept
            .into_iter()
            .map(|(hazard, pair)| self.assessed(&mut program, hazard, pair))
            .collect();
        outcome.every_pair = true;
        outcome.verdict = match &outcome.hazards[..] {
            [] => Verdict::Robust,
            hazards if hazards.iter().any(|hazard| hazard.witness.is_some()) => Verdict::NotRobust,
            _ => Verdict::Unknown,
        };
        outcome.reasons =
            self.reasons.iter().filter(|_| outcome.verdict == Verdict::Unknown).cloned().collect();
        if is_conclusive || !outcome.hazards.is_empty() {
            self.results.push((program, outcome));
        }
        Ok(())
    }

    /// Whether to report a hazard that is none of the summary tier's pairs. With a `main`, a witness
    /// is a real run. Otherwise only the inliner can see that two threads race on plain data.
    fn is_news(
        &self,
        program: &Program,
        hazard: &Hazard,
        is_unknown: bool,
        is_conclusive: bool,
    ) -> bool {
        let is_plain =
            |step| program.detail(step).is_some_and(|it| it.ordering == Some(Ordering::Plain));
        let is_witnessed = hazard.witness.is_some();
        let has_plain_side = is_plain(hazard.write) || is_plain(hazard.read);
        is_witnessed && (self.findings.outline.has_main || !is_unknown)
            || is_unknown
                && has_plain_side
                && self.findings.outline.shares_plain_data
                && (is_witnessed || is_conclusive)
    }

    /// Gives the hazard its pair's risk, and its pair's place among the wrappers.
    fn assessed(&self, program: &mut Program, hazard: Hazard, pair: Option<usize>) -> Hazard {
        let Some(pair) = pair.map(|at| &self.findings.pairs[at]) else {
            let [store, load] = [hazard.write, hazard.read]
                .map(|step| program.accessed_name(step).unwrap_or_default());
            return Hazard { assessment: Some(words::without_evidence(&load, &store)), ..hazard };
        };
        for (step, place) in [(hazard.write, &pair.store), (hazard.read, &pair.load)] {
            let wrappers =
                frames_of(program, step).position(|spot| spot == spots(place)[1]).unwrap_or(0);
            let mut detail = program.detail(step).cloned().unwrap_or_default();
            detail.wrappers = wrappers;
            if let Some(cell) = &place.cell
                && detail.cell.is_none_or(|own| program.name(own).starts_with("*("))
            {
                detail.cell = Some(program.intern(cell));
            }
            if let Some((path, line)) =
                place.declaration.as_ref().filter(|_| detail.declaration.is_none())
            {
                let known = program.files.position(|file| file == &**path);
                let file = known.unwrap_or_else(|| program.files.push((**path).clone()));
                detail.declaration = Some(crate::source::Span::at(file, *line, 0));
            }
            program.steps[step].origin.detail = Some(program.details.push(detail));
        }
        Hazard { assessment: Some(words::assessment(pair)), ..hazard }
    }
}
