//! Finds the values for which none of a point's conditions holds.

use std::ops::RangeInclusive;

use super::Subject;
use crate::program::{BinaryOp, Expr, Op, Operand, PointId, RegisterId, Value};
use crate::sorted::Sort;

/// Each constant is tried against each condition, so a larger choice is passed over.
const MAX_CONSTANTS: usize = 256;

/// If every step from the point compares one and the same register with constants: that
/// register, and the ranges of values that enable no step.
pub fn refused_values(
    subject: &Subject<'_>,
    point: PointId,
) -> Option<(RegisterId, Vec<RangeInclusive<Value>>)> {
    let (mut conditions, mut tests) = (Vec::new(), Tests::default());
    for &step in subject.flow().outgoing(point) {
        let Op::Assume(condition) = &subject.program.steps[step].op else { return None };
        tests.add(condition)?;
        conditions.push(condition);
    }
    let register = tests.register?;

    // No condition changes its mind between two neighbouring starts.
    let mut starts = vec![Value::from(i32::MIN)];
    for constant in tests.constants {
        starts.extend([constant.saturating_sub(1), constant, constant.saturating_add(1)]);
    }
    starts.order();
    starts.dedup();

    let mut ranges: Vec<RangeInclusive<Value>> = Vec::new();
    for (position, &start) in starts.iter().enumerate() {
        if conditions.iter().all(|condition| condition.evaluate(&|_| start) == Some(0)) {
            let end = starts.get(position + 1).map_or(start.max(i32::MAX.into()), |next| next - 1);
            let joined = ranges.pop_if(|last| last.end() + 1 == start);
            ranges.push(joined.map_or(start, |last| *last.start())..=end);
        }
    }
    Some((register, ranges))
}

#[derive(Default)]
struct Tests {
    register: Option<RegisterId>,
    constants: Vec<Value>,
}

impl Tests {
    /// `None` when the condition is of any other form.
    fn add(&mut self, condition: &Expr) -> Option<()> {
        match condition {
            Expr::Const(_) => self.add_constant(0),
            Expr::Not(operand) => self.add(operand),
            Expr::Binary(BinaryOp::And | BinaryOp::Or, left, right) => {
                self.add(left).and_then(|()| self.add(right))
            }
            Expr::Binary(op, left, right) if op.negated().is_some() => match (&**left, &**right) {
                (tested, Expr::Const(constant)) | (Expr::Const(constant), tested) => {
                    self.add_comparison(tested, *constant)
                }
                _ => None,
            },
            tested => self.add_comparison(tested, 0),
        }
    }

    fn add_comparison(&mut self, tested: &Expr, constant: Value) -> Option<()> {
        let &Expr::Var(Operand::Register(register)) = tested else { return None };
        (*self.register.get_or_insert(register) == register).then_some(())?;
        self.add_constant(constant)
    }

    fn add_constant(&mut self, constant: Value) -> Option<()> {
        (self.constants.len() < MAX_CONSTANTS).then(|| self.constants.push(constant))
    }
}
