//! Failed assertions, panics and the exceptions of the C++ library.

use crate::code::effects::Model;
use crate::code::inline::eval::{Evaluator, State};
use crate::code::inline::graph::Action;
use crate::code::llvm::ir::SymbolId;
use crate::program::Assumption;

/// The frames from Rust's `catch_unwind` to its landing pad.
const CATCH_FRAMES: usize = 3;

impl Evaluator<'_> {
    /// Ends the program, unless the user's code is there to see the failure.
    pub(super) fn fail(&mut self, state: &mut State, model: Model, function: SymbolId) {
        // A panic inside the standard library is no claim of the user's.
        let caller = self.current.stack.last().copied();
        let is_claim = model == Model::FailsAssertion
            && caller.is_some_and(|it| !self.functions.describe(it).standard);
        if is_claim {
            self.emit(state, Action::FailAssertion);
        }
        let description = self.functions.describe(function);
        if !description.standard {
            return;
        }
        self.assume(Assumption::PanicsEndTheProgram);
        let unwinds = model == Model::LibraryThrows || description.name.contains("panic");
        if unwinds && self.current.catching_in_user_code > 0 {
            self.may_drain(state);
            self.current.thrown.push(state.clone());
        } else if is_claim && self.current.joinable {
            // Its destructors are left out, but `join` returns.
            self.emit(state, Action::Approximate);
            self.end_thread(state);
        }
    }

    /// Whether a landing pad in the current function is a `catch` or a `catch_unwind` of the user's.
    pub(in crate::code::inline::eval) fn is_users_handler(&mut self) -> bool {
        let mut callers = self.current.stack.iter().rev().map(|&it| self.functions.describe(it));
        let Some(innermost) = callers.next() else { return false };
        !innermost.standard
            || (&*innermost.name == "__rust_try"
                && callers.take(CATCH_FRAMES).any(|caller| !caller.standard))
    }
}
