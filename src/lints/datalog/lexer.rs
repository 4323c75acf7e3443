//! Splits a rule file into tokens.

use logos::Logos;

use super::value::Operator;
use crate::source::{InputError, LineIndex, Span};

const MAX_NAME_BYTES: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Logos)]
#[logos(skip r"\s+")]
pub enum Token {
    /// `//` or `/* */`. It never reaches the parser.
    #[token("//", rest_of_line)]
    #[token("/*", rest_of_block)]
    Comment,
    /// `///`.
    Doc,
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name,
    #[regex("[0-9][A-Za-z0-9_]*")]
    Integer,
    #[token("\"", rest_of_string)]
    Text,
    #[token("+", |_| Operator::Add)]
    #[token("-", |_| Operator::Sub)]
    #[token("*", |_| Operator::Mul)]
    #[token("/", |_| Operator::Div)]
    #[token("%", |_| Operator::Rem)]
    #[token("==", |_| Operator::Eq)]
    #[token("!=", |_| Operator::Ne)]
    #[token("<", |_| Operator::Lt)]
    #[token("<=", |_| Operator::Le)]
    #[token(">", |_| Operator::Gt)]
    #[token(">=", |_| Operator::Ge)]
    #[token("&&", |_| Operator::And)]
    #[token("||", |_| Operator::Or)]
    Operator(Operator),
    #[token("<-")]
    Arrow,
    #[token("@")]
    At,
    #[token("!")]
    Bang,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token(";")]
    Semicolon,
    #[token("=")]
    Equals,
    #[token(".")]
    Dot,
    /// Known only so that those who write Soufflé get a hint.
    #[token(":-")]
    Foreign,
    End,
}

fn rest_of_line(lexer: &mut logos::Lexer<'_, Token>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find('\n').unwrap_or(rest.len()));
}

fn rest_of_block(lexer: &mut logos::Lexer<'_, Token>) -> bool {
    lexer.remainder().find("*/").map(|length| lexer.bump(length + 2)).is_some()
}

fn rest_of_string(lexer: &mut logos::Lexer<'_, Token>) -> bool {
    let mut escaped = false;
    for (offset, byte) in lexer.remainder().bytes().enumerate() {
        match byte {
            // An escaped line break may be CRLF.
            _ if escaped => escaped = byte == b'\r',
            b'\\' => escaped = true,
            b'\n' => return false,
            b'"' => {
                lexer.bump(offset + 1);
                return true;
            }
            _ => {}
        }
    }
    false
}

/// The tokens of `text`; the last is [`Token::End`].
pub fn tokenize(text: &str) -> Result<Vec<(Token, Span)>, InputError> {
    let mut tokens = Vec::new();
    let lines = LineIndex::of(text);
    for (token, range) in Token::lexer(text).spanned() {
        let span = lines.span(range.clone());
        let spelling = &text[range];
        match token {
            Ok(Token::Comment) if spelling.starts_with("///") && !spelling.starts_with("////") => {
                tokens.push((Token::Doc, span));
            }
            Ok(Token::Comment) => {}
            Ok(Token::Name | Token::Integer) if spelling.len() > MAX_NAME_BYTES => {
                let message = format!("this word is longer than {MAX_NAME_BYTES} characters");
                return Err(InputError::at(span, message));
            }
            Ok(token) => tokens.push((token, span)),
            Err(()) => return Err(stray(spelling, span)),
        }
    }
    let last = tokens.last().map_or(lines.span(0..0), |&(_, span)| span);
    tokens.push((Token::End, last));
    Ok(tokens)
}

fn stray(spelling: &str, span: Span) -> InputError {
    let first = spelling.chars().next().unwrap_or_default();
    let unexpected = InputError::at(span, format!("unexpected character {first:?}"));
    match first {
        '"' => InputError::at(span, "this string is not closed on its line"),
        '/' => InputError::at(span, "this comment is never closed"),
        '#' => unexpected.with_help("comments start with `//`"),
        '\'' | '“' | '”' | '‘' | '’' => unexpected.with_help("strings are written in `\"`"),
        '&' => unexpected.with_help("`&&` joins conditions, and the type of text is `String`"),
        _ => unexpected,
    }
}
