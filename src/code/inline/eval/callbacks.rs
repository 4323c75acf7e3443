//! Functions that the program does not call itself, but hands to others: exit handlers,
//! destructors, callbacks, and the operations that a library gives to its callers.

use rustc_hash::FxHashSet;

use super::calls::{Invocation, Passed};
use super::store::Slot;
use super::{Evaluator, State};
use crate::code::effects::EndOf;
use crate::code::inline::contents::{Chunk, Contents};
use crate::code::inline::entries::{self, Role, RoleKind};
use crate::code::inline::graph::{Action, Edge, Effect, Graph, Space, Storage};
use crate::code::inline::term::{Node, Term};
use crate::code::llvm::ir::{Linkage, MAX_SIZE, SymbolId};
use crate::program::Assumption;

/// A thread's table of handlers has two words for each: whether it is due, and its argument.
const HANDLER_BYTES: i64 = 16;
/// The place of `_M_dispose` in the vtable of the count behind a `std::shared_ptr`.
const CPP_DISPOSE: i64 = 16;

impl Evaluator<'_> {
    fn as_callback(&mut self, pointer: Term) -> Option<SymbolId> {
        let Node::Function(function) = self.world.terms.node(pointer) else { return None };
        self.runs_user_code(function).then_some(function)
    }

    /// A library takes the address of a function that it never calls only for others to call it.
    pub fn roles_handed_out(&mut self, graph: &Graph) -> Vec<Role> {
        // More threads would be dear in a large library, and cannot help one that has a gap.
        if !self.world.library || (self.is_large() && !graph.gaps.is_empty()) {
            return Vec::new();
        }
        let called: FxHashSet<_> = graph.calls.iter().map(|call| call.function).collect();
        let mut functions = self.address_taken.clone();
        let (mut tables, mut seen) =
            (Vec::from_iter(entries::exported_variables(self.module)), FxHashSet::default());
        while let Some(id) = tables.pop() {
            match self.module.symbols[id].is_function {
                true => _ = functions.insert(id),
                false if seen.insert(id) => tables.extend(self.named_by(id)),
                false => {}
            }
        }
        functions.retain(|&it| !called.contains(&it) && self.runs_user_code(it));
        let role = |function| Role {
            name: self.describe(function).name.to_string(),
            kind: RoleKind::AnyCaller,
            functions: vec![function],
        };
        functions.into_iter().map(role).collect()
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
            let name = self.describe(function).name;
            return self.gap(format!("`{name}` is left to run at an exit that is not followed"));
        };
        if end_of == EndOf::Program {
            self.exit_handler = Some(function);
        }
        let (index, _) = self.current.handlers.insert_full(self.context, (function, self.site));
        self.store_word(state, table, HANDLER_BYTES * index as i64, Term::ONE);
        self.store_word(state, table, HANDLER_BYTES * index as i64 + 8, argument);
    }

    /// Only the first thread has the table of the program's exit handlers.
    pub(super) fn check_exit_elsewhere(&mut self) {
        if let Some(handler) = self.exit_handler
            && (self.current.joinable || self.current.handles_signal)
        {
            let name = self.describe(handler).name;
            self.gap(format!("`{name}` runs at this exit, which is not followed outside `main`"));
        }
    }

    /// Code without IR may be the rest of the program, and call what `main`'s file leaves unused.
    pub(super) fn check_unused_exports(&mut self) {
        let module = self.module;
        let is_unseen =
            |edge: &&Edge| matches!(edge.action, Action::Unseen(Effect::Anything { .. }));
        let unseen = self.graph.edges.iter().find(is_unseen).map(|edge| edge.site);
        let Some((main, site)) = entries::main(module).zip(unseen) else { return };
        let called: FxHashSet<_> = self.graph.calls.iter().map(|call| call.function).collect();
        for (id, symbol) in module.symbols.iter_enumerated() {
            if symbol.is_function
                && symbol.unit == module.symbols[main].unit
                && symbol.linkage == Linkage::Strong
                && symbol.is_exported()
                && !called.contains(&id)
                && self.runs_user_code(id)
            {
                let name = self.describe(id).name;
                let reason =
                    format!("code that cannot be seen may call `{name}`, which nothing else does");
                self.graph.gaps.push((site, reason));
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

    /// Changes the number of `std::shared_ptr`s that own an object. It is followed only if some
    /// destructor matters, and a cell of its own then counts the owners after the first.
    pub(super) fn count_owners(
        &mut self,
        state: &mut State,
        count: Term,
        change: i64,
    ) -> Option<()> {
        let follows = self.follows_owners();
        if !follows {
            self.assume(Assumption::SharedPointersOutliveThreads);
        }
        if change == 0 || !follows {
            self.drain(state);
            return Some(());
        }
        let others = self.add(state, Space::Semaphore, count, change);
        let is_last = if change < 0 { self.terms().not(others) } else { Term::ZERO };
        self.when(state, is_last, |this, state| {
            let vtable = this.load_word(state, count, 0);
            let dispose = this.load_word(state, vtable, CPP_DISPOSE);
            let call = Invocation { arguments: &[Passed::word(count)], result: &[] };
            this.call_pointer(state, dispose, call).map(drop)
        })
    }

    fn follows_owners(&mut self) -> bool {
        if let Some(known) = self.follows_owners {
            return known;
        }
        let module = self.module;
        let named = |part| {
            module
                .symbols
                .indices()
                .filter(move |&id| module.symbols[id].name.contains::<&str>(part))
        };
        // A `std::weak_ptr` makes owners without the call that is counted.
        let follows = !self.world.library
            && named("_M_add_ref_lock").next().is_none()
            && named("10_M_disposeEv").any(|dispose| self.runs_user_code(dispose));
        *self.follows_owners.insert(follows)
    }
}
