//! Mutexes and read-write locks, as atomic blocks on cells.
//!
//! Where mutexes may be recursive, each thread keeps a private list of those that it holds, since
//! an inner lock or unlock touches nothing that other threads use.

use super::CELL;
use crate::code::inline::eval::memory::Change;
use crate::code::inline::eval::{Context, Evaluator, State, Value};
use crate::code::inline::graph::{Access, Action, Space};
use crate::code::inline::term::{Term, Terms};
use crate::program::BinaryOp::{Eq, Gt, Lt, Mul, Or};
use crate::program::Ordering;

pub const EBUSY: i64 = 16;
/// The length of that list.
const MAX_HELD: usize = 6;

/// Takes a lock, or a unit of a count: when that is possible, and the value it leaves.
pub type Acquire<'a> = &'a dyn Fn(&mut Terms, Term) -> (Term, Term);

/// What a thread does about a lock that is taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Patience {
    Waits,
    TimesOut,
    /// It gives up at once, which may take only a load.
    Tries,
}

pub fn exclusively(terms: &mut Terms, old: Term) -> (Term, Term) {
    (terms.not(old), Term::ONE)
}

/// Readers count downwards, so that a writer is the same as the holder of a mutex.
pub fn as_reader(terms: &mut Terms, old: Term) -> (Term, Term) {
    (terms.with_constant(Lt, old, 1), terms.offset(old, -1))
}

pub fn one_unit(terms: &mut Terms, old: Term) -> (Term, Term) {
    (terms.with_constant(Gt, old, 0), terms.offset(old, -1))
}

impl Evaluator<'_> {
    /// Loads a cell that stands for a library's object, without draining.
    pub(super) fn peek(&mut self, state: &mut State, space: Space, address: Term) -> Term {
        let value = self.terms().arbitrary(64);
        let access = Access::new(space, address, CELL, Ordering::Relaxed);
        self.record(state, Access { read: Some(value), ..access });
        value
    }

    /// Stores to such a cell, without draining.
    pub(super) fn poke(&mut self, state: &mut State, space: Space, address: Term, value: Term) {
        let access = Access::new(space, address, CELL, Ordering::Release);
        self.record(state, Access { write: Some(value), ..access });
    }

    /// Whether it failed.
    pub(super) fn acquire(
        &mut self,
        state: &mut State,
        space: Space,
        address: Term,
        patience: Patience,
        how: Acquire,
    ) -> Term {
        let update = |this: &mut Self, state: &mut State| {
            let mut failed = Term::ZERO;
            this.update(state, space, address, CELL, |terms, old| {
                let (possible, new) = how(terms, old);
                if patience == Patience::Waits {
                    return Change { wait_for: possible, ..Change::to(new) };
                }
                failed = terms.not(possible);
                Change { write_if: possible, ..Change::to(new) }
            });
            failed
        };
        if patience != Patience::Tries {
            return update(self, state);
        }
        self.or_shortcut(state, update, |this, state| {
            let old = this.peek(state, space, address);
            let possible = how(this.terms(), old).0;
            let impossible = this.terms().not(possible);
            this.emit(state, Action::Assume(impossible));
            Term::ONE
        })
    }

    pub(super) fn take_mutex(&mut self, state: &mut State, mutex: Term) {
        self.acquire(state, Space::Lock, mutex, Patience::Waits, &exclusively);
    }

    pub(super) fn release_mutex(&mut self, state: &mut State, mutex: Term) {
        self.set(state, Space::Lock, mutex, Term::ZERO);
    }

    /// Locks a mutex that may be recursive. Returns the error code.
    pub(super) fn lock(&mut self, state: &mut State, mutex: Term, patience: Patience) -> Term {
        let held = self.held_mutexes(state);
        let is_inner = self.is_among(mutex, &held);
        let is_outer = self.terms().not(is_inner);
        let mut paths = Vec::new();
        if let Some(mut state) = self.assuming(state, is_outer) {
            let failed = self.acquire(&mut state, Space::Lock, mutex, patience, &exclusively);
            paths.push((state, Value::from_slice(&[failed])));
        }
        paths.extend(
            self.assuming(state, is_inner).map(|it| (it, Value::from_slice(&[Term::ZERO]))),
        );
        let failed = self.join_results(state, paths).map_or(Term::ZERO, |failed| failed[0]);
        self.note_held(state, mutex, failed);
        self.terms().with_constant(Mul, failed, EBUSY)
    }

    /// Puts a lock on the list, unless taking it has `failed`.
    pub(super) fn note_held(&mut self, state: &mut State, mutex: Term, failed: Term) {
        let held = self.held_mutexes(state);
        if held.last().is_some_and(|&last| last != Term::ZERO) {
            self.gap(format!("a thread may hold more than {MAX_HELD} recursive mutexes"));
        }
        let more = std::iter::once(mutex).chain(held.iter().copied()).zip(held.iter().copied());
        let more = more.map(|(new, old)| self.world.terms.select(failed, old, new)).collect();
        self.hold(state, more);
    }

    /// Takes a lock off the list. Returns whether it is still held.
    pub(super) fn forget_held(&mut self, state: &mut State, mutex: Term) -> Term {
        let held = self.held_mutexes(state);
        let mut rest = Value::new();
        for (index, &slot) in held.iter().enumerate() {
            let next = held.get(index + 1).copied().unwrap_or(Term::ZERO);
            // If none of the earlier ones is the mutex, the last one is taken to be.
            let moves =
                if next == Term::ZERO { Term::ONE } else { self.is_among(mutex, &held[..=index]) };
            rest.push(self.terms().select(moves, next, slot));
        }
        let rest = self.hold(state, rest);
        self.is_among(mutex, &rest)
    }

    pub(super) fn unlock(&mut self, state: &mut State, mutex: Term) -> Option<()> {
        let is_inner = self.forget_held(state, mutex);
        let is_outer = self.terms().not(is_inner);
        self.when(state, is_outer, |this, state| {
            this.release_mutex(state, mutex);
            Some(())
        })
    }

    pub(in crate::code::inline::eval) fn hold_no_mutex(&mut self, state: &mut State) {
        if self.functions.recursive_mutexes {
            self.hold(state, Value::from_elem(Term::ZERO, MAX_HELD));
        }
    }

    /// A library's caller could then call it again, and take an inner lock for an outer one.
    pub(in crate::code::inline::eval) fn check_no_recursive_mutex_is_held(
        &mut self,
        state: &mut State,
    ) {
        if self.held_mutexes(state).iter().any(|&slot| slot != Term::ZERO) {
            self.gap(
                "a mutex that may be recursive is held while the library's caller runs".into(),
            );
        }
    }

    fn list_of_held(&self) -> Context {
        self.current.context.with("held mutexes")
    }

    /// The latest first. Empty if no mutex is recursive.
    fn held_mutexes(&mut self, state: &mut State) -> Value {
        let length = if self.functions.recursive_mutexes { MAX_HELD } else { 0 };
        self.kept(state, self.list_of_held(), length)
    }

    fn hold(&mut self, state: &mut State, held: Value) -> Value {
        let held: Value = held.into_iter().map(|slot| self.bounded(state, slot)).collect();
        self.keep(state, self.list_of_held(), &held);
        held
    }

    fn is_among(&mut self, mutex: Term, held: &[Term]) -> Term {
        let terms = self.terms();
        held.iter().filter(|&&slot| slot != Term::ZERO).fold(Term::ZERO, |found, &slot| {
            let is_it = terms.binary(Eq, slot, mutex);
            terms.binary(Or, found, is_it)
        })
    }
}
