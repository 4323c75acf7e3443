//! The values that each cell may ever hold, whatever the order of the stores.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::program::{Program, RegionId, Value};
use crate::prove::domains::{Growth, Lattice, Values};

/// Further stores with computed indices share one entry.
const MOST_SPREAD_STORES: usize = 16;

#[derive(Clone, Debug)]
pub struct Memory {
    regions: IndexVec<RegionId, Contents>,
    /// The stores were too slow to settle, so a cell may hold anything.
    saturated: bool,
}

#[derive(Clone, Debug)]
struct Contents {
    /// The cells that have an initial value of their own, or a store to just a few cells.
    cells: FxHashMap<Value, Values>,
    /// The initial value of the others.
    default: Values,
    /// The join of `default` and all of `cells`.
    anywhere: Values,
    /// The indices and values of the other stores.
    spread: Vec<(Values, Values)>,
}

impl Memory {
    pub fn initial(program: &Program) -> Self {
        let regions = program.regions.iter().map(|region| {
            let default = if region.starts_unknown { Values::ANY } else { Values::exactly(0) };
            let cells =
                region.initial.iter().map(|(&index, &value)| (index, Values::exactly(value)));
            let anywhere = region.initial.values().copied().collect::<Values>().join(&default);
            Contents { cells: cells.collect(), default, anywhere, spread: Vec::new() }
        });
        Self { regions: regions.collect(), saturated: false }
    }

    pub fn saturate(&mut self) {
        self.saturated = true;
    }

    pub fn load(&self, region: RegionId, index: &Values) -> Values {
        if self.saturated {
            return Values::ANY;
        }
        let contents = &self.regions[region];
        let at = |index| contents.cells.get(index).unwrap_or(&contents.default);
        let named = match index.members() {
            Some(members) => {
                members.iter().map(at).fold(Values::NONE, |all, values| all.join(values))
            }
            None => contents.anywhere,
        };
        let spread = contents.spread.iter().filter(|store| store.0.intersects(index));
        spread.fold(named, |all, store| all.join(&store.1))
    }

    /// Records a store. True if that told anything new.
    pub fn store(
        &mut self,
        region: RegionId,
        index: &Values,
        value: &Values,
        growth: Growth,
    ) -> bool {
        let contents = &mut self.regions[region];
        if self.saturated
            || contents.spread.iter().any(|store| index.leq(&store.0) && value.leq(&store.1))
        {
            return false;
        }
        let Some(members) = index.members() else {
            let same_cells = contents.spread.iter().position(|store| store.0 == *index);
            let full = (contents.spread.len() == MOST_SPREAD_STORES).then_some(0);
            match same_cells.or(full).map(|at| &mut contents.spread[at]) {
                Some(store) => {
                    *store = (growth.apply(&store.0, index), growth.apply(&store.1, value))
                }
                None => contents.spread.push((*index, *value)),
            }
            return true;
        };
        let mut changed = false;
        for &index in members {
            let cell = contents.cells.entry(index).or_insert(contents.default);
            if !value.leq(cell) {
                *cell = growth.apply(cell, value);
                contents.anywhere = contents.anywhere.join(cell);
                changed = true;
            }
        }
        changed
    }
}
