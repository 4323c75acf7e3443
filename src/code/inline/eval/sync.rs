//! Locks, semaphores, barriers and futexes, as atomic blocks on cells.
//!
//! A wait on a condition variable, a futex or `park` may end for no reason, so none of them blocks.

use super::calls::{Invocation, Passed};
use super::memory::Change;
use super::{Evaluator, State, Value};
use crate::code::effects::Sync;
use crate::code::inline::graph::{Access, Space, ThreadField};
use crate::code::inline::term::{Term, Terms, width};
use crate::code::llvm::ir::Operand;
use crate::program::BinaryOp::{self, Add, Div, Eq, Gt, Lt, Mul, Ne, Or, Rem};
use crate::program::Ordering;

const EBUSY: i64 = 16;
const ETIMEDOUT: i64 = 110;
const SYS_FUTEX: i64 = 202;
const SYS_MEMBARRIER: i64 = 324;
/// The size of the cell that stands for a lock, semaphore or barrier.
pub const CELL: i64 = 4;
/// A recursive mutex holds its owner times this, plus its depth.
const DEPTHS: i64 = 256;
/// The state of Rust's `RwLock` while a writer holds it.
const RUST_WRITER: i64 = (1 << 30) - 1;
/// Where Rust's `Barrier` keeps its number of threads.
const RUST_BARRIER_COUNT: i64 = 24;
/// The words of a `Sender` and a `Receiver`. Each holds the address of the channel.
const RUST_CHANNEL_WORDS: [i64; 4] = [0, 8, 16, 24];

/// Takes a lock, or a unit of a semaphore: when that is possible, and the value it leaves.
type Acquire<'a> = &'a dyn Fn(&mut Terms, Term) -> (Term, Term);

fn exclusively(terms: &mut Terms, old: Term) -> (Term, Term) {
    (terms.not(old), Term::ONE)
}

/// Readers count downwards, so that a writer is the same as the holder of a mutex.
fn as_reader(terms: &mut Terms, old: Term) -> (Term, Term) {
    (terms.with_constant(Lt, old, 1), terms.offset(old, -1))
}

fn one_unit(terms: &mut Terms, old: Term) -> (Term, Term) {
    (terms.with_constant(Gt, old, 0), terms.offset(old, -1))
}

impl Evaluator<'_> {
    /// The result of the call; `None` if it does not return.
    pub(super) fn synchronise(
        &mut self,
        state: &mut State,
        operation: Sync,
        call: Invocation,
    ) -> Option<Term> {
        let [first, second, third] = [0, 1, 2].map(|index| call.argument(index));
        self.leave_trace(state);
        match operation {
            Sync::Lock => _ = self.lock(state, first, true),
            Sync::CloseChannel => self.drain(state),
            Sync::TryLock | Sync::TimedLock => return Some(self.lock(state, first, false)),
            Sync::Unlock => self.unlock(state, first),
            Sync::SpinUnlock if self.recursive_locks => self.unlock(state, first),
            Sync::SpinUnlock => {
                let access = Access::new(Space::Lock, first, CELL, Ordering::Release);
                self.record(state, Access { write: Some(Term::ZERO), ..access });
            }
            Sync::ReadLock => _ = self.acquire(state, Space::Lock, first, true, &as_reader),
            Sync::TryReadLock | Sync::TimedReadLock => {
                let failed = self.acquire(state, Space::Lock, first, false, &as_reader);
                return Some(self.terms().with_constant(Mul, failed, EBUSY));
            }
            Sync::ReadWriteUnlock => {
                self.update(state, Space::Lock, first, CELL, |terms, old| {
                    let (reading, fewer) = (terms.with_constant(Lt, old, 0), terms.offset(old, 1));
                    Change::to(terms.select(reading, fewer, Term::ZERO))
                });
            }
            Sync::Wait { .. } | Sync::WaitWithGuard => {
                let mutex = if operation == Sync::WaitWithGuard {
                    self.load_word(state, second, 0)
                } else {
                    second
                };
                self.unlock(state, mutex);
                self.lock(state, mutex, true);
                if operation == (Sync::Wait { timed: true }) {
                    let timed_out = self.either_way(state);
                    return Some(self.terms().with_constant(Mul, timed_out, ETIMEDOUT));
                }
            }
            Sync::SemaphoreInit => self.set(state, Space::Semaphore, first, third),
            Sync::SemaphoreWait | Sync::SemaphoreTimedWait => {
                let failed = self.acquire(
                    state,
                    Space::Semaphore,
                    first,
                    operation == Sync::SemaphoreWait,
                    &one_unit,
                );
                return Some(self.terms().with_constant(Mul, failed, -1));
            }
            Sync::SemaphoreTryWait => {
                // Finding it empty takes only a load.
                let units = self.units(state, first);
                let available = self.terms().with_constant(Gt, units, 0);
                self.when(state, available, |this, state| {
                    this.acquire(state, Space::Semaphore, first, true, &one_unit);
                    Some(())
                })?;
                return Some(self.terms().offset(available, -1));
            }
            Sync::SemaphoreValue => {
                let units = self.units(state, first);
                let units = self.terms().wrap(width(32), units);
                self.store(state, second, CELL, units, Ordering::Plain);
            }
            Sync::SemaphorePost => _ = self.add(state, Space::Semaphore, first, 1),
            Sync::BarrierInit => {
                let count = self.terms().offset(first, CELL);
                self.set(state, Space::Barrier, count, third);
            }
            Sync::BarrierWait => {
                let count = self.terms().offset(first, CELL);
                let count = self.update(state, Space::Barrier, count, CELL, |_, _| Change::NONE);
                let last = self.barrier(state, first, count);
                return Some(self.terms().with_constant(Mul, last, -1));
            }
            Sync::RustBarrierWait => {
                let count = self.load_word(state, first, RUST_BARRIER_COUNT);
                return Some(self.barrier(state, first, count));
            }
            Sync::Once => self.once(state, first, second)?,
            Sync::RustOnce => self.rust_once(state, first, third, call.argument(3))?,
            Sync::OnceProxy => {
                let slot =
                    self.constant(&Operand::Symbol(self.module.exported("_ZSt11__once_call")?, 0));
                let function = self.load_word(state, slot, 0);
                self.call_pointer(state, function, Invocation { arguments: &[], result: &[] })?;
            }
            Sync::GuardAcquire => return Some(self.guard(state, first)),
            Sync::GuardRelease => {
                self.store(state, first, 1, Term::ONE, Ordering::SeqCst);
                self.unlock(state, first);
            }
            Sync::Syscall => return Some(self.syscall(state, call)),
            Sync::Futex => {
                self.drain(state);
                return Some(self.either_way(state));
            }
            Sync::Count(change) => self.count_owners(state, first, change)?,
            Sync::RustLock => _ = self.acquire(state, Space::Memory, first, true, &exclusively),
            Sync::RustReadLock => {
                self.acquire(state, Space::Memory, first, true, &|terms, old| {
                    (terms.with_constant(Lt, old, RUST_WRITER), terms.offset(old, 1))
                });
            }
            Sync::RustWriteLock => {
                self.acquire(state, Space::Memory, first, true, &|terms, old| {
                    (terms.not(old), terms.constant(RUST_WRITER))
                });
            }
            Sync::RustWait => {
                self.store(state, second, CELL, Term::ZERO, Ordering::SeqCst);
                self.acquire(state, Space::Memory, second, true, &exclusively);
                return Some(self.either_way(state));
            }
            Sync::Park => self.set(
                state,
                Space::Thread(ThreadField::Permit),
                self.current.handle?,
                Term::ZERO,
            ),
            Sync::NewChannel => {
                let channel = self.allocate(state, true);
                self.graph.handed_over.push(channel);
                RUST_CHANNEL_WORDS
                    .into_iter()
                    .for_each(|at| self.store_word(state, first, at, channel));
            }
            Sync::Unpark => {
                let thread = self.load_word(state, first, 0);
                self.set(state, Space::Thread(ThreadField::Permit), thread, Term::ONE);
            }
        }
        Some(Term::ZERO)
    }

    /// Sends or receives a message.
    pub(super) fn transfer(
        &mut self,
        state: &mut State,
        sends: bool,
        call: Invocation,
    ) -> Option<Value> {
        let in_memory = call.arguments.first()?.attributes.holds_result;
        let (result, arguments) = call.arguments.split_at(in_memory.into());
        let channel = self.load_word(state, arguments.first()?.term(), 0);
        if sends {
            for message in arguments[1..].iter().map(Passed::term) {
                self.expose(state, message);
            }
            self.add(state, Space::Semaphore, channel, 1);
        } else {
            // It may also give up, or find every sender gone.
            let fails = self.either_way(state);
            self.when(state, fails, |this, state| {
                let allowed = this.choose(state, 1, false);
                this.update(state, Space::Semaphore, channel, CELL, |_, _| Change {
                    wait_for: allowed,
                    ..Change::NONE
                });
                Some(())
            })?;
            let succeeds = self.terms().not(fails);
            self.when(state, succeeds, |this, state| {
                this.acquire(state, Space::Semaphore, channel, true, &one_unit);
                Some(())
            })?;
        }
        Some(self.call_plain(state, Invocation { arguments: result, ..call }))
    }

    pub(super) fn set(&mut self, state: &mut State, space: Space, address: Term, value: Term) {
        let access = Access::new(space, address, CELL, Ordering::SeqCst);
        self.record(state, Access { locked: true, write: Some(value), ..access });
    }

    pub(super) fn add(
        &mut self,
        state: &mut State,
        space: Space,
        address: Term,
        amount: i64,
    ) -> Term {
        self.update(state, space, address, CELL, |terms, old| Change::to(terms.offset(old, amount)))
    }

    pub(super) fn wait_until(
        &mut self,
        state: &mut State,
        space: Space,
        address: Term,
        op: BinaryOp,
        bound: Term,
    ) {
        self.update(state, space, address, CELL, |terms, old| Change {
            wait_for: terms.binary(op, old, bound),
            ..Change::NONE
        });
    }

    fn units(&mut self, state: &mut State, semaphore: Term) -> Term {
        let units = self.terms().arbitrary(64);
        let access = Access::new(Space::Semaphore, semaphore, CELL, Ordering::Relaxed);
        self.record(state, Access { read: Some(units), ..access });
        units
    }

    /// Whether it failed.
    fn acquire(
        &mut self,
        state: &mut State,
        space: Space,
        address: Term,
        waits: bool,
        how: Acquire,
    ) -> Term {
        let mut failed = Term::ZERO;
        self.update(state, space, address, CELL, |terms, old| {
            let (possible, new) = how(terms, old);
            if waits {
                return Change { wait_for: possible, ..Change::to(new) };
            }
            failed = terms.not(possible);
            Change { write_if: possible, ..Change::to(new) }
        });
        failed
    }

    /// The error code.
    pub(super) fn lock(&mut self, state: &mut State, mutex: Term, waits: bool) -> Term {
        let failed = match self.current.handle.filter(|_| self.recursive_locks) {
            None => self.acquire(state, Space::Lock, mutex, waits, &exclusively),
            Some(this) => self.acquire(state, Space::Lock, mutex, waits, &|terms, old| {
                let (free, owner) = (terms.not(old), terms.with_constant(Div, old, DEPTHS));
                let (ours, first) =
                    (terms.binary(Eq, owner, this), terms.with_constant(Mul, this, DEPTHS));
                let held = terms.select(free, first, old);
                (terms.binary(Or, free, ours), terms.offset(held, 1))
            }),
        };
        self.terms().with_constant(Mul, failed, EBUSY)
    }

    pub(super) fn unlock(&mut self, state: &mut State, mutex: Term) {
        if !self.recursive_locks {
            return self.set(state, Space::Lock, mutex, Term::ZERO);
        }
        self.update(state, Space::Lock, mutex, CELL, |terms, old| {
            let depth = terms.with_constant(Rem, old, DEPTHS);
            let (nested, fewer) = (terms.with_constant(Gt, depth, 1), terms.offset(old, -1));
            Change::to(terms.select(nested, fewer, Term::ZERO))
        });
    }

    /// Counts arrivals over two phases. Returns whether this thread came last.
    fn barrier(&mut self, state: &mut State, barrier: Term, count: Term) -> Term {
        if self.world.library {
            self.add(state, Space::Barrier, barrier, 1);
            return self.either_way(state);
        }
        let arrived = self.update(state, Space::Barrier, barrier, CELL, |terms, old| {
            let (next, period) = (terms.offset(old, 1), terms.binary(Add, count, count));
            Change::to(terms.binary(Rem, next, period))
        });
        self.update(state, Space::Barrier, barrier, CELL, |terms, now| {
            let [then, now] = [arrived, now].map(|arrivals| terms.binary(Lt, arrivals, count));
            Change { wait_for: terms.binary(Ne, then, now), ..Change::NONE }
        });
        let next = self.terms().offset(arrived, 1);
        let remainder = self.terms().binary(Rem, next, count);
        self.terms().not(remainder)
    }

    fn syscall(&mut self, state: &mut State, call: Invocation) -> Term {
        match self.world.terms.as_constant(call.argument(0)) {
            Some(SYS_FUTEX) => {
                // The kernel reads the word after a full barrier, whether to sleep or to wake.
                self.update(state, Space::Memory, call.argument(1), CELL, |_, _| Change::NONE);
                let failed = self.either_way(state);
                self.terms().with_constant(Mul, failed, -1)
            }
            number => {
                if number == Some(SYS_MEMBARRIER) {
                    self.drain(state);
                    self.gap("`membarrier` fences other threads, which is not modelled".to_owned());
                }
                self.call_plain(state, call).first().copied().unwrap_or(Term::ZERO)
            }
        }
    }
}
