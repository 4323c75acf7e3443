//! Calls whose code is not followed.

use super::calls::{Invocation, Passed};
use super::{Evaluator, State, Value};
use crate::code::inline::graph::{Action, Effect, Extent, Storage};
use crate::code::inline::term::{Node, ObjectId};
use crate::code::llvm::ir::{Attributes, Linkage, MAX_SIZE};
use crate::program::Ordering;

impl Evaluator<'_> {
    /// The result of a call that stores through no argument but the one that is to hold it.
    pub(super) fn unknown_result(&mut self, state: &mut State, call: Invocation) -> Value {
        let result = call.arguments.first().filter(|first| first.attributes.holds_result);
        let arguments = result.map_or(&[][..], std::slice::from_ref);
        self.call_plain(state, Invocation { arguments, ..call })
    }

    /// A callee that makes only plain accesses, through its arguments.
    pub(super) fn call_plain(&mut self, state: &mut State, call: Invocation) -> Value {
        // It may return one pointer, or link it to another. A private stack slot is only borrowed.
        let pointers = || call.arguments.iter().filter(|a| a.pointer).map(Passed::term);
        if pointers().count() > 1 || call.result.iter().any(|leaf| leaf.bits == 64) {
            for pointer in pointers() {
                let is_borrowed = |&object: &ObjectId| {
                    self.world.objects[object].storage == Storage::Stack
                        && state.memory.private(object).is_some()
                };
                if !self.world.terms.targets(pointer).iter().all(is_borrowed) {
                    self.expose(state, pointer);
                }
            }
        }
        for argument in call.arguments.iter().filter(|a| a.pointer) {
            let (start, Attributes { extent, read_only, .. }) =
                (argument.term(), argument.attributes);
            if !read_only {
                self.overwrite(state, start, extent.unwrap_or(MAX_SIZE));
            }
            if self.world.plain_races {
                for stores in [false, true].into_iter().filter(|&stores| !(stores && read_only)) {
                    let extent = extent.map_or(Extent::Unknown, Extent::Bytes);
                    self.run(state, start, extent, stores, Ordering::Plain);
                }
            }
        }
        self.leave_trace(state);
        self.opaque(state, call.result)
    }

    /// A callee that may load and store whatever it can reach, and is no fence.
    pub(super) fn call_unknown(&mut self, state: &mut State, call: Invocation) -> Value {
        self.check_callbacks(state, call);
        for &value in call.arguments.iter().flat_map(|argument| &argument.value) {
            self.share(state, value);
        }
        let pointers = call.arguments.iter().filter(|it| it.pointer).map(Passed::term).collect();
        self.share_globals(state, |linkage| linkage != Linkage::Internal);
        let result = self.opaque(state, call.result);
        self.emit(state, Action::Unseen(Effect::Anything { pointers, result: result.to_vec() }));
        self.leave_trace(state);
        self.may_throw(state);
        result
    }

    /// Code that cannot be seen may run a function that it is given, even on a new thread. The
    /// function may be an argument, or in a struct or vtable that is.
    pub(super) fn check_callbacks(&mut self, state: &State, call: Invocation) {
        let mut given: Vec<_> = call.arguments.iter().map(Passed::term).collect();
        let objects: Vec<_> =
            given.iter().filter_map(|&it| self.world.terms.location(it)).collect();
        for (object, _) in objects {
            given.extend(self.held_by(state, object));
        }
        for value in given {
            if let Node::Function(callback) = self.world.terms.node(value)
                && self.runs_user_code(callback)
            {
                let name = self.describe(callback).name;
                self.gap(format!("`{name}` is passed to code that cannot be seen"));
            }
        }
    }

    /// Lets an exception start here, if anything would catch it.
    fn may_throw(&mut self, state: &mut State) {
        if self.current.catching > 0 {
            let throws = self.either_way(state);
            let returns = self.terms().not(throws);
            let thrown = self.assuming(state, throws);
            self.current.thrown.extend(thrown);
            self.emit(state, Action::Assume(returns));
        }
    }
}
