//! Writes the events of one function of the code base.

use std::path::Path;
use std::sync::Arc;

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::super::cells::Base;
use super::super::facts::{
    At, BlockId, Call, Callee, End, Op, OpId, Operand, PositionId, Signature,
};
use super::super::link::{Code, SymbolId, UnitId};
use super::super::pointer::{Owner, Pointer};
use super::effects::{Effect, Reader, Touch};
use super::provenance::Provenance;
use crate::code::source_facts::*;
use crate::program::Ordering;
use crate::sorted::Sort;
use crate::source::Position;

/// The facts so far, and the texts and lists that their events share.
#[derive(Default)]
pub struct Output<'u> {
    pub facts: SourceFacts,
    paths: FxHashMap<&'u str, Arc<Path>>,
    names: FxHashMap<SymbolId, Arc<str>>,
    callees: FxHashMap<(Signature, Option<i64>), Arc<[FunctionId]>>,
}

impl<'u> Output<'u> {
    pub fn name(&mut self, code: &Code, function: SymbolId) -> Arc<str> {
        self.names.entry(function).or_insert_with(|| code.path(function).into()).clone()
    }

    /// Where the compiler inlined a function, that is the call.
    fn position(
        &mut self,
        code: &Code<'u>,
        unit: UnitId,
        at: Option<PositionId>,
    ) -> Option<Position> {
        let frame = code.frames(unit, at).last().filter(|frame| frame.line.number > 0)?;
        let path = code.text(unit, frame.line.file);
        let path = self.paths.entry(path).or_insert_with(|| Path::new(path).into());
        Some(Position::at(path.clone(), frame.line.number, frame.column))
    }
}

struct Emitter<'a, 'r, 'c, 'u> {
    reader: &'a mut Reader<'r, 'c, 'u>,
    output: &'a mut Output<'u>,
    function: FunctionId,
    /// That of the last operation which had one.
    position: Position,
    /// The events that need the sources of an operand, which are known only at the end.
    needs: Vec<(EventId, OpId, Operand)>,
    /// The operations that run, each with the loads and locks that it makes.
    ops: Vec<(OpId, Events)>,
}

pub fn function<'u>(
    reader: &mut Reader<'_, '_, 'u>,
    output: &mut Output<'u>,
    function: FunctionId,
) {
    let (code, values) = (reader.world.code, reader.values);
    let declared = output.position(code, values.unit, code.symbol(values.function).position);
    let position = declared.unwrap_or_else(|| Position::of_file(&code.units[values.unit].0.path));
    let reached = reader.reached_blocks();
    let mut emitter =
        Emitter { reader, output, function, position, needs: Vec::new(), ops: Vec::new() };
    let entry = emitter.push(Action::Pass);
    let mut spans = index_vec![None; reached.len()];
    for block in reached.indices().filter(|&block| reached[block]) {
        spans[block] = emitter.block(block);
    }
    let exit = emitter.push(Action::Pass);
    emitter.connect(entry, exit, &spans);
    emitter.add_sources();
    let facts = &mut output.facts;
    (facts.functions[function].entry, facts.functions[function].exit) = (entry, exit);
    forget_variable_orderings(&mut facts.events.raw[entry.index()..]);
}

/// The first and the last event of each block that has any.
type Spans = IndexVec<BlockId, Option<(EventId, EventId)>>;

impl Emitter<'_, '_, '_, '_> {
    /// Adds an event that leads to the one which is added next.
    fn push(&mut self, action: Action) -> EventId {
        let events = &mut self.output.facts.events;
        let (function, position) = (self.function, self.position.clone());
        events.push(Event { function, position, action, next: smallvec![events.next_idx() + 1] })
    }

    fn block(&mut self, block: BlockId) -> Option<(EventId, EventId)> {
        let (body, first) = (self.reader.values.body, self.output.facts.events.next_idx());
        body.ops_of(block).for_each(|(id, op)| self.operation(id, op));
        if self.reader.successors(block).len() > 1 {
            if let End::Switch { value, .. } = body.blocks[block].end {
                let branch = self.push(Action::Branch(Events::new()));
                self.needs.push((branch, body.blocks[block].ops.end, value));
            } else if self.output.facts.events.next_idx() == first {
                self.push(Action::Pass);
            }
        }
        let last = self.output.facts.events.last_idx();
        (first <= last).then_some((first, last))
    }

    fn operation(&mut self, id: OpId, op: &Op) {
        let (code, unit) = (self.reader.world.code, self.reader.values.unit);
        if let Some(position) =
            place_of(op).and_then(|at| self.output.position(code, unit, at.position))
        {
            self.position = position;
        }
        let (effects, mut giving) = (self.reader.effects(id, op), Events::new());
        if let Op::Call(call) = op {
            self.call(call);
        }
        for effect in effects {
            let (action, operand) = match effect {
                Effect::Access(touch)
                    if touch.ordering == Ordering::Plain
                        && self.reader.is_local(id, touch.address) =>
                {
                    continue;
                }
                Effect::Access(touch) => (self.access(id, &touch), Some(touch.address)),
                Effect::Barrier(ordering) => (Action::Barrier(ordering), None),
                Effect::Lock { takes: true, lock, .. } => (Action::Lock(lock), None),
                Effect::Lock { lock, address, .. } => (Action::Unlock(lock), Some(address)),
                Effect::Call { callee, is_wrapper } => {
                    let name = self.output.facts.functions[callee].name.clone();
                    (Action::Call { name, callee: Some(callee), is_wrapper }, None)
                }
            };
            let gives =
                matches!(action, Action::Lock(_)) || action.access().is_some_and(|it| it.loads);
            let event = self.push(action);
            giving.extend(gives.then_some(event));
            self.needs.extend(operand.map(|operand| (event, id, operand)));
        }
        self.ops.push((id, giving));
    }

    /// A call that names a function of the code base is among its own effects.
    fn call(&mut self, call: &Call) {
        let (code, reach) = (self.reader.world.code, self.reader.world.reach);
        let functions = &self.reader.context.functions;
        let action = match (self.reader.callee(call), call.callee) {
            (Some(callee), _) if functions.contains_key(&callee) => return,
            (Some(callee), _) if code.symbol(callee).name.starts_with("llvm.") => return,
            (Some(callee), _) => Action::Call {
                name: self.output.name(code, callee),
                callee: None,
                is_wrapper: false,
            },
            (None, Callee::Pointer { slot, .. }) => {
                let fits = |function: &&SymbolId| {
                    let taken = &reach.taken[*function];
                    taken.elsewhere || slot.is_none_or(|slot| taken.slots.contains(&slot))
                };
                let alike = reach.by_signature.get(&call.signature).into_iter().flatten();
                let found =
                    || alike.filter(fits).filter_map(|it| functions.get(it).copied()).collect();
                let known = self.output.callees.entry((call.signature.clone(), slot));
                Action::CallThroughPointer(known.or_insert_with(found).clone())
            }
            (None, Callee::Kernel) => {
                Action::Call { name: "syscall".into(), callee: None, is_wrapper: false }
            }
            (None, _) => return,
        };
        self.push(action);
    }

    fn access(&mut self, op: OpId, touch: &Touch) -> Action {
        let (reader, world) = (&*self.reader, self.reader.world);
        let is_unshared = |pointer: &Pointer| match pointer.base {
            Base::Symbol(id) => world.code.variable(id).is_some_and(|it| it.thread_local),
            Base::Object { .. } => pointer.owner != Owner::Shared,
        };
        // Any result of a call that takes only numbers may pass for new, but it has no type.
        let is_new = |pointer: &Pointer| {
            let parameters = reader.values.body.parameters.len();
            pointer.origin.is_some_and(|it| it.index() >= parameters && !reader.is_stack(it))
                && (pointer.owner == Owner::Private || world.cells.type_of(pointer.base).is_some())
        };
        let mut access = Access {
            loads: touch.loads,
            stores: touch.stores,
            locations: touch.locations.clone(),
            ordering: Some(touch.ordering),
            is_unshared: reader.pointers(op, touch.address).iter().all(is_unshared),
            stores_new_object: touch.size == 8
                && reader.pointers(op, touch.value).iter().any(is_new),
            pointer_from: Events::new(),
            index_from: Events::new(),
        };
        if access.locations.is_empty() {
            access.locations.push(self.reader.context.locations.names.push(None));
        }
        Action::Access(Box::new(access))
    }

    fn connect(&mut self, entry: EventId, exit: EventId, spans: &Spans) {
        let blocks = &self.reader.values.body.blocks;
        let returns = |block: BlockId| matches!(blocks[block].end, End::Return(_));
        // A block without events has at most one successor, and a cycle of them leads nowhere.
        let first_from = |block| {
            let onwards = |&block: &BlockId| self.reader.successors(block).first().copied();
            let mut chain = std::iter::successors(Some(block), onwards).take(blocks.len());
            chain.find_map(|block| {
                spans[block].map(|span| span.0).or(returns(block).then_some(exit))
            })
        };
        let events = &mut self.output.facts.events;
        events[entry].next = first_from(BlockId::new(0)).into_iter().collect();
        events[exit].next.clear();
        for (block, span) in spans.iter_enumerated() {
            let Some((_, last)) = *span else { continue };
            let next = self.reader.successors(block).into_iter().filter_map(first_from);
            let mut next: Events = next.chain(returns(block).then_some(exit)).collect();
            next.order();
            next.dedup();
            events[last].next = next;
        }
    }

    fn add_sources(&mut self) {
        let provenance = Provenance::of(self.reader, &self.ops);
        let events = &mut self.output.facts.events;
        for &(event, op, operand) in &self.needs {
            let sources = provenance.of_value(operand);
            let loads = |mut found: Events| {
                found.retain(|&mut it| events[it].action.access().is_some());
                found
            };
            let (all, direct) = (loads(sources.all()), loads(sources.direct.clone()));
            let indirect = loads(sources.indirect.clone());
            let guarded = matches!(events[event].action, Action::Unlock(None)).then(|| {
                let guard = provenance.of_contents(self.reader, op, operand).all();
                guard.into_iter().chain(sources.all()).find_map(|it| match events[it].action {
                    Action::Lock(lock) => lock,
                    _ => None,
                })
            });
            match &mut events[event].action {
                Action::Branch(loads) => *loads = all,
                Action::Access(access) => {
                    (access.pointer_from, access.index_from) = (direct, indirect)
                }
                Action::Unlock(lock) => *lock = lock.or(guarded.flatten()),
                _ => {}
            }
        }
    }
}

fn place_of(op: &Op) -> Option<At> {
    match op {
        Op::Load { from: it, .. } | Op::Store { to: it, .. } | Op::Update { cell: it, .. } => {
            Some(it.at)
        }
        Op::Fence { at, .. } => Some(*at),
        Op::Call(call) => Some(call.at),
        _ => None,
    }
}

/// Where the ordering is no constant, the compiler writes the access once for each ordering.
fn forget_variable_orderings(events: &mut [Event]) {
    let mut alike = FxHashMap::<_, Vec<&mut Option<Ordering>>>::default();
    for Event { position, action, .. } in events {
        if let Action::Access(access) = action
            && !matches!(
                access.ordering,
                Some(Ordering::Plain | Ordering::Volatile | Ordering::Assembly)
            )
        {
            let key = (position.line, position.column, access.loads, access.stores);
            alike.entry(key).or_default().push(&mut access.ordering);
        }
    }
    for orderings in alike.into_values() {
        let has = |wanted| orderings.iter().any(|it| **it == Some(wanted));
        if has(Ordering::Relaxed)
            && has(Ordering::SeqCst)
            && (has(Ordering::Acquire) || has(Ordering::Release))
        {
            orderings.into_iter().for_each(|ordering| *ordering = None);
        }
    }
}
