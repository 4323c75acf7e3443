//! Hands the clusters that stay open to the inliner and the core, for a witness or a proof.

use std::path::Path;

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::input::Code;
use super::words;
use crate::check::outcome::{Hazard, Outcome, Verdict};
use crate::check::pipeline::{Settings, check};
use crate::code::inline::{self, FunctionName, Slice};
use crate::code::summary::{Findings, Function, Mark, Pair, Place, Reach};
use crate::program::{Ordering, Program, StepId};
use crate::search::Budget;
use crate::source::InputError;

/// A program of up to this many operations gets the whole budget for each slice.
const SMALL_PROGRAM: usize = 30_000;
/// A slice is tried only if it has about this many operations once inlined, or fewer.
const MAX_SLICE: usize = 150_000;
/// In a larger program, a slice must be this much smaller, and gets this part of the budget.
const THRIFT: usize = 16;
/// Each slice links all units again, so their number falls with the program's size.
const LINKING_BUDGET: usize = 600_000;
const MAX_SLICES: usize = 64;

struct Plan {
    /// `None` for a program with a `main`.
    entries: Option<Vec<Function>>,
    /// The pairs that it speaks of, by their indices.
    pairs: Vec<usize>,
    /// It has all threads that can touch their cells.
    is_complete: bool,
}

pub struct Slicer<'a> {
    code: Code<'a>,
    findings: &'a Findings,
    settings: Settings,
    is_small: bool,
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

fn size(functions: &[Function]) -> usize {
    functions.iter().fold(0, |sum, function| sum.saturating_add(function.size))
}

fn name(function: &Function) -> FunctionName {
    FunctionName { unit: function.unit, symbol: function.symbol.clone() }
}

impl<'a> Slicer<'a> {
    pub fn run(
        code: Code<'a>,
        findings: &'a Findings,
        mut settings: Settings,
    ) -> Result<Self, InputError> {
        let operations = findings.outline.operations;
        let is_small = operations <= SMALL_PROGRAM;
        if !is_small {
            settings.budget = Budget(settings.budget.0.div_ceil(THRIFT as u64));
        }
        let is_settled = vec![false; findings.pairs.len()];
        let mut slicer = Self {
            code,
            findings,
            settings,
            is_small,
            is_settled,
            results: Vec::new(),
            reasons: IndexSet::new(),
        };
        let attempts = (LINKING_BUDGET / operations.max(1)).clamp(1, MAX_SLICES);
        let mut tried = 0;
        for plan in slicer.plans() {
            if tried < attempts
                && (plan.pairs.is_empty()
                    || plan.pairs.iter().any(|&pair| !slicer.is_settled[pair]))
            {
                tried += 1;
                slicer.try_slice(&plan)?;
            }
        }
        Ok(slicer)
    }

    /// The riskiest first.
    fn plans(&self) -> Vec<Plan> {
        let Findings { pairs, clusters, outline, .. } = self.findings;
        let limit = if self.is_small { MAX_SLICE } else { MAX_SLICE / THRIFT };
        let mut open: Vec<_> =
            (0..pairs.len()).filter(|&at| pairs[at].reach == Reach::WithinCall).collect();
        open.sort_by_key(|&at| !pairs[at].is_high);
        let looks_for_plain_races = outline.shares_plain_data && self.is_small;
        if outline.has_main {
            let is_wanted = (!open.is_empty() || looks_for_plain_races)
                && (self.is_small || outline.sliced <= MAX_SLICE);
            return is_wanted
                .then_some(Plan { entries: None, pairs: open, is_complete: true })
                .into_iter()
                .collect();
        }
        let mut plans = Vec::new();
        let everything: Vec<_> =
            clusters.iter().flat_map(|cluster| cluster.entry_points.clone()).collect();
        let whole = |pairs| Plan { entries: Some(everything.clone()), pairs, is_complete: true };
        let open_clusters: IndexSet<_> = open.iter().map(|&at| pairs[at].cluster).collect();
        // Only the functions that hand a callback out show how it is run.
        let needs_whole =
            looks_for_plain_races || open_clusters.iter().any(|&it| clusters[it].has_callbacks);
        if needs_whole && self.is_small && size(&everything) <= limit {
            plans.push(whole(open.clone()));
        }
        for id in open_clusters {
            let (cluster, of_cluster) =
                (&clusters[id], || open.iter().copied().filter(|&at| pairs[at].cluster == id));
            if !cluster.entry_points.is_empty() && size(&cluster.entry_points) <= limit {
                let entries = Some(cluster.entry_points.clone());
                plans.push(Plan {
                    entries,
                    pairs: of_cluster().collect(),
                    is_complete: !cluster.has_callbacks,
                });
            }
            // The two sides of a handshake are enough for a witness.
            for at in
                of_cluster().filter(|&at| pairs[at].is_high && !pairs[at].other_side.is_empty())
            {
                let mut callers = pairs[at].callers.clone();
                callers.sort_unstable();
                callers.dedup();
                if !callers.is_empty()
                    && callers.len() < cluster.entry_points.len()
                    && size(&callers) <= limit
                {
                    plans.push(Plan {
                        entries: Some(callers),
                        pairs: vec![at],
                        is_complete: false,
                    });
                }
            }
        }
        plans
    }

    fn try_slice(&mut self, plan: &Plan) -> Result<(), InputError> {
        let outline = &self.findings.outline;
        let slice = Slice {
            entries: plan.entries.as_ref().map(|entries| entries.iter().map(name).collect()),
            summarised: outline
                .summarised
                .iter()
                .map(|(function, drains)| (name(function), *drains))
                .collect(),
            racing: outline.racing.clone(),
            instruction_limit: Some(if self.is_small { 4 * MAX_SLICE } else { MAX_SLICE }),
        };
        let mut program = inline::lower(self.code.units, self.code.options, &slice)?;
        let mut outcome = check(&program, self.settings);
        // What the inliner cannot follow is no doubt, since the summaries cover it.
        let is_conclusive =
            plan.is_complete && std::mem::take(&mut program.gaps).is_empty() && outcome.every_pair;
        program.gaps.clear();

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
            let same = alike.iter().find(is_it).copied();
            stays_open.extend(alike.iter().copied().filter(|_| same.is_none()).chain(same));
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
            // The inliner knows nothing of peers.
            let is_closed = |at: &&usize| {
                !stays_open.contains(*at) && !self.findings.pairs[**at].marks.contains(&Mark::Peer)
            };
            plan.pairs.iter().filter(is_closed).for_each(|&at| self.is_settled[at] = true);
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
