//! From byte offsets to lines and columns.

use std::ops::Range;

use super::{FileId, Span};

/// Locates any offset of one text in logarithmic time, however long its lines are.
#[derive(Clone, Debug)]
pub struct LineIndex {
    starts: Vec<u32>,
    /// The offsets of the bytes that continue a character, and so take no column.
    continuations: Vec<u32>,
}

impl LineIndex {
    pub fn of(text: &str) -> Self {
        let mut starts = Vec::with_capacity(text.len() / 16 + 2);
        starts.push(0);
        starts.extend(memchr::memchr_iter(b'\n', text.as_bytes()).map(|end| end as u32 + 1));
        let mut continuations = Vec::new();
        if !text.is_ascii() {
            let inner = (0..text.len()).filter(|&offset| !text.is_char_boundary(offset));
            continuations.extend(inner.map(|offset| offset as u32));
        }
        Self { starts, continuations }
    }

    /// The span of these bytes of the input file.
    pub fn span(&self, bytes: Range<usize>) -> Span {
        let (start, end) = (bytes.start as u32, bytes.end as u32);
        let line = self.starts.partition_point(|&line_start| line_start <= start);
        let characters_before =
            |offset| offset - self.continuations.partition_point(|&byte| byte < offset) as u32;
        let column = characters_before(start) - characters_before(self.starts[line - 1]) + 1;
        Span { file: FileId::INPUT, line: line as u32, column, start, end }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters() {
        let text = "é\r\n\na ≤ b";
        let span = LineIndex::of(text).span(text.len() - 1..text.len());
        assert_eq!((span.line, span.column), (3, 5));
    }
}
