//! Parses automata into states and transitions.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::words::Words;
use crate::formats::limits;
use crate::formats::word::Word;
use crate::id::define_id;
use crate::program::{
    Address, BinaryOp, Copies, Expr, FenceKind, Op, RegionId, RegisterId, Value, Width,
};
use crate::source::{InputError, LineIndex, quoted};

/// All addresses lie in one region.
pub const MEMORY: RegionId = RegionId::from_raw(0);

const INSTRUCTIONS: [&str; 8] =
    ["read", "write", "local", "check", "noop", "mfence", "lock", "unlock"];

define_id! {
    /// A position in [`Automaton::states`].
    StateId
}

pub struct Automaton<'a> {
    pub name: Word<'a>,
    pub copies: Copies,
    pub states: IndexSet<&'a str, FxBuildHasher>,
    /// Their ids follow those of the automata before.
    pub registers: IndexSet<&'a str, FxBuildHasher>,
    pub initial: StateId,
    pub transitions: Vec<Transition<'a>>,
}

pub struct Transition<'a> {
    /// The offset of the word `transition`.
    pub start: usize,
    pub from_word: Word<'a>,
    pub from: StateId,
    pub to: StateId,
    pub op: Op,
    pub instruction: Range<usize>,
}

/// Whether the text begins like an automaton, or has a line that is a transition.
pub fn looks_like_automata(text: &str) -> bool {
    let mut words = Words::of(text).filter(|word| !word.starts_like_number()).map(|word| word.text);
    let begins_like_one = match words.next() {
        Some("memory_size") => matches!(words.next(), Some("thread") | None),
        Some("thread") => matches!(words.nth(1), Some("initial" | "transition")),
        _ => false,
    };
    begins_like_one
        || text.lines().any(|line| {
            let mut words = Words::of(line).map(|word| word.text);
            words.next() == Some("transition")
                && words.nth(2).is_some_and(|word| INSTRUCTIONS.contains(&word))
        })
}

pub fn parse<'a>(text: &'a str, lines: &LineIndex) -> Result<Vec<Automaton<'a>>, InputError> {
    let mut parser = Parser {
        words: Words::of(text),
        last: Word { text: "", start: 0 },
        lines,
        registers: IndexSet::default(),
        first_register: 0,
    };
    let mut automata = Vec::new();
    let mut names = FxHashSet::default();
    while let Some(word) = parser.words.next() {
        parser.last = word;
        match word.text {
            "thread" => {
                let name = parser.word("a thread's name")?;
                if !names.insert(name.text) {
                    let message = format!("thread {} is declared twice", quoted(name.text));
                    return Err(parser.error(name, message));
                }
                automata.push(parser.automaton(name)?);
            }
            "memory_size" => {
                let size = parser.word("the size of the memory")?;
                parser.number(size)?;
            }
            _ => return Err(parser.unexpected(word, "`thread`", &["thread", "memory_size"])),
        }
    }
    if automata.is_empty() {
        return Err(InputError::new("the file declares no thread")
            .with_help("an automaton reads `thread NAME initial STATE transition … end`"));
    }
    Ok(automata)
}

struct Parser<'a, 'l> {
    words: Words<'a>,
    last: Word<'a>,
    lines: &'l LineIndex,
    registers: IndexSet<&'a str, FxBuildHasher>,
    first_register: usize,
}

impl<'a> Parser<'a, '_> {
    fn automaton(&mut self, name: Word<'a>) -> Result<Automaton<'a>, InputError> {
        const EXPECTED: &str = "`initial`, `transition` or `end`";
        let mut word = self.word(EXPECTED)?;
        let mut copies = Copies::ONE;
        if word.starts_like_number() {
            copies = limits::copies(self.number(word)?, self.lines.span(word.bytes()))?;
            word = self.word(EXPECTED)?;
        }
        let mut states = IndexSet::default();
        let mut state = |word: Word<'a>| StateId::new(states.insert_full(word.text).0);
        let mut initial = None;
        let mut transitions = Vec::new();
        while word.text != "end" {
            match word.text {
                // As in Trencher, the last one counts.
                "initial" => initial = Some(state(self.word("a state")?)),
                "transition" => {
                    let from_word = self.word("a state")?;
                    let (from, to) = (state(from_word), state(self.word("a state")?));
                    let mnemonic = self.word("an instruction")?;
                    let op = self.instruction(mnemonic)?;
                    let instruction = mnemonic.start..self.last.bytes().end;
                    let start = word.start;
                    transitions.push(Transition { start, from_word, from, to, op, instruction });
                }
                _ => {
                    return Err(self.unexpected(word, EXPECTED, &["initial", "transition", "end"]));
                }
            }
            word = self.word(EXPECTED)?;
        }
        let initial = initial.ok_or_else(|| {
            self.error(name, format!("thread {} has no initial state", quoted(name.text)))
                .with_help("add a line `initial STATE`")
        })?;
        let registers = std::mem::take(&mut self.registers);
        self.first_register += registers.len();
        Ok(Automaton { name, copies, states, registers, initial, transitions })
    }

    fn instruction(&mut self, mnemonic: Word<'a>) -> Result<Op, InputError> {
        Ok(match mnemonic.text {
            "read" => Op::Read { register: self.target()?, address: self.address()? },
            "write" => Op::Write { value: self.expression(0)?, address: self.address()? },
            "local" => Op::Assign { register: self.target()?, value: self.expression(0)? },
            "check" => Op::Assume(self.expression(0)?),
            "noop" => Op::Skip,
            "mfence" => Op::Fence(FenceKind::Written),
            "lock" => Op::BeginAtomic,
            "unlock" => Op::EndAtomic,
            _ => return Err(self.unexpected(mnemonic, "an instruction", &INSTRUCTIONS)),
        })
    }

    fn address(&mut self) -> Result<Address, InputError> {
        Ok(Address { region: MEMORY, index: self.expression(0)? })
    }

    fn target(&mut self) -> Result<RegisterId, InputError> {
        let word = self.word("a register")?;
        Ok(self.register(word))
    }

    fn register(&mut self, word: Word<'a>) -> RegisterId {
        RegisterId::new(self.first_register + self.registers.insert_full(word.text).0)
    }

    fn expression(&mut self, depth: usize) -> Result<Expr, InputError> {
        let word = self.word("an expression")?;
        if depth > limits::MAX_NESTING {
            return Err(limits::nested_too_deeply(
                self.lines.span(word.bytes()),
                limits::MAX_NESTING,
            ));
        }
        let op = match word.text {
            "!" => return Ok(self.expression(depth + 1)?.negated()),
            "==" => BinaryOp::Eq,
            "!=" => BinaryOp::Ne,
            "<" => BinaryOp::Lt,
            "<=" => BinaryOp::Le,
            ">" => BinaryOp::Gt,
            ">=" => BinaryOp::Ge,
            "&&" => BinaryOp::And,
            "||" => BinaryOp::Or,
            "+" => BinaryOp::Add,
            "-" => BinaryOp::Sub,
            "*" => BinaryOp::Mul,
            "&" => BinaryOp::BitAnd,
            _ if word.starts_like_number() => return self.number(word).map(Expr::Const),
            _ => return Ok(Expr::register(self.register(word))),
        };
        let result = Expr::binary(op, self.expression(depth + 1)?, self.expression(depth + 1)?);
        let may_overflow = matches!(op, BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul);
        Ok(if may_overflow { result.wrapped(Width::I32) } else { result })
    }

    fn number(&self, word: Word<'a>) -> Result<Value, InputError> {
        word.text.parse::<i32>().map(Value::from).map_err(|_| {
            self.error(word, format!("{} is no decimal 32-bit integer", quoted(word.text)))
        })
    }

    fn word(&mut self, expected: &str) -> Result<Word<'a>, InputError> {
        self.last = self.words.next().ok_or_else(|| {
            self.error(self.last, format!("expected {expected}, but the file ends"))
        })?;
        Ok(self.last)
    }

    fn unexpected(&self, word: Word<'a>, expected: &str, keywords: &[&str]) -> InputError {
        self.error(word, format!("expected {expected}, found {}", quoted(word.text)))
            .suggesting(word.text, keywords.iter().copied())
    }

    fn error(&self, word: Word<'a>, message: String) -> InputError {
        InputError::at(self.lines.span(word.bytes()), message)
    }
}
