//! Reads the syntax of a rule file.

use super::lexer::{Token, tokenize};
use super::syntax::{
    Annotation, Atom, Clause, Declaration, Field, RelationKind, Rule, RuleFile, Term, TermKind,
    Word,
};
use super::value::{Datum, Operator, TextTest};
use crate::source::{InputError, Source, Span};

const MAX_FILE_BYTES: usize = 1 << 20;
/// Later stages recurse over terms and over a rule's clauses, so both are bounded.
const MAX_TERM_DEPTH: usize = 64;
const MAX_CLAUSES: usize = 32;
const MAX_COLUMNS: usize = 12;

type Parsed<T> = Result<T, InputError>;

/// Parses one rule file. An error carries the file's path.
pub fn parse(source: &Source) -> Parsed<RuleFile> {
    let parse = || {
        if source.text.len() > MAX_FILE_BYTES {
            return Err(InputError::new("a rule file may hold at most 1 MiB"));
        }
        Parser { source, tokens: tokenize(&source.text)?, next: 0 }.file()
    };
    parse().map_err(|error| error.in_file(&source.path))
}

struct Parser<'a> {
    source: &'a Source,
    tokens: Vec<(Token, Span)>,
    next: usize,
}

impl<'a> Parser<'a> {
    fn file(mut self) -> Parsed<RuleFile> {
        let (mut declarations, mut rules) = (Vec::new(), Vec::new());
        loop {
            let doc = self.doc_lines();
            match (self.peek(), self.spelling()) {
                (Token::End, _) => break,
                (Token::At, _) | (Token::Name, "struct" | "pub") => {
                    declarations.push(self.declaration(doc)?);
                }
                (Token::Name, _) => rules.push(self.rule()?),
                _ => return Err(self.expected("a declaration or a rule")),
            }
        }
        Ok(RuleFile { path: self.source.path.clone(), declarations, rules })
    }

    fn doc_lines(&mut self) -> Vec<&'a str> {
        let mut lines = Vec::new();
        while self.peek() == Token::Doc {
            let line = &self.spelling()["///".len()..];
            lines.push(line.strip_prefix(' ').unwrap_or(line).trim_end());
            self.bump();
        }
        lines
    }

    /// The doc comment may stand before the kind or, as Crepe has it, after.
    fn declaration(&mut self, mut doc: Vec<&'a str>) -> Parsed<Declaration> {
        let kind = if self.eat(Token::At) { self.kind()? } else { RelationKind::Intermediate };
        doc.extend(self.doc_lines());
        let public = self.eat_keyword("pub");
        if !self.eat_keyword("struct") {
            return Err(self.expected("`struct`"));
        }
        let name = self.name("the name of a relation")?;
        let fields = self.list(Self::field)?;
        self.expect(Token::Semicolon, "`;`")?;
        Ok(Declaration { doc: doc.join("\n"), kind, public, name, fields })
    }

    fn kind(&mut self) -> Parsed<RelationKind> {
        let Word { text, span } = self.name("`input`, `output` or `lint`")?;
        match text.as_str() {
            "input" => Ok(RelationKind::Input),
            "output" => Ok(RelationKind::Output),
            "lint" => {
                Ok(RelationKind::Lint(Annotation { span, settings: self.list(Self::setting)? }))
            }
            _ => Err(InputError::at(span, format!("unknown annotation `@{text}`"))
                .with_help("there are `@lint`, `@output` and `@input`")
                .suggesting(&text, ["input", "output", "lint"])),
        }
    }

    fn setting(&mut self) -> Parsed<(Word, Word)> {
        let key = self.name("a setting such as `id = \"my-rule\"`")?;
        self.expect(Token::Equals, "`=`")?;
        Ok((key, self.string()?))
    }

    fn field(&mut self) -> Parsed<Field> {
        self.doc_lines();
        self.eat_keyword("pub");
        let first = self.name("a type")?;
        Ok(if self.eat(Token::Colon) {
            Field { name: Some(first), type_name: self.name("a type")? }
        } else {
            Field { name: None, type_name: first }
        })
    }

    fn rule(&mut self) -> Parsed<Rule> {
        let head = self.atom()?;
        let mut body = Vec::new();
        if self.eat(Token::Semicolon) {
            return Ok(Rule { head, body });
        }
        self.expect(Token::Arrow, "`<-` or `;`")?;
        loop {
            self.doc_lines();
            if body.len() == MAX_CLAUSES {
                let message = format!("a rule may have at most {MAX_CLAUSES} clauses");
                return Err(InputError::at(self.span(), message));
            }
            body.push(self.clause()?);
            if !self.eat(Token::Comma) {
                self.expect(Token::Semicolon, "`,` or `;`")?;
                return Ok(Rule { head, body });
            }
        }
    }

    fn clause(&mut self) -> Parsed<Clause> {
        if self.eat(Token::Bang) {
            return self.atom().map(Clause::Lacks);
        }
        if self.eat_keyword("let") {
            let variable = self.name("a variable")?;
            self.expect(Token::Equals, "`=`")?;
            if self.spelling() == "count" && self.peek_second() == Token::Open {
                self.next += 2;
                let atom = self.atom()?;
                self.expect(Token::Close, "`)`")?;
                return Ok(Clause::Count(variable, atom));
            }
            return Ok(Clause::Let(variable, self.term()?));
        }
        match (self.peek(), self.spelling()) {
            (Token::Open, _) => self.operand(0).map(|(term, _)| Clause::Condition(term)),
            (Token::Name, "for") => Err(InputError::at(self.span(), "`for` is not supported")
                .with_help("list the values as facts of a relation, and join with that")),
            (Token::Name, _) => self.atom().map(Clause::Holds),
            _ => Err(self.expected("a relation, `!`, `let` or a condition in parentheses")),
        }
    }

    fn atom(&mut self) -> Parsed<Atom> {
        let relation = self.name("the name of a relation")?;
        if let Token::Operator(_) | Token::Equals = self.peek() {
            return Err(self.expected("`(`").with_help("write a condition as `(a == b)`"));
        }
        if self.at_method() {
            return Err(self.expected("`(`").with_help("write a condition as `(a.contains(b))`"));
        }
        Ok(Atom { relation, arguments: self.list(Self::term)? })
    }

    fn term(&mut self) -> Parsed<Term> {
        self.binary(0, 0).map(|(term, _)| term)
    }

    /// A term whose operators bind tighter than `floor`, with its height.
    fn binary(&mut self, floor: u8, depth: usize) -> Parsed<(Term, usize)> {
        let (mut left, mut height) = self.operand(depth)?;
        while let Token::Operator(operator) = self.peek()
            && operator.precedence() > floor
        {
            self.bump();
            let (right, right_height) = self.binary(operator.precedence(), depth + 1)?;
            height = height.max(right_height) + 1;
            self.check_depth(height)?;
            let span = Span { end: right.span.end, ..left.span };
            left = Term { kind: TermKind::Binary(operator, left.into(), right.into()), span };
        }
        Ok((left, height))
    }

    fn operand(&mut self, depth: usize) -> Parsed<(Term, usize)> {
        self.check_depth(depth)?;
        let start = self.span();
        let (kind, height) = if self.eat(Token::Open) {
            let (inner, height) = self.binary(0, depth + 1)?;
            self.expect(Token::Close, "`)`")?;
            (inner.kind, height)
        } else if self.eat(Token::Bang) {
            let (operand, height) = self.operand(depth + 1)?;
            (TermKind::Not(operand.into()), height + 1)
        } else if self.eat(Token::Operator(Operator::Sub)) {
            let (operand, height) = self.operand(depth + 1)?;
            let zero = Term { kind: TermKind::Integer(0), span: start };
            (TermKind::Binary(Operator::Sub, zero.into(), operand.into()), height + 1)
        } else {
            (self.leaf()?, 0)
        };
        let term = Term { kind, span: self.span_from(start) };
        if !self.at_method() {
            return Ok((term, height));
        }
        let test = self.method()?;
        let (pattern, pattern_height) = self.binary(0, depth + 1)?;
        self.expect(Token::Close, "`)`")?;
        let kind = TermKind::Method(test, term.into(), pattern.into());
        Ok((Term { kind, span: self.span_from(start) }, height.max(pattern_height) + 1))
    }

    /// In Soufflé a dot ends a rule, and the next one begins with a capital.
    fn at_method(&self) -> bool {
        let after = || &self.source.text[self.span().bytes().unwrap_or_default().end..];
        self.peek() == Token::Dot && after().starts_with(char::is_lowercase)
    }

    /// Reads `.name(`.
    fn method(&mut self) -> Parsed<TextTest> {
        self.bump();
        let Word { text, span } = self.name("a method")?;
        let (_, test) = TextTest::NAMED.into_iter().find(|it| it.0 == text).ok_or_else(|| {
            InputError::at(span, format!("unknown method `{text}`"))
                .with_help("strings have `starts_with`, `ends_with`, `contains` and `matches`")
                .suggesting(&text, TextTest::NAMED.map(|(name, _)| name))
        })?;
        self.expect(Token::Open, "`(`").map(|()| test)
    }

    fn span_from(&self, start: Span) -> Span {
        Span { end: self.tokens[self.next - 1].1.end, ..start }
    }

    fn leaf(&mut self) -> Parsed<TermKind> {
        let kind = match (self.peek(), self.spelling()) {
            (Token::Text, _) => return Ok(TermKind::Text(self.string()?.text)),
            (Token::Integer, digits) => TermKind::Integer(integer(digits).ok_or_else(|| {
                InputError::at(self.span(), format!("`{digits}` is not a 64-bit integer"))
            })?),
            (Token::Name, "count") if self.peek_second() == Token::Open => {
                return Err(InputError::at(self.span(), "a count needs a `let` of its own")
                    .with_help("write `let n = count(R(a, _)), (n > 1)`"));
            }
            (Token::Name, "_") => TermKind::Wildcard,
            (Token::Name, "true") => TermKind::Bool(true),
            (Token::Name, "false") => TermKind::Bool(false),
            (Token::Name, name) if name.starts_with(char::is_uppercase) => {
                return Err(self.expected("a value").with_help("variables start in lower case"));
            }
            (Token::Name, name) => TermKind::Variable(name.to_owned()),
            _ => return Err(self.expected("a value")),
        };
        self.bump();
        Ok(kind)
    }

    fn check_depth(&self, depth: usize) -> Parsed<()> {
        if depth > MAX_TERM_DEPTH {
            let message = format!("this expression is nested deeper than {MAX_TERM_DEPTH} levels");
            return Err(InputError::at(self.span(), message));
        }
        Ok(())
    }

    /// Items in parentheses, with commas between them and perhaps after the last.
    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.expect(Token::Open, "`(`")?;
        let mut items = Vec::new();
        while !self.eat(Token::Close) {
            if items.len() == MAX_COLUMNS {
                let message = format!("at most {MAX_COLUMNS} items fit between parentheses");
                return Err(InputError::at(self.span(), message));
            }
            items.push(item(self)?);
            if self.peek() != Token::Close {
                self.expect(Token::Comma, "`,` or `)`")?;
            }
        }
        Ok(items)
    }

    fn name(&mut self, what: &str) -> Parsed<Word> {
        let word = Word { text: self.spelling().to_owned(), span: self.span() };
        self.expect(Token::Name, what)?;
        Ok(word)
    }

    fn string(&mut self) -> Parsed<Word> {
        let (quoted, span) = (self.spelling(), self.span());
        self.expect(Token::Text, "a string in double quotes")?;
        let text = unescape(&quoted[1..quoted.len() - 1]).ok_or_else(|| {
            InputError::at(span, "this string has an unknown escape")
                .with_help(r#"there are `\"`, `\\`, and `\` at the end of a line"#)
        })?;
        Ok(Word { text, span })
    }

    fn peek(&self) -> Token {
        self.tokens[self.next].0
    }

    fn peek_second(&self) -> Token {
        self.tokens.get(self.next + 1).map_or(Token::End, |token| token.0)
    }

    fn span(&self) -> Span {
        self.tokens[self.next].1
    }

    fn spelling(&self) -> &'a str {
        &self.source.text[self.span().bytes().unwrap_or_default()]
    }

    fn bump(&mut self) {
        self.next += 1;
    }

    fn eat(&mut self, token: Token) -> bool {
        let found = self.peek() == token;
        self.next += usize::from(found);
        found
    }

    fn eat_keyword(&mut self, keyword: &str) -> bool {
        self.spelling() == keyword && self.eat(Token::Name)
    }

    fn expect(&mut self, token: Token, what: &str) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(what)) }
    }

    fn expected(&self, what: &str) -> InputError {
        let found = match self.peek() {
            Token::End => "the end of the file".to_owned(),
            Token::Doc => "a doc comment".to_owned(),
            Token::Text => "a string".to_owned(),
            _ => format!("`{}`", self.spelling()),
        };
        let help = match self.peek() {
            Token::Foreign | Token::Dot => {
                Some("write `struct Name(Type);` and `Head(a) <- Body(a);`")
            }
            Token::Equals => Some("`==` compares"),
            _ => None,
        };
        let error = InputError::at(self.span(), format!("expected {what}, found {found}"));
        InputError { help: help.map(str::to_owned), ..error }
    }
}

fn integer(digits: &str) -> Option<Datum> {
    let digits = digits.replace('_', "");
    match digits.strip_prefix("0x") {
        Some(hexadecimal) => Datum::from_str_radix(hexadecimal, 16).ok(),
        None => digits.parse().ok(),
    }
}

fn unescape(mut rest: &str) -> Option<String> {
    let mut text = String::new();
    while let Some((plain, escaped)) = rest.split_once('\\') {
        text.push_str(plain);
        rest = match escaped.chars().next()? {
            '\n' | '\r' => escaped.trim_start(),
            quoted @ ('"' | '\\') => {
                text.push(quoted);
                &escaped[1..]
            }
            _ => return None,
        };
    }
    Some(text + rest)
}
