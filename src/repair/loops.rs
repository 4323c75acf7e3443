//! How deep each point lies in loops.

use index_vec::{IndexVec, index_vec};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use crate::program::{Flow, PointId, Program};

/// Deeper loops count as this deep.
const MAX_DEPTH: u32 = 4;

/// Peels loops from the outside in: each cycle of the graph is a loop, and what stays cyclic
/// without the edges back to its head is an inner one.
pub fn nesting_depths(program: &Program, flow: &Flow) -> IndexVec<PointId, u32> {
    let ranks = discovery_ranks(program, flow);
    let mut depths = index_vec![0; program.points.len()];
    let mut edges: Vec<_> = program.steps.iter().map(|step| (step.from, step.to)).collect();
    for depth in 1..=MAX_DEPTH {
        let graph = DiGraph::<(), ()>::from_edges(edges.iter().map(|(a, b)| (a.raw(), b.raw())));
        let mut heads = index_vec![None; program.points.len()];
        for component in kosaraju_scc(&graph) {
            let points = component.iter().map(|node| PointId::new(node.index()));
            let head = points.clone().min_by_key(|&point| ranks[point]);
            points.for_each(|point| heads[point] = head);
        }
        edges.retain(|&(from, to)| heads[from] == heads[to]);
        edges.iter().for_each(|&(from, _)| depths[from] = depth);
        edges.retain(|&(_, to)| heads[to] != Some(to));
    }
    depths
}

/// The order in which a walk from the threads' entries first meets each point.
fn discovery_ranks(program: &Program, flow: &Flow) -> IndexVec<PointId, usize> {
    let mut ranks = index_vec![usize::MAX; program.points.len()];
    let mut pending: Vec<_> = program.threads.iter().map(|thread| thread.entry).collect();
    let mut next = 0;
    while let Some(point) = pending.pop() {
        if ranks[point] == usize::MAX {
            ranks[point] = next;
            next += 1;
            pending.extend(flow.outgoing(point).iter().map(|&step| program.steps[step].to));
        }
    }
    ranks
}
