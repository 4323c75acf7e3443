//! What the static tier could not rule out.

use crate::program::StepId;

/// A load that may overtake an earlier store of its thread, to visible effect.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OpenPair {
    pub write: StepId,
    pub read: StepId,
    /// A shortest chain of other threads' accesses that closes the cycle: the first overwrites
    /// the cell that `read` saw, and the last touches the cell of `write`.
    pub chain: Vec<StepId>,
}

/// If the program is not robust, it has a witness that delays one of `writes` first and ends the
/// delay with one of `reads`. Both are empty for a robust program.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Open {
    /// Sorted.
    pub writes: Vec<StepId>,
    /// Sorted.
    pub reads: Vec<StepId>,
    /// For each of `reads`, in that order, its pair with the nearest open write.
    pub nearest: Vec<OpenPair>,
    /// Every open (write, read), sorted; `None` when the program is too large to list them.
    pub pairs: Option<Vec<(StepId, StepId)>>,
}

impl Open {
    pub fn is_empty(&self) -> bool {
        self.reads.is_empty()
    }
}
