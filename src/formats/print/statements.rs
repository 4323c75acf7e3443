//! Writes single steps in the notation of `.tso`.

use super::expr::{Dialect, Infix};
use super::names::{Identifiers, comment_text};
use crate::program::{Address, Expr, Op, Operand, Program, StepId};

/// How single steps are written.
pub struct Statements<'a> {
    pub program: &'a Program,
    pub names: &'a Identifiers,
    pub comments: &'a dyn Fn(StepId) -> Option<String>,
}

impl Statements<'_> {
    pub fn expr(&self, expr: &Expr, cell: &str) -> String {
        let operand = |operand| match operand {
            Operand::Register(register) => self.names.registers[register].clone(),
            Operand::Tid => "tid".to_owned(),
            Operand::Cell => cell.to_owned(),
        };
        Infix { dialect: Dialect::Tso, operand: &operand }.show(expr)
    }

    fn cell(&self, address: &Address) -> String {
        let name = &self.names.regions[address.region];
        if self.program.regions[address.region].scalar {
            return name.clone();
        }
        format!("{name}[{}]", self.expr(&address.index, ""))
    }

    /// `None` for a step that only moves control.
    pub fn statement(&self, step: StepId) -> Option<String> {
        let op = &self.program.steps[step].op;
        let register = op.target().map_or("", |register| &self.names.registers[register]);
        let cell = op.address().map(|address| self.cell(address)).unwrap_or_default();
        let show = |expr| self.expr(expr, &cell);
        Some(match op {
            Op::Skip | Op::BeginAtomic | Op::EndAtomic => return None,
            Op::Assign { value, .. } => format!("{register} := {};", show(value)),
            Op::Choose { .. } => format!("{register} := *;"),
            Op::Assume(condition) => format!("assume {};", show(condition)),
            Op::Assert(claim) => format!("assert {};", show(claim)),
            Op::Read { .. } => format!("{register} := {cell};"),
            Op::Havoc { constraint, .. } if constraint.mentions(Operand::Cell) => {
                format!("havoc({register}, {});", show(constraint))
            }
            Op::Havoc { constraint, .. } => {
                format!("havoc({register}, {cell}, {});", show(constraint))
            }
            Op::Write { value, .. } => format!("{cell} := {};", show(value)),
            Op::Fence(_) => "fence;".to_owned(),
        })
    }

    /// The end of a line that stands for these steps.
    pub fn comment(&self, steps: &[StepId]) -> String {
        let comments = steps.iter().filter_map(|&step| (self.comments)(step));
        comments.map(|comment| format!(" // {}", comment_text(&comment))).collect()
    }
}
