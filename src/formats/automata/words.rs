//! Splits automata into words, leaving out `#` comments.

use crate::formats::word::Word;

#[derive(Clone, Debug)]
pub struct Words<'a> {
    text: &'a str,
    position: usize,
}

impl<'a> Words<'a> {
    pub fn of(text: &'a str) -> Self {
        Self { text, position: 0 }
    }

    fn skip_while(&mut self, skipped: impl Fn(char) -> bool) {
        let rest = self.text[self.position..].trim_start_matches(skipped);
        self.position = self.text.len() - rest.len();
    }
}

/// A byte order mark ends up inside a file when two are joined.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || character == '\u{feff}'
}

impl<'a> Iterator for Words<'a> {
    type Item = Word<'a>;

    fn next(&mut self) -> Option<Word<'a>> {
        self.skip_while(is_blank);
        while *self.text.as_bytes().get(self.position)? == b'#' {
            self.skip_while(|character| character != '\n');
            self.skip_while(is_blank);
        }
        let start = self.position;
        self.skip_while(|character| !is_blank(character) && character != '#');
        Some(Word { text: &self.text[start..self.position], start })
    }
}
