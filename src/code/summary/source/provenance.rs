//! The events that each value of a function comes from, whatever the order of its operations.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::super::facts::{Call, Op, OpId, Operand, ValueId};
use super::super::link::Behaviour;
use super::effects::{Reader, SMALL_OPS};
use crate::code::effects::Model;
use crate::code::source_facts::{EventId, Events};
use crate::program::BinaryOp;

/// A value with more sources keeps those that it met first.
const MAX_SOURCES: usize = 8;

#[derive(Clone, Default)]
pub struct Sources {
    /// The loads that gave the value, or the pointer that it is a part of. For a guard, its lock.
    pub direct: Events,
    /// The loads that it is computed from in another way.
    pub indirect: Events,
}

pub struct Provenance {
    values: IndexVec<ValueId, Sources>,
    /// Of all that a stack slot holds.
    slots: FxHashMap<ValueId, Sources>,
    changed: bool,
}

impl Sources {
    pub fn all(&self) -> Events {
        self.clone().computed().indirect
    }

    fn computed(mut self) -> Self {
        add(&mut self.indirect, &std::mem::take(&mut self.direct));
        self
    }

    fn add(&mut self, more: &Self) -> bool {
        add(&mut self.direct, &more.direct) | add(&mut self.indirect, &more.indirect)
    }

    fn with(mut self, more: &Self) -> Self {
        self.add(more);
        self
    }
}

fn add(events: &mut Events, more: &[EventId]) -> bool {
    let before = events.len();
    for event in more {
        if events.len() < MAX_SOURCES && !events.contains(event) {
            events.push(*event);
        }
    }
    events.len() > before
}

impl Provenance {
    /// `ops` are those that run, each with the loads and locks that give it its result.
    pub fn of(reader: &Reader, ops: &[(OpId, Events)]) -> Self {
        let body = reader.values.body;
        let values = index_vec![Sources::default(); body.values];
        let mut this = Self { values, slots: FxHashMap::default(), changed: false };
        let has_loop = body.blocks.iter().any(|block| block.cycle.is_some());
        loop {
            for (id, events) in ops {
                let own = Sources { direct: events.clone(), indirect: Events::new() };
                this.follow(reader, *id, own);
            }
            if !std::mem::take(&mut this.changed) || !has_loop {
                return this;
            }
        }
    }

    pub fn of_value(&self, operand: Operand) -> Sources {
        operand.value().map(|value| self.values[value].clone()).unwrap_or_default()
    }

    /// Of what lies in the stack slot that the operand points to.
    pub fn of_contents(&self, reader: &Reader, op: OpId, address: Operand) -> Sources {
        let slots = slots(reader, op, address).filter_map(|slot| self.slots.get(&slot));
        slots.fold(Sources::default(), Sources::with)
    }

    fn store(&mut self, reader: &Reader, op: OpId, address: Operand, sources: &Sources) {
        for slot in slots(reader, op, address) {
            self.changed |= self.slots.entry(slot).or_default().add(sources);
        }
    }

    fn follow(&mut self, reader: &Reader, id: OpId, own: Sources) {
        let op = &reader.values.body.ops[id];
        let sources = match *op {
            Op::Copy { from, .. } | Op::View { from, .. } => self.of_value(from),
            Op::Offset { base, ref strides, .. } => {
                let indices = strides.iter().map(|stride| self.of_value(stride.0).computed());
                indices.fold(self.of_value(base), |all, index| all.with(&index))
            }
            // Code that clears a tag in the low bits still has the pointer.
            Op::Compute {
                op: Some(BinaryOp::BitAnd) | None,
                bits: 64,
                left,
                right: Operand::Integer(..0) | Operand::Unknown,
                ..
            } => self.of_value(left),
            Op::Compute { left, right, .. } => {
                self.of_value(left).with(&self.of_value(right)).computed()
            }
            Op::Load { from, .. } => own.with(&self.of_contents(reader, id, from.address)),
            Op::Store { to, value, .. } => {
                return self.store(reader, id, to.address, &self.of_value(value));
            }
            Op::Update { .. } => own,
            Op::Call(ref call) => self.through_call(reader, id, call, own),
            Op::Stack { .. } | Op::Fence { .. } => return,
        };
        op.results().into_iter().for_each(|to| self.changed |= self.values[to].add(&sources));
    }

    /// A library's function, or a small one, is taken to compute its result from all it is given.
    fn through_call(&mut self, reader: &Reader, id: OpId, call: &Call, own: Sources) -> Sources {
        let Some(callee) = reader.callee(call) else { return own };
        let passes_on = match reader.world.code.behaviour(callee) {
            Behaviour::Known(Model::Copy) => {
                let copied = own.with(&self.of_contents(reader, id, call.argument(1)));
                self.store(reader, id, call.argument(0), &copied);
                return Sources::default();
            }
            Behaviour::Known(model) => !model.synchronises(),
            Behaviour::Body(body) => {
                body.ops.len() <= SMALL_OPS || !reader.context.functions.contains_key(&callee)
            }
            Behaviour::Fence | Behaviour::Unseen => false,
        };
        let (mut result, loads) = (own.clone(), !own.direct.is_empty());
        if passes_on && !loads {
            for argument in &call.arguments[usize::from(call.holds_result)..] {
                result.add(&self.of_value(argument.value));
                result.add(&self.of_contents(reader, id, argument.value));
            }
        }
        // A constructor, or a compare-exchange in C++, leaves its result in an argument.
        if call.holds_result {
            self.store(reader, id, call.argument(0), &result);
        } else if loads {
            call.arguments.iter().for_each(|it| self.store(reader, id, it.value, &own));
        }
        if call.signature.results.contains(&64) { result } else { result.computed() }
    }
}

fn slots<'a>(reader: &'a Reader, op: OpId, address: Operand) -> impl Iterator<Item = ValueId> + 'a {
    let origins = reader.pointers(op, address).into_iter().filter_map(|pointer| pointer.origin);
    origins.filter(|&origin| reader.is_stack(origin))
}
