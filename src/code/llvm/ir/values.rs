//! Reads types, attributes and operands.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::lexer::{Cursor, Parsed, Token, unescape};
use super::{Argument, Attributes, LocalId, Operand, Piece, SymbolId, Type, UnitIndex};
use crate::program::Width;

/// How deep types and constants may nest.
const MAX_NESTING: usize = 200;

/// An index that is not constant, and the size of the elements that it counts.
type ScaledIndex = (Operand, i64);

/// Reads the parts of statements in one unit.
pub struct Reader<'u, 'a> {
    pub cursor: Cursor<'a>,
    pub locals: FxHashMap<&'a str, LocalId>,
    /// The locals and globals that operands have mentioned, for the caller to take.
    pub used_locals: Vec<LocalId>,
    pub used_symbols: Vec<SymbolId>,
    unit: &'u UnitIndex<'a>,
    depth: usize,
}

fn simple_type(word: &str) -> Option<Type> {
    Some(match word {
        "ptr" => Type::Pointer,
        "void" | "label" | "metadata" | "token" | "opaque" => Type::Void,
        "half" | "bfloat" => Type::Float(2),
        "float" => Type::Float(4),
        "double" | "x86_mmx" => Type::Float(8),
        "x86_fp80" | "fp128" => Type::Float(16),
        _ => Type::Integer(word.strip_prefix('i')?.parse().ok().filter(|&bits| bits > 0)?),
    })
}

/// Tags in the low bits of an address stay below this.
const MAX_TAG: i64 = 64;
const CASTS: [&str; 4] = ["bitcast", "inttoptr", "ptrtoint", "addrspacecast"];
const OTHER_EXPRESSIONS: [&str; 20] = [
    "add",
    "sub",
    "mul",
    "shl",
    "lshr",
    "ashr",
    "and",
    "or",
    "xor",
    "icmp",
    "select",
    "trunc",
    "zext",
    "sext",
    "sdiv",
    "udiv",
    "srem",
    "urem",
    "splat",
    "blockaddress",
];

fn starts_value(word: &str) -> bool {
    matches!(word, "true" | "false" | "null" | "none" | "undef" | "poison" | "zeroinitializer")
        || matches!(word, "c" | "getelementptr" | "asm")
        || word.starts_with(|first: char| first.is_ascii_digit() || first == '-')
        || CASTS.contains(&word)
        || OTHER_EXPRESSIONS.contains(&word)
}

impl<'u, 'a> Reader<'u, 'a> {
    pub fn new(unit: &'u UnitIndex<'a>, cursor: Cursor<'a>) -> Self {
        let (used_locals, used_symbols) = (Vec::new(), Vec::new());
        Self { cursor, locals: FxHashMap::default(), used_locals, used_symbols, unit, depth: 0 }
    }

    pub fn local(&mut self, name: &'a str) -> LocalId {
        let next = LocalId::new(self.locals.len());
        *self.locals.entry(name).or_insert(next)
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= MAX_NESTING {
            return Err(format!("a type or constant is nested more than {MAX_NESTING} deep"));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// Reads a list whose opening mark has been consumed.
    pub fn list<T>(
        &mut self,
        close: u8,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.cursor.eat_mark(close) {
            if !items.is_empty() {
                self.cursor.expect(b',')?;
            }
            if !self.cursor.eat_word("...") {
                items.push(item(self)?);
            }
        }
        Ok(items)
    }

    /// Skips the flags and attributes that precede a type.
    pub fn skip_to_type(&mut self) -> Parsed<()> {
        loop {
            match self.cursor.peek() {
                Token::Word(word) if simple_type(word).is_some() => return Ok(()),
                Token::Word(_) | Token::Integer(_) | Token::Mark(b'(') => self.cursor.skip()?,
                _ => return Ok(()),
            }
        }
    }

    /// Reads a type. A function type stands for its result.
    pub fn ty(&mut self) -> Parsed<Type> {
        let mut ty = self.nested(Self::base_type)?;
        loop {
            match self.cursor.peek() {
                Token::Mark(b'*') => ty = Type::Pointer,
                Token::Mark(b'(') | Token::Word("addrspace") => {}
                _ => return Ok(ty),
            }
            self.cursor.skip()?;
        }
    }

    fn base_type(&mut self) -> Parsed<Type> {
        if let Token::Word(word) = self.cursor.peek()
            && let Some(ty) = simple_type(word)
        {
            self.cursor.next();
            return Ok(ty);
        }
        if let Token::Local(name) = self.cursor.peek() {
            self.cursor.next();
            let pointee = self.cursor.peek() == Token::Mark(b'*');
            return if pointee { Ok(Type::Void) } else { self.named_type(name) };
        }
        if self.cursor.eat_mark(b'{') {
            return Ok(Type::structure(self.list(b'}', Self::ty)?, false));
        }
        let vector = self.cursor.eat_mark(b'<');
        let ty = if vector && self.cursor.eat_mark(b'{') {
            Type::structure(self.list(b'}', Self::ty)?, true)
        } else if vector || self.cursor.eat_mark(b'[') {
            let length = self.cursor.integer()?;
            self.cursor.eat_word("x");
            Type::array(self.ty()?, length, vector)
        } else {
            return self.cursor.expected("a type");
        };
        self.cursor.expect(if vector { b'>' } else { b']' })?;
        Ok(ty)
    }

    fn named_type(&mut self, name: &str) -> Parsed<Type> {
        let (definition, known) = self
            .unit
            .types
            .get(name)
            .ok_or_else(|| format!("the type `%{name}` is not defined"))?;
        if let Some(ty) = &*known.borrow() {
            return Ok(ty.clone());
        }
        // A type may mention itself inside a function pointer, where its layout does not matter.
        known.replace(Some(Type::Void));
        let outer = std::mem::replace(&mut self.cursor, Cursor::over(definition)?);
        let ty = self.ty();
        self.cursor = outer;
        known.replace(ty.clone().ok());
        ty
    }

    pub fn attributes(&mut self) -> Parsed<Attributes> {
        let mut attributes = Attributes::default();
        while let Token::Word(word) = self.cursor.peek()
            && !starts_value(word)
        {
            self.cursor.next();
            match word {
                "align" => self.cursor.skip()?,
                "readonly" | "readnone" => attributes.read_only = true,
                "byval" | "sret" | "elementtype" | "dereferenceable" => {
                    self.cursor.expect(b'(')?;
                    let size = self.cursor.integer().or_else(|_| self.ty().map(|ty| ty.size()))?;
                    self.cursor.expect(b')')?;
                    attributes.extent = Some(size.clamp(0, super::MAX_SIZE));
                    attributes.by_value |= word == "byval";
                    attributes.holds_result |= word == "sret";
                }
                _ if self.cursor.peek() == Token::Mark(b'(') => self.cursor.skip()?,
                _ => {}
            }
        }
        Ok(attributes)
    }

    pub fn argument(&mut self) -> Parsed<Argument> {
        let ty = self.ty()?;
        let attributes = self.attributes()?;
        let value = if matches!(ty, Type::Void) {
            while !matches!(self.cursor.peek(), Token::Mark(b',' | b')')) {
                self.cursor.skip()?;
            }
            Operand::Undefined
        } else {
            self.operand(&ty)?
        };
        Ok(Argument { value, shape: ty.shape(), pointer: matches!(ty, Type::Pointer), attributes })
    }

    pub fn typed_operand(&mut self) -> Parsed<(Type, Operand)> {
        self.skip_to_type()?;
        let ty = self.ty()?;
        let operand = self.operand(&ty)?;
        Ok((ty, operand))
    }

    /// Reads `, type value`.
    pub fn next_operand(&mut self) -> Parsed<(Type, Operand)> {
        self.cursor.expect(b',')?;
        self.typed_operand()
    }

    pub fn operand(&mut self, ty: &Type) -> Parsed<Operand> {
        let token = self.cursor.peek();
        if matches!(token, Token::End | Token::Metadata(_) | Token::Text(_))
            || matches!(token, Token::Word(word) if !starts_value(word))
            || matches!(token, Token::Mark(mark) if !b"[{<".contains(&mark))
        {
            return self.cursor.expected("a value");
        }
        Ok(match self.cursor.next() {
            Token::Local(name) => {
                let local = self.local(name);
                self.used_locals.push(local);
                Operand::Local(local)
            }
            Token::Global(name) => {
                let symbol = self.unit.symbols.get(name);
                let symbol = *symbol.ok_or_else(|| format!("`@{name}` is not declared"))?;
                self.used_symbols.push(symbol);
                Operand::Symbol(symbol, 0)
            }
            Token::Integer(value) => match ty.bits() {
                Some(bits) => Operand::Integer(Width { bits, signed: bits > 1 }.wrap(value) as i64),
                None if value == 0 => Operand::Integer(0),
                None => Operand::Unknown,
            },
            Token::Word("true") => Operand::Integer(1),
            Token::Word("false" | "null" | "none" | "zeroinitializer") => Operand::Integer(0),
            Token::Word("undef" | "poison") => Operand::Undefined,
            Token::Word("c") => self.byte_string()?,
            Token::Word(word) => self.nested(|reader| reader.expression(word))?,
            Token::Mark(open) => self.nested(|reader| reader.aggregate(ty, open))?,
            _ => Operand::Unknown,
        })
    }

    fn byte_string(&mut self) -> Parsed<Operand> {
        let Token::Text(text) = self.cursor.next() else { return self.cursor.expected("a string") };
        let bytes = unescape(text);
        let pieces = bytes.chunks(8).zip((0..).step_by(8)).map(|(chunk, offset)| {
            let value = chunk.iter().rev().fold(0, |value, &byte| value << 8 | i128::from(byte));
            let value = Width { bits: 8 * chunk.len() as u8, signed: true }.wrap(value);
            Piece { offset, size: chunk.len() as i64, value: Operand::Integer(value as i64) }
        });
        Ok(Operand::Aggregate(pieces.collect()))
    }

    fn aggregate(&mut self, ty: &Type, open: u8) -> Parsed<Operand> {
        let packed = open == b'<' && self.cursor.eat_mark(b'{');
        let close = match open {
            b'[' => b']',
            b'<' if !packed => b'>',
            _ => b'}',
        };
        let mut pieces = Vec::new();
        for ((member, value), index) in self.list(close, Self::typed_operand)?.into_iter().zip(0..)
        {
            let (offset, _) = ty.member(index).ok_or("a constant does not fit its type")?;
            let offset = offset.clamp(0, super::MAX_SIZE);
            let inner = value.into_pieces(member.size());
            pieces.extend(inner.iter().map(|p| Piece { offset: offset + p.offset, ..p.clone() }));
        }
        if packed {
            self.cursor.expect(b'>')?;
        }
        Ok(Operand::Aggregate(pieces.into()))
    }

    fn expression(&mut self, word: &str) -> Parsed<Operand> {
        if !word.starts_with(|first: char| first.is_ascii_alphabetic()) {
            return Ok(Operand::Unknown);
        }
        while let Token::Word(flag) = self.cursor.peek() {
            self.cursor.next();
            if flag == "inrange" {
                self.cursor.skip()?;
            }
        }
        if word != "getelementptr" && !CASTS.contains(&word) {
            return self.calculation(word);
        }
        self.cursor.expect(b'(')?;
        let known = self.used_symbols.len();
        let value = if word == "getelementptr" {
            let element = self.ty()?;
            match self.element_address(element)? {
                (Operand::Symbol(symbol, at), offset, scaled) if scaled.is_empty() => {
                    Operand::Symbol(symbol, at.wrapping_add(offset))
                }
                (Operand::Integer(at), offset, scaled) if scaled.is_empty() => {
                    Operand::Integer(at.wrapping_add(offset))
                }
                _ => Operand::Derived(self.used_symbols[known..].into()),
            }
        } else {
            let (_, value) = self.typed_operand()?;
            self.cursor.eat_word("to");
            self.ty()?;
            value
        };
        self.cursor.expect(b')')?;
        Ok(value)
    }

    /// A constant expression, which is understood if it moves or tags the address of a global.
    fn calculation(&mut self, word: &str) -> Parsed<Operand> {
        let known = self.used_symbols.len();
        if matches!(word, "add" | "or") {
            self.cursor.expect(b'(')?;
            let ((_, left), (_, right)) = (self.typed_operand()?, self.next_operand()?);
            self.cursor.expect(b')')?;
            if let (Operand::Symbol(symbol, at), Operand::Integer(value)) = (left, right)
                && (word == "add" || (0..MAX_TAG).contains(&value))
            {
                return Ok(Operand::Symbol(
                    symbol,
                    if word == "add" { at.wrapping_add(value) } else { at | value },
                ));
            }
        } else {
            for token in self.cursor.skipped()? {
                if let Token::Global(name) = token {
                    self.used_symbols.extend(self.unit.symbols.get(name));
                }
            }
        }
        Ok(Operand::Derived(self.used_symbols[known..].into()))
    }

    /// The operands of `getelementptr`: the base, a constant offset, and indices with their scales.
    pub fn element_address(&mut self, element: Type) -> Parsed<(Operand, i64, Vec<ScaledIndex>)> {
        let mut ty = Type::array(element, 1, false);
        let (_, base) = self.next_operand()?;
        let (mut constant, mut scaled) = (0i64, Vec::new());
        while self.cursor.peek() == Token::Mark(b',')
            && !matches!(self.cursor.peek_at(1), Token::Metadata(_))
        {
            let (_, index) = self.next_operand()?;
            let fixed = if let Operand::Integer(index) = index { Some(index) } else { None };
            let (offset, member) =
                ty.member(fixed.unwrap_or(0)).ok_or("an index does not fit its type")?;
            constant = constant.wrapping_add(offset);
            if fixed.is_none() {
                scaled.push((index, member.size()));
            }
            ty = member.clone();
        }
        Ok((base, constant, scaled))
    }
}

impl Operand {
    /// The parts of a constant of `size` bytes.
    pub fn into_pieces(self, size: i64) -> Rc<[Piece]> {
        match self {
            Self::Aggregate(pieces) => pieces,
            value => Rc::new([Piece { offset: 0, size, value }]),
        }
    }
}
