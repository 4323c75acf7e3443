//! The locks that are held at each event. Locks are told apart by location, not by object.

use index_vec::{IndexVec, index_vec};
use petgraph::graph::{DiGraph, NodeIndex};
use smallvec::SmallVec;

use crate::code::source_facts::{Action, EventId, FunctionId, LocationId, SourceFacts};

/// `None` for a lock of which nothing is known.
type Lock = Option<LocationId>;
type LockList = SmallVec<[Lock; 2]>;

/// Deeper nesting is not followed, which bounds the work on a function that only ever locks.
const MAX_HELD: usize = 16;

/// What a function and its callees have done since its entry.
#[derive(Clone, Default, PartialEq, Eq)]
struct State {
    /// On every path, oldest first. A location occurs once for each of its objects.
    taken: LockList,
    /// The callers' locks that some path has given up, if only for a while.
    released: LockList,
}

pub struct Locks {
    /// Before each event; `None` if it is not reached.
    states: IndexVec<EventId, Option<State>>,
    /// What all callers hold.
    on_entry: IndexVec<FunctionId, LockList>,
}

impl State {
    fn lock(&mut self, lock: Lock) {
        if self.taken.len() < MAX_HELD {
            self.taken.push(lock);
        }
    }

    /// Where the location of either lock is unknown, the last one that was taken is meant.
    fn unlock(&mut self, lock: Lock) {
        let same = self.taken.iter().rposition(|&taken| taken == lock);
        let unknown = || self.taken.iter().rposition(|taken| lock.is_none() || taken.is_none());
        match same.or_else(unknown) {
            Some(position) => _ = self.taken.remove(position),
            None if self.released.contains(&lock) => {}
            None => self.released.push(lock),
        }
    }

    /// Returns whether this changed.
    fn join(&mut self, other: &Self) -> bool {
        let before = (self.taken.len(), self.released.len());
        keep_common(&mut self.taken, &other.taken);
        for lock in &other.released {
            if !self.released.contains(lock) {
                self.released.push(*lock);
            }
        }
        before != (self.taken.len(), self.released.len())
    }

    /// The locks that are held, given those that were held on entry.
    fn held(&self, on_entry: &[Lock]) -> LockList {
        let mut callers = Self { taken: on_entry.into(), released: LockList::new() };
        self.released.iter().for_each(|&lock| callers.unlock(lock));
        let mut held = LockList::new();
        for &lock in callers.taken.iter().chain(&self.taken) {
            held.extend((!held.contains(&lock)).then_some(lock));
        }
        held
    }
}

fn keep_common(locks: &mut LockList, others: &[Lock]) {
    let mut others = LockList::from(others);
    locks.retain(|lock| {
        others.iter().position(|it| it == lock).map(|at| others.remove(at)).is_some()
    });
}

impl Locks {
    pub fn of(facts: &SourceFacts) -> Self {
        let mut locks = Self {
            states: index_vec![None; facts.events.len()],
            on_entry: index_vec![LockList::new(); facts.functions.len()],
        };
        if facts.events.iter().any(|it| matches!(it.action, Action::Lock(_) | Action::Unlock(_))) {
            let order = callees_first(facts);
            order.iter().for_each(|&function| locks.follow(facts, function));
            locks.hand_down(facts, &order);
        }
        locks
    }

    pub fn held(&self, facts: &SourceFacts, event: EventId) -> LockList {
        let on_entry = &self.on_entry[facts.events[event].function];
        self.states[event].as_ref().map(|state| state.held(on_entry)).unwrap_or_default()
    }

    pub fn released(&self, event: EventId) -> impl Iterator<Item = Lock> {
        let states = self.states[event].iter();
        states.flat_map(|it| it.released.iter().copied().filter(|lock| !it.taken.contains(lock)))
    }

    /// A recursive call, whose effect is not known yet, counts as having none.
    fn follow(&mut self, facts: &SourceFacts, id: FunctionId) {
        let entry = facts.functions[id].entry;
        self.states[entry] = Some(State::default());
        let mut pending = vec![entry];
        while let Some(event) = pending.pop() {
            let mut state = self.states[event].clone().unwrap_or_default();
            match facts.events[event].action {
                Action::Lock(lock) => state.lock(lock),
                Action::Unlock(lock) => state.unlock(lock),
                Action::Call { callee: Some(callee), is_wrapper: false, .. } if callee != id => {
                    if let Some(effect) = &self.states[facts.functions[callee].exit] {
                        effect.released.iter().for_each(|&lock| state.unlock(lock));
                        effect.taken.iter().for_each(|&lock| state.lock(lock));
                    }
                }
                _ => {}
            }
            for &next in &facts.events[event].next {
                let is_new = self.states[next].is_none();
                if self.states[next].get_or_insert_with(|| state.clone()).join(&state) || is_new {
                    pending.push(next);
                }
            }
        }
    }

    /// A recursive call is taken to hold what the first call held.
    fn hand_down(&mut self, facts: &SourceFacts, callees_first: &[FunctionId]) {
        let mut common: IndexVec<FunctionId, Option<LockList>> =
            index_vec![None; facts.functions.len()];
        for &id in callees_first.iter().rev() {
            let function = &facts.functions[id];
            if !function.public && !function.address_taken {
                self.on_entry[id] = common[id].take().unwrap_or_default();
            }
            for event in function.events() {
                if let Some(callee) = facts.events[event].action.callee() {
                    let held = self.held(facts, event);
                    keep_common(common[callee].get_or_insert_with(|| held.clone()), &held);
                }
            }
        }
    }
}

fn callees_first(facts: &SourceFacts) -> Vec<FunctionId> {
    let mut graph = DiGraph::<(), ()>::new();
    facts.functions.iter().for_each(|_| _ = graph.add_node(()));
    let node = |function: FunctionId| NodeIndex::new(function.index());
    for event in &facts.events {
        if let Some(callee) = event.action.callee() {
            graph.add_edge(node(event.function), node(callee), ());
        }
    }
    let components = petgraph::algo::kosaraju_scc(&graph);
    components.into_iter().flatten().map(|node| FunctionId::new(node.index())).collect()
}
