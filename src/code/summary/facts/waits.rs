//! Marks the plain loads on which a loop waits: nothing in the loop can make it end.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::body::{BlockId, Body, Call, End, Op, OpId, Operand, ValueId};

/// A loop with more blocks does more than wait.
const MAX_BLOCKS: usize = 12;

/// `is_idle` tells the calls that cannot store to the program's memory.
pub fn mark_awaited(body: &mut Body, is_idle: impl Fn(&Call) -> bool) {
    if body.blocks.iter().all(|block| block.cycle.is_none()) {
        return;
    }
    let mut predecessors: IndexVec<BlockId, SmallVec<[BlockId; 2]>> =
        index_vec![SmallVec::new(); body.blocks.len()];
    for (from, block) in body.blocks.iter_enumerated() {
        block.end.successors().into_iter().for_each(|to| predecessors[to].push(from));
    }
    let loops = body.blocks.indices().filter_map(|header| small_loop(header, &predecessors));
    let awaited: Vec<_> = loops.flat_map(|blocks| awaited_in(body, &blocks, &is_idle)).collect();
    for op in awaited {
        if let Op::Load { awaited, .. } = &mut body.ops[op] {
            *awaited = true;
        }
    }
}

fn small_loop(
    header: BlockId,
    predecessors: &IndexVec<BlockId, SmallVec<[BlockId; 2]>>,
) -> Option<Vec<BlockId>> {
    let latches = predecessors[header].iter().filter(|&&from| from >= header);
    let mut pending: Vec<_> = latches.copied().collect();
    let mut blocks = vec![pending.first().and(Some(header))?];
    while let Some(block) = pending.pop() {
        if !blocks.contains(&block) {
            blocks.push(block);
            pending.extend(&predecessors[block]);
        }
        if blocks.len() > MAX_BLOCKS {
            return None;
        }
    }
    Some(blocks)
}

fn awaited_in(body: &Body, blocks: &[BlockId], is_idle: impl Fn(&Call) -> bool) -> Vec<OpId> {
    let ops = || blocks.iter().flat_map(|&block| body.ops_of(block));
    let acts = |op: &Op| match op {
        Op::Call(call) => !is_idle(call),
        Op::Store { .. } | Op::Update { .. } => true,
        _ => false,
    };
    if ops().any(|(_, op)| acts(op)) {
        return Vec::new();
    }
    let mut assigned = FxHashMap::<_, Vec<_>>::default();
    for (id, op) in ops() {
        op.results().into_iter().for_each(|value| assigned.entry(value).or_default().push(id));
    }
    let leaves = |end: &End| end.successors().iter().any(|next| !blocks.contains(next));
    let conditions = blocks.iter().filter_map(|&block| match &body.blocks[block].end {
        end @ End::Switch { value, .. } if leaves(end) => value.value(),
        _ => None,
    });
    let loads: Option<Vec<_>> = conditions.map(|it| steady_loads(body, &assigned, it, 0)).collect();
    loads.unwrap_or_default().concat()
}

/// The loads that a value is computed from, unless it also depends on the round of the loop.
fn steady_loads(
    body: &Body,
    assigned: &FxHashMap<ValueId, Vec<OpId>>,
    value: ValueId,
    depth: usize,
) -> Option<Vec<OpId>> {
    const MAX_DEPTH: usize = 12;
    let mut loads = Vec::new();
    for &id in assigned.get(&value).into_iter().flatten() {
        let (op, mut operands) = (&body.ops[id], SmallVec::<[_; 2]>::new());
        if depth > MAX_DEPTH || matches!(op, Op::Call(_)) {
            return None;
        }
        op.for_each_operand(|operand| operands.extend(Operand::value(operand)));
        for operand in operands {
            let inner = steady_loads(body, assigned, operand, depth + 1)?;
            // A pointer that is followed on the way is not what the loop waits for.
            loads.extend(inner.into_iter().filter(|_| !matches!(op, Op::Load { .. })));
        }
        loads.extend(matches!(op, Op::Load { .. }).then_some(id));
    }
    Some(loads)
}
