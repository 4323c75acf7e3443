//! What the static tier could not rule out.

use crate::program::StepId;
use crate::sorted::Sort;

/// A load that may overtake an earlier store of its thread, to visible effect.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OpenHazard {
    pub write: StepId,
    pub read: StepId,
    /// A shortest chain of other threads' accesses that closes the cycle: the first overwrites
    /// the cell that `read` saw, and the last touches the cell of `write`.
    pub chain: Vec<StepId>,
}

/// If the program is not robust, it has a witness that delays one of `writes` first and ends the
/// delay with one of `reads`. Both are empty for a robust program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Open {
    /// Sorted.
    pub writes: Vec<StepId>,
    /// Sorted.
    pub reads: Vec<StepId>,
    /// For each of `reads`, in that order, its hazard with the nearest open write.
    pub nearest: Vec<OpenHazard>,
    /// All other hazards, sorted by read; `None` when there are too many to list.
    pub farther: Option<Vec<OpenHazard>>,
    /// Every open (write, read), sorted; `None` when the program is too large to tell.
    pub pairs: Option<Vec<(StepId, StepId)>>,
}

impl Open {
    /// Exactly these hazards, which are sorted by read.
    pub fn of(hazards: &[OpenHazard]) -> Self {
        let mut pairs: Vec<_> = hazards.iter().map(|it| (it.write, it.read)).collect();
        pairs.order();
        let mut writes: Vec<_> = pairs.iter().map(|pair| pair.0).collect();
        writes.dedup();
        let by_read = || hazards.chunk_by(|a, b| a.read == b.read);
        Self {
            writes,
            reads: by_read().map(|same| same[0].read).collect(),
            nearest: by_read().map(|same| same[0].clone()).collect(),
            farther: Some(by_read().flat_map(|same| &same[1..]).cloned().collect()),
            pairs: Some(pairs),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.reads.is_empty()
    }

    pub fn may_hold(&self, write: StepId, read: StepId) -> bool {
        match &self.pairs {
            Some(pairs) => pairs.binary_search(&(write, read)).is_ok(),
            None => {
                self.writes.binary_search(&write).is_ok() && self.reads.binary_search(&read).is_ok()
            }
        }
    }
}

impl Default for Open {
    fn default() -> Self {
        Self::of(&[])
    }
}
