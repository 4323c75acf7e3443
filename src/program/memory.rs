//! Shared memory: regions and their cells.

use std::collections::BTreeMap;

use super::{Name, RegionId, Value};

/// An unbounded array of cells. Cells of different regions are never the same.
#[derive(Clone, Debug)]
pub struct Region {
    pub name: Name,
    /// Only index 0 is used, so the region's name is the cell's.
    pub scalar: bool,
    /// The cells that do not start at the default.
    pub initial: BTreeMap<Value, Value>,
    /// Whether the other cells start at any value, rather than at 0.
    pub starts_unknown: bool,
    /// The cells that have a name of their own.
    pub cell_names: BTreeMap<Value, Name>,
}

impl Region {
    /// An array of zeros.
    pub fn array(name: Name) -> Self {
        Self {
            name,
            scalar: false,
            initial: BTreeMap::new(),
            starts_unknown: false,
            cell_names: BTreeMap::new(),
        }
    }

    /// `None` when the cell may start at any value.
    pub fn initial_value(&self, index: Value) -> Option<Value> {
        self.initial.get(&index).copied().or((!self.starts_unknown).then_some(0))
    }
}

/// One memory location.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cell {
    pub region: RegionId,
    pub index: Value,
}
