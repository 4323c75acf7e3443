//! Builds conditions, folding the trivial cases so that guards stay short.

use crate::program::{BinaryOp, Expr, Operand, RegisterId};

pub const ALWAYS: Expr = Expr::Const(1);
pub const NEVER: Expr = Expr::Const(0);

/// A larger condition is given up for `ALWAYS`.
const LARGEST_CONDITION: usize = 160;

pub fn both(a: Expr, b: Expr) -> Expr {
    match (a, b) {
        (Expr::Const(0), _) | (_, Expr::Const(0)) => NEVER,
        (Expr::Const(_), Expr::Const(_)) => ALWAYS,
        (Expr::Const(_), other) | (other, Expr::Const(_)) => other,
        (a, b) if a == b => a,
        (a, b) if are_opposite(&a, &b) => NEVER,
        (a, b) => Expr::binary(BinaryOp::And, a, b),
    }
}

pub fn either(a: Expr, b: Expr) -> Expr {
    match (a, b) {
        (Expr::Const(0), Expr::Const(0)) => NEVER,
        (Expr::Const(0), other) | (other, Expr::Const(0)) if other.as_const().is_none() => other,
        (Expr::Const(_), _) | (_, Expr::Const(_)) => ALWAYS,
        (a, b) if a == b => a,
        (a, b) if are_opposite(&a, &b) => ALWAYS,
        (a, b) => Expr::binary(BinaryOp::Or, a, b),
    }
}

fn are_opposite(a: &Expr, b: &Expr) -> bool {
    compare_truth(a, b, false)
}

/// Whether their shapes show that the two always have the `same` truth value, or never do.
fn compare_truth(a: &Expr, b: &Expr, same: bool) -> bool {
    use BinaryOp::{And, Or};
    match (a, b) {
        (Expr::Not(a), b) | (b, Expr::Not(a)) => compare_truth(a, b, !same),
        (Expr::Binary(op @ (And | Or), a, b), Expr::Binary(other @ (And | Or), c, d)) => {
            (op == other) == same && compare_truth(b, d, same) && compare_truth(a, c, same)
        }
        _ if same => a == b,
        (Expr::Binary(op, a, b), Expr::Binary(other, c, d)) => {
            op.negated() == Some(*other) && a == c && b == d
        }
        _ => false,
    }
}

pub fn is_small(expr: &Expr) -> bool {
    fn size(expr: &Expr) -> usize {
        1 + match expr {
            Expr::Const(_) | Expr::Var(_) => 0,
            Expr::Not(operand) | Expr::Wrap(_, operand) => size(operand),
            Expr::Binary(_, left, right) => size(left) + size(right),
            Expr::Select(condition, then, otherwise) => {
                size(condition) + size(then) + size(otherwise)
            }
        }
    }
    size(expr) <= LARGEST_CONDITION
}

/// What must hold before `register := value` for `after` to hold afterwards.
pub fn before_assignment(after: &Expr, register: RegisterId, value: &Expr) -> Expr {
    after.substitute(&|operand| match operand {
        Operand::Register(used) if used == register => value.clone(),
        other => Expr::Var(other),
    })
}

/// A condition without the register that holds whenever `condition` does for some value of it.
pub fn for_some_value(condition: Expr, register: RegisterId) -> Expr {
    if !condition.mentions(Operand::Register(register)) {
        return condition;
    }
    let weaken = |operand: Expr| for_some_value(operand, register);
    match condition {
        Expr::Binary(BinaryOp::And, a, b) => both(weaken(*a), weaken(*b)),
        Expr::Binary(BinaryOp::Or, a, b) => either(weaken(*a), weaken(*b)),
        Expr::Not(operand) => match *operand {
            Expr::Not(inner) => weaken(*inner),
            Expr::Binary(BinaryOp::And, a, b) => either(weaken(a.negated()), weaken(b.negated())),
            Expr::Binary(BinaryOp::Or, a, b) => both(weaken(a.negated()), weaken(b.negated())),
            _ => ALWAYS,
        },
        _ => ALWAYS,
    }
}
