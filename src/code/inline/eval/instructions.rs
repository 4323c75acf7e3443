//! Operands, and the instructions that neither call nor jump.

use smallvec::smallvec;

use super::memory::Change;
use super::store::Slot;
use super::{Evaluator, Frame, State, Value};
use crate::code::effects::AtomicUpdate;
use crate::code::inline::contents::Contents;
use crate::code::inline::graph::{Access, Action, Hint, Space, Storage};
use crate::code::inline::term::{Node, ObjectId, Term, Terms, width};
use crate::code::llvm::ir::{Arithmetic, Instruction, Kind, Leaf, LocalId, Operand, Update};
use crate::program::{BinaryOp, Ordering};

/// How many terms are looked at to split an address into known ones.
const MAX_MERGED_TERMS: usize = 10;
const WORD: [Leaf; 1] = [Leaf { offset: 0, bits: 64 }];

impl<'m> Evaluator<'m> {
    pub(super) fn scalar(
        &mut self,
        frame: &Frame<'m>,
        state: &mut State,
        operand: &Operand,
    ) -> Term {
        self.value(frame, state, operand, &WORD)[0]
    }

    /// The value has as many scalars as `shape`, even if the IR is ill-typed.
    pub(super) fn value(
        &mut self,
        frame: &Frame<'m>,
        state: &mut State,
        operand: &Operand,
        shape: &[Leaf],
    ) -> Value {
        let mut value = match *operand {
            Operand::Local(local) if frame.body.carried[local] => {
                self.carried(frame, state, Some(local), shape.len())
            }
            Operand::Local(local) => frame.values[local].clone(),
            Operand::Unknown => self.opaque(state, shape),
            Operand::Derived(ref symbols) => {
                for &symbol in symbols.iter() {
                    let address = self.constant(&Operand::Symbol(symbol, 0));
                    self.expose(state, address);
                }
                self.opaque(state, shape)
            }
            Operand::Aggregate(ref pieces) => {
                let contents = self.contents_of(pieces);
                let read = |leaf: &Leaf| match contents.read(self.terms(), leaf.offset, leaf.size())
                {
                    Term::UNKNOWN => self.choose(state, leaf.bits, false),
                    value => value,
                };
                shape.iter().map(read).collect()
            }
            _ => smallvec![self.constant(operand); shape.len()],
        };
        value.resize(shape.len(), Term::UNDEFINED);
        value
    }

    /// `None` if the path ends here.
    pub(super) fn execute(
        &mut self,
        frame: &mut Frame<'m>,
        state: &mut State,
        instruction: &'m Instruction,
    ) -> Option<()> {
        let value = match &instruction.kind {
            Kind::Call(call) => self.call(frame, state, call)?,
            kind => self.compute(frame, state, kind),
        };
        if let Some(local) = instruction.result {
            let value = value.into_iter().map(|term| self.bounded(state, term)).collect();
            self.define(frame, state, local, value);
        }
        Some(())
    }

    fn compute(&mut self, frame: &mut Frame<'m>, state: &mut State, kind: &'m Kind) -> Value {
        match kind {
            Kind::Alloca => smallvec![self.stack_slot(frame, state)],
            Kind::Load { address, .. }
            | Kind::Store { address, .. }
            | Kind::Update { address, .. }
            | Kind::CompareExchange { address, .. } => {
                let address = self.scalar(frame, state, address);
                self.at_each_location(state, address, |this, state, address| {
                    this.access(frame, state, kind, address)
                })
            }
            Kind::Fence(ordering) => {
                self.fence(state, *ordering);
                Value::new()
            }
            Kind::Offset { base, constant, scaled, structure, .. } => {
                let mut address = self.scalar(frame, state, base);
                if let Some(name) = structure {
                    self.hint(state, address, Hint::Struct(frame.unit, name));
                }
                for (index, scale) in scaled {
                    let index = self.scalar(frame, state, index);
                    let offset = self.terms().with_constant(BinaryOp::Mul, index, *scale);
                    address = self.terms().binary(BinaryOp::Add, address, offset);
                    address = self.bounded(state, address);
                }
                smallvec![self.terms().offset(address, *constant)]
            }
            Kind::Arithmetic { operation, bits, left, right } => {
                let (left, right) =
                    (self.scalar(frame, state, left), self.scalar(frame, state, right));
                if self.terms().disguises_address(operation.op, left, right) {
                    self.expose(state, left);
                    self.expose(state, right);
                }
                smallvec![self.terms().arithmetic(*operation, *bits, left, right)]
            }
            Kind::Resize { value, from, to, signed } => {
                let value = self.scalar(frame, state, value);
                smallvec![resized(self.terms(), value, *from, *to, *signed)]
            }
            Kind::Copy { value, shape } => self.value(frame, state, value, shape),
            Kind::Select { condition, then, otherwise, shape } => {
                let test = self.scalar(frame, state, condition);
                let [then, otherwise] =
                    [then, otherwise].map(|o| self.value(frame, state, o, shape));
                then.into_iter()
                    .zip(otherwise)
                    .map(|(a, b)| self.terms().select(test, a, b))
                    .collect()
            }
            Kind::Extract { aggregate, shape, leaves } => {
                self.value(frame, state, aggregate, shape)[leaves.clone()].into()
            }
            Kind::Insert { aggregate, shape, leaves, value } => {
                let mut whole = self.value(frame, state, aggregate, shape);
                let part = self.value(frame, state, value, &shape[leaves.clone()]);
                whole[leaves.clone()].copy_from_slice(&part);
                whole
            }
            &Kind::Declare { value, variable, in_memory } => {
                self.declare(frame, state, value, variable, in_memory);
                Value::new()
            }
            Kind::Opaque(shape) => self.opaque(state, shape),
            Kind::Call(_) => unreachable!("calls can end a path, so `execute` handles them"),
        }
    }

    fn access(&mut self, frame: &Frame<'m>, state: &mut State, kind: &Kind, base: Term) -> Value {
        match kind {
            Kind::Load { shape, ordering, .. } => {
                let load = |leaf: &Leaf| {
                    let address = self.terms().offset(base, leaf.offset);
                    let value = self.load(state, address, leaf.size(), *ordering);
                    self.terms().wrap(width(leaf.bits), value)
                };
                shape.iter().map(load).collect()
            }
            Kind::Store { value, shape, ordering, non_temporal, .. } => {
                if *non_temporal {
                    self.gap("a non-temporal store is weaker than TSO".to_owned());
                }
                for (leaf, value) in shape.iter().zip(self.value(frame, state, value, shape)) {
                    let address = self.terms().offset(base, leaf.offset);
                    self.store(state, address, leaf.size(), value, *ordering);
                }
                Value::new()
            }
            Kind::Update { update, value, shape, ordering, .. } => {
                let operand = self.scalar(frame, state, value);
                let (&[leaf], false) = (&shape[..], matches!(update, Update::Unknown)) else {
                    return self.update_opaquely(state, base, shape);
                };
                let written = AtomicUpdate {
                    update: *update,
                    ordering: *ordering,
                    operand: self.world.terms.as_constant(operand),
                    bits: leaf.bits,
                    result_used: false,
                    from_rustc: self.module.units[frame.unit].rust_crate().is_some(),
                };
                let access = Access::new(Space::Memory, base, leaf.size(), *ordering);
                let access = Access { update: Some(written), ..access };
                smallvec![self.update_as(state, access, |terms, old| {
                    Change::to(updated(terms, *update, leaf.bits, old, operand))
                })]
            }
            Kind::CompareExchange { expected, new, shape, ordering, .. } => {
                let operand_of_new = new;
                let [expected, new] = [expected, new].map(|it| self.scalar(frame, state, it));
                if let [leaf] = shape[..] {
                    let access = Access::new(Space::Memory, base, leaf.size(), *ordering);
                    return self.compare_exchange(state, access, expected, new).into();
                }
                for value in self.value(frame, state, operand_of_new, shape) {
                    self.expose(state, value);
                }
                let mut result = self.update_opaquely(state, base, shape);
                result.push(self.choose(state, 1, false));
                result
            }
            _ => Value::new(),
        }
    }

    /// Makes an access once for each place that the address is one of, as after `std::max`, so
    /// that private objects stay private and shared ones keep their cells apart.
    fn at_each_location(
        &mut self,
        state: &mut State,
        address: Term,
        mut access: impl FnMut(&mut Self, &mut State, Term) -> Value,
    ) -> Value {
        let places = self.locations(address).unwrap_or_default();
        let Some((&last, others)) = places.split_last() else {
            return access(self, state, address);
        };
        let mut paths = Vec::new();
        for &place in others {
            let here = self.terms().binary(BinaryOp::Eq, address, place);
            if let Some(mut state) = self.assuming(state, here) {
                let value = access(self, &mut state, place);
                paths.push((state, value));
            }
            let elsewhere = self.terms().not(here);
            self.emit(state, Action::Assume(elsewhere));
        }
        let value = access(self, state, last);
        paths.push((state.clone(), value));
        self.join_results(state, paths).unwrap_or_default()
    }

    /// The few known addresses that joins have merged into this one. Null is left out.
    fn locations(&mut self, address: Term) -> Option<Vec<Term>> {
        let terms = &mut self.world.terms;
        if terms.location(address).is_some()
            || terms.targets(address).first().is_none_or(|&it| it == ObjectId::FOREIGN)
        {
            return None;
        }
        let (mut pending, mut places) = (vec![address], Vec::new());
        for _ in 0..MAX_MERGED_TERMS {
            let Some(next) = pending.pop() else { return Some(places) };
            let (base, offset) = terms.split(next);
            let merged = match terms.node(base) {
                Node::Address(_) if !places.contains(&next) => {
                    places.push(next);
                    continue;
                }
                Node::Address(_) | Node::Constant(_) | Node::Undefined => continue,
                Node::Select(_, then, otherwise) => [then, otherwise],
                _ => *self.provenance.sources.get(&base)?,
            };
            pending.extend(merged.map(|source| terms.offset(source, offset)));
        }
        None
    }

    pub(super) fn stack_slot(&mut self, frame: &mut Frame<'m>, state: &mut State) -> Term {
        let object = self.object(self.context, Storage::Stack);
        state.memory.set(object, Some(Slot::Private(Contents::default())));
        frame.owned.push(object);
        self.terms().intern(Node::Address(object))
    }

    pub(super) fn fence(&mut self, state: &mut State, ordering: Ordering) {
        self.emit(state, Action::Barrier(ordering));
    }

    /// The old value, and whether it was the expected one.
    fn compare_exchange(
        &mut self,
        state: &mut State,
        access: Access,
        expected: Term,
        new: Term,
    ) -> [Term; 2] {
        let old = self.update_as(state, access, |terms, old| Change {
            write_if: terms.binary(BinaryOp::Eq, old, expected),
            ..Change::to(new)
        });
        [old, self.terms().binary(BinaryOp::Eq, old, expected)]
    }

    pub(super) fn update_opaquely(
        &mut self,
        state: &mut State,
        base: Term,
        shape: &[Leaf],
    ) -> Value {
        for (leaf, new) in shape.iter().zip(self.opaque(state, shape)) {
            let address = self.terms().offset(base, leaf.offset);
            self.update(state, Space::Memory, address, leaf.size(), |_, _| Change::to(new));
        }
        self.opaque(state, shape)
    }

    fn declare(
        &mut self,
        frame: &Frame<'m>,
        state: &mut State,
        local: LocalId,
        variable: u32,
        in_memory: bool,
    ) {
        let Some(&value) = frame.values[local].first() else { return };
        if !in_memory {
            return self.hint(state, value, Hint::Variable(frame.unit, variable, 0));
        }
        let Some((object, 0)) = self.world.terms.location(value) else { return };
        let declared = &mut self.world.objects[object];
        if declared.storage == Storage::Stack && declared.variable.is_none() {
            declared.variable = Some((frame.unit, variable));
        }
        for chunk in state.memory.private(object).map_or(&[][..], Contents::chunks) {
            self.hint(state, chunk.value, Hint::Variable(frame.unit, variable, chunk.offset));
        }
    }
}

fn resized(terms: &mut Terms, value: Term, from: u8, to: u8, signed: bool) -> Term {
    match () {
        () if to == from => value,
        () if to < from => terms.wrap(width(to), value),
        () if !signed => terms.unsigned(from, value),
        () if from == 1 => terms.binary(BinaryOp::Sub, Term::ZERO, value),
        () => value,
    }
}

fn updated(terms: &mut Terms, update: Update, bits: u8, old: Term, operand: Term) -> Term {
    match update {
        Update::Exchange | Update::Unknown => operand,
        Update::Apply(op) => terms.arithmetic(Arithmetic::signed(op), bits, old, operand),
        Update::Nand => {
            let both = terms.binary(BinaryOp::BitAnd, old, operand);
            terms.with_constant(BinaryOp::BitXor, both, -1)
        }
        Update::KeepIf(test) => {
            let keep = terms.arithmetic(test, bits, old, operand);
            terms.select(keep, old, operand)
        }
    }
}
