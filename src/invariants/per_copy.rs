//! Indices that are a fixed multiple of `tid` plus a constant, which octagons cannot express.

use rustc_hash::FxHashMap;

use super::setting::Setting;
use crate::program::{BinaryOp, Copies, Expr, Op, Operand, RegisterId, Value};

/// How many assignments in a row a form is followed through.
const PASSES: usize = 4;

/// `scale * tid + offset`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PerCopy {
    pub scale: Value,
    pub offset: Value,
}

impl PerCopy {
    /// Whether two different copies of a thread can get the same index from these.
    pub fn may_collide(self, other: Self) -> bool {
        let gap = i128::from(self.offset) - i128::from(other.offset);
        self.scale != other.scale
            || self.scale == 0
            || (gap != 0 && gap % i128::from(self.scale) == 0)
    }

    fn times(self, factor: Value) -> Option<Self> {
        Some(Self {
            scale: self.scale.checked_mul(factor)?,
            offset: self.offset.checked_mul(factor)?,
        })
    }

    fn plus(self, other: Self) -> Option<Self> {
        Some(Self {
            scale: self.scale.checked_add(other.scale)?,
            offset: self.offset.checked_add(other.offset)?,
        })
    }
}

/// The registers that have one such form wherever they are used.
#[derive(Default)]
pub struct PerCopyForms(FxHashMap<RegisterId, Option<PerCopy>>);

impl PerCopyForms {
    pub fn of(setting: &Setting) -> Self {
        let program = setting.program;
        let mut known = Self::default();
        let has_copies = program.threads.iter().any(|thread| thread.copies != Copies::ONE);
        for _ in (0..PASSES).filter(|_| has_copies) {
            let mut next = Self::default();
            for (register, op) in
                program.steps.iter().filter_map(|step| Some((step.op.target()?, &step.op)))
            {
                let entry = program.threads[program.registers[register].thread].entry;
                let form = match op {
                    Op::Assign { value, .. } if !setting.liveness.is_live(entry, register) => {
                        known.form(value)
                    }
                    _ => None,
                };
                next.0
                    .entry(register)
                    .and_modify(|old| *old = old.filter(|_| *old == form))
                    .or_insert(form);
            }
            known = next;
        }
        known
    }

    pub fn form(&self, expr: &Expr) -> Option<PerCopy> {
        match expr {
            Expr::Const(offset) => Some(PerCopy { scale: 0, offset: *offset }),
            Expr::Var(Operand::Tid) => Some(PerCopy { scale: 1, offset: 0 }),
            Expr::Var(Operand::Register(register)) => *self.0.get(register)?,
            Expr::Binary(op, left, right) => {
                let (left, right) = (self.form(left)?, self.form(right)?);
                match op {
                    BinaryOp::Add => left.plus(right),
                    BinaryOp::Sub => left.plus(right.times(-1)?),
                    BinaryOp::Mul if left.scale == 0 => right.times(left.offset),
                    BinaryOp::Mul if right.scale == 0 => left.times(right.offset),
                    _ => None,
                }
            }
            _ => None,
        }
    }
}
