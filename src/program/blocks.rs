//! The atomic blocks of a program.

use index_vec::{IndexVec, index_vec};

use super::{Flow, PointId, Program, StepId};
use crate::id::define_id;
use crate::sorted::Sort;

define_id! {
    /// A connected part of a thread's graph that lies between `BeginAtomic` and `EndAtomic`.
    BlockId
}

#[derive(Debug)]
pub struct Blocks {
    /// The steps that start inside each block, ascending. None is empty.
    pub steps: IndexVec<BlockId, Vec<StepId>>,
}

impl Blocks {
    pub fn of(program: &Program, flow: &Flow) -> Self {
        let mut steps = IndexVec::new();
        if !program.points.iter().any(|point| point.in_block) {
            return Self { steps };
        }
        let mut seen: IndexVec<PointId, bool> = index_vec![false; program.points.len()];
        for start in program.points.indices() {
            let (mut pending, mut block) = (vec![start], Vec::new());
            while let Some(point) = pending.pop() {
                if !program.points[point].in_block || std::mem::replace(&mut seen[point], true) {
                    continue;
                }
                block.extend(flow.outgoing(point));
                pending.extend(flow.outgoing(point).iter().map(|&step| program.steps[step].to));
                pending.extend(flow.incoming(point).iter().map(|&step| program.steps[step].from));
            }
            if !block.is_empty() {
                block.order();
                steps.push(block);
            }
        }
        Self { steps }
    }
}
