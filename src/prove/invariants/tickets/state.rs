//! What a thread certainly knows of its ticket, as a lattice.

use crate::program::{Expr, RegisterId, Value};
use crate::prove::domains::{Lattice, Thresholds};
use crate::sorted::VecMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Phase {
    Idle,
    Waiting,
    Holding,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base {
    /// What `next` holds, inside the current block.
    Next,
    Ticket,
    /// What `serving` held at some moment since the ticket was taken.
    Seen,
}

/// A base plus an offset.
pub type Symbol = (Base, Value);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Known {
    pub symbols: VecMap<RegisterId, Symbol>,
    /// Conditions that hold. They tell a `cas` that took a ticket from one that failed.
    pub truths: Vec<Expr>,
}

/// The phases that the thread may be in, with what it knows in each.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TicketState(pub VecMap<Phase, Known>);

impl TicketState {
    pub fn add(&mut self, phase: Phase, known: &Known) {
        let common = self.0.entry(phase).or_insert_with(|| known.clone());
        common.symbols.retain(|register, symbol| known.symbols.get(register) == Some(symbol));
        common.truths.retain(|truth| known.truths.contains(truth));
    }

    pub fn is_holding(&self) -> bool {
        self.0.keys().eq([&Phase::Holding])
    }
}

impl Lattice for TicketState {
    fn bottom() -> Self {
        Self::default()
    }

    fn is_bottom(&self) -> bool {
        self.0.is_empty()
    }

    fn leq(&self, other: &Self) -> bool {
        other.join(self) == *other
    }

    fn join(&self, other: &Self) -> Self {
        let mut all = self.clone();
        other.0.iter().for_each(|(&phase, known)| all.add(phase, known));
        all
    }

    fn meet(&self, other: &Self) -> Self {
        let mut both = self.clone();
        both.0.retain(|phase, _| other.0.contains_key(phase));
        both
    }

    fn widen(&self, next: &Self, _: &Thresholds) -> Self {
        self.join(next)
    }
}
