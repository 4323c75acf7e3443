//! A search for attacks that can be run in stages.

use super::attack::Attacks;
use super::explorer::Explorer;
use super::ledger::{Budget, Shortfall};
use super::targets::{Attack, Targets};
use super::world::World;
use crate::program::{Flow, Notion, Program};
use crate::prove::guards::Guards;
use crate::prove::proof::Open;

/// After the first witness, the other loads get as many states as it took, within these bounds.
const MIN_ENCORE: u64 = 400;
const MAX_ENCORE: u64 = 20_000;

pub struct Hunt<'a> {
    explorer: Explorer<'a, Attacks>,
    /// What had been spent when the first witness of this stage was known.
    first_success: Option<u64>,
}

impl<'a> Hunt<'a> {
    pub fn new(
        program: &'a Program,
        flow: &'a Flow,
        guards: &'a Guards,
        notion: Notion,
        open: Open,
    ) -> Self {
        let mut world = World::new(program, flow, guards);
        if !program.gaps.is_empty() {
            world.threads.ledger.note(Shortfall::Gap);
        }
        let model = Attacks::new(Targets::new(program, flow, open), notion);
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
        while !self.explorer.is_exhausted() && !self.explorer.model.targets.are_settled() {
            let ledger = &self.explorer.world.threads.ledger;
            let spent = ledger.spent();
            if self.has_witness() {
                self.first_success.get_or_insert(spent);
            }
            let end = |first: u64| first + first.clamp(MIN_ENCORE, MAX_ENCORE);
            let encore = self.first_success.map_or(u64::MAX, end);
            if spent >= ledger.allowance(budget).min(encore) {
                return;
            }
            self.explorer.expand_next();
        }
    }

    pub fn has_witness(&self) -> bool {
        !self.explorer.model.targets.attacks.is_empty()
    }

    /// Whether every open load has its best witness, or is shown to have none.
    pub fn is_conclusive(&self) -> bool {
        self.explorer.model.targets.are_settled()
            || (self.explorer.is_exhausted() && self.shortfalls().is_empty())
    }

    /// Whether a larger budget would let the search go on.
    pub fn is_cut_short(&self) -> bool {
        !self.explorer.is_exhausted()
    }

    pub fn shortfalls(&self) -> &[Shortfall] {
        self.explorer.world.threads.ledger.shortfalls()
    }

    pub fn states(&self) -> u64 {
        self.explorer.world.threads.ledger.states
    }

    /// The pairs that were attacked last, and the best attack on each load, sorted by load.
    pub fn finish(self) -> (Open, Vec<Attack>) {
        let targets = self.explorer.model.targets;
        (targets.open, targets.attacks.into_values().collect())
    }
}
