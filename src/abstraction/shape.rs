//! The kinds of constraint that a read can be weakened to.

use super::Havocs;
use crate::program::{BinaryOp, Expr, Op, Operand, Program, Value};

/// What a havoc may give its register, besides the cell's value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// A value that meets this condition, with which a wait loop only goes round again.
    Exact(Expr),
    /// Any of these, which the cell may have held before.
    OneOf(Vec<Value>),
    /// A smaller value, for a cell that only grows.
    AtMost {
        floor: Option<Value>,
    },
    /// A larger value, for a cell that only shrinks.
    AtLeast {
        ceiling: Option<Value>,
    },
    Any,
}

impl Shape {
    /// The havoc that replaces a read, or a havoc that the user wrote.
    fn weaken(&self, op: &Op) -> Op {
        use BinaryOp::{And, Eq, Ge, Gt, Le, Lt, Or};
        let (Op::Read { register, address } | Op::Havoc { register, address, .. }) = op else {
            unreachable!("only reads are abstracted");
        };
        let compare = |op, other| Expr::binary(op, Expr::register(*register), other);
        let cell = || Expr::Var(Operand::Cell);
        let original = match op {
            Op::Havoc { constraint, .. } => constraint.clone(),
            _ => compare(Eq, cell()),
        };
        let or = |left, right| Expr::binary(Or, left, right);
        let between = |from_bound, bound, from_cell| {
            Expr::binary(And, compare(from_bound, Expr::Const(bound)), compare(from_cell, cell()))
        };
        let up_to_cell = |order| match op {
            Op::Havoc { .. } => or(original.clone(), compare(order, cell())),
            _ => compare(order, cell()),
        };
        let constraint = match *self {
            Self::Exact(ref goes_round) => or(original, goes_round.clone()),
            Self::OneOf(ref values) => {
                values.iter().map(|&value| compare(Eq, Expr::Const(value))).fold(original, or)
            }
            Self::AtMost { floor: Some(floor) } => or(original, between(Ge, floor, Lt)),
            Self::AtLeast { ceiling: Some(ceiling) } => or(original, between(Le, ceiling, Gt)),
            Self::AtMost { floor: None } => up_to_cell(Le),
            Self::AtLeast { ceiling: None } => up_to_cell(Ge),
            // With no access left, no invariant is needed to see that nothing conflicts.
            Self::Any => return Op::Choose { register: *register },
        };
        Op::Havoc { register: *register, address: address.clone(), constraint }
    }
}

pub fn with_havocs(program: &Program, havocs: &Havocs) -> Program {
    let mut weakened = program.clone();
    for (&read, shape) in havocs {
        weakened.steps[read].op = shape.weaken(&program.steps[read].op);
    }
    weakened
}
