//! The tokens of the initial state and of the table of instructions.

use std::ops::Range;

use logos::{FilterResult, Lexer, Logos};

use super::registers::Register;
use crate::program::Value;
use crate::source::{InputError, LineIndex, quoted};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n\f\u{a0}\u{feff}]+")]
pub enum Token {
    #[regex("[A-Za-z_.][A-Za-z0-9_./]*", take_dashes)]
    Name,
    #[regex("[0-9][0-9A-Za-z]*")]
    Number,
    #[regex(r"[-+*$%&~=:;,|<(){}\[\]]", |lexer| lexer.slice().as_bytes()[0])]
    Mark(u8),
    #[token("(*", skip_comment)]
    UnclosedComment,
    Stray,
    End,
}

/// As in herd7, a name may hold dashes. After a register, `-4` is a displacement.
fn take_dashes(lexer: &mut Lexer<'_, Token>) {
    let Some(after) = lexer.remainder().strip_prefix('-') else { return };
    let is_register = lexer.source()[..lexer.span().start].ends_with('%')
        || Register::named(lexer.slice()).is_some_and(Register::holds_an_address);
    if !(is_register && after.starts_with(|next: char| next.is_ascii_digit())) {
        let in_name = |byte: &u8| byte.is_ascii_alphanumeric() || b"_./-".contains(byte);
        lexer.bump(1 + after.bytes().take_while(in_name).count());
    }
}

fn skip_comment(lexer: &mut Lexer<'_, Token>) -> FilterResult<(), ()> {
    comment_length(lexer.remainder()).map_or(FilterResult::Emit(()), |length| {
        lexer.bump(length);
        FilterResult::Skip
    })
}

/// The length of the rest of a comment, given the text after its `(*`. Comments nest.
pub fn comment_length(rest: &str) -> Option<usize> {
    let (mut depth, mut position) = (1, 0);
    while depth > 0 {
        let (change, length) = match rest.as_bytes().get(position..position + 2)? {
            b"(*" => (1, 2),
            b"*)" => (-1, 2),
            _ => (0, 1),
        };
        depth += change;
        position += length;
    }
    Some(position)
}

/// A stream with one token of look-ahead.
#[derive(Clone)]
pub struct Tokens<'a, 'l> {
    lexer: Lexer<'a, Token>,
    lines: &'l LineIndex,
    pub current: Token,
    pub previous: Range<usize>,
}

impl<'a, 'l> Tokens<'a, 'l> {
    pub fn starting_at(text: &'a str, offset: usize, lines: &'l LineIndex) -> Self {
        let mut lexer = Token::lexer(text);
        lexer.bump(offset);
        let mut tokens = Self { lexer, lines, current: Token::End, previous: 0..0 };
        tokens.advance();
        tokens
    }

    pub fn text(&self) -> &'a str {
        self.lexer.slice()
    }

    pub fn start(&self) -> usize {
        self.lexer.span().start
    }

    /// Whether a colon follows the current token.
    pub fn at_label(&self) -> bool {
        self.lexer.remainder().trim_ascii_start().starts_with(':')
    }

    /// Moves on, and returns the text of the token that was current.
    pub fn advance(&mut self) -> &'a str {
        let text = self.text();
        self.previous = self.lexer.span();
        self.current = self.lexer.next().map_or(Token::End, |token| token.unwrap_or(Token::Stray));
        text
    }

    pub fn at(&self, mark: u8) -> bool {
        self.current == Token::Mark(mark)
    }

    pub fn eat(&mut self, mark: u8) -> bool {
        let found = self.at(mark);
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, mark: u8) -> Result<(), InputError> {
        if self.eat(mark) { Ok(()) } else { Err(self.expected(&format!("`{}`", char::from(mark)))) }
    }

    pub fn name(&mut self, what: &str) -> Result<&'a str, InputError> {
        if self.current == Token::Name { Ok(self.advance()) } else { Err(self.expected(what)) }
    }

    /// A signed or unsigned 64-bit number, as its bits.
    pub fn number(&mut self) -> Result<Value, InputError> {
        let negative = self.eat(b'-');
        if self.current != Token::Number {
            return Err(self.expected("a number"));
        }
        let text = self.advance();
        let magnitude = match text.as_bytes() {
            [b'0', b'x' | b'X', ..] => u64::from_str_radix(&text[2..], 16),
            _ => text.parse(),
        };
        match magnitude {
            Ok(magnitude) if !negative => Ok(magnitude.cast_signed()),
            Ok(magnitude) if magnitude <= 1 << 63 => Ok(magnitude.cast_signed().wrapping_neg()),
            _ => Err(self.error_at_previous(format!("{} is no 64-bit integer", quoted(text)))),
        }
    }

    pub fn expected(&self, what: &str) -> InputError {
        let message = match self.current {
            Token::End => {
                return self.error_at_previous(format!("expected {what}, but the file ends"));
            }
            Token::UnclosedComment => "this comment is never closed".to_owned(),
            _ => format!("expected {what}, found {}", quoted(self.text())),
        };
        self.error(self.lexer.span(), message)
    }

    pub fn error_at_previous(&self, message: impl Into<String>) -> InputError {
        self.error(self.previous.clone(), message)
    }

    pub fn error(&self, bytes: Range<usize>, message: impl Into<String>) -> InputError {
        InputError::at(self.lines.span(bytes), message)
    }
}
