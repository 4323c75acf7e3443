//! Positions in source files.

use std::ops::Range;

use crate::id::define_id;

define_id! {
    /// A file that a program's spans refer to.
    FileId
}

impl FileId {
    /// The file that was handed to the front end.
    pub const INPUT: Self = Self::from_raw(0);
}

/// A stretch of source text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    /// From 1; 0 when the compiler recorded no line.
    pub line: u32,
    /// From 1, in characters; 0 when unknown.
    pub column: u32,
    /// Byte offsets into the decoded text. Both are 0 for positions from debug information.
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// A position known only by its line and column.
    pub const fn at(file: FileId, line: u32, column: u32) -> Self {
        Self { file, line, column, start: 0, end: 0 }
    }

    pub fn bytes(self) -> Option<Range<usize>> {
        (self.end > 0).then_some(self.start as usize..self.end as usize)
    }
}
