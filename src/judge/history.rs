//! What a run did, and the two questions asked of it: is there a cycle, and is there an SC twin?

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::interpreter::{Access, Interpreter};
use crate::program::{Cell, Notion, Value};

/// The `index`th event of the thread copy `actor`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    pub actor: usize,
    pub index: usize,
}

/// A write. A block may write a cell twice, hence `position` among its event's accesses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Store {
    pub cell: Cell,
    pub value: Value,
    pub node: Node,
    pub position: usize,
}

/// One access, or all those of one block, each with the store that its cell held; `None` is the
/// initial value. Writes have no source.
pub type Event = Vec<(Access, Option<Store>)>;

/// A run whose buffers are all empty.
pub struct History<'a> {
    pub interpreter: &'a Interpreter<'a>,
    /// For each thread copy, in program order.
    pub events: Vec<Vec<&'a Event>>,
    /// Sorted by cell, and within a cell in the order of reaching memory.
    pub stores: &'a [Store],
}

impl History<'_> {
    pub fn has_cycle(&self, notion: Notion) -> bool {
        let mut edges = self.communication(notion);
        edges.retain(|(from, to)| from != to);
        // Removes events in program order for as long as one has no edge from those that remain.
        let mut removed = vec![0; self.events.len()];
        while let Some(actor) = (0..removed.len()).find(|&actor| {
            let first = Node { actor, index: removed[actor] };
            first.index < self.events[actor].len()
                && !edges.iter().any(|&(from, to)| to == first && from.index >= removed[from.actor])
        }) {
            removed[actor] += 1;
        }
        removed.iter().zip(&self.events).any(|(&removed, events)| removed < events.len())
    }

    /// The edges of store order, reads-from and from-read.
    fn communication(&self, notion: Notion) -> Vec<(Node, Node)> {
        let mut edges = Vec::new();
        for store in self.stores {
            let later = self.stores_after(store.cell, Some(*store));
            let later =
                later.skip_while(|next| notion == Notion::Value && next.value == store.value);
            edges.extend(later.map(|next| (store.node, next.node)));
        }
        for (actor, events) in self.events.iter().enumerate() {
            for (index, event) in events.iter().enumerate() {
                let node = Node { actor, index };
                for (access, source) in event.iter() {
                    let sees_values = match access {
                        Access::Write(..) => continue,
                        Access::Read(..) => notion == Notion::Value,
                        Access::Havoc(..) => true,
                    };
                    edges.extend(source.map(|source| (source.node, node)));
                    let later = self.stores_after(access.cell(), *source);
                    let later = later.skip_while(|next| sees_values && access.accepts(next.value));
                    edges.extend(later.map(|next| (node, next.node)));
                }
            }
        }
        edges
    }

    fn stores_after(&self, cell: Cell, store: Option<Store>) -> impl Iterator<Item = &Store> {
        let position = self.stores.iter().position(|&other| Some(other) == store);
        let later = &self.stores[position.map_or(0, |position| position + 1)..];
        later.iter().filter(move |other| other.cell == cell)
    }

    /// Whether some SC run has the same values in each thread, and the same memory at its end.
    ///
    /// A thread that reads the same values can take the same path, so it is enough to try every
    /// interleaving of the events.
    pub fn has_sc_twin(&self) -> bool {
        let last: BTreeMap<_, _> =
            self.stores.iter().map(|store| (store.cell, store.value)).collect();
        let mut pending = vec![(vec![0; self.events.len()], BTreeMap::new())];
        let mut seen = FxHashSet::default();
        while let Some((done, memory)) = pending.pop() {
            let mut finished = true;
            for (actor, events) in self.events.iter().enumerate() {
                let Some(event) = events.get(done[actor]) else { continue };
                finished = false;
                let mut next = (done.clone(), memory.clone());
                next.0[actor] += 1;
                if self.perform(event, &mut next.1) && seen.insert(next.clone()) {
                    pending.push(next);
                }
            }
            if finished && memory == last {
                return true;
            }
        }
        false
    }

    /// Runs the event on `memory`; false if it would read other values there.
    fn perform(&self, event: &Event, memory: &mut BTreeMap<Cell, Value>) -> bool {
        event.iter().all(|(access, _)| {
            if let Access::Write(cell, value) = *access {
                memory.insert(cell, value);
            }
            let stored = memory.get(&access.cell()).copied();
            access.accepts(stored.unwrap_or_else(|| self.interpreter.initial_value(access.cell())))
        })
    }
}
