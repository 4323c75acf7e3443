//! The pairs whose store lies in one call and whose load lies in the next.

use rustc_hash::FxHashSet;

use super::{Hazard, Outcome, Settings, Tier, check};
use crate::program::{FenceKind, Op, Program};

/// The loads that come open only once nothing drains the buffer between two calls.
///
/// `outcome` is the result of checking `program` with `settings`.
pub fn hazards_across_calls(
    program: &Program,
    settings: Settings,
    outcome: &Outcome,
) -> Vec<Hazard> {
    const BETWEEN_CALLS: Op = Op::Fence(FenceKind::BetweenCalls);
    if !program.steps.iter().any(|step| step.op == BETWEEN_CALLS) {
        return Vec::new();
    }
    let mut relaxed = program.clone();
    for step in relaxed.steps.iter_mut().filter(|step| step.op == BETWEEN_CALLS) {
        step.op = Op::Skip;
    }
    let settings = Settings { static_only: true, ..settings };
    let loads = |outcome: &Outcome| -> FxHashSet<_> {
        outcome.hazards.iter().map(|hazard| hazard.read).collect()
    };
    // A pair that only the search closed is open in any static check, and so is not new.
    let known = if outcome.tier == Tier::Search {
        loads(&check(program, settings))
    } else {
        loads(outcome)
    };
    let mut hazards = check(&relaxed, settings).hazards;
    hazards.retain(|hazard| !known.contains(&hazard.read));
    hazards
}
