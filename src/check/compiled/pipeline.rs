//! From a linked program to its pairs and its verdict.

use super::carrier::Carrier;
use super::input::Code;
use super::slices::Slicer;
use crate::check::audit::{Audit, Drain, DrainKind};
use crate::check::outcome::{Hazard, Outcome, Tier, Verdict};
use crate::check::pipeline::Settings;
use crate::code::summary::{Mark, Reach};
use crate::code::{self, Coverage, Omission};
use crate::program::{Gap, Program};
use crate::source::{InputError, Span};

/// All that is known of one linked program.
pub struct Analysis {
    /// There is at least one, and the verdict is the worst of theirs.
    pub parts: Vec<Part>,
    pub coverage: Coverage,
}

/// Some of the pairs of a linked program. `program` holds the steps that they name.
pub struct Part {
    pub program: Program,
    pub outcome: Outcome,
    pub across_calls: Vec<Hazard>,
}

pub fn analyse(code: Code, settings: Settings) -> Result<Analysis, InputError> {
    let findings = code.summaries(settings.notion).findings()?;
    let slicer = Slicer::run(code, &findings, settings)?;
    let mut carrier = Carrier::new(&code.units[0].path);
    for Omission { path, line, reason, .. } in doubts(code) {
        carrier.add_gap(path, *line, reason);
    }
    for doubt in &findings.doubts {
        carrier.add_gap(&doubt.place.path, doubt.place.line, &doubt.reason);
    }
    let open = || {
        findings
            .pairs
            .iter()
            .zip(&slicer.is_settled)
            .filter(|(_, settled)| !**settled)
            .map(|it| it.0)
    };
    let within_call = || open().filter(|pair| pair.reach == Reach::WithinCall);
    let hazards: Vec<_> = within_call().map(|pair| carrier.add_pair(pair)).collect();
    let across_calls = open()
        .filter(|pair| pair.reach != Reach::WithinCall)
        .map(|pair| carrier.add_pair(pair))
        .collect();

    let mut reasons: Vec<_> = carrier.program.gaps.iter().map(|gap| gap.reason.clone()).collect();
    if within_call().any(|pair| pair.marks.contains(&Mark::Peer)) {
        reasons.push(
            "the other side of a pair is not in view, so no run can show it or rule it out"
                .to_owned(),
        );
    }
    if within_call().any(|pair| !pair.marks.contains(&Mark::Peer)) {
        reasons.extend(slicer.reasons.iter().cloned());
        let unsliced =
            "the summaries leave pairs open, in code that is too large or too intricate to search";
        reasons.extend(slicer.reasons.is_empty().then(|| unsliced.to_owned()));
    }
    let outcome = Outcome {
        verdict: if reasons.is_empty() { Verdict::Robust } else { Verdict::Unknown },
        tier: Tier::Summaries,
        hazards,
        every_pair: findings.has_every_pair || findings.pairs.is_empty(),
        reasons,
        assumptions: findings.assumptions.clone(),
        states: 0,
    };
    let summarised = Part { program: carrier.program, outcome, across_calls };
    let sliced = slicer.results.into_iter().map(|(program, outcome)| Part {
        program,
        outcome,
        across_calls: Vec::new(),
    });
    let parts = std::iter::once(summarised).chain(sliced).collect();
    let omissions = [code.omissions, &findings.coverage.omissions].concat();
    Ok(Analysis { parts, coverage: Coverage { omissions, ..findings.coverage } })
}

fn doubts(code: Code<'_>) -> impl Iterator<Item = &Omission> {
    code.omissions.iter().filter(|omission| omission.kind.casts_doubt())
}

/// A drain may be listed several times, each with some of its pairs.
pub fn audit(code: Code, settings: Settings) -> Result<Audit, InputError> {
    let mut carrier = Carrier::new(&code.units[0].path);
    let written = code.summaries(settings.notion).written_drains()?;
    let drains = written.iter().map(|drain| Drain {
        kind: match (drain.loads, drain.place.stores) {
            (true, _) => DrainKind::Update,
            (false, true) => DrainKind::Store,
            (false, false) => DrainKind::Fence,
        },
        step: carrier.add_place(&drain.place, drain.place.stores),
        guards: drain.guards.iter().map(|pair| carrier.add_pair(pair)).collect(),
    });
    let (drains, doubts) = (drains.collect(), doubts(code).map(|it| it.reason.clone()).collect());
    Ok(Audit { program: carrier.program, drains, doubts })
}

/// Every thread with its calls inlined, for the commands and rules that need all steps.
pub fn whole_program(
    units: &[code::Unit],
    omissions: &[Omission],
    options: &code::Options,
) -> Result<Program, InputError> {
    let mut program = code::inline::lower(units, options, &code::inline::Slice::default())?.program;
    for Omission { path, line, reason, .. } in omissions.iter().filter(|it| it.kind.casts_doubt()) {
        let known = program.files.position(|file| file == path);
        let file = known.unwrap_or_else(|| program.files.push(path.clone()));
        program.gaps.push(Gap { span: Span::at(file, *line, 0), reason: reason.clone() });
    }
    Ok(program)
}
