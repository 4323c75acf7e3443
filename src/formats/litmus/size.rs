//! The sizes of operands.

use crate::program::{Value, Width};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Size {
    Byte = 1,
    Word = 2,
    Long = 4,
    Quad = 8,
}

impl Size {
    pub fn bytes(self) -> Value {
        self as Value
    }

    pub fn signed(self) -> Width {
        Width { bits: 8 * self as u8, signed: true }
    }

    pub fn unsigned(self) -> Width {
        Width { signed: false, ..self.signed() }
    }

    /// How values of this size are kept: so that a load into a register needs no conversion.
    pub fn kept(self, word: Self) -> Width {
        if self >= word { self.signed() } else { self.unsigned() }
    }
}
