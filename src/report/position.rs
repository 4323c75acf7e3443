//! A file, a line and a column, as the reports give them.

use std::path::Path;

use crate::program::Program;
use crate::source::Span;

/// Unlike a [`Span`], it means the same in every program. A line or column of 0 is unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position<'a> {
    pub path: &'a Path,
    pub line: u32,
    pub column: u32,
}

impl<'a> Position<'a> {
    pub fn of(program: &'a Program, span: Span) -> Self {
        Self { path: &program.files[span.file], line: span.line, column: span.column }
    }

    /// The file as a whole.
    pub fn of_file(path: &'a Path) -> Self {
        Self { path, line: 0, column: 0 }
    }

    /// The path without a leading `./`, which services that match it to a repository do not expect.
    pub fn bare_path(self) -> &'a Path {
        self.path.strip_prefix(".").unwrap_or(self.path)
    }
}
