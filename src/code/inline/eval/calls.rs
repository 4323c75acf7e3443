//! Calls: passing arguments, choosing how to treat the callee, and inlining it.

use index_vec::index_vec;
use smallvec::smallvec;

use super::{Evaluator, Frame, State, Value};
use crate::code::effects::Drains;
use crate::code::inline::graph::{Action, InlinedCall};
use crate::code::inline::term::Term;
use crate::code::llvm::ir::{Argument, Attributes, Body, Call, Callee, Leaf, Operand, SymbolId};
use crate::program::Ordering;

/// How many calls and loops may be open at once.
pub const MAX_NESTING: usize = 384;
/// How many calls of one function may be open at once in a program with a `main`.
const MAX_RECURSION: usize = 4;
/// Past this many instructions in a thread, only small functions are inlined among those that do
/// not synchronise.
const THOROUGH_INSTRUCTIONS: usize = 400_000;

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

    pub(super) fn call_symbol(
        &mut self,
        state: &mut State,
        function: SymbolId,
        call: Invocation,
    ) -> Option<Value> {
        let description = self.functions.describe(function);
        // All that is known of a fence without IR is that it has no access before or after it.
        if description.is_fence && !self.module.symbols[function].is_defined() {
            self.drain(state);
        }
        let is_late = self.current.instructions > THOROUGH_INSTRUCTIONS;
        let result = match (description.model, self.scope.summarised.get(&function)) {
            (Some(model), _) => self.apply(state, model, function, call),
            (None, Some(&drains)) if self.module.symbols[function].is_defined() => {
                self.inline_if_small(state, function, drains, call)
            }
            (None, None) if is_late && self.functions.is_sync_free(function) => {
                self.inline_if_small(state, function, Drains::Maybe, call)
            }
            (None, _) => self.call_body(state, function, call),
        }?;
        if description.is_fence {
            self.drain(state);
        }
        Some(result)
    }

    pub(super) fn call_body(
        &mut self,
        state: &mut State,
        function: SymbolId,
        call: Invocation,
    ) -> Option<Value> {
        let Some(body) = self.functions.body(function) else {
            return match self.functions.versions(function).filter(|it| !it.is_empty()) {
                Some(versions) => self.call_any(state, &versions, call),
                None => Some(self.call_unknown(state, call)),
            };
        };
        let open = self.current.stack.iter().filter(|&&caller| caller == function).count();
        if (open > 0 || body.loops.is_none()) && self.functions.is_sync_free(function) {
            return Some(self.call_summary(state, function, Drains::Maybe, call));
        }
        let problem = match () {
            () if open >= if self.world.library { 1 } else { MAX_RECURSION } => "is recursive",
            () if self.current.nesting >= MAX_NESTING => "is called too deep",
            () if body.loops.is_none() => "jumps into the middle of a loop",
            () => return self.inline(state, function, body, call),
        };
        let name = self.functions.describe(function).name;
        self.gap_on_path(state, format!("`{name}` {problem}"));
        // The verdict is `unknown` already; the fence keeps guesses out of the findings.
        self.drain(state);
        Some(self.call_plain(state, call))
    }

    fn call_any(
        &mut self,
        state: &mut State,
        functions: &[SymbolId],
        call: Invocation,
    ) -> Option<Value> {
        let mut returns = Vec::new();
        for &function in functions {
            let mut state = self.fork(state, Action::SKIP);
            returns
                .extend(self.call_symbol(&mut state, function, call).map(|value| (state, value)));
        }
        self.join_results(state, returns)
    }

    fn inline(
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
        let loops = body.loops.as_ref()?;
        self.current.stack.push(function);
        let entry = std::mem::replace(state, State::at(state.at));
        let exits = self.run_region(&mut frame, loops, None, entry);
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
}
