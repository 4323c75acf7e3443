//! Happens-before over a replayed run, and the cycle in it.

use std::collections::VecDeque;

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::{Action, Actor, Edge, EventId, Fault, Replay, Witness};
use crate::program::{Cell, Notion, Value};
use crate::sorted::Sort;

impl Replay {
    /// Finds a shortest cycle through the first buffered store and its thread's last load.
    pub fn into_witness(self, notion: Notion) -> Result<Witness, Fault> {
        let mut events = self.run.events.iter_enumerated();
        let (store, attacker) = events
            .find(|(_, event)| matches!(event.action, Action::Buffer { .. }))
            .map(|(id, event)| (id, event.actor))
            .ok_or(Fault::NoCycle)?;
        let (load, _) = events
            .rfind(|(_, event)| event.actor == attacker && loaded(event.action).is_some())
            .ok_or(Fault::NoCycle)?;
        let mut cycle = vec![(store, Edge::ProgramOrder)];
        cycle.extend(Order::of(&self, notion).path(load, store).ok_or(Fault::NoCycle)?);
        Ok(Witness { run: self.run, cycle })
    }
}

fn loaded(action: Action) -> Option<(Cell, Value)> {
    match action {
        Action::Read { cell, value, .. } | Action::Havoc { cell, value, .. } => Some((cell, value)),
        _ => None,
    }
}

/// The relations that make up happens-before. A buffered store's node is its `Buffer` event.
struct Order<'a> {
    replay: &'a Replay,
    notion: Notion,
    /// The nodes of each thread, in program order.
    threads: FxHashMap<Actor, Vec<EventId>>,
    /// The stores to each cell, in the order in which they reached memory.
    stores: FxHashMap<Cell, Vec<(EventId, Value)>>,
    /// For an access, how many of its cell's stores come no later than it, or than what it read.
    ranks: IndexVec<EventId, usize>,
    /// Each store with a load that read it, sorted.
    reads_from: Vec<(EventId, EventId)>,
}

impl<'a> Order<'a> {
    fn of(replay: &'a Replay, notion: Notion) -> Self {
        let events = &replay.run.events;
        let mut threads: FxHashMap<_, Vec<_>> = FxHashMap::default();
        let mut stores: FxHashMap<_, Vec<_>> = FxHashMap::default();
        let mut buffers: FxHashMap<Actor, VecDeque<(EventId, Cell)>> = FxHashMap::default();
        let mut ranks = index_vec![0; events.len()];
        let mut reads_from = Vec::new();
        for (id, event) in events.iter_enumerated() {
            let buffer = buffers.entry(event.actor).or_default();
            match event.action {
                Action::Buffer { cell, .. } => buffer.push_back((id, cell)),
                Action::Write { cell, value } | Action::Flush { cell, value } => {
                    let node = buffer.pop_front().map_or(id, |(node, _)| node);
                    let history = stores.entry(cell).or_default();
                    history.push((node, value));
                    ranks[node] = history.len();
                    if node != id {
                        continue;
                    }
                }
                Action::Read { cell, .. } | Action::Havoc { cell, .. } => {
                    let own = buffer.iter().rfind(|store| store.1 == cell).map(|store| store.0);
                    let source = own.or_else(|| Some(stores.get(&cell)?.last()?.0));
                    reads_from.extend(source.map(|store| (store, id)));
                }
                Action::Fence | Action::Choose { .. } | Action::AssertFails => continue,
            }
            threads.entry(event.actor).or_default().push(id);
        }
        for &(store, load) in &reads_from {
            ranks[load] = ranks[store];
        }
        reads_from.order();
        Self { replay, notion, threads, stores, ranks, reads_from }
    }

    /// A shortest path from `start` to `goal`: each node but the last, with its edge onward.
    fn path(mut self, start: EventId, goal: EventId) -> Option<Vec<(EventId, Edge)>> {
        let mut arrivals = index_vec![None; self.ranks.len()];
        let mut pending = VecDeque::from([start]);
        while arrivals[goal].is_none() {
            let node = pending.pop_front()?;
            self.take_successors(node, |next, edge| {
                if next != start && arrivals[next].is_none() {
                    arrivals[next] = Some((node, edge));
                    pending.push_back(next);
                }
            });
        }
        let mut path: Vec<_> =
            std::iter::successors(arrivals[goal], |&(node, _)| arrivals[node]).collect();
        path.reverse();
        Some(path)
    }

    /// Visits the successors of `node`. Those in program or store order are handed out only once,
    /// which keeps the walk linear.
    fn take_successors(&mut self, node: EventId, mut visit: impl FnMut(EventId, Edge)) {
        let event = self.replay.run.events[node];
        let (cell, value, edge) = match event.action {
            Action::Write { cell, value } | Action::Buffer { cell, value } => {
                (cell, value, Edge::StoreOrder)
            }
            action => match loaded(action) {
                Some((cell, value)) => (cell, value, Edge::FromRead),
                None => return,
            },
        };

        if let Some(history) = self.stores.get_mut(&cell) {
            let conflicts = |stored: Value| match self.replay.demands.get(&node) {
                Some(demand) => demand.evaluate(&|()| stored) == Some(0),
                None => self.notion == Notion::Trace || stored != value,
            };
            let first = (self.ranks[node]..history.len()).find(|&at| conflicts(history[at].1));
            let later = history.drain(first.unwrap_or(history.len())..);
            later.for_each(|(store, _)| visit(store, edge));
        }

        let readers = &self.reads_from[self.reads_from.partition_point(|pair| pair.0 < node)..];
        for &(_, load) in readers.iter().take_while(|pair| pair.0 == node) {
            visit(load, Edge::ReadsFrom);
        }

        let blocks = &self.replay.blocks;
        let block = blocks.get(blocks.partition_point(|block| block.end <= node));
        let block = block.filter(|block| block.contains(&node));
        if let Some(thread) = self.threads.get_mut(&event.actor) {
            let first = block.map_or(node, |block| block.start);
            for next in thread.drain(thread.partition_point(|&other| other < first)..) {
                let inside = block.is_some_and(|block| block.contains(&next));
                visit(next, if inside { Edge::SameBlock } else { Edge::ProgramOrder });
            }
        }
    }
}
