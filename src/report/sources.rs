//! The text of the files that a program's spans point into.

use std::cell::OnceCell;
use std::path::Path;

use index_vec::IndexVec;

use crate::program::Program;
use crate::source::{FileId, Source, Span};

/// Compiled code names many headers and findings quote few, so each is read when first needed.
pub struct Sources<'a> {
    pub program: &'a Program,
    input: Option<&'a Source>,
    read: fn(&Path) -> Option<Source>,
    files: IndexVec<FileId, File>,
}

#[derive(Default)]
struct File {
    source: OnceCell<Option<Source>>,
    line_starts: OnceCell<Vec<usize>>,
}

impl<'a> Sources<'a> {
    /// `input` is already at hand, and `read` fetches any other file.
    pub fn new(
        program: &'a Program,
        input: Option<&'a Source>,
        read: fn(&Path) -> Option<Source>,
    ) -> Self {
        let files = program.files.iter().map(|_| File::default()).collect();
        Self { program, input, read, files }
    }

    pub fn path(&self, file: FileId) -> &'a Path {
        &self.program.files[file]
    }

    /// `None` when the file cannot be read, as with IR whose sources are elsewhere.
    pub fn text(&self, file: FileId) -> Option<&str> {
        let path = self.path(file);
        let input = self.input.filter(|input| input.path.as_os_str() == path.as_os_str());
        let source =
            input.or_else(|| self.files[file].source.get_or_init(|| (self.read)(path)).as_ref());
        source.map(|source| source.text.as_str())
    }

    /// The line that a span starts in, without its line end.
    pub fn line(&self, span: Span) -> Option<&str> {
        let text = self.text(span.file)?;
        let starts = self.files[span.file].line_starts.get_or_init(|| {
            let later = memchr::memchr_iter(b'\n', text.as_bytes()).map(|end| end + 1);
            std::iter::once(0).chain(later).collect()
        });
        let index = (span.line as usize).checked_sub(1)?;
        let end = starts.get(index + 1).copied().unwrap_or(text.len());
        Some(text[*starts.get(index)?..end].trim_end_matches(['\n', '\r']))
    }
}
