//! Splits C, C++ and Rust into tokens and pairs their brackets: enough to find statements and
//! items without knowing either grammar. Any text can be split.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    C,
    Rust,
}

pub struct Tokens<'a> {
    pub source: &'a str,
    spans: Vec<Range<usize>>,
    /// For a bracket, the one that matches it; for any other token, itself.
    partners: Vec<usize>,
    line_starts: Vec<usize>,
}

impl<'a> Tokens<'a> {
    /// A preprocessor directive is one token, and comments are none.
    pub fn new(source: &'a str, syntax: Syntax) -> Self {
        let (mut spans, mut partners, mut open) = (Vec::new(), Vec::new(), Vec::new());
        let mut at = 0;
        while at < source.len() {
            let rest = &source[at..];
            if let Some(length) = blank_length(rest, syntax) {
                at += length;
                continue;
            }
            let (index, length) = (spans.len(), token_length(rest, syntax));
            spans.push(at..at + length);
            partners.push(index);
            match &rest[..length] {
                "(" | "[" | "{" => open.push(index),
                ")" | "]" | "}" => partners.swap(index, open.pop().unwrap_or(index)),
                _ => {}
            }
            at += length;
        }
        let breaks = source.match_indices('\n').map(|(at, _)| at + 1);
        Self { source, spans, partners, line_starts: std::iter::once(0).chain(breaks).collect() }
    }

    pub fn len(&self) -> usize {
        self.spans.len()
    }

    /// Empty past the end.
    pub fn text(&self, index: usize) -> &'a str {
        &self.source[self.span(index)]
    }

    /// The text of the token so many places earlier; empty before the start.
    pub fn before(&self, index: usize, places: usize) -> &'a str {
        index.checked_sub(places).map_or("", |earlier| self.text(earlier))
    }

    pub fn span(&self, index: usize) -> Range<usize> {
        self.spans.get(index).cloned().unwrap_or(self.source.len()..self.source.len())
    }

    pub fn is_word(&self, index: usize) -> bool {
        self.text(index).starts_with(is_word_character)
    }

    pub fn partner(&self, index: usize) -> usize {
        self.partners.get(index).copied().unwrap_or(index)
    }

    /// The next token, passing over all that a bracket here encloses.
    pub fn skip(&self, index: usize) -> usize {
        self.partner(index).max(index) + 1
    }

    /// The tokens of the range that no bracket within it encloses. A pair counts as its opener.
    pub fn outermost(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(range.start), |&index| Some(self.skip(index)))
            .take_while(move |&index| index < range.end)
    }

    /// The opening bracket of the innermost pair around a token.
    pub fn enclosing(&self, index: usize) -> Option<usize> {
        let mut at = self.partner(index).min(index).checked_sub(1)?;
        while self.partner(at) <= at {
            at = self.partner(at).checked_sub(1)?;
        }
        Some(at)
    }

    /// From 1.
    pub fn line(&self, index: usize) -> u32 {
        let offset = self.span(index).start;
        self.line_starts.partition_point(|&start| start <= offset).try_into().unwrap_or(u32::MAX)
    }

    /// The bytes of a line, without its line end.
    pub fn line_span(&self, line: u32) -> Option<Range<usize>> {
        let start = *self.line_starts.get((line as usize).checked_sub(1)?)?;
        Some(start..start + self.source[start..].lines().next().unwrap_or_default().len())
    }

    /// The token at this byte, or the next one.
    pub fn at_offset(&self, offset: usize) -> usize {
        self.spans.partition_point(|span| span.end <= offset)
    }
}

fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The length of the white space or comment that the text starts with.
fn blank_length(text: &str, syntax: Syntax) -> Option<usize> {
    if text.starts_with("//") {
        return Some(line_length(text, syntax));
    }
    if !text.starts_with("/*") {
        return Some(text.len() - text.trim_start().len()).filter(|&length| length > 0);
    }
    let (mut depth, mut at) = (1, 2);
    while depth > 0 && at < text.len() {
        (depth, at) = match &text.as_bytes()[at..] {
            [b'*', b'/', ..] => (depth - 1, at + 2),
            [b'/', b'*', ..] if syntax == Syntax::Rust => (depth + 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}

/// Up to the line's end. In C a backslash continues it.
fn line_length(text: &str, syntax: Syntax) -> usize {
    let is_continued =
        |end: usize| syntax == Syntax::C && text[..end].trim_end_matches('\r').ends_with('\\');
    text.match_indices('\n')
        .map(|(end, _)| end)
        .find(|&end| !is_continued(end))
        .unwrap_or(text.len())
}

fn token_length(text: &str, syntax: Syntax) -> usize {
    let mut characters = text.chars();
    let first = characters.next().unwrap_or_default();
    match (first, syntax) {
        ('#', Syntax::C) => directive_length(text),
        ('\'', Syntax::Rust)
            if characters.next() != Some('\\') && characters.next() != Some('\'') =>
        {
            1 + word_length(&text[1..], syntax)
        }
        ('"' | '\'', _) => quoted_length(text, syntax),
        _ if is_word_character(first) => {
            let (word, rest) = text.split_at(word_length(text, syntax));
            word.len() + raw_string_length(word, rest, syntax).unwrap_or(0)
        }
        _ if ["::", "->", "=>", "=="].iter().any(|pair| text.starts_with(pair)) => 2,
        _ => first.len_utf8(),
    }
}

/// A comment that starts in a directive may carry it over line ends.
fn directive_length(text: &str) -> usize {
    let mut at = 1;
    while let Some(next) = text[at..].chars().next().filter(|&next| next != '\n') {
        let rest = &text[at..];
        at += match next {
            '/' => blank_length(rest, Syntax::C).unwrap_or(1),
            '"' => quoted_length(rest, Syntax::C),
            '\\' if rest.starts_with("\\\r\n") => 3,
            '\\' if rest.starts_with("\\\n") => 2,
            _ => next.len_utf8(),
        };
    }
    at
}

fn word_length(text: &str, syntax: Syntax) -> usize {
    let has_separators = syntax == Syntax::C && text.starts_with(|c: char| c.is_ascii_digit());
    text.find(|c| !(is_word_character(c) || has_separators && c == '\'')).unwrap_or(text.len())
}

fn quoted_length(text: &str, syntax: Syntax) -> usize {
    let mut bytes = text.bytes().enumerate();
    let quote = bytes.next().map(|(_, quote)| quote);
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' => drop(bytes.next()),
            // Text that `#if 0` hides may hold a lone apostrophe.
            b'\n' if syntax == Syntax::C => return at,
            _ if Some(byte) == quote => return at + 1,
            _ => {}
        }
    }
    text.len()
}

/// The length of `rest` up to the end of a raw string, if `prefix` starts one.
fn raw_string_length(prefix: &str, rest: &str, syntax: Syntax) -> Option<usize> {
    let (body, closer) = match (syntax, prefix) {
        (Syntax::Rust, "r" | "br" | "cr") => {
            let body = rest.trim_start_matches('#').strip_prefix('"')?;
            (body, format!("\"{}", &rest[..rest.len() - body.len() - 1]))
        }
        (Syntax::C, "R" | "LR" | "uR" | "UR" | "u8R") => {
            let (delimiter, body) = rest.strip_prefix('"')?.split_once('(')?;
            (body, format!("){delimiter}\""))
        }
        _ => return None,
    };
    Some(rest.len() - body.len() + body.find(&closer)? + closer.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(source: &str, syntax: Syntax) -> Vec<&str> {
        let tokens = Tokens::new(source, syntax);
        (0..tokens.len()).map(|index| tokens.text(index)).collect()
    }

    #[test]
    fn brackets_in_c_literals_and_directives_are_text() {
        let source = "#define A { \\\n } /* {\n */\n'{' 1'000 R\"x()\" })x\" // }\n\"\\\"{\"";
        let expected =
            ["#define A { \\\n } /* {\n */", "'{'", "1'000", "R\"x()\" })x\"", "\"\\\"{\""];
        assert_eq!(split(source, Syntax::C), expected);
    }

    #[test]
    fn rust_has_lifetimes_raw_strings_and_nested_comments() {
        let source = "&'a '\\'' '{' /* /* } */ */ r#\"\"}\"# é";
        assert_eq!(split(source, Syntax::Rust), ["&", "'a", "'\\''", "'{'", "r#\"\"}\"#", "é"]);
    }

    #[test]
    fn the_enclosing_bracket_is_found_past_closed_pairs() {
        let tokens = Tokens::new("{ f ( a ) [ b ] c }", Syntax::C);
        assert_eq!([3, 8, 9].map(|index| tokens.enclosing(index)), [Some(2), Some(0), None]);
    }
}
