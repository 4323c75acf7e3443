//! The threads: those that the entry points stand for, and those that the code starts.
//!
//! Each place that starts a thread has a record. Its `Copies` cell counts the copies, and the
//! handle of a copy is the address of that copy's other cells.

use smallvec::smallvec;

use super::calls::{Invocation, Passed};
use super::known::{EndOf, Thread};
use super::memory::Change;
use super::store::Slot;
use super::{Context, Current, Evaluator, State, Value};
use crate::frontend::llvm::contents::Contents;
use crate::frontend::llvm::debug::{self, Layouts};
use crate::frontend::llvm::entries::{Role, RoleKind, sets_up};
use crate::frontend::llvm::graph::{
    self, Action, Graph, InlinedCall, Loop, Object, Placement, Site, Space, Storage, ThreadField,
};
use crate::frontend::llvm::ir::{Kind, Leaf, Linkage, Operand, Position, SymbolId};
use crate::frontend::llvm::term::{Node, Term};
use crate::program::{BinaryOp, FenceKind, Ordering};
use crate::source::InputError;

const MAX_SPAWNS: usize = 256;
const POSIX_RESULT: &[Leaf] = &[Leaf { offset: 0, bits: 64 }];
const C11_RESULT: &[Leaf] = &[Leaf { offset: 0, bits: 32 }];
/// The place of `_M_run` in the vtable of `std::thread::_State`.
const CPP_RUN: i64 = 16;
/// The words of Rust's `JoinInner`. Each holds the handle, so its layout does not matter.
const RUST_HANDLE_WORDS: [i64; 3] = [0, 8, 16];

/// A thread that has been started, but not yet evaluated.
#[derive(Clone)]
pub struct Spawn {
    context: Context,
    record: Term,
    many: bool,
    /// The function to run, then its arguments.
    words: Vec<Term>,
    /// What the function returns, should it be known only by its type.
    result: &'static [Leaf],
    scopes: Vec<Term>,
    scoped: bool,
    site: Site,
}

fn field(field: ThreadField) -> Space {
    Space::Thread(field)
}

impl<'m> Evaluator<'m> {
    pub fn evaluate(&mut self, roles: &[Role]) -> Result<Graph<'m>, InputError> {
        self.dispatched_among = None;
        self.budget.restart();
        for (index, role) in roles.iter().enumerate() {
            self.run_role(role, Context::default().with(index));
        }
        let mut next = 0;
        while let Some(&function) = self.budget.cut.get_index(next) {
            if !roles.iter().any(|role| role.functions.contains(&function)) {
                let name = self.describe(function).name.to_string();
                let role = Role { name, kind: RoleKind::AnyCaller, functions: vec![function] };
                self.run_role(&role, Context::default().with(("costly", function)));
            }
            next += 1;
        }
        let (mut spawned, mut handled) = (0, 0);
        loop {
            if let Some(spawn) = self.spawns.get(spawned).cloned() {
                self.run_spawned(&spawn, spawned);
                spawned += 1;
            } else if self.run_signal_handler(handled).is_some() {
                handled += 1;
            } else {
                break;
            }
        }
        self.graph.has_one_buffer = !self.world.library && spawned == 0 && handled > 0;
        self.spawns.clear();
        self.signals = Default::default();
        let graph = std::mem::take(&mut self.graph);
        if self.is_overdrawn() {
            self.budget.frugal = true;
            return self.evaluate(roles);
        }
        self.error.take().map_or(Ok(graph), Err)
    }

    /// Evaluates one thread. `body` gives the path on which it ends by returning.
    pub(super) fn run_thread(
        &mut self,
        name: String,
        current: Current,
        body: impl FnOnce(&mut Self, State) -> Option<State>,
    ) {
        let (entry, exit, first) =
            (self.graph.add_vertex(), self.graph.add_vertex(), self.graph.edges.next_idx());
        let (site, many) = (self.site, current.many);
        self.context = current.context;
        self.current = Current { exit: Some(exit), ..current };
        if let Some(state) = body(self, State::at(entry)) {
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

    fn run_role(&mut self, role: &Role, context: Context) {
        let Some(&last) = role.functions.last() else { return };
        self.start_at(last);
        let many = role.kind == RoleKind::AnyCaller;
        self.run_thread(
            role.name.clone(),
            Current { many, context, ..Current::default() },
            |this, mut state| {
                let record = this.object(context.with("record"), Storage::Stack);
                this.current.handle = Some(this.terms().intern(Node::Address(record)));
                if role.kind == RoleKind::OneCaller {
                    return Some(this.call_in_turn(state, &role.functions));
                }
                if !this.world.library {
                    this.own_globals(&mut state, true);
                }
                if role.kind == RoleKind::Startup {
                    this.register_destructors(&mut state);
                }
                for &function in &role.functions {
                    this.call_entry(&mut state, function)?;
                }
                this.run_handlers(&mut state)?;
                Some(state)
            },
        );
    }

    /// Those with `__attribute__((destructor))`.
    fn register_destructors(&mut self, state: &mut State) {
        let destructors = self.checked(self.module.destructors().map(Some)).unwrap_or_default();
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
        let body = self.checked(self.module.body(function))?;
        self.context = self.current.context.with(function);
        self.current.initialising = sets_up(&self.describe(function).name);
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
        if self.world.library {
            let in_memory = arguments.iter().filter(|it| it.attributes.holds_result);
            for value in in_memory.map(Passed::term).chain(result.iter().copied()) {
                self.expose(state, value);
            }
        }
        Some(result)
    }

    /// Gives the thread its thread-locals, and the first thread all globals, as private objects.
    fn own_globals(&mut self, state: &mut State, first: bool) {
        self.start_handlers(state);
        for (id, symbol) in self.module.symbols.iter_enumerated() {
            let mutable =
                !symbol.is_function && !symbol.constant && !symbol.name.starts_with("llvm.");
            if mutable && (symbol.thread_local || (first && symbol.is_defined())) {
                let (object, contents) = (self.global(id), self.initial_contents(id));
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

    pub(super) fn thread_operation(
        &mut self,
        state: &mut State,
        operation: Thread,
        function: SymbolId,
        call: Invocation,
    ) -> Option<Value> {
        let (first, second) = (call.argument(0), call.argument(1));
        self.leave_trace(state);
        match operation {
            Thread::Create(start) => {
                let words = vec![call.argument(start), call.argument(start + 1)];
                let result = if start == 1 { C11_RESULT } else { POSIX_RESULT };
                let handle = self.spawn(state, words, result, false);
                self.store_word(state, first, 0, handle);
            }
            Thread::Join => {
                self.join_thread(state, first);
                self.overwrite(state, second, 8);
            }
            Thread::Exit => {
                self.expose(state, first);
                self.run_handlers(state)?;
                self.finish(state);
                self.connect(state.at, self.current.exit?, Action::SKIP);
                return None;
            }
            Thread::Current => return Some(smallvec![self.current.handle?; call.result.len()]),
            Thread::CppStart => {
                let task = self.load_word(state, second, 0);
                let vtable = self.load_word(state, task, 0);
                let run = self.load_word(state, vtable, CPP_RUN);
                self.store_word(state, second, 0, Term::ZERO);
                let handle = self.spawn(state, vec![run, task], &[], false);
                self.store_word(state, first, 0, handle);
            }
            Thread::CppJoin | Thread::CppDetach => {
                if operation == Thread::CppJoin {
                    let handle = self.load_word(state, first, 0);
                    self.join_thread(state, handle);
                }
                self.store_word(state, first, 0, Term::ZERO);
            }
            Thread::RustSpawn => match self.rust_spawn(state, function, call) {
                Some(handle) => RUST_HANDLE_WORDS
                    .into_iter()
                    .for_each(|at| self.store_word(state, first, at, handle)),
                None => {
                    self.gap("the closure of this thread cannot be found; compile with debug information".to_owned());
                    return Some(self.call_plain(state, call));
                }
            },
            Thread::RustJoin => {
                let (this, arguments) = call.arguments.split_last()?;
                let handle = self.load_word(state, this.term(), 0);
                self.join_thread(state, handle);
                return Some(self.call_plain(state, Invocation { arguments, ..call }));
            }
            Thread::RustScope => {
                let counter = self.fixed_record("scope");
                self.current.scopes.push(counter);
                let result = self.call_body(state, function, call);
                self.current.scopes.pop();
                result.as_ref()?;
                self.wait_until(
                    state,
                    field(ThreadField::Running),
                    counter,
                    BinaryOp::Eq,
                    Term::ZERO,
                );
                return result;
            }
        }
        Some(smallvec![Term::ZERO; call.result.len()])
    }

    pub(super) fn fixed_record(&mut self, purpose: impl std::hash::Hash) -> Term {
        let record = Object {
            storage: Storage::Stack,
            placement: Placement::Fixed,
            repeated: false,
            variable: None,
        };
        let record = self.place(self.context.with(purpose), record);
        self.terms().intern(Node::Address(record))
    }

    /// Starts the closure through the function that the standard library wraps it in, which has
    /// the same generic arguments as `spawner` and takes the closure in the same way.
    fn rust_spawn(
        &mut self,
        state: &mut State,
        spawner: SymbolId,
        call: Invocation,
    ) -> Option<Term> {
        let module = self.module;
        let generics = |symbol| {
            Some(debug::Node::of_symbol(module, symbol)?.field("name")?.split_once('<')?.1)
        };
        let wanted = generics(spawner)?;
        let (runner, _) = module.symbols.iter_enumerated().find(|&(id, symbol)| {
            symbol.name.contains("__rust_begin_short_backtrace") && generics(id) == Some(wanted)
        })?;
        let body = self.checked(module.body(runner))?;
        let returns_in_memory =
            body.parameters.first().is_some_and(|first| first.attributes.holds_result);
        let count = body.parameters.len() - usize::from(returns_in_memory);
        let (options, closure) = call.arguments.split_at(call.arguments.len().checked_sub(count)?);

        let mut words = vec![self.constant(&Operand::Symbol(runner, 0))];
        words.extend(returns_in_memory.then(|| self.allocate(state, false)));
        words.extend(closure.iter().map(Passed::term));
        // A closure that is passed in memory moves to the new thread.
        let in_memory = body.blocks.first()?.instructions.iter().find_map(|instruction| {
            match instruction.kind {
                Kind::Declare { value, variable, in_memory: true }
                    if count == 1 && value.index() + 1 == body.parameters.len() =>
                {
                    debug::Node::new(module, module.symbols[runner].unit, variable)
                }
                _ => None,
            }
        });
        if let Some(variable) = in_memory {
            let mut layouts = Layouts::new(module);
            let layout = layouts.of_variable(variable)?;
            self.context = self.context.with("closure");
            let (moved, size) =
                (self.allocate(state, false), self.terms().constant(layouts.size(layout)));
            let original = std::mem::replace(words.last_mut()?, moved);
            self.copy(state, moved, original, size, Ordering::Plain);
        }
        Some(self.spawn(state, words, &[], options.last()?.term() != Term::ZERO))
    }

    /// Returns the handle.
    fn spawn(
        &mut self,
        state: &mut State,
        words: Vec<Term>,
        result: &'static [Leaf],
        scoped: bool,
    ) -> Term {
        self.current.thread_operations += 1;
        let record = self.fixed_record("thread");
        if self.spawns.len() >= MAX_SPAWNS {
            self.gap(format!("more than {MAX_SPAWNS} places start threads"));
            return record;
        }
        self.share_globals(state, |_| true);
        words.iter().for_each(|&word| self.share(state, word));
        self.graph.handed_over.extend(&words);
        let scopes = self.current.scopes.clone();
        if let (true, Some(&counter)) = (scoped, scopes.last()) {
            self.add(state, field(ThreadField::Running), counter, 1);
        }

        let many = self.current.many || self.current.repeating > 0;
        let mut handle = record;
        if many {
            let copy = self.add(state, field(ThreadField::Copies), record, 1);
            handle = self.terms().binary(BinaryOp::Add, record, copy);
        }
        for (&word, index) in words.iter().zip(0..) {
            if !self.world.is_closed(word) {
                let sent = self.fresh_base(word).unwrap_or(word);
                self.set(state, field(ThreadField::Argument(index)), handle, sent);
            }
        }
        self.set(state, field(ThreadField::Started), handle, Term::ONE);
        self.spawns.push(Spawn {
            context: self.context,
            record,
            many,
            words,
            result,
            scopes,
            scoped,
            site: self.site,
        });
        handle
    }

    /// The variable that holds the address of the object that a pointer is a fixed offset into.
    fn fresh_base(&self, pointer: Term) -> Option<Term> {
        match self.world.objects[self.world.terms.location(pointer)?.0].placement {
            Placement::Fresh(variable) => Some(variable),
            _ => None,
        }
    }

    fn run_spawned(&mut self, spawn: &Spawn, number: usize) {
        self.site = spawn.site;
        let name = match self.world.terms.node(spawn.words[0]) {
            Node::Function(function) if !self.describe(function).standard => {
                format!("{}#{}", self.describe(function).name, number + 1)
            }
            _ => format!("thread#{}", number + 1),
        };
        let current = Current {
            many: spawn.many,
            context: spawn.context.with("spawned"),
            scopes: spawn.scopes.clone(),
            joinable: true,
            ..Current::default()
        };
        self.run_thread(name, current, |this, mut state| {
            let copy = if spawn.many { this.terms().intern(Node::Tid) } else { Term::ZERO };
            let handle = this.terms().binary(BinaryOp::Add, spawn.record, copy);
            this.current.handle = Some(handle);
            this.wait_until(
                &mut state,
                field(ThreadField::Started),
                handle,
                BinaryOp::Ne,
                Term::ZERO,
            );
            if !this.world.library {
                this.own_globals(&mut state, false);
            }
            let words =
                spawn.words.iter().zip(0..).map(|(&word, index)| {
                    Passed::word(this.receive(&mut state, handle, word, index))
                });
            let words: Vec<_> = words.collect();
            this.call_start(&mut state, &words, spawn.result)?;
            this.run_handlers(&mut state)?;
            if let (true, Some(&counter)) = (spawn.scoped, spawn.scopes.last()) {
                this.add(&mut state, field(ThreadField::Running), counter, -1);
            }
            this.finish(&mut state);
            Some(state)
        });
    }

    /// Calls the first word with the others. What `join` gives is not followed.
    fn call_start(&mut self, state: &mut State, words: &[Passed], result: &[Leaf]) -> Option<()> {
        let (start, arguments) = (words[0].term(), &words[1..]);
        let body = match self.world.terms.node(start) {
            Node::Function(function) => self.checked(self.module.body(function)),
            _ => None,
        };
        let call = Invocation { arguments, result: body.map_or(result, |body| &body.result[..]) };
        let mut returned = self.call_pointer(state, start, call)?;
        let first = body.and_then(|body| body.parameters.first());
        returned.extend(first.filter(|it| it.attributes.holds_result).map(|_| call.argument(0)));
        returned.into_iter().for_each(|value| self.expose(state, value));
        Some(())
    }

    /// The new thread's view of a word that its creator passed.
    fn receive(&mut self, state: &mut State, handle: Term, word: Term, index: u8) -> Term {
        if self.world.is_closed(word) {
            return word;
        }
        let sent =
            self.update(state, field(ThreadField::Argument(index)), handle, 8, |_, _| Change::NONE);
        let base = self.fresh_base(word);
        let variable = base.unwrap_or_else(|| self.terms().either(word, word));
        if self.is_lost(word) {
            self.lost.insert(variable);
        }
        self.emit(state, Action::Assign(vec![(variable, sent)]));
        if base.is_some() { word } else { variable }
    }

    fn finish(&mut self, state: &mut State) {
        if let (true, Some(handle)) = (self.current.joinable, self.current.handle) {
            self.set(state, field(ThreadField::Finished), handle, Term::ONE);
        }
    }

    fn join_thread(&mut self, state: &mut State, handle: Term) {
        self.current.thread_operations += 1;
        // A library may be handed a thread that it did not start.
        let op = if self.world.library { BinaryOp::Ge } else { BinaryOp::Gt };
        self.wait_until(state, field(ThreadField::Finished), handle, op, Term::ZERO);
    }
}
