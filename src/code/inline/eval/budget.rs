//! What is done when inlining everything would cost too much.
//!
//! A library that overruns a first allowance is evaluated again, frugally. A costly function then
//! gets a thread of its own, and each call of it is followed only up to its first fence. That
//! still finds the pairs inside it and those that end in it, but proves nothing, so it is a gap.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::calls::Invocation;
use super::{Evaluator, State, Value, store};
use crate::code::llvm::ir::{Body, SymbolId};

/// Counts of evaluated instructions: for a library at first, for one thread, and for all.
const FIRST_ALLOWANCE: usize = 1_000_000;
const MAX_PER_THREAD: usize = 3_000_000;
const MAX_IN_ALL: usize = 12_000_000;
/// Counts of the actions that evaluation leaves, which every later stage pays for.
const MAX_ACTIONS_PER_THREAD: usize = 80_000;
const MAX_ACTIONS_IN_ALL: usize = 120_000;
/// An evaluation that takes more is worth not repeating.
const LARGE: usize = 100_000;
/// A function that takes more, apart from its costly callees, is costly.
const COSTLY: usize = 4_000;

#[derive(Default)]
pub struct Budget {
    /// The instructions of this evaluation, and those of them that costly calls took.
    pub spent: usize,
    spent_on_costly: usize,
    /// It has left too many actions.
    crowded: bool,
    pub frugal: bool,
    costly: IndexSet<SymbolId, FxBuildHasher>,
    /// The costly functions whose calls have been cut short.
    pub cut: IndexSet<SymbolId, FxBuildHasher>,
}

impl Budget {
    pub fn restart(&mut self) {
        (self.spent, self.spent_on_costly, self.crowded) = (0, 0, false);
        self.cut.clear();
    }
}

impl<'m> Evaluator<'m> {
    /// Whether the evaluation has to be abandoned for a frugal one.
    pub(super) fn is_overdrawn(&self) -> bool {
        let Budget { frugal, crowded, spent, .. } = self.budget;
        self.world.library && !frugal && (crowded || spent > FIRST_ALLOWANCE)
    }

    pub(super) fn is_large(&self) -> bool {
        self.budget.spent > LARGE
    }

    /// Counts instructions against the limits. Once they are passed, every path ends in a gap.
    pub(super) fn spend(&mut self, instructions: usize) -> bool {
        self.budget.spent += instructions;
        self.current.instructions += instructions;
        let actions = self.graph.edges.len();
        let of_others = self.graph.threads.last().map_or(0, |thread| thread.edges.end.index());
        let crowded = actions > MAX_ACTIONS_IN_ALL.min(of_others + MAX_ACTIONS_PER_THREAD);
        self.budget.crowded |= crowded;
        let within = !crowded
            && self.current.instructions <= MAX_PER_THREAD
            && self.budget.spent <= MAX_IN_ALL
            && self.world.objects.len() + 2 * instructions < store::CAPACITY / 2
            && !self.is_overdrawn();
        if !within {
            self.gap("the code is too large once its calls are inlined".to_owned());
        }
        within
    }

    pub(super) fn inline_within_budget(
        &mut self,
        state: &mut State,
        function: SymbolId,
        body: &'m Body,
        call: Invocation,
    ) -> Option<Value> {
        let is_whole = self.current.stack.is_empty() || self.current.until_fence;
        if !is_whole && self.budget.costly.contains(&function) {
            return Some(self.cut_short(state, function, body, call));
        }
        let own = |budget: &Budget| budget.spent - budget.spent_on_costly;
        let before = own(&self.budget);
        let result = self.inline(state, function, body, call);
        let cost = own(&self.budget) - before;
        // The standard library's functions mean little without their callers.
        if self.budget.frugal
            && cost > COSTLY
            && (!self.describe(function).standard || self.is_quiet(function))
        {
            self.budget.spent_on_costly += cost;
            self.budget.costly.insert(function);
        }
        result
    }

    fn cut_short(
        &mut self,
        state: &mut State,
        function: SymbolId,
        body: &'m Body,
        call: Invocation,
    ) -> Value {
        if self.is_quiet(function) {
            return self.call_plain(state, call);
        }
        self.budget.cut.insert(function);
        self.gap(
            "the code is too large to inline, so some calls are followed only to their first fence"
                .to_owned(),
        );
        let mut start = state.clone();
        self.current.until_fence = true;
        self.inline(&mut start, function, body, call);
        self.current.until_fence = false;
        self.drain(state);
        self.call_plain(state, call)
    }
}
