//! The status flags, and where each is still needed.

use super::instruction::{Instruction, Kind};
use super::operand::Operand;

/// The tests from which every supported condition is made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flag {
    Zero,
    Sign,
    /// Sign differs from overflow.
    Less,
    Carry,
}

impl Flag {
    pub const ALL: [Self; 4] = [Self::Zero, Self::Sign, Self::Less, Self::Carry];

    pub fn name(self) -> &'static str {
        ["ZF", "SF", "less", "CF"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Flags(u8);

impl Flags {
    pub const NONE: Self = Self(0);
    const ALL: Self = Self(0b1111);

    fn of(flags: &[Flag]) -> Self {
        Self(flags.iter().fold(0, |bits, &flag| bits | 1 << flag as u8))
    }

    pub fn contains(self, flag: Flag) -> bool {
        self.0 & 1 << flag as u8 != 0
    }

    pub fn iter(self) -> impl Iterator<Item = Flag> {
        Flag::ALL.into_iter().filter(move |&flag| self.contains(flag))
    }
}

/// Holds when one of the flags is set, or if `negated` when none is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Condition {
    pub any_of: Flags,
    pub negated: bool,
}

impl Condition {
    /// The condition of a suffix such as the `ne` of `jne`.
    pub fn named(suffix: &[u8]) -> Option<Self> {
        let positive = suffix.strip_prefix(b"n").unwrap_or(suffix);
        let (flags, negated): (&[_], _) = match positive {
            b"e" | b"z" => (&[Flag::Zero], false),
            b"s" => (&[Flag::Sign], false),
            b"l" | b"lt" => (&[Flag::Less], false),
            b"ge" => (&[Flag::Less], true),
            b"le" => (&[Flag::Less, Flag::Zero], false),
            b"g" | b"gt" => (&[Flag::Less, Flag::Zero], true),
            b"b" | b"c" => (&[Flag::Carry], false),
            b"ae" => (&[Flag::Carry], true),
            b"be" => (&[Flag::Carry, Flag::Zero], false),
            b"a" => (&[Flag::Carry, Flag::Zero], true),
            _ => return None,
        };
        Some(Self { any_of: Flags::of(flags), negated: negated != (positive != suffix) })
    }
}

/// The flags that may be tested, before they are set again, from each instruction on.
pub struct LiveFlags(Vec<Flags>);

impl LiveFlags {
    pub fn of(code: &[Instruction<'_>]) -> Self {
        let mut pending: Vec<_> = code
            .iter()
            .map(tested)
            .enumerate()
            .filter(|&(_, flags)| flags != Flags::NONE)
            .collect();
        if pending.is_empty() {
            return Self(Vec::new());
        }
        let mut predecessors = vec![Vec::new(); code.len() + 1];
        for (position, instruction) in code.iter().enumerate() {
            let falls_through = !matches!(instruction.kind, Kind::Jump | Kind::Return);
            for next in instruction.target.into_iter().chain(falls_through.then_some(position + 1))
            {
                predecessors[next].push(position);
            }
        }
        let mut live = vec![Flags::NONE; code.len()];
        while let Some((position, Flags(needed))) = pending.pop() {
            if needed & !live[position].0 != 0 {
                live[position].0 |= needed;
                let passed_on = |&before: &usize| (before, Flags(needed & !set(&code[before]).0));
                pending.extend(predecessors[position].iter().map(passed_on));
            }
        }
        Self(live)
    }

    pub fn before(&self, position: usize) -> Flags {
        self.0.get(position).copied().unwrap_or_default()
    }

    /// The flags that the instruction sets and a later one tests.
    pub fn wanted_from(&self, position: usize, instruction: &Instruction<'_>) -> Flags {
        Flags(self.before(position + 1).0 & set(instruction).0)
    }
}

fn tested(instruction: &Instruction<'_>) -> Flags {
    match instruction.kind {
        Kind::JumpIf(condition) | Kind::SetIf(condition) | Kind::MoveIf(condition) => {
            condition.any_of
        }
        _ => Flags::NONE,
    }
}

fn set(instruction: &Instruction<'_>) -> Flags {
    match instruction.kind {
        kind if kind.is_shift() && instruction.operands[1] == Operand::Immediate(0) => Flags::NONE,
        Kind::Count(_) => Flags::of(&[Flag::Zero, Flag::Sign, Flag::Less]),
        Kind::Arithmetic(_)
        | Kind::ShiftSigned
        | Kind::Negate
        | Kind::Compare(_)
        | Kind::ExchangeAdd
        | Kind::CompareExchange => Flags::ALL,
        _ => Flags::NONE,
    }
}
