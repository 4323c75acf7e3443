//! The text of the files that a program's spans point into.

use std::cell::OnceCell;
use std::ops::Range;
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
        self.line_with_offset(span).map(|(_, line)| line)
    }

    pub fn marked_line(&self, span: Span) -> Option<MarkedLine<'_>> {
        let (offset, line) = self.line_with_offset(span)?;
        // Counting columns would cost a long line with many findings its length squared.
        let start = span.bytes().and_then(|bytes| bytes.start.checked_sub(offset));
        Some(match start.filter(|&start| line.is_char_boundary(start)) {
            Some(start) => MarkedLine::from_byte(line, start, span),
            None => MarkedLine::new(line, span),
        })
    }

    fn line_with_offset(&self, span: Span) -> Option<(usize, &str)> {
        let text = self.text(span.file)?;
        let starts = self.files[span.file].line_starts.get_or_init(|| {
            let later = memchr::memchr_iter(b'\n', text.as_bytes()).map(|end| end + 1);
            std::iter::once(0).chain(later).collect()
        });
        let index = (span.line as usize).checked_sub(1)?;
        let (start, end) = (*starts.get(index)?, starts.get(index + 1).copied());
        Some((start, text[start..end.unwrap_or(text.len())].trim_end_matches(['\n', '\r'])))
    }
}

/// The first line of a span, and the bytes of it that the span covers. Debug information gives no
/// end, so there they are the word at the column, or without a column the whole line.
pub struct MarkedLine<'a> {
    pub line: &'a str,
    pub marked: Range<usize>,
}

impl<'a> MarkedLine<'a> {
    pub fn new(line: &'a str, span: Span) -> Self {
        let Some(before) = span.column.checked_sub(1) else {
            let start = line.len() - line.trim_start().len();
            return Self { line, marked: start..start + line.trim().len() };
        };
        let start = line.char_indices().nth(before as usize).map_or(line.len(), |(at, _)| at);
        Self::from_byte(line, start, span)
    }

    fn from_byte(line: &'a str, start: usize, span: Span) -> Self {
        let rest = &line[start..];
        let word = || rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        let length = span.bytes().map_or_else(word, |bytes| bytes.len()).max(1);
        let end = (start + length..line.len()).find(|&end| line.is_char_boundary(end));
        Self { line, marked: start..end.unwrap_or(line.len()) }
    }

    pub fn text(&self) -> &'a str {
        &self.line[self.marked.clone()]
    }
}
