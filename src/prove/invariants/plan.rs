//! Which cells get variables of their own, and which may be locks.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::Invariants;
use super::locks::LockSet;
use super::setting::Setting;
use super::tickets::TicketLocks;
use super::vars::{MOST_TRACKED, TrackedId};
use crate::program::{Cell, RegionId, StepId, Value};
use crate::prove::domains::Values;
use crate::sorted::Sort;

#[derive(Clone, Debug)]
pub struct Tracked {
    pub cell: Cell,
    /// `None` if it may start at any value.
    pub initial: Option<Value>,
    /// All that it can ever hold.
    pub range: Values,
}

impl Tracked {
    /// The value that means "free" if the cell is a lock. Any choice is sound.
    pub fn free(&self) -> Value {
        self.initial.unwrap_or(0)
    }
}

/// The default plan tracks nothing, so that each cell has one set of values.
#[derive(Clone, Debug, Default)]
pub struct Plan {
    /// Sorted by cell.
    pub tracked: IndexVec<TrackedId, Tracked>,
    /// The tracked cells that some atomic block writes.
    pub lock_candidates: LockSet,
    pub tickets: TicketLocks,
    /// How many more cells were worth tracking.
    pub left_out: usize,
}

/// How a cell is used.
#[derive(Clone, Copy, Default)]
struct Usage {
    written: bool,
    written_in_block: bool,
    read: bool,
    in_focus: bool,
}

impl Plan {
    /// The plan that a first, coarse analysis suggests. The cells of `focus` (sorted) go first.
    pub fn after(setting: &Setting, coarse: &dyn Invariants, focus: &[StepId]) -> Self {
        let program = setting.program;
        let mut usages: FxHashMap<Cell, Usage> = FxHashMap::default();
        for (id, step) in program.steps.iter_enumerated() {
            let Some((address, summary)) = step.op.address().zip(coarse.summary(id)) else {
                continue;
            };
            for &index in summary.index.members().unwrap_or_default() {
                let usage = usages.entry(Cell { region: address.region, index }).or_default();
                usage.written |= step.op.is_write();
                usage.written_in_block |= step.op.is_write() && program.in_block(id);
                usage.read |= step.op.is_read();
                usage.in_focus |= focus.binary_search(&id).is_ok();
            }
        }
        let range = |cell: Cell| coarse.memory().load(cell.region, &Values::exactly(cell.index));
        let mut cells: Vec<_> = usages.into_iter().collect();
        cells.retain(|(cell, usage)| usage.written && range(*cell).single().is_none());
        cells.order_by_key(|(cell, u)| (!u.read, !u.written_in_block, !u.in_focus, *cell));
        let left_out = cells.len().saturating_sub(MOST_TRACKED);
        cells.truncate(MOST_TRACKED);
        cells.order_by_key(|entry| entry.0);

        let mut plan =
            Self { tickets: TicketLocks::find(setting, coarse), left_out, ..Self::default() };
        for (cell, usage) in cells {
            let initial = program.regions[cell.region].initial_value(cell.index);
            let id = plan.tracked.push(Tracked { cell, initial, range: range(cell) });
            if usage.written_in_block {
                plan.lock_candidates = plan.lock_candidates.with(LockSet::of_cell(id));
            }
        }
        plan
    }

    pub fn find(&self, region: RegionId, index: Value) -> Option<TrackedId> {
        self.tracked.binary_search_by_key(&Cell { region, index }, |tracked| tracked.cell).ok()
    }

    /// The tracked cells that an access may touch.
    pub fn touched(&self, region: RegionId, index: Values) -> impl Iterator<Item = TrackedId> {
        let (low, high) = index.bounds();
        let before = |index| self.tracked.raw.partition_point(|t| t.cell < Cell { region, index });
        let nearby = (before(low)..self.tracked.len()).map(TrackedId::new);
        nearby
            .take_while(move |&id| self.tracked[id].cell <= Cell { region, index: high })
            .filter(move |&id| index.contains(self.tracked[id].cell.index))
    }
}
