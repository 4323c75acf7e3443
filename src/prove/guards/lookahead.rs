//! Weakest preconditions over the few steps that follow a read. Every shortcut here errs towards
//! "it may go on", which only keeps more runs.

use super::condition::{ALWAYS, NEVER, before_assignment, both, either, for_some_value, is_small};
use crate::program::{Expr, Flow, Op, PointId, Program};

/// How many steps one look-ahead may visit.
pub const LOOKAHEAD_LIMIT: usize = 192;

/// The condition under which a thread may take the step so that `after` holds.
pub fn before(op: &Op, after: Expr) -> Expr {
    let condition = match op {
        Op::Assume(condition) => both(condition.clone(), after),
        Op::Assign { register, value } => before_assignment(&after, *register, value),
        _ => match op.target() {
            Some(register) => for_some_value(after, register),
            None => after,
        },
    };
    if is_small(&condition) { condition } else { ALWAYS }
}

/// The condition under which a thread at `point` may get to the end of its atomic block.
pub fn block_can_end(program: &Program, flow: &Flow, point: PointId) -> Expr {
    can_end(program, flow, point, &mut { LOOKAHEAD_LIMIT })
}

fn can_end(program: &Program, flow: &Flow, point: PointId, fuel: &mut usize) -> Expr {
    if !program.points[point].in_block {
        return ALWAYS;
    }
    let mut any = NEVER;
    for &id in flow.outgoing(point) {
        let Some(left) = fuel.checked_sub(1) else { return ALWAYS };
        *fuel = left;
        let step = &program.steps[id];
        any = either(any, before(&step.op, can_end(program, flow, step.to, fuel)));
    }
    any
}

/// Whether a thread at `point` gets to the end of its atomic block, whatever it reads.
pub fn block_surely_ends(program: &Program, flow: &Flow, point: PointId) -> bool {
    surely_ends(program, flow, point, &mut { LOOKAHEAD_LIMIT })
}

fn surely_ends(program: &Program, flow: &Flow, point: PointId, fuel: &mut usize) -> bool {
    if !program.points[point].in_block {
        return true;
    }
    let mut way_on = NEVER;
    for step in flow.outgoing(point).iter().map(|&id| &program.steps[id]) {
        let Some(left) = fuel.checked_sub(1) else { return false };
        *fuel = left;
        if !matches!(step.op, Op::Havoc { .. }) && surely_ends(program, flow, step.to, fuel) {
            way_on = either(way_on, before(&step.op, ALWAYS));
        }
    }
    way_on == ALWAYS
}
