//! Inline assembly: the straight-line x86 that concurrent code uses, in AT&T or Intel syntax.

mod machine;

use super::calls::{Invocation, Passed};
use super::memory::Change;
use super::{Evaluator, State, Value};
use crate::code::inline::graph::Space;
use crate::code::inline::term::{Term, Terms, width};
use crate::code::llvm::ir::{Arithmetic, Assembly, Leaf};
use crate::program::{BinaryOp, Ordering};
use machine::{Location, Machine};

/// Instructions with an optional size suffix.
const SIZED: [&str; 17] = [
    "mov", "xchg", "xadd", "cmpxchg", "add", "sub", "and", "or", "xor", "inc", "dec", "neg", "not",
    "bts", "btr", "btc", "cmp",
];

impl Evaluator<'_> {
    pub(super) fn assembly(
        &mut self,
        state: &mut State,
        assembly: &Assembly,
        call: Invocation,
    ) -> Value {
        self.observe(call);
        let (before, checkpoint) = (state.clone(), self.checkpoint());
        if let Some(value) = self.interpret(state, assembly, call) {
            return value;
        }
        self.roll_back(checkpoint);
        *state = before;
        let text = assembly.template.split_whitespace().collect::<Vec<_>>().join(" ");
        let drains = ["lock", "xchg", "mfence"].iter().any(|word| text.contains(word));
        // A local that holds no pointer is the thread's own, whatever is done to it.
        let is_own = |pointer| {
            let object = self.world.terms.location(pointer).map(|(object, _)| object);
            object.and_then(|it| state.memory.private(it)).is_some_and(|contents| {
                contents.chunks().iter().all(|it| self.world.terms.targets(it.value).is_empty())
            })
        };
        let has_operands = call.arguments.iter().any(|it| it.pointer && !is_own(it.term()));
        let mut words = text.split(|c: char| !c.is_ascii_alphanumeric() && !"_%".contains(c));
        let names_global = words.any(|word| {
            self.module.symbols.iter().any(|symbol| !symbol.is_function && symbol.name == word)
        });
        if drains
            || has_operands
            || names_global
            || text.contains(['(', '['])
            || text.contains("call")
        {
            self.gap_on_path(state, format!("the inline assembly `{text:.60}` is not understood"));
        }
        if drains {
            self.drain(state);
        } else {
            self.may_drain(state);
        }
        self.call_plain(state, call)
    }

    fn interpret(
        &mut self,
        state: &mut State,
        assembly: &Assembly,
        call: Invocation,
    ) -> Option<Value> {
        let mut machine = Machine::new(&assembly.constraints, call)?;
        let template = assembly.template.to_ascii_lowercase();
        let lines =
            template.lines().flat_map(|line| line.split('#').next().unwrap_or(line).split(';'));
        let mut statements =
            lines.map(str::trim).filter(|statement| !statement.is_empty()).peekable();
        if statements.peek().is_none() && assembly.constraints.contains("~{memory}") {
            self.fence(state, Ordering::CompilerOnly);
        }
        let mut locked = false;
        for mut statement in statements {
            for prefix in ["lock", "rep"] {
                if let Some(rest) = statement.strip_prefix(prefix) {
                    (statement, locked) = (rest.trim_start(), prefix == "lock");
                }
            }
            if !statement.is_empty() {
                self.statement(
                    state,
                    &mut machine,
                    statement,
                    std::mem::take(&mut locked),
                    assembly.intel,
                )?;
            }
        }
        let outputs = machine.outputs.iter().zip(call.result).map(|(name, leaf)| {
            let value = match name.strip_prefix("@cc") {
                Some(condition) => machine.flag(self.terms(), condition),
                None => machine.registers.get(name).copied(),
            };
            let value = value.unwrap_or_else(|| self.choose(state, leaf.bits, false));
            self.terms().wrap(width(leaf.bits), value)
        });
        Some(outputs.collect())
    }

    fn statement(
        &mut self,
        state: &mut State,
        machine: &mut Machine,
        text: &str,
        locked: bool,
        intel: bool,
    ) -> Option<()> {
        let (name, operands) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        match name {
            "nop" | "pause" => return Some(()),
            "syscall" => {
                let registers =
                    ["ax", "di", "si", "dx", "10", "r8", "r9"].map(|it| machine.registers.get(it));
                let arguments: Vec<_> =
                    registers.into_iter().map_while(|it| Some(Passed::word(*it?))).collect();
                let result = &[Leaf { offset: 0, bits: 64 }];
                let result = self.syscall(state, Invocation { arguments: &arguments, result });
                machine.registers.insert("ax".to_owned(), result);
                return Some(());
            }
            _ if name.starts_with("prefetch") => return Some(()),
            "mfence" | "lfence" | "sfence" | "cpuid" => {
                let weak = if name == "lfence" { Ordering::Acquire } else { Ordering::Release };
                self.fence(
                    state,
                    if name.starts_with(['m', 'c']) { Ordering::SeqCst } else { weak },
                );
                machine.registers.retain(|_, _| name != "cpuid");
                return Some(());
            }
            _ => {}
        }
        let places =
            operands.split(',').map(|operand| machine.place(self.terms(), operand.trim(), intel));
        let mut places = places.collect::<Option<Vec<_>>>()?;
        if intel {
            places.reverse();
        }
        let (target, source) = (places.last()?.0.clone(), places.first()?.0.clone());
        if let Some(condition) = name.strip_prefix("set") {
            let value = machine.flag(self.terms(), condition)?;
            return self.put(state, machine, &target, 8, value);
        }
        if let ("cmpxchg8b" | "cmpxchg16b", Location::Memory(address)) = (name, &target) {
            let words = [Leaf { offset: 0, bits: 64 }, Leaf { offset: 8, bits: 64 }];
            machine.registers.values().for_each(|&value| self.share(state, value));
            self.update_opaquely(
                state,
                *address,
                &words[..if name == "cmpxchg8b" { 1 } else { 2 }],
            );
            machine.registers =
                [("zero".to_owned(), self.choose(state, 1, false))].into_iter().collect();
            return Some(());
        }
        if let Some((bits, signed)) = extension(name, places[0].1) {
            let value = self.get(state, machine, &source, bits)?;
            let value = if signed { value } else { self.terms().unsigned(bits, value) };
            let wide = if name.ends_with('l') { 32 } else { places.last()?.1.unwrap_or(64) };
            return self.put(state, machine, &target, wide, value);
        }
        let (name, bits) = match SIZED.contains(&name) {
            true => {
                let memory_first = places
                    .iter()
                    .filter(|place| matches!(place.0, Location::Memory(_)))
                    .chain(&places);
                (name, memory_first.filter_map(|place| place.1).next().unwrap_or(64).max(8))
            }
            false => (name.get(..name.len() - 1)?, 8 << "bwlq".find(name.chars().last()?)?),
        };
        if name == "mov" {
            let value = self.get(state, machine, &source, bits)?;
            return self.put(state, machine, &target, bits, value);
        }
        // An exchange is symmetric, and locked whenever it involves memory.
        let swapped = name == "xchg" && matches!(source, Location::Memory(_) | Location::Stack);
        let (target, source) = if swapped { (source, target) } else { (target, source) };
        if target == Location::Stack {
            if locked || name == "xchg" {
                self.fence(state, Ordering::SeqCst);
            }
            return Some(());
        }
        let operand =
            if places.len() > 1 { self.get(state, machine, &source, bits)? } else { Term::ONE };
        let (target, operand) = match (target, &source) {
            (Location::Memory(address), Location::Register(_)) if name.starts_with("bt") => {
                self.locate_bit(address, operand, bits)
            }
            (target, _) => (target, operand),
        };
        let accumulator =
            machine.registers.get("ax").map(|&value| self.world.terms.wrap(width(bits), value));
        let calculate =
            |terms: &mut Terms, old| calculate(terms, name, bits, old, operand, accumulator);
        calculate(self.terms(), Term::ZERO)?;
        let old = match target {
            Location::Memory(address) if locked || name == "xchg" => {
                self.update(state, Space::Memory, address, (bits / 8).into(), |terms, old| {
                    calculate(terms, old).unwrap_or(Change::NONE)
                })
            }
            _ => {
                let old = self.get(state, machine, &target, bits)?;
                let change = calculate(self.terms(), old)?;
                let new = self.terms().select(change.write_if, change.write?, old);
                if name != "cmp" {
                    self.put(state, machine, &target, bits, new)?;
                }
                old
            }
        };
        let change = calculate(self.terms(), old)?;
        match name {
            "xchg" | "not" => {}
            "cmpxchg" => {
                machine.registers.retain(|name, _| name != "sign" && name != "carry");
                machine
                    .registers
                    .extend([("ax".to_owned(), old), ("zero".to_owned(), change.write_if)]);
            }
            "bts" | "btr" | "btc" => {
                let shifted = self.terms().binary(BinaryOp::Shr, old, operand);
                machine.registers.insert(
                    "carry".to_owned(),
                    self.terms().with_constant(BinaryOp::BitAnd, shifted, 1),
                );
            }
            _ => machine.set_flags(self.terms(), change.write?),
        }
        if matches!(name, "xchg" | "xadd") {
            self.put(state, machine, &source, bits, old)
        } else {
            Some(())
        }
    }

    /// A bit number in a register may lie beyond the word that the instruction names.
    fn locate_bit(&mut self, address: Term, number: Term, bits: u8) -> (Location, Term) {
        let terms = self.terms();
        let word = terms.with_constant(BinaryOp::Shr, number, bits.ilog2().into());
        let offset = terms.with_constant(BinaryOp::Mul, word, (bits / 8).into());
        let bit = terms.with_constant(BinaryOp::BitAnd, number, (bits - 1).into());
        (Location::Memory(terms.binary(BinaryOp::Add, address, offset)), bit)
    }

    fn get(
        &mut self,
        state: &mut State,
        machine: &Machine,
        place: &Location,
        bits: u8,
    ) -> Option<Term> {
        let value = match place {
            Location::Register(name) => machine
                .registers
                .get(name)
                .copied()
                .unwrap_or_else(|| self.choose(state, bits, false)),
            Location::Immediate(value) => *value,
            Location::Memory(address) => {
                self.load(state, *address, (bits / 8).into(), Ordering::Assembly)
            }
            Location::ThreadBlock => self.choose(state, bits, false),
            Location::Stack => return None,
        };
        let value = self.terms().wrap(width(bits), value);
        Some(self.bounded(state, value))
    }

    fn put(
        &mut self,
        state: &mut State,
        machine: &mut Machine,
        place: &Location,
        bits: u8,
        value: Term,
    ) -> Option<()> {
        match place {
            // Writing half a register clears the other half.
            Location::Register(name) if bits == 32 => {
                machine.registers.insert(name.clone(), self.terms().unsigned(32, value));
            }
            Location::Register(name) => _ = machine.registers.insert(name.clone(), value),
            Location::Memory(address) => {
                self.store(state, *address, (bits / 8).into(), value, Ordering::Assembly)
            }
            Location::Immediate(_) | Location::Stack | Location::ThreadBlock => return None,
        }
        Some(())
    }
}

/// For a move that widens its source: the width of that, and whether its sign is kept.
fn extension(name: &str, source_bits: Option<u8>) -> Option<(u8, bool)> {
    let signed = name.starts_with("movs");
    let bits = match name.strip_prefix(if signed { "movs" } else { "movz" })? {
        "bw" | "bl" | "bq" => 8,
        "wl" | "wq" => 16,
        "lq" => 32,
        "x" | "xd" => source_bits?,
        _ => return None,
    };
    Some((bits, signed))
}

/// What an instruction does to its destination.
fn calculate(
    terms: &mut Terms,
    name: &str,
    bits: u8,
    old: Term,
    operand: Term,
    accumulator: Option<Term>,
) -> Option<Change> {
    use BinaryOp::*;
    let all_ones = terms.constant(-1);
    let mut apply = |op, left, right| terms.arithmetic(Arithmetic::signed(op), bits, left, right);
    Some(Change::to(match name {
        "cmpxchg" => {
            return Some(Change { write_if: apply(Eq, old, accumulator?), ..Change::to(operand) });
        }
        "xchg" => operand,
        "add" | "xadd" | "inc" => apply(Add, old, operand),
        "sub" | "dec" | "cmp" => apply(Sub, old, operand),
        "and" => apply(BitAnd, old, operand),
        "or" => apply(BitOr, old, operand),
        "xor" => apply(BitXor, old, operand),
        "neg" => apply(Sub, Term::ZERO, old),
        "not" => apply(BitXor, old, all_ones),
        "bts" | "btr" | "btc" => {
            let bit = apply(Shl, Term::ONE, operand);
            let others = apply(BitXor, bit, all_ones);
            match name {
                "bts" => apply(BitOr, old, bit),
                "btr" => apply(BitAnd, old, others),
                _ => apply(BitXor, old, bit),
            }
        }
        _ => return None,
    }))
}
