//! The search for witnesses among the pairs that the static tier left open.

/// How many states a search may visit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Budget(pub u64);

impl Default for Budget {
    fn default() -> Self {
        Self(2_000_000)
    }
}
