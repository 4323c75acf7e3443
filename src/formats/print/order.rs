//! Puts a thread's points in the order of its source, with each atomic block in one piece.

use index_vec::IndexVec;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use crate::program::{Flow, PointId, Program, ThreadId};

/// The points of a thread or of a block. Each *node* is one point, or a whole block.
pub struct PointOrder {
    pub nodes: Vec<Vec<PointId>>,
    positions: FxHashMap<PointId, usize>,
    /// For each node, the last one from which a step leads back to it.
    pub loop_ends: Vec<Option<usize>>,
}

impl PointOrder {
    /// Points without steps are left out.
    pub fn of_threads(program: &Program, flow: &Flow) -> IndexVec<ThreadId, Self> {
        let mut blocks = UnionFind::new(program.points.len());
        for step in &program.steps {
            if program.points[step.from].in_block && program.points[step.to].in_block {
                blocks.union(step.from.index(), step.to.index());
            }
        }
        let mut threads: IndexVec<ThreadId, Vec<Vec<PointId>>> =
            index_vec::index_vec![Vec::new(); program.threads.len()];
        let mut node_of_block = vec![None; program.points.len()];
        for (id, step) in program.steps.iter_enumerated() {
            if flow.outgoing(step.from)[0] == id {
                let nodes = &mut threads[program.thread_of(id)];
                let node =
                    node_of_block[blocks.find_mut(step.from.index())].get_or_insert_with(|| {
                        nodes.push(Vec::new());
                        nodes.len() - 1
                    });
                nodes[*node].push(step.from);
            }
        }
        threads.into_iter().map(|nodes| Self::new(program, flow, nodes)).collect()
    }

    pub fn of_block(program: &Program, flow: &Flow, points: &[PointId]) -> Self {
        Self::new(program, flow, points.iter().map(|&point| vec![point]).collect())
    }

    fn new(program: &Program, flow: &Flow, nodes: Vec<Vec<PointId>>) -> Self {
        let positions: FxHashMap<_, _> = nodes.iter().map(|node| node[0]).zip(0..).collect();
        let mut loop_ends = vec![None; nodes.len()];
        for (from, node) in nodes.iter().enumerate() {
            for &step in node.iter().flat_map(|&point| flow.outgoing(point)) {
                // A step within a block makes no loop around the block.
                let stays_in_node = |to| to == from && node.len() > 1;
                if let Some(&to) = positions.get(&program.steps[step].to)
                    && to <= from
                    && !stays_in_node(to)
                {
                    loop_ends[to] = Some(from);
                }
            }
        }
        Self { nodes, positions, loop_ends }
    }

    /// The node that starts at the point.
    pub fn position(&self, point: PointId) -> Option<usize> {
        self.positions.get(&point).copied()
    }
}
