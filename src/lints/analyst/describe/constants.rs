//! Finds the expressions that have one value, by walking back to their registers' assignments.

use rustc_hash::FxHashSet;

use crate::program::{Expr, Flow, Op, Operand, PointId, Program, RegisterId, Value};

/// The steps that one question may visit, which keeps the total linear.
const STEPS_PER_QUESTION: u32 = 200;

/// The value that `expression` has whenever a thread is at `point`, if that is easy to see.
pub fn value_at(
    program: &Program,
    flow: &Flow,
    point: PointId,
    expression: &Expr,
) -> Option<Value> {
    Definitions { program, flow, fuel: STEPS_PER_QUESTION }.expression(point, expression)
}

struct Definitions<'a> {
    program: &'a Program,
    flow: &'a Flow,
    fuel: u32,
}

impl Definitions<'_> {
    fn expression(&mut self, point: PointId, expression: &Expr) -> Option<Value> {
        let mut operands = Vec::new();
        expression.for_each_var(&mut |operand| operands.push(operand));
        let mut values = Vec::new();
        for operand in operands {
            let Operand::Register(register) = operand else { return None };
            values.push((operand, self.register(point, register)?));
        }
        let value_of =
            |wanted| values.iter().find(|known| known.0 == wanted).map_or(0, |known| known.1);
        expression.evaluate(&value_of)
    }

    fn register(&mut self, point: PointId, register: RegisterId) -> Option<Value> {
        let program = self.program;
        let entry = program.threads[program.points[point].thread].entry;
        let mut found = None;
        let mut agrees = |value| (*found.get_or_insert(value) == value).then_some(());
        let (mut pending, mut seen) = (vec![point], FxHashSet::from_iter([point]));
        while let Some(point) = pending.pop() {
            if point == entry {
                agrees(0)?;
            }
            for &step in self.flow.incoming(point) {
                self.fuel = self.fuel.checked_sub(1)?;
                let step = &program.steps[step];
                match &step.op {
                    op if op.target() != Some(register) => {
                        pending.extend(seen.insert(step.from).then_some(step.from));
                    }
                    Op::Assign { value, .. } => agrees(self.expression(step.from, value)?)?,
                    _ => return None,
                }
            }
        }
        found
    }
}
