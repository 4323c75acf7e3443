//! Rust's `mpsc` channels. Each is a count of messages, whose values are not followed, and counts
//! of the ends that have been dropped.

use super::CELL;
use super::locks::{Patience, one_unit};
use crate::code::inline::eval::calls::{Invocation, Passed};
use crate::code::inline::eval::memory::Change;
use crate::code::inline::eval::{Evaluator, State, Value};
use crate::code::inline::graph::{Action, Space};
use crate::code::inline::term::Term;

/// The words of a `Sender` and a `Receiver`. Each holds the address of the channel.
const WORDS: [i64; 4] = [0, 8, 16, 24];
/// The offsets of those counts.
pub const DROPPED_SENDERS: i64 = CELL;
pub const DROPPED_RECEIVERS: i64 = 2 * CELL;

impl Evaluator<'_> {
    pub(super) fn new_channel(&mut self, state: &mut State, ends: Term) {
        self.may_drain(state);
        let channel = self.allocate(state, true);
        self.graph.handed_over.push(channel);
        WORDS.into_iter().for_each(|at| self.store_word(state, ends, at, channel));
    }

    pub(super) fn drop_end(&mut self, state: &mut State, end: Term, count: i64) {
        let channel = self.load_word(state, end, 0);
        let dropped = self.terms().offset(channel, count);
        self.add(state, Space::Count, dropped, 1);
    }

    /// Sends or receives a message.
    pub(super) fn transfer(
        &mut self,
        state: &mut State,
        sends: bool,
        bounded: bool,
        call: Invocation,
    ) -> Option<Value> {
        let in_memory = call.arguments.first()?.attributes.holds_result;
        let (result, arguments) = call.arguments.split_at(in_memory.into());
        let channel = self.load_word(state, arguments.first()?.term(), 0);
        let dropped =
            self.terms().offset(channel, if sends { DROPPED_RECEIVERS } else { DROPPED_SENDERS });
        if sends {
            for message in arguments[1..].iter().map(Passed::term) {
                self.expose(state, message);
            }
            let send = |this: &mut Self, state: &mut State| {
                this.update(state, Space::Count, dropped, CELL, |_, _| Change::NONE);
                this.add(state, Space::Count, channel, 1)
            };
            self.or_shortcut(state, send, |this, state| {
                let is_closed = this.peek(state, Space::Count, dropped);
                this.emit(state, Action::Assume(is_closed));
                Term::ZERO
            });
            // It may wait here until a message is received.
            if bounded {
                self.emit(state, Action::Approximate);
                self.update(state, Space::Count, channel, CELL, |_, _| Change::NONE);
            }
        } else {
            let receive = |this: &mut Self, state: &mut State| {
                this.acquire(state, Space::Count, channel, Patience::Waits, &one_unit)
            };
            // It may also give up, or find every sender gone.
            self.or_shortcut(state, receive, |this, state| {
                for cell in [channel, dropped] {
                    this.update(state, Space::Count, cell, CELL, |_, _| Change::NONE);
                }
                Term::ZERO
            });
        }
        Some(self.call_plain(state, Invocation { arguments: result, ..call }))
    }
}
