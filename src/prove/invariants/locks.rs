//! Sets of held locks, and abstract states split by them.
//!
//! A lock is a ghost: at most one thread holds it at a time. A thread takes the lock of a cell when
//! an atomic block changes that cell from its initial value (or from 0, if that is unknown), and
//! gives it up when it may write that value back. One such write by a thread that does not hold the
//! lock voids it.

use smallvec::SmallVec;

use super::vars::{MOST_TRACKED, TrackedId};
use crate::prove::domains::{Lattice, Thresholds};

/// With more cases than this at one point, they merge and forget the locks that they differ in.
const MOST_CASES: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LockSet(u128);

impl LockSet {
    pub const NONE: Self = Self(0);

    pub fn of_cell(cell: TrackedId) -> Self {
        Self(1 << cell.index())
    }

    /// The ticket lock with this number, below 64.
    pub fn of_ticket(number: usize) -> Self {
        Self(1 << (MOST_TRACKED + number))
    }

    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn common(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn meets(self, other: Self) -> bool {
        self.common(other) != Self::NONE
    }
}

/// A disjunction: the thread holds at least these locks, and is in that state.
#[derive(Clone, Debug)]
pub struct Cases<D>(SmallVec<[(LockSet, D); 1]>);

impl<D: Lattice> Cases<D> {
    pub fn single(locks: LockSet, state: D) -> Self {
        let mut cases = Self::bottom();
        cases.add(locks, state);
        cases
    }

    pub fn add(&mut self, locks: LockSet, state: D) {
        self.merge(locks, state, D::join);
    }

    pub fn iter(&self) -> impl Iterator<Item = &(LockSet, D)> {
        self.0.iter()
    }

    /// One case that covers them all.
    pub fn merged(self) -> Option<(LockSet, D)> {
        self.0.into_iter().reduce(|a, b| (a.0.common(b.0), a.1.join(&b.1)))
    }

    fn merge(&mut self, locks: LockSet, state: D, combine: impl Fn(&D, &D) -> D) {
        match self.0.iter_mut().find(|case| case.0 == locks) {
            _ if state.is_bottom() => {}
            Some(case) => case.1 = combine(&case.1, &state),
            None => self.0.push((locks, state)),
        }
        if self.0.len() > MOST_CASES {
            self.0 = std::mem::replace(self, Self::bottom()).merged().into_iter().collect();
        }
    }

    fn combined(&self, other: &Self, combine: impl Fn(&D, &D) -> D) -> Self {
        let mut all = self.clone();
        other.iter().for_each(|(locks, state)| all.merge(*locks, state.clone(), &combine));
        all
    }
}

impl<D: Lattice> Lattice for Cases<D> {
    fn bottom() -> Self {
        Self(SmallVec::new())
    }

    fn is_bottom(&self) -> bool {
        self.0.is_empty()
    }

    fn leq(&self, other: &Self) -> bool {
        self.iter().all(|(locks, state)| {
            other
                .iter()
                .any(|(fewer, wider)| fewer.without(*locks) == LockSet::NONE && state.leq(wider))
        })
    }

    fn join(&self, other: &Self) -> Self {
        self.combined(other, D::join)
    }

    fn meet(&self, other: &Self) -> Self {
        let mut both = Self::bottom();
        for ((a, left), (b, right)) in self.iter().flat_map(|a| other.iter().map(move |b| (a, b))) {
            both.add(a.with(*b), left.meet(right));
        }
        both
    }

    fn widen(&self, next: &Self, thresholds: &Thresholds) -> Self {
        self.combined(next, |old, new| old.widen(new, thresholds))
    }

    /// Case by case, since a meet would invent threads that hold the locks of two cases.
    fn narrow(&self, next: &Self) -> Self {
        let narrowed = |(locks, state): &(LockSet, D)| {
            let old = self.iter().find(|case| case.0 == *locks);
            (*locks, old.map_or_else(|| state.clone(), |old| old.1.narrow(state)))
        };
        Self(next.iter().map(narrowed).filter(|case| !case.1.is_bottom()).collect())
    }
}
