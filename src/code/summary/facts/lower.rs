//! Reduces the IR of one function to a [`Body`].

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::assembly::{self, Address, Effect};
use super::blocks::BlockOrder;
use super::body::*;
use super::debug::DebugReader;
use super::slots::{Slot, Slots};
use super::text::{At, Language};
use super::types::{PointerKind, TypeId};
use super::waits::mark_awaited;
use crate::code::llvm::ir::{self, Kind, Leaf, LocalId, Module, SymbolId, Terminator};
use crate::program::{BinaryOp, Ordering};
use crate::sorted::Sort;

type Scalars = SmallVec<[Operand; 2]>;

/// The type of a variable of the source.
#[derive(Clone, Copy)]
struct Declared {
    ty: TypeId,
    is_parameter: bool,
}

struct Lowering<'a, 'm> {
    module: &'m Module<'m>,
    function: SymbolId,
    source: &'a ir::Body,
    debug: &'a mut DebugReader<'m>,
    standard: bool,
    blocks: &'a BlockOrder,
    slots: Slots,
    body: Body,
    block: BlockId,
    locals: IndexVec<LocalId, Scalars>,
    /// The variables that live in each `alloca`.
    declared: FxHashMap<LocalId, Declared>,
    slot_values: FxHashMap<Slot, Operand>,
    /// Rust goes on using a value after it has given it a type, so in the blocks that the typed
    /// copy dominates, the copy stands in for it.
    typed_copies: FxHashMap<ValueId, Vec<(BlockId, ValueId)>>,
    /// The offset from which a value was loaded, or that was added to get it.
    table_slots: FxHashMap<ValueId, i64>,
    constant_offsets: FxHashMap<ValueId, i64>,
}

pub fn function<'m>(
    module: &'m Module<'m>,
    function: SymbolId,
    source: &ir::Body,
    standard: bool,
    debug: &mut DebugReader<'m>,
) -> Body {
    let blocks = BlockOrder::of(source);
    let mut lowering = Lowering {
        module,
        function,
        source,
        debug,
        standard,
        slots: Slots::of(source, &blocks),
        blocks: &blocks,
        body: Body::default(),
        block: BlockId::new(0),
        locals: index_vec![Scalars::new(); source.carried.len()],
        declared: FxHashMap::default(),
        slot_values: FxHashMap::default(),
        typed_copies: FxHashMap::default(),
        table_slots: FxHashMap::default(),
        constant_offsets: FxHashMap::default(),
    };
    lowering.read_declarations();
    lowering.parameters();
    blocks.order.indices().for_each(|block| lowering.lower_block(block));
    let mut body = lowering.body;
    mark_awaited(&mut body, |call| {
        let is_unseen = |id: UnitSymbolId| !module.symbols[id.index()].is_defined();
        matches!(call.callee, Callee::Direct(id) if is_unseen(id))
            && call.arguments.iter().all(|argument| !argument.pointer)
    });
    body.ops.shrink_to_fit();
    body
}

fn widths(shape: &[Leaf]) -> impl Iterator<Item = u8> {
    shape.iter().map(|leaf| leaf.bits)
}

fn signature(arguments: &[ir::Argument], result: &[Leaf]) -> Signature {
    let arguments = arguments.iter().flat_map(|argument| widths(&argument.shape)).collect();
    Signature { arguments, results: widths(result).collect() }
}

impl Lowering<'_, '_> {
    fn fresh(&mut self) -> ValueId {
        self.body.values += 1;
        ValueId::new(self.body.values - 1)
    }

    fn emit(&mut self, op: impl FnOnce(ValueId) -> Op) -> Operand {
        let to = self.fresh();
        self.body.ops.push(op(to));
        Operand::Value(to)
    }

    fn variable(&mut self, node: u32) -> Option<Declared> {
        let node = self.debug.node(node)?;
        let ty = self.debug.type_of_variable(node, self.standard)?;
        Some(Declared { ty, is_parameter: node.field("arg").is_some() })
    }

    fn read_declarations(&mut self) {
        let source = self.source;
        let instructions = || source.blocks.iter().flat_map(|block| &block.instructions);
        for instruction in instructions() {
            if let Kind::Declare { value, variable, in_memory: true } = instruction.kind
                && !self.declared.contains_key(&value)
                && let Some(declared) = self.variable(variable)
            {
                self.declared.insert(value, declared);
            }
        }
        // A temporary that receives a result has the callee's type.
        for instruction in instructions() {
            if let Kind::Call(call) = &instruction.kind
                && let ir::Callee::Pointer(ir::Operand::Symbol(callee, _)) = call.callee
                && let Some(result) = call.arguments.first().filter(|it| it.attributes.holds_result)
                && let Some((owner, 0)) = self.slots.slot(&result.value)
                && !self.declared.contains_key(&owner)
                && let Some(ty) = self.debug.result_type(callee)
            {
                self.declared.insert(owner, Declared { ty, is_parameter: false });
            }
        }
    }

    fn parameters(&mut self) {
        self.body.signature = signature(&self.source.parameters, &self.source.result);
        for parameter in &self.source.parameters {
            let (pointer, holds_result) = (parameter.pointer, parameter.attributes.holds_result);
            let values = parameter.shape.iter().map(|_| {
                self.body.parameters.push(Parameter { pointer, holds_result, pointee: None });
                Operand::Value(self.fresh())
            });
            let values = values.collect();
            if let ir::Operand::Local(local) = parameter.value {
                self.locals[local] = values;
            }
        }
        for parameter in &self.source.parameters {
            let ir::Operand::Local(local) = parameter.value else { continue };
            let in_memory = match parameter.attributes.holds_result {
                true => self.debug.result_type(self.function),
                false => self.declared.get(&local).map(|declared| declared.ty),
            };
            if let (Some(ty), &[value]) = (in_memory, &self.locals[local][..]) {
                let exclusive = self.debug.language == Language::Rust;
                self.locals[local] = smallvec![self.view(value, ty, exclusive)];
            }
        }
        let source = self.source;
        for phi in source.blocks.iter().flat_map(|block| &block.phis) {
            self.locals[phi.result] =
                phi.shape.iter().map(|_| Operand::Value(self.fresh())).collect();
        }
    }

    fn view(&mut self, from: Operand, pointee: TypeId, exclusive: bool) -> Operand {
        if !matches!(from, Operand::Value(_) | Operand::Symbol(..)) {
            return from;
        }
        self.emit(|to| Op::View { to, from, pointee, exclusive })
    }

    /// The value as the variable's part at `offset` types it.
    fn typed(&mut self, value: Operand, declared: Declared, offset: i64) -> Operand {
        let Some((pointee, kind)) = self.debug.types.pointee_at(declared.ty, offset) else {
            return value;
        };
        let parameter = value.value().filter(|_| declared.is_parameter);
        if let Some(parameter) = parameter.and_then(|it| self.body.parameters.get_mut(it.index())) {
            parameter.pointee.get_or_insert(pointee);
        }
        let exclusive = kind == PointerKind::Exclusive && declared.is_parameter;
        let typed = self.view(value, pointee, exclusive);
        if let (Operand::Value(old), Operand::Value(new), Language::Rust) =
            (value, typed, self.debug.language)
        {
            self.typed_copies.entry(old).or_default().push((self.block, new));
        }
        typed
    }

    fn latest(&self, mut operand: Operand) -> Operand {
        while let Some(copies) = operand.value().and_then(|value| self.typed_copies.get(&value))
            && let Some(copy) =
                copies.iter().rfind(|copy| self.blocks.dominates(copy.0, self.block))
        {
            operand = Operand::Value(copy.1);
        }
        operand
    }

    fn scalars(&self, operand: &ir::Operand, shape: &[Leaf]) -> Scalars {
        let scalar = |(index, leaf): (usize, &Leaf)| match operand {
            ir::Operand::Local(local) => {
                self.locals[*local].get(index).map_or(Operand::Unknown, |&it| self.latest(it))
            }
            ir::Operand::Aggregate(pieces) => {
                let piece =
                    pieces.iter().find(|it| (it.offset, it.size) == (leaf.offset, leaf.size()));
                piece.map_or(Operand::Unknown, |piece| self.scalar(&piece.value))
            }
            &ir::Operand::Integer(value) => Operand::Integer(value),
            &ir::Operand::Symbol(id, offset) => {
                Operand::Symbol(UnitSymbolId::new(id.index()), offset)
            }
            ir::Operand::Undefined => Operand::Undefined,
            ir::Operand::Unknown | ir::Operand::Derived(_) => Operand::Unknown,
        };
        shape.iter().enumerate().map(scalar).collect()
    }

    fn scalar(&self, operand: &ir::Operand) -> Operand {
        self.scalars(operand, &[Leaf { offset: 0, bits: 64 }])[0]
    }

    fn lower_block(&mut self, number: BlockId) {
        self.block = number;
        let (source, blocks) = (self.source, self.blocks);
        let (id, first) = (blocks.order[number], self.body.blocks.last().map(|it| it.ops.end));
        let block = &source.blocks[id];
        for instruction in &block.instructions {
            let values = self.instruction(instruction);
            if let Some(result) = instruction.result {
                self.locals[result] = values;
            }
        }
        let mut successors = block.terminator.successors();
        successors.order();
        successors.dedup();
        for phi in successors.iter().flat_map(|&next| &source.blocks[next].phis) {
            let Ok(index) = phi.incoming.binary_search_by_key(&id, |edge| edge.0) else { continue };
            let values = self.scalars(&phi.incoming[index].1, &phi.shape);
            for (to, from) in self.locals[phi.result].iter().zip(values) {
                self.body.ops.extend(to.value().map(|to| Op::Copy { to, from }));
            }
        }
        let end = match &block.terminator {
            Terminator::Return(value, shape) => End::Return(self.returned(value, shape)),
            Terminator::Switch { value, cases, default } => End::Switch {
                value: self.scalar(value),
                cases: cases.iter().map(|&(case, to)| (case, blocks.numbers[to])).collect(),
                default: blocks.numbers[*default],
            },
            &Terminator::Invoke { normal, unwind } => {
                End::Invoke { normal: blocks.numbers[normal], unwind: blocks.numbers[unwind] }
            }
            Terminator::Resume => End::Resume,
            _ => End::Jump(successors.iter().map(|&to| blocks.numbers[to]).collect()),
        };
        let ops = first.unwrap_or(OpId::new(0))..self.body.ops.next_idx();
        self.body.blocks.push(Block { ops, end, cycle: blocks.cycles[number] });
    }

    fn returned(&mut self, value: &ir::Operand, shape: &[Leaf]) -> Box<[Operand]> {
        let mut values = self.scalars(value, shape);
        if shape.iter().any(|leaf| leaf.bits == 64)
            && let Some(ty) = self.debug.result_type(self.function)
        {
            for (value, leaf) in values.iter_mut().zip(shape) {
                *value = self.typed(*value, Declared { ty, is_parameter: false }, leaf.offset);
            }
        }
        values.into_vec().into()
    }

    fn instruction(&mut self, instruction: &ir::Instruction) -> Scalars {
        let position = instruction.position;
        if let Some(local) = instruction.result
            && self.slots.promoted(&ir::Operand::Local(local)).is_some()
        {
            return Scalars::new();
        }
        let value = match &instruction.kind {
            Kind::Alloca => {
                let ty = instruction.result.and_then(|local| Some(self.declared.get(&local)?.ty));
                self.emit(|to| Op::Stack { to, ty })
            }
            Kind::Load { address, shape, ordering } => {
                let leaves = shape.iter();
                return leaves.map(|&leaf| self.load(address, leaf, *ordering, position)).collect();
            }
            Kind::Store { address, value, shape, ordering, non_temporal } => {
                for (value, &leaf) in self.scalars(value, shape).into_iter().zip(shape) {
                    if let Some((owner, at)) = self.slots.promoted(address) {
                        self.assign((owner, at.wrapping_add(leaf.offset)), value);
                    } else {
                        let to = self.memory(address, leaf, *ordering, position);
                        self.body.ops.push(Op::Store { to, value, non_temporal: *non_temporal });
                    }
                }
                return Scalars::new();
            }
            Kind::Update { address, update, value, shape, ordering } => {
                let change = match *update {
                    ir::Update::Exchange => Change::Exchange,
                    ir::Update::Apply(op) => Change::Apply(op),
                    ir::Update::KeepIf(test) => Change::Extreme {
                        greater: matches!(test.op, BinaryOp::Gt | BinaryOp::Ge),
                        unsigned: test.unsigned,
                    },
                    ir::Update::Nand | ir::Update::Unknown => Change::Other,
                };
                return self.update(address, change, value, shape, *ordering, position);
            }
            Kind::CompareExchange { address, expected, new, shape, ordering } => {
                let change = Change::CompareExchange { expected: self.scalar(expected) };
                return self.update(address, change, new, shape, *ordering, position);
            }
            &Kind::Fence(ordering) => {
                let at = self.debug.at(self.function, position);
                self.body.ops.push(Op::Fence { ordering, at });
                return Scalars::new();
            }
            Kind::Offset { base, constant, scaled, record, .. } => {
                self.offset(base, *constant, scaled, record.as_ref().map(|it| (&*it.0, it.1)))
            }
            Kind::Arithmetic { operation, bits, left, right } => {
                let (left, right) = (self.scalar(left), self.scalar(right));
                self.emit(|to| Op::Compute { to, op: Some(operation.op), bits: *bits, left, right })
            }
            Kind::Resize { value, from, to, .. } if from == to => self.scalar(value),
            Kind::Resize { value, from, to: bits, signed } => {
                let op = (!*signed || *from > 1).then_some(BinaryOp::BitAnd);
                let mask = Operand::Integer((u64::MAX >> (64 - from.min(bits))) as i64);
                let left = self.scalar(value);
                self.emit(|to| Op::Compute { to, op, bits: *bits, left, right: mask })
            }
            Kind::Copy { value, shape } => return self.scalars(value, shape),
            Kind::Select { condition, then, otherwise, shape } => {
                let (then, otherwise) = (self.scalars(then, shape), self.scalars(otherwise, shape));
                let condition = self.scalar(condition);
                return then
                    .into_iter()
                    .zip(otherwise)
                    .map(|it| self.select(condition, it))
                    .collect();
            }
            Kind::Extract { aggregate, shape, leaves } => {
                return self.scalars(aggregate, shape)[leaves.clone()].into();
            }
            Kind::Insert { aggregate, shape, leaves, value } => {
                let mut whole = self.scalars(aggregate, shape);
                whole[leaves.clone()].copy_from_slice(&self.scalars(value, &shape[leaves.clone()]));
                return whole;
            }
            Kind::Call(call) => return self.call(call, position),
            &Kind::Declare { value, variable, in_memory } => {
                if let &[value] = &self.locals[value][..]
                    && self.debug.language == Language::Rust
                    && !in_memory
                    && let Some(declared) = self.variable(variable)
                {
                    self.typed(self.latest(value), declared, 0);
                }
                return Scalars::new();
            }
            Kind::Opaque(shape) => return smallvec![Operand::Unknown; shape.len()],
        };
        smallvec![value]
    }

    fn select(&mut self, condition: Operand, (then, otherwise): (Operand, Operand)) -> Operand {
        let to = self.fresh();
        self.body.ops.extend([then, otherwise].map(|from| Op::Copy { to, from }));
        if matches!((then, otherwise), (Operand::Integer(_), Operand::Integer(_))) {
            let right = Operand::Unknown;
            self.body.ops.push(Op::Compute { to, op: None, bits: 64, left: condition, right });
        }
        Operand::Value(to)
    }

    fn slot_value(&mut self, slot: Slot) -> Operand {
        if let Some(&known) = self.slot_values.get(&slot) {
            return known;
        }
        let variable = Operand::Value(self.fresh());
        self.slot_values.insert(slot, variable);
        variable
    }

    fn assign(&mut self, slot: Slot, mut from: Operand) {
        if let Some(&declared) = self.declared.get(&slot.0) {
            from = self.typed(from, declared, slot.1);
        }
        let traffic = self.slots.traffic[&slot];
        if traffic.stores == 1 && !self.slot_values.contains_key(&slot) {
            self.slot_values.insert(slot, from);
        } else if traffic.loaded {
            let variable = self.slot_value(slot);
            self.body.ops.extend(variable.value().map(|to| Op::Copy { to, from }));
        }
    }

    fn memory(
        &mut self,
        address: &ir::Operand,
        leaf: Leaf,
        ordering: Ordering,
        position: ir::Position,
    ) -> Memory {
        let mut address = self.scalar(address);
        if leaf.offset != 0 {
            let (base, bytes) = (address, leaf.offset);
            address = self.emit(|to| Op::Offset { to, base, bytes, strides: Box::default() });
        }
        let at = self.debug.at(self.function, position);
        Memory { address, size: leaf.size() as u32, ordering, at }
    }

    fn load(
        &mut self,
        address: &ir::Operand,
        leaf: Leaf,
        ordering: Ordering,
        position: ir::Position,
    ) -> Operand {
        if let Some((owner, at)) = self.slots.promoted(address) {
            let value = self.slot_value((owner, at.wrapping_add(leaf.offset)));
            return self.latest(value);
        }
        let (from, to) = (self.memory(address, leaf, ordering, position), self.fresh());
        let offset = from.address.value().and_then(|address| self.constant_offsets.get(&address));
        self.table_slots.extend(offset.map(|&offset| (to, offset)));
        if self.debug.language == Language::Rust {
            self.table_slots.entry(to).or_insert(0);
        }
        self.body.ops.push(Op::Load { to, from, awaited: false });
        Operand::Value(to)
    }

    fn update(
        &mut self,
        address: &ir::Operand,
        change: Change,
        operand: &ir::Operand,
        shape: &[Leaf],
        ordering: Ordering,
        position: ir::Position,
    ) -> Scalars {
        let mut cell = self.memory(address, Leaf { offset: 0, bits: 8 }, ordering, position);
        cell.size = shape.iter().map(|leaf| leaf.size() as u32).sum();
        let (old, success, operand) = (self.fresh(), self.fresh(), self.scalar(operand));
        self.body.ops.push(Op::Update { old, success, cell, change, operand });
        shape.iter().map(|_| old).chain([success]).map(Operand::Value).collect()
    }

    fn offset(
        &mut self,
        base: &ir::Operand,
        mut bytes: i64,
        scaled: &[(ir::Operand, i64)],
        record: Option<(&str, i64)>,
    ) -> Operand {
        let mut base = self.scalar(base);
        let mut strides: Vec<_> =
            scaled.iter().map(|(index, stride)| (self.scalar(index), *stride)).collect();
        if let Some((name, size)) = record.filter(|record| record.1 > 0) {
            if let Some(ty) = self.debug.record_named(name, size) {
                base = self.view(base, ty, false);
            }
            // An offset of the whole size may also lead to a flexible array at the end.
            if bytes < 0 || bytes > size {
                strides.push((Operand::Unknown, size));
                bytes = bytes.rem_euclid(size);
            }
        }
        let is_constant = strides.is_empty();
        let offset = self.emit(|to| Op::Offset { to, base, bytes, strides: strides.into() });
        self.constant_offsets.extend(offset.value().filter(|_| is_constant).map(|to| (to, bytes)));
        offset
    }

    fn call(&mut self, call: &ir::Call, position: ir::Position) -> Scalars {
        let at = self.debug.at(self.function, position);
        let callee = match &call.callee {
            ir::Callee::Assembly(text) => return self.assembly(call, text, at),
            ir::Callee::Pointer(pointer) => match self.scalar(pointer) {
                Operand::Symbol(id, _) if self.is_function(id) => Callee::Direct(id),
                value => {
                    let slot = value.value().and_then(|it| self.table_slots.get(&it).copied());
                    Callee::Pointer { value, slot }
                }
            },
        };
        self.push_call(callee, &call.arguments, &call.result, at)
    }

    /// An `ifunc` is none: the loader chooses its code, like that of a call through a pointer.
    fn is_function(&self, id: UnitSymbolId) -> bool {
        self.module.symbols[self.module.resolve(SymbolId::new(id.index()))].is_function
    }

    fn push_call(
        &mut self,
        callee: Callee,
        passed: &[ir::Argument],
        result: &[Leaf],
        at: At,
    ) -> Scalars {
        let arguments =
            passed.iter().flat_map(|&ir::Argument { ref value, ref shape, pointer, .. }| {
                self.scalars(value, shape).into_iter().map(move |value| Argument { value, pointer })
            });
        let (arguments, first) = (arguments.collect(), ValueId::new(self.body.values));
        let values = result.iter().map(|_| Operand::Value(self.fresh())).collect();
        let (results, signature) = (first..first + result.len(), signature(passed, result));
        let holds_result = passed.first().is_some_and(|first| first.attributes.holds_result);
        let call = Call { callee, arguments, results, holds_result, signature, at };
        self.body.ops.push(Op::Call(Box::new(call)));
        values
    }

    fn assembly(&mut self, call: &ir::Call, text: &ir::Assembly, at: At) -> Scalars {
        let widest = widths(&call.result).max().map(|bits| i64::from(bits / 8));
        let memory = |this: &Self, address| {
            let argument = match address {
                Address::Argument(index) => call.arguments.get(index),
                Address::Unknown => None,
            };
            let size = argument.and_then(|it| it.attributes.extent).or(widest).unwrap_or(1);
            let address = argument.map_or(Operand::Unknown, |it| this.scalar(&it.value));
            Memory { address, size: size.clamp(1, 64) as u32, ordering: Ordering::Assembly, at }
        };
        let input = call.arguments.iter().rfind(|argument| argument.attributes.extent.is_none());
        let (input, mut output) =
            (input.map_or(Operand::Unknown, |it| self.scalar(&it.value)), None);
        let unknown = self.emit(|to| Op::Compute {
            to,
            op: None,
            bits: 64,
            left: input,
            right: Operand::Unknown,
        });
        let effects = assembly::effects(text);
        if effects.iter().any(|it| matches!(it, Effect::Store { .. } | Effect::Locked { .. })) {
            // Any value in a register may be the one that is stored.
            for argument in call.arguments.iter().filter(|it| it.attributes.extent.is_none()) {
                let (left, right) = (self.scalar(&argument.value), Operand::Unknown);
                self.emit(|to| Op::Compute { to, op: None, bits: 64, left, right });
            }
        }
        for effect in effects {
            match effect {
                Effect::Load(address) => {
                    let from = memory(self, address);
                    output = Some(self.emit(|to| Op::Load { to, from, awaited: false }));
                }
                Effect::Store { address, non_temporal } => {
                    let to = memory(self, address);
                    self.body.ops.push(Op::Store { to, value: unknown, non_temporal });
                }
                Effect::Locked { address, exchanges } => {
                    let (cell, success) = (memory(self, address), self.fresh());
                    let (change, operand) = if exchanges {
                        (Change::Exchange, input)
                    } else {
                        (Change::Other, unknown)
                    };
                    output =
                        Some(self.emit(|old| Op::Update { old, success, cell, change, operand }));
                }
                Effect::Fence(ordering) => _ = self.body.ops.push(Op::Fence { ordering, at }),
                Effect::Syscall(number) => {
                    let number = number.and_then(|index| call.arguments.get(index..=index));
                    self.push_call(Callee::Kernel, number.unwrap_or(&[]), &[], at);
                }
                Effect::Unseen => _ = self.push_call(Callee::Assembly, &call.arguments, &[], at),
            }
        }
        let left = output.unwrap_or(unknown);
        let result = |to| Op::Compute { to, op: None, bits: 64, left, right: Operand::Unknown };
        call.result.iter().map(|_| self.emit(result)).collect()
    }
}
