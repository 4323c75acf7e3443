//! Calls whose code is not followed.

use rustc_hash::FxHashSet;

use super::calls::{Invocation, Passed};
use super::{Evaluator, State, Value};
use crate::code::inline::graph::{Action, Effect, Extent, Message, OpaqueCall, Storage};
use crate::code::inline::term::{Node, ObjectId};
use crate::code::llvm::ir::{Attributes, Linkage, MAX_SIZE};
use crate::program::Ordering;

/// How many objects are searched for the functions that a call is given. Past them, any may be.
const MAX_SEARCHED_OBJECTS: usize = 256;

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

    /// A callee that may load and store whatever it can reach, wait for other threads, and drain.
    pub(super) fn call_unknown(&mut self, state: &mut State, call: Invocation) -> Value {
        if self.world.library {
            self.check_no_recursive_mutex_is_held(state);
        }
        self.memo.runs_unseen_code = true;
        self.share_arguments(state, call);
        self.check_callbacks(state, call, usize::MAX);
        self.share_exported(state);
        self.may_drain(state);
        self.message(state, true, true);
        let result = self.opaque(state, call.result);
        let call = OpaqueCall {
            pointers: call.arguments.iter().filter(|it| it.pointer).map(Passed::term).collect(),
            result: result.to_vec(),
            runs_unseen_code: true,
            synchronises: true,
            may_race: true,
            concurrent: self.is_concurrent(),
        };
        self.emit(state, Action::Unseen(Effect::Call(call)));
        self.leave_trace(state);
        self.may_throw(state);
        result
    }

    pub(super) fn share_arguments(&mut self, state: &mut State, call: Invocation) {
        self.observe(call);
        for &value in call.arguments.iter().flat_map(|argument| &argument.value) {
            self.share(state, value);
        }
    }

    pub(super) fn share_exported(&mut self, state: &mut State) {
        self.share_globals(state, |linkage| linkage != Linkage::Internal);
    }

    /// Notes that the arguments are used, although no action shows it.
    pub(super) fn observe(&mut self, call: Invocation) {
        let values = call.arguments.iter().flat_map(|argument| &argument.value);
        let terms = &self.world.terms;
        let varies =
            |value: &&_| terms.as_constant(**value).is_none() && terms.location(**value).is_none();
        self.graph.observed.extend(values.filter(varies));
    }

    pub(super) fn message(&mut self, state: &mut State, sends: bool, receives: bool) {
        let concurrent = self.is_concurrent();
        self.emit(state, Action::Message(Message { sends, receives, counted: false, concurrent }));
    }

    /// Code that cannot be seen may run a function that it is given, even on a new thread. The
    /// function may be an argument, or lie up to `depth` pointers behind one.
    pub(super) fn check_callbacks(&mut self, state: &State, call: Invocation, depth: usize) {
        let values = call.arguments.iter().flat_map(|argument| &argument.value);
        let mut given: Vec<_> = values.map(|&value| (value, depth)).collect();
        let mut seen = FxHashSet::default();
        while let Some((value, depth)) = given.pop() {
            for callback in self.merged_functions(value).unwrap_or_default() {
                if self.functions.runs_user_code(callback) {
                    let name = self.functions.describe(callback).name;
                    self.gap(format!("`{name}` is passed to code that cannot be seen"));
                }
            }
            for object in self.world.terms.targets(value).to_vec() {
                if depth == 0 || !seen.insert(object) {
                    continue;
                }
                if seen.len() <= MAX_SEARCHED_OBJECTS {
                    given.extend(self.held_by(state, object).into_iter().map(|it| (it, depth - 1)));
                } else if seen.len() == MAX_SEARCHED_OBJECTS + 1 {
                    for function in self.functions_with_addresses() {
                        given.push((self.terms().intern(Node::Function(function)), 0));
                    }
                }
            }
        }
    }

    /// Lets an exception start here, if anything would catch it.
    pub(super) fn may_throw(&mut self, state: &mut State) {
        if self.current.catching > 0 {
            let throws = self.either_way(state);
            let returns = self.terms().not(throws);
            let thrown = self.assuming(state, throws);
            self.current.thrown.extend(thrown);
            self.emit(state, Action::Assume(returns));
        }
    }
}
