//! Changes to a text that leave the rest of it as it is.

use std::ops::Range;

use crate::sorted::Sort;

/// Replacements that do not overlap, all in the offsets of the original text.
#[derive(Debug)]
pub struct Edits<'a> {
    text: &'a str,
    replacements: Vec<(Range<usize>, String)>,
}

impl<'a> Edits<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, replacements: Vec::new() }
    }

    pub fn replace(&mut self, bytes: Range<usize>, new: impl Into<String>) {
        self.replacements.push((bytes, new.into()));
    }

    /// Insertions at one offset appear in the order in which they were made.
    pub fn insert(&mut self, offset: usize, new: impl Into<String>) {
        self.replace(offset..offset, new);
    }

    /// Puts `new` before what starts at `offset`: on a line of its own, equally indented, if that
    /// is first on its line.
    pub fn insert_before(&mut self, offset: usize, new: &str) {
        let separator = match self.indentation_before(offset) {
            Some(indentation) => format!("{}{indentation}", self.line_end_near(offset)),
            None => " ".to_owned(),
        };
        self.insert(offset, format!("{new}{separator}"));
    }

    /// The start of the line up to `offset`, if it is blank.
    pub fn indentation_before(&self, offset: usize) -> Option<&'a str> {
        let before = self.text[..offset].trim_end_matches([' ', '\t']);
        (before.is_empty() || before.ends_with('\n')).then(|| &self.text[before.len()..offset])
    }

    /// How the line at `offset` ends, or the one before if that is the last.
    pub fn line_end_near(&self, offset: usize) -> &'static str {
        let (before, after) = self.text.split_at(offset);
        let end = after.find('\n').map(|end| offset + end).or_else(|| before.rfind('\n'));
        if end.is_some_and(|end| self.text[..end].ends_with('\r')) { "\r\n" } else { "\n" }
    }

    pub fn apply(mut self) -> String {
        self.replacements.order_by_key(|(bytes, _)| (bytes.start, bytes.end));
        let mut edited = String::with_capacity(self.text.len());
        let mut copied = 0;
        for (bytes, new) in &self.replacements {
            edited.extend([&self.text[copied..bytes.start], new]);
            copied = bytes.end;
        }
        edited + &self.text[copied..]
    }
}
