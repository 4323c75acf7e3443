//! What the instructions that move and compute values do.

use super::flags::{Flag, Flags};
use super::instruction::{Instruction, Kind};
use super::lower::{Lowering, Temporary};
use super::operand::{Memory, Operand};
use super::registers::Register;
use super::size::Size;
use crate::program::{Address, BinaryOp, Expr, Gap, Op, Value, Width};

/// An operand whose address has been worked out.
#[derive(PartialEq)]
enum Storage {
    Immediate(Value),
    Register(Register),
    Cell(Address),
}

impl Lowering<'_, '_, '_> {
    /// Lowers an instruction that does not bear on control flow. Of the flags that it sets, only
    /// the `wanted` ones are computed.
    pub fn operation(&mut self, instruction: &Instruction<'_>, wanted: Flags) {
        let Instruction { kind, operands, .. } = instruction;
        let size = instruction.stated_size().unwrap_or(self.facts.default_size);
        let (destination, source) = match operands[..] {
            [] => return,
            [Operand::Register(register), Operand::Memory(memory)]
                if *kind == Kind::LoadAddress =>
            {
                return self.load_address(register, memory, size);
            }
            [only] => (self.storage(only, size), Storage::Immediate(1)),
            [first, second, ..] => (self.storage(first, size), self.storage(second, size)),
        };
        let atomic =
            instruction.locked || (*kind == Kind::Exchange && instruction.memory().is_some());
        if atomic {
            self.emit(Op::BeginAtomic);
        }
        match *kind {
            Kind::Move => self.copy(destination, source, size),
            Kind::MoveNonTemporal => {
                self.gap("non-temporal stores are ordered more weakly than TSO");
                self.copy(destination, source, size);
            }
            Kind::SetIf(condition) => {
                let value = self.condition(condition);
                self.write(destination, value, size);
            }
            Kind::MoveIf(condition) => {
                let (new, old) = (self.read(&source, size), self.read(&destination, size));
                let value = Expr::select(self.condition(condition), new, old);
                self.write(destination, value, size);
            }
            Kind::Exchange => {
                let (old, new) = (self.saved(&destination, size), self.read(&source, size));
                self.write(destination, new, size);
                self.write(source, old, size);
            }
            Kind::CompareExchange => self.compare_exchange(destination, &source, size, wanted),
            _ => self.arithmetic(*kind, destination, source, size, wanted),
        }
        if atomic {
            self.emit(Op::EndAtomic);
        }
    }

    fn copy(&mut self, destination: Storage, source: Storage, size: Size) {
        match (destination, source) {
            (Storage::Register(register), Storage::Cell(address))
                if register.size >= Size::Long && size <= self.symbols.word =>
            {
                let register = self.overwrite(register);
                self.emit(Op::Read { register, address });
            }
            (destination, source) => {
                let value = self.read(&source, size);
                self.write(destination, value, size);
            }
        }
    }

    fn arithmetic(
        &mut self,
        kind: Kind,
        destination: Storage,
        source: Storage,
        size: Size,
        wanted: Flags,
    ) {
        let old = match kind {
            Kind::ExchangeAdd => self.saved(&destination, size),
            _ => self.read(&destination, size),
        };
        let given = self.read(&source, size);
        let (op, left, right) = match kind {
            Kind::Arithmetic(op) | Kind::Count(op) | Kind::Compare(op) => (op, old.clone(), given),
            Kind::ShiftSigned => (BinaryOp::Shr, old.clone(), given),
            Kind::Negate => (BinaryOp::Sub, Expr::Const(0), old.clone()),
            Kind::Complement => (BinaryOp::Sub, Expr::Const(-1), old.clone()),
            _ => (BinaryOp::Add, old.clone(), given),
        };
        let result = match op {
            BinaryOp::BitXor | BinaryOp::Sub if left == right => Expr::Const(0),
            BinaryOp::BitAnd if right == Expr::Const(0) => Expr::Const(0),
            BinaryOp::BitAnd if left == right => left.clone(),
            BinaryOp::BitAnd | BinaryOp::BitOr | BinaryOp::BitXor => {
                Expr::binary(op, left.clone(), right.clone())
            }
            BinaryOp::Shl | BinaryOp::Shr => {
                self.shifted(kind, op, left.clone(), right.clone(), size, wanted)
            }
            _ => Expr::binary(op, left.clone(), right.clone()).wrapped(self.kept(size)),
        };
        self.set_flags(op, [&left, &right, &result], size, wanted);
        if let Kind::Compare(_) = kind {
            return;
        }
        // Pending flags speak of the registers as they are now.
        if kind == Kind::ExchangeAdd || matches!(destination, Storage::Register(_)) {
            self.store_flags(wanted);
        }
        let distinct = destination != source;
        self.write(destination, result, size);
        if kind == Kind::ExchangeAdd && distinct {
            self.write(source, old, size);
        }
    }

    fn shifted(
        &mut self,
        kind: Kind,
        op: BinaryOp,
        value: Expr,
        count: Expr,
        size: Size,
        wanted: Flags,
    ) -> Expr {
        let mask = Expr::Const(if size == Size::Quad { 63 } else { 31 });
        let count = Expr::binary(BinaryOp::BitAnd, count, mask);
        let sets_flags = count.as_const().is_some_and(|count| count != 0);
        if wanted.iter().any(|flag| !sets_flags || matches!(flag, Flag::Less | Flag::Carry)) {
            self.gap("the flags after this shift are not modelled");
            let step = self.emit(Op::Skip);
            self.program.steps[step].approximate = true;
        }
        let width = if kind == Kind::ShiftSigned { size.signed() } else { size.unsigned() };
        Expr::binary(op, self.view(value, size, width), count).wrapped(self.kept(size))
    }

    fn compare_exchange(
        &mut self,
        destination: Storage,
        source: &Storage,
        size: Size,
        wanted: Flags,
    ) {
        let accumulator = Storage::Register(Register::accumulator(size));
        let (old, expected) = (self.read(&destination, size), self.read(&accumulator, size));
        let difference = Expr::binary(BinaryOp::Sub, expected.clone(), old.clone());
        let difference = difference.wrapped(self.kept(size));
        self.set_flags(BinaryOp::Sub, [&expected, &old, &difference], size, wanted);
        self.store_flags(wanted);
        let equal = Expr::binary(BinaryOp::Eq, old.clone(), expected);
        let (fork, known_before) = (self.here, self.known);

        self.emit(Op::Assume(equal.clone()));
        let new = self.read(source, size);
        self.write(destination, new, size);
        let (joining, known_on_success) = (self.program.steps.last_idx(), self.known);
        // That step will lead to the end of the other branch instead.
        self.program.points.pop();

        // As in herd7, a failure writes no memory.
        (self.here, self.known) = (fork, known_before);
        self.emit(Op::Assume(equal.negated()));
        self.write(accumulator, old, size);
        self.program.steps[joining].to = self.here;
        for (known, other) in self.known.iter_mut().zip(known_on_success) {
            *known = known.filter(|&value| Some(value) == other);
        }
    }

    fn set_flags(&mut self, op: BinaryOp, values: [&Expr; 3], size: Size, wanted: Flags) {
        let [left, right, result] = values;
        let signed = |value: &Expr| self.view(value.clone(), size, size.signed());
        let unsigned = |value: &Expr| self.view(value.clone(), size, size.unsigned());
        let below = |a, b| Expr::binary(BinaryOp::Lt, a, b);
        let zero = || Expr::Const(0);
        let value_of = |flag| match (flag, op) {
            (Flag::Zero, BinaryOp::Sub) => Expr::binary(BinaryOp::Eq, left.clone(), right.clone()),
            (Flag::Zero, _) => Expr::binary(BinaryOp::Eq, result.clone(), zero()),
            (Flag::Less, BinaryOp::Sub) => below(signed(left), signed(right)),
            (Flag::Less, BinaryOp::Add) => {
                below(Expr::binary(op, signed(left), signed(right)), zero())
            }
            (Flag::Sign | Flag::Less, _) => below(signed(result), zero()),
            (Flag::Carry, BinaryOp::Sub) => below(unsigned(left), unsigned(right)),
            (Flag::Carry, BinaryOp::Add) => below(unsigned(result), unsigned(left)),
            (Flag::Carry, _) => zero(),
        };
        self.pending_flags = Flag::ALL.map(|flag| wanted.contains(flag).then(|| value_of(flag)));
    }

    pub fn kept(&self, size: Size) -> Width {
        size.kept(self.symbols.word)
    }

    /// A value of this size, read as signed or as unsigned.
    fn view(&self, value: Expr, size: Size, width: Width) -> Expr {
        if self.kept(size) == width { value } else { value.wrapped(width) }
    }

    fn read(&mut self, storage: &Storage, size: Size) -> Expr {
        match storage {
            Storage::Immediate(value) => Expr::Const(*value).wrapped(self.kept(size)),
            Storage::Register(register) => self.part(*register, size.min(register.size)),
            Storage::Cell(address) => {
                let register = self.temporary(Temporary::Loaded);
                self.emit(Op::Read { register, address: address.clone() });
                Expr::register(register)
            }
        }
    }

    /// Like `read`, but the result outlasts a write to the storage.
    fn saved(&mut self, storage: &Storage, size: Size) -> Expr {
        let value = self.read(storage, size);
        if matches!(storage, Storage::Cell(_)) || value.as_const().is_some() {
            return value;
        }
        let register = self.temporary(Temporary::Saved);
        self.emit(Op::Assign { register, value });
        Expr::register(register)
    }

    /// The low `size` bytes of the register, or of what lies above its shift.
    pub fn part(&mut self, register: Register, size: Size) -> Expr {
        let mut value = self.whole(register);
        if register.shift > 0 {
            value = Expr::binary(BinaryOp::Shr, value, Expr::Const(register.shift.into()));
        }
        if size < self.symbols.word { value.wrapped(size.unsigned()) } else { value }
    }

    fn write(&mut self, storage: Storage, value: Expr, size: Size) {
        match storage {
            Storage::Immediate(_) => {}
            Storage::Cell(address) => drop(self.emit(Op::Write { address, value })),
            // A 32-bit write clears the upper half. Narrower ones keep the other bits.
            Storage::Register(register) if register.size >= Size::Long => {
                let word = self.symbols.word;
                self.assign(
                    register,
                    if size > word { value.wrapped(word.signed()) } else { value },
                );
            }
            Storage::Register(register) => {
                let bits = register.size.unsigned();
                let others = Expr::Const(!((bits.max() as Value) << register.shift));
                let others = Expr::binary(BinaryOp::BitAnd, self.whole(register), others);
                let mut value = if size > register.size { value.wrapped(bits) } else { value };
                if register.shift > 0 {
                    value = Expr::binary(BinaryOp::Shl, value, Expr::Const(register.shift.into()));
                }
                self.assign(register, Expr::binary(BinaryOp::BitOr, others, value));
            }
        }
    }

    fn storage(&mut self, operand: Operand, size: Size) -> Storage {
        match operand {
            Operand::Immediate(value) => Storage::Immediate(value),
            Operand::Register(register) => Storage::Register(register),
            Operand::Memory(memory) => {
                let place = self.place(memory, size);
                Storage::Cell(self.regions.cell(self.program, place, size, self.span))
            }
        }
    }

    fn load_address(&mut self, register: Register, memory: Memory, size: Size) {
        let address = self.effective_address(memory).wrapped(self.kept(size));
        self.write(Storage::Register(register), address, size);
    }

    fn gap(&mut self, reason: &str) {
        self.program.gaps.push(Gap { span: self.span, reason: reason.to_owned() });
    }
}
