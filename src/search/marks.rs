//! What each cell remembers of the accesses that happen after the attacker's load.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::cost::Incompleteness;
use super::maps::{CellId, MapId};
use super::threads::DemandId;
use super::world::World;
use crate::program::{Notion, StepId, Value};

/// How such accesses have touched a cell. A *run* is a sequence of stores of one value; under the
/// trace notion each store is a run of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Clean,
    /// Only by havocs, whose demands are the set with this index.
    Watched(usize),
    /// In the current run.
    Touched,
    /// In the current run, whose last store is such an access.
    Written,
    /// In an earlier run, so that every later access follows.
    Overwritten,
}

impl Mark {
    fn decode(entry: Option<Value>) -> Self {
        match entry {
            None => Self::Clean,
            Some(-1) => Self::Touched,
            Some(-2) => Self::Written,
            Some(..=-3) => Self::Overwritten,
            Some(set) => Self::Watched(set as usize),
        }
    }

    fn encode(self) -> Option<Value> {
        match self {
            Self::Clean => None,
            Self::Touched => Some(-1),
            Self::Written => Some(-2),
            Self::Overwritten => Some(-3),
            Self::Watched(set) => Some(set as Value),
        }
    }
}

/// A store that is about to reach memory.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Store {
    pub step: StepId,
    pub cell: CellId,
    pub value: Value,
}

/// Reads and updates maps of marks.
pub struct Marks {
    notion: Notion,
    demand_sets: IndexSet<Vec<DemandId>, FxBuildHasher>,
}

impl Marks {
    pub fn new(notion: Notion) -> Self {
        Self { notion, demand_sets: IndexSet::default() }
    }

    /// Whether a load of `cell` happens after a marked access.
    pub fn load_follows(world: &World, marks: MapId, cell: CellId) -> bool {
        matches!(get(world, marks, cell), Mark::Written | Mark::Overwritten)
    }

    /// Whether `store` happens after a marked access.
    pub fn store_follows(
        &self,
        world: &mut World,
        marks: MapId,
        memory: MapId,
        store: Store,
    ) -> bool {
        match get(world, marks, store.cell) {
            Mark::Clean => false,
            Mark::Watched(set) => self.demand_sets[set].iter().any(|&demand| {
                world.threads.breaks(demand, store.value).unwrap_or_else(|| {
                    world.threads.cost.note(Incompleteness::Overflow(store.step));
                    false
                })
            }),
            Mark::Touched | Mark::Written => {
                self.notion == Notion::Trace
                    || world.content(memory, store.cell) != Some(store.value)
            }
            Mark::Overwritten => true,
        }
    }

    pub fn add_load(
        &mut self,
        world: &mut World,
        marks: MapId,
        cell: CellId,
        demand: Option<DemandId>,
    ) -> MapId {
        let mut demands = match get(world, marks, cell) {
            Mark::Clean => Vec::new(),
            Mark::Watched(set) => self.demand_sets[set].clone(),
            _ => return marks,
        };
        let Some(demand) = demand else { return set(world, marks, cell, Mark::Touched) };
        if let Err(at) = demands.binary_search(&demand) {
            demands.insert(at, demand);
        }
        world.threads.cost.keep::<DemandId>(demands.len());
        set(world, marks, cell, Mark::Watched(self.demand_sets.insert_full(demands).0))
    }

    pub fn add_store(&self, world: &mut World, marks: MapId, memory: MapId, store: Store) -> MapId {
        // Under the trace notion the two marks mean the same, and one makes fewer states.
        let closes =
            self.notion == Notion::Trace || self.store_follows(world, marks, memory, store);
        set(world, marks, store.cell, if closes { Mark::Overwritten } else { Mark::Written })
    }

    /// The marks after a store that follows none of them: later loads read from that one.
    pub fn hide_store(world: &mut World, marks: MapId, cell: CellId) -> MapId {
        match get(world, marks, cell) {
            Mark::Written => set(world, marks, cell, Mark::Touched),
            _ => marks,
        }
    }
}

fn get(world: &World, marks: MapId, cell: CellId) -> Mark {
    Mark::decode(world.maps.get(marks, cell))
}

fn set(world: &mut World, marks: MapId, cell: CellId, mark: Mark) -> MapId {
    world.maps.with(marks, cell, mark.encode(), &mut world.threads.cost)
}
