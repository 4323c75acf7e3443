//! What one operation does, and what a caller is told of a library's function or a wrapper.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::super::cells::{Base, TypeRef};
use super::super::facts::{
    BlockId, Call, Callee, End, Language, Memory, Op, OpId, Operand, ValueId,
};
use super::super::graph::InstanceId;
use super::super::link::{Code, SymbolId};
use super::super::pointer::{Owner, Pointer};
use super::super::values::{Target, Values};
use super::super::world::World;
use super::locations::{LocationSet, Locations};
use crate::code::effects::{Atomic, Model, Sync};
use crate::code::source_facts::{FunctionId, LocationId};
use crate::program::Ordering;

/// A function with more operations is no mere wrapper or accessor.
pub const SMALL_OPS: usize = 64;

pub type Effects = SmallVec<[Effect; 2]>;

/// Its operands are those of the function that has it. In a summary, they are parameters.
#[derive(Clone, PartialEq, Eq)]
pub enum Effect {
    Access(Touch),
    Barrier(Ordering),
    Lock {
        takes: bool,
        lock: Option<LocationId>,
        address: Operand,
    },
    /// A call of a function of the code base.
    Call {
        callee: FunctionId,
        is_wrapper: bool,
    },
}

#[derive(Clone, PartialEq, Eq)]
pub struct Touch {
    pub loads: bool,
    pub stores: bool,
    pub ordering: Ordering,
    pub size: u32,
    pub locations: LocationSet,
    pub address: Operand,
    pub value: Operand,
}

/// What the callers of an instance do by calling it, in no particular control flow.
#[derive(Default)]
pub struct Summary {
    pub effects: Vec<Effect>,
    /// It has an atomic access, even if that is no concern of its callers.
    has_atomics: bool,
}

/// What is known of the code base so far.
#[derive(Default)]
pub struct Context<'u> {
    pub locations: Locations<'u>,
    pub functions: FxHashMap<SymbolId, FunctionId>,
    pub summaries: FxHashMap<InstanceId, Summary>,
    /// Whether each of Rust's functions takes a lock, releases one, or does neither.
    lock_methods: FxHashMap<SymbolId, Option<bool>>,
}

/// One instance, and the means to tell what its operations do.
pub struct Reader<'a, 'c, 'u> {
    pub world: &'a World<'c, 'u>,
    pub values: &'a Values<'u>,
    pub context: &'a mut Context<'u>,
    /// The addresses of its stack slots, in order.
    stack: Vec<ValueId>,
}

impl Effect {
    fn synchronises(&self) -> bool {
        match self {
            Self::Access(touch) => touch.ordering != Ordering::Plain,
            Self::Barrier(_) | Self::Lock { .. } => true,
            Self::Call { .. } => false,
        }
    }
}

impl<'a, 'c, 'u> Reader<'a, 'c, 'u> {
    pub fn new(
        world: &'a World<'c, 'u>,
        values: &'a Values<'u>,
        context: &'a mut Context<'u>,
    ) -> Self {
        let slot = |op: &Op| if let Op::Stack { to, .. } = *op { Some(to) } else { None };
        Self { world, values, context, stack: values.body.ops.iter().filter_map(slot).collect() }
    }

    pub fn pointers(&self, op: OpId, operand: Operand) -> SmallVec<[Pointer; 1]> {
        self.values.at(self.world, op, operand).targets().into()
    }

    pub fn callee(&self, call: &Call) -> Option<SymbolId> {
        let Callee::Direct(callee) = call.callee else { return None };
        Some(self.world.code.resolve(self.values.unit, callee))
    }

    /// Where control goes after a block. A panic is taken to end the program.
    pub fn successors(&self, block: BlockId) -> SmallVec<[BlockId; 2]> {
        let is_rust = self.world.code.facts(self.values.unit).language == Language::Rust;
        match self.values.body.blocks[block].end {
            End::Invoke { normal, .. } if is_rust => smallvec![normal],
            _ => self.values.successors(block),
        }
    }

    pub fn reached_blocks(&self) -> IndexVec<BlockId, bool> {
        let mut reached = index_vec![false; self.values.body.blocks.len()];
        let mut pending = vec![BlockId::new(0)];
        while let Some(block) = pending.pop() {
            if !std::mem::replace(&mut reached[block], true) {
                pending.extend(self.successors(block));
            }
        }
        reached
    }

    pub fn effects(&mut self, id: OpId, op: &Op) -> Effects {
        let touch = match *op {
            Op::Load { from, .. } => self.touch(id, from, (true, false), Operand::Unknown),
            Op::Store { to, value, .. } => self.touch(id, to, (false, true), value),
            Op::Update { cell, operand, .. } => self.touch(id, cell, (true, true), operand),
            Op::Fence { ordering, .. } => Effect::Barrier(ordering),
            Op::Call(ref call) => return self.of_call(id, call),
            _ => return Effects::new(),
        };
        smallvec![touch]
    }

    fn locations(&mut self, op: OpId, address: Operand, size: u32) -> LocationSet {
        let pointers = self.pointers(op, address);
        self.context.locations.at(self.world, &pointers, size)
    }

    fn touch(&mut self, op: OpId, memory: Memory, kind: (bool, bool), value: Operand) -> Effect {
        let (Memory { address, size, ordering, .. }, (loads, stores)) = (memory, kind);
        let locations = self.locations(op, address, size);
        Effect::Access(Touch { loads, stores, ordering, size, locations, address, value })
    }

    fn lock(&mut self, op: OpId, takes: bool, address: Operand) -> Effect {
        let locations = self.locations(op, address, 1);
        Effect::Lock { takes, lock: locations.first().copied(), address }
    }

    fn of_call(&mut self, op: OpId, call: &Call) -> Effects {
        let (code, values) = (self.world.code, self.values);
        if let Some(callee) = self.callee(call)
            && let Some(takes) = *self
                .context
                .lock_methods
                .entry(callee)
                .or_insert_with(|| rust_lock_method(code, callee))
        {
            let address = call.argument(usize::from(call.holds_result));
            let unlock = Effect::Lock { takes, lock: None, address };
            return smallvec![if takes { self.lock(op, true, address) } else { unlock }];
        }
        let mut effects = match values.targets.get(&op).map(|targets| &targets.choices[..]) {
            Some(&[Target::Instance { id, .. }]) => self.of_instance(op, call, id),
            Some(&[Target::Known(model, _)]) => self.of_model(op, call, model),
            Some([Target::Fence]) => smallvec![Effect::Barrier(Ordering::SeqCst)],
            _ => Effects::new(),
        };
        if let Some(&callee) = self.callee(call).and_then(|it| self.context.functions.get(&it)) {
            effects.insert(0, Effect::Call { callee, is_wrapper: !effects.is_empty() });
        }
        effects
    }

    fn of_model(&mut self, op: OpId, call: &Call, model: Model) -> Effects {
        let integer = |index| self.values.integer(call.argument(index));
        let length = |index| integer(index).and_then(|bytes| bytes.try_into().ok()).unwrap_or(1);
        let memory = |index, size, ordering| Memory {
            address: call.argument(index),
            size,
            ordering,
            at: call.at,
        };
        let [to, from] = [0, 1].map(|index| memory(index, length(2), Ordering::Plain));
        match model {
            Model::Fence(ordering) => smallvec![Effect::Barrier(ordering)],
            Model::Sync(Sync::Lock | Sync::ReadLock) => smallvec![self.lock(op, true, to.address)],
            Model::Sync(Sync::Unlock | Sync::SpinUnlock | Sync::ReadWriteUnlock) => {
                smallvec![self.lock(op, false, to.address)]
            }
            Model::Copy => smallvec![
                self.touch(op, from, (true, false), Operand::Unknown),
                self.touch(op, to, (false, true), Operand::Unknown),
            ],
            Model::Fill => smallvec![self.touch(op, to, (false, true), Operand::Unknown)],
            Model::Atomic { access, bytes } => {
                let (object, size) = bytes.map_or((1, length(0)), |bytes| (0, bytes as u32));
                // A compare-exchange has the ordering for a failure last.
                let is_conditional = access == Atomic::Update && call.arguments.len() >= object + 5;
                let order = call.arguments.len().saturating_sub(1 + usize::from(is_conditional));
                let object = memory(object, size, c_ordering(integer(order)));
                let kind = (access != Atomic::Store, access != Atomic::Load);
                smallvec![self.touch(op, object, kind, Operand::Unknown)]
            }
            _ => Effects::new(),
        }
    }

    /// The callee's summary in this function's terms.
    fn of_instance(&mut self, op: OpId, call: &Call, callee: InstanceId) -> Effects {
        let given = |operand: Operand| {
            operand.value().map_or(Operand::Unknown, |it| call.argument(it.index()))
        };
        let summary = self.context.summaries.get(&callee);
        let mut effects: Effects = summary.map(|it| it.effects[..].into()).unwrap_or_default();
        for effect in &mut effects {
            match effect {
                Effect::Access(touch) => {
                    (touch.address, touch.value) = (given(touch.address), given(touch.value));
                    if touch.locations.is_empty() {
                        touch.locations = self.locations(op, touch.address, touch.size);
                    }
                }
                Effect::Lock { takes, lock, address } => {
                    // A C++ guard reads its mutex back from itself. Its constructor is given that.
                    *address = match *address {
                        Operand::Unknown => {
                            call.argument(usize::from(*takes && call.arguments.len() > 1))
                        }
                        parameter => given(parameter),
                    };
                    *lock = lock.or_else(|| self.locations(op, *address, 1).first().copied());
                }
                Effect::Barrier(_) | Effect::Call { .. } => {}
            }
        }
        effects
    }

    pub fn summary(&mut self) -> Summary {
        let (values, mut summary) = (self.values, Summary::default());
        let is_own = self.context.functions.contains_key(&values.function);
        let is_small = values.body.ops.len() <= SMALL_OPS;
        if is_own && !is_small {
            return summary;
        }
        let mut only_wraps = true;
        for (id, op) in self.returning_blocks().into_iter().flat_map(|it| values.body.ops_of(it)) {
            summary.has_atomics |= self.calls_atomics(id);
            for mut effect in self.effects(id, op) {
                summary.has_atomics |= matches!(effect, Effect::Access(_)) && effect.synchronises();
                only_wraps &= !is_own || self.is_only_wrapped(id, &effect);
                if self.for_callers(id, &mut effect) && !summary.effects.contains(&effect) {
                    summary.effects.push(effect);
                }
            }
        }
        // What a function does with locks and barriers in passing is its own affair.
        let has = |wanted| {
            summary
                .effects
                .iter()
                .any(|it| matches!(*it, Effect::Lock { takes, .. } if takes == wanted))
        };
        let keeps_locks = !has(true) || is_small && !has(false);
        summary.effects.retain(|effect| match effect {
            _ if is_own && !(only_wraps && effect.synchronises()) => false,
            Effect::Lock { .. } => keeps_locks,
            Effect::Barrier(_) => is_own || !summary.has_atomics,
            _ => true,
        });
        summary
    }

    fn calls_atomics(&self, op: OpId) -> bool {
        self.values.targets.get(&op).iter().flat_map(|targets| &targets.choices).any(|target| {
            matches!(target, Target::Instance { id, .. }
                if self.context.summaries.get(id).is_some_and(|summary| summary.has_atomics))
        })
    }

    /// The blocks on the way from the entry to a return, with no exception.
    fn returning_blocks(&self) -> Vec<BlockId> {
        let blocks = &self.values.body.blocks;
        let next = |block: BlockId| match blocks[block].end {
            End::Invoke { normal, .. } => smallvec![normal],
            _ => self.values.successors(block),
        };
        let mut previous = index_vec![SmallVec::<[BlockId; 2]>::new(); blocks.len()];
        let mut pending = Vec::new();
        // In reverse postorder, a block that is reached comes after one that leads to it.
        for block in blocks.indices() {
            if block.index() == 0 || !previous[block].is_empty() {
                next(block).into_iter().for_each(|to: BlockId| previous[to].push(block));
                pending.extend(matches!(blocks[block].end, End::Return(_)).then_some(block));
            }
        }
        let mut returns: IndexVec<BlockId, _> = index_vec![false; blocks.len()];
        while let Some(block) = pending.pop() {
            if !std::mem::replace(&mut returns[block], true) {
                pending.extend(&previous[block]);
            }
        }
        blocks.indices().filter(|&block| returns[block]).collect()
    }

    fn parameter(&self, op: OpId, operand: Operand) -> Option<ValueId> {
        let is_parameter = |value: &ValueId| value.index() < self.values.body.parameters.len();
        let origin =
            || self.pointers(op, operand).iter().find_map(|it| it.origin.filter(is_parameter));
        operand.value().filter(is_parameter).or_else(origin)
    }

    /// Puts an effect in terms of the parameters. False if it is no concern of the callers.
    fn for_callers(&self, op: OpId, effect: &mut Effect) -> bool {
        let outside =
            |operand| self.parameter(op, operand).map_or(Operand::Unknown, Operand::Value);
        match effect {
            Effect::Access(touch) => {
                (touch.address, touch.value) = (outside(touch.address), outside(touch.value));
                touch.address != Operand::Unknown
            }
            Effect::Lock { address, .. } => {
                *address = outside(*address);
                true
            }
            Effect::Barrier(_) | Effect::Call { .. } => true,
        }
    }

    /// Whether a wrapper may have the effect: it uses nothing but what a bare parameter points to.
    fn is_only_wrapped(&self, op: OpId, effect: &Effect) -> bool {
        let is_bare = |address, size: u32| {
            self.parameter(op, address).is_some_and(|parameter| {
                let pointee = self.values.body.parameters[parameter.index()].pointee;
                pointee.map(|ty| TypeRef(self.values.unit, ty)).is_none_or(|ty| {
                    self.world.cells.record_name(ty).is_none()
                        || self.world.cells.types(ty).size(ty.1) <= size.into()
                })
            })
        };
        match *effect {
            Effect::Access(ref touch) if effect.synchronises() => {
                is_bare(touch.address, touch.size)
            }
            Effect::Access(ref touch) => {
                self.is_local(op, touch.address) || is_bare(touch.address, touch.size)
            }
            Effect::Lock { address, .. } => is_bare(address, 0),
            Effect::Call { is_wrapper, .. } => is_wrapper,
            Effect::Barrier(_) => true,
        }
    }

    /// Whether an access goes to a constant, or to stack memory that no other thread can have.
    pub fn is_local(&self, op: OpId, address: Operand) -> bool {
        self.pointers(op, address).iter().all(|pointer| match (pointer.base, pointer.origin) {
            (Base::Symbol(id), _) => self.world.code.variable(id).is_none_or(|it| it.constant),
            (_, Some(origin)) => pointer.owner == Owner::Private && self.is_stack(origin),
            _ => false,
        })
    }

    pub fn is_stack(&self, value: ValueId) -> bool {
        self.stack.binary_search(&value).is_ok()
    }
}

/// `Some(true)` for a method that returns a guard, and `Some(false)` for a guard's destructor.
fn rust_lock_method(code: &Code, function: SymbolId) -> Option<bool> {
    let symbol = code.symbol(function);
    if !symbol.standard || !["Mutex", "RwLock"].iter().any(|name| symbol.name.contains(name)) {
        return None;
    }
    let path = code.path(function);
    let (owner, method) = path.strip_prefix("std::sync::")?.rsplit_once("::")?;
    match (owner.rsplit("::").next()?, method) {
        ("Mutex", "lock") | ("RwLock", "read" | "write") => Some(true),
        ("MutexGuard" | "RwLockReadGuard" | "RwLockWriteGuard", "drop") => Some(false),
        _ => None,
    }
}

/// By the value of C's `memory_order`.
fn c_ordering(order: Option<i64>) -> Ordering {
    match order {
        Some(0) => Ordering::Relaxed,
        Some(1 | 2) => Ordering::Acquire,
        Some(3) => Ordering::Release,
        Some(4) => Ordering::AcqRel,
        _ => Ordering::SeqCst,
    }
}
