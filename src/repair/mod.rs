//! The fewest fences that make a program robust, and the fences that it does not need.
//!
//! Each witness names the places at which a fence would stop it, and every repair has a fence at
//! one of them. So a smallest set of places that hits all known witnesses, and leaves a robust
//! program, is a smallest repair.

mod hitting;
mod loops;
mod needless;
mod sites;

pub use needless::needless_fences;

use crate::check::{Examination, Goal, Settings, examine};
use crate::program::{Flow, Program};
use crate::search::Budget;
use crate::source::Span;
use hitting::Demands;
use sites::{SiteId, Sites};

/// A stage may cost this many budgets, or default budgets if those are larger.
const BUDGETS_PER_STAGE: u64 = 2;
/// The static tier takes about as long for one step as the search does for this many states.
const STATES_PER_STEP: u64 = 25;
/// A stage gets these rounds whatever they cost.
const MIN_ROUNDS: usize = 8;
/// Once a search has failed to decide, the later ones get this part of the budget.
const HURRY: u64 = 64;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    /// Where the fences go, sorted.
    pub sites: Vec<Span>,
    /// No repair has fewer fences than this.
    pub lower_bound: usize,
}

/// Finds fences that make `program` robust. Where a hazard has no place for a fence they do not,
/// so the caller should check the result.
pub fn repair(program: &Program, settings: Settings) -> Repair {
    let flow = Flow::of(program);
    let sites = Sites::of(program, &flow);
    let mut attempt = Attempt {
        sites: &sites,
        settings,
        witnessed: Demands::default(),
        demands: Demands::default(),
        chosen: Vec::new(),
        allowance: settings.budget.max(Budget::default()).0.saturating_mul(BUDGETS_PER_STAGE),
        spent: 0,
    };
    let finished = attempt.settle(Stage::Witnessed) || attempt.settle(Stage::Trusting);
    let chosen = if finished { attempt.chosen } else { sites.after_stores(&flow) };
    Repair {
        sites: chosen.into_iter().map(|site| sites.span(site)).collect(),
        lower_bound: attempt.witnessed.solve(sites.costs()).lower_bound,
    }
}

/// Which hazards count.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    /// Those with a witness, and the others only when no witness is left.
    Witnessed,
    /// All, which takes few rounds but may add needless fences.
    Trusting,
}

struct Attempt<'a> {
    sites: &'a Sites<'a>,
    settings: Settings,
    /// What every repair must meet.
    witnessed: Demands,
    /// Those, and what the static tier asks for where the search could not decide.
    demands: Demands,
    chosen: Vec<SiteId>,
    /// What one stage may cost, and what the current one has cost, in states.
    allowance: u64,
    spent: u64,
}

impl Attempt<'_> {
    /// Improves the choice until nothing is left to improve; false if the allowance ends first.
    fn settle(&mut self, stage: Stage) -> bool {
        self.spent = 0;
        let mut rounds = 0;
        while rounds < MIN_ROUNDS || self.spent < self.allowance {
            if !self.improve(stage) {
                return true;
            }
            rounds += 1;
        }
        false
    }

    /// Checks the current choice, and chooses again if that shows a new demand.
    fn improve(&mut self, stage: Stage) -> bool {
        let fenced = self.sites.fenced(&self.chosen);
        let goal = match stage {
            Stage::Witnessed => Goal::Refute,
            Stage::Trusting => Goal::EveryLoad,
        };
        let Examination { outcome, windows } = examine(&fenced, self.settings, goal);
        self.spent += outcome.states + STATES_PER_STEP * fenced.steps.len() as u64;

        let mut learnt = false;
        for window in windows {
            let sites = self.sites.among(&window);
            self.witnessed.add(sites.clone());
            learnt |= self.demands.add(sites);
        }
        if !outcome.hazards.is_empty() && (stage == Stage::Trusting || !learnt) {
            let hurried = Budget(Budget::default().0 / HURRY);
            self.settings.budget = self.settings.budget.min(hurried);
            let flow = Flow::of(&fenced);
            for hazard in &outcome.hazards {
                let window = sites::shortest_window(&fenced, &flow, hazard.write, hazard.read);
                learnt |= self.demands.add(self.sites.among(&window));
            }
        }
        if learnt {
            self.chosen = self.demands.solve(self.sites.costs()).sites;
        }
        learnt
    }
}

#[cfg(test)]
mod tests;
