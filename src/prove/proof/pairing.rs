//! Turns the rules' critical cycles into the open pairs that later stages work with.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::chains::Chains;
use super::{Open, OpenPair};
use crate::program::{Flow, Program, StepId};
use crate::prove::facts::Extraction;
use crate::prove::rules::{CriticalCycle, Derived, Racy, Runs};

pub fn open_pairs(
    program: &Program,
    flow: &Flow,
    extraction: &Extraction,
    derived: &Derived,
) -> Open {
    if derived.critical_cycle.is_empty() {
        return Open::default();
    }
    let mut cycles: Vec<_> = derived.critical_cycle.iter().map(|c| (c.1, c.0)).collect();
    cycles.sort_unstable();
    let mut racy: Vec<_> = derived.racy.iter().map(|&Racy(read, group)| (group, read)).collect();
    racy.sort_unstable();

    let mut nearest = Vec::new();
    for cycles in cycles.chunk_by(|a, b| a.0 == b.0) {
        let group = cycles[0].0;
        let members = &racy[racy.partition_point(|member| member.0 < group)..];
        let members = members.iter().take_while(|member| member.0 == group).map(|member| member.1);
        if extraction.exact_reads {
            let write = match cycles {
                [(_, only)] => Some(*only),
                _ => nearest_before(program, flow, derived, group),
            };
            nearest.push((group, write.unwrap_or(cycles[0].1)));
        } else {
            let writes = cycles.iter().map(|cycle| cycle.1);
            let reached = nearest_after(program, flow, derived, writes);
            nearest.extend(members.filter_map(|read| Some((read, *reached.get(&read)?))));
        }
    }
    nearest.sort_unstable();

    let mut pairs: Vec<_> = cycles.into_iter().map(|(reads, write)| (write, reads)).collect();
    pairs.sort_unstable();
    let mut writes: Vec<_> = pairs.iter().map(|pair| pair.0).collect();
    writes.dedup();
    if nearest.is_empty() {
        return Open::default();
    }
    let mut chains = Chains::new(program, flow, &extraction.facts, derived);
    Open {
        writes,
        reads: nearest.iter().map(|pair| pair.0).collect(),
        nearest: nearest
            .into_iter()
            .map(|(read, write)| OpenPair { write, read, chain: chains.between(read, write) })
            .collect(),
        pairs: extraction.exact_reads.then_some(pairs),
    }
}

fn keeps_buffer(program: &Program, derived: &Derived, id: StepId) -> bool {
    let step = &program.steps[id];
    !step.op.drains() && derived.runs.contains(&Runs(id, step.from, step.to))
}

/// The open store with the fewest accesses between it and the load; of several, the first in the
/// source.
fn nearest_before(
    program: &Program,
    flow: &Flow,
    derived: &Derived,
    read: StepId,
) -> Option<StepId> {
    let mut seen = FxHashSet::default();
    let mut layer = vec![read];
    while !layer.is_empty() {
        let mut pending = std::mem::take(&mut layer);
        while let Some(later) = pending.pop() {
            let point = program.steps[later].from;
            let entering = if seen.insert(point) { flow.incoming(point) } else { &[] };
            for &step in entering.iter().filter(|&&step| keeps_buffer(program, derived, step)) {
                let is_access = program.steps[step].op.address().is_some();
                if is_access { layer.push(step) } else { pending.push(step) }
            }
        }
        let open =
            layer.iter().filter(|&&s| derived.critical_cycle.contains(&CriticalCycle(s, read)));
        if let Some(&write) = open.min_by_key(|&&step| (program.steps[step].origin.span, step)) {
            return Some(write);
        }
    }
    None
}

/// For each step that follows one of the stores without a fence, the nearest of them.
fn nearest_after(
    program: &Program,
    flow: &Flow,
    derived: &Derived,
    writes: impl Iterator<Item = StepId>,
) -> FxHashMap<StepId, StepId> {
    let mut reached = FxHashMap::default();
    let mut seen = FxHashSet::default();
    let mut pending: VecDeque<_> = writes.map(|write| (program.steps[write].to, write)).collect();
    while let Some((point, write)) = pending.pop_front() {
        if !seen.insert(point) {
            continue;
        }
        for &step in flow.outgoing(point).iter().filter(|&&s| keeps_buffer(program, derived, s)) {
            reached.insert(step, write);
            pending.push_back((program.steps[step].to, write));
        }
    }
    reached
}
