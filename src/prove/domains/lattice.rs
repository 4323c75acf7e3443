//! The order-theoretic operations that every domain has.

use std::ops::Range;

use crate::program::Value;
use crate::sorted::Sort;

/// As a lower bound, no bound at all.
pub const UNBOUNDED_BELOW: Value = Value::MIN;
/// As an upper bound, no bound at all.
pub const UNBOUNDED_ABOVE: Value = Value::MAX;

/// Abstract elements, ordered by the sets of concrete ones that they stand for.
pub trait Lattice: Clone {
    fn bottom() -> Self;

    fn is_bottom(&self) -> bool;

    /// True only if `other` stands for all that `self` does.
    fn leq(&self, other: &Self) -> bool;

    #[must_use]
    fn join(&self, other: &Self) -> Self;

    #[must_use]
    fn meet(&self, other: &Self) -> Self;

    /// An upper bound of both that cannot grow for ever.
    #[must_use]
    fn widen(&self, next: &Self, thresholds: &Thresholds) -> Self;

    /// Takes back some of what widening added. Callers bound the number of rounds.
    #[must_use]
    fn narrow(&self, next: &Self) -> Self {
        self.meet(next)
    }
}

/// The bounds that widening tries before infinity.
#[derive(Clone, Debug, Default)]
pub struct Thresholds(Vec<Value>);

impl Thresholds {
    pub const NONE: &Self = &Self(Vec::new());

    pub fn new(mut values: Vec<Value>) -> Self {
        values.order();
        values.dedup();
        Self(values)
    }

    pub fn at_least(&self, value: Value) -> Value {
        self.0.get(self.0.partition_point(|&t| t < value)).copied().unwrap_or(UNBOUNDED_ABOVE)
    }

    pub fn at_most(&self, value: Value) -> Value {
        self.0[..self.0.partition_point(|&t| t <= value)].last().copied().unwrap_or(UNBOUNDED_BELOW)
    }
}

/// How an element takes in more on the way to a fixpoint.
#[derive(Clone, Copy, Debug)]
pub enum Growth<'a> {
    Join,
    Widen(&'a Thresholds),
}

impl<'a> Growth<'a> {
    /// Joins at first, widens with thresholds in the `patient` rounds, and then without.
    pub fn in_round(round: usize, patient: Range<usize>, thresholds: &'a Thresholds) -> Self {
        if round < patient.start {
            Self::Join
        } else {
            Self::Widen(if round < patient.end { thresholds } else { Thresholds::NONE })
        }
    }

    pub fn apply<L: Lattice>(self, old: &L, more: &L) -> L {
        match self {
            Self::Join => old.join(more),
            Self::Widen(thresholds) => old.widen(more, thresholds),
        }
    }
}
