//! What is known of each load and store on its own.

use crate::program::{Expr, Op, Program, RegionId, StepId, ThreadId, Value};
use crate::prove::domains::Values;
use crate::prove::invariants::PerCopy;

#[derive(Clone, Debug)]
pub struct Access {
    pub step: StepId,
    pub thread: ThreadId,
    pub writes: bool,
    pub in_block: bool,
    pub region: RegionId,
    pub index: Values,
    pub per_copy: Option<PerCopy>,
    /// What it stores, or finds in the cell.
    pub value: Values,
}

/// A single cell, or with `None` anywhere in the region.
pub type Target = (RegionId, Option<Value>);

impl Access {
    /// Every access of the program in step order, as far as its text alone describes it.
    pub fn all_in(program: &Program) -> Vec<Self> {
        let constant = |expr: &Expr| expr.as_const().map_or(Values::ANY, Values::exactly);
        let describe = |step: StepId| {
            let op = &program.steps[step].op;
            let address = op.address()?;
            Some(Self {
                step,
                thread: program.thread_of(step),
                writes: op.is_write(),
                in_block: program.in_block(step),
                region: address.region,
                index: constant(&address.index),
                per_copy: None,
                value: if let Op::Write { value, .. } = op { constant(value) } else { Values::ANY },
            })
        };
        program.steps.indices().filter_map(describe).collect()
    }

    pub fn target(&self) -> Target {
        (self.region, self.index.single())
    }
}
