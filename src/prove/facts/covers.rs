//! The stores that certainly serve a later load from the buffer.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Facts;
use super::access::Access;
use super::granularity::Granularity;
use super::ids::ReadGroupId;
use crate::program::{Flow, Op, Operand, Program, StepId};
use crate::sorted::Sort;

/// How far to walk back from a load with a computed index.
const WALK_LIMIT: usize = 256;

/// Adds `Covers` for the read groups that `leaders` name.
pub fn add_covers(
    facts: &mut Facts,
    (program, flow): (&Program, &Flow),
    writes: &[&Access],
    leaders: &[&Access],
    granularity: Granularity,
) {
    if granularity == Granularity::Program || leaders.is_empty() {
        return;
    }
    let key = |access: &Access| (access.thread, access.target());
    let mut writes = writes.to_vec();
    writes.order_by_key(|write| key(write));
    for read in leaders {
        let first = writes.partition_point(|write| key(write) < key(read));
        let mut alike = writes[first..].iter().take_while(|write| key(write) == key(read));
        if read.index.single().is_some() {
            facts.covers.extend(alike.map(|write| (write.step, ReadGroupId(read.step))));
        } else if granularity == Granularity::Step && alike.next().is_some() {
            let stores = stores_to_same_address(program, flow, read.step);
            facts.covers.extend(stores.into_iter().map(|write| (write, ReadGroupId(read.step))));
        }
    }
}

/// The stores with the load's address expression whose registers cannot change before the load.
fn stores_to_same_address(program: &Program, flow: &Flow, read: StepId) -> Vec<StepId> {
    let Some(address) = program.steps[read].op.address() else { return Vec::new() };
    // For each such store that was met, whether the index changed on any path from it.
    let mut stores: FxHashMap<StepId, bool> = FxHashMap::default();
    let mut seen = FxHashSet::default();
    let mut pending = vec![(program.steps[read].from, false)];
    while let Some((point, changed)) = pending.pop() {
        for &id in flow.incoming(point) {
            let step = &program.steps[id];
            if step.op.drains() || !seen.insert((id, changed)) {
                continue;
            }
            if seen.len() > WALK_LIMIT {
                return Vec::new();
            }
            if matches!(&step.op, Op::Write { address: stored, .. } if stored == address) {
                *stores.entry(id).or_default() |= changed;
                if !changed {
                    continue;
                }
            }
            let sets = |register| address.index.mentions(Operand::Register(register));
            pending.push((step.from, changed || step.op.target().is_some_and(sets)));
        }
    }
    let mut covering: Vec<_> = stores.into_iter().filter(|s| !s.1).map(|s| s.0).collect();
    covering.order();
    covering
}
