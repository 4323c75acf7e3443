//! The loop nest of a function.

use index_vec::{IndexVec, index_vec};

use super::{Block, BlockId};

/// The blocks, grouped by their innermost loop. A loop is known by its header.
#[derive(Debug)]
pub struct Loops {
    /// The blocks outside any loop and the headers of the outermost loops, in reverse postorder.
    pub top: Vec<BlockId>,
    /// Likewise for the inside of each loop, without its header.
    pub inside: IndexVec<BlockId, Vec<BlockId>>,
    pub is_header: IndexVec<BlockId, bool>,
    /// The loop in whose `inside` a block is listed.
    pub parent: IndexVec<BlockId, Option<BlockId>>,
}

impl Loops {
    /// `None` if some loop has a second entry.
    pub fn of(blocks: &IndexVec<BlockId, Block>) -> Option<Self> {
        let successors: IndexVec<BlockId, _> =
            blocks.iter().map(|block| block.terminator.successors()).collect();
        let order = reverse_postorder(&successors);
        let mut rank = index_vec![0; blocks.len()];
        let mut predecessors: IndexVec<BlockId, Vec<BlockId>> =
            index_vec![Vec::new(); blocks.len()];
        for (position, &block) in order.iter().enumerate() {
            rank[block] = position;
            successors[block].iter().for_each(|&next| predecessors[next].push(block));
        }

        let mut loops = Self {
            top: Vec::new(),
            inside: index_vec![Vec::new(); blocks.len()],
            is_header: index_vec![false; blocks.len()],
            parent: index_vec![None; blocks.len()],
        };
        // Inner loops have later headers, so they are complete before the outer ones need them.
        for &header in order.iter().rev() {
            let latches = predecessors[header].iter().filter(|&&from| rank[from] >= rank[header]);
            let mut pending: Vec<BlockId> = latches.copied().collect();
            loops.is_header[header] = !pending.is_empty();
            while let Some(mut block) = pending.pop() {
                while let Some(outer) = loops.parent[block] {
                    block = outer;
                }
                if rank[block] < rank[header] {
                    return None;
                }
                if block != header {
                    loops.parent[block] = Some(header);
                    pending.extend(&predecessors[block]);
                }
            }
        }
        for block in order {
            loops.parent[block]
                .map_or(&mut loops.top, |outer| &mut loops.inside[outer])
                .push(block);
        }
        Some(loops)
    }

    pub fn innermost(&self, block: BlockId) -> Option<BlockId> {
        if self.is_header[block] { Some(block) } else { self.parent[block] }
    }

    pub fn contains(&self, header: BlockId, block: BlockId) -> bool {
        std::iter::successors(Some(block), |&inner| self.parent[inner]).any(|outer| outer == header)
    }
}

fn reverse_postorder(successors: &IndexVec<BlockId, Vec<BlockId>>) -> Vec<BlockId> {
    let entry = BlockId::new(0);
    let mut seen: IndexVec<BlockId, bool> = index_vec![false; successors.len()];
    let mut order = Vec::new();
    let mut stack = vec![(entry, successors[entry].iter())];
    seen[entry] = true;
    while let Some((block, rest)) = stack.last_mut() {
        match rest.find(|&&next| !seen[next]) {
            Some(&next) => {
                seen[next] = true;
                stack.push((next, successors[next].iter()));
            }
            None => {
                order.push(*block);
                stack.pop();
            }
        }
    }
    order.reverse();
    order
}
