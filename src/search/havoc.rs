//! The values that meet a havoc's constraint.

use crate::program::{BinaryOp, Expr, Value};
use crate::sorted::Sort;

/// The longest stretch of consecutive solutions that is listed in full.
const MAX_STRETCH: Value = 64;

/// Some or all of the values that make a condition on one variable true.
#[derive(Debug, PartialEq, Eq)]
pub struct Solutions {
    pub values: Vec<Value>,
    pub complete: bool,
}

impl Solutions {
    /// Lists every solution where that is possible, and otherwise adds those among `samples`.
    /// Solutions close to `preferred` come first.
    pub fn of(condition: &Expr<()>, preferred: Value, samples: &[Value]) -> Self {
        let truth = |value: Value| condition.evaluate(&|()| value).map(|truth| truth != 0);
        let mut roots = vec![preferred];
        let mut complete = add_roots(condition, &mut roots);
        // Solutions may lie past a root at the end of the 64-bit range, where no probe can go.
        complete &= roots.iter().all(|root| ![Value::MIN, Value::MAX].contains(root));
        let around = |root: &Value| [-1, 0, 1].map(|by| root.saturating_add(by));
        let mut probes: Vec<_> = roots.iter().flat_map(around).collect();
        probes.order();
        probes.dedup();

        // The truth changes only at a root, so a probe speaks for the gap beside it.
        complete &= [probes[0], probes[probes.len() - 1]].map(truth) == [Some(false); 2];
        let mut values = probes.clone();
        for gap in probes.windows(2).filter(|gap| truth(gap[0]) != Some(false)) {
            if gap[1].saturating_sub(gap[0]) <= MAX_STRETCH {
                values.extend(gap[0] + 1..gap[1]);
            } else {
                complete = false;
            }
        }
        complete &= values.iter().all(|&value| truth(value).is_some());
        if !complete {
            values.extend(samples);
        }
        values.retain(|&value| truth(value) == Some(true));
        values.order_by_key(|&value| (value.abs_diff(preferred), value));
        values.dedup();
        Self { values, complete }
    }
}

/// Adds the places where `condition` may change its truth; false if there may be others.
fn add_roots(condition: &Expr<()>, roots: &mut Vec<Value>) -> bool {
    let line = match condition {
        Expr::Not(operand) => return add_roots(operand, roots),
        Expr::Binary(BinaryOp::And | BinaryOp::Or, left, right) => {
            return add_roots(left, roots) & add_roots(right, roots);
        }
        Expr::Select(test, then, otherwise) => {
            return add_roots(test, roots) & add_roots(then, roots) & add_roots(otherwise, roots);
        }
        Expr::Binary(op, left, right) if op.negated().is_some() => {
            Line::combine(BinaryOp::Sub, left, right)
        }
        _ => Line::of(condition),
    };
    match line {
        Some(Line { slope: 0, .. }) => true,
        Some(Line { slope, offset }) => {
            let root = offset.checked_neg().and_then(|offset| offset.checked_div(slope));
            roots.extend(root);
            root.is_some()
        }
        None => false,
    }
}

/// `slope * variable + offset`.
struct Line {
    slope: Value,
    offset: Value,
}

impl Line {
    fn of(expr: &Expr<()>) -> Option<Self> {
        match expr {
            Expr::Const(offset) => Some(Self { slope: 0, offset: *offset }),
            Expr::Var(()) => Some(Self { slope: 1, offset: 0 }),
            Expr::Binary(op, left, right) => Self::combine(*op, left, right),
            _ => None,
        }
    }

    fn combine(op: BinaryOp, left: &Expr<()>, right: &Expr<()>) -> Option<Self> {
        let (left, right) = (Self::of(left)?, Self::of(right)?);
        let apply = |a: Value, b: Value| Value::try_from(op.apply(a.into(), b.into())?).ok();
        let slope = match op {
            BinaryOp::Add | BinaryOp::Sub => apply(left.slope, right.slope)?,
            BinaryOp::Mul if left.slope == 0 => apply(left.offset, right.slope)?,
            BinaryOp::Mul if right.slope == 0 => apply(left.slope, right.offset)?,
            _ => return None,
        };
        Some(Self { slope, offset: apply(left.offset, right.offset)? })
    }
}

#[cfg(test)]
mod tests {
    use BinaryOp::{And, Eq, Ge, Le, Lt, Mul, Or, Rem};

    use super::*;

    fn variable(op: BinaryOp, constant: Value) -> Expr<()> {
        Expr::binary(op, Expr::Var(()), Expr::Const(constant))
    }

    #[test]
    fn finite_sets_are_listed_in_full() {
        let either = Expr::binary(Or, variable(Eq, 0), variable(Eq, 90));
        assert_eq!(
            Solutions::of(&either, 90, &[]),
            Solutions { values: vec![90, 0], complete: true }
        );

        let tripled = Expr::binary(Lt, variable(Mul, 3), Expr::Const(20));
        let range = Solutions::of(&Expr::binary(And, variable(Ge, -2), tripled), -2, &[]);
        assert_eq!(range, Solutions { values: (-2..=6).collect(), complete: true });
    }

    #[test]
    fn other_sets_are_only_sampled() {
        let wide = Expr::binary(And, variable(Ge, 0), variable(Le, 1000));
        let periodic = Expr::binary(Eq, variable(Rem, 50), Expr::Const(7));
        for condition in [variable(Le, 9), wide, periodic] {
            let solutions = Solutions::of(&condition, 0, &[7]);
            assert!(!solutions.complete && solutions.values.contains(&7), "{condition:?}");
        }
    }
}
