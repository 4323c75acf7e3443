//! Pipes and `eventfd`s, as counters. A read or write of any other descriptor may talk to anyone.

use super::CELL;
use crate::code::effects::{Buffer, Descriptor, Length};
use crate::code::inline::eval::calls::Invocation;
use crate::code::inline::eval::memory::Change;
use crate::code::inline::eval::{Evaluator, State};
use crate::code::inline::graph::{Action, Message, Space};
use crate::code::inline::term::{Term, width};
use crate::program::BinaryOp::{Add, Gt, Lt, Rem, Sub};
use crate::program::{Assumption, Ordering};

/// Pipes get made-up descriptors from here on, two each, above those that programs spell out.
const FIRST_DESCRIPTOR: i64 = 100;
const STANDARD_ERROR: i64 = 2;
/// Closing the end that is written adds this, which ends every wait.
const CLOSED: i64 = 1 << 40;
const EVENT_BYTES: i64 = 8;
const O_NONBLOCK: i64 = 0x800;
const O_CLOEXEC: i64 = 0x80000;

#[derive(Clone, Copy)]
pub struct Pipe {
    count: Term,
    /// It is an `eventfd`, whose read takes all that was written.
    is_event: bool,
    blocks: bool,
}

impl Evaluator<'_> {
    /// Returns the result of the call.
    pub(super) fn use_descriptor(
        &mut self,
        state: &mut State,
        operation: Descriptor,
        call: Invocation,
    ) -> Term {
        use Descriptor::*;
        self.leave_trace(state);
        let [first, second, third] = [0, 1, 2].map(|index| call.argument(index));
        let number = self.world.terms.as_constant(first);
        let end = number.and_then(|it| usize::try_from(it.checked_sub(FIRST_DESCRIPTOR)?).ok());
        let pipe = end.and_then(|end| self.runtime.pipes.get_index(end / 2)).map(|it| *it.1);
        let length = if matches!(operation, Read | Write) {
            third
        } else {
            self.terms().constant(EVENT_BYTES)
        };
        let buffer = |stores| {
            let length = if matches!(operation, Read | Write) {
                Length::Argument(2)
            } else {
                Length::Bytes(EVENT_BYTES)
            };
            [Buffer { argument: 1, length, stores }]
        };
        match (operation, pipe) {
            (NewPipe | NewEventCounter, _) => return self.open_pipe(state, operation, call),
            (Read | ReadCount, Some(pipe)) => {
                let result = self.read_pipe(state, pipe, length);
                self.use_buffers(state, &buffer(true), call);
                let failed = self.terms().binary(Lt, result, Term::ZERO);
                return if operation == Read {
                    result
                } else {
                    self.terms().binary(Sub, Term::ZERO, failed)
                };
            }
            (Write | WriteCount, Some(pipe)) => {
                self.use_buffers(state, &buffer(false), call);
                let amount = match operation {
                    Write if pipe.is_event => self.load_word(state, second, 0),
                    Write => third,
                    _ => second,
                };
                self.fill_pipe(state, pipe, amount);
                return if operation == Write { third } else { Term::ZERO };
            }
            (Close, Some(pipe)) => {
                if !pipe.is_event && end.is_some_and(|end| end % 2 == 1) {
                    let closed = self.terms().constant(CLOSED);
                    self.fill_pipe(state, pipe, closed);
                }
                return Term::ZERO;
            }
            (Read | ReadCount, None) => {
                if number != Some(0) {
                    self.message(state, false, true);
                }
                self.use_buffers(state, &buffer(true), call);
            }
            (Write | WriteCount | Close, None) => {
                self.use_buffers(state, &buffer(false), call);
                if number.is_none_or(|number| number > STANDARD_ERROR) {
                    self.message(state, true, false);
                }
            }
        }
        self.opaque(state, call.result).first().copied().unwrap_or(Term::ZERO)
    }

    fn open_pipe(&mut self, state: &mut State, operation: Descriptor, call: Invocation) -> Term {
        let (first, is_event) = (call.argument(0), operation == Descriptor::NewEventCounter);
        let flags =
            call.arguments.get(1).map_or(Some(0), |it| self.world.terms.as_constant(it.term()));
        let is_single = !self.world.library && !self.current.many && self.current.repeating == 0;
        let Some(flags) = flags.filter(|flags| is_single && flags & !(O_NONBLOCK | O_CLOEXEC) == 0)
        else {
            if !is_event {
                self.overwrite(state, first, 2 * CELL);
            }
            return self.choose(state, 32, false);
        };
        self.assume(Assumption::CallsSucceed);
        let pipe =
            Pipe { count: self.fixed_record("pipe"), is_event, blocks: flags & O_NONBLOCK == 0 };
        self.graph.handed_over.push(pipe.count);
        let (index, _) = self.runtime.pipes.insert_full(self.context, pipe);
        let ends =
            [0, 1].map(|end| self.terms().constant(FIRST_DESCRIPTOR + 2 * index as i64 + end));
        if is_event {
            if first != Term::ZERO {
                self.fill_pipe(state, pipe, first);
            }
            return ends[0];
        }
        for (end, offset) in ends.into_iter().zip([0, CELL]) {
            let address = self.terms().offset(first, offset);
            self.store(state, address, CELL, end, Ordering::Plain);
        }
        Term::ZERO
    }

    fn fill_pipe(&mut self, state: &mut State, pipe: Pipe, amount: Term) {
        self.update(state, Space::Pipe, pipe.count, CELL, |terms, old| {
            Change::to(terms.binary(Add, old, amount))
        });
        self.counted_message(state, true);
    }

    /// Returns how many bytes were read, or -1.
    fn read_pipe(&mut self, state: &mut State, pipe: Pipe, length: Term) -> Term {
        let mut result = Term::ZERO;
        self.update(state, Space::Pipe, pipe.count, CELL, |terms, old| {
            let (ready, bytes) =
                (terms.binary(Gt, old, Term::ZERO), terms.with_constant(Rem, old, CLOSED));
            let is_short = terms.binary(Lt, bytes, length);
            let read = if pipe.is_event { length } else { terms.select(is_short, bytes, length) };
            let left = if pipe.is_event { Term::ZERO } else { terms.binary(Sub, old, read) };
            let failure = terms.constant(-1);
            result = if pipe.blocks { read } else { terms.select(ready, read, failure) };
            Change { wait_for: if pipe.blocks { ready } else { Term::ONE }, ..Change::to(left) }
        });
        self.counted_message(state, false);
        let result = self.terms().wrap(width(64), result);
        self.bounded(state, result)
    }

    /// Lets the pipe meet `poll`, and reads and writes whose descriptors are not known.
    fn counted_message(&mut self, state: &mut State, sends: bool) {
        let concurrent = self.is_concurrent();
        self.emit(
            state,
            Action::Message(Message { sends, receives: !sends, counted: true, concurrent }),
        );
    }
}
