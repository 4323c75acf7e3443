//! What holds in every SC run of a program, for callers that have no pairs in mind.

use super::Stage;
use crate::program::{Assumption, Flow, Notion, Program, StepId};
use crate::prove::domains::{Lattice, Values};
use crate::prove::guards::Guards;
use crate::prove::invariants::{self, Analyses, Setting};

pub struct Invariants {
    /// Empty if the program is too large for any analysis.
    found: Vec<Box<dyn invariants::Invariants>>,
}

impl Invariants {
    /// By intervals and octagons.
    pub fn of(program: &Program) -> Self {
        Self::up_to(program, Stage::Octagons)
    }

    /// By intervals alone, which is cheaper.
    pub fn by_intervals(program: &Program) -> Self {
        Self::up_to(program, Stage::Intervals)
    }

    fn up_to(program: &Program, last: Stage) -> Self {
        let flow = Flow::of(program);
        let guards = Guards::of(program, &flow, Notion::Trace);
        let setting = Setting::new(program, &flow, &guards);
        let mut analyses = Analyses::new(&setting);
        let mut found = Vec::from_iter(analyses.intervals(&[]));
        if last == Stage::Octagons {
            found.extend(analyses.octagons());
        }
        Self { found }
    }

    /// Whether the `Assert` step holds whenever an SC run gets to it.
    pub fn proves(&self, assert: StepId) -> bool {
        self.found.iter().any(|found| !found.may_fail(assert))
    }

    /// All that the cells which the step may touch ever hold.
    pub fn cell_values(&self, program: &Program, access: StepId) -> Values {
        let Some(address) = program.steps[access].op.address() else { return Values::NONE };
        let each = self.found.iter().map(|found| match found.summary(access) {
            Some(summary) => found.memory().load(address.region, &summary.index),
            None => Values::NONE,
        });
        each.fold(Values::ANY, |all, values| all.meet(&values))
    }

    pub fn assumptions(&self) -> Vec<Assumption> {
        let tickets = self.found.iter().any(|found| found.trusts_wrapping_tickets());
        tickets.then_some(Assumption::TicketsSuffice).into_iter().collect()
    }

    /// Whether a thread may be at `point`, outside any block, with these registers and this memory.
    #[cfg(test)]
    pub fn admits(
        &self,
        point: crate::program::PointId,
        tid: crate::program::Value,
        register: &dyn Fn(crate::program::RegisterId) -> crate::program::Value,
        memory: &dyn Fn(crate::program::Cell) -> crate::program::Value,
    ) -> bool {
        let state = invariants::tests::ThreadState { point, tid, register, memory };
        self.found.iter().all(|found| found.admits(&state))
    }
}
