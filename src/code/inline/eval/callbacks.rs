//! Functions that the program does not call itself, but hands to others: exit handlers,
//! destructors, callbacks, and the operations that a library gives to its callers.

use rustc_hash::FxHashSet;

use super::calls::{Invocation, Passed};
use super::store::Slot;
use super::{Evaluator, State};
use crate::code::effects::EndOf;
use crate::code::inline::contents::{Chunk, Contents};
use crate::code::inline::entries::{self, Callers, EntryThread};
use crate::code::inline::graph::{CallId, Graph, InlinedCall, Storage};
use crate::code::inline::term::{Node, Term};
use crate::code::llvm::ir::{Linkage, MAX_SIZE, SymbolId};
use crate::sorted::VecSet;
use index_vec::IndexVec;

/// A thread's table of handlers has two words for each: whether it is due, and its argument.
const HANDLER_BYTES: i64 = 16;

impl Evaluator<'_> {
    fn as_callback(&mut self, pointer: Term) -> Option<SymbolId> {
        let Node::Function(function) = self.world.terms.node(pointer) else { return None };
        self.functions.runs_user_code(function).then_some(function)
    }

    /// A library takes the address of a function that it never calls only for others to call it.
    pub fn entry_threads_handed_out(&mut self, graph: &Graph) -> Vec<EntryThread> {
        // More threads would be dear in a large library, and cannot help one that has a gap.
        let is_hopeless = self.is_large() && !graph.gaps.is_empty();
        if !self.world.library || !self.scope.has_callbacks || is_hopeless {
            return Vec::new();
        }
        let functions = self.never_called(&graph.calls);
        let entry = |function| EntryThread {
            name: self.functions.describe(function).name.to_string(),
            kind: Callers::AnyCaller,
            functions: vec![function],
        };
        functions.into_iter().map(entry).collect()
    }

    /// The synchronising functions whose addresses are taken or exported, and that are not called.
    fn never_called(&mut self, calls: &IndexVec<CallId, InlinedCall>) -> VecSet<SymbolId> {
        let called: FxHashSet<_> = calls.iter().map(|call| call.function).collect();
        let mut functions = self.memo.address_taken.clone();
        let (mut tables, mut seen) =
            (Vec::from_iter(entries::exported_variables(self.module)), FxHashSet::default());
        while let Some(id) = tables.pop() {
            match self.module.symbols[id].is_function {
                true => _ = functions.insert(id),
                false if seen.insert(id) => tables.extend(self.functions.named_by(id)),
                false => {}
            }
        }
        functions.retain(|&it| !called.contains(&it) && self.functions.runs_user_code(it));
        functions
    }

    /// Gives a thread of a program an empty table of handlers.
    pub(super) fn start_handlers(&mut self, state: &mut State) {
        let table = self.object(self.current.context.with("handlers"), Storage::Stack);
        let mut contents = Contents::default();
        contents.write(self.terms(), Chunk { offset: 0, size: MAX_SIZE, value: Term::ZERO });
        state.memory.set(table, Some(Slot::Private(contents)));
        self.current.handler_table = Some(self.terms().intern(Node::Address(table)));
    }

    /// Notes a function that is to run later.
    pub(super) fn defer(
        &mut self,
        state: &mut State,
        end_of: EndOf,
        handler: Term,
        argument: Term,
    ) {
        let Some(function) = self.as_callback(handler) else { return };
        if self.world.library {
            return self.expose(state, argument);
        }
        let is_ours = match end_of {
            EndOf::Program => !self.current.joinable,
            EndOf::Thread => true,
            EndOf::EachThread => false,
        };
        let Some(table) = self.current.handler_table.filter(|_| is_ours) else {
            let name = self.functions.describe(function).name;
            return self.gap(format!("`{name}` is left to run at an exit that is not followed"));
        };
        if end_of == EndOf::Program {
            self.runtime.exit_handler = Some(function);
        }
        let (index, _) = self.current.handlers.insert_full(self.context, (function, self.site));
        self.store_word(state, table, HANDLER_BYTES * index as i64, Term::ONE);
        self.store_word(state, table, HANDLER_BYTES * index as i64 + 8, argument);
    }

    /// Only the first thread has the table of the program's exit handlers.
    pub(super) fn check_exit_elsewhere(&mut self) {
        if let Some(handler) = self.runtime.exit_handler
            && (self.current.joinable || self.current.handles_signal)
        {
            let name = self.functions.describe(handler).name;
            self.gap(format!("`{name}` runs at this exit, which is not followed outside `main`"));
        }
    }

    /// Code without IR may be the rest of the program. It may call what `main`'s file leaves
    /// unused, and any function that it finds in memory.
    pub(super) fn check_uncalled(&mut self) {
        let module = self.module;
        let unseen: Vec<_> = self.graph.opaque_calls().filter(|it| it.1.runs_unseen_code).collect();
        let is_given_memory = unseen.iter().any(|(_, call)| !call.pointers.is_empty());
        let site = unseen.first().map(|&(edge, _)| self.graph.edges[edge].site);
        let Some((main, site)) = entries::main(module).zip(site) else { return };
        let calls = std::mem::take(&mut self.graph.calls);
        let mut functions = self.never_called(&calls);
        let called: FxHashSet<_> = calls.iter().map(|call| call.function).collect();
        self.graph.calls = calls;
        functions.extend(module.symbols.indices().filter(|id| {
            let symbol = &module.symbols[*id];
            symbol.unit == module.symbols[main].unit
                && symbol.linkage == Linkage::Strong
                && symbol.is_exported()
                && !called.contains(id)
        }));
        functions.extend(self.runtime.stored_functions.iter().copied().filter(|_| is_given_memory));
        for function in functions {
            if self.functions.runs_user_code(function) {
                let name = self.functions.describe(function).name;
                self.graph.gaps.push((site, format!("code that cannot be seen may call `{name}`")));
            }
        }
    }

    /// Runs the thread's handlers, the latest first. `None` if one does not return.
    pub(super) fn run_handlers(&mut self, state: &mut State) -> Option<()> {
        let Some(table) = self.current.handler_table.take() else { return Some(()) };
        let (context, site, handlers) = (self.context, self.site, self.current.handlers.clone());
        let returns =
            handlers.values().enumerate().rev().try_for_each(|(index, &(function, at))| {
                (self.context, self.site) = (context.with(("handler", index)), at);
                let [due, argument] = [0, 8]
                    .map(|word| self.load_word(state, table, HANDLER_BYTES * index as i64 + word));
                self.when(state, due, |this, state| {
                    let call = Invocation { arguments: &[Passed::word(argument)], result: &[] };
                    this.call_symbol(state, function, call).map(drop)
                })
            });
        (self.context, self.site, self.current.handler_table) = (context, site, Some(table));
        returns
    }
}
