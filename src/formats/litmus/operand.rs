//! Operands, in AT&T's and Intel's notation.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::registers::{FIRST_SYMBOLIC, Register, SLOTS};
use super::size::Size;
use super::tokens::{Token, Tokens};
use crate::id::define_id;
use crate::program::Value;
use crate::source::{InputError, quoted};

/// The distance between the addresses of two locations.
pub const LOCATION_SPACING: Value = 1 << 20;
/// Addresses must fit a 32-bit register.
const MAX_ADDRESSES: usize = 2000;

define_id! {
    /// A position in [`Symbols::locations`].
    LocationId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Immediate(Value),
    Register(Register),
    Memory(Memory),
}

/// The address `location + base + index * scale + displacement`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Memory {
    pub location: Option<LocationId>,
    pub base: Option<Register>,
    pub index: Option<(Register, u8)>,
    pub displacement: i32,
}

#[derive(Debug, Default)]
pub struct Location {
    /// Only a location whose address is used as a value has one.
    pub address: Option<Value>,
    /// The declared size of each element.
    pub element: Option<Size>,
    pub is_array: bool,
    /// The first elements; the others start at 0.
    pub initial: smallvec::SmallVec<[Value; 1]>,
}

/// The names that a test uses.
#[derive(Debug)]
pub struct Symbols<'a> {
    pub word: Size,
    pub locations: IndexMap<&'a str, Location, FxBuildHasher>,
    /// The locations that have an address, in the order of their addresses.
    pub addressed: Vec<LocationId>,
    /// Each whole register as it is first spelled.
    pub register_names: [&'a str; SLOTS],
    /// Whether some x86 register is written with `%`.
    pub saw_att_register: bool,
}

impl<'a> Symbols<'a> {
    pub fn new(word: Size) -> Self {
        Self {
            word,
            locations: IndexMap::with_capacity_and_hasher(7, FxBuildHasher),
            addressed: Vec::new(),
            register_names: [""; SLOTS],
            saw_att_register: false,
        }
    }

    pub fn location(&mut self, name: &'a str) -> LocationId {
        let entry = self.locations.entry(name);
        let id = LocationId::new(entry.index());
        entry.or_default();
        id
    }

    pub fn entry(&self, id: LocationId) -> (&'a str, &Location) {
        (self.locations.keys()[id.index()], &self.locations[id.index()])
    }

    pub fn address(&mut self, id: LocationId, tokens: &Tokens) -> Result<Value, InputError> {
        let address = &mut self.locations[id.index()].address;
        if address.is_none() {
            if self.addressed.len() == MAX_ADDRESSES {
                let message = format!("the addresses of over {MAX_ADDRESSES} locations are taken");
                return Err(tokens.error_at_previous(message));
            }
            self.addressed.push(id);
        }
        Ok(*address.get_or_insert(self.addressed.len() as Value * LOCATION_SPACING))
    }

    /// A number, or a location's name for its address.
    pub fn constant(&mut self, tokens: &mut Tokens<'a, '_>) -> Result<Value, InputError> {
        if tokens.current != Token::Name {
            return tokens.number();
        }
        let location = self.location(tokens.advance());
        self.address(location, tokens)
    }

    /// Reads a register if one comes next. `%` before another name makes a symbolic register.
    pub fn register(
        &mut self,
        tokens: &mut Tokens<'a, '_>,
    ) -> Result<Option<Register>, InputError> {
        let marked = tokens.eat(b'%');
        // In a 32-bit test, `r8` is free to name a location.
        let named = Register::named(tokens.text()).filter(|r| marked || r.size <= self.word);
        if named.is_none() && !marked {
            return Ok(None);
        }
        let name = tokens.name("a register")?;
        self.saw_att_register |= marked && named.is_some_and(|r| r.slot() < FIRST_SYMBOLIC / 2);
        let register = match named {
            Some(register) if register.size > self.word => {
                Register::new(register.slot(), self.word)
            }
            Some(register) => register,
            None if name.eq_ignore_ascii_case("rip") || name.to_lowercase().starts_with("xmm") => {
                return Err(tokens.error_at_previous(format!("{} is not supported", quoted(name))));
            }
            None => (FIRST_SYMBOLIC..SLOTS)
                .find(|&slot| [name, ""].contains(&self.register_names[slot]))
                .map(|slot| Register::new(slot, self.word))
                .ok_or_else(|| {
                    let most = SLOTS - FIRST_SYMBOLIC;
                    tokens
                        .error_at_previous(format!("a test has at most {most} symbolic registers"))
                })?,
        };
        if self.register_names[register.slot()].is_empty() {
            self.register_names[register.slot()] = name;
        }
        Ok(Some(register))
    }

    pub fn operand(&mut self, tokens: &mut Tokens<'a, '_>) -> Result<Operand, InputError> {
        if tokens.eat(b'$') {
            return self.constant(tokens).map(Operand::Immediate);
        }
        if let Some(register) = self.register(tokens)? {
            return Ok(Operand::Register(register));
        }
        let mut memory = Memory::default();
        if tokens.current == Token::Number || tokens.at(b'-') {
            let number = tokens.number()?;
            if !tokens.at(b'(') && !tokens.at(b'[') {
                return Ok(Operand::Immediate(number));
            }
            displace(&mut memory, number, tokens)?;
        }
        let closing = match tokens.current {
            Token::Mark(b'(') => b')',
            Token::Mark(b'[') => b']',
            _ => return Err(tokens.expected("a register, a number or a location in brackets")),
        };
        tokens.advance();
        self.address_terms(&mut memory, tokens)?;
        tokens.expect(closing)?;
        if let Some(location) = memory.location
            && (memory.base.is_some() || memory.index.is_some())
        {
            self.address(location, tokens)?;
        }
        Ok(Operand::Memory(memory))
    }

    /// Whether a name in brackets is a location, even if a register has that name too.
    fn at_location(&self, tokens: &Tokens) -> bool {
        self.locations.contains_key(tokens.text())
            || Register::named(tokens.text()).is_some_and(|it| !it.holds_an_address())
    }

    /// `x`, `%rax,%rbx,8` or `x + ebx * 4 - 8`.
    fn address_terms(
        &mut self,
        memory: &mut Memory,
        tokens: &mut Tokens<'a, '_>,
    ) -> Result<(), InputError> {
        loop {
            let after_comma = tokens.eat(b',');
            let register = if self.at_location(tokens) { None } else { self.register(tokens)? };
            if let Some(register) = register {
                let scaled = tokens.eat(if after_comma { b',' } else { b'*' });
                let scale = if scaled { tokens.number()? } else { 1 };
                match u8::try_from(scale) {
                    Ok(1) if memory.base.is_none() => memory.base = Some(register),
                    Ok(scale) if memory.index.is_none() => memory.index = Some((register, scale)),
                    _ => return Err(tokens.error_at_previous("x86 has no such address")),
                }
            } else if tokens.current == Token::Name && memory.location.is_none() {
                memory.location = Some(self.location(tokens.advance()));
            } else {
                displace(memory, tokens.number()?, tokens)?;
            }
            if !(tokens.eat(b'+') || tokens.at(b'-') || tokens.at(b',')) {
                return Ok(());
            }
        }
    }
}

fn displace(memory: &mut Memory, by: Value, tokens: &Tokens) -> Result<(), InputError> {
    memory.displacement = i32::try_from(by)
        .ok()
        .and_then(|by| memory.displacement.checked_add(by))
        .ok_or_else(|| tokens.error_at_previous("a displacement must fit 32 bits"))?;
    Ok(())
}
