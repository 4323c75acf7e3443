//! The open pairs that still lack a witness, and the witnesses found so far.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;

use crate::program::{Flow, PointId, Program, StepId, ThreadId, Walk};
use crate::prove::proof::Open;
use crate::search::machine::Witness;

/// A replayed run in which `read` overtakes `write`, to visible effect.
#[derive(Clone, Debug)]
pub struct WitnessedHazard {
    pub write: StepId,
    pub read: StepId,
    pub witness: Witness,
    /// The points at which a fence would stop this run.
    pub window: Vec<PointId>,
}

/// Which witnesses a search wants.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    /// One for each load, with the nearest store that has one.
    NearestStore,
    /// One for each pair. The pairs must be listed.
    EveryPair,
}

pub struct Targets {
    pub open: Open,
    pub aim: Aim,
    /// The points from which an open read can be reached without a drain.
    before_read: FixedBitSet,
    on_cycle: FixedBitSet,
    /// For each read with a witness, the open writes for which another one is wanted.
    still_wanted: BTreeMap<StepId, Vec<StepId>>,
    /// How many open reads want a witness.
    unsettled: usize,
    pub witnessed: BTreeMap<StepId, Vec<WitnessedHazard>>,
}

impl Targets {
    pub fn new(program: &Program, flow: &Flow, open: Open, aim: Aim) -> Self {
        let mut on_cycle = FixedBitSet::with_capacity(program.threads.len());
        let cycles = open.nearest.iter().flat_map(|pair| pair.chain.iter().chain([&pair.read]));
        on_cycle.extend(cycles.map(|&step| program.thread_of(step).index()));

        let before = |step: StepId| program.steps[step].from;
        let at_reads = || open.reads.iter().copied().map(before);
        let earlier = Walk::backwards(program, flow, at_reads()).map(|visit| before(visit.step));
        let mut before_read = FixedBitSet::with_capacity(program.points.len());
        before_read.extend(at_reads().chain(earlier).map(PointId::index));
        Self {
            unsettled: open.reads.len(),
            open,
            aim,
            before_read,
            on_cycle,
            still_wanted: BTreeMap::new(),
            witnessed: BTreeMap::new(),
        }
    }

    /// Keeps the witnesses, and goes on with the fewer pairs of `open`.
    pub fn narrow(&mut self, program: &Program, flow: &Flow, open: Open) {
        let earlier = std::mem::replace(self, Self::new(program, flow, open, self.aim));
        for hazard in earlier.witnessed.into_values().flatten() {
            self.record(program, flow, hazard);
        }
    }

    pub fn are_settled(&self) -> bool {
        self.unsettled == 0
    }

    pub fn is_open_write(&self, write: StepId) -> bool {
        self.open.writes.binary_search(&write).is_ok()
    }

    pub fn leads_to_read(&self, point: PointId) -> bool {
        self.before_read.contains(point.index())
    }

    pub fn is_on_cycle(&self, thread: ThreadId) -> bool {
        self.on_cycle.contains(thread.index())
    }

    /// The accesses that close the static cycle through `read`.
    pub fn chain(&self, read: StepId) -> &[StepId] {
        self.open.reads.binary_search(&read).map_or(&[], |at| &self.open.nearest[at].chain)
    }

    /// Whether a witness for this pair would be news. Once false, it stays so.
    pub fn wants(&self, write: StepId, read: StepId) -> bool {
        match self.still_wanted.get(&read) {
            Some(writes) => writes.contains(&write),
            None => self.open.may_hold(write, read),
        }
    }

    pub fn record(&mut self, program: &Program, flow: &Flow, hazard: WitnessedHazard) {
        let WitnessedHazard { write, read, .. } = hazard;
        let mut wanted = match self.aim {
            Aim::NearestStore => steps_nearer_than(program, flow, write, read),
            Aim::EveryPair => self.open.writes.clone(),
        };
        wanted.retain(|&other| other != write && self.wants(other, read));
        if wanted.is_empty() && self.open.reads.binary_search(&read).is_ok() {
            self.unsettled -= 1;
        }
        self.still_wanted.insert(read, wanted);
        let witnessed = self.witnessed.entry(read).or_default();
        if self.aim == Aim::NearestStore {
            witnessed.clear();
        }
        witnessed.push(hazard);
    }
}

fn steps_nearer_than(program: &Program, flow: &Flow, write: StepId, read: StepId) -> Vec<StepId> {
    let mut nearer = Vec::new();
    for visit in Walk::backwards(program, flow, [program.steps[read].from]) {
        if visit.step == write {
            nearer.retain(|&(_, distance)| distance < visit.distance);
            break;
        }
        nearer.push((visit.step, visit.distance));
    }
    nearer.into_iter().map(|(step, _)| step).collect()
}
