//! Ticket locks, recognised by following ticket numbers through registers.
//!
//! Two cells that start equal form a lock if `next` changes only by an atomic increment, whose old
//! value is a ticket, and `serving` only by an increment from a thread that has seen it equal its
//! ticket. Tickets are distinct, so at most one thread is between that sight and that increment.

mod check;
mod state;

use rustc_hash::FxHashMap;

use super::Invariants;
use super::locks::LockSet;
use super::setting::Setting;
use crate::program::{Cell, Op, PointId, StepId};
use crate::sorted::VecMap;
use check::TicketCheck;

/// How many pairs of cells are tried.
const MOST_TRIALS: usize = 64;

#[derive(Clone, Debug, Default)]
pub struct TicketLocks {
    pub locks: Vec<TicketLock>,
    held: FxHashMap<PointId, LockSet>,
}

#[derive(Clone, Copy, Debug)]
pub struct TicketLock {
    pub serving: Cell,
    /// The counters are machine integers, so two tickets can be equal.
    pub wraps: bool,
}

impl TicketLocks {
    pub fn find(setting: &Setting, coarse: &dyn Invariants) -> Self {
        let program = setting.program;
        // The cells that get computed values, and whether only atomic blocks store those.
        let mut counters: VecMap<Cell, bool> = VecMap::new();
        for (id, step) in program.steps.iter_enumerated() {
            if let Op::Write { value, .. } = &step.op
                && let Some(cell) =
                    exact_cell(setting, coarse, id).filter(|_| value.as_const().is_none())
            {
                *counters.entry(cell).or_insert(true) &= program.in_block(id);
            }
        }
        let initial = |cell: Cell| program.regions[cell.region].initial_value(cell.index);
        let nexts = counters.iter().filter(|&(&cell, &atomic)| atomic && initial(cell).is_some());
        let pairs =
            nexts.flat_map(|(&next, _)| counters.keys().map(move |&serving| (next, serving)));
        let plausible =
            |&(next, serving): &(Cell, Cell)| next != serving && initial(next) == initial(serving);

        let (mut found, mut work) = (Self::default(), setting.budget());
        for (next, serving) in
            pairs.take(MOST_TRIALS * MOST_TRIALS).filter(plausible).take(MOST_TRIALS)
        {
            let check = TicketCheck::new(setting, coarse, next, serving);
            if let Some(points) = check.holding_points(&mut work) {
                for point in points {
                    let held = found.held.entry(point).or_default();
                    *held = held.with(LockSet::of_ticket(found.locks.len()));
                }
                found.locks.push(TicketLock { serving, wraps: check.wraps() });
            }
        }
        found
    }

    pub fn all(&self) -> LockSet {
        (0..self.locks.len()).map(LockSet::of_ticket).fold(LockSet::NONE, LockSet::with)
    }

    pub fn held_at(&self, point: PointId) -> LockSet {
        self.held.get(&point).copied().unwrap_or_default()
    }
}

/// The one cell that the step accesses, if there is just one.
fn exact_cell(setting: &Setting, coarse: &dyn Invariants, step: StepId) -> Option<Cell> {
    let region = setting.program.steps[step].op.address()?.region;
    Some(Cell { region, index: coarse.summary(step)?.index.single()? })
}
