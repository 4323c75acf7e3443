//! What runs only once: `pthread_once`, Rust's `Once`, and the initialiser of a C++ `static`.

use super::CELL;
use crate::code::inline::eval::calls::{Invocation, Passed};
use crate::code::inline::eval::memory::Change;
use crate::code::inline::eval::{Evaluator, State};
use crate::code::inline::graph::{Action, Space};
use crate::code::inline::term::Term;
use crate::program::BinaryOp::{Eq, Ne};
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
            this.take_mutex(state, flag);
            let done = this.load(state, flag, CELL, Ordering::Acquire);
            let pending = this.terms().not(done);
            this.when(state, pending, |this, state| {
                this.call_pointer(state, function, Invocation { arguments: &[], result: &[] })?;
                this.store(state, flag, CELL, Term::ONE, Ordering::SeqCst);
                Some(())
            })?;
            this.release_mutex(state, flag);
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
        let done = |this: &mut Self, state: &mut State| {
            let seen = this.load(state, flag, CELL, Ordering::Acquire);
            let is_complete = this.terms().with_constant(Eq, seen, RUST_ONCE_COMPLETE);
            this.emit(state, Action::Assume(is_complete));
            this.terms().constant(RUST_ONCE_COMPLETE)
        };
        let [complete, running] =
            [RUST_ONCE_COMPLETE, RUST_ONCE_RUNNING].map(|value| self.terms().constant(value));
        let claim = |this: &mut Self, state: &mut State| {
            this.update(state, Space::Memory, flag, CELL, |terms, old| Change {
                wait_for: terms.binary(Ne, old, running),
                write_if: terms.binary(Ne, old, complete),
                write: Some(running),
            })
        };
        let old = self.or_shortcut(state, claim, done);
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
        let done = |this: &mut Self, state: &mut State| {
            let done = this.load(state, guard, 1, Ordering::Acquire);
            this.emit(state, Action::Assume(done));
            Term::ZERO
        };
        self.or_shortcut(state, |this, state| this.lock_guard(state, guard), done)
    }

    fn lock_guard(&mut self, state: &mut State, guard: Term) -> Term {
        self.take_mutex(state, guard);
        let done = self.load(state, guard, 1, Ordering::Acquire);
        self.when(state, done, |this, state| {
            this.release_mutex(state, guard);
            Some(())
        });
        self.terms().not(done)
    }
}
