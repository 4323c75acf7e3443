//! Splits one statement of IR into tokens, and walks over them.

/// Why a statement cannot be read. The caller adds the line.
pub type Parsed<T> = Result<T, String>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    /// A keyword, or a literal that is no integer.
    Word(&'a str),
    /// `%name`, without the sigil and quotes.
    Local(&'a str),
    /// `@name`, likewise.
    Global(&'a str),
    /// `!name`, without the sigil.
    Metadata(&'a str),
    /// A string with its escapes still in place.
    Text(&'a str),
    Integer(i128),
    Mark(u8),
    End,
}

fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | b'$' | b'-' | b'+')
}

/// Splits a bare or quoted name off the start of `text`.
pub fn split_name(text: &str) -> Parsed<(&str, &str)> {
    match text.as_bytes() {
        [b'"', ..] => text[1..].split_once('"').ok_or_else(|| "a string is not closed".to_owned()),
        _ => Ok(text.split_at(text.bytes().take_while(|&byte| is_name_byte(byte)).count())),
    }
}

/// The bytes that a string's `\XX` escapes stand for.
pub fn unescape(text: &str) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(text.len());
    let mut at = 0;
    while let Some(&byte) = text.as_bytes().get(at) {
        let hex = || u8::from_str_radix(text.get(at + 1..at + 3)?, 16).ok();
        let (byte, length) = match byte {
            b'\\' => hex().map_or((b'\\', 2), |escaped| (escaped, 3)),
            _ => (byte, 1),
        };
        bytes.push(byte);
        at += length;
    }
    bytes
}

pub fn unescape_text(text: &str) -> String {
    String::from_utf8_lossy(&unescape(text)).into_owned()
}

/// The tokens of one statement, and a position among them.
#[derive(Default)]
pub struct Cursor<'a> {
    tokens: Vec<Token<'a>>,
    at: usize,
}

impl<'a> Cursor<'a> {
    pub fn over(text: &'a str) -> Parsed<Self> {
        let mut cursor = Self::default();
        cursor.append(text)?;
        Ok(cursor)
    }

    pub fn clear(&mut self) {
        self.tokens.clear();
        self.at = 0;
    }

    /// Adds the tokens of one line.
    pub fn append(&mut self, mut text: &'a str) -> Parsed<()> {
        loop {
            text = text.trim_ascii_start();
            let Some(&first) = text.as_bytes().first() else { return Ok(()) };
            let named = |text, token: fn(&'a str) -> Token<'a>| {
                split_name(text).map(|(name, rest)| (token(name), rest))
            };
            let (token, rest) = match first {
                b';' => return Ok(()),
                b'%' => named(&text[1..], Token::Local)?,
                b'@' => named(&text[1..], Token::Global)?,
                b'!' => named(&text[1..], Token::Metadata)?,
                b'"' => named(text, Token::Text)?,
                b'0'..=b'9' | b'-' => {
                    named(text, |word| word.parse().map_or(Token::Word(word), Token::Integer))?
                }
                _ if is_name_byte(first) => named(text, Token::Word)?,
                _ if first.is_ascii_punctuation() => (Token::Mark(first), &text[1..]),
                _ => return Err("this character has no place in LLVM IR".to_owned()),
            };
            self.tokens.push(token);
            text = rest;
        }
    }

    pub fn peek(&self) -> Token<'a> {
        self.peek_at(0)
    }

    pub fn peek_at(&self, ahead: usize) -> Token<'a> {
        self.tokens.get(self.at + ahead).copied().unwrap_or(Token::End)
    }

    pub fn next(&mut self) -> Token<'a> {
        let token = self.peek();
        self.at = (self.at + 1).min(self.tokens.len());
        token
    }

    pub fn rest(&self) -> &[Token<'a>] {
        &self.tokens[self.at..]
    }

    pub fn eat(&mut self, token: Token) -> bool {
        let found = self.peek() == token;
        self.at += usize::from(found);
        found
    }

    pub fn eat_mark(&mut self, mark: u8) -> bool {
        self.eat(Token::Mark(mark))
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.eat(Token::Word(word))
    }

    pub fn expect(&mut self, mark: u8) -> Parsed<()> {
        if self.eat_mark(mark) { Ok(()) } else { self.expected(&format!("`{}`", char::from(mark))) }
    }

    pub fn expected<T>(&self, wanted: &str) -> Parsed<T> {
        let found = match self.peek() {
            Token::Word(name) | Token::Text(name) => format!("`{name:.40}`"),
            Token::Local(name) => format!("`%{name:.40}`"),
            Token::Global(name) => format!("`@{name:.40}`"),
            Token::Metadata(name) => format!("`!{name:.40}`"),
            Token::Integer(value) => format!("`{value}`"),
            Token::Mark(mark) => format!("`{}`", char::from(mark)),
            Token::End => "the end of the line".to_owned(),
        };
        Err(format!("expected {wanted}, found {found}"))
    }

    pub fn integer(&mut self) -> Parsed<i64> {
        match self.peek() {
            Token::Integer(value) if value.unsigned_abs() < 1 << 62 => {
                self.at += 1;
                Ok(value as i64)
            }
            _ => self.expected("a number"),
        }
    }

    /// Skips one token, or a whole group if it opens one.
    pub fn skip(&mut self) -> Parsed<()> {
        let mut depth = 0usize;
        loop {
            match self.next() {
                Token::Mark(b'(' | b'[' | b'{') => depth += 1,
                Token::Mark(b')' | b']' | b'}') => depth = depth.saturating_sub(1),
                Token::End => return Err("the line ends too early".to_owned()),
                _ => {}
            }
            if depth == 0 {
                return Ok(());
            }
        }
    }

    /// Like [`Self::skip`], but gives the tokens.
    pub fn skipped(&mut self) -> Parsed<&[Token<'a>]> {
        let start = self.at;
        self.skip()?;
        Ok(&self.tokens[start..self.at])
    }

    /// The node of a trailing `!dbg !N`.
    pub fn debug_attachment(&self) -> Option<u32> {
        self.rest().windows(2).find_map(|pair| match pair {
            [Token::Metadata("dbg"), Token::Metadata(node)] => node.parse().ok(),
            _ => None,
        })
    }
}
