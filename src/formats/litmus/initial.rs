//! The initial state: `{ x = 1; uint64_t a[2] = {1, 2}; 0:rsi = x; }`.

use super::operand::{LOCATION_SPACING, Symbols};
use super::registers::Register;
use super::size::Size;
use super::tokens::{Token, Tokens};
use crate::program::Value;
use crate::source::{InputError, quoted};

/// An array of the widest elements fills at most half the room before the next location.
const MAX_ELEMENTS: Value = LOCATION_SPACING / 16;

/// A register that does not start at 0.
#[derive(Clone, Copy, Debug)]
pub struct InitialRegister {
    /// The number in `P0`; `None` for a symbolic register of every thread.
    pub thread: Option<u32>,
    pub register: Register,
    pub value: Value,
    pub offset: usize,
}

/// Records the locations' values in `symbols`, and returns those of the registers.
pub fn parse<'a>(
    tokens: &mut Tokens<'a, '_>,
    symbols: &mut Symbols<'a>,
) -> Result<Vec<InitialRegister>, InputError> {
    let mut registers = Vec::new();
    tokens.expect(b'{')?;
    while !tokens.eat(b'}') {
        if tokens.eat(b';') {
            continue;
        }
        registers.extend(declaration(tokens, symbols)?);
        if !tokens.at(b'}') {
            tokens.expect(b';')?;
        }
    }
    Ok(registers)
}

/// The number of `P3` or `3`.
pub fn thread_number(name: &str) -> Option<u32> {
    name.strip_prefix(['P', 'p']).unwrap_or(name).parse().ok()
}

fn declaration<'a>(
    tokens: &mut Tokens<'a, '_>,
    symbols: &mut Symbols<'a>,
) -> Result<Option<InitialRegister>, InputError> {
    // Of several names, the last is the location and the others are its type.
    let (mut element, mut name) = (None, None);
    loop {
        if tokens.eat(b'*') {
            (element, name) = (Some(symbols.word), None);
        } else if tokens.current == Token::Name && !tokens.at_label() {
            element = element.or(name.and_then(size_of_type));
            name = Some(tokens.advance());
        } else {
            break;
        }
    }
    if tokens.at(b'%') || tokens.at_label() {
        return register(tokens, symbols);
    }
    let mut length = None;
    if tokens.eat(b'[') {
        if tokens.current == Token::Name {
            element = element.or(name.and_then(size_of_type));
            name = Some(tokens.advance());
        } else {
            length = Some(tokens.number()?);
        }
        tokens.expect(b']')?;
    }
    let name = name.ok_or_else(|| tokens.expected("a location or a register"))?;
    if length.is_some_and(|length| element.is_none() || !(1..=MAX_ELEMENTS).contains(&length)) {
        let message = format!("an array needs an integer type, and 1 to {MAX_ELEMENTS} elements");
        return Err(tokens.error_at_previous(message));
    }
    let id = symbols.location(name);
    if tokens.eat(b'=') {
        let values = values(tokens, symbols, length)?;
        symbols.locations[id.index()].initial = values;
    }
    let location = &mut symbols.locations[id.index()];
    location.element = element.or(location.element);
    location.is_array |= length.is_some();
    Ok(None)
}

fn values<'a>(
    tokens: &mut Tokens<'a, '_>,
    symbols: &mut Symbols<'a>,
    length: Option<Value>,
) -> Result<smallvec::SmallVec<[Value; 1]>, InputError> {
    let Some(length) = length else {
        return Ok([value(tokens, symbols)?].into());
    };
    tokens.expect(b'{')?;
    let mut values = smallvec::smallvec![value(tokens, symbols)?];
    while (values.len() as Value) < length && tokens.eat(b',') {
        values.push(value(tokens, symbols)?);
    }
    tokens.expect(b'}')?;
    Ok(values)
}

fn value<'a>(tokens: &mut Tokens<'a, '_>, symbols: &mut Symbols<'a>) -> Result<Value, InputError> {
    tokens.eat(b'&');
    symbols.constant(tokens)
}

fn register<'a>(
    tokens: &mut Tokens<'a, '_>,
    symbols: &mut Symbols<'a>,
) -> Result<Option<InitialRegister>, InputError> {
    let (mut thread, offset) = (None, tokens.start());
    if !tokens.at(b'%') {
        thread = Some(thread_number(tokens.text()).ok_or_else(|| tokens.expected("a thread"))?);
        tokens.advance();
        tokens.expect(b':')?;
    }
    // A bare declaration, as generated tests have, says nothing.
    let mut ahead = tokens.clone();
    ahead.eat(b'%');
    let name = ahead.name("a register")?;
    if !ahead.at(b'=') {
        *tokens = ahead;
        return Ok(None);
    }
    let register = symbols.register(tokens)?;
    *tokens = ahead;
    tokens.advance();
    match (register, value(tokens, symbols)?) {
        (_, 0) => Ok(None),
        (Some(register), value) => Ok(Some(InitialRegister { thread, register, value, offset })),
        (None, _) => {
            Err(tokens.error_at_previous(format!("{} is no general register", quoted(name))))
        }
    }
}

fn size_of_type(name: &str) -> Option<Size> {
    match name.trim_start_matches('u') {
        "char" | "int8_t" => Some(Size::Byte),
        "short" | "int16_t" => Some(Size::Word),
        "int" | "int32_t" => Some(Size::Long),
        "long" | "int64_t" | "intptr_t" => Some(Size::Quad),
        _ => None,
    }
}
