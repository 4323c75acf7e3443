//! The pairs whose store lies in one call and whose load lies in the next.

use rustc_hash::FxHashSet;

use super::outcome::{Hazard, Outcome};
use super::pipeline::{Settings, check};
use crate::program::{FenceKind, Flow, Op, Program, Walk};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AcrossCalls {
    pub hazards: Vec<Hazard>,
    /// False if there are too many to list, so that a pair which is missing may still be open.
    pub every_pair: bool,
}

/// The pairs that come open only once nothing drains the buffer between two calls.
///
/// `outcome` is the result of checking `program` with `settings`.
pub fn hazards_across_calls(
    program: &Program,
    settings: Settings,
    outcome: &Outcome,
) -> AcrossCalls {
    const BETWEEN_CALLS: Op = Op::Fence(FenceKind::BetweenCalls);
    let between_calls = || program.steps.iter().filter(|step| step.op == BETWEEN_CALLS);
    if between_calls().next().is_none() {
        return AcrossCalls { hazards: Vec::new(), every_pair: true };
    }
    let mut relaxed = program.clone();
    for step in relaxed.steps.iter_mut().filter(|step| step.op == BETWEEN_CALLS) {
        step.op = Op::Skip;
    }
    let Outcome { mut hazards, every_pair, .. } =
        check(&relaxed, Settings { static_only: true, ..settings });

    let flow = Flow::of(program);
    let steps = |walk: Walk| -> FxHashSet<_> { walk.map(|visit| visit.step).collect() };
    let late = steps(Walk::backwards(program, &flow, between_calls().map(|step| step.from)));
    let early = steps(Walk::forwards(program, &flow, between_calls().map(|step| step.to)));
    let known: FxHashSet<_> = outcome.hazards.iter().map(|it| (it.write, it.read)).collect();
    hazards.retain(|&Hazard { write, read, .. }| {
        late.contains(&write) && early.contains(&read) && !known.contains(&(write, read))
    });
    AcrossCalls { hazards, every_pair }
}
