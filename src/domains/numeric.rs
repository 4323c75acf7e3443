//! The interface that intervals and octagons share.

use super::{Lattice, Literal, Values};
use crate::program::{BinaryOp, Expr, Value};

/// An integer variable of an abstract state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub u32);

impl Var {
    /// Kept free for the domains' own use.
    pub(super) const SCRATCH: Self = Self(u32::MAX);
}

pub type Term = Expr<Var>;

/// One thing that a state knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constraint {
    Among(Var, Values),
    Equal(Var, Var),
    SumAtMost(Literal, Literal, Value),
}

/// How many `Select` conditions may lie inside one another before they are no longer split.
const CASE_SPLITS: usize = 3;

/// A set of assignments of integers to variables. A variable that is not mentioned has any value.
pub trait Numeric: Lattice {
    fn top() -> Self;

    fn values(&self, var: Var) -> Values;

    /// Keeps the assignments in which the variable has one of the values.
    fn restrict(&mut self, var: Var, values: &Values);

    fn assign(&mut self, var: Var, term: &Term);

    /// Keeps the assignments in which `left op right` holds; `op` is a comparison.
    fn compare(&mut self, op: BinaryOp, left: &Term, right: &Term);

    /// Forgets all other variables.
    fn retain(&mut self, keep: impl Fn(Var) -> bool);

    /// `new_name` must not give two of this state's variables the same name.
    fn rename(&mut self, new_name: impl Fn(Var) -> Var);

    /// Whether more is known of the variable than its own values.
    fn is_related(&self, var: Var) -> bool;

    /// A quick test, false only if the meet is bottom.
    fn may_intersect(&self, other: &Self) -> bool;

    /// Roughly what an operation on this state costs, for budgets.
    fn weight(&self) -> usize;

    /// What this state knows, for showing to the user.
    fn constraints(&self) -> Vec<Constraint>;

    fn forget(&mut self, var: Var) {
        self.retain(|other| other != var);
    }

    fn evaluate(&self, term: &Term) -> Values {
        match term {
            Expr::Const(value) => Values::exactly(*value),
            Expr::Var(var) => self.values(*var),
            Expr::Not(operand) => self.evaluate(operand).logical_not(),
            Expr::Binary(op, left, right) => {
                Values::apply(*op, &self.evaluate(left), &self.evaluate(right))
            }
            Expr::Select(condition, then, otherwise) => {
                let condition = self.evaluate(condition);
                let arm =
                    |taken: bool, term| if taken { self.evaluate(term) } else { Values::NONE };
                arm(condition.can_be_true(), then).join(&arm(condition.contains(0), otherwise))
            }
            Expr::Wrap(width, operand) => self.evaluate(operand).wrapped(*width),
        }
    }

    /// Keeps the assignments in which the condition has the given truth value.
    fn assume(&mut self, condition: &Term, truth: bool) {
        assume(self, condition, truth, CASE_SPLITS);
    }
}

fn assume<D: Numeric>(state: &mut D, condition: &Term, truth: bool, splits: usize) {
    if state.is_bottom() {
        return;
    }
    match condition {
        Expr::Not(operand) => assume(state, operand, !truth, splits),
        Expr::Binary(op @ (BinaryOp::And | BinaryOp::Or), left, right) => {
            if (*op == BinaryOp::And) == truth {
                assume(state, left, truth, splits);
                assume(state, right, truth, splits);
            } else if !is_idle_choice(state, left, right, truth) {
                let mut other = state.clone();
                assume(state, left, truth, splits);
                assume(&mut other, right, truth, splits);
                *state = state.join(&other);
            }
        }
        Expr::Select(test, then, otherwise) if splits > 0 => {
            let mut other = state.clone();
            for (state, taken, arm) in [(&mut *state, true, then), (&mut other, false, otherwise)] {
                assume(state, test, taken, splits - 1);
                assume(state, arm, truth, splits);
            }
            *state = state.join(&other);
        }
        Expr::Binary(op, left, right) if op.negated().is_some() => {
            let op = op.negated().filter(|_| !truth).unwrap_or(*op);
            match (op, &**right) {
                // Compiled code tests the result of a test.
                (BinaryOp::Eq | BinaryOp::Ne, Expr::Const(0)) => {
                    assume(state, left, op == BinaryOp::Ne, splits);
                }
                _ => state.compare(op, left, right),
            }
        }
        _ => state.compare(
            if truth { BinaryOp::Ne } else { BinaryOp::Eq },
            condition,
            &Expr::Const(0),
        ),
    }
}

/// Whether a long choice is open between sides with no variable in common, so that the join of its
/// cases would be the state again.
fn is_idle_choice(state: &impl Numeric, left: &Term, right: &Term, truth: bool) -> bool {
    let is_long = |side: &Term| matches!(side, Expr::Binary(BinaryOp::And | BinaryOp::Or, ..));
    let is_possible = |side| is_possible(state, side, truth);
    let share_a_variable = || {
        let mut shared = false;
        right.for_each_var(&mut |var| shared = shared || left.mentions(var));
        shared
    };
    (is_long(left) || is_long(right))
        && is_possible(right)
        && is_possible(left)
        && !share_a_variable()
}

/// Whether the condition can have this truth value, looking at no more of it than needed.
fn is_possible(state: &impl Numeric, condition: &Term, truth: bool) -> bool {
    match condition {
        Expr::Binary(op @ (BinaryOp::And | BinaryOp::Or), left, right) => {
            let mut sides = [right, left].into_iter().map(|side| is_possible(state, side, truth));
            if (*op == BinaryOp::And) == truth {
                sides.all(|possible| possible)
            } else {
                sides.any(|possible| possible)
            }
        }
        _ if truth => state.evaluate(condition).can_be_true(),
        _ => state.evaluate(condition).contains(0),
    }
}
