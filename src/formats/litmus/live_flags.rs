//! Where each status flag is still needed.

use super::flags::{Flag, Flags};
use super::instruction::{Instruction, Kind};
use super::operand::Operand;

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
