//! The operands, registers and flags of one piece of inline assembly.

use rustc_hash::FxHashMap;

use crate::code::inline::eval::calls::Invocation;
use crate::code::inline::term::{Term, Terms};
use crate::program::BinaryOp;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Location {
    /// A machine register, a condition flag, or the one that the compiler picks for an operand.
    Register(String),
    Immediate(Term),
    Memory(Term),
    /// Memory that only this thread uses.
    Stack,
    /// The thread's control block, through `%fs`.
    ThreadBlock,
}

/// A place, and its width if the operand tells.
pub type Operand = (Location, Option<u8>);

#[derive(Default)]
pub struct Machine {
    operands: Vec<Operand>,
    pub outputs: Vec<String>,
    pub registers: FxHashMap<String, Term>,
}

/// The name that all widths of a register share.
fn register_name(name: &str) -> String {
    let core = if name.len() == 3 { name.trim_start_matches(['e', 'r']) } else { name };
    match core {
        "al" | "bl" | "cl" | "dl" => core.replace('l', "x"),
        _ => core.to_owned(),
    }
}

impl Machine {
    pub fn new(constraints: &str, call: Invocation) -> Option<Self> {
        let mut machine = Self::default();
        let (mut arguments, mut results) = (call.arguments.iter(), call.result.iter());
        for constraint in constraints.split(',').filter(|c| !c.is_empty() && !c.starts_with('~')) {
            let code = constraint.trim_start_matches(['=', '&', '%']);
            let fixed =
                code.strip_prefix('{').map(|name| register_name(name.trim_end_matches('}')));
            let name = fixed.unwrap_or_else(|| machine.operands.len().to_string());
            let operand = if code.starts_with('*') {
                let argument = arguments.next()?;
                let size = argument.attributes.extent.filter(|size| (1..=8).contains(size));
                (Location::Memory(argument.term()), size.map(|size| 8 * size as u8))
            } else if constraint.starts_with('=') {
                machine.outputs.push(name.clone());
                (Location::Register(name), Some(results.next()?.bits))
            } else {
                let tied = code.parse::<usize>().ok().and_then(|index| machine.operands.get(index));
                let operand = tied.cloned().unwrap_or((Location::Register(name), None));
                let argument = arguments.next()?;
                if let Location::Register(name) = &operand.0 {
                    machine.registers.insert(name.clone(), argument.term());
                }
                (operand.0, operand.1.or(argument.bits))
            };
            machine.operands.push(operand);
        }
        Some(machine)
    }

    pub fn place(&self, terms: &mut Terms, text: &str, intel: bool) -> Option<Operand> {
        let number = |text: &str| match text.trim().strip_prefix("0x") {
            Some(hex) => i64::from_str_radix(hex, 16).ok(),
            None => text.replace(' ', "").parse().ok(),
        };
        // With `@`, it names a thread-local variable.
        if (text.starts_with("%fs:") || (intel && text.contains("fs:"))) && !text.contains('@') {
            return Some((Location::ThreadBlock, None));
        }
        if let Some((before, inside)) = text.split_once(['(', '[']) {
            let inside = inside.strip_suffix([')', ']'])?;
            let (base, offset) = match inside.find(['+', '-']) {
                Some(at) if intel => inside.split_at(at),
                _ => (inside, if intel { "" } else { before }),
            };
            let offset = if offset.trim().is_empty() { 0 } else { number(offset)? };
            let sizes = [("byte", 8), ("word", 16), ("dword", 32), ("qword", 64)];
            let bits = sizes.iter().find(|size| before.starts_with(size.0)).map(|size| size.1);
            let Location::Register(base) = self.place(terms, base.trim(), intel)?.0 else {
                return None;
            };
            let address =
                self.registers.get(&base).map(|&base| Location::Memory(terms.offset(base, offset)));
            return Some((address.or((base == "sp").then_some(Location::Stack))?, bits));
        }
        if let Some(value) = text.strip_prefix("$$").or(intel.then_some(text)).and_then(number) {
            return Some((Location::Immediate(terms.constant(value)), None));
        }
        match text.strip_prefix('$') {
            Some(operand) => {
                let index = operand.trim_start_matches('{').split([':', '}']).next()?;
                self.operands.get(index.parse::<usize>().ok()?).cloned()
            }
            None => {
                let name = text.strip_prefix('%').or(intel.then_some(text))?;
                name.bytes()
                    .all(|byte| byte.is_ascii_alphanumeric())
                    .then(|| (Location::Register(register_name(name)), None))
            }
        }
    }

    pub fn flag(&self, terms: &mut Terms, condition: &str) -> Option<Term> {
        match condition {
            "z" | "e" => self.registers.get("zero").copied(),
            "c" | "b" => self.registers.get("carry").copied(),
            "s" => self.registers.get("sign").copied(),
            _ => {
                let opposite =
                    self.flag(terms, condition.strip_prefix('n').filter(|rest| rest.len() == 1)?)?;
                Some(terms.not(opposite))
            }
        }
    }

    pub fn set_flags(&mut self, terms: &mut Terms, result: Term) {
        self.registers.insert("zero".to_owned(), terms.not(result));
        self.registers.insert("sign".to_owned(), terms.binary(BinaryOp::Lt, result, Term::ZERO));
        self.registers.remove("carry");
    }
}
