//! Calls: inlined, modelled, or over-approximated.

use std::collections::BTreeSet;
use std::rc::Rc;

use index_vec::index_vec;
use rustc_hash::FxHashSet;
use smallvec::smallvec;

use super::known::{self, Model};
use super::{Evaluator, Frame, State, Value};
use crate::frontend::llvm::debug::{demangle, is_standard};
use crate::frontend::llvm::graph::{Action, Effect, Extent, InlinedCall, ObjectId, Storage};
use crate::frontend::llvm::ir::{
    Argument, Attributes, Body, Call, Callee, Leaf, Linkage, MAX_SIZE, Operand, SymbolId,
};
use crate::frontend::llvm::term::{Node, Term};
use crate::program::{BinaryOp, Ordering};

const MAX_CALL_DEPTH: usize = 256;
/// How many calls of one function may be open at once in a program with a `main`.
const MAX_RECURSION: usize = 4;
/// Past this many instructions in a thread, functions that do not synchronise are not inlined.
const THOROUGH_INSTRUCTIONS: usize = 400_000;
/// How many functions a call through a pointer may choose from.
const MAX_CANDIDATES: usize = 12;
const CPP_THREAD_TASK: &str = "_ZNSt6thread11_State_impl";

#[derive(Clone)]
pub struct Description {
    pub name: Rc<str>,
    pub standard: bool,
    pub model: Option<Model>,
}

#[derive(Clone)]
pub struct Passed {
    pub value: Value,
    /// The width, if it is a single scalar.
    pub bits: Option<u8>,
    pub pointer: bool,
    pub attributes: Attributes,
}

impl Passed {
    pub fn word(value: Term) -> Self {
        Self {
            value: smallvec![value],
            bits: Some(64),
            pointer: true,
            attributes: Attributes::default(),
        }
    }

    pub fn new(argument: &Argument, value: Value) -> Self {
        let bits = if let [leaf] = argument.shape[..] { Some(leaf.bits) } else { None };
        Self { value, bits, pointer: argument.pointer, attributes: argument.attributes }
    }

    pub fn term(&self) -> Term {
        self.value.first().copied().unwrap_or(Term::UNDEFINED)
    }
}

/// The arguments of a call, and the shape of the result it expects.
#[derive(Clone, Copy)]
pub struct Invocation<'c> {
    pub arguments: &'c [Passed],
    pub result: &'c [Leaf],
}

impl Invocation<'_> {
    pub fn argument(self, index: usize) -> Term {
        self.arguments.get(index).map_or(Term::UNDEFINED, Passed::term)
    }
}

impl<'m> Evaluator<'m> {
    /// `None` if the call does not return.
    pub(super) fn call(
        &mut self,
        frame: &mut Frame<'m>,
        state: &mut State,
        call: &'m Call,
    ) -> Option<Value> {
        let mut arguments = Vec::with_capacity(call.arguments.len());
        for argument in &call.arguments {
            let attributes = argument.attributes;
            let mut passed =
                Passed::new(argument, self.value(frame, state, &argument.value, &argument.shape));
            if attributes.by_value {
                let context = self.context;
                self.context = context.with(arguments.len());
                let (copy, size) = (
                    self.stack_slot(frame, state),
                    self.terms().constant(attributes.extent.unwrap_or(0)),
                );
                self.copy(state, copy, passed.term(), size, Ordering::Plain);
                passed.value = smallvec![copy];
                self.context = context;
            }
            arguments.push(passed);
        }
        let invocation = Invocation { arguments: &arguments, result: &call.result };
        match &call.callee {
            Callee::Assembly(assembly) => Some(self.assembly(state, assembly, invocation)),
            &Callee::Pointer(Operand::Symbol(symbol, _)) => {
                self.call_symbol(state, self.module.resolve(symbol), invocation)
            }
            Callee::Pointer(pointer) => {
                let pointer = self.scalar(frame, state, pointer);
                self.call_pointer(state, pointer, invocation)
            }
        }
    }

    pub(super) fn describe(&mut self, id: SymbolId) -> Description {
        let module = self.module;
        let description = self.callees.entry(id).or_insert_with(|| {
            let symbol = &module.symbols[id];
            let (name, standard) = (demangle(symbol.name), is_standard(module, id));
            Description {
                model: known::model(&name, standard, symbol.is_defined()),
                name: name.into(),
                standard,
            }
        });
        description.clone()
    }

    pub(super) fn call_symbol(
        &mut self,
        state: &mut State,
        function: SymbolId,
        call: Invocation,
    ) -> Option<Value> {
        match self.describe(function).model {
            Some(model) => self.apply(state, model, function, call),
            None => self.call_body(state, function, call),
        }
    }

    pub(super) fn call_body(
        &mut self,
        state: &mut State,
        function: SymbolId,
        call: Invocation,
    ) -> Option<Value> {
        let Some(body) = self.checked(self.module.body(function)) else {
            return Some(self.call_unknown(state, call));
        };
        let open = self.current.stack.iter().filter(|&&caller| caller == function).count();
        let costly = open > 0 || self.current.instructions > THOROUGH_INSTRUCTIONS;
        if (costly || body.loops.is_none()) && self.is_quiet(function) {
            return Some(self.call_plain(state, call));
        }
        let problem = match () {
            () if open >= if self.world.library { 1 } else { MAX_RECURSION } => "is recursive",
            () if self.current.stack.len() >= MAX_CALL_DEPTH => "is called too deep",
            () if body.loops.is_none() => "jumps into the middle of a loop",
            () => return self.inline_within_budget(state, function, body, call),
        };
        let name = self.describe(function).name;
        self.gap(format!("`{name}` {problem}"));
        // The verdict is `unknown` already; the fence keeps guesses out of the findings.
        self.drain(state);
        Some(self.call_plain(state, call))
    }

    pub(super) fn inline(
        &mut self,
        state: &mut State,
        function: SymbolId,
        body: &'m Body,
        call: Invocation,
    ) -> Option<Value> {
        let (site, context) = (self.site, self.context);
        let caller = (!self.current.stack.is_empty()).then_some(site);
        let home = context.with(function);
        let mut frame = Frame {
            body,
            unit: self.module.symbols[function].unit,
            call: self.graph.calls.push(InlinedCall { function, caller }),
            home,
            context: home,
            values: index_vec![Value::new(); body.carried.len()],
            owned: Vec::new(),
            exit_folded: false,
        };
        for (parameter, argument) in body.parameters.iter().zip(call.arguments) {
            if let Operand::Local(local) = parameter.value {
                self.define(&mut frame, state, local, argument.value.clone());
            }
        }
        // `va_arg` is not followed.
        let named = body.parameters.iter().filter(|it| !matches!(it.value, Operand::Undefined));
        for extra in call.arguments.iter().skip(named.count()).filter(|it| it.pointer) {
            self.expose(state, extra.term());
        }
        self.current.stack.push(function);
        let entry = std::mem::replace(state, State::at(state.at));
        let exits = self.run_region(&mut frame, body.loops.as_ref()?, None, entry);
        self.current.stack.pop();
        (self.site, self.context) = (site, context);

        let mut returns = Vec::new();
        for (_, mut state) in exits {
            let value = self.carried(&frame, &mut state, None, call.result.len());
            frame.owned.iter().for_each(|&object| state.memory.set(object, None));
            returns.push((state, value));
        }
        self.join_results(state, returns)
    }

    /// Joins paths that each have a value.
    pub(super) fn join_results(
        &mut self,
        state: &mut State,
        mut paths: Vec<(State, Value)>,
    ) -> Option<Value> {
        if paths.len() <= 1 {
            let (only, value) = paths.pop()?;
            *state = only;
            return Some(value);
        }
        let (key, length) = (self.context.with("result"), paths[0].1.len());
        let states = paths.into_iter().map(|(mut state, value)| {
            self.keep(&mut state, key, &value);
            state
        });
        let states = states.collect();
        *state = self.join_all(states)?;
        let value = self.kept(state, key, length);
        self.objects.get(&key).into_iter().for_each(|&object| state.memory.set(object, None));
        Some(value)
    }

    pub(super) fn call_pointer(
        &mut self,
        state: &mut State,
        pointer: Term,
        call: Invocation,
    ) -> Option<Value> {
        match self.world.terms.node(pointer) {
            Node::Function(function) => return self.call_symbol(state, function, call),
            Node::Constant(0) | Node::Undefined => return None,
            _ => {}
        }
        let merged = self.merged_functions(pointer);
        let merged = merged.or_else(|| self.dynamic_formatters());
        let is_exact = merged.is_some();
        let mut candidates = merged.unwrap_or_else(|| self.candidates(call));
        let all = candidates.len();
        if all > MAX_CANDIDATES || self.current.dispatching > 1 {
            candidates.retain(|&function| !self.is_quiet(function));
        }
        let may_be_quiet = candidates.len() < all || self.is_in_standard_formatter();
        if candidates.len() > MAX_CANDIDATES
            || (self.current.dispatching > 1 && !candidates.is_empty())
        {
            self.gap("a call through a pointer has too many possible targets".to_owned());
            return Some(self.call_unknown(state, call));
        }
        let (mut rest, mut returns) = (state.clone(), Vec::new());
        self.current.dispatching += 1;
        for &function in &candidates {
            let address = self.terms().intern(Node::Function(function));
            let [is, is_not] =
                [BinaryOp::Eq, BinaryOp::Ne].map(|op| self.terms().binary(op, pointer, address));
            if let Some(mut state) = self.assuming(&rest, is) {
                returns.extend(
                    self.call_symbol(&mut state, function, call).map(|value| (state, value)),
                );
            }
            self.emit(&mut rest, Action::Assume(is_not));
        }
        self.current.dispatching -= 1;
        if !is_exact && (self.world.library || all == 0 || self.may_lack_ir()) {
            let value = self.call_unknown(&mut rest, call);
            returns.push((rest, value));
        } else if may_be_quiet {
            let value = self.call_plain(&mut rest, call);
            returns.push((rest, value));
        }
        self.join_results(state, returns)
    }

    /// The few functions that joins have merged into this pointer, whatever their types.
    pub(super) fn merged_functions(&self, pointer: Term) -> Option<Vec<SymbolId>> {
        let (mut pending, mut functions) = (vec![pointer], BTreeSet::new());
        for _ in 0..4 * MAX_CANDIDATES {
            let Some(next) = pending.pop() else { return Some(Vec::from_iter(functions)) };
            match self.world.terms.node(next) {
                Node::Function(function) => _ = functions.insert(function),
                Node::Constant(0) | Node::Undefined => {}
                Node::Select(_, then, otherwise) => pending.extend([then, otherwise]),
                _ => pending.extend(self.sources.get(&next)?),
            }
        }
        None
    }

    /// Whether a pointer may be to a function such as `free`, which is never among the candidates.
    fn may_lack_ir(&self) -> bool {
        let mut taken = self.address_taken.iter().map(|&function| &self.module.symbols[function]);
        taken.any(|symbol| !symbol.is_defined() && !symbol.name.starts_with('_'))
    }

    /// What a call through a pointer may choose from. Evaluation is repeated if more turn up.
    pub(super) fn functions_with_addresses(&mut self) -> Vec<SymbolId> {
        self.dispatched_among.get_or_insert(self.address_taken.len());
        self.address_taken.iter().copied().collect()
    }

    /// The functions of the right type whose addresses have been taken.
    pub(super) fn candidates(&mut self, call: Invocation) -> Vec<SymbolId> {
        let mut candidates = self.functions_with_addresses();
        // Only the start of a `std::thread` calls the methods of its task.
        let is_start = self.current.stack.is_empty();
        candidates
            .retain(|&it| is_start || !self.module.symbols[it].name.starts_with(CPP_THREAD_TASK));
        candidates.retain(|&function| {
            let fits = self.checked(self.module.body(function)).is_some_and(|body| {
                body.result[..] == *call.result
                    && body
                        .parameters
                        .iter()
                        .map(|p| p.pointer)
                        .eq(call.arguments.iter().map(|a| a.pointer))
            });
            // In a library the unknown callee covers what a quiet one does.
            fits && self.describe(function).model.is_none()
                && !(self.world.library && self.is_quiet(function))
        });
        candidates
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
    fn call_unknown(&mut self, state: &mut State, call: Invocation) -> Value {
        self.check_callbacks(state, call);
        for &value in call.arguments.iter().flat_map(|argument| &argument.value) {
            self.share(state, value);
        }
        let pointers = call.arguments.iter().filter(|it| it.pointer).map(Passed::term).collect();
        self.share_globals(state, |linkage| linkage != Linkage::Internal);
        self.emit(state, Action::Unseen(Effect::Anything { pointers }));
        self.leave_trace(state);
        self.may_throw(state);
        self.opaque(state, call.result)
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

    /// Whether nothing that a call of the function runs synchronises or names a mutable global.
    pub(super) fn is_quiet(&mut self, function: SymbolId) -> bool {
        let (mut pending, mut seen) = (vec![function], FxHashSet::default());
        while let Some(id) = pending.pop() {
            let id = self.module.resolve(id);
            let symbol = &self.module.symbols[id];
            let quiet = match self.quiet.get(&id) {
                Some(&quiet) => quiet,
                None if !seen.insert(id) => true,
                None if !symbol.is_function => symbol.constant || !symbol.is_defined(),
                None => match self.describe(id).model {
                    Some(Model::Formatter) => !self.formats_shared_memory(id),
                    Some(model) => model.is_quiet(),
                    None => self.checked(self.module.body(id)).is_some_and(|body| {
                        pending.extend(body.callees.iter().chain(&body.mentions));
                        !body.synchronises
                    }),
                },
            };
            if !quiet {
                self.quiet.insert(function, false);
                return false;
            }
        }
        self.quiet.extend(seen.into_iter().map(|id| (id, true)));
        true
    }
}
