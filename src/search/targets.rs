//! The open pairs that still lack a witness, and the witnesses found so far.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use crate::program::{Flow, PointId, Program, StepId, ThreadId};
use crate::prove::proof::Open;
use crate::search::machine::Witness;

/// A replayed run in which `read` overtakes `write`, to visible effect.
#[derive(Clone, Debug)]
pub struct Attack {
    pub write: StepId,
    pub read: StepId,
    pub witness: Witness,
    /// The points at which a fence would stop this run.
    pub window: Vec<PointId>,
}

pub struct Targets {
    pub open: Open,
    /// The points from which an open read can be reached without a drain.
    before_read: FixedBitSet,
    on_cycle: FixedBitSet,
    /// For each read with a witness, the open writes that lie nearer to it than the witness's.
    nearer: BTreeMap<StepId, Vec<StepId>>,
    /// How many open reads have no witness, or may have a better one.
    unsettled: usize,
    pub attacks: BTreeMap<StepId, Attack>,
}

impl Targets {
    pub fn new(program: &Program, flow: &Flow, open: Open) -> Self {
        let mut on_cycle = FixedBitSet::with_capacity(program.threads.len());
        let cycles = open.nearest.iter().flat_map(|pair| pair.chain.iter().chain([&pair.read]));
        on_cycle.extend(cycles.map(|&step| program.thread_of(step).index()));

        let mut before_read = FixedBitSet::with_capacity(program.points.len());
        let mut pending = open.reads.clone();
        while let Some(step) = pending.pop() {
            let step = &program.steps[step];
            if !step.op.drains() && !before_read.put(step.from.index()) {
                pending.extend(flow.incoming(step.from));
            }
        }
        let (nearer, attacks) = (BTreeMap::new(), BTreeMap::new());
        Self { unsettled: open.reads.len(), open, before_read, on_cycle, nearer, attacks }
    }

    /// Keeps the witnesses, and goes on with the fewer pairs of `open`.
    pub fn narrow(&mut self, program: &Program, flow: &Flow, open: Open) {
        let earlier = std::mem::replace(self, Self::new(program, flow, open));
        for attack in earlier.attacks.into_values() {
            self.record(program, flow, attack);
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

    /// Whether a witness for this pair would be news.
    pub fn wants(&self, write: StepId, read: StepId) -> bool {
        match self.nearer.get(&read) {
            Some(writes) => writes.contains(&write),
            None => self.is_open(write, read),
        }
    }

    fn is_open(&self, write: StepId, read: StepId) -> bool {
        match &self.open.pairs {
            Some(pairs) => pairs.binary_search(&(write, read)).is_ok(),
            None => self.is_open_write(write) && self.open.reads.binary_search(&read).is_ok(),
        }
    }

    pub fn record(&mut self, program: &Program, flow: &Flow, attack: Attack) {
        let nearer = self.writes_nearer_than(program, flow, attack.write, attack.read);
        if nearer.is_empty() && self.open.reads.binary_search(&attack.read).is_ok() {
            self.unsettled -= 1;
        }
        self.nearer.insert(attack.read, nearer);
        self.attacks.insert(attack.read, attack);
    }

    /// Walks back from `read`, one step at a time, until it meets `write`.
    fn writes_nearer_than(
        &self,
        program: &Program,
        flow: &Flow,
        write: StepId,
        read: StepId,
    ) -> Vec<StepId> {
        let mut nearer = Vec::new();
        let mut seen = FxHashSet::default();
        let mut layer = flow.incoming(program.steps[read].from).to_vec();
        while !layer.is_empty() && !layer.contains(&write) {
            layer.retain(|&step| !program.steps[step].op.drains() && seen.insert(step));
            nearer.extend(layer.iter().filter(|&&step| self.is_open(step, read)));
            let entering = |&step: &StepId| flow.incoming(program.steps[step].from);
            layer = layer.iter().flat_map(entering).copied().collect();
        }
        nearer
    }
}
