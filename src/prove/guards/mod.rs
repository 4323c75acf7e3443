//! The reads that do not count: failed rounds of wait loops, and blocks that never end.
//!
//! Giving a wait loop's read the condition that ends the wait is the paper's exact `havoc`: the
//! read then conflicts only through the values that let the thread go on.

mod condition;
mod lookahead;
mod wait_loop;

#[cfg(test)]
mod tests;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::program::{Expr, Flow, Liveness, Notion, Program, StepId};
use wait_loop::WaitLoop;

/// For some reads, the condition under which they count.
///
/// Dropping every run in which a read's guard is false loses only failed wait rounds (under the
/// value notion) and atomic blocks that cannot reach their end.
#[derive(Debug, Default)]
pub struct Guards {
    conditions: FxHashMap<StepId, Expr>,
    /// The reads that a wait loop guards.
    waits: FxHashSet<StepId>,
    wait_loop_steps: FxHashSet<StepId>,
}

impl Guards {
    pub fn of(program: &Program, flow: &Flow, notion: Notion) -> Self {
        let mut guards = Self::default();
        for (id, step) in program.steps.iter_enumerated() {
            if step.op.is_read() && program.in_block(id) {
                guards.require(id, lookahead::block_can_end(program, flow, step.to));
            }
        }
        let may_loop = program.steps.iter().any(|step| step.to <= step.from);
        if notion == Notion::Value && may_loop {
            let liveness = Liveness::of(program, flow);
            for found in WaitLoop::all_in(program, flow, &liveness) {
                guards.wait_loop_steps.extend(found.steps);
                for (read, condition) in found.conditions {
                    guards.waits.insert(read);
                    guards.require(read, condition);
                }
            }
        }
        guards
    }

    /// The guard of a `Read` or `Havoc`, over the registers just after it. It mentions only the
    /// read's target and registers that are live there.
    pub fn condition(&self, read: StepId) -> Option<&Expr> {
        self.conditions.get(&read)
    }

    /// Whether the read's guard drops failed rounds of a wait loop.
    pub fn ends_wait(&self, read: StepId) -> bool {
        self.waits.contains(&read)
    }

    /// Whether a failed round of a wait loop may take the step.
    pub fn in_wait_loop(&self, step: StepId) -> bool {
        self.wait_loop_steps.contains(&step)
    }

    fn require(&mut self, read: StepId, condition: Expr) {
        let earlier = self.conditions.get(&read).cloned().unwrap_or(condition::ALWAYS);
        let both = condition::both(earlier, condition);
        if both != condition::ALWAYS && condition::is_small(&both) {
            self.conditions.insert(read, both);
        }
    }
}
