//! What runs only once: `pthread_once`, Rust's `Once`, and the initialiser of a C++ `static`.

use super::calls::{Invocation, Passed};
use super::memory::Change;
use super::sync::CELL;
use super::{Evaluator, State};
use crate::code::inline::graph::Space;
use crate::code::inline::term::Term;
use crate::program::BinaryOp::Ne;
use crate::program::Ordering;

/// States of Rust's `Once`, and the place of `call_mut` in the vtable of a closure.
const RUST_ONCE_COMPLETE: i64 = 0;
const RUST_ONCE_RUNNING: i64 = 1;
const RUST_CALL_MUT: i64 = 32;

impl Evaluator<'_> {
    /// Once the function has run, later calls only load the flag, and so do not drain.
    pub(super) fn once(&mut self, state: &mut State, flag: Term, function: Term) -> Option<()> {
        let done = self.load(state, flag, CELL, Ordering::Acquire);
        let pending = self.terms().not(done);
        self.when(state, pending, |this, state| {
            this.lock(state, flag, true);
            let done = this.load(state, flag, CELL, Ordering::Acquire);
            let pending = this.terms().not(done);
            this.when(state, pending, |this, state| {
                this.call_pointer(state, function, Invocation { arguments: &[], result: &[] })?;
                this.store(state, flag, CELL, Term::ONE, Ordering::SeqCst);
                Some(())
            })?;
            this.unlock(state, flag);
            Some(())
        })
    }

    pub(super) fn rust_once(
        &mut self,
        state: &mut State,
        flag: Term,
        closure: Term,
        vtable: Term,
    ) -> Option<()> {
        let [complete, running] =
            [RUST_ONCE_COMPLETE, RUST_ONCE_RUNNING].map(|value| self.terms().constant(value));
        let old = self.update(state, Space::Memory, flag, CELL, |terms, old| Change {
            wait_for: terms.binary(Ne, old, running),
            write_if: terms.binary(Ne, old, complete),
            write: Some(running),
        });
        let pending = self.terms().binary(Ne, old, complete);
        self.when(state, pending, |this, state| {
            let arguments = [closure, this.allocate(state, true)].map(Passed::word);
            let function = this.load_word(state, vtable, RUST_CALL_MUT);
            this.call_pointer(state, function, Invocation { arguments: &arguments, result: &[] })?;
            this.store(state, flag, CELL, complete, Ordering::SeqCst);
            Some(())
        })
    }

    /// Whether this thread is to initialise a C++ `static`. If so, it holds the guard's lock.
    pub(super) fn guard(&mut self, state: &mut State, guard: Term) -> Term {
        self.lock(state, guard, true);
        let done = self.load(state, guard, 1, Ordering::Acquire);
        self.when(state, done, |this, state| {
            this.unlock(state, guard);
            Some(())
        });
        self.terms().not(done)
    }
}
