//! The text of the files that positions point into.

use std::cell::{OnceCell, RefCell};
use std::ffi::OsString;
use std::ops::Range;
use std::path::Path;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Position, Source};

/// Compiled code names many headers and findings quote few, so each is read when first needed.
pub struct Sources<'a> {
    read: &'a dyn Fn(&Path) -> Option<Source>,
    files: RefCell<FxHashMap<OsString, Option<Rc<Lines>>>>,
}

impl<'a> Sources<'a> {
    pub fn new(read: &'a dyn Fn(&Path) -> Option<Source>) -> Self {
        Self { read, files: RefCell::default() }
    }

    /// Adds a file that is already at hand.
    #[must_use]
    pub fn with(mut self, Source { path, text, .. }: Source) -> Self {
        self.files.get_mut().insert(path.into(), Some(Lines::new(text)));
        self
    }

    /// `None` when the file cannot be read, as with IR whose sources are elsewhere.
    pub fn file(&self, path: &Path) -> Option<Rc<Lines>> {
        if let Some(known) = self.files.borrow().get(path.as_os_str()) {
            return known.clone();
        }
        let lines = (self.read)(path).map(|source| Lines::new(source.text));
        self.files.borrow_mut().insert(path.into(), lines.clone());
        lines
    }

    /// Looks at the line of a position, if it can be read.
    pub fn with_line<T>(&self, at: &Position, look: impl FnOnce(MarkedLine) -> T) -> Option<T> {
        self.file(&at.path)?.marked_line(at).map(look)
    }
}

/// The text of one file.
pub struct Lines {
    pub text: String,
    starts: OnceCell<Vec<usize>>,
}

impl Lines {
    fn new(text: String) -> Rc<Self> {
        Rc::new(Self { text, starts: OnceCell::new() })
    }

    pub fn marked_line(&self, at: &Position) -> Option<MarkedLine<'_>> {
        let starts = self.starts.get_or_init(|| {
            let later = memchr::memchr_iter(b'\n', self.text.as_bytes()).map(|end| end + 1);
            std::iter::once(0).chain(later).collect()
        });
        let index = (at.line as usize).checked_sub(1)?;
        let (offset, end) = (*starts.get(index)?, starts.get(index + 1).copied());
        let line = self.text[offset..end.unwrap_or(self.text.len())].trim_end_matches(['\n', '\r']);
        // Counting columns would cost a long line with many findings its length squared.
        let start = at.bytes().and_then(|bytes| bytes.start.checked_sub(offset));
        Some(match start.filter(|&start| line.is_char_boundary(start)) {
            Some(start) => MarkedLine::from_byte(line, start, at),
            None => MarkedLine::new(line, at),
        })
    }
}

/// The first line of a position, and the bytes of it that are meant. Debug information gives no
/// end, so there they are the word at the column, or without a column the whole line.
pub struct MarkedLine<'a> {
    pub line: &'a str,
    pub marked: Range<usize>,
}

impl<'a> MarkedLine<'a> {
    pub fn new(line: &'a str, at: &Position) -> Self {
        let Some(before) = at.column.checked_sub(1) else {
            let start = line.len() - line.trim_start().len();
            return Self { line, marked: start..start + line.trim().len() };
        };
        let start = line.char_indices().nth(before as usize).map_or(line.len(), |(byte, _)| byte);
        Self::from_byte(line, start, at)
    }

    fn from_byte(line: &'a str, start: usize, at: &Position) -> Self {
        let rest = &line[start..];
        let word = || rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        let length = at.bytes().map_or_else(word, |bytes| bytes.len()).max(1);
        let end = (start + length..line.len()).find(|&end| line.is_char_boundary(end));
        Self { line, marked: start..end.unwrap_or(line.len()) }
    }

    pub fn text(&self) -> &'a str {
        &self.line[self.marked.clone()]
    }
}
