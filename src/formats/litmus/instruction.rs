//! Mnemonics, and what each takes.

use std::ops::Range;

use smallvec::SmallVec;

use super::flags::Condition;
use super::operand::{Memory, Operand};
use super::registers::lowercase;
use super::size::Size;
use crate::program::{BinaryOp, Ordering};

/// An instruction or a label.
#[derive(Clone, Debug)]
pub struct Instruction<'a> {
    pub kind: Kind,
    /// From a suffix such as the `l` of `movl`, or from `dword ptr`.
    pub size: Option<Size>,
    pub locked: bool,
    /// The destination comes first.
    pub operands: SmallVec<[Operand; 2]>,
    /// The name that a label defines or a jump goes to.
    pub label: &'a str,
    /// For a jump, the position of its label in the thread.
    pub target: Option<usize>,
    pub bytes: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Label {
        starts_loop: bool,
    },
    Move,
    MoveNonTemporal,
    MoveIf(Condition),
    SetIf(Condition),
    LoadAddress,
    Arithmetic(BinaryOp),
    /// `sar`, where `Arithmetic(Shr)` is `shr`.
    ShiftSigned,
    /// `inc` and `dec`, which leave the carry alone.
    Count(BinaryOp),
    Negate,
    Complement,
    /// `cmp` and `test`, which only set the flags.
    Compare(BinaryOp),
    Exchange,
    ExchangeAdd,
    CompareExchange,
    Jump,
    JumpIf(Condition),
    Return,
    Fence,
    /// A fence that does not drain the store buffer.
    WeakFence(Ordering),
    Nothing,
}

impl Kind {
    pub fn of_mnemonic(mnemonic: &str) -> Option<(Self, Option<Size>)> {
        let mut buffer = [0; 12];
        let mnemonic = lowercase(mnemonic, &mut buffer)?;
        if let Some(kind) = Self::of_stem(mnemonic) {
            return Some((kind, None));
        }
        let (size, stem) = match mnemonic.split_last()? {
            (b'b', stem) => (Size::Byte, stem),
            (b'w', stem) => (Size::Word, stem),
            (b'l', stem) => (Size::Long, stem),
            (b'q', stem) => (Size::Quad, stem),
            _ => return None,
        };
        Some((Self::of_stem(stem)?, Some(size)))
    }

    fn of_stem(stem: &[u8]) -> Option<Self> {
        Some(match stem {
            b"mov" => Self::Move,
            b"movnti" => Self::MoveNonTemporal,
            b"lea" => Self::LoadAddress,
            b"add" => Self::Arithmetic(BinaryOp::Add),
            b"sub" => Self::Arithmetic(BinaryOp::Sub),
            b"and" => Self::Arithmetic(BinaryOp::BitAnd),
            b"or" => Self::Arithmetic(BinaryOp::BitOr),
            b"xor" => Self::Arithmetic(BinaryOp::BitXor),
            b"shl" | b"sal" => Self::Arithmetic(BinaryOp::Shl),
            b"shr" => Self::Arithmetic(BinaryOp::Shr),
            b"sar" => Self::ShiftSigned,
            b"inc" => Self::Count(BinaryOp::Add),
            b"dec" => Self::Count(BinaryOp::Sub),
            b"neg" => Self::Negate,
            b"not" => Self::Complement,
            b"cmp" => Self::Compare(BinaryOp::Sub),
            b"test" => Self::Compare(BinaryOp::BitAnd),
            b"xchg" | b"uxch" => Self::Exchange,
            b"xadd" => Self::ExchangeAdd,
            b"cmpxchg" => Self::CompareExchange,
            b"jmp" => Self::Jump,
            b"ret" => Self::Return,
            b"mfence" => Self::Fence,
            b"sfence" => Self::WeakFence(Ordering::Release),
            b"lfence" => Self::WeakFence(Ordering::Acquire),
            b"nop" | b"pause" | b"endbr64" | b"clflush" | b"clflushopt" | b"clwb" => Self::Nothing,
            [b'j', condition @ ..] => Self::JumpIf(Condition::named(condition)?),
            [b's', b'e', b't', condition @ ..] => Self::SetIf(Condition::named(condition)?),
            [b'c', b'm', b'o', b'v', condition @ ..] => Self::MoveIf(Condition::named(condition)?),
            _ => return None,
        })
    }

    pub fn operand_count(self) -> usize {
        match self {
            Self::Label { .. }
            | Self::Jump
            | Self::JumpIf(_)
            | Self::Return
            | Self::Fence
            | Self::WeakFence(_)
            | Self::Nothing => 0,
            Self::SetIf(_) | Self::Count(_) | Self::Negate | Self::Complement => 1,
            _ => 2,
        }
    }

    pub fn is_shift(self) -> bool {
        matches!(self, Self::Arithmetic(BinaryOp::Shl | BinaryOp::Shr) | Self::ShiftSigned)
    }

    /// Whether it makes a new value from its operands, rather than copying one.
    pub fn computes(self) -> bool {
        use Kind::{Arithmetic, Complement, Count, ExchangeAdd, LoadAddress, Negate, ShiftSigned};
        matches!(
            self,
            Arithmetic(_)
                | ShiftSigned
                | Count(_)
                | Negate
                | Complement
                | ExchangeAdd
                | LoadAddress
        )
    }
}

impl<'a> Instruction<'a> {
    pub fn new(kind: Kind, bytes: Range<usize>) -> Self {
        let operands = SmallVec::new();
        Self { kind, size: None, locked: false, operands, label: "", target: None, bytes }
    }

    pub fn memory(&self) -> Option<Memory> {
        self.operands.iter().find_map(|operand| match operand {
            Operand::Memory(memory) => Some(*memory),
            _ => None,
        })
    }

    /// The size that the instruction states, or that a register implies.
    pub fn stated_size(&self) -> Option<Size> {
        if let Kind::SetIf(_) = self.kind {
            return matches!(self.operands[0], Operand::Register(_)).then_some(Size::Byte);
        }
        let sized = if self.kind.is_shift() { 1 } else { 2 };
        self.size.or_else(|| {
            self.operands.iter().take(sized).find_map(|operand| match operand {
                Operand::Register(register) => Some(register.size),
                _ => None,
            })
        })
    }

    /// Takes the orders that herd7 has for some instructions, and says why x86 has no such one.
    pub fn normalise(&mut self) -> Result<(), &'static str> {
        use Operand::{Immediate, Memory, Register};
        match (self.kind, &self.operands[..]) {
            (Kind::Exchange | Kind::CompareExchange, [Register(_), Memory(_)])
            | (Kind::MoveIf(_), [Memory(_), Register(_)]) => self.operands.swap(0, 1),
            _ => {}
        }
        let exchanges =
            matches!(self.kind, Kind::Exchange | Kind::ExchangeAdd | Kind::CompareExchange);
        let lockable = (exchanges || self.kind.computes()) && !self.kind.is_shift();
        match (self.kind, &self.operands[..]) {
            (_, [Immediate(_), ..]) => Err("the destination cannot be a number"),
            (_, [Memory(_), Memory(_)]) => Err("at most one operand can be in memory"),
            (_, [_, Immediate(_) | Memory(_)]) if exchanges => Err("the source must be a register"),
            (Kind::MoveIf(_), [Memory(_), _]) => Err("the destination must be a register"),
            (Kind::LoadAddress, [_, Immediate(_) | Register(_)]) => Err("`lea` needs an address"),
            (_, [Memory(_), ..]) if lockable => Ok(()),
            _ if self.locked => Err("`lock` needs an instruction that reads and writes memory"),
            _ => Ok(()),
        }
    }
}
