//! The order, loops and dominators of a function's blocks.

use index_vec::{IndexVec, index_vec};
use petgraph::algo::{dominators, kosaraju_scc};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{DfsPostOrder, Walker};

use super::body::BlockId;
use crate::code::llvm::ir;

pub struct BlockOrder {
    /// The blocks that the entry reaches, in reverse postorder.
    pub order: IndexVec<BlockId, ir::BlockId>,
    pub numbers: IndexVec<ir::BlockId, BlockId>,
    /// The first block of the outermost loop around each.
    pub cycles: IndexVec<BlockId, Option<BlockId>>,
    dominators: IndexVec<BlockId, BlockId>,
}

const ENTRY: BlockId = BlockId::from_raw(0);

impl BlockOrder {
    pub fn of(body: &ir::Body) -> Self {
        let count = body.blocks.len();
        let mut graph = DiGraph::<(), ()>::with_capacity(count, 2 * count);
        (0..count).for_each(|_| _ = graph.add_node(()));
        for (from, block) in body.blocks.iter().enumerate() {
            // A search that takes the exit of a loop first lists it after the loop.
            for to in block.terminator.successors().into_iter().rev() {
                graph.add_edge(NodeIndex::new(from), NodeIndex::new(to.index()), ());
            }
        }
        let entry = NodeIndex::new(0);
        let postorder: Vec<_> = DfsPostOrder::new(&graph, entry).iter(&graph).collect();
        let order: IndexVec<BlockId, _> =
            postorder.iter().rev().map(|node| ir::BlockId::new(node.index())).collect();
        let mut numbers = index_vec![ENTRY; count];
        order.iter_enumerated().for_each(|(number, &block)| numbers[block] = number);

        let mut cycles = index_vec![None; order.len()];
        let mut parents = index_vec![ENTRY; order.len()];
        let goes_back = |(number, &block): (BlockId, &ir::BlockId)| {
            body.blocks[block].terminator.successors().iter().any(|&to| numbers[to] <= number)
        };
        if order.iter_enumerated().any(goes_back) {
            for component in kosaraju_scc(&graph) {
                let members = component.iter().map(|node| numbers[node.index()]);
                let first = members.clone().min().filter(|&first| first != ENTRY);
                if component.len() > 1 || graph.contains_edge(component[0], component[0]) {
                    members.for_each(|member| cycles[member] = first);
                }
            }
        }
        if order.len() > 2 {
            let tree = dominators::simple_fast(&graph, entry);
            for (number, block) in order.iter_enumerated() {
                let parent = tree.immediate_dominator(NodeIndex::new(block.index()));
                parents[number] = parent.map_or(ENTRY, |parent| numbers[parent.index()]);
            }
        }
        Self { order, numbers, cycles, dominators: parents }
    }

    pub fn dominates(&self, earlier: BlockId, mut later: BlockId) -> bool {
        while later > earlier && earlier != ENTRY {
            later = self.dominators[later];
        }
        later == earlier || earlier == ENTRY
    }
}
