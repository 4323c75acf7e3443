//! Calls through pointers.

use super::calls::Invocation;
use super::{Evaluator, State, Value};
use crate::code::inline::graph::Action;
use crate::code::inline::term::{Node, Term};
use crate::code::llvm::ir::SymbolId;
use crate::program::{Assumption, BinaryOp};
use crate::sorted::VecSet;

/// How many functions a call through a pointer may choose from.
const MAX_CANDIDATES: usize = 12;
const CPP_THREAD_TASK: &str = "_ZNSt6thread11_State_impl";

impl Evaluator<'_> {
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
        let drops_any = merged.is_none() && self.is_dropping_any();
        let merged = merged.or_else(|| drops_any.then(|| self.functions.destructors_of_any()));
        let merged = merged.or_else(|| self.dynamic_formatters());
        let is_exact = merged.is_some();
        let mut candidates = merged.unwrap_or_else(|| self.candidates(call));
        let all = candidates.len();
        if all > MAX_CANDIDATES || self.current.dispatching > 1 {
            candidates.retain(|&function| !self.functions.is_sync_free(function));
        }
        let may_be_sync_free =
            candidates.len() < all || drops_any || self.is_in_standard_formatter();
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
        if !is_exact && (self.world.library || all == 0 || self.may_lack_ir(pointer)) {
            let value = self.call_unknown(&mut rest, call);
            returns.push((rest, value));
        } else if may_be_sync_free {
            self.may_drain(&mut rest);
            let value = self.call_plain(&mut rest, call);
            returns.push((rest, value));
        }
        self.join_results(state, returns)
    }

    /// Whether this is the destructor of a `Box<dyn Any>`, such as the error of a `join`.
    fn is_dropping_any(&mut self) -> bool {
        let innermost = self.current.stack.last().filter(|_| !self.world.library);
        innermost.is_some_and(|&function| {
            let name = self.functions.describe(function).name;
            let dropped = name.strip_prefix("core::ptr::drop_in_place").unwrap_or("");
            dropped.trim_start_matches(':').starts_with("<alloc::boxed::Box<dyn core::any::Any")
        })
    }

    /// The few functions that joins have merged into this pointer, whatever their types.
    pub(super) fn merged_functions(&self, pointer: Term) -> Option<Vec<SymbolId>> {
        let (mut pending, mut functions) = (vec![pointer], VecSet::new());
        for _ in 0..4 * MAX_CANDIDATES {
            let Some(next) = pending.pop() else { return Some(Vec::from_iter(functions)) };
            match self.world.terms.node(next) {
                Node::Function(function) => _ = functions.insert(function),
                Node::Constant(0) | Node::Undefined => {}
                Node::Select(_, then, otherwise) => pending.extend([then, otherwise]),
                _ => pending.extend(self.provenance.sources.get(&next)?),
            }
        }
        None
    }

    /// Whether a pointer may be to a function such as `free`, which is never among the candidates.
    fn may_lack_ir(&mut self, pointer: Term) -> bool {
        let mut taken = self.memo.address_taken.iter();
        self.memo.runs_unseen_code
            || self.provenance.is_untracked(&self.world.terms, pointer)
            || taken.any(|&function| {
                let symbol = &self.module.symbols[function];
                // Compilers list parts of their runtimes in tables that only those read.
                let mut is_runtime = || {
                    let description = self.functions.describe(function);
                    description.standard || symbol.name.starts_with("__cxa_")
                };
                !symbol.is_defined() && !symbol.name.contains("_personality") && !is_runtime()
            })
    }

    /// What a call through a pointer may choose from. Evaluation is repeated if more turn up.
    pub(super) fn functions_with_addresses(&mut self) -> Vec<SymbolId> {
        self.memo.dispatched_among.get_or_insert(self.memo.address_taken.len());
        self.memo.address_taken.iter().copied().collect()
    }

    /// The functions of the right type whose addresses have been taken.
    pub(super) fn candidates(&mut self, call: Invocation) -> Vec<SymbolId> {
        self.assume(Assumption::FunctionsKeepTheirTypes);
        let mut candidates = self.functions_with_addresses();
        // Only the start of a `std::thread` calls the methods of its task.
        let is_start = self.current.stack.is_empty();
        candidates
            .retain(|&it| is_start || !self.module.symbols[it].name.starts_with(CPP_THREAD_TASK));
        candidates.retain(|&function| {
            // C code casts a callback to a type that drops its result.
            let may_drop = call.result.is_empty() && !self.functions.is_rust_or_standard(function);
            let fits = self.functions.body(function).is_some_and(|body| {
                (body.result[..] == *call.result || may_drop)
                    && body
                        .parameters
                        .iter()
                        .map(|p| p.pointer)
                        .eq(call.arguments.iter().map(|a| a.pointer))
            });
            // In a library the unknown callee covers what one without synchronisation does.
            fits && self.functions.describe(function).model.is_none()
                && !(self.world.library && self.functions.is_sync_free(function))
        });
        candidates
    }
}
