//! Puts a call into a graph: a small callee's events, or one node that stands for a large one.

use smallvec::SmallVec;

use super::graph::{Event, Graph, InstanceId, Invocation, NodeId};
use super::world::World;

/// A callee with more events than this stays a call.
const MAX_EVENTS: usize = 16;
/// A standard library's frames are no use to the reader, and hide which lock a guard holds.
const MAX_STANDARD_EVENTS: usize = 64;

pub fn is_small(world: &World, callee: InstanceId) -> bool {
    let instance = &world.instances[callee];
    let is_standard = instance.function.is_some_and(|id| world.code.symbol(id).standard);
    instance.summary.is_some()
        && instance.graph.events() <= if is_standard { MAX_STANDARD_EVENTS } else { MAX_EVENTS }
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
