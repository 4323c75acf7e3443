//! The limits on what one evaluation may cost.

use rustc_hash::FxHashSet;

use super::{Evaluator, store};
use crate::code::llvm::ir::SymbolId;

pub const TOO_LARGE: &str = "the code is too large once its calls are inlined";
/// Counts of evaluated instructions: for one thread, and for all.
const MAX_PER_THREAD: usize = 3_000_000;
const MAX_IN_ALL: usize = 12_000_000;
/// Counts of the actions that evaluation leaves, which every later stage pays for.
const MAX_ACTIONS_PER_THREAD: usize = 80_000;
const MAX_ACTIONS_IN_ALL: usize = 120_000;
/// An evaluation that takes more is worth not repeating.
const LARGE: usize = 100_000;

#[derive(Default)]
pub struct Budget {
    /// The instructions of this evaluation.
    pub spent: usize,
    /// Those of them that went into trying to inline functions which could have been summarised.
    pub tried: usize,
    /// What `spent` may reach during such a try.
    pub try_until: Option<usize>,
    /// The functions for which one has failed.
    pub too_large: FxHashSet<SymbolId>,
    exceeded: bool,
}

impl Budget {
    pub fn restart(&mut self) {
        (self.spent, self.tried) = (0, 0);
    }
}

impl Evaluator<'_> {
    pub(super) fn is_large(&self) -> bool {
        self.budget.spent > LARGE
    }

    /// Whether the slice has a limit of its own, and evaluation has passed a limit.
    pub fn gave_up(&self) -> bool {
        self.budget.exceeded && self.scope.instruction_limit.is_some()
    }

    /// Counts instructions against the limits. Once they are passed, every path ends in a gap.
    pub(super) fn spend(&mut self, instructions: usize) -> bool {
        self.budget.spent += instructions;
        let within = if let Some(limit) = self.budget.try_until {
            self.budget.tried += instructions;
            self.budget.spent <= limit
        } else {
            self.current.instructions += instructions;
            let of_others = self.graph.threads.last().map_or(0, |thread| thread.edges.end.index());
            let limit = self.scope.instruction_limit.unwrap_or(MAX_IN_ALL);
            let within = !self.gave_up()
                && self.graph.edges.len()
                    <= MAX_ACTIONS_IN_ALL.min(of_others + MAX_ACTIONS_PER_THREAD)
                && self.current.instructions <= MAX_PER_THREAD
                && self.budget.spent - self.budget.tried <= limit
                && self.budget.spent <= MAX_IN_ALL
                && self.world.objects.len() + 2 * instructions < store::CAPACITY / 2;
            self.budget.exceeded |= !within;
            within
        };
        if !within {
            self.gap(TOO_LARGE.to_owned());
        }
        within
    }
}
