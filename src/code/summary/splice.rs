//! Puts a call into a graph: a small callee's events, or one node that stands for a large one.

use smallvec::SmallVec;

use super::graph::{Event, Graph, InstanceId, Invocation, Kind, NodeId};
use super::uses::Uses;
use super::world::World;

/// A callee with more events than this stays a call.
const MAX_EVENTS: usize = 16;
/// A standard library's frames are no use to the reader, and hide which lock a guard holds.
const MAX_STANDARD_EVENTS: usize = 64;
/// The limit for a callee whose events the caller only tells the addresses of.
const MAX_ADDRESSED_EVENTS: usize = 6;

/// Each copy of an event costs time, so a callee is spliced only as far as that tells more of it.
pub fn is_small(world: &World, callee: InstanceId) -> bool {
    let instance = &world.instances[callee];
    let is_standard = instance.function.is_some_and(|id| world.code.symbol(id).standard);
    let events = instance.graph.events();
    let limit = |event: &Event| match event {
        Event::Access(access) if access.kind == Kind::Guess => 2,
        Event::Access(_) | Event::Fence { .. } | Event::Acquires(_) if is_standard => {
            MAX_STANDARD_EVENTS
        }
        Event::Access(access) if access.in_wrapper || access.uses.contains(Uses::RETURNED) => {
            MAX_EVENTS
        }
        Event::Fence { .. } | Event::Acquires(_) => MAX_EVENTS,
        Event::Access(_) => MAX_ADDRESSED_EVENTS,
        _ => 2,
    };
    instance.summary.is_some()
        && events <= MAX_STANDARD_EVENTS
        && instance.graph.nodes.iter().any(|node| events <= limit(&node.event))
}

/// The nodes between which a call stands.
#[derive(Clone, Copy)]
pub struct Ends {
    pub from: NodeId,
    pub returns: NodeId,
    pub raises: Option<NodeId>,
}

/// Adds the callee's events, each as `adapt` makes it.
pub fn splice(
    graph: &mut Graph,
    callee: &Graph,
    ends: Ends,
    mut adapt: impl FnMut(&Event) -> Event,
) {
    let first = graph.nodes.len();
    let moved = |node: NodeId| match node {
        Graph::ENTRY => Some(ends.from),
        Graph::EXIT => Some(ends.returns),
        Graph::RAISE => ends.raises,
        _ => Some(NodeId::new(first + node.index() - Graph::ENDS)),
    };
    for node in callee.nodes.iter().skip(Graph::ENDS) {
        graph.add(adapt(&node.event));
    }
    for (id, node) in callee.nodes.iter_enumerated() {
        let next: SmallVec<[_; 2]> = node.next.iter().copied().filter_map(moved).collect();
        if let Some(from) = moved(id) {
            graph.nodes[from].next.extend(next);
        }
    }
}

pub fn add_call(world: &World, graph: &mut Graph, ends: Ends, call: Invocation) {
    let callee = &world.instances[call.callee];
    let reaches = |end| callee.summary.is_none() || callee.graph.reaches(end);
    let node = graph.append(ends.from, Event::Call(Box::new(call)));
    if reaches(Graph::EXIT) {
        graph.connect(node, ends.returns);
    }
    if let Some(raises) = ends.raises.filter(|_| reaches(Graph::RAISE)) {
        let landing = graph.append(node, Event::Landing);
        graph.connect(landing, raises);
    }
}
