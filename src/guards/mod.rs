//! The reads that do not count: failed rounds of wait loops, and blocks that never end.

use rustc_hash::FxHashMap;

use crate::program::{Expr, Flow, Notion, Program, StepId};

/// For some reads, the condition under which they count.
///
/// Dropping every run in which a read's guard is false loses only failed wait rounds (under the
/// value notion) and atomic blocks that cannot reach their end.
#[derive(Debug, Default)]
pub struct Guards {
    conditions: FxHashMap<StepId, Expr>,
}

impl Guards {
    pub fn of(_program: &Program, _flow: &Flow, _notion: Notion) -> Self {
        Self::default()
    }

    /// The guard of a `Read` or `Havoc`, over the registers just after it. It mentions only the
    /// read's target and registers that are live there.
    pub fn condition(&self, read: StepId) -> Option<&Expr> {
        self.conditions.get(&read)
    }
}
