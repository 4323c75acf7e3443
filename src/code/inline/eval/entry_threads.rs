//! One evaluation of the whole program: the threads that its entry points stand for, and then
//! those that they start.

use smallvec::smallvec;

use super::calls::{Invocation, Passed};
use super::store::Slot;
use super::{Context, Evaluator, State, ThreadState, Value};
use crate::code::effects::EndOf;
use crate::code::inline::contents::Contents;
use crate::code::inline::entries::{Callers, EntryThread, sets_up};
use crate::code::inline::graph::{self, Action, Graph, InlinedCall, Loop, Site, Storage};
use crate::code::inline::term::{Node, Term};
use crate::code::llvm::ir::{Linkage, Operand, Position, SymbolId};
use crate::program::{FenceKind, Ordering};
use crate::source::InputError;

impl<'m> Evaluator<'m> {
    pub fn evaluate(&mut self, entry_threads: &[EntryThread]) -> Result<Graph<'m>, InputError> {
        self.memo.dispatched_among = None;
        self.budget.restart();
        for (index, entry) in entry_threads.iter().enumerate() {
            self.run_entry_thread(entry, Context::default().with(index));
        }
        let (mut spawned, mut handled) = (0, 0);
        loop {
            if let Some(spawn) = self.runtime.spawns.get(spawned).cloned() {
                self.run_spawned(&spawn, spawned);
                spawned += 1;
            } else if self.run_signal_handler(handled).is_some() {
                handled += 1;
            } else {
                break;
            }
        }
        self.graph.has_one_buffer = !self.world.library && spawned == 0 && handled > 0;
        self.check_uncalled();
        self.runtime.restart();
        let mut graph = std::mem::take(&mut self.graph);
        graph.untracked = std::mem::take(&mut self.provenance).untracked;
        graph.exposed_elsewhere = &self.scope.named_elsewhere & &self.scope.escaped;
        graph.set_elsewhere = self.scope.named_elsewhere.clone();
        self.functions.error.take().map_or(Ok(graph), Err)
    }

    /// Evaluates one thread. `body` gives the path on which it ends by returning.
    pub(super) fn run_thread(
        &mut self,
        name: String,
        current: ThreadState,
        body: impl FnOnce(&mut Self, State) -> Option<State>,
    ) {
        let (entry, exit, first) =
            (self.graph.add_vertex(), self.graph.add_vertex(), self.graph.edges.next_idx());
        let (site, many) = (self.site, current.many);
        self.context = current.context;
        self.current = ThreadState { exit: Some(exit), ..current };
        let mut state = State::at(entry);
        self.hold_no_mutex(&mut state);
        if let Some(state) = body(self, state) {
            self.connect(state.at, exit, Action::SKIP);
        }
        self.graph.threads.push(graph::Thread {
            name,
            many,
            entry,
            exit,
            edges: first..self.graph.edges.next_idx(),
            handle: self.current.handle,
            site,
        });
    }

    fn run_entry_thread(&mut self, entry: &EntryThread, context: Context) {
        let Some(&last) = entry.functions.last() else { return };
        self.start_at(last);
        let many = entry.kind == Callers::AnyCaller;
        self.run_thread(
            entry.name.clone(),
            ThreadState { many, context, ..ThreadState::default() },
            |this, mut state| {
                let record = this.object(context.with("record"), Storage::Stack);
                this.current.handle = Some(this.terms().intern(Node::Address(record)));
                if entry.kind == Callers::OneCaller {
                    return Some(this.call_in_turn(state, &entry.functions));
                }
                if !this.world.library {
                    this.own_globals(&mut state, true);
                }
                if entry.kind == Callers::Startup {
                    this.register_destructors(&mut state);
                }
                for &function in &entry.functions {
                    this.call_entry(&mut state, function)?;
                }
                this.run_handlers(&mut state)?;
                Some(state)
            },
        );
    }

    /// Those with `__attribute__((destructor))`.
    fn register_destructors(&mut self, state: &mut State) {
        let destructors =
            self.functions.checked(self.module.destructors().map(Some)).unwrap_or_default();
        for function in destructors {
            self.context = self.current.context.with(("destructor", function));
            let handler = self.constant(&Operand::Symbol(function, 0));
            self.defer(state, EndOf::Program, handler, Term::ZERO);
        }
    }

    fn start_at(&mut self, function: SymbolId) {
        let call = self.graph.calls.push(InlinedCall { function, caller: None });
        self.site = Site {
            call,
            position: Position { line: self.module.symbols[function].line, debug: None },
        };
    }

    /// Any sequence of calls to the functions.
    fn call_in_turn(&mut self, mut head: State, functions: &[SymbolId]) -> State {
        self.emit(&mut head, Action::SKIP);
        self.current.repeating += 1;
        let first = self.graph.edges.next_idx();
        for &function in functions {
            let mut state = head.clone();
            self.start_at(function);
            self.emit(&mut state, Action::SKIP);
            if self.call_entry(&mut state, function).is_some() {
                self.connect(
                    state.at,
                    head.at,
                    Action::Fence(FenceKind::BetweenCalls, Ordering::SeqCst),
                );
            }
        }
        let (body, first_term) = (first..self.graph.edges.next_idx(), Term::ZERO);
        self.graph.loops.push(Loop { head: head.at, body, variables: Vec::new(), first_term });
        head
    }

    fn call_entry(&mut self, state: &mut State, function: SymbolId) -> Option<Value> {
        let body = self.functions.body(function)?;
        self.context = self.current.context.with(function);
        self.current.initialising = sets_up(&self.functions.describe(function).name);
        let mut arguments = Vec::new();
        for parameter in &body.parameters {
            let value = match parameter.attributes.holds_result {
                true => smallvec![self.allocate(state, false)],
                false if parameter.pointer && !self.world.library => {
                    self.opaque(state, &parameter.shape)
                }
                false => {
                    parameter.shape.iter().map(|leaf| self.choose(state, leaf.bits, true)).collect()
                }
            };
            arguments.push(Passed::new(parameter, value));
        }
        let call = Invocation { arguments: &arguments, result: &body.result };
        let result = self.call_body(state, function, call)?;
        self.graph.observed.extend(&result);
        if self.world.library {
            self.check_no_recursive_mutex_is_held(state);
            let in_memory = arguments.iter().filter(|it| it.attributes.holds_result);
            for value in in_memory.map(Passed::term).chain(result.iter().copied()) {
                self.expose(state, value);
            }
        }
        Some(result)
    }

    /// Gives the thread its thread-locals, and the first thread all globals, as private objects.
    pub(super) fn own_globals(&mut self, state: &mut State, first: bool) {
        self.start_handlers(state);
        for (id, symbol) in self.module.symbols.iter_enumerated() {
            let mutable =
                !symbol.is_function && !symbol.constant && !symbol.name.starts_with("llvm.");
            if mutable && (symbol.thread_local || (first && symbol.is_defined())) {
                let (object, contents) = (self.global(id), self.first_value(id));
                state.memory.set(object, Some(Slot::Private(Contents::clone(&contents))));
                self.current
                    .globals
                    .extend((!symbol.thread_local).then_some((object, symbol.linkage)));
            }
        }
    }

    pub(super) fn share_globals(&mut self, state: &mut State, wanted: impl Fn(Linkage) -> bool) {
        for index in 0..self.current.globals.len() {
            let (object, linkage) = self.current.globals[index];
            if wanted(linkage) && state.memory.private(object).is_some() {
                self.share_object(state, object);
            }
        }
    }
}
