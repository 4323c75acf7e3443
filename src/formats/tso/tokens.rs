//! The tokens of `.tso`.

use logos::{FilterResult, Lexer, Logos};

use crate::program::{BinaryOp, Width};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n\f\u{a0}\u{feff}]+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
pub enum Token {
    /// Letters run from Latin-1 to extended Greek, short of the mathematical signs.
    #[regex(r"[A-Za-z_\u{c0}-\u{d6}\u{d8}-\u{f6}\u{f8}-\u{1fff}][A-Za-z0-9_\u{c0}-\u{d6}\u{d8}-\u{f6}\u{f8}-\u{1fff}]*")]
    Name,
    #[regex("[0-9][0-9A-Za-z_]*")]
    Number,
    #[token(":=")]
    #[token("=")]
    #[token("≔")]
    Becomes,
    #[token("||", |_| BinaryOp::Or)]
    #[token("∨", |_| BinaryOp::Or)]
    #[token("&&", |_| BinaryOp::And)]
    #[token("∧", |_| BinaryOp::And)]
    #[token("|", |_| BinaryOp::BitOr)]
    #[token("^", |_| BinaryOp::BitXor)]
    #[token("&", |_| BinaryOp::BitAnd)]
    #[token("==", |_| BinaryOp::Eq)]
    #[token("!=", |_| BinaryOp::Ne)]
    #[token("≠", |_| BinaryOp::Ne)]
    #[token("<", |_| BinaryOp::Lt)]
    #[token("<=", |_| BinaryOp::Le)]
    #[token("≤", |_| BinaryOp::Le)]
    #[token(">", |_| BinaryOp::Gt)]
    #[token(">=", |_| BinaryOp::Ge)]
    #[token("≥", |_| BinaryOp::Ge)]
    #[token("<<", |_| BinaryOp::Shl)]
    #[token(">>", |_| BinaryOp::Shr)]
    #[token("+", |_| BinaryOp::Add)]
    #[token("-", |_| BinaryOp::Sub)]
    #[token("−", |_| BinaryOp::Sub)]
    #[token("*", |_| BinaryOp::Mul)]
    #[token("/", |_| BinaryOp::Div)]
    #[token("%", |_| BinaryOp::Rem)]
    Operator(BinaryOp),
    #[regex(r"[!~?:;,(){}\[\]]", |lexer| lexer.slice().as_bytes()[0])]
    #[token("¬", |_| b'!')]
    Mark(u8),
    #[token("/*", skip_comment)]
    UnclosedComment,
    Stray,
    End,
}

impl Token {
    pub const STAR: Self = Self::Operator(BinaryOp::Mul);
    pub const MINUS: Self = Self::Operator(BinaryOp::Sub);
}

fn skip_comment(lexer: &mut Lexer<'_, Token>) -> FilterResult<(), ()> {
    lexer.remainder().find("*/").map_or(FilterResult::Emit(()), |end| {
        lexer.bump(end + "*/".len());
        FilterResult::Skip
    })
}

pub const KEYWORDS: [&str; 18] = [
    "assert",
    "assume",
    "atomic",
    "break",
    "continue",
    "do",
    "else",
    "fence",
    "goto",
    "havoc",
    "if",
    "local",
    "procedure",
    "return",
    "skip",
    "thread",
    "var",
    "while",
];

pub const BUILTINS: [&str; 3] = ["cas", "xchg", "fetch_add"];

/// Whether the language gives the word a meaning, so that a generated name should avoid it.
pub fn is_reserved(word: &str) -> bool {
    KEYWORDS.contains(&word) || BUILTINS.contains(&word) || ["tid", "true", "false"].contains(&word)
}

/// The type of a conversion such as `i32` or `u8`.
pub fn width_named(name: &str) -> Option<Width> {
    let bits =
        name.strip_prefix(['i', 'u'])?.parse().ok().filter(|bits| (1..=64).contains(bits))?;
    Some(Width { bits, signed: name.starts_with('i') })
}
