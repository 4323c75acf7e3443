//! What can be told of a function without running it.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::scope::Scope;
use crate::code::effects::{self, Model, Sync, Thread};
use crate::code::llvm::debug::is_standard;
use crate::code::llvm::ir::{Body, Callee, Kind, Module, Operand, SymbolId};
use crate::code::llvm::names::{demangle, is_rust, without_generics};
use crate::code::{Options, name_matches};
use crate::source::InputError;

/// How many functions and variables a [`Footprint`] looks at.
const MAX_FOOTPRINT: usize = 4000;
/// Part of the symbol of each function that destroys what a `std::shared_ptr` owns.
const DISPOSE: &str = "10_M_disposeEv";
const ALLOCATORS: [&str; 3] = ["malloc", "_Znwm", "___rust_alloc"];

#[derive(Clone)]
pub struct Description {
    pub name: Rc<str>,
    pub standard: bool,
    pub model: Option<Model>,
    /// The user promises that it drains the store buffer.
    pub is_fence: bool,
}

/// What a function may do, with all that it calls.
#[derive(Default)]
pub struct Footprint {
    /// The variables that it names.
    pub globals: Vec<SymbolId>,
    /// The functions whose addresses it takes.
    pub addresses: Vec<SymbolId>,
    pub synchronises: bool,
    pub runs_unseen_code: bool,
    /// It has an assertion of the user's, and those are wanted.
    pub asserts: bool,
    /// It may run functions that are not part of this footprint, on this thread or another.
    pub is_open: bool,
}

/// What a `fmt` function may do, with all that it calls.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    Nothing,
    /// No more than the `fmt` of some `dyn` value does.
    Dynamic,
    SharedMemory,
}

/// Each answer is worked out once.
pub struct Functions<'m> {
    module: &'m Module<'m>,
    options: &'m Options,
    scope: &'m Scope,
    /// The first error in the IR. Evaluation goes on without what could not be read.
    pub error: Option<InputError>,
    pub recursive_mutexes: bool,
    descriptions: FxHashMap<SymbolId, Description>,
    sync_free: FxHashMap<SymbolId, bool>,
    hiding: FxHashMap<SymbolId, bool>,
    footprints: FxHashMap<SymbolId, Rc<Footprint>>,
    formatters: FxHashMap<SymbolId, Reach>,
    any_formats_shared_memory: Option<bool>,
    destructors_of_any: Option<Vec<SymbolId>>,
    disposal_synchronises: Option<bool>,
    allocator: Option<Option<SymbolId>>,
}

impl<'m> Functions<'m> {
    pub fn new(module: &'m Module<'m>, options: &'m Options, scope: &'m Scope) -> Self {
        Self {
            module,
            options,
            scope,
            error: None,
            recursive_mutexes: effects::has_recursive_mutexes(module),
            descriptions: FxHashMap::default(),
            sync_free: FxHashMap::default(),
            hiding: FxHashMap::default(),
            footprints: FxHashMap::default(),
            formatters: FxHashMap::default(),
            any_formats_shared_memory: None,
            destructors_of_any: None,
            disposal_synchronises: None,
            allocator: None,
        }
    }

    pub fn checked<T>(&mut self, result: Result<Option<T>, InputError>) -> Option<T> {
        result.unwrap_or_else(|error| {
            self.error.get_or_insert(error);
            None
        })
    }

    pub fn body(&mut self, function: SymbolId) -> Option<&'m Body> {
        self.checked(self.module.body(function))
    }

    pub fn describe(&mut self, id: SymbolId) -> Description {
        let (module, fences) = (self.module, &self.options.contracts.fences);
        let description = self.descriptions.entry(id).or_insert_with(|| {
            let symbol = &module.symbols[id];
            let (name, standard) = (demangle(symbol.name), is_standard(module, id));
            // rustc makes it for `catch_unwind`, without debug information.
            let standard = standard || symbol.name == "__rust_try";
            Description {
                model: effects::model(&name, standard, symbol.is_defined()),
                is_fence: fences.iter().any(|it| name_matches(it, &without_generics(&name))),
                name: name.into(),
                standard,
            }
        });
        description.clone()
    }

    pub fn is_rust_or_standard(&mut self, id: SymbolId) -> bool {
        self.describe(id).standard || is_rust(self.module.symbols[id].name)
    }

    /// The symbols in the body of a function, or in the first value of a variable.
    pub fn named_by(&self, id: SymbolId) -> Vec<SymbolId> {
        self.module.named_in(id).map(|(named, _)| named).collect()
    }

    /// The versions that an `ifunc` chooses from when the program is loaded.
    pub fn versions(&self, id: SymbolId) -> Option<Vec<SymbolId>> {
        let (module, symbol) = (self.module, &self.module.symbols[id]);
        symbol.is_ifunc().then(|| {
            let named = module.named_in(id).flat_map(|(resolver, _)| module.named_in(resolver));
            let taken = named.filter(|&(id, called)| !called && module.symbols[id].is_function);
            taken.map(|(version, _)| version).collect()
        })
    }

    fn has_racing_plain_access(&self, function: SymbolId) -> bool {
        self.scope.races_in(self.module, function)
    }

    /// Whether nothing that a call of the function runs synchronises or names a mutable global.
    pub fn is_sync_free(&mut self, function: SymbolId) -> bool {
        let (mut pending, mut seen) = (vec![function], FxHashSet::default());
        while let Some(id) = pending.pop() {
            let id = self.module.resolve(id);
            let symbol = &self.module.symbols[id];
            let sync_free = match self.sync_free.get(&id).copied() {
                Some(sync_free) => sync_free,
                None if !seen.insert(id) => true,
                None if !symbol.is_function => symbol.constant || !symbol.is_defined(),
                None if self.describe(id).is_fence => false,
                None => match self.describe(id).model {
                    Some(Model::Formatter | Model::Stringifies) => !self.formats_shared_memory(id),
                    Some(model) => !model.synchronises(),
                    None => self.body(id).is_some_and(|body| {
                        pending.extend(body.callees.iter().chain(&body.mentions));
                        !body.synchronises && !self.has_racing_plain_access(id)
                    }),
                },
            };
            if !sync_free {
                self.sync_free.insert(function, false);
                return false;
            }
        }
        self.sync_free.extend(seen.into_iter().map(|id| (id, true)));
        true
    }

    /// Whether the function is, or directly leads to, one of the user's that synchronises.
    pub fn runs_user_code(&mut self, function: SymbolId) -> bool {
        self.any_runs_user_code(vec![function])
    }

    /// Likewise for the body that the function's model replaces.
    pub fn hides_user_code(&mut self, function: SymbolId) -> bool {
        if let Some(&known) = self.hiding.get(&function) {
            return known;
        }
        let callees = self.body(function).map(|body| body.callees.clone());
        let hides = self.any_runs_user_code(callees.unwrap_or_default())
            || self.drops_dyn(function) && !self.destructors_in_tables("drop_").is_empty();
        *self.hiding.entry(function).or_insert(hides)
    }

    /// Whether it may drop a Rust `dyn`, whose destructor only a table names.
    fn drops_dyn(&mut self, function: SymbolId) -> bool {
        let (mut pending, mut seen) = (vec![function], FxHashSet::default());
        while let Some(id) = pending.pop() {
            let name = self.module.symbols[id].name;
            if name.contains("drop_") && self.describe(id).name.contains("<dyn ") {
                return true;
            }
            let callees = self.body(self.module.resolve(id)).into_iter().flat_map(|it| &it.callees);
            pending.extend(callees.filter(|&&callee| seen.insert(callee)));
        }
        false
    }

    fn any_runs_user_code(&mut self, mut pending: Vec<SymbolId>) -> bool {
        let mut seen = FxHashSet::default();
        while let Some(id) = pending.pop() {
            let id = self.module.resolve(id);
            if !seen.insert(id) || !self.module.symbols[id].is_function {
                continue;
            }
            let description = self.describe(id);
            match description.model.is_none().then(|| self.body(id)).flatten() {
                Some(body) if description.standard => pending.extend(&body.callees),
                Some(_) if !self.is_sync_free(id) => return true,
                _ => {}
            }
        }
        false
    }

    /// The program's own allocator, if it synchronises.
    pub fn allocator(&mut self) -> Option<SymbolId> {
        if self.allocator.is_none() {
            let symbols = &self.module.symbols;
            let allocates = |name: &str| {
                let fits =
                    |part: &&str| name == *part || name.starts_with("_R") && name.ends_with(part);
                ALLOCATORS.iter().any(fits)
            };
            let mut allocators = symbols.indices().filter(|&id| allocates(symbols[id].name));
            self.allocator = Some(allocators.find(|&id| self.runs_user_code(id)));
        }
        self.allocator.flatten()
    }

    /// Whether the destructor or deleter of some object that a `std::shared_ptr` owns synchronises.
    pub fn disposal_synchronises(&mut self) -> bool {
        if self.disposal_synchronises.is_none() {
            let symbols = &self.module.symbols;
            let is_destructor =
                |name: &str| ["D0Ev", "D1Ev", "D2Ev"].iter().any(|it| name.ends_with(it));
            let destructors_matter = symbols.indices().any(|id| {
                is_destructor(symbols[id].name)
                    && !self.describe(id).standard
                    && self.leads_to_synchronisation(id)
            });
            let mut disposers = symbols.indices().filter(|&id| symbols[id].name.contains(DISPOSE));
            // The pointer is a deleter, or else leads to a virtual destructor.
            self.disposal_synchronises = Some(disposers.any(|id| {
                let may_matter =
                    destructors_matter || symbols[id].name.contains("_Sp_counted_deleter");
                self.runs_user_code(id) || may_matter && self.leads_to_synchronisation(id)
            }));
        }
        self.disposal_synchronises == Some(true)
    }

    /// Whether it or a callee has a racing access, a fence or a call through a pointer.
    fn leads_to_synchronisation(&mut self, function: SymbolId) -> bool {
        let (mut pending, mut seen) = (vec![function], FxHashSet::default());
        while let Some(id) = pending.pop() {
            let id = self.module.resolve(id);
            let description = self.describe(id);
            let is_followed = description.model.is_none() && seen.insert(id);
            match is_followed.then(|| self.body(id)).flatten() {
                Some(body) if body.synchronises => return true,
                Some(body) => pending.extend(&body.callees),
                None => {}
            }
        }
        false
    }

    /// The destructors of the types that are ever made a `dyn Any`, if they run user code.
    pub fn destructors_of_any(&mut self) -> Vec<SymbolId> {
        if self.destructors_of_any.is_none() {
            self.destructors_of_any = Some(self.destructors_in_tables("7type_id"));
        }
        self.destructors_of_any.clone().unwrap_or_default()
    }

    /// Those that run user code, in the tables that name such a function. A thread's closure is in
    /// one too, but only its own thread drops it.
    fn destructors_in_tables(&mut self, function: &str) -> Vec<SymbolId> {
        let symbols = &self.module.symbols;
        let is_table =
            |id: &SymbolId| symbols[*id].constant && symbols[*id].text().contains(function);
        let mut listed: Vec<_> =
            symbols.indices().filter(is_table).flat_map(|id| self.named_by(id)).collect();
        listed.retain(|&it| {
            let name = symbols[it].name;
            name.contains("drop_") && !name.contains("spawn_unchecked") && self.runs_user_code(it)
        });
        listed
    }

    pub fn footprint(&mut self, function: SymbolId) -> Rc<Footprint> {
        if let Some(known) = self.footprints.get(&function) {
            return known.clone();
        }
        let (module, mut footprint) = (self.module, Footprint::default());
        let (mut pending, mut seen) = (vec![function], FxHashSet::from_iter([function]));
        while let Some(id) = pending.pop().filter(|_| seen.len() <= MAX_FOOTPRINT) {
            if self.add_own_effects(id, &mut footprint) {
                for (named, called) in module.named_in(id) {
                    let is_taken = !called && module.symbols[named].is_function;
                    footprint.addresses.extend(is_taken.then_some(named));
                    pending.extend(seen.insert(named).then_some(named));
                }
            }
        }
        footprint.is_open |= seen.len() > MAX_FOOTPRINT;
        footprint.synchronises |= footprint.is_open || footprint.runs_unseen_code;
        self.footprints.entry(function).or_insert(Rc::new(footprint)).clone()
    }

    /// Returns whether the symbols that this one names matter too.
    fn add_own_effects(&mut self, id: SymbolId, footprint: &mut Footprint) -> bool {
        let symbol = &self.module.symbols[id];
        if !symbol.is_function {
            footprint.globals.extend((!symbol.constant).then_some(id));
            return true;
        }
        let model = self.describe(id).model;
        if let Some(model) = model.filter(|it| !matches!(it, Model::Formatter | Model::Stringifies))
        {
            footprint.synchronises |= model.synchronises();
            footprint.is_open |= leaves_the_call(model);
            return false;
        }
        match self.body(id) {
            Some(body) => {
                footprint.asserts |= self.options.asserts
                    && !self.describe(id).standard
                    && body
                        .callees
                        .iter()
                        .any(|&it| self.describe(it).model == Some(Model::FailsAssertion));
                footprint.synchronises |= body.synchronises && !only_dispatches(body);
                footprint.synchronises |= self.has_racing_plain_access(id);
                footprint.is_open |=
                    model.is_none() && synchronising_instructions(body).any(is_indirect);
            }
            // A personality function is only named.
            None => footprint.runs_unseen_code |= !symbol.name.contains("_personality"),
        }
        true
    }

    pub fn is_formatter(&mut self, function: SymbolId) -> bool {
        let symbol = &self.module.symbols[function];
        symbol.is_function
            && symbol.name.contains("3fmt")
            && without_generics(&self.describe(function).name).ends_with("::fmt")
    }

    /// Whether a `fmt` function is worth following.
    pub fn formats_shared_memory(&mut self, formatter: SymbolId) -> bool {
        match self.reach(formatter) {
            Reach::Nothing => false,
            Reach::SharedMemory => true,
            Reach::Dynamic => self.any_formats_shared_memory.unwrap_or_else(|| {
                let any = (self.module.symbols.indices())
                    .any(|it| self.is_formatter(it) && self.reach(it) == Reach::SharedMemory);
                *self.any_formats_shared_memory.insert(any)
            }),
        }
    }

    fn reach(&mut self, formatter: SymbolId) -> Reach {
        if let Some(&known) = self.formatters.get(&formatter) {
            return known;
        }
        let (mut pending, mut seen) = (vec![formatter], FxHashSet::default());
        let mut reach = Reach::Nothing;
        while let Some(id) = pending.pop().filter(|_| reach != Reach::SharedMemory) {
            let id = self.module.resolve(id);
            if seen.insert(id) {
                match self.own_reach(id, &mut pending) {
                    Reach::Nothing => {}
                    more => reach = more,
                }
            }
        }
        self.formatters.insert(formatter, reach);
        reach
    }

    /// What a symbol does itself. Those that it leads to are added to `pending`.
    fn own_reach(&mut self, id: SymbolId, pending: &mut Vec<SymbolId>) -> Reach {
        let shared_if = |shared| if shared { Reach::SharedMemory } else { Reach::Nothing };
        let symbol = &self.module.symbols[id];
        if !symbol.is_function {
            let mut listed = self.named_by(id);
            listed.retain(|&it| !self.module.symbols[it].is_function || self.is_formatter(it));
            pending.extend(listed);
            return shared_if(symbol.is_defined() && !symbol.constant);
        }
        let model = self.describe(id).model;
        if let Some(model) = model.filter(|it| !matches!(it, Model::Formatter | Model::Stringifies))
        {
            return shared_if(model.synchronises());
        }
        let Some(body) = self.body(id) else { return Reach::SharedMemory };
        pending.extend(body.callees.iter().chain(&body.mentions));
        if body.synchronises && model.is_some() && only_dispatches(body) {
            return Reach::Dynamic;
        }
        shared_if(body.synchronises || self.options.plain_races || self.has_racing_plain_access(id))
    }
}

/// Whether it makes code run elsewhere or later, or goes on elsewhere itself.
fn leaves_the_call(model: Model) -> bool {
    use Model::*;
    match model {
        Model::Thread(operation) => {
            matches!(operation, self::Thread::Create(_) | self::Thread::CppStart)
                || matches!(
                    operation,
                    self::Thread::RustSpawn | self::Thread::RustScope | self::Thread::Exit
                )
        }
        Model::Sync(operation) => {
            matches!(operation, self::Sync::Count(..0) | self::Sync::OnceProxy)
        }
        _ => matches!(
            model,
            Defer(_)
                | Signal
                | SignalAction
                | Quits
                | Throws
                | Forks
                | SetsJump
                | Jumps
                | Suspends
                | Resumes
                | RunMain { .. }
                | Unsupported
        ),
    }
}

fn synchronising_instructions(body: &Body) -> impl Iterator<Item = &Kind> {
    let kinds = body.blocks.iter().flat_map(|block| &block.instructions).map(|it| &it.kind);
    kinds.filter(|kind| kind.synchronises())
}

fn is_indirect(kind: &Kind) -> bool {
    let Kind::Call(call) = kind else { return false };
    matches!(&call.callee, Callee::Pointer(callee) if !matches!(callee, Operand::Symbol(..)))
}

/// Whether calls through pointers are all that makes a body count as synchronising.
fn only_dispatches(body: &Body) -> bool {
    synchronising_instructions(body).all(is_indirect)
}
