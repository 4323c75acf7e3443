//! What the slices of one program may cost together, so that a check stays as quick as a compiler.
//!
//! The unit is the time that inlining takes for one operation.

use crate::check::pipeline::Goal;
use crate::code::summary::Outline;
use crate::search::Budget;

/// What any program gets under the default budget, and what each of its operations adds.
const BASE: usize = 120_000;
const PER_OPERATION: usize = 1;
/// Each slice reads and links all units again.
const LINKING_PER_OPERATION: usize = 2;
const PER_STEP: usize = 12;
const PER_STATE: usize = 1;
/// A slice of up to this many steps gets all of the core, even if it can prove nothing.
const FEW_STEPS: usize = 600;
/// A small program with a `main` has one slice, which gets the whole budget.
const SMALL_PROGRAM: usize = 30_000;
const MAX_SMALL_INSTRUCTIONS: usize = 600_000;

pub struct Effort {
    left: usize,
    linking: usize,
    budget: Budget,
    is_unlimited: bool,
}

pub fn is_small(outline: &Outline) -> bool {
    outline.operations <= SMALL_PROGRAM
}

impl Effort {
    /// A larger budget than the default buys more.
    pub fn new(outline: &Outline, budget: Budget) -> Self {
        let scale = usize::try_from(budget.0 / Budget::default().0).unwrap_or(usize::MAX).max(1);
        let linking = LINKING_PER_OPERATION * outline.operations;
        let left = (BASE + PER_OPERATION * outline.operations).saturating_mul(scale);
        // However large the program, one small slice must be paid for.
        let left = left.saturating_add(linking);
        Self { left, linking, budget, is_unlimited: outline.has_main && is_small(outline) }
    }

    pub fn pays_for_inlining(&mut self, operations: usize) -> bool {
        let left = self.left.checked_sub(self.linking.saturating_add(operations));
        self.left = left.unwrap_or(self.left);
        self.is_unlimited || left.is_some()
    }

    /// Loops and calls through pointers make a slice larger than it was reckoned.
    pub fn instruction_limit(&self, operations: usize) -> usize {
        match self.is_unlimited {
            true => MAX_SMALL_INSTRUCTIONS,
            false => self.left.saturating_add(operations).saturating_mul(2),
        }
    }

    pub fn for_core(&mut self, steps: usize, can_prove: bool) -> (Goal, Budget) {
        if self.is_unlimited {
            return (Goal::EveryPair, self.budget);
        }
        let is_thorough = steps <= FEW_STEPS || can_prove && PER_STEP * steps <= self.left;
        self.left = self.left.saturating_sub(if is_thorough { PER_STEP * steps } else { steps });
        let states = (self.left / PER_STATE).max(BASE / 8) as u64;
        (
            if is_thorough { Goal::EveryPair } else { Goal::FirstPass },
            self.budget.min(Budget(states)),
        )
    }

    pub fn pay_for_states(&mut self, states: u64) {
        self.left = self.left.saturating_sub(PER_STATE * states as usize);
    }
}
