//! Breaks a condition down into comparisons, for any numeric domain.

use super::{Lattice, Numeric, Term};
use crate::program::{BinaryOp, Expr};

/// How many `Select` conditions may lie inside one another before they are no longer split.
const CASE_SPLITS: usize = 3;

pub trait Assume: Numeric {
    /// Keeps the assignments in which the condition has the given truth value.
    fn assume(&mut self, condition: &Term, truth: bool) {
        split(self, condition, truth, CASE_SPLITS);
    }
}

impl<D: Numeric> Assume for D {}

fn split<D: Numeric>(state: &mut D, condition: &Term, truth: bool, splits: usize) {
    if state.is_bottom() {
        return;
    }
    match condition {
        Expr::Const(value) if (*value != 0) == truth => {}
        Expr::Not(operand) => split(state, operand, !truth, splits),
        Expr::Binary(op @ (BinaryOp::And | BinaryOp::Or), left, right) => {
            if (*op == BinaryOp::And) == truth {
                split(state, left, truth, splits);
                split(state, right, truth, splits);
            } else if !is_possible(state, right, truth) {
                split(state, left, truth, splits);
            } else if !is_possible(state, left, truth) {
                split(state, right, truth, splits);
            } else if is_possible(state, condition, !truth) && !is_idle_choice(left, right) {
                let mut other = state.clone();
                split(state, left, truth, splits);
                split(&mut other, right, truth, splits);
                *state = state.join(&other);
            }
        }
        Expr::Select(test, then, otherwise) if splits > 0 => {
            let mut other = state.clone();
            for (state, taken, arm) in [(&mut *state, true, then), (&mut other, false, otherwise)] {
                split(state, test, taken, splits - 1);
                split(state, arm, truth, splits);
            }
            *state = state.join(&other);
        }
        Expr::Binary(op, left, right) if op.negated().is_some() => {
            match (with_truth(*op, truth), &**right) {
                // Compiled code tests the result of a test.
                (op @ (BinaryOp::Eq | BinaryOp::Ne), Expr::Const(0)) => {
                    split(state, left, op == BinaryOp::Ne, splits);
                }
                (op, _) => state.compare(op, left, right),
            }
        }
        _ => state.compare(with_truth(BinaryOp::Ne, truth), condition, &Expr::Const(0)),
    }
}

/// The comparison that holds when this one has the truth value.
fn with_truth(comparison: BinaryOp, truth: bool) -> BinaryOp {
    comparison.negated().filter(|_| !truth).unwrap_or(comparison)
}

/// Whether a long choice is between sides with no variable in common, so that the join of its
/// cases would be the state again.
fn is_idle_choice(left: &Term, right: &Term) -> bool {
    let is_long = |side: &Term| matches!(side, Expr::Binary(BinaryOp::And | BinaryOp::Or, ..));
    let share_a_variable = || {
        let mut shared = false;
        right.for_each_var(&mut |var| shared = shared || left.mentions(var));
        shared
    };
    (is_long(left) || is_long(right)) && !share_a_variable()
}

/// False only if the condition cannot have this truth value. Looks at no more of it than needed.
fn is_possible(state: &impl Numeric, condition: &Term, truth: bool) -> bool {
    match condition {
        Expr::Not(operand) => is_possible(state, operand, !truth),
        Expr::Binary(op @ (BinaryOp::And | BinaryOp::Or), left, right) => {
            if (*op == BinaryOp::And) == truth {
                is_possible(state, right, truth) && is_possible(state, left, truth)
            } else {
                is_possible(state, right, truth) || is_possible(state, left, truth)
            }
        }
        Expr::Binary(op, left, right) if op.negated().is_some() => {
            let (lefts, rights) = (state.evaluate(left), state.evaluate(right));
            !lefts.satisfying(with_truth(*op, truth), &rights).is_bottom()
        }
        _ if truth => state.evaluate(condition).can_be_true(),
        _ => state.evaluate(condition).contains(0),
    }
}
