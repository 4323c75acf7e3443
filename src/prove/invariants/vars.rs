//! The variables of the abstract states.

use crate::id::define_id;
use crate::program::{Expr, Op, Operand, RegisterId};
use crate::prove::domains::{Term, Var};

define_id! {
    /// A cell that has a variable of its own.
    TrackedId
}

/// Further cells get one set of values each, which keeps states small.
pub const MOST_TRACKED: usize = 64;

pub const TID: Var = Var(0);
/// The index of the access at hand.
pub const INDEX: Var = Var(1);
/// What the access at hand stores, or finds in its cell.
pub const VALUE: Var = Var(2);

/// The same three for a second thread's access.
pub const OTHER_TID: Var = Var(3);
pub const OTHER_INDEX: Var = Var(4);
pub const OTHER_VALUE: Var = Var(5);

const FIRST_CELL: u32 = 6;
const FIRST_REGISTER: u32 = FIRST_CELL + MOST_TRACKED as u32;

pub fn as_other(var: Var) -> Var {
    match var {
        TID => OTHER_TID,
        INDEX => OTHER_INDEX,
        VALUE => OTHER_VALUE,
        _ => var,
    }
}

pub fn of_cell(cell: TrackedId) -> Var {
    Var(FIRST_CELL + cell.raw())
}

pub fn of_register(register: RegisterId) -> Var {
    Var(FIRST_REGISTER + register.raw())
}

pub fn as_cell(var: Var) -> Option<TrackedId> {
    (FIRST_CELL..FIRST_REGISTER).contains(&var.0).then(|| TrackedId::from_raw(var.0 - FIRST_CELL))
}

pub fn as_register(var: Var) -> Option<RegisterId> {
    var.0.checked_sub(FIRST_REGISTER).map(RegisterId::from_raw)
}

/// A step's expressions over these variables. Those that it lacks are the constant 1.
pub struct Terms {
    pub index: Term,
    /// What it assigns or stores, or its condition or constraint.
    pub operand: Term,
    pub guard: Term,
}

impl Terms {
    pub fn of(op: &Op, guard: Option<&Expr>) -> Self {
        let index = op.address().map(|address| &address.index);
        let [index, operand, guard] =
            [index, op.operand(), guard].map(|expr| expr.map_or(Expr::Const(1), term));
        Self { index, operand, guard }
    }
}

/// [`VALUE`] stands for the cell of a `havoc`.
fn term(expr: &Expr) -> Term {
    expr.substitute(&|operand| {
        Expr::Var(match operand {
            Operand::Register(register) => of_register(register),
            Operand::Tid => TID,
            Operand::Cell => VALUE,
        })
    })
}
