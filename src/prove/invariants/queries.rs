//! What can be asked of the result of an analysis.

use super::memory::Memory;
use super::setting::{Setting, Work};
use crate::program::{Cell, RegisterId, StepId};
use crate::prove::domains::Values;

/// The cells that an access may touch, and what it may store or find there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Summary {
    pub index: Values,
    pub value: Values,
}

/// The strongest thing known of two accesses by different threads that are enabled together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Commutation {
    /// They never are, on the same cell.
    Apart,
    /// They load or store the same value.
    Agree,
    /// One is a `havoc`, whose constraint still holds after the other.
    Tolerates,
    Unknown,
}

/// What holds in every SC run, whichever domain found it. A question that spends [`Work`] gives
/// `None` once that is used up.
pub trait Invariants {
    /// False only if no run takes the step.
    fn runs(&self, step: StepId) -> bool;

    /// False only if the `Assert` step holds whenever it is reached.
    fn may_fail(&self, assert: StepId) -> bool;

    /// `None` for a step that is no access or never runs.
    fn summary(&self, access: StepId) -> Option<Summary>;

    /// What the register may hold just before a store, or just after a load.
    fn register_at(&self, access: StepId, register: RegisterId) -> Values;

    fn memory(&self) -> &Memory;

    /// The cells of the locks that are held at the access. A ticket lock's is its `serving` cell.
    fn locks_held(&self, access: StepId) -> Vec<Cell>;

    /// Whether a ticket lock whose counters may wrap was taken to be a lock.
    fn trusts_wrapping_tickets(&self) -> bool;

    /// Whether no other thread can make the access while one stands just before the store.
    fn excludes(&self, store: StepId, access: StepId, work: &mut Work) -> Option<bool>;

    /// How an access outside any block meets another thread's access, one of them being a store.
    fn commutation(
        &self,
        setting: &Setting,
        subject: StepId,
        other: StepId,
        work: &mut Work,
    ) -> Option<Commutation>;

    /// The loads that follow the store before a fence, each with whether the thread can get to it
    /// while the store is the oldest in its buffer.
    fn loads_during_delay(
        &self,
        setting: &Setting,
        store: StepId,
        work: &mut Work,
    ) -> Option<Vec<(StepId, bool)>>;

    /// Whether the load's cell keeps one value while another thread stands just before the store.
    fn is_steady(&self, setting: &Setting, store: StepId, load: StepId) -> bool;

    /// What holds at the access, in the user's names.
    fn describe(&self, setting: &Setting, access: StepId) -> Vec<String>;

    #[cfg(test)]
    fn admits(&self, state: &super::tests::ThreadState) -> bool;
}
