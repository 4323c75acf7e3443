//! Calls of functions that have IR, but are not inlined.

use super::calls::{Invocation, Passed};
use super::{Evaluator, State, Value};
use crate::code::effects::Drains;
use crate::code::inline::graph::{Action, Effect, OpaqueCall};
use crate::code::llvm::ir::{Operand, SymbolId};

/// What a call may cost and still be inlined, in instructions and in actions.
const SMALL: (usize, usize) = (20_000, 300);
/// Likewise, once an evaluation has spent `MANY_TRIES` on such calls.
const TINY: (usize, usize) = (400, 12);
const MANY_TRIES: (usize, usize) = (300_000, 20_000);

impl Evaluator<'_> {
    /// A summary forgets much, so it is not used for an accessor or the like.
    pub(super) fn inline_if_small(
        &mut self,
        state: &mut State,
        function: SymbolId,
        drains: Drains,
        call: Invocation,
    ) -> Option<Value> {
        if self.budget.too_large.contains(&function) {
            return Some(self.call_summary(state, function, drains, call));
        }
        if self.budget.try_until.is_some() {
            return self.call_body(state, function, call);
        }
        let (before, checkpoint) = (state.clone(), self.checkpoint());
        let is_early = self.budget.tried < MANY_TRIES.0 && checkpoint.edges < MANY_TRIES.1;
        let (instructions, actions) = if is_early { SMALL } else { TINY };
        let limit = self.budget.spent + instructions;
        self.budget.try_until = Some(limit);
        let result = self.call_body(state, function, call);
        self.budget.try_until = None;
        if self.budget.spent <= limit
            && self.graph.gaps.len() == checkpoint.gaps
            && self.graph.edges.len() <= checkpoint.edges + actions
        {
            return result;
        }
        self.roll_back(checkpoint);
        *state = before;
        self.budget.too_large.insert(function);
        Some(self.call_summary(state, function, drains, call))
    }

    pub(super) fn call_summary(
        &mut self,
        state: &mut State,
        function: SymbolId,
        drains: Drains,
        call: Invocation,
    ) -> Value {
        let footprint = self.functions.footprint(function);
        let name = self.functions.describe(function).name;
        if footprint.asserts {
            self.gap(format!("`{name}` is not inlined, so its assertions are not checked"));
        }
        if footprint.is_open {
            self.gap(format!("`{name}` is not inlined, and may run code that is not followed"));
        }
        self.memo.address_taken.extend(footprint.addresses.iter().copied());
        let mut pointers: Vec<_> =
            call.arguments.iter().filter(|it| it.pointer).map(Passed::term).collect();
        for &global in &footprint.globals {
            pointers.push(self.constant(&Operand::Symbol(global, 0)));
        }
        match drains {
            Drains::Always => self.drain(state),
            Drains::Maybe => self.may_drain(state),
            Drains::Never => {}
        }
        if footprint.runs_unseen_code {
            self.check_callbacks(state, call, usize::MAX);
            self.share_exported(state);
        }
        if footprint.synchronises {
            self.message(state, true, true);
        }
        self.share_arguments(state, call);
        pointers.iter().for_each(|&pointer| self.share(state, pointer));
        let result = self.opaque(state, call.result);
        let call = OpaqueCall {
            pointers,
            result: result.to_vec(),
            runs_unseen_code: footprint.runs_unseen_code,
            synchronises: footprint.synchronises,
            may_race: self.world.plain_races || !self.scope.summarised.contains_key(&function),
            concurrent: self.is_concurrent(),
        };
        self.emit(state, Action::Unseen(Effect::Call(call)));
        if drains == Drains::Always {
            self.drain(state);
        }
        self.leave_trace(state);
        if footprint.is_open || footprint.runs_unseen_code {
            self.may_throw(state);
        }
        result
    }
}
