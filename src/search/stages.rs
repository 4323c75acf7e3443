//! A search for witnesses that can be run in stages.

use super::attack::Attacks;
use super::cost::{Budget, Incompleteness};
use super::explorer::Explorer;
use super::targets::{Aim, Targets, WitnessedHazard};
use super::world::World;
use crate::program::{Flow, Notion, Program, StepId};
use crate::prove::guards::Guards;
use crate::prove::proof::Open;

/// After the first witness, the other loads get as many states as it took, within these bounds.
const MIN_EXTRA_STATES: u64 = 400;
const MAX_EXTRA_STATES: u64 = 20_000;

pub struct Search<'a> {
    explorer: Explorer<'a, Attacks>,
    /// What had been spent when the first witness of this stage was known.
    first_success: Option<u64>,
}

impl<'a> Search<'a> {
    pub fn new(
        program: &'a Program,
        flow: &'a Flow,
        guards: &'a Guards,
        notion: Notion,
        open: Open,
        aim: Aim,
    ) -> Self {
        let mut world = World::new(program, flow, guards);
        if !program.gaps.is_empty() {
            world.threads.cost.note(Incompleteness::Gap);
        }
        let model = Attacks::new(Targets::new(program, flow, open, aim), notion);
        Self { explorer: Explorer::new(world, model), first_success: None }
    }

    /// Goes on with `open`, which must be part of the pairs given before.
    pub fn narrow(&mut self, open: Open) {
        let threads = &self.explorer.world.threads;
        self.explorer.model.targets.narrow(threads.program, threads.flow, open);
        self.first_success = None;
    }

    /// Searches until nothing is left to learn, or all stages together have spent the useful part
    /// of `budget`.
    pub fn run(&mut self, budget: Budget) {
        while !self.explorer.is_exhausted() && !self.targets().are_settled() {
            let cost = &self.explorer.world.threads.cost;
            let spent = cost.spent();
            if self.has_witness() && self.targets().aim == Aim::NearestStore {
                self.first_success.get_or_insert(spent);
            }
            let end = |first: u64| first + first.clamp(MIN_EXTRA_STATES, MAX_EXTRA_STATES);
            if spent >= cost.allowance(budget).min(self.first_success.map_or(u64::MAX, end)) {
                return;
            }
            self.explorer.expand_next();
        }
    }

    fn targets(&self) -> &Targets {
        &self.explorer.model.targets
    }

    /// The pairs that were attacked last.
    pub fn open(&self) -> &Open {
        &self.targets().open
    }

    pub fn has_witness(&self) -> bool {
        !self.targets().witnessed.is_empty()
    }

    /// Whether every witness that the search aims at is found, or shown not to exist.
    pub fn is_conclusive(&self) -> bool {
        self.targets().are_settled()
            || (self.explorer.is_exhausted() && self.incompleteness().is_empty())
    }

    /// Whether the search has looked for a witness of this open pair all along, and found none.
    pub fn still_seeks(&self, write: StepId, read: StepId) -> bool {
        self.targets().wants(write, read)
    }

    /// Whether a larger budget would let the search go on.
    pub fn is_cut_short(&self) -> bool {
        !self.explorer.is_exhausted()
    }

    pub fn incompleteness(&self) -> &[Incompleteness] {
        self.explorer.world.threads.cost.incompleteness()
    }

    pub fn states(&self) -> u64 {
        self.explorer.world.threads.cost.states
    }

    /// Sorted by load.
    pub fn into_witnessed(self) -> impl Iterator<Item = WitnessedHazard> + use<> {
        self.explorer.model.targets.witnessed.into_values().flatten()
    }
}
