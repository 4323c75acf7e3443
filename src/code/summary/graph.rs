//! What one call of a function does that other threads can notice, as a graph of events.

use index_vec::{IndexVec, index_vec};
use smallvec::{SmallVec, smallvec};

use super::cells::CellSet;
use super::facts::At;
use super::link::{SymbolId, UnitId};
use super::uses::Uses;
use crate::id::define_id;
use crate::program::Ordering;
use crate::sorted::Sort;

define_id! {
    /// A node of one [`Graph`].
    NodeId
}
define_id! {
    /// A function, together with what is known of its arguments.
    InstanceId
}
define_id! {
    /// An interned [`Site`].
    SiteId
}
define_id! {
    /// A value that is computed once, or in the same way from the same values.
    TermId
}

/// An operation, or a call that an operation was spliced in from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    pub unit: UnitId,
    pub at: At,
    pub inner: Option<SiteId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Anchor {
    Symbol(SymbolId),
    Parameter(usize),
    /// `repeats`: it lies in a loop, and so has another value in each round.
    Term {
        id: TermId,
        repeats: bool,
    },
}

/// Within one call, equal addresses are the same bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Address {
    pub anchor: Anchor,
    pub offset: i64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Load,
    /// It goes to the store buffer.
    Store,
    /// A `seq_cst` store, which drains the buffer.
    DrainingStore,
    /// A locked read-modify-write.
    Update,
    /// An update that an optimiser makes a plain store unless its result is used.
    WeakUpdate,
    /// A library's operation on a lock or the like. Nothing that it stores stays in the buffer.
    Library,
    /// A call of code that is not in view, which may load and store the cells.
    Guess,
}

#[derive(Clone, Debug)]
pub struct Access {
    pub site: SiteId,
    pub kind: Kind,
    pub cells: CellSet,
    pub size: u32,
    pub ordering: Ordering,
    pub address: Option<Address>,
    /// The constant that it stores.
    pub value: Option<i64>,
    /// Of the value that it loads.
    pub uses: Uses,
    /// The object looks newly made, or is being set up.
    pub is_fresh: bool,
    /// It may take a lock, but cannot release one.
    pub tries_lock: bool,
    /// How many of its innermost frames lie in wrappers, and whether all so far do.
    pub wrappers: usize,
    pub in_wrapper: bool,
    /// It lies in a loop of the user's function that makes it, wrappers aside.
    pub in_loop: bool,
    /// It was spliced in from one of several possible callees.
    pub is_unsure: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lock {
    pub address: Address,
    pub cells: CellSet,
    /// Its type lets only its holder release it. Any other is a lock only if all code keeps to that.
    pub has_guard: bool,
}

#[derive(Clone, Debug)]
pub struct Invocation {
    pub callee: InstanceId,
    /// `None` within a standard library.
    pub site: Option<SiteId>,
    pub arguments: Box<[Option<Address>]>,
    /// Of the result.
    pub uses: Uses,
    /// No other callee was possible.
    pub is_sure: bool,
}

#[derive(Clone, Debug)]
pub enum Event {
    Pass,
    Access(Box<Access>),
    /// A fence in the source. Only a `seq_cst` one drains.
    Fence {
        site: SiteId,
        ordering: Ordering,
    },
    /// A call that drains the buffer in passing.
    Drain,
    /// The thread may wait here until another wakes it.
    Sleeps,
    /// A call that drains the buffers of other threads too.
    RemoteDrain,
    /// The thread now holds the lock.
    Acquires(Box<Lock>),
    /// Code that is not in view may release any lock here.
    Releases,
    /// The thread goes on somewhere that is not followed, as after `swapcontext`.
    Unmodelled {
        site: SiteId,
        function: SymbolId,
    },
    Call(Box<Invocation>),
    /// Where the call before it goes on if that ends in an exception.
    Landing,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub event: Event,
    pub next: SmallVec<[NodeId; 2]>,
}

#[derive(Clone, Debug)]
pub struct Graph {
    pub nodes: IndexVec<NodeId, Node>,
}

impl Kind {
    pub fn loads(self) -> bool {
        !matches!(self, Self::Store | Self::DrainingStore)
    }

    pub fn stores(self) -> bool {
        self != Self::Load
    }
}

impl Event {
    pub fn drains(&self) -> bool {
        match self {
            Self::Access(access) => matches!(access.kind, Kind::DrainingStore | Kind::Update),
            Self::Fence { ordering, .. } => *ordering == Ordering::SeqCst,
            Self::Drain | Self::RemoteDrain => true,
            _ => false,
        }
    }

    pub fn call(&self) -> Option<&Invocation> {
        if let Self::Call(call) = self { Some(call) } else { None }
    }

    pub fn access(&self) -> Option<&Access> {
        if let Self::Access(access) = self { Some(access) } else { None }
    }
}

impl Default for Graph {
    fn default() -> Self {
        Self { nodes: index_vec![Node { event: Event::Pass, next: smallvec![] }; Self::ENDS] }
    }
}

impl Graph {
    pub const ENTRY: NodeId = NodeId::from_raw(0);
    pub const EXIT: NodeId = NodeId::from_raw(1);
    /// Where an exception or a `longjmp` leaves.
    pub const RAISE: NodeId = NodeId::from_raw(2);
    pub const ENDS: usize = 3;

    pub fn add(&mut self, event: Event) -> NodeId {
        self.nodes.push(Node { event, next: smallvec![] })
    }

    pub fn connect(&mut self, from: NodeId, to: NodeId) {
        self.nodes[from].next.push(to);
    }

    /// Adds a node that follows `from`.
    pub fn append(&mut self, from: NodeId, event: Event) -> NodeId {
        let node = self.add(event);
        self.connect(from, node);
        node
    }

    pub fn events(&self) -> usize {
        self.nodes.len() - Self::ENDS
    }

    pub fn reaches(&self, end: NodeId) -> bool {
        self.nodes.iter().any(|node| node.next.contains(&end))
    }

    /// Without the nodes that nothing reaches, and those that only pass control on.
    #[must_use]
    pub fn contracted(mut self) -> Self {
        // `None` for a node from which no event and no end can be reached.
        let mut stand_ins: IndexVec<NodeId, _> = self.nodes.indices().map(Some).collect();
        let mut shrinks = true;
        while std::mem::take(&mut shrinks) {
            for id in self.nodes.indices().rev() {
                if stand_ins[id] != Some(id) {
                    continue;
                }
                let node = &mut self.nodes[id];
                let passes = matches!(node.event, Event::Pass) && id.index() >= Self::ENDS;
                node.next.retain_mut(|next| {
                    resolve(&mut stand_ins, *next)
                        .inspect(|&to| *next = to)
                        .is_some_and(|to| !passes || to != id)
                });
                node.next.order();
                node.next.dedup();
                let is_idle = matches!(node.event, Event::Landing) && node.next.is_empty();
                if is_idle || (passes && node.next.len() <= 1) {
                    stand_ins[id] = node.next.first().copied();
                    shrinks = true;
                }
            }
        }
        let graph = self.without_unreached().without_forks().without_unreached();
        let only_drains =
            |node: &Node| matches!(node.event, Event::Pass | Event::Landing | Event::Drain);
        if graph.events() > 1 && graph.nodes.iter().all(only_drains) {
            graph.shortest()
        } else {
            graph
        }
    }

    /// Lets a node branch itself, where it is the only one that leads to a mere branch.
    fn without_forks(mut self) -> Self {
        let mut sources: IndexVec<NodeId, u32> = index_vec![0; self.nodes.len()];
        self.nodes.iter().flat_map(|node| &node.next).for_each(|&to| sources[to] += 1);
        let is_fork = |graph: &Self, id: NodeId| {
            id.index() >= Self::ENDS
                && sources[id] == 1
                && matches!(graph.nodes[id].event, Event::Pass)
        };
        for id in self.nodes.indices() {
            if is_fork(&self, id) || !self.nodes[id].next.iter().any(|&to| is_fork(&self, to)) {
                continue;
            }
            let (mut pending, mut next) =
                (std::mem::take(&mut self.nodes[id].next), SmallVec::new());
            while let Some(to) = pending.pop() {
                match is_fork(&self, to) {
                    true => pending.append(&mut self.nodes[to].next),
                    false => next.push(to),
                }
            }
            next.order();
            next.dedup();
            self.nodes[id].next = next;
        }
        self
    }

    /// For a graph that does nothing but drain: each end is reached with one drain, or with none.
    fn shortest(&self) -> Self {
        let mut graph = Self::default();
        let (at_all, undrained) = (self.reached(|_| true), self.reached(|event| !event.drains()));
        for end in [Self::EXIT, Self::RAISE].into_iter().filter(|&end| at_all[end]) {
            let from =
                if undrained[end] { Self::ENTRY } else { graph.append(Self::ENTRY, Event::Drain) };
            graph.connect(from, end);
        }
        graph
    }

    fn reached(&self, passes: impl Fn(&Event) -> bool) -> IndexVec<NodeId, bool> {
        let mut is_reached: IndexVec<NodeId, _> = index_vec![false; self.nodes.len()];
        let mut pending = vec![Self::ENTRY];
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut is_reached[id], true) && passes(&self.nodes[id].event) {
                pending.extend(&self.nodes[id].next);
            }
        }
        is_reached
    }

    fn without_unreached(mut self) -> Self {
        let mut is_reached = self.reached(|_| true);
        (is_reached[Self::EXIT], is_reached[Self::RAISE]) = (true, true);
        let mut count = 0;
        let number = |&is_reached: &bool| {
            count += usize::from(is_reached);
            NodeId::new(count - 1)
        };
        let numbers: IndexVec<NodeId, _> = is_reached.iter().map(number).collect();
        let mut kept = is_reached.iter();
        self.nodes.retain(|_| kept.next() == Some(&true));
        self.nodes.iter_mut().flat_map(|node| &mut node.next).for_each(|to| *to = numbers[*to]);
        self.nodes.shrink_to_fit();
        self
    }
}

fn resolve(stand_ins: &mut IndexVec<NodeId, Option<NodeId>>, start: NodeId) -> Option<NodeId> {
    let mut at = Some(start);
    while let Some(node) = at.filter(|&node| stand_ins[node] != at) {
        at = stand_ins[node];
    }
    stand_ins[start] = at;
    at
}
