//! Fences without which a program is still proved robust.

use crate::check::{Goal, Settings, Verdict, examine};
use crate::program::{FenceKind, Op, Program, StepId};
use crate::search::Budget;
use crate::sorted::VecMap;

/// How many steps all the programs that are tried may have together.
const MAX_STEPS: usize = 2_000_000;
/// The trials share the budget, but each gets at least this part of it.
const MAX_SHARES: u64 = 16;

/// One step for each written fence that can go, in the order of the source. All can go together.
pub fn needless_fences(program: &Program, settings: Settings) -> Vec<StepId> {
    let mut copies: VecMap<_, Vec<_>> = VecMap::new();
    for (id, step) in program.steps.iter_enumerated() {
        if step.op == Op::Fence(FenceKind::Written) {
            copies.entry(step.origin.span).or_default().push(id);
        }
    }
    let fences: Vec<_> = copies.into_values().collect();
    if fences.is_empty() || !is_proved(program, settings) {
        return Vec::new();
    }

    let budget = Budget(settings.budget.0.div_ceil(MAX_SHARES.min(fences.len() as u64)));
    let mut program = program.clone();
    let mut needless = Vec::new();
    // Removing many at once settles a program with few needed fences in few trials.
    let mut batches = vec![&fences[..]];
    for _ in 0..=MAX_STEPS / program.steps.len() {
        let Some(batch) = batches.pop() else { break };
        set_all(&mut program, batch, &Op::Skip);
        if is_proved(&program, Settings { budget, ..settings }) {
            needless.extend(batch.iter().map(|copies| copies[0]));
            continue;
        }
        set_all(&mut program, batch, &Op::Fence(FenceKind::Written));
        if batch.len() > 1 {
            let (first, second) = batch.split_at(batch.len() / 2);
            batches.extend([second, first]);
        }
    }
    needless
}

fn is_proved(program: &Program, settings: Settings) -> bool {
    examine(program, settings, Goal::Refute).outcome.verdict == Verdict::Robust
}

fn set_all(program: &mut Program, fences: &[Vec<StepId>], op: &Op) {
    for &step in fences.iter().flatten() {
        program.steps[step].op = op.clone();
    }
}
