//! What each call that synchronises does, and the semaphores, barriers and futexes among them.
//!
//! A wait on a condition variable, a futex or `park` may end for no reason, so none of them blocks.

use super::CELL;
use super::channels::{DROPPED_RECEIVERS, DROPPED_SENDERS};
use super::locks::{EBUSY, Patience, as_reader, exclusively, one_unit};
use crate::code::effects::{Drains, Sync, SystemCall};
use crate::code::inline::eval::calls::Invocation;
use crate::code::inline::eval::memory::Change;
use crate::code::inline::eval::{Evaluator, State};
use crate::code::inline::graph::{Access, Action, Space, ThreadField};
use crate::code::inline::term::{Term, width};
use crate::code::llvm::ir::Operand;
use crate::program::BinaryOp::{self, Add, Lt, Mul, Ne, Rem};
use crate::program::Ordering;

const ETIMEDOUT: i64 = 110;
/// The commands of `membarrier` that fence other threads, rather than register or ask.
const FENCING_COMMANDS: i64 = 1 | 2 | 8 | 32 | 128;
/// The state of Rust's `RwLock` while a writer holds it.
const RUST_WRITER: i64 = (1 << 30) - 1;
/// Where Rust's `Barrier` keeps its number of threads.
const RUST_BARRIER_COUNT: i64 = 24;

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
        let patience = match operation {
            Sync::TryLock | Sync::TryReadLock | Sync::SemaphoreTryWait => Patience::Tries,
            Sync::TimedLock | Sync::TimedReadLock | Sync::SemaphoreTimedWait => Patience::TimesOut,
            _ => Patience::Waits,
        };
        match operation {
            Sync::Lock | Sync::TryLock | Sync::TimedLock => {
                return Some(self.lock(state, first, patience));
            }
            Sync::Unlock => self.unlock(state, first)?,
            Sync::SpinUnlock => {
                self.forget_held(state, first);
                self.poke(state, Space::Lock, first, Term::ZERO);
            }
            Sync::ReadLock | Sync::TryReadLock | Sync::TimedReadLock => {
                let failed = self.acquire(state, Space::Lock, first, patience, &as_reader);
                self.note_held(state, first, failed);
                return Some(self.terms().with_constant(Mul, failed, EBUSY));
            }
            Sync::ReadWriteUnlock => {
                self.forget_held(state, first);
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
                self.release_mutex(state, mutex);
                self.take_mutex(state, mutex);
                if operation == (Sync::Wait { timed: true }) {
                    let timed_out = self.either_way(state);
                    return Some(self.terms().with_constant(Mul, timed_out, ETIMEDOUT));
                }
            }
            Sync::SemaphoreInit => self.poke(state, Space::Semaphore, first, third),
            Sync::SemaphoreWait | Sync::SemaphoreTimedWait | Sync::SemaphoreTryWait => {
                let failed = self.acquire(state, Space::Semaphore, first, patience, &one_unit);
                return Some(self.terms().with_constant(Mul, failed, -1));
            }
            Sync::SemaphoreValue => {
                let units = self.peek(state, Space::Semaphore, first);
                let units = self.terms().wrap(width(32), units);
                self.store(state, second, CELL, units, Ordering::Plain);
            }
            Sync::SemaphorePost => _ = self.add(state, Space::Semaphore, first, 1),
            Sync::BarrierInit => {
                let count = self.terms().offset(first, CELL);
                self.poke(state, Space::Barrier, count, third);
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
                self.release_mutex(state, first);
            }
            Sync::Syscall => return Some(self.syscall(state, call)),
            Sync::Futex => {
                self.drain(state);
                return Some(self.either_way(state));
            }
            Sync::Count(change) => self.count_owners(state, first, change)?,
            Sync::RustLock => _ = self.acquire(state, Space::Memory, first, patience, &exclusively),
            Sync::RustReadLock => {
                self.acquire(state, Space::Memory, first, patience, &|terms, old| {
                    (terms.with_constant(Lt, old, RUST_WRITER), terms.offset(old, 1))
                });
            }
            Sync::RustWriteLock => {
                self.acquire(state, Space::Memory, first, patience, &|terms, old| {
                    (terms.not(old), terms.constant(RUST_WRITER))
                });
            }
            Sync::RustWait => {
                self.store(state, second, CELL, Term::ZERO, Ordering::SeqCst);
                self.acquire(state, Space::Memory, second, patience, &exclusively);
                return Some(self.either_way(state));
            }
            Sync::Park => self.set(
                state,
                Space::Thread(ThreadField::Permit),
                self.current.handle?,
                Term::ZERO,
            ),
            Sync::NewChannel => self.new_channel(state, first),
            Sync::CloseChannel => self.drop_end(state, first, DROPPED_SENDERS),
            Sync::DropReceiver => self.drop_end(state, first, DROPPED_RECEIVERS),
            Sync::Unpark => {
                let thread = self.load_word(state, first, 0);
                self.set(state, Space::Thread(ThreadField::Permit), thread, Term::ONE);
            }
        }
        Some(Term::ZERO)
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

    /// The number comes first among the arguments.
    pub(in crate::code::inline::eval) fn syscall(
        &mut self,
        state: &mut State,
        call: Invocation,
    ) -> Term {
        let kind = SystemCall::of(self.world.terms.as_constant(call.argument(0)));
        if kind.drains() == Drains::Always {
            self.drain(state)
        } else {
            self.may_drain(state)
        }
        match kind {
            SystemCall::Futex => {
                // The kernel reads the word after a full barrier, whether to sleep or to wake.
                self.update(state, Space::Memory, call.argument(1), CELL, |_, _| Change::NONE);
                let failed = self.either_way(state);
                return self.terms().with_constant(Mul, failed, -1);
            }
            SystemCall::Membarrier => {
                // A proof leaves out the fence in the other threads, and a witness cannot.
                let command = self.world.terms.as_constant(call.argument(1));
                if command.is_none_or(|command| command & FENCING_COMMANDS != 0) {
                    self.emit(state, Action::Approximate);
                }
            }
            SystemCall::StartsCode => {
                self.gap_on_path(
                    state,
                    "a system call starts code that is not followed".to_owned(),
                );
            }
            SystemCall::Other => {
                return self.call_unknown(state, call).first().copied().unwrap_or(Term::ZERO);
            }
            SystemCall::Local => {}
        }
        self.call_plain(state, call).first().copied().unwrap_or(Term::ZERO)
    }
}
