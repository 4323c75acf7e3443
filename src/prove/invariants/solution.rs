//! The result of one analysis.

use index_vec::IndexVec;

use super::footprint::Footprint;
use super::locks::LockSet;
use super::memory::Memory;
use super::plan::Plan;
use crate::program::StepId;

pub struct Solution<D> {
    pub runs: IndexVec<StepId, bool>,
    pub may_fail: IndexVec<StepId, bool>,
    pub footprints: IndexVec<StepId, Option<Box<Footprint<D>>>>,
    pub memory: Memory,
    pub plan: Plan,
    pub valid_locks: LockSet,
    #[cfg(test)]
    pub at_points: IndexVec<crate::program::PointId, D>,
}
