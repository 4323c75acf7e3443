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

/// How many steps all the candidates of one stage may have together, within [`ROUNDS`].
const STEPS_PER_STAGE: usize = 200_000;
const ROUNDS: std::ops::RangeInclusive<usize> = 8..=1000;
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
    let rounds =
        (STEPS_PER_STAGE / (program.steps.len() + 1)).clamp(*ROUNDS.start(), *ROUNDS.end());
    let mut attempt = Attempt {
        sites: &sites,
        settings,
        witnessed: Demands::default(),
        demands: Demands::default(),
        chosen: Vec::new(),
    };
    let finished =
        [false, true].into_iter().any(|trusting| (0..rounds).any(|_| attempt.improve(trusting)));
    let chosen = if finished { attempt.chosen } else { sites.after_stores(program, &flow) };
    Repair {
        sites: chosen.into_iter().map(|site| sites.span(site)).collect(),
        lower_bound: attempt.witnessed.solve(sites.costs()).lower_bound,
    }
}

struct Attempt<'a> {
    sites: &'a Sites<'a>,
    settings: Settings,
    /// What every repair must meet.
    witnessed: Demands,
    /// Those, and what the static tier asks for where the search could not decide.
    demands: Demands,
    chosen: Vec<SiteId>,
}

impl Attempt<'_> {
    /// Checks the current choice and chooses again; true when there is nothing to improve.
    /// Hazards without a witness count only if `trusting`, or if there are no others.
    fn improve(&mut self, trusting: bool) -> bool {
        let fenced = self.sites.fenced(&self.chosen);
        let goal = if trusting { Goal::Report } else { Goal::Refute };
        let Examination { outcome, windows } = examine(&fenced, self.settings, goal);

        let mut learnt = false;
        for window in windows {
            let sites = self.sites.among(&window);
            self.witnessed.add(sites.clone());
            learnt |= self.demands.add(sites);
        }
        if !outcome.hazards.is_empty() && (trusting || !learnt) {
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
        !learnt
    }
}

#[cfg(test)]
mod tests;
