//! The names of registers and of their parts.

use super::size::Size;

/// How many whole registers a thread has: the 16 of x86-64, and the symbolic ones.
pub const SLOTS: usize = 32;
pub const FIRST_SYMBOLIC: usize = 16;

/// A register, or a part of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Register {
    slot: u8,
    pub size: Size,
    /// `ah`, `bh`, `ch` and `dh` begin at bit 8.
    pub shift: u8,
}

const LEGACY: [&str; FIRST_SYMBOLIC / 2] = ["ax", "bx", "cx", "dx", "si", "di", "bp", "sp"];

impl Register {
    pub fn new(slot: usize, size: Size) -> Self {
        Self { slot: slot as u8, size, shift: 0 }
    }

    /// What `cmpxchg` compares with.
    pub fn accumulator(size: Size) -> Self {
        Self::new(0, size)
    }

    /// The number of the whole register.
    pub fn slot(self) -> usize {
        self.slot.into()
    }

    pub fn holds_an_address(self) -> bool {
        self.size >= Size::Long
    }

    pub fn named(name: &str) -> Option<Self> {
        let mut buffer = [0; 4];
        let name = lowercase(name, &mut buffer)?;
        let legacy = |a, b| LEGACY.iter().position(|name| name.as_bytes() == [a, b]);
        let (slot, size) = match *name {
            [b'r', b'8' | b'9', ..] => (usize::from(name[1] - b'0'), numbered_size(&name[2..])?),
            [b'r', b'1', b'0'..=b'5', ..] => {
                (usize::from(name[2] - b'0') + 10, numbered_size(&name[3..])?)
            }
            [b'r', a, b] => (legacy(a, b)?, Size::Quad),
            [b'e', a, b] => (legacy(a, b)?, Size::Long),
            [a, b @ (b'i' | b'p'), b'l'] => (legacy(a, b)?, Size::Byte),
            [a, b'l'] => (legacy(a, b'x')?, Size::Byte),
            [a, b'h'] => return Some(Self { shift: 8, ..Self::new(legacy(a, b'x')?, Size::Byte) }),
            [a, b] => (legacy(a, b)?, Size::Word),
            _ => return None,
        };
        Some(Self::new(slot, size))
    }
}

fn numbered_size(suffix: &[u8]) -> Option<Size> {
    match suffix {
        b"" => Some(Size::Quad),
        b"d" => Some(Size::Long),
        b"w" => Some(Size::Word),
        b"b" | b"l" => Some(Size::Byte),
        _ => None,
    }
}

/// The word in lower case, if it fits the buffer.
pub fn lowercase<'b>(word: &str, buffer: &'b mut [u8]) -> Option<&'b [u8]> {
    let buffer = buffer.get_mut(..word.len())?;
    buffer.copy_from_slice(word.as_bytes());
    buffer.make_ascii_lowercase();
    Some(buffer)
}
