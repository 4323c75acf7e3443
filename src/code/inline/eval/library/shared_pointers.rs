//! The owners of a `std::shared_ptr`'s object, which is never freed.

use crate::code::inline::eval::calls::{Invocation, Passed};
use crate::code::inline::eval::{Evaluator, State};
use crate::code::inline::graph::{Action, Space};
use crate::code::inline::term::Term;
use crate::program::Assumption;

/// The place of `_M_dispose` in the vtable of the count.
const DISPOSE: i64 = 16;

impl Evaluator<'_> {
    /// Changes the number of owners. It is followed only if some destructor matters, and a cell of
    /// its own then counts the owners after the first.
    pub(super) fn count_owners(
        &mut self,
        state: &mut State,
        count: Term,
        change: i64,
    ) -> Option<()> {
        let matters = self.functions.disposal_synchronises();
        let follows = matters && !self.world.library && !self.runtime.locks_weak_pointers;
        if !matters {
            self.assume(Assumption::SharedPointersOutliveThreads);
        } else if !follows && change < 0 {
            self.gap("the last owner of a `std::shared_ptr` may run a destructor".to_owned());
        }
        if change == 0 || !follows {
            if change < 0 {
                self.may_drain(state)
            } else {
                self.drain(state)
            }
            return Some(());
        }
        if change > 0 {
            self.add(state, Space::Count, count, change);
            return Some(());
        }
        let release = |this: &mut Self, state: &mut State| this.add(state, Space::Count, count, -1);
        let others = self.or_shortcut(state, release, |this, state| {
            let others = this.peek(state, Space::Count, count);
            let is_alone = this.terms().not(others);
            this.emit(state, Action::Assume(is_alone));
            Term::ZERO
        });
        let is_last = self.terms().not(others);
        self.when(state, is_last, |this, state| {
            let vtable = this.load_word(state, count, 0);
            let dispose = this.load_word(state, vtable, DISPOSE);
            let call = Invocation { arguments: &[Passed::word(count)], result: &[] };
            this.call_pointer(state, dispose, call).map(drop)
        })
    }
}
