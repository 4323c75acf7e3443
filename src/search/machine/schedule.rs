//! The decisions that fix one run of the machine.

use super::Actor;
use crate::program::{Cell, Flow, Op, Operand, PointId, Program, StepId, Value};

/// Who does what, in order of time. [Forced](Outlook::Forced) steps are left out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Schedule {
    /// The first contents of cells that may start at any value.
    pub initial: Vec<(Cell, Value)>,
    pub turns: Vec<(Actor, Command)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// Runs the step. A store goes straight to memory; a `Choose` or `Havoc` takes `choice`.
    Take { step: StepId, choice: Value },
    /// Puts a store in the buffer.
    Delay(StepId),
    /// Moves the oldest buffered store to memory.
    Flush,
}

/// What a thread can do next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outlook {
    /// Nothing, ever again.
    Halted,
    /// Just one step, which neither touches memory nor is worth showing.
    Forced(StepId),
    /// Something that a schedule has to name.
    Open,
}

impl Outlook {
    pub fn at(
        program: &Program,
        flow: &Flow,
        point: PointId,
        value_of: &impl Fn(Operand) -> Value,
    ) -> Self {
        let mut outlook = Self::Halted;
        for &id in flow.outgoing(point) {
            let step = &program.steps[id];
            let is_local = match &step.op {
                Op::Skip | Op::Assign { .. } => true,
                Op::Assume(condition) => match condition.evaluate(value_of) {
                    Some(0) => continue,
                    truth => truth.is_some(),
                },
                Op::Assert(claim) => claim.evaluate(value_of).is_some_and(|truth| truth != 0),
                _ => false,
            };
            if !is_local || step.approximate || outlook != Self::Halted {
                return Self::Open;
            }
            outlook = Self::Forced(id);
        }
        outlook
    }
}
