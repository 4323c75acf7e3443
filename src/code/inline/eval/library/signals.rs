//! Signal handlers, each as any number of threads that may start once it is installed.
//!
//! Entering and leaving a handler drains the store buffer, so this covers every thread and moment
//! that it may interrupt. It also covers runs that no signal can cause, so none is a witness.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::CELL;
use crate::code::inline::eval::calls::{Invocation, Passed};
use crate::code::inline::eval::memory::Change;
use crate::code::inline::eval::{Context, Evaluator, State, ThreadState};
use crate::code::inline::graph::{Site, Space, ThreadField};
use crate::code::inline::term::Term;
use crate::code::llvm::ir::SymbolId;
use crate::program::BinaryOp;

const INSTALLED: Space = Space::Thread(ThreadField::Started);
/// The size of a `struct sigaction`, which starts with the handler.
const ACTION_BYTES: i64 = 152;

#[derive(Default)]
pub struct Signals {
    /// The record of each, and where it is first installed.
    handlers: IndexMap<SymbolId, (Term, Site), FxBuildHasher>,
    /// The values that stand for a replaced handler. Putting one back adds nothing.
    former: FxHashSet<Term>,
}

impl Signals {
    pub fn has_handlers(&self) -> bool {
        !self.handlers.is_empty()
    }
}

impl Evaluator<'_> {
    /// Returns the former handler.
    pub(super) fn replace_signal_handler(&mut self, state: &mut State, handler: Term) -> Term {
        self.leave_trace(state);
        self.install(state, handler);
        self.former_handler(state)
    }

    pub(super) fn replace_signal_action(
        &mut self,
        state: &mut State,
        new: Term,
        old: Term,
    ) -> Option<()> {
        self.leave_trace(state);
        self.when(state, new, |this, state| {
            let handler = this.load_word(state, new, 0);
            this.install(state, handler);
            Some(())
        })?;
        self.when(state, old, |this, state| {
            this.overwrite(state, old, ACTION_BYTES);
            let former = this.former_handler(state);
            this.store_word(state, old, 0, former);
            Some(())
        })
    }

    fn former_handler(&mut self, state: &mut State) -> Term {
        let former = self.choose(state, 64, false);
        self.runtime.signals.former.insert(former);
        former
    }

    fn install(&mut self, state: &mut State, handler: Term) {
        if self.runtime.signals.former.contains(&handler)
            || self.world.terms.as_constant(handler).is_some()
        {
            return;
        }
        for function in self.possible_handlers(handler) {
            if self.functions.is_sync_free(function) || !self.module.symbols[function].is_defined()
            {
                continue;
            }
            self.share_globals(state, |_| true);
            let new = (self.fixed_record(("signal", function)), self.site);
            let (record, _) = *self.runtime.signals.handlers.entry(function).or_insert(new);
            self.set(state, INSTALLED, record, Term::ONE);
        }
    }

    fn possible_handlers(&mut self, handler: Term) -> Vec<SymbolId> {
        self.merged_functions(handler).unwrap_or_else(|| {
            let (number, pointer) =
                (Passed { pointer: false, ..Passed::word(handler) }, Passed::word(handler));
            let arguments = [number, pointer.clone(), pointer];
            let forms = [&arguments[..1], &arguments]
                .map(|arguments| Invocation { arguments, result: &[] });
            forms.into_iter().flat_map(|call| self.candidates(call)).collect()
        })
    }

    /// `None` if there are not that many.
    pub(in crate::code::inline::eval) fn run_signal_handler(&mut self, index: usize) -> Option<()> {
        let (&function, &(record, site)) = self.runtime.signals.handlers.get_index(index)?;
        self.site = site;
        let current = ThreadState {
            many: true,
            handles_signal: true,
            handle: Some(record),
            context: Context::default().with(("signal", function)),
            ..ThreadState::default()
        };
        let name = self.functions.describe(function).name.to_string();
        self.run_thread(name, current, |this, mut state| {
            let delivered = this.choose(&mut state, 1, false);
            this.update(&mut state, INSTALLED, record, CELL, |terms, installed| Change {
                wait_for: terms.binary(BinaryOp::And, installed, delivered),
                ..Change::NONE
            });
            let body = this.functions.body(function)?;
            let arguments: Vec<_> = (body.parameters.iter())
                .map(|parameter| Passed::new(parameter, this.opaque(&mut state, &parameter.shape)))
                .collect();
            this.call_body(
                &mut state,
                function,
                Invocation { arguments: &arguments, result: &body.result },
            )?;
            Some(state)
        });
        Some(())
    }
}
