//! A place in a file that is named by its path.

use std::fmt;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Span;

/// Unlike a [`Span`], it means the same in every program. A line or column of 0 is unknown.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Position {
    pub path: Arc<Path>,
    pub line: u32,
    pub column: u32,
    bytes: (u32, u32),
}

impl Position {
    /// `path` is that of the span's file.
    pub fn new(path: impl Into<Arc<Path>>, span: Span) -> Self {
        Self { bytes: (span.start, span.end), ..Self::at(path, span.line, span.column) }
    }

    pub fn at(path: impl Into<Arc<Path>>, line: u32, column: u32) -> Self {
        Self { path: path.into(), line, column, bytes: (0, 0) }
    }

    /// The file as a whole.
    pub fn of_file(path: &Path) -> Self {
        Self::at(path, 0, 0)
    }

    /// Debug information gives no extent.
    pub fn bytes(&self) -> Option<Range<usize>> {
        let (start, end) = self.bytes;
        (end > 0).then_some(start as usize..end as usize)
    }

    /// What a reader sees of it: all but the extent.
    pub fn start(&self) -> (&Path, u32, u32) {
        (&self.path, self.line, self.column)
    }

    /// The path without a leading `./`, which services that match it to a repository do not expect.
    pub fn bare_path(&self) -> &Path {
        self.path.strip_prefix(".").unwrap_or(&self.path)
    }
}

/// As `path:line`.
impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.path.display(), self.line)
    }
}
