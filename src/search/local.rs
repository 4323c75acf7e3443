//! The state of one running thread, apart from memory.

use smallvec::SmallVec;

use super::copies::ClassId;
use crate::program::{Expr, Operand, PointId, RegisterId, Value};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Local {
    pub class: ClassId,
    pub tid: u32,
    /// `None` once the thread can do nothing more.
    pub point: Option<PointId>,
    /// Those that are not 0, sorted.
    pub registers: SmallVec<[(RegisterId, Value); 3]>,
}

impl Local {
    /// A copy without a point or registers.
    pub fn halted(class: ClassId, tid: u32) -> Self {
        Self { class, tid, point: None, registers: SmallVec::new() }
    }

    fn find(&self, register: RegisterId) -> Result<usize, usize> {
        self.registers.binary_search_by_key(&register, |entry| entry.0)
    }

    pub fn value_of(&self, operand: Operand) -> Value {
        match operand {
            Operand::Register(register) => self.find(register).map_or(0, |at| self.registers[at].1),
            Operand::Tid => self.tid.into(),
            Operand::Cell => 0,
        }
    }

    pub fn set(&mut self, register: RegisterId, value: Value) {
        match (self.find(register), value) {
            (Ok(at), 0) => drop(self.registers.remove(at)),
            (Ok(at), _) => self.registers[at].1 = value,
            (Err(_), 0) => {}
            (Err(at), _) => self.registers.insert(at, (register, value)),
        }
    }

    /// `expr` as a condition on `variable` alone, when a havoc's cell holds `cell`.
    pub fn condition_on(&self, variable: Operand, expr: &Expr, cell: Value) -> Expr<()> {
        expr.substitute(&|operand| match operand {
            _ if operand == variable => Expr::Var(()),
            Operand::Cell => Expr::Const(cell),
            _ => Expr::Const(self.value_of(operand)),
        })
    }
}
