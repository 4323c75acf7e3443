//! The interface that intervals and octagons share.

use super::{Growth, Lattice, Literal, Term, Values, Var};
use crate::program::{BinaryOp, Expr, Value};

/// One thing that a state knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constraint {
    Among(Var, Values),
    Equal(Var, Var),
    SumAtMost(Literal, Literal, Value),
}

/// A set of assignments of integers to variables. A variable that is not mentioned has any value.
pub trait Numeric: Lattice {
    fn top() -> Self;

    fn values(&self, var: Var) -> Values;

    /// Keeps the assignments in which the variable has one of the values.
    fn restrict(&mut self, var: Var, values: &Values);

    fn assign(&mut self, var: Var, term: &Term);

    /// Keeps the assignments in which `left op right` holds; `op` is a comparison.
    fn compare(&mut self, op: BinaryOp, left: &Term, right: &Term);

    /// Adds what comes of setting `target` to `source` wherever `guard` holds, which must be
    /// [possible](Self::may_intersect). Only `guard` may mention `source`. True if the state grew.
    fn weak_update(&mut self, guard: &Self, target_and_source: (Var, Var), growth: Growth) -> bool;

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
}

/// [`Numeric::weak_update`] by the lattice operations alone.
pub(super) fn weak_update_by_meet<D: Numeric>(
    state: &mut D,
    guard: &D,
    (target, source): (Var, Var),
    growth: Growth,
) -> bool {
    let mut after = state.meet(guard);
    after.assign(target, &Expr::Var(source));
    after.forget(source);
    let grows = !after.leq(state);
    if grows {
        *state = growth.apply(state, &after);
    }
    grows
}
