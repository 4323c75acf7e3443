//! Writes out the exact havocs of wait loops, where the paper's Definition 1 needs them.
//!
//! `check` drops failed rounds without being told. A proof by movers alone cannot, so the printed
//! program lets the read pretend that the round fails.

use std::rc::Rc;

use super::hints::Hints;
use super::shape::with_havocs;
use super::{Abstraction, Havocs, Shape, affordable_runs, is_proved_robust};
use crate::program::{BinaryOp, Expr, Flow, Notion, Op, Operand, Program, StepId};
use crate::prove::guards::Guards;
use crate::prove::proof;

/// Of at most this many havocs it is tried whether they are needed.
const MAX_TRIALS: usize = 64;

pub fn write_out(abstraction: &mut Abstraction) {
    let program = &abstraction.program;
    let mut havocs = candidates(program);
    if havocs.is_empty() {
        return;
    }
    let fewest = non_atomic_writes(&with_havocs(program, &havocs));
    if fewest >= non_atomic_writes(program) {
        return;
    }
    let trials = affordable_runs(program, MAX_TRIALS);
    for read in havocs.keys().copied().take(trials).collect::<Vec<_>>() {
        let mut fewer = havocs.clone();
        fewer.remove(&read);
        if !fewer.is_empty() && non_atomic_writes(&with_havocs(program, &fewer)) <= fewest {
            havocs = fewer;
        }
    }
    let written = with_havocs(program, &havocs);
    if is_proved_robust(&written) {
        abstraction.program = written;
        abstraction.havocs.extend(havocs);
    }
}

/// A read in a block is left alone: an `xchg` that only pretended to fail would change memory.
fn candidates(program: &Program) -> Havocs {
    let guards = Guards::of(program, &Flow::of(program), Notion::Value);
    let hints = Hints::of(Rc::new(program.clone()));
    let waits = program.steps.indices().filter(|&id| guards.ends_wait(id) && !program.in_block(id));
    waits
        .filter_map(|read| {
            let goes_round = guards.condition(read)?.clone().negated();
            Some((read, Shape::Exact(narrowed(program, &hints, read, goes_round)?)))
        })
        .collect()
}

/// Keeps to values that the cell can hold, where they can be listed. `None` if that leaves none.
fn narrowed(program: &Program, hints: &Hints, read: StepId, goes_round: Expr) -> Option<Expr> {
    let Op::Read { register, .. } = program.steps[read].op else { return None };
    let mut about_the_value_alone = true;
    goes_round.for_each_var(&mut |var| about_the_value_alone &= var == Operand::Register(register));
    let Some(mut few) = hints.few_values(read).filter(|_| about_the_value_alone) else {
        return Some(goes_round);
    };
    few.retain(|&value| goes_round.evaluate(&|_| value).is_some_and(|holds| holds != 0));
    let equals = |value| Expr::binary(BinaryOp::Eq, Expr::register(register), Expr::Const(value));
    few.into_iter().map(equals).reduce(|left, right| Expr::binary(BinaryOp::Or, left, right))
}

fn non_atomic_writes(program: &Program) -> usize {
    let pairs = proof::immovable_pairs(program, Notion::Value);
    pairs.chunk_by(|(write, _), (next, _)| write == next).count()
}
