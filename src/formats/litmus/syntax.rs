//! Parses a test's table: a column of instructions for each thread.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::header::{self, Architecture};
use super::initial::{self, InitialRegister, thread_number};
use super::instruction::{Instruction, Kind};
use super::operand::{Operand, Symbols};
use super::size::Size;
use super::tokens::{Token, Tokens};
use crate::source::{InputError, LineIndex, quoted};

/// The words that begin what follows the table, none of which bears on robustness.
const TRAILERS: [&str; 8] =
    ["exists", "forall", "locations", "filter", "final", "cases", "observed", "Observed"];

pub struct Test<'a> {
    pub architecture: Architecture,
    pub symbols: Symbols<'a>,
    pub initial_registers: Vec<InitialRegister>,
    pub columns: Vec<Column<'a>>,
    /// For each row, the offset of its first token and then that of the mark after each cell.
    pub grid: Vec<usize>,
}

pub struct Column<'a> {
    pub number: u32,
    pub heading: Range<usize>,
    pub code: Vec<Instruction<'a>>,
}

pub fn parse<'a>(text: &'a str, lines: &LineIndex) -> Result<Test<'a>, InputError> {
    let (architecture, brace) = header::parse(text, lines)?;
    let tokens = &mut Tokens::starting_at(text, brace, lines);
    let mut symbols = Symbols::new(architecture.word());
    let initial_registers = initial::parse(tokens, &mut symbols)?;
    tokens.eat(b';');
    let columns = headings(tokens)?;
    check_threads_exist(&initial_registers, &columns, tokens)?;
    let grid = Vec::with_capacity(32);
    let mut test = Test { architecture, symbols, initial_registers, columns, grid };
    while !at_trailer(tokens) {
        test.row(tokens)?;
    }
    let destination_last = test.has_destination_last();
    for column in &mut test.columns {
        for instruction in &mut column.code {
            if destination_last {
                instruction.operands.reverse();
            }
            instruction.normalise().map_err(|why| tokens.error(instruction.bytes.clone(), why))?;
        }
        resolve_jumps(&mut column.code, tokens)?;
    }
    Ok(test)
}

fn headings<'a>(tokens: &mut Tokens<'a, '_>) -> Result<Vec<Column<'a>>, InputError> {
    let mut columns = Vec::new();
    let mut out_of_order = FxHashSet::default();
    loop {
        let number = thread_number(tokens.text()).filter(|_| tokens.current == Token::Name);
        let number = number.ok_or_else(|| tokens.expected("a thread such as `P0`"))?;
        tokens.advance();
        // Threads nearly always come as `P0 | P1 | …`, which needs no set.
        let taken = |column: &Column<'_>| column.number == number;
        let repeated =
            columns.get(number as usize).is_some_and(taken) || out_of_order.contains(&number);
        if repeated {
            return Err(tokens.error_at_previous(format!("there are two threads P{number}")));
        }
        if number as usize != columns.len() {
            out_of_order.insert(number);
        }
        columns.push(Column { number, heading: tokens.previous.clone(), code: Vec::new() });
        if !tokens.eat(b'|') {
            return tokens.expect(b';').map(|()| columns);
        }
    }
}

fn check_threads_exist(
    registers: &[InitialRegister],
    columns: &[Column<'_>],
    tokens: &Tokens,
) -> Result<(), InputError> {
    let mut missing: FxHashSet<_> = registers.iter().filter_map(|r| r.thread).collect();
    for column in columns {
        missing.remove(&column.number);
    }
    let stray = registers.iter().find_map(|r| Some((*missing.get(&r.thread?)?, r.offset)));
    stray.map_or(Ok(()), |(number, offset)| {
        Err(tokens.error(offset..offset + 1, format!("there is no thread P{number}")))
    })
}

fn at_trailer(tokens: &Tokens) -> bool {
    match tokens.current {
        Token::End | Token::Mark(b'~' | b'<') => true,
        Token::Name => TRAILERS.contains(&tokens.text()) && !tokens.at_label(),
        _ => false,
    }
}

impl<'a> Test<'a> {
    fn row(&mut self, tokens: &mut Tokens<'a, '_>) -> Result<(), InputError> {
        let start = tokens.start();
        self.grid.push(start);
        let threads = self.columns.len();
        for (position, column) in self.columns.iter_mut().enumerate() {
            while tokens.current == Token::Name && tokens.at_label() {
                let start = tokens.start();
                let label = tokens.advance();
                tokens.advance();
                let kind = Kind::Label { starts_loop: false };
                let bytes = start..tokens.previous.end;
                column.code.push(Instruction { label, ..Instruction::new(kind, bytes) });
            }
            if tokens.current == Token::Name {
                column.code.push(instruction(tokens, &mut self.symbols)?);
            }
            self.grid.push(tokens.start());
            let (due, other) = if position + 1 < threads { (b'|', b';') } else { (b';', b'|') };
            if tokens.eat(other) {
                let message = format!("this row needs one cell for each of the {threads} threads");
                return Err(tokens.error(start..tokens.previous.end, message));
            }
            tokens.expect(due)?;
        }
        Ok(())
    }

    /// herd7 has Intel's order for `X86` and AT&T's for `X86_64`. A test that makes sense only in
    /// the other order is read in that.
    fn has_destination_last(&self) -> bool {
        let has_number_at = |position: usize| {
            self.columns.iter().flat_map(|column| &column.code).any(|instruction| {
                instruction.operands.len() == 2
                    && !matches!(instruction.kind, Kind::Compare(_))
                    && matches!(instruction.operands[position], Operand::Immediate(_))
            })
        };
        match self.architecture {
            Architecture::X86 => {
                (self.symbols.saw_att_register || has_number_at(0)) && !has_number_at(1)
            }
            Architecture::X86_64 => {
                self.symbols.saw_att_register || has_number_at(0) || !has_number_at(1)
            }
        }
    }
}

fn instruction<'a>(
    tokens: &mut Tokens<'a, '_>,
    symbols: &mut Symbols<'a>,
) -> Result<Instruction<'a>, InputError> {
    let start = tokens.start();
    let locked = tokens.text().eq_ignore_ascii_case("lock");
    if locked {
        tokens.advance();
        tokens.eat(b';');
    }
    let mnemonic = tokens.name("an instruction")?;
    let (kind, size) = Kind::of_mnemonic(mnemonic).ok_or_else(|| {
        tokens
            .error_at_previous(format!("the instruction {} is not supported", quoted(mnemonic)))
            .with_help("moves, integer arithmetic, jumps, exchanges and fences are")
    })?;
    let mut instruction = Instruction { size, locked, ..Instruction::new(kind, start..start) };
    match kind {
        Kind::Jump | Kind::JumpIf(_) => instruction.label = tokens.name("a label")?,
        // Compilers pad with `nop`s that have any operand.
        Kind::Nothing => {
            while !matches!(
                tokens.current,
                Token::Mark(b'|' | b';') | Token::End | Token::UnclosedComment
            ) {
                tokens.advance();
            }
        }
        _ => {}
    }
    for position in 0..kind.operand_count() {
        if position > 0 {
            tokens.expect(b',')?;
        }
        instruction.size = size_keyword(tokens).or(instruction.size);
        instruction.operands.push(symbols.operand(tokens)?);
    }
    if kind == Kind::LoadAddress
        && let Some(location) = instruction.memory().and_then(|m| m.location)
    {
        symbols.address(location, tokens)?;
    }
    instruction.bytes.end = tokens.previous.end;
    if instruction.size > Some(symbols.word) && kind != Kind::Move {
        return Err(tokens.error(instruction.bytes, "64-bit operands need an `X86_64` test"));
    }
    Ok(instruction)
}

/// Reads Intel's `dword ptr` and the like.
fn size_keyword(tokens: &mut Tokens) -> Option<Size> {
    const KEYWORDS: [(&str, Size); 4] =
        [("byte", Size::Byte), ("word", Size::Word), ("dword", Size::Long), ("qword", Size::Quad)];
    let word = tokens.text();
    let (_, size) = KEYWORDS.into_iter().find(|(name, _)| word.eq_ignore_ascii_case(name))?;
    tokens.advance();
    if tokens.text().eq_ignore_ascii_case("ptr") {
        tokens.advance();
    }
    Some(size)
}

fn resolve_jumps(code: &mut [Instruction<'_>], tokens: &Tokens) -> Result<(), InputError> {
    let mut labels = FxHashMap::default();
    for (position, Instruction { kind, label, bytes, .. }) in code.iter().enumerate() {
        if matches!(kind, Kind::Label { .. }) && labels.insert(*label, position).is_some() {
            let message = format!("this thread has two labels {}", quoted(label));
            return Err(tokens.error(bytes.clone(), message));
        }
    }
    for position in 0..code.len() {
        if let Instruction { kind: Kind::Jump | Kind::JumpIf(_), label, bytes, .. } =
            &code[position]
        {
            let &target = labels.get(label).ok_or_else(|| {
                tokens
                    .error(bytes.clone(), format!("this thread has no label {}", quoted(label)))
                    .suggesting(label, labels.keys().copied())
            })?;
            code[position].target = Some(target);
            if target < position {
                code[target].kind = Kind::Label { starts_loop: true };
            }
        }
    }
    Ok(())
}
