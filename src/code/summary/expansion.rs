//! Expands the functions that entry points reach, each once for what is known of its arguments.
//!
//! An argument is kept only where it can matter: near synchronisation, or if it leads to a racing
//! cell. Past a budget, arguments are forgotten, which can only add accesses.

use std::borrow::Cow;

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::cells::{Base, TypeRef};
use super::events;
use super::facts::{Body, Call, Callee, Language, Parameter, Signature, ValueId};
use super::graph::{Event, Graph, InstanceId, Invocation};
use super::link::{Behaviour, SymbolId, UnitId};
use super::pointer::{Owner, Pointer, Value};
use super::reach::{Taken, functions_within, takes_format_arguments};
use super::splice::{Ends, add_call, is_small, splice};
use super::threads::EntryPoint;
use super::uses::Uses;
use super::values::{Calls, Target, Targets, Values};
use super::world::{Instance, Summary, World};
use crate::code::effects::{Model, Sync};
use crate::code::llvm::names::is_rust;
use crate::sorted::Sort;

/// Deeper calls wait until the stack has unwound.
const MAX_DEPTH: usize = 100;
/// How many of the user's frames above a synchronising function keep their arguments.
const NEAR: u8 = 3;
/// A function of this many operations that returns a pointer is an accessor.
const ACCESSOR_OPS: usize = 24;
/// How many operations all instances of one function may have, in each of three stages.
pub const BUDGET: usize = 40_000;
/// Memory orders and truth values.
pub const FLAGS: std::ops::RangeInclusive<i64> = 0..=5;

pub type Arguments = SmallVec<[Value; 2]>;

pub struct Expansion<'w, 'c, 'u> {
    world: &'w mut World<'c, 'u>,
    known: FxHashMap<(SymbolId, Arguments), InstanceId>,
    choices: FxHashMap<(Vec<SymbolId>, Arguments), InstanceId>,
    candidates: FxHashMap<Demand<'u>, Vec<SymbolId>>,
    spent: IndexVec<SymbolId, usize>,
    postponed: Vec<(InstanceId, SymbolId, Arguments)>,
    depth: usize,
}

/// What a call through a pointer asks of its callee.
#[derive(PartialEq, Eq, Hash)]
struct Demand<'u> {
    signature: Signature,
    slot: Option<i64>,
    records: SmallVec<[Option<&'u str>; 4]>,
}

impl<'w, 'c, 'u> Expansion<'w, 'c, 'u> {
    pub fn new(world: &'w mut World<'c, 'u>) -> Self {
        let spent = index_vec![0; world.code.symbol_count()];
        let (known, choices, candidates, postponed) = Default::default();
        Self { world, known, choices, candidates, spent, postponed, depth: 0 }
    }

    pub fn entry_point(&mut self, entry: &EntryPoint) -> InstanceId {
        let mut arguments = Arguments::new();
        let World { code, cells, seen, .. } = &*self.world;
        let is_lent = |&index: &usize| {
            let pointee = code.body(entry.function).and_then(|body| body.parameters[index].pointee);
            let record =
                pointee.and_then(|ty| cells.record_name(TypeRef(code.unit_of(entry.function), ty)));
            record.is_some_and(|record| seen.lent.contains(record))
        };
        for &index in entry.exclusive.iter().filter(|index| !is_lent(index)) {
            arguments.resize(index + 1, Value::Unset);
            arguments[index] = Pointer { owner: Owner::Exclusive, ..Pointer::UNKNOWN }.into();
        }
        let mut id = self.instance(entry.function, arguments);
        let reach = self.world.reach;
        if !reach.is_library() && !reach.at_thread_exit.is_empty() && !entry.is_public {
            id = self.with_destructors(id);
        }
        while let Some((id, function, arguments)) = self.postponed.pop() {
            self.expand(id, function, &arguments);
        }
        if entry.is_public {
            self.note_results(entry, id);
        }
        id
    }

    /// Notes what a public function lets its callers get at.
    fn note_results(&mut self, entry: &EntryPoint, instance: InstanceId) {
        let World { code, cells, instances, seen, .. } = &mut *self.world;
        let (Some(summary), Some(body)) = (&instances[instance].summary, code.body(entry.function))
        else {
            return;
        };
        for symbol in summary.results.iter().flat_map(Value::symbols) {
            seen.hand_out(symbol, !is_rust(&code.symbol(entry.function).name));
        }
        let returns_in_memory = body.parameters.iter().any(|parameter| parameter.holds_result);
        for &index in &entry.exclusive {
            let mut results = summary.results.iter().flat_map(Value::pointers);
            let lends = results.any(|pointer| pointer.origin == Some(ValueId::new(index)))
                || returns_in_memory && summary.publishes.contains(&index);
            let pointee = body.parameters[index].pointee.filter(|_| lends);
            let record =
                pointee.and_then(|ty| cells.record_name(TypeRef(code.unit_of(entry.function), ty)));
            seen.lent.extend(record.map(str::to_owned));
        }
    }

    /// An instance that runs a thread, and then the destructors of its thread-specific data.
    fn with_destructors(&mut self, thread: InstanceId) -> InstanceId {
        let destructors = self.world.reach.at_thread_exit.iter().copied().collect();
        let (destructor, mut graph) =
            (self.choice(destructors, Arguments::new()), Graph::default());
        let ended = graph.add(Event::Pass);
        graph.connect(ended, Graph::EXIT);
        for (callee, from) in [(thread, Graph::ENTRY), (destructor, ended)] {
            let (arguments, uses) = (Box::default(), Uses::RETURNED);
            let call = Invocation { callee, site: None, arguments, uses, is_sure: true };
            add_call(self.world, &mut graph, Ends { from, returns: ended, raises: None }, call);
        }
        self.world.instances.push(Instance {
            function: None,
            summary: Some(Summary::default()),
            graph,
        })
    }

    fn instance(&mut self, function: SymbolId, arguments: Arguments) -> InstanceId {
        let key = (function, arguments);
        if let Some(&known) = self.known.get(&key) {
            return known;
        }
        let id =
            self.world.instances.push(Instance { function: Some(function), ..Instance::default() });
        self.known.insert(key.clone(), id);
        self.spent[function] += 8 + self.world.code.body(function).map_or(0, |body| body.ops.len());
        match self.depth < MAX_DEPTH {
            true => self.expand(id, function, &key.1),
            false => self.postponed.push((id, function, key.1)),
        }
        id
    }

    fn expand(&mut self, id: InstanceId, function: SymbolId, arguments: &[Value]) {
        let body = self.world.code.body(function).expect("only functions with a body are expanded");
        self.depth += 1;
        let values = Values::of(self, function, body, arguments);
        self.depth -= 1;
        let (graph, summary) = events::expand(self.world, &values);
        self.world.instances[id] =
            Instance { function: Some(function), summary: Some(summary), graph };
    }

    fn called(&mut self, function: SymbolId, body: &Body, given: &[Value]) -> InstanceId {
        let given = with_shared_origins(given);
        let kept = |this: &mut Self, stage| {
            let pairs = body.parameters.iter().zip(given.iter());
            let mut kept: Arguments =
                pairs.map(|(it, value)| this.kept(function, body, it, value, stage)).collect();
            kept.truncate(
                kept.iter().rposition(|value| *value != Value::Unset).map_or(0, |last| last + 1),
            );
            kept
        };
        let (key, stage) = ((function, kept(self, 0)), self.spent[function] / BUDGET);
        match self.known.get(&key) {
            Some(&known) => known,
            None if stage == 0 => self.instance(function, key.1),
            None => {
                let arguments = kept(self, stage);
                self.instance(function, arguments)
            }
        }
    }

    /// What an instance is told of an argument. `Unset` stands for nothing.
    fn kept(
        &mut self,
        function: SymbolId,
        body: &Body,
        parameter: &Parameter,
        value: &Value,
        stage: usize,
    ) -> Value {
        let World { code, cells, racing, to_synchronisation, .. } = &mut *self.world;
        let distance = to_synchronisation[function];
        let pointers = match *value {
            Value::Integer(flag) if distance <= NEAR && FLAGS.contains(&flag) && stage < 3 => {
                return value.clone();
            }
            Value::Integer(_) if distance <= 1 && stage == 0 => return value.clone(),
            Value::Pointers(ref pointers) if pointers[..] != [Pointer::UNKNOWN] => pointers,
            _ => return Value::Unset,
        };
        let declared = parameter.pointee.map(|ty| TypeRef(code.unit_of(function), ty));
        let record = declared.and_then(|ty| cells.record_name(ty));
        // The callee finds the members of a record by its type.
        let races =
            record.is_none() && pointers.iter().any(|&pointer| racing.lies_at(cells, pointer));
        if stage >= 2 {
            return if races { Pointer { races, ..Pointer::UNKNOWN }.into() } else { Value::Unset };
        }
        let is_accessor = body.ops.len() <= ACCESSOR_OPS && body.signature.results.contains(&64);
        let matters = |pointer: &Pointer| {
            matches!(pointer.base, Base::Symbol(id) if code.is_function(id))
                || pointer.owner != Owner::Shared
                    && record.is_some_and(|record| racing.lies_in(record))
        };
        let is_wanted = distance <= NEAR || is_accessor && parameter.pointer && stage == 0;
        if !(races || is_wanted || pointers.iter().any(matters)) {
            return Value::Unset;
        }
        let plain = |&pointer: &Pointer| {
            let own = cells.type_of(pointer.base).and_then(|ty| cells.record_name(ty));
            let is_declared = matches!(pointer.base, Base::Object { .. })
                && pointer.offset == 0
                && own.is_some()
                && own == record;
            let base = if is_declared { Pointer::UNKNOWN.base } else { pointer.base };
            // Whether an object of no known type is shared matters only to an access that races.
            let is_idle = base == Pointer::UNKNOWN.base && distance > NEAR && !matters(&pointer);
            let owner = if is_idle { Owner::Shared } else { pointer.owner };
            Pointer {
                base,
                owner,
                origin: None,
                indexed: pointer.indexed && !is_declared,
                ..pointer
            }
        };
        let kept: Value = pointers.iter().map(plain).collect();
        if kept == Value::any() { Value::Unset } else { kept }
    }

    fn add_target(
        &mut self,
        targets: &mut Targets,
        function: SymbolId,
        arguments: &[Value],
        is_sure: bool,
    ) {
        let code = self.world.code;
        let given = || functions_within(code, arguments.iter().flat_map(Value::symbols));
        let (target, callbacks) = match code.behaviour(function) {
            Behaviour::Body(body) => (
                Target::Instance { id: self.called(function, body, arguments), is_sure },
                Vec::new(),
            ),
            Behaviour::Fence => (Target::Fence, Vec::new()),
            Behaviour::Unseen => (Target::Unseen, self.known_outside(function, given(), arguments)),
            Behaviour::Known(Model::RunMain { boxed: false }) if !given().is_empty() => (
                Target::Instance { id: self.instance(given()[0], Arguments::new()), is_sure },
                Vec::new(),
            ),
            Behaviour::Known(model) => {
                (Target::Known(model, function), self.callbacks(model, function, given))
            }
        };
        targets.choices.push(target);
        if !callbacks.is_empty() {
            targets.callbacks.push(self.choice(callbacks, Arguments::new()));
        }
    }

    /// The functions that an unseen one may call: those that it is given now or was given before.
    fn known_outside(
        &self,
        function: SymbolId,
        mut given: Vec<SymbolId>,
        arguments: &[Value],
    ) -> Vec<SymbolId> {
        let World { code, reach, cells, .. } = &*self.world;
        // What a Rust crate calls without IR is the standard library, which keeps no callback.
        if code.facts(code.unit_of(function)).language == Language::Rust {
            return given;
        }
        let objects = arguments.iter().flat_map(Value::pointers);
        for object in objects.filter_map(|it| cells.type_of(it.base)) {
            let is_its_method = |&(&id, taken): &(&SymbolId, &Taken)| {
                let this = code.body(id).and_then(|body| body.parameters.first()?.pointee);
                let this = this.filter(|_| !taken.slots.is_empty());
                let this = this.map(|ty| TypeRef(code.unit_of(id), ty));
                this.is_some_and(|it| cells.encloses(it, object) || cells.encloses(object, it))
            };
            given.extend(reach.taken.iter().filter(is_its_method).map(|method| *method.0));
        }
        given.extend(&reach.handed_out);
        given.order();
        given.dedup();
        given
    }

    /// The functions that a known one may run before it returns.
    fn callbacks(
        &self,
        model: Model,
        function: SymbolId,
        given: impl Fn() -> Vec<SymbolId>,
    ) -> Vec<SymbolId> {
        let (code, reach) = (self.world.code, self.world.reach);
        let taken = |wanted: &dyn Fn(SymbolId, &Body) -> bool| {
            let taken = reach.taken.keys().copied();
            taken.filter(|&id| code.body(id).is_some_and(|body| wanted(id, body))).collect()
        };
        match model {
            Model::Resumes => reach.coroutines.iter().copied().collect(),
            Model::Formats if takes_format_arguments(code.name(function)) => {
                reach.formatters.clone()
            }
            Model::Sync(Sync::Once | Sync::OnceProxy) | Model::RunMain { .. }
                if given().is_empty() =>
            {
                taken(&|_, body| {
                    body.parameters.len() <= usize::from(model != Model::Sync(Sync::Once))
                })
            }
            Model::Formats | Model::Plain | Model::Writes | Model::RunMain { .. } => given(),
            Model::Sync(Sync::Once | Sync::RustOnce) => given(),
            _ => Vec::new(),
        }
    }

    /// An instance that runs any one of the functions.
    fn choice(&mut self, functions: Vec<SymbolId>, arguments: Arguments) -> InstanceId {
        let key = (functions, arguments);
        if let Some(&known) = self.choices.get(&key) {
            return known;
        }
        let id = self.world.instances.push(Instance::default());
        self.choices.insert(key.clone(), id);
        let mut graph = Graph::default();
        let raises = self.world.reach.has_exceptions.then_some(Graph::RAISE);
        let ends = Ends { from: Graph::ENTRY, returns: Graph::EXIT, raises };
        for &function in &key.0 {
            let Behaviour::Body(body) = self.world.code.behaviour(function) else {
                graph.connect(Graph::ENTRY, Graph::EXIT);
                continue;
            };
            let callee = self.called(function, body, &key.1);
            let inner = &self.world.instances[callee].graph;
            let only_drains =
                || inner.nodes.iter().all(|node| matches!(node.event, Event::Pass | Event::Drain));
            if is_small(self.world, callee) && only_drains() {
                splice(&mut graph, inner, ends, Event::clone);
            } else {
                let (arguments, is_sure) = (Box::default(), key.0.len() == 1);
                let call =
                    Invocation { callee, site: None, arguments, uses: Uses::RETURNED, is_sure };
                add_call(self.world, &mut graph, ends, call);
            }
        }
        let summary = Summary { publishes: (0..32).collect(), ..Summary::default() };
        self.world.instances[id] =
            Instance { function: None, summary: Some(summary), graph: graph.contracted() };
        id
    }

    /// The functions whose address is taken, and that fit the call.
    fn candidates(&mut self, call: &Call, slot: Option<i64>, arguments: &[Value]) -> Vec<SymbolId> {
        let World { code, reach, cells, .. } = &*self.world;
        let type_of = |value: &Value| match value.pointers() {
            [only] if only.offset == 0 => {
                cells.type_of(only.base).filter(|&ty| cells.record_name(ty).is_some())
            }
            _ => None,
        };
        let mut types: SmallVec<[_; 4]> = arguments.iter().map(type_of).collect();
        // A virtual base has no fixed place in its object, so types cannot rule an override out.
        if reach.has_virtual_bases && slot.is_some() {
            types.iter_mut().take(2).for_each(|this| *this = None);
        }
        let records = types.iter().map(|ty| cells.record_name((*ty)?)).collect();
        let fits = |&function: &SymbolId| {
            let taken = &reach.taken[&function];
            let mut pairs =
                code.body(function).into_iter().flat_map(|body| &body.parameters).zip(&types);
            (taken.elsewhere || slot.is_none_or(|slot| taken.slots.contains(&slot)))
                && pairs.all(|(parameter, &given)| {
                    let declared = parameter.pointee.map(|ty| TypeRef(code.unit_of(function), ty));
                    let declared = declared.filter(|&ty| cells.record_name(ty).is_some());
                    declared
                        .zip(given)
                        .is_none_or(|(a, b)| cells.encloses(a, b) || cells.encloses(b, a))
                })
        };
        let found = || {
            reach
                .by_signature
                .get(&call.signature)
                .into_iter()
                .flatten()
                .copied()
                .filter(fits)
                .collect()
        };
        let demand = Demand { signature: call.signature.clone(), slot, records };
        self.candidates.entry(demand).or_insert_with(found).clone()
    }

    fn through_pointer(
        &mut self,
        call: &Call,
        slot: Option<i64>,
        pointer: &Value,
        arguments: &[Value],
    ) -> Targets {
        let (code, reach, mut targets) = (self.world.code, self.world.reach, Targets::default());
        let function = |pointer: &Pointer| match pointer.base {
            Base::Symbol(id) if code.is_function(id) => Some(id),
            _ => None,
        };
        let named: Option<Vec<_>> = pointer.pointers().iter().map(function).collect();
        if let Some(named) = named.filter(|named| !named.is_empty()) {
            named
                .into_iter()
                .for_each(|function| self.add_target(&mut targets, function, arguments, true));
            return targets;
        }
        let candidates = self.candidates(call, slot, arguments);
        if candidates.is_empty() || reach.is_library() || reach.calls_unseen {
            targets.choices.push(Target::Unseen);
        } else if reach.takes_outside_functions {
            targets.choices.push(Target::Known(Model::Plain, SymbolId::new(0)));
        }
        if let [only] = candidates[..] {
            self.add_target(&mut targets, only, arguments, true);
        } else if !candidates.is_empty() {
            let World { cells, racing, .. } = &mut *self.world;
            let mut abstracted = |value: &Value| {
                let is_scalar = |it: &Pointer| {
                    cells
                        .type_of(it.base)
                        .is_none_or(|ty| it.offset != 0 || cells.record_name(ty).is_none())
                };
                let scalars: SmallVec<[_; 2]> =
                    value.pointers().iter().copied().filter(is_scalar).collect();
                let races = scalars.into_iter().any(|pointer| racing.lies_at(cells, pointer));
                if races { Pointer { races, ..Pointer::UNKNOWN }.into() } else { Value::Unset }
            };
            let arguments = arguments.iter().map(&mut abstracted).collect();
            targets
                .choices
                .push(Target::Instance { id: self.choice(candidates, arguments), is_sure: true });
        }
        targets
    }
}

impl<'c, 'u> Calls<'c, 'u> for Expansion<'_, 'c, 'u> {
    fn world(&mut self) -> &mut World<'c, 'u> {
        self.world
    }

    fn targets(
        &mut self,
        unit: UnitId,
        call: &Call,
        pointer: &Value,
        arguments: &[Value],
    ) -> Targets {
        let only = |target| Targets { choices: smallvec![target], callbacks: SmallVec::new() };
        match call.callee {
            Callee::Direct(callee) => {
                let mut targets = Targets::default();
                self.add_target(
                    &mut targets,
                    self.world.code.resolve(unit, callee),
                    arguments,
                    true,
                );
                targets
            }
            Callee::Pointer { slot, .. } => self.through_pointer(call, slot, pointer, arguments),
            Callee::Kernel => only(Target::Kernel),
            Callee::Assembly => only(Target::Assembly),
        }
    }
}

/// A callee takes its parameters for different objects, so it could publish one through another.
fn with_shared_origins(arguments: &[Value]) -> Cow<'_, [Value]> {
    let is_shared = |pointer: &Pointer| {
        let has_origin = |it: &&Value| it.pointers().iter().any(|it| it.origin == pointer.origin);
        pointer.owner == Owner::Private && arguments.iter().filter(has_origin).count() > 1
    };
    if !arguments.iter().flat_map(Value::pointers).any(is_shared) {
        return Cow::Borrowed(arguments);
    }
    let recent =
        |it: &Pointer| if is_shared(it) { Pointer { owner: Owner::Recent, ..*it } } else { *it };
    let weakened = |value: &Value| match value {
        Value::Pointers(pointers) => pointers.iter().map(recent).collect(),
        other => other.clone(),
    };
    arguments.iter().map(weakened).collect()
}
