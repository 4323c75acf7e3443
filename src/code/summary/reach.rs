//! The call graph before any values are known: entry points, what they reach, and whose address
//! is taken.

use index_vec::{IndexVec, index_vec};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::facts::{Binding, Body, Call, Callee, End, Language, Op, Operand, Signature};
use super::link::{Behaviour, Code, SymbolId};
use crate::code::effects::{EndOf, Model, Sync, Thread};
use crate::program::Ordering;

const MAP_SHARED: i64 = 1;

type SymbolSet = IndexSet<SymbolId, FxBuildHasher>;

/// Where the address of a function is kept.
#[derive(Default)]
pub struct Taken {
    /// Its offsets in tables of virtual methods.
    pub slots: Vec<i64>,
    pub elsewhere: bool,
}

pub struct Reach {
    pub main: Option<SymbolId>,
    /// The functions that run before `main` or after it.
    pub startup: Vec<SymbolId>,
    /// The functions that code outside may call by name.
    pub public: Vec<SymbolId>,
    pub reached: SymbolSet,
    pub callers: IndexVec<SymbolId, Vec<SymbolId>>,
    pub taken: IndexMap<SymbolId, Taken, FxBuildHasher>,
    pub by_signature: FxHashMap<Signature, Vec<SymbolId>>,
    /// The functions that are handed to code that is not in view, or stored just before a call of it.
    pub handed_out: SymbolSet,
    /// Those that a thread is plainly started in.
    pub started: SymbolSet,
    /// The destructors of thread-specific data.
    pub at_thread_exit: SymbolSet,
    pub coroutines: SymbolSet,
    /// Rust's `fmt` functions whose address is taken.
    pub formatters: Vec<SymbolId>,
    /// The address of a function without a body is taken.
    pub takes_outside_functions: bool,
    pub takes_locks: bool,
    pub starts_threads: bool,
    /// Some thread is started in a function that the call does not name.
    pub starts_any: bool,
    pub calls_unseen: bool,
    /// It makes a system call by which the kernel may keep a pointer.
    pub calls_kernel: bool,
    pub maps_shared_memory: bool,
    /// It installs a signal handler, or registers a function to run at an end.
    pub has_handlers: bool,
    pub has_exceptions: bool,
    /// The user's code has a `catch`, so an exception of the C++ library need not end the program.
    pub catches: bool,
    pub has_virtual_bases: bool,
}

impl Reach {
    pub fn of(code: &Code) -> Self {
        let is_main = |&id: &SymbolId| {
            let symbol = code.symbol(id);
            symbol.name == "main" && code.body(id).is_some() && symbol.binding != Binding::Internal
        };
        let lists =
            code.symbols().filter(|&id| code.variable(id).is_some_and(|it| it.runs_at_start));
        let listed = lists.flat_map(|list| code.addresses_in(list)).map(|address| address.1);
        let mut reach = Self {
            main: code.symbols().find(is_main),
            startup: listed.filter(|&id| code.body(id).is_some()).collect(),
            public: Vec::new(),
            reached: SymbolSet::default(),
            callers: index_vec![Vec::new(); code.symbol_count()],
            taken: IndexMap::default(),
            by_signature: FxHashMap::default(),
            handed_out: SymbolSet::default(),
            started: SymbolSet::default(),
            at_thread_exit: SymbolSet::default(),
            coroutines: SymbolSet::default(),
            formatters: Vec::new(),
            takes_outside_functions: false,
            takes_locks: false,
            starts_threads: false,
            starts_any: false,
            calls_unseen: false,
            calls_kernel: false,
            maps_shared_memory: false,
            has_handlers: false,
            has_exceptions: false,
            catches: false,
            has_virtual_bases: code.symbols().any(|id| is_for_virtual_base(&code.symbol(id).name)),
        };
        let roots: Vec<_> = reach.startup.iter().copied().chain(reach.main).collect();
        reach.add(code, roots);
        if reach.main.is_none() || reach.calls_unseen {
            reach.add_public(code);
        }
        for &function in reach.taken.keys() {
            if let Some(body) = code.body(function) {
                reach.by_signature.entry(body.signature.clone()).or_default().push(function);
                // C code casts a callback to a type that drops its result.
                let is_c = code.facts(code.unit_of(function)).language != Language::Rust;
                if is_c && reach.taken[&function].elsewhere && !body.signature.results.is_empty() {
                    let dropping = Signature { results: SmallVec::new(), ..body.signature.clone() };
                    reach.by_signature.entry(dropping).or_default().push(function);
                }
                let name = &code.symbol(function).name;
                reach.formatters.extend(
                    (name.contains("3fmt") && code.path(function).ends_with("::fmt"))
                        .then_some(function),
                );
            } else {
                reach.takes_outside_functions = true;
                let shows_atomic =
                    matches!(code.behaviour(function), Behaviour::Known(Model::ShowsAtomic(_)));
                reach
                    .formatters
                    .extend((shows_atomic && reach.taken[&function].elsewhere).then_some(function));
                if let Behaviour::Known(Model::Thread(Thread::Create(_))) = code.behaviour(function)
                {
                    (reach.starts_any, reach.starts_threads) = (true, true);
                }
            }
        }
        reach
    }

    pub fn is_library(&self) -> bool {
        self.main.is_none()
    }

    fn add_public(&mut self, code: &Code) {
        let is_rust = |id| code.facts(code.unit_of(id)).language == Language::Rust;
        let is_public = |&id: &SymbolId| {
            let symbol = code.symbol(id);
            symbol.public && (symbol.offered || code.is_own(id))
        };
        // Beside a `main`, only what the program itself never calls can be meant for code outside.
        let is_wanted = |reach: &Self, id| reach.is_library() || !reach.reached.contains(&id);
        let public = code.symbols().filter(is_public).map(|id| code.without_alias(id));
        let public: SymbolSet = public.filter(|&id| is_wanted(self, id)).collect();
        self.add(code, public.iter().copied());
        // A hidden function that nothing here calls is there for the library's other files.
        let is_hidden = |&id: &SymbolId| {
            matches!(code.symbol(id).binding, Binding::Strong | Binding::Weak)
                && code.is_own(id)
                && !is_rust(id)
                && !self.reached.contains(&code.without_alias(id))
        };
        let hidden: Vec<_> =
            code.symbols().filter(is_hidden).map(|id| code.without_alias(id)).collect();
        self.add(code, hidden.iter().copied());
        let hidden = hidden.into_iter().filter(|&id| code.body(id).is_some());
        let functions = public.into_iter().filter(|&id| code.body(id).is_some()).chain(hidden);
        self.public = functions.collect::<SymbolSet>().into_iter().collect();
    }

    fn add(&mut self, code: &Code, roots: impl IntoIterator<Item = SymbolId>) {
        let mut next = self.reached.len();
        self.reached.extend(roots);
        while let Some(&id) = self.reached.get_index(next) {
            next += 1;
            if !code.is_function(id) {
                self.visit_variable(code, id);
            } else if let Some(body) = code.body(id)
                && !matches!(code.behaviour(id), Behaviour::Known(Model::RunMain { boxed: false }))
            {
                self.visit_function(code, id, body);
            }
        }
    }

    fn visit_variable(&mut self, code: &Code, id: SymbolId) {
        let name = &code.symbol(id).name;
        let mut first_slot = name.starts_with("vtable.").then_some(0);
        for (offset, symbol) in code.addresses_in(id) {
            self.reached.insert(symbol);
            if code.is_function(symbol) {
                let taken = self.taken.entry(symbol).or_default();
                taken.slots.extend(first_slot.map(|first| offset - first));
                taken.elsewhere |= first_slot.is_none();
            } else if name.starts_with("_ZTV") && code.symbol(symbol).name.starts_with("_ZTI") {
                first_slot = Some(offset + 8);
            }
        }
    }

    fn visit_function(&mut self, code: &Code, id: SymbolId, body: &Body) {
        let unit = code.unit_of(id);
        let symbol = |operand| match operand {
            Operand::Symbol(symbol, _) => Some(code.resolve(unit, symbol)),
            _ => None,
        };
        let is_given_memory = |call: &Call| {
            call.arguments.iter().any(|it| it.pointer && symbol(it.value).is_none())
                && matches!(call.callee, Callee::Direct(callee)
                    if matches!(code.behaviour(code.resolve(unit, callee)), Behaviour::Unseen))
        };
        if code.facts(unit).language != Language::Rust && body.calls().any(is_given_memory) {
            let stored = body.ops.iter().filter_map(|op| match *op {
                Op::Store { value, .. } => symbol(value).filter(|&it| code.body(it).is_some()),
                _ => None,
            });
            self.handed_out.extend(stored);
        }
        let mut mentioned = Vec::new();
        for op in &body.ops {
            self.takes_locks |= matches!(op, Op::Update { .. });
            if let Op::Call(call) = op
                && !self.visit_call(code, id, call, &symbol)
            {
                continue;
            }
            op.for_each_operand(|operand| mentioned.extend(symbol(operand)));
        }
        for block in &body.blocks {
            match &block.end {
                End::Return(values) => mentioned.extend(values.iter().filter_map(|&it| symbol(it))),
                End::Invoke { .. } => {
                    self.has_exceptions |= code.facts(unit).language != Language::Rust;
                }
                _ => {}
            }
        }
        for symbol in mentioned {
            self.reached.insert(symbol);
            if code.is_function(symbol) {
                self.taken.entry(symbol).or_default().elsewhere = true;
            }
        }
    }

    /// Returns whether the functions among the arguments may be called later, or through a pointer.
    fn visit_call(
        &mut self,
        code: &Code,
        caller: SymbolId,
        call: &Call,
        symbol: &impl Fn(Operand) -> Option<SymbolId>,
    ) -> bool {
        let Callee::Direct(callee) = call.callee else {
            self.calls_unseen |= call.callee == Callee::Assembly;
            self.calls_kernel |= call.callee == Callee::Kernel;
            return true;
        };
        let callee = code.resolve(code.unit_of(caller), callee);
        self.reached.insert(callee);
        if self.callers[callee].last() != Some(&caller) {
            self.callers[callee].push(caller);
        }
        self.catches |= code.symbol(callee).name == "__cxa_begin_catch"
            && !code.symbol(caller).standard
            && code.symbol(caller).name != "__clang_call_terminate";
        let given = || call.arguments.iter().filter_map(|argument| symbol(argument.value));
        match code.behaviour(callee) {
            Behaviour::Body(_) | Behaviour::Fence => {}
            Behaviour::Unseen => {
                self.calls_unseen = true;
                self.handed_out.extend(functions_within(code, given()));
            }
            Behaviour::Known(Model::RunMain { boxed: false }) => {
                self.reached.extend(given());
                given().for_each(|main| self.callers[main].push(caller));
                return false;
            }
            Behaviour::Known(Model::Thread(Thread::Create(index))) => {
                let start = symbol(call.argument(index));
                self.started.extend(start);
                self.starts_any |= start.is_none();
                self.starts_threads = true;
            }
            Behaviour::Known(
                Model::Thread(Thread::CppStart | Thread::RustSpawn) | Model::Unsupported,
            ) => {
                (self.starts_any, self.starts_threads) = (true, true);
            }
            Behaviour::Known(Model::Suspends) => _ = self.coroutines.insert(caller),
            Behaviour::Known(Model::Map) => {
                let flags = call.argument(3);
                self.maps_shared_memory |=
                    !matches!(flags, Operand::Integer(it) if it & MAP_SHARED == 0);
            }
            Behaviour::Known(model) if gives_to_kernel(model, code.name(callee)) => {
                self.calls_kernel = true
            }
            Behaviour::Known(Model::Sync(Sync::Lock)) => self.takes_locks = true,
            Behaviour::Known(model @ (Model::Signal | Model::SignalAction | Model::Defer(_))) => {
                if matches!(model, Model::Defer(EndOf::Thread | EndOf::EachThread)) {
                    self.at_thread_exit.extend(functions_within(code, given()));
                }
                self.has_handlers = true;
            }
            Behaviour::Known(Model::SetsJump) => self.has_exceptions = true,
            Behaviour::Known(_) => {}
        }
        true
    }

    /// For each function, the fewest of the user's frames on the way to one of `goals`.
    pub fn distances(
        &self,
        code: &Code,
        goals: impl Iterator<Item = SymbolId>,
    ) -> IndexVec<SymbolId, u8> {
        let mut distances = index_vec![u8::MAX; code.symbol_count()];
        let mut pending: std::collections::VecDeque<_> = goals.map(|goal| (goal, 0)).collect();
        while let Some((id, distance)) = pending.pop_front() {
            if distance >= distances[id] {
                continue;
            }
            distances[id] = distance;
            for &caller in &self.callers[id] {
                match code.symbol(caller).standard {
                    true => pending.push_front((caller, distance)),
                    false => pending.push_back((caller, (distance + 1).min(u8::MAX - 1))),
                }
            }
        }
        distances
    }
}

/// Only a class with a virtual base has a table of tables, or a virtual thunk.
fn is_for_virtual_base(symbol: &str) -> bool {
    symbol.starts_with("_ZTT") || symbol.starts_with("_ZTv")
}

pub fn gives_to_kernel(model: Model, name: &str) -> bool {
    model == Model::Sync(Sync::Syscall) || name == "ioctl"
}

/// The functions among the symbols, and those that their first values lead to.
pub fn functions_within(code: &Code, symbols: impl Iterator<Item = SymbolId>) -> Vec<SymbolId> {
    let (mut found, mut next): (SymbolSet, _) = (symbols.collect(), 0);
    while let Some(&id) = found.get_index(next) {
        found.extend(code.addresses_in(id).map(|address| address.1));
        next += 1;
    }
    found.into_iter().filter(|&id| code.body(id).is_some()).collect()
}

/// Whether a function itself has an access that is meant to race, a fence, or a known effect on
/// other threads.
pub fn synchronises(code: &Code, function: SymbolId) -> bool {
    match code.behaviour(function) {
        Behaviour::Known(model) => model.synchronises(),
        Behaviour::Fence => true,
        Behaviour::Unseen => false,
        Behaviour::Body(body) => body.ops.iter().any(|op| match op {
            Op::Load { from, awaited, .. } => *awaited || from.ordering != Ordering::Plain,
            Op::Store { to, non_temporal, .. } => *non_temporal || to.ordering != Ordering::Plain,
            Op::Update { .. } | Op::Fence { .. } => true,
            Op::Call(call) => call.callee == Callee::Kernel,
            _ => false,
        }),
    }
}

/// Such a function finds the `fmt` functions in memory, and not among its arguments.
pub fn takes_format_arguments(name: &str) -> bool {
    ["write_fmt", "::_print", "::_eprint", "format_inner", "fmt::write"]
        .iter()
        .any(|end| name.ends_with(end))
        || name.contains("fmt::Arguments")
}
