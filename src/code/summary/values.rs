//! The abstract values of one instance of a function, its live blocks, and what its calls run.

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::cells::{Base, TypeRef};
use super::facts::{BlockId, Body, Call, Callee, Change, End, Memory, Op, OpId, Operand, ValueId};
use super::graph::InstanceId;
use super::link::{Behaviour, SymbolId, UnitId};
use super::pointer::{Owner, Pointer, Value, viewed};
use super::world::{Summary, World};
use crate::code::effects::{self, Model, Sync};
use crate::program::{BinaryOp, Ordering};

/// A value that may lead to more places than this is taken to lead anywhere.
const MAX_POINTERS: usize = 24;

/// One of the things that a call may run.
#[derive(Clone, Copy)]
pub enum Target {
    Instance { id: InstanceId, is_sure: bool },
    Known(Model, SymbolId),
    Fence,
    Unseen,
    Kernel,
    Assembly,
}

impl Target {
    /// Whether it orders non-temporal stores.
    pub fn is_store_fence(self) -> bool {
        matches!(
            self,
            Self::Fence | Self::Known(Model::Fence(Ordering::Release | Ordering::SeqCst), _)
        )
    }
}

#[derive(Default)]
pub struct Targets {
    pub choices: SmallVec<[Target; 2]>,
    /// What a callee without IR may call back, any number of times.
    pub callbacks: SmallVec<[InstanceId; 2]>,
}

/// Finds and expands the instances that calls run.
pub trait Calls<'c, 'u> {
    fn world(&mut self) -> &mut World<'c, 'u>;

    /// `pointer` is the callee, if the call does not name one.
    fn targets(
        &mut self,
        unit: UnitId,
        call: &Call,
        pointer: &Value,
        arguments: &[Value],
    ) -> Targets;
}

pub struct Values<'u> {
    pub function: SymbolId,
    pub unit: UnitId,
    pub body: &'u Body,
    pub is_live: IndexVec<BlockId, bool>,
    pub targets: FxHashMap<OpId, Targets>,
    values: IndexVec<ValueId, Value>,
    /// The first operation from which other threads may have the pointers of an origin.
    published: FxHashMap<ValueId, OpId>,
    /// The variables whose addresses go where they are not followed.
    pub escaped: Vec<SymbolId>,
    /// The values that have outgrown [`MAX_POINTERS`].
    saturated: FxHashSet<ValueId>,
    /// The first operation that may run after the current one.
    earliest: OpId,
    changed: bool,
}

impl<'u> Values<'u> {
    pub fn of<'c>(
        calls: &mut dyn Calls<'c, 'u>,
        function: SymbolId,
        body: &'u Body,
        arguments: &[Value],
    ) -> Self
    where
        'u: 'c,
    {
        let mut this = Self {
            function,
            unit: calls.world().code.unit_of(function),
            body,
            is_live: index_vec![false; body.blocks.len()],
            targets: FxHashMap::default(),
            values: index_vec![Value::Unset; body.values],
            published: FxHashMap::default(),
            escaped: Vec::new(),
            saturated: FxHashSet::default(),
            earliest: OpId::new(0),
            changed: false,
        };
        for (index, parameter) in body.parameters.iter().enumerate() {
            let origin = parameter.pointer.then(|| ValueId::new(index));
            this.values[index] = match arguments.get(index) {
                Some(&Value::Integer(value)) => Value::Integer(value),
                given => {
                    let given = given.map_or(&[][..], Value::pointers);
                    let given = if given.is_empty() { &[Pointer::UNKNOWN] } else { given };
                    given.iter().map(|&pointer| Pointer { origin, ..pointer }).collect()
                }
            };
        }
        this.is_live[0] = true;
        // Without a loop, no later assignment can reach an earlier use.
        let has_loop = body.blocks.iter().any(|block| block.cycle.is_some());
        loop {
            for block in body.blocks.indices() {
                if this.is_live[block] {
                    this.evaluate_block(calls, block);
                }
            }
            if !std::mem::take(&mut this.changed) || !has_loop {
                return this;
            }
        }
    }

    fn evaluate_block<'c>(&mut self, calls: &mut dyn Calls<'c, 'u>, block: BlockId)
    where
        'u: 'c,
    {
        let body = self.body;
        let cycle = body.blocks[block].cycle.map(|first| body.blocks[first].ops.start);
        for (id, op) in body.ops_of(block) {
            self.earliest = cycle.unwrap_or(id + 1);
            match op {
                Op::Call(call) => self.evaluate_call(calls, id, call),
                _ => self.evaluate(calls.world(), op),
            }
        }
        for next in self.successors(block) {
            self.changed |= !std::mem::replace(&mut self.is_live[next], true);
        }
    }

    /// Those that the known values allow.
    pub fn successors(&self, block: BlockId) -> SmallVec<[BlockId; 2]> {
        match &self.body.blocks[block].end {
            end @ End::Switch { value, cases, default } => match self.integer(*value) {
                Some(value) => {
                    smallvec![
                        cases.iter().find(|case| case.0 == value).map_or(*default, |case| case.1)
                    ]
                }
                None => end.successors(),
            },
            end => end.successors(),
        }
    }

    /// The known function that an operation calls.
    pub fn model_at(&self, op: OpId) -> Option<Model> {
        let known =
            |target: &Target| if let Target::Known(it, _) = *target { Some(it) } else { None };
        self.targets.get(&op)?.choices.iter().find_map(known)
    }

    pub fn integer(&self, operand: Operand) -> Option<i64> {
        match operand {
            Operand::Integer(value) => Some(value),
            Operand::Value(value) => self.values[value].integer(),
            _ => None,
        }
    }

    fn get(&self, world: &World, operand: Operand) -> Value {
        match operand {
            Operand::Value(value) => self.values[value].clone(),
            Operand::Integer(value) => Value::Integer(value),
            Operand::Symbol(symbol, offset) => {
                let symbol = Base::Symbol(world.code.resolve(self.unit, symbol));
                Pointer::to(symbol).moved(&world.cells, offset, &[]).into()
            }
            Operand::Undefined => Value::Unset,
            Operand::Unknown => Value::any(),
        }
    }

    /// The value, where an object is its thread's own only if it has not been published by then.
    pub fn at(&self, world: &World, op: OpId, operand: Operand) -> Value {
        let value = self.get(world, operand);
        let is_lost = |pointer: &Pointer| {
            pointer.owner != Owner::Shared
                && pointer
                    .origin
                    .is_none_or(|it| self.published.get(&it).is_some_and(|&from| from <= op))
        };
        if !value.pointers().iter().any(is_lost) {
            return value;
        }
        let shared =
            |it: &Pointer| if is_lost(it) { Pointer { owner: Owner::Shared, ..*it } } else { *it };
        value.pointers().iter().map(shared).collect()
    }

    fn publish(&mut self, value: &Value) {
        self.escaped.extend(value.symbols());
        for origin in value.pointers().iter().filter_map(|pointer| pointer.origin) {
            if self.published.get(&origin).is_none_or(|&from| self.earliest < from) {
                self.published.insert(origin, self.earliest);
                self.changed = true;
            }
        }
    }

    fn assign(&mut self, world: &mut World<'_, 'u>, to: ValueId, mut value: Value) {
        let is_full = self.values[to].pointers().len() + value.pointers().len() > MAX_POINTERS;
        if is_full && self.saturated.insert(to) {
            value.join(std::mem::take(&mut self.values[to]));
        }
        if !self.saturated.is_empty() && self.saturated.contains(&to) {
            self.publish(&value);
            let races =
                value.pointers().iter().any(|&it| world.racing.lies_at(&mut world.cells, it));
            value = Pointer { races, ..Pointer::UNKNOWN }.into();
        }
        self.changed |= self.values[to].join(value);
    }

    fn evaluate(&mut self, world: &mut World<'_, 'u>, op: &Op) {
        let (to, value) = match *op {
            Op::Stack { to, ty } => {
                let base = world.cells.object(ty.map(|ty| TypeRef(self.unit, ty)), None);
                (
                    to,
                    Pointer { owner: Owner::Private, origin: Some(to), ..Pointer::to(base) }.into(),
                )
            }
            Op::Copy { to, from } => (to, self.get(world, from)),
            Op::View { to, from, pointee, exclusive } => {
                (to, view(world, self.get(world, from), TypeRef(self.unit, pointee), exclusive))
            }
            Op::Offset { to, base, mut bytes, ref strides } => {
                let mut unknown = SmallVec::<[i64; 2]>::new();
                for &(index, stride) in strides.iter().filter(|it| it.1 != 0) {
                    match self.integer(index) {
                        Some(0) => {}
                        _ => unknown.push(stride),
                    }
                    self.publish(&self.get(world, index));
                }
                bytes = bytes.clamp(-(1 << 48), 1 << 48);
                let base = self.get(world, base);
                (
                    to,
                    base.pointers()
                        .iter()
                        .map(|it| it.moved(&world.cells, bytes, &unknown))
                        .collect(),
                )
            }
            Op::Compute { to, op, bits, left, right } => {
                (to, self.compute(world, op, bits, self.get(world, left), self.get(world, right)))
            }
            Op::Load { to, from, .. } => (to, self.loaded(world, from)),
            Op::Store { value, .. } => return self.publish(&self.get(world, value)),
            Op::Update { old, success, cell, change, operand } => {
                if change != Change::Apply(BinaryOp::Add) {
                    self.publish(&self.get(world, operand));
                }
                self.assign(world, success, Value::any());
                (old, self.loaded(world, cell))
            }
            Op::Fence { .. } | Op::Call(_) => return,
        };
        // An address that is no longer known to lie in its variable may still lead there.
        if let Op::View { from: base, .. }
        | Op::Offset { base, .. }
        | Op::Compute { left: base, .. } = *op
            && value.pointers().iter().any(|it| matches!(it.base, Base::Object { .. }))
        {
            self.escaped.extend(self.get(world, base).symbols());
        }
        self.assign(world, to, value);
    }

    fn compute(
        &mut self,
        world: &World,
        op: Option<BinaryOp>,
        bits: u8,
        left: Value,
        right: Value,
    ) -> Value {
        use BinaryOp::*;
        match (op, &left, &right) {
            // With no negative number on the way, neither sign nor width can matter.
            (Some(op), &Value::Integer(left @ 0..), &Value::Integer(right @ 0..)) => {
                let limit = 1i128 << (bits.clamp(2, 64) - 1);
                let result = op.apply(left.into(), right.into());
                let result = result.filter(|result| (0..limit).contains(result));
                result.map_or_else(Value::any, |result| Value::Integer(result as i64))
            }
            (Some(Eq | Ne | Lt | Le | Gt | Ge), ..) => Value::any(),
            (Some(op @ (Add | Sub)), Value::Pointers(pointers), &Value::Integer(bytes))
                if bits == 64 =>
            {
                let bytes = if op == Add { bytes } else { bytes.wrapping_neg() };
                pointers.iter().map(|pointer| pointer.moved(&world.cells, bytes, &[])).collect()
            }
            // A tag in the low bits leaves the pointer as it is.
            (Some(BitAnd | BitOr | BitXor), Value::Pointers(_), &Value::Integer(-64..64))
                if bits == 64 =>
            {
                left
            }
            _ => {
                self.publish(&left);
                self.publish(&right);
                Value::any()
            }
        }
    }

    fn loaded(&self, world: &mut World<'_, 'u>, from: Memory) -> Value {
        let (code, mut pointers) = (world.code, SmallVec::<[Pointer; 2]>::new());
        let address = self.get(world, from.address);
        for pointer in address.targets() {
            if let Base::Symbol(symbol) = pointer.base {
                if effects::is_fixed(&code.symbol(symbol).name) && address.targets().len() == 1 {
                    return Value::Integer(0);
                }
                let is_constant = code.variable(symbol).is_some_and(|it| it.constant);
                let slots = (is_constant && !pointer.indexed).then(|| code.addresses_in(symbol));
                let slot = slots.into_iter().flatten().find(|slot| slot.0 == pointer.offset);
                if let Some((_, function)) = slot.filter(|slot| code.is_function(slot.1)) {
                    pointers.push(Pointer::to(Base::Symbol(function)));
                    continue;
                }
            }
            if from.size != 8 || *pointer == Pointer::UNKNOWN {
                pointers.push(Pointer::UNKNOWN);
                continue;
            }
            let contents = world.cells.contents(pointer.base, pointer.offset, 8);
            pointers.extend(contents.pointees.iter().copied().map(Pointer::to));
            pointers.extend(contents.pointees.is_empty().then_some(Pointer::UNKNOWN));
        }
        pointers.into_iter().collect()
    }

    fn evaluate_call<'c>(&mut self, calls: &mut dyn Calls<'c, 'u>, id: OpId, call: &Call)
    where
        'u: 'c,
    {
        let world = calls.world();
        let arguments: SmallVec<[Value; 4]> =
            call.arguments.iter().map(|argument| self.at(world, id, argument.value)).collect();
        let pointer = match call.callee {
            Callee::Pointer { value, .. } => self.get(world, value),
            _ => Value::Unset,
        };
        let targets = calls.targets(self.unit, call, &pointer, &arguments);
        let (world, first) = (calls.world(), call.results.start);
        let made = |owner| Pointer { owner, origin: Some(first), ..Pointer::UNKNOWN }.into();
        let mut results: SmallVec<[Value; 2]> = call.results().map(|_| Value::Unset).collect();
        for &target in &targets.choices {
            let (result, publishes) = match target {
                Target::Instance { id, .. } if world.instances[id].summary.is_some() => {
                    let instance = &world.instances[id];
                    let is_raw = instance.function.is_some_and(|it| exposes_atomic(world, it));
                    let summary = instance.summary.as_ref().expect("it is expanded");
                    self.returned(call, summary, &arguments, is_raw, &mut results);
                    continue;
                }
                Target::Known(Model::Identity, _) => (arguments.first().cloned(), false),
                Target::Known(Model::Copy | Model::Fill, _) => {
                    (arguments.first().cloned().filter(|_| !results.is_empty()), false)
                }
                Target::Known(Model::Allocate { .. }, _) => (Some(made(Owner::Private)), false),
                Target::Known(Model::Reallocate, _) => (Some(made(Owner::Recent)), false),
                Target::Known(model, _) => (None, keeps_pointers(model)),
                // What takes only numbers and gives a pointer is most often an allocator.
                _ if !call.arguments.is_empty() && call.arguments.iter().all(|it| !it.pointer) => {
                    (Some(made(Owner::Recent)), true)
                }
                _ => (None, true),
            };
            if publishes {
                arguments.iter().for_each(|argument| self.publish(argument));
            }
            for slot in &mut results {
                slot.join(result.clone().unwrap_or_else(Value::any));
            }
        }
        for (to, value) in call.results().zip(results) {
            self.assign(world, to, if value == Value::Unset { Value::any() } else { value });
        }
        self.targets.insert(id, targets);
    }

    /// Joins a callee's results into `results`, in this function's terms.
    fn returned(
        &mut self,
        call: &Call,
        summary: &Summary,
        arguments: &[Value],
        races: bool,
        results: &mut [Value],
    ) {
        for (index, (argument, value)) in call.arguments.iter().zip(arguments).enumerate() {
            if !argument.pointer || summary.publishes.contains(&index) {
                self.publish(value);
            }
            // A callee that was not told which variable it got cannot say so when it returns that.
            let is_untold = |it: &Pointer| {
                it.origin == Some(ValueId::new(index)) && matches!(it.base, Base::Object { .. })
            };
            if summary.results.iter().flat_map(Value::pointers).any(is_untold) {
                self.escaped.extend(value.symbols());
            }
        }
        for (index, slot) in results.iter_mut().enumerate() {
            let Some(Value::Pointers(pointers)) = summary.results.get(index) else {
                slot.join(summary.results.get(index).cloned().unwrap_or_else(Value::any));
                continue;
            };
            let own = pointers.iter().flat_map(|&pointer| {
                let origins: SmallVec<[_; 2]> = match pointer.origin {
                    None => smallvec![None],
                    Some(Summary::NEW_OBJECT) => smallvec![Some(call.results.start + index)],
                    Some(parameter) => {
                        let given =
                            arguments.get(parameter.index()).map_or(&[][..], Value::targets);
                        given.iter().map(|given| given.origin).collect()
                    }
                };
                let races = races || pointer.races;
                origins.into_iter().map(move |origin| Pointer { origin, races, ..pointer })
            });
            slot.join(own.collect());
        }
    }

    /// All but what the events tell.
    pub fn summary(&self, world: &World) -> Summary {
        let (body, mut results) = (self.body, Vec::<Value>::new());
        let mut publishes: Vec<_> = self.published.keys().map(|origin| origin.index()).collect();
        publishes.retain(|&index| index < body.parameters.len());
        // Arguments past the parameters are variadic, and are not followed.
        publishes.extend(
            body.parameters.len()
                ..body.parameters.len() + 16 * usize::from(self.is_variadic(world)),
        );
        for (_, block) in body.blocks.iter_enumerated().filter(|&(id, _)| self.is_live[id]) {
            let End::Return(values) = &block.end else { continue };
            results.resize(values.len(), Value::Unset);
            for (slot, &operand) in results.iter_mut().zip(values) {
                let value = self.get(world, operand);
                let seen_outside = |&pointer: &Pointer| match pointer.origin {
                    Some(origin) if origin.index() < body.parameters.len() => pointer,
                    // Two results may be one object, of which the caller could publish just one.
                    Some(origin) if self.published.contains_key(&origin) || values.len() > 1 => {
                        let owner = pointer.owner.min(Owner::Recent);
                        Pointer { origin: Some(Summary::NEW_OBJECT), owner, ..pointer }
                    }
                    Some(_) => Pointer { origin: Some(Summary::NEW_OBJECT), ..pointer },
                    None => pointer,
                };
                slot.join(match &value {
                    Value::Pointers(pointers) => pointers.iter().map(seen_outside).collect(),
                    _ => value,
                });
            }
        }
        Summary { results, publishes, ..Summary::default() }
    }

    fn is_variadic(&self, world: &World) -> bool {
        let mut targets = self.targets.values().flat_map(|targets| &targets.choices);
        targets.any(|target| {
            matches!(*target, Target::Known(Model::Plain, id) if world.code.symbol(id).name.starts_with("llvm.va_start"))
        })
    }
}

fn view(world: &World, value: Value, pointee: TypeRef, exclusive: bool) -> Value {
    let Value::Pointers(pointers) = &value else { return value };
    let viewed = viewed(&world.cells, pointers, pointee);
    if !exclusive {
        return viewed;
    }
    let own = |&it: &Pointer| Pointer { owner: it.owner.max(Owner::Exclusive), ..it };
    viewed.pointers().iter().map(own).collect()
}

/// Rust's `as_ptr` is the only way to a plain access of an atomic that others can see.
fn exposes_atomic(world: &World, function: SymbolId) -> bool {
    let symbol = world.code.symbol(function);
    symbol.standard
        && symbol.name.contains("6as_ptr")
        && symbol.name.contains("6atomic")
        && matches!(world.code.behaviour(function), Behaviour::Body(_))
}

fn keeps_pointers(model: Model) -> bool {
    use Model::*;
    !matches!(
        model,
        Nothing
            | Yields
            | Succeeds
            | Observes
            | Buffers(_)
            | Io(_)
            | Time
            | Number
            | Constant(_)
            | StringLength
            | Exits
            | LibraryThrows
            | FailsAssertion
            | Sync(
                self::Sync::Lock | self::Sync::TryLock | self::Sync::Unlock | self::Sync::RustLock
            )
    )
}
