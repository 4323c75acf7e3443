//! Turns the rules' critical cycles into the open hazards that later stages work with.

use rustc_hash::{FxHashMap, FxHashSet};

use super::chains::Chains;
use super::open::{Open, OpenHazard};
use crate::program::{Flow, Program, StepId, Walk};
use crate::prove::facts::{Extraction, ReadGroupId};
use crate::prove::rules::{CriticalCycle, Derived, Racy, Runs};
use crate::sorted::Sort;

/// A thread without fences has pairs for its length squared. Beyond the nearest store of each load,
/// at most this many are listed.
const MAX_FARTHER: usize = 4096;
/// Where loads share a group, the walks that tell their stores apart may take this many steps.
const MAX_WALKED: usize = 256 * MAX_FARTHER;

/// # Panics
/// If a critical cycle has no load. That is a fault of the rules or of the facts, and no proof.
pub fn open_pairs(
    program: &Program,
    flow: &Flow,
    extraction: &Extraction,
    derived: &Derived,
) -> Open {
    if derived.critical_cycle.is_empty() {
        return Open::default();
    }
    let pairing = Pairing { program, flow, derived };
    let mut cycles: Vec<_> = derived.critical_cycle.iter().map(|c| (c.1.0, c.0)).collect();
    cycles.order();
    let (nearest, every) = if extraction.exact_reads {
        let nearest = cycles.chunk_by(|a, b| a.0 == b.0).map(|same| pairing.nearest_of(same));
        (nearest.collect(), Some(cycles.clone()))
    } else {
        let nearest = pairing.nearest_in_groups(&cycles);
        let every = pairing.every_in_groups(extraction, &nearest);
        (nearest, every)
    };

    let mut writes: Vec<_> = cycles.iter().map(|cycle| cycle.1).collect();
    writes.order();
    writes.dedup();
    let mut chains = Chains::new(program, flow, &extraction.facts, derived);
    let mut hazard =
        |&(read, write): &Pair| OpenHazard { write, read, chain: chains.between(read, write) };
    let listed = every.as_ref().filter(|every| every.len() <= nearest.len() + MAX_FARTHER);
    Open {
        writes,
        reads: nearest.iter().map(|pair| pair.0).collect(),
        nearest: nearest.iter().map(&mut hazard).collect(),
        farther: listed.map(|every| {
            every.iter().filter(|pair| nearest.binary_search(pair).is_err()).map(hazard).collect()
        }),
        pairs: every.map(|every| {
            let mut pairs: Vec<_> = every.into_iter().map(|(read, write)| (write, read)).collect();
            pairs.order();
            pairs
        }),
    }
}

/// A load, or the one that names its group, and a store, in that order.
type Pair = (StepId, StepId);

struct Pairing<'a> {
    program: &'a Program,
    flow: &'a Flow,
    derived: &'a Derived,
}

impl Pairing<'_> {
    fn runs(&self, id: StepId) -> bool {
        let step = &self.program.steps[id];
        self.derived.runs.contains(&Runs(id, step.from, step.to))
    }

    fn is_critical(&self, write: StepId, group: ReadGroupId) -> bool {
        self.derived.critical_cycle.contains(&CriticalCycle(write, group))
    }

    /// Of the pairs of one load, that with the fewest accesses between the two; of several, the
    /// first in the source.
    fn nearest_of(&self, pairs: &[Pair]) -> Pair {
        let (steps, read) = (&self.program.steps, pairs[0].0);
        if let [only] = pairs {
            return *only;
        }
        let (runs, is_access) =
            (|step| self.runs(step), |step: StepId| steps[step].op.address().is_some());
        let mut walk = Walk::backwards(self.program, self.flow, [steps[read].from])
            .through(&runs)
            .counting(&is_access);
        let first =
            walk.find(|visit| self.is_critical(visit.step, ReadGroupId(read))).expect(NO_LOAD);
        let as_near = walk.take_while(|visit| visit.distance == first.distance);
        let open = as_near
            .map(|visit| visit.step)
            .filter(|&step| self.is_critical(step, ReadGroupId(read)));
        let place = |step: StepId| (steps[step].origin.span, step);
        (read, open.map(place).fold(place(first.step), Ord::min).1)
    }

    /// For each load of the groups in `cycles` that follows one of its group's stores, the nearest.
    fn nearest_in_groups(&self, cycles: &[Pair]) -> Vec<Pair> {
        let (mut nearest, runs) = (Vec::new(), |step| self.runs(step));
        for cycles in cycles.chunk_by(|a, b| a.0 == b.0) {
            let after = |&(_, write): &Pair| self.program.steps[write].to;
            let store_before: FxHashMap<_, _> =
                cycles.iter().rev().map(|cycle| (after(cycle), cycle.1)).collect();
            let walk = Walk::forwards(self.program, self.flow, cycles.iter().map(after));
            let loads = walk.through(&runs).filter(|visit| {
                self.derived.racy.contains(&Racy(visit.step, ReadGroupId(cycles[0].0)))
            });
            let known = nearest.len();
            nearest.extend(loads.map(|visit| (visit.step, store_before[&visit.start])));
            assert!(nearest.len() > known, "{NO_LOAD}");
        }
        nearest.order();
        nearest
    }

    /// Every pair of the loads in `nearest`, sorted, unless there are too many.
    fn every_in_groups(&self, extraction: &Extraction, nearest: &[Pair]) -> Option<Vec<Pair>> {
        let groups = &extraction.facts.read_group;
        let covers: FxHashSet<_> = extraction.facts.covers.iter().copied().collect();
        let (mut every, mut walked) = (nearest.to_vec(), 0);
        for &(read, known) in nearest {
            let group = groups[groups.partition_point(|entry| entry.0 < read)].1;
            let passes = |step| self.runs(step) && !covers.contains(&(step, group));
            let start = self.program.steps[read].from;
            for visit in Walk::backwards(self.program, self.flow, [start]).through(&passes) {
                if visit.step != known && self.is_critical(visit.step, group) {
                    every.push((read, visit.step));
                }
                walked += 1;
                if walked > MAX_WALKED || every.len() > nearest.len() + MAX_FARTHER {
                    return None;
                }
            }
        }
        every.order();
        Some(every)
    }
}

const NO_LOAD: &str = "the rules found a critical cycle, but no load follows its store";
