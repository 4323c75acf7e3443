//! Changes to a program that come before its reads are abstracted.

use crate::program::{BinaryOp, Expr, Op, Program};

/// Narrower counters wrap too soon for anyone to assume otherwise.
const MIN_COUNTER_BITS: u8 = 32;

/// Lets a thread stop at an assert that fails.
///
/// Robustness says nothing about failed rounds of wait loops, so an assert could fail there on TSO
/// alone. With a way out of the loop, such a round is no longer a failed one, and counts.
pub fn with_visible_asserts(program: &Program) -> Program {
    let mut visible = program.clone();
    for (id, step) in program.steps.iter_enumerated() {
        let Op::Assert(claim) = &step.op else { continue };
        let (thread, in_block) = (program.thread_of(id), program.in_block(id));
        let stop = visible.add_point(thread, in_block);
        visible.add_step(step.from, stop, Op::Assume(claim.clone().negated()), step.origin);
        if in_block {
            let outside = visible.add_point(thread, false);
            visible.add_step(stop, outside, Op::EndAtomic, step.origin);
        }
    }
    visible
}

/// Removes what [`with_visible_asserts`] added to `original`.
pub fn cut_back(program: &mut Program, original: &Program) {
    program.steps.truncate(original.steps.len());
    program.points.truncate(original.points.len());
}

/// The program in which adding or subtracting a constant never wraps; `None` if none could.
pub fn with_unbounded_counters(program: &Program) -> Option<Program> {
    let mut unbounded = program.clone();
    let mut changed = false;
    for step in &mut unbounded.steps {
        if let Op::Assign { value, .. } | Op::Write { value, .. } = &mut step.op
            && let Expr::Wrap(width, sum) = value
            && width.bits >= MIN_COUNTER_BITS
            && let Expr::Binary(BinaryOp::Add | BinaryOp::Sub, left, right) = &**sum
            && (left.as_const().is_some() || right.as_const().is_some())
        {
            *value = Expr::clone(sum);
            changed = true;
        }
    }
    changed.then_some(unbounded)
}
