//! Works out where a memory operand points.

use super::lower::Lowering;
use super::memory::Destination;
use super::operand::Memory;
use super::size::Size;
use crate::program::{BinaryOp, Expr, Value};

impl Lowering<'_, '_, '_> {
    /// The address as a value, which is what `lea` gives.
    pub fn effective_address(&mut self, memory: Memory) -> Expr {
        let (fixed, varying) = self.address_terms(memory);
        self.at_address_width(memory, sum(fixed, varying))
    }

    /// Where an access of this size goes.
    pub fn place(&mut self, memory: Memory, size: Size) -> Destination {
        if let Memory { location: Some(location), base: None, index: None, displacement } = memory {
            return Destination::Named(location, displacement.into());
        }
        let (fixed, varying) = self.address_terms(memory);
        // Without arithmetic, a pointer is the address of a location, or leads to a fault.
        let is_pointer = |scale| scale == 1 && varying.len() == 1 && !self.facts.computes;
        let aligned = fixed % size.bytes() == 0
            && varying.iter().all(|&(_, scale)| {
                scale % size.bytes() == 0
                    || (is_pointer(scale) && self.regions.place_at(fixed).is_none())
            });
        let address = self.at_address_width(memory, sum(fixed, varying));
        let known = address.as_const().and_then(|address| self.regions.place_at(address));
        known.unwrap_or(Destination::Computed { address, aligned })
    }

    /// An address is computed at the width of its registers.
    fn at_address_width(&self, memory: Memory, address: Expr) -> Expr {
        let register = memory.base.or(memory.index.map(|(register, _)| register));
        match address {
            Expr::Var(_) => address,
            _ => address
                .wrapped(self.kept(register.map_or(self.symbols.word, |register| register.size))),
        }
    }

    /// The known part of an address, and each other register with its scale.
    fn address_terms(&mut self, memory: Memory) -> (Value, Vec<(Expr, Value)>) {
        let start = memory.location.and_then(|location| self.symbols.entry(location).1.address);
        let mut fixed = start.unwrap_or(0) + Value::from(memory.displacement);
        let mut varying = Vec::new();
        for (register, scale) in memory.base.map(|base| (base, 1)).into_iter().chain(memory.index) {
            match self.part(register, register.size) {
                Expr::Const(value) => fixed = fixed.wrapping_add(value.wrapping_mul(scale.into())),
                value => varying.push((value, scale.into())),
            }
        }
        (fixed, varying)
    }
}

fn sum(fixed: Value, varying: Vec<(Expr, Value)>) -> Expr {
    let scaled = varying.into_iter().map(|(value, scale)| match scale {
        1 => value,
        _ => Expr::binary(BinaryOp::Mul, value, Expr::Const(scale)),
    });
    let terms = (fixed != 0).then_some(Expr::Const(fixed)).into_iter().chain(scaled);
    terms.reduce(|a, b| Expr::binary(BinaryOp::Add, a, b)).unwrap_or(Expr::Const(0))
}
