//! What every analysis of one program shares.

use index_vec::{IndexVec, index_vec};

use super::vars::Terms;
use crate::program::{
    BinaryOp, Blocks, Expr, Flow, Liveness, Op, Operand, PointId, Program, StepId, ThreadId, Value,
};
use crate::prove::domains::{Graph, Thresholds};
use crate::prove::guards::Guards;

const MOST_THRESHOLDS: usize = 36;

/// The work that one analysis may do, in units of a state's weight.
const SPARE_WORK: usize = 1_500_000;
const WORK_PER_STEP: usize = 1_500;

pub struct Setting<'a> {
    pub program: &'a Program,
    pub flow: &'a Flow,
    pub guards: &'a Guards,
    pub liveness: Liveness,
    pub thresholds: Thresholds,
    pub terms: IndexVec<StepId, Terms>,
    pub graphs: IndexVec<ThreadId, Graph<PointId, StepId>>,
    /// Points inside a block that may already have written.
    pub after_block_write: IndexVec<PointId, bool>,
    /// Steps of a block that may touch more than one cell.
    pub in_wide_block: IndexVec<StepId, bool>,
}

impl<'a> Setting<'a> {
    pub fn new(program: &'a Program, flow: &'a Flow, guards: &'a Guards) -> Self {
        let successors =
            |point| flow.outgoing(point).iter().map(|&step| (step, program.steps[step].to));
        Self {
            program,
            flow,
            guards,
            liveness: Liveness::of(program, flow),
            thresholds: thresholds(program),
            terms: program
                .steps
                .iter_enumerated()
                .map(|(id, step)| Terms::of(&step.op, guards.condition(id)))
                .collect(),
            graphs: program
                .threads
                .iter()
                .map(|t| Graph::from_entry(t.entry, successors))
                .collect(),
            after_block_write: after_block_writes(program, flow),
            in_wide_block: wide_blocks(program, flow),
        }
    }

    /// Counts work, not time, so that results are the same on every machine.
    pub fn budget(&self) -> Work {
        Work(SPARE_WORK + WORK_PER_STEP * self.program.steps.len())
    }
}

/// What is left of a budget.
pub struct Work(usize);

impl Work {
    /// `None` once the budget is spent.
    pub fn spend(&mut self, amount: usize) -> Option<()> {
        self.0 = self.0.saturating_sub(amount);
        (self.0 > 0).then_some(())
    }
}

/// The constants that the program compares with, and their neighbours.
fn thresholds(program: &Program) -> Thresholds {
    fn collect(expr: &Expr<Operand>, found: &mut Vec<Value>) {
        match expr {
            Expr::Const(value) if found.len() < MOST_THRESHOLDS && !found.contains(value) => {
                found.extend([value.saturating_sub(1), *value, value.saturating_add(1)]);
            }
            Expr::Not(operand) => collect(operand, found),
            Expr::Binary(op, left, right)
                if op.negated().is_some() || matches!(op, BinaryOp::And | BinaryOp::Or) =>
            {
                collect(left, found);
                collect(right, found);
            }
            _ => {}
        }
    }
    let mut found = vec![-1, 0, 1];
    for step in &program.steps {
        if let Op::Assume(condition) | Op::Assert(condition) = &step.op {
            collect(condition, &mut found);
        }
    }
    Thresholds::new(found)
}

fn after_block_writes(program: &Program, flow: &Flow) -> IndexVec<PointId, bool> {
    let mut marked = index_vec![false; program.points.len()];
    let mut pending: Vec<_> =
        program.steps.iter().filter(|s| s.op.is_write()).map(|s| s.to).collect();
    while let Some(point) = pending.pop() {
        if program.points[point].in_block && !std::mem::replace(&mut marked[point], true) {
            pending.extend(flow.outgoing(point).iter().map(|&step| program.steps[step].to));
        }
    }
    marked
}

fn wide_blocks(program: &Program, flow: &Flow) -> IndexVec<StepId, bool> {
    let mut marked = index_vec![false; program.steps.len()];
    for block in &Blocks::of(program, flow).steps {
        let ops = || block.iter().map(|&step| &program.steps[step].op);
        let Some(first) = ops().find_map(Op::address) else { continue };
        let moves =
            ops().filter_map(Op::target).any(|r| first.index.mentions(Operand::Register(r)));
        if moves || ops().filter_map(Op::address).any(|address| address != first) {
            block.iter().for_each(|&step| marked[step] = true);
        }
    }
    marked
}
