//! Reads the body of a function.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::lexer::{Cursor, Parsed, Token, split_name, unescape_text};
use super::values::Reader;
use super::{
    Assembly, Block, BlockId, Body, Call, Callee, Instruction, Kind, LocalId, Loops, Operand, Phi,
    Position, SymbolId, Terminator, Type, UnitIndex, operations,
};
use crate::code::llvm::names::is_rust;
use crate::program::Ordering;
use crate::sorted::Sort;

/// Reads a function from its `define` up to its closing brace. An error comes with its line.
pub fn parse<'a>(
    unit: &UnitIndex<'a>,
    name: &str,
    text: &'a str,
    line: u32,
) -> Result<Body, (u32, String)> {
    let mut parser = BodyParser {
        reader: Reader::new(unit, Cursor::default()),
        labels: FxHashMap::default(),
        blocks: IndexVec::new(),
        entry_number: None,
        current: None,
        unplaced: FxHashMap::default(),
        definitions: FxHashMap::default(),
        uses: Vec::new(),
        callees: Vec::new(),
        synchronises: false,
        line,
    };
    let mut body = parser.function(text).map_err(|message| (parser.line, message))?;
    if is_rust(name) {
        drop_unused_loads(&mut body, &parser.uses);
    }
    Ok(body)
}

/// To test an enum's tag, rustc also loads the payload beside it. No binary has that load.
fn drop_unused_loads(body: &mut Body, uses: &[(LocalId, BlockId, u32)]) {
    let mut is_used = index_vec![false; body.carried.len()];
    uses.iter().for_each(|&(local, ..)| is_used[local] = true);
    for block in &mut body.blocks {
        block.instructions.retain(|it| {
            !matches!(it.kind, Kind::Load { ordering: Ordering::Plain, .. })
                || it.result.is_none_or(|result| is_used[result])
        });
    }
}

struct BodyParser<'u, 'a> {
    reader: Reader<'u, 'a>,
    labels: FxHashMap<&'a str, BlockId>,
    blocks: IndexVec<BlockId, Block>,
    /// An entry block without a label takes the number after the unnamed parameters.
    entry_number: Option<usize>,
    /// `None` after a terminator.
    current: Option<BlockId>,
    /// The line of the first jump to each label that has not been seen yet.
    unplaced: FxHashMap<BlockId, u32>,
    definitions: FxHashMap<LocalId, BlockId>,
    uses: Vec<(LocalId, BlockId, u32)>,
    callees: Vec<SymbolId>,
    synchronises: bool,
    line: u32,
}

fn label_of(line: &str) -> Option<&str> {
    let (name, rest) = split_name(line.trim_ascii_start()).ok()?;
    rest.starts_with(':').then_some(name)
}

/// Whether the line belongs to the `invoke` or `landingpad` before it.
fn continues(line: &str) -> bool {
    let word = line.split_ascii_whitespace().next();
    matches!(word, Some("to" | "catch" | "cleanup" | "cleanup," | "filter"))
}

impl<'a> BodyParser<'_, 'a> {
    fn function(&mut self, text: &'a str) -> Parsed<Body> {
        let mut lines = text.lines().zip(self.line..).peekable();
        self.reader.cursor.append(lines.next().map_or("", |line| line.0))?;
        self.reader.skip_to_type()?;
        let result = self.reader.ty()?.shape();
        self.reader.cursor.next();
        self.reader.cursor.expect(b'(')?;
        let parameters = self.reader.list(b')', Reader::argument)?;
        let entry = self.blocks.push(Block::default());
        self.definitions.extend(self.reader.used_locals.drain(..).map(|local| (local, entry)));
        self.current = Some(entry);

        let mut started = false;
        while let Some((line, number)) = lines.next() {
            self.line = number;
            if let Some(name) = label_of(line) {
                self.place_label(name, started)?;
                started = true;
                continue;
            }
            self.reader.cursor.clear();
            self.reader.cursor.append(line)?;
            let mut in_table = self.reader.cursor.rest().last() == Some(&Token::Mark(b'['));
            while let Some((more, _)) = lines.next_if(|next| in_table || continues(next.0)) {
                self.reader.cursor.append(more)?;
                in_table &= !more.trim_ascii_start().starts_with(']');
            }
            if self.reader.cursor.peek() == Token::End {
                continue;
            }
            if !started {
                let names = self.reader.locals.keys();
                self.entry_number = Some(names.filter(|name| name.parse::<u32>().is_ok()).count());
                started = true;
            }
            self.statement()?;
        }
        if self.current.is_some() {
            return Err("the function ends in the middle of a block".to_owned());
        }
        if let Some(&line) = self.unplaced.values().min() {
            self.line = line;
            return Err("this label is not defined".to_owned());
        }
        let loops = Loops::of(&self.blocks);
        Ok(Body {
            carried: self.carried(loops.as_ref())?,
            parameters,
            result,
            loops,
            blocks: std::mem::take(&mut self.blocks),
            synchronises: self.synchronises,
            callees: std::mem::take(&mut self.callees),
            mentions: std::mem::take(&mut self.reader.used_symbols),
        })
    }

    fn place_label(&mut self, name: &'a str, started: bool) -> Parsed<()> {
        if !started {
            self.labels.insert(name, BlockId::new(0));
            return Ok(());
        }
        if self.current.is_some() {
            return Err("the block before this label has no terminator".to_owned());
        }
        let block = self.block_named(name);
        self.current = Some(block);
        self.unplaced.remove(&block).map(drop).ok_or("this label is defined twice".to_owned())
    }

    fn block_named(&mut self, name: &'a str) -> BlockId {
        *self.labels.entry(name).or_insert_with(|| {
            let block = self.blocks.push(Block::default());
            self.unplaced.insert(block, self.line);
            block
        })
    }

    fn label(&mut self) -> Parsed<BlockId> {
        while matches!(self.reader.cursor.peek(), Token::Word(_) | Token::Mark(b',')) {
            self.reader.cursor.next();
        }
        let Token::Local(name) = self.reader.cursor.peek() else {
            return self.reader.cursor.expected("a label");
        };
        self.reader.cursor.next();
        if self.entry_number.is_some_and(|number| name.parse() == Ok(number)) {
            return Ok(BlockId::new(0));
        }
        Ok(self.block_named(name))
    }

    fn carried(&mut self, loops: Option<&Loops>) -> Parsed<IndexVec<LocalId, bool>> {
        let mut carried = index_vec![false; self.reader.locals.len()];
        self.blocks.iter().flat_map(|block| &block.phis).for_each(|phi| carried[phi.result] = true);
        for &(local, user, line) in &self.uses {
            let Some(&home) = self.definitions.get(&local) else {
                self.line = line;
                return Err("a value on this line is never defined".to_owned());
            };
            carried[local] |= loops.is_some_and(|loops| {
                loops.innermost(home).is_some_and(|header| !loops.contains(header, user))
            });
        }
        Ok(carried)
    }

    fn statement(&mut self) -> Parsed<()> {
        let block = self.current.ok_or("an instruction follows the end of its block")?;
        let cursor = &mut self.reader.cursor;
        let position = Position { line: self.line, debug: cursor.debug_attachment() };
        let mut result = None;
        if let Token::Local(name) = cursor.peek() {
            cursor.next();
            cursor.expect(b'=')?;
            let local = self.reader.local(name);
            self.definitions.insert(local, block);
            result = Some(local);
        }
        let cursor = &mut self.reader.cursor;
        let _ = cursor.eat_mark(b'#')
            || ["tail", "musttail", "notail"].iter().any(|w| cursor.eat_word(w));
        let Token::Word(opcode) = cursor.peek() else { return cursor.expected("an instruction") };
        cursor.next();

        let kind = match opcode {
            "phi" => self.phi(block, result.ok_or("a phi has no name")?).map(|()| None)?,
            "call" | "invoke" | "callbr" => self.call()?,
            "landingpad" => {
                self.blocks[block].catches =
                    self.reader.cursor.rest().contains(&Token::Word("catch"));
                Some(Kind::Opaque(self.reader.ty()?.shape()))
            }
            _ if opcode.starts_with("dbg_") => self.declaration(opcode),
            _ => operations::parse(&mut self.reader, opcode)?,
        };
        if let Some(kind) = kind {
            self.synchronises |= kind.synchronises();
            self.blocks[block].instructions.push(Instruction { result, kind, position });
        }
        if let Some(terminator) = self.terminator(opcode)? {
            self.blocks[block].terminator = terminator;
            self.blocks[block].end = position;
            self.current = None;
        }
        self.uses.extend(self.reader.used_locals.drain(..).map(|local| (local, block, self.line)));
        Ok(())
    }

    fn terminator(&mut self, opcode: &str) -> Parsed<Option<Terminator>> {
        Ok(Some(match opcode {
            "ret" => match self.reader.ty()? {
                Type::Void => Terminator::Return(Operand::Undefined, Type::Void.shape()),
                ty => Terminator::Return(self.reader.operand(&ty)?, ty.shape()),
            },
            "br" if self.reader.cursor.peek() == Token::Word("label") => {
                Terminator::Jump(self.label()?)
            }
            "br" => {
                let (_, value) = self.reader.typed_operand()?;
                Terminator::Switch {
                    value,
                    default: self.label()?,
                    cases: vec![(0, self.label()?)],
                }
            }
            "switch" => {
                let (_, value) = self.reader.typed_operand()?;
                let (default, mut cases) = (self.label()?, Vec::new());
                self.reader.cursor.expect(b'[')?;
                while !self.reader.cursor.eat_mark(b']') {
                    let (_, Operand::Integer(case)) = self.reader.typed_operand()? else {
                        let known =
                            cases.iter().map(|case: &(i64, BlockId)| case.1).chain([default]);
                        return self.computed(known.collect()).map(Some);
                    };
                    cases.push((case, self.label()?));
                }
                Terminator::Switch { value, cases, default }
            }
            "invoke" => {
                while !self.reader.cursor.eat_word("to") {
                    self.reader.cursor.skip()?;
                }
                Terminator::Invoke { normal: self.label()?, unwind: self.label()? }
            }
            "resume" => Terminator::Resume,
            "unreachable" => Terminator::Unreachable,
            "indirectbr" | "callbr" | "catchswitch" | "catchret" | "cleanupret" => {
                self.synchronises = true;
                self.computed(Vec::new())?
            }
            _ => return Ok(None),
        }))
    }

    /// A jump to `targets` or to any label in the rest of the statement.
    fn computed(&mut self, mut targets: Vec<BlockId>) -> Parsed<Terminator> {
        loop {
            match self.reader.cursor.next() {
                Token::End => return Ok(Terminator::Computed(targets)),
                Token::Word("label") => targets.push(self.label()?),
                _ => {}
            }
        }
    }

    fn phi(&mut self, block: BlockId, result: LocalId) -> Parsed<()> {
        self.reader.skip_to_type()?;
        let ty = self.reader.ty()?;
        let mut incoming = Vec::new();
        while self.reader.cursor.eat_mark(b'[') {
            let value = self.reader.operand(&ty)?;
            let from = self.label()?;
            // The value is read at the end of the block that it comes from.
            self.uses.extend(self.reader.used_locals.drain(..).map(|used| (used, from, self.line)));
            incoming.push((from, value));
            self.reader.cursor.expect(b']')?;
            self.reader.cursor.eat_mark(b',');
        }
        incoming.order_by_key(|edge| edge.0);
        self.blocks[block].phis.push(Phi { result, shape: ty.shape(), incoming });
        Ok(())
    }

    /// Reads a debug record, or a call of the intrinsic that older IR has in its place.
    fn declaration(&mut self, name: &str) -> Option<Kind> {
        let tokens = self.reader.cursor.rest();
        let (value, rest) =
            tokens.split_at(tokens.iter().position(|t| matches!(t, Token::Metadata(_)))?);
        let comma = value.iter().rposition(|&token| token == Token::Mark(b','))?;
        let (&Token::Local(local), Token::Metadata(variable)) = (value[..comma].last()?, rest[0])
        else {
            return None;
        };
        let plain = [Token::Metadata("DIExpression"), Token::Mark(b'('), Token::Mark(b')')];
        if !rest.windows(3).any(|window| window == plain) {
            return None;
        }
        let (variable, in_memory) = (variable.parse().ok()?, name.ends_with("declare"));
        Some(Kind::Declare { value: self.reader.local(local), variable, in_memory })
    }

    fn call(&mut self) -> Parsed<Option<Kind>> {
        self.reader.skip_to_type()?;
        let result = self.reader.ty()?.shape();
        if let Token::Global(name) = self.reader.cursor.peek()
            && name.starts_with("llvm.dbg.")
        {
            return Ok(self.declaration(name));
        }
        let callee = if self.reader.cursor.eat_word("asm") {
            Callee::Assembly(self.assembly()?)
        } else {
            Callee::Pointer(self.reader.operand(&Type::Pointer)?)
        };
        if let Callee::Pointer(Operand::Symbol(..)) = callee {
            self.callees.extend(self.reader.used_symbols.pop());
        }
        self.reader.cursor.expect(b'(')?;
        let arguments = self.reader.list(b')', Reader::argument)?;
        Ok(Some(Kind::Call(Box::new(Call { callee, arguments, result }))))
    }

    fn assembly(&mut self) -> Parsed<Assembly> {
        let cursor = &mut self.reader.cursor;
        let mut intel = false;
        while let Token::Word(flag) = cursor.peek() {
            intel |= flag == "inteldialect";
            cursor.next();
        }
        match (cursor.next(), cursor.next(), cursor.next()) {
            (Token::Text(template), Token::Mark(b','), Token::Text(constraints)) => Ok(Assembly {
                template: unescape_text(template),
                constraints: unescape_text(constraints),
                intel,
            }),
            _ => Err("inline assembly needs a template and constraints".to_owned()),
        }
    }
}
