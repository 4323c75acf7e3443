//! A word of the input, with its position.

use std::ops::Range;

#[derive(Clone, Copy, Debug)]
pub struct Word<'a> {
    pub text: &'a str,
    /// The offset of its first byte.
    pub start: usize,
}

impl Word<'_> {
    pub fn bytes(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    pub fn starts_like_number(self) -> bool {
        matches!(self.text.as_bytes(), [b'0'..=b'9', ..] | [b'+' | b'-', b'0'..=b'9', ..])
    }
}
