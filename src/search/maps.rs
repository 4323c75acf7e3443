//! Persistent maps from cells to values, in which equal maps have equal ids.
//!
//! A state names its memory with one id, and a store costs the logarithm of the number of cells.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::cost::Cost;
use crate::id::define_id;
use crate::program::Value;

const SLOTS: usize = 8;
const CHILDREN: usize = 4;

define_id! {
    /// A cell that the search has met, numbered densely.
    CellId
}
define_id! {
    /// A map in [`Maps`].
    MapId
}

impl MapId {
    pub const EMPTY: Self = Self::from_raw(0);
}

/// Holds the first keys itself, and deals the rest out to its children in turn.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    /// 0 where absent.
    values: [Value; SLOTS],
    present: u8,
    children: [MapId; CHILDREN],
}

pub struct Maps {
    nodes: IndexSet<Node, FxBuildHasher>,
}

impl Maps {
    pub fn new() -> Self {
        let mut nodes = IndexSet::with_capacity_and_hasher(28, FxBuildHasher);
        nodes.insert(Node { values: [0; SLOTS], present: 0, children: [MapId::EMPTY; CHILDREN] });
        Self { nodes }
    }

    pub fn get(&self, map: MapId, cell: CellId) -> Option<Value> {
        let (mut node, mut key) = (&self.nodes[map.index()], cell.index());
        while let Some(rest) = key.checked_sub(SLOTS) {
            node = &self.nodes[node.children[rest % CHILDREN].index()];
            key = rest / CHILDREN;
        }
        (node.present & (1 << key) != 0).then_some(node.values[key])
    }

    /// The map that differs from `map` at most in `cell`.
    pub fn with(
        &mut self,
        map: MapId,
        cell: CellId,
        value: Option<Value>,
        cost: &mut Cost,
    ) -> MapId {
        if self.get(map, cell) == value {
            return map;
        }
        self.rebuild(map, cell.index(), value, cost)
    }

    fn rebuild(&mut self, map: MapId, key: usize, value: Option<Value>, cost: &mut Cost) -> MapId {
        let mut node = self.nodes[map.index()];
        if let Some(rest) = key.checked_sub(SLOTS) {
            let child = &mut node.children[rest % CHILDREN];
            *child = self.rebuild(*child, rest / CHILDREN, value, cost);
        } else {
            node.values[key] = value.unwrap_or(0);
            node.present = node.present & !(1 << key) | u8::from(value.is_some()) << key;
        }
        let (index, new) = self.nodes.insert_full(node);
        cost.work += 1;
        cost.keep::<(Node, [usize; 3])>(new.into());
        MapId::new(index)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    #[test]
    fn equal_contents_have_equal_ids() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut maps, mut cost) = (Maps::new(), Cost::default());
        let (mut map, mut model) = (MapId::EMPTY, BTreeMap::new());
        let mut ids = BTreeMap::from([(model.clone(), map)]);
        for _ in 0..5000 {
            let cell = CellId::new([0, 7, 8, 39, 40, 5000][random.usize(..6)]);
            let value = random.bool().then(|| random.i64(0..2));
            map = maps.with(map, cell, value, &mut cost);
            match value {
                Some(value) => model.insert(cell, value),
                None => model.remove(&cell),
            };
            assert!(model.iter().all(|(&cell, &value)| maps.get(map, cell) == Some(value)));
            assert_eq!(maps.get(map, cell), value);
            assert_eq!(*ids.entry(model.clone()).or_insert(map), map);
        }
    }
}
