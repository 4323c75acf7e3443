//! How a solution answers the queries.

use super::locks::LockSet;
use super::memory::Memory;
use super::queries::{Commutation, Invariants, Summary};
use super::setting::{Setting, Work};
use super::solution::Solution;
use super::{delay, describe, vars};
use crate::program::{Cell, RegisterId, StepId};
use crate::prove::domains::{Numeric, Values};

impl<D: Numeric> Invariants for Solution<D> {
    fn runs(&self, step: StepId) -> bool {
        self.runs[step]
    }

    fn may_fail(&self, assert: StepId) -> bool {
        self.may_fail[assert]
    }

    fn summary(&self, access: StepId) -> Option<Summary> {
        self.footprints[access].as_ref().map(|footprint| footprint.summary)
    }

    fn register_at(&self, access: StepId, register: RegisterId) -> Values {
        self.footprints[access]
            .as_ref()
            .map_or(Values::NONE, |at| at.state.values(vars::of_register(register)))
    }

    fn memory(&self) -> &Memory {
        &self.memory
    }

    fn locks_held(&self, access: StepId) -> Vec<Cell> {
        let held = self.footprints[access]
            .as_ref()
            .map_or(LockSet::NONE, |f| f.by.locks.common(self.valid_locks));
        let plain = self
            .plan
            .tracked
            .iter_enumerated()
            .map(|(id, tracked)| (LockSet::of_cell(id), tracked.cell));
        let tickets = self
            .plan
            .tickets
            .locks
            .iter()
            .enumerate()
            .map(|(n, lock)| (LockSet::of_ticket(n), lock.serving));
        plain.chain(tickets).filter(|lock| held.meets(lock.0)).map(|lock| lock.1).collect()
    }

    fn trusts_wrapping_tickets(&self) -> bool {
        self.plan.tickets.locks.iter().any(|lock| lock.wraps)
    }

    fn excludes(&self, store: StepId, access: StepId, work: &mut Work) -> Option<bool> {
        let (Some(store), Some(access)) = (&self.footprints[store], &self.footprints[access])
        else {
            return Some(true);
        };
        work.spend(store.cells.weight() / 2)?;
        Some(!store.can_coexist(access, self.valid_locks))
    }

    fn commutation(
        &self,
        setting: &Setting,
        subject: StepId,
        other: StepId,
        work: &mut Work,
    ) -> Option<Commutation> {
        let (Some(mine), Some(theirs)) = (&self.footprints[subject], &self.footprints[other])
        else {
            return Some(Commutation::Apart);
        };
        let is_write = |step: StepId| setting.program.steps[step].op.is_write();
        // A block over several cells may act on memory that lacks the loading thread's buffered
        // stores, and no SC state has both that memory and that thread at its load.
        if !is_write(subject) && setting.in_wide_block[other] {
            return Some(Commutation::Unknown);
        }
        if self.excludes(subject, other, work)? {
            return Some(Commutation::Apart);
        }
        work.spend(4 * (mine.state.weight() + theirs.state.weight()))?;
        let (access, store) = if is_write(other) { (mine, theirs) } else { (theirs, mine) };
        Some(access.against_store(store, setting, &self.plan))
    }

    fn loads_during_delay(
        &self,
        setting: &Setting,
        store: StepId,
        work: &mut Work,
    ) -> Option<Vec<(StepId, bool)>> {
        delay::loads_during_delay(setting, self, self.footprints[store].as_ref()?, work)
    }

    fn is_steady(&self, setting: &Setting, store: StepId, load: StepId) -> bool {
        let values = || -> Option<Values> {
            let region = setting.program.steps[load].op.address()?.region;
            let cell = self.plan.find(region, self.summary(load)?.index.single()?)?;
            Some(self.footprints[store].as_ref()?.cells.values(vars::of_cell(cell)))
        };
        values().is_some_and(|values| values.single().is_some())
    }

    fn describe(&self, setting: &Setting, access: StepId) -> Vec<String> {
        let footprint = self.footprints[access].as_ref();
        footprint.map_or_else(Vec::new, |footprint| {
            describe::footprint(setting.program, &self.plan, footprint)
        })
    }

    #[cfg(test)]
    fn admits(&self, state: &super::tests::ThreadState) -> bool {
        super::tests::admits(self, state)
    }
}
