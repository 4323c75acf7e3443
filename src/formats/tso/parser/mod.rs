//! A recursive-descent parser: the token stream, and the declarations of a file.

mod expression;
mod statement;

use std::ops::Range;

use logos::{Lexer, Logos};

pub use expression::precedence;

use super::ast::{AtomicId, Body, File, Instruction, Routine, Scope, Table, Variable};
use super::tokens::{BUILTINS, KEYWORDS, Token};
use crate::formats::limits;
use crate::formats::word::Word;
use crate::program::{Copies, Value};
use crate::source::{InputError, LineIndex, quoted};

type Parsed<T> = Result<T, InputError>;

pub fn parse<'a>(text: &'a str, lines: &LineIndex) -> Parsed<File<'a>> {
    let mut parser = Parser {
        lexer: Token::lexer(text),
        lines,
        current: Token::End,
        previous: 0..0,
        scope: Scope::default(),
        atomic: None,
        statement_depth: 0,
        expression_depth: 0,
    };
    parser.advance();
    let mut file = File::default();
    while parser.current != Token::End {
        parser.declaration(&mut file)?;
    }
    if file.threads.is_empty() && file.procedures.is_empty() {
        return Err(InputError::new("the file declares no thread")
            .with_help("declare one as `thread name { … }`"));
    }
    Ok(file)
}

struct Parser<'a, 'l> {
    lexer: Lexer<'a, Token>,
    lines: &'l LineIndex,
    current: Token,
    previous: Range<usize>,
    /// Of the routine being parsed.
    scope: Scope<'a>,
    atomic: Option<AtomicId>,
    statement_depth: usize,
    expression_depth: usize,
}

impl<'a> Parser<'a, '_> {
    fn declaration(&mut self, file: &mut File<'a>) -> Parsed<()> {
        if self.eat_word("var") {
            self.separated(|parser| parser.variable(file))?;
            self.expect(b';')
        } else if self.eat_word("program") {
            self.label()?;
            self.expect_word("vars")?;
            while self.current != Token::End
                && !self.at_word("thread")
                && !self.at_word("procedure")
            {
                self.variable(file)?;
                let _ = self.eat(b',') || self.eat(b';');
            }
            Ok(())
        } else if self.eat_word("procedure") {
            let procedure = self.procedure()?;
            self.declare(&mut file.procedures, procedure.name, procedure)
        } else if self.eat_word("thread") {
            let (thread, copies) = self.thread()?;
            self.declare(&mut file.threads, thread.name, (thread, copies))
        } else if self.eat(b';') {
            Ok(())
        } else {
            let keywords = ["var", "procedure", "thread", "program"];
            Err(self.expected("`var`, `procedure` or `thread`").suggesting(self.text(), keywords))
        }
    }

    fn variable(&mut self, file: &mut File<'a>) -> Parsed<()> {
        let name = self.name("a variable's name")?;
        let mut variable = Variable::default();
        if self.eat(b'[') {
            // Arrays are unbounded, so a length only informs the reader.
            self.eat_token(Token::Number);
            self.expect(b']')?;
            variable.is_array = Some(true);
        }
        if self.eat_token(Token::Becomes) {
            if self.eat_token(Token::STAR) {
                variable.starts_unknown = true;
            } else if *variable.is_array.get_or_insert(false) {
                self.elements(&mut variable)?;
            } else {
                variable.initial.insert(0, self.constant()?);
            }
        }
        if !variable.starts_unknown {
            variable.initial.retain(|_, value| *value != 0);
        }
        self.declare(&mut file.variables, name, variable)
    }

    /// `{1, 2, 7: 3, *}`
    fn elements(&mut self, array: &mut Variable) -> Parsed<()> {
        self.expect(b'{')?;
        let mut index: Value = 0;
        while !self.eat(b'}') {
            if self.eat_token(Token::STAR) {
                array.starts_unknown = true;
                return self.expect(b'}');
            }
            let mut value = self.constant()?;
            if self.eat(b':') {
                (index, value) = (value, self.constant()?);
            }
            if array.initial.insert(index, value).is_some() {
                let message = format!("element {index} is given two values");
                return Err(self.error(self.previous.clone(), message));
            }
            index = index.saturating_add(1);
            if !self.at(b'}') {
                self.expect(b',')?;
            }
        }
        Ok(())
    }

    fn procedure(&mut self) -> Parsed<Routine<'a>> {
        let name = self.name("a procedure's name")?;
        if BUILTINS.contains(&name.text) {
            return Err(self.error(name.bytes(), format!("`{}` is built in", name.text)));
        }
        self.expect(b'(')?;
        if !self.at(b')') {
            self.separated(|parser| {
                let _ = parser.eat_word("var") || parser.eat_word("local");
                parser.local()
            })?;
        }
        self.expect(b')')?;
        self.scope.parameters = self.scope.locals.len();
        let body = self.structured_body()?;
        Ok(Routine { name, scope: std::mem::take(&mut self.scope), body })
    }

    fn thread(&mut self) -> Parsed<(Routine<'a>, Copies)> {
        let name = if self.current == Token::Number {
            self.advance()
        } else {
            self.name("a thread's name")?
        };
        let bracketed = self.eat(b'[');
        let copies = if self.eat_token(Token::STAR) {
            Copies::Any
        } else if self.current == Token::Number {
            limits::copies(self.constant()?, self.lines.span(self.previous.clone()))?
        } else {
            Copies::ONE
        };
        if bracketed {
            self.expect(b']')?;
        }
        let labelled = self.at_word("regs") || self.at_word("init");
        let body = if labelled { self.labelled_body()? } else { self.structured_body()? };
        Ok((Routine { name, scope: std::mem::take(&mut self.scope), body }, copies))
    }

    fn structured_body(&mut self) -> Parsed<Body<'a>> {
        if self.at(b'{') {
            self.statement().map(Body::Structured)
        } else {
            Err(self.expected("`{`"))
        }
    }

    fn labelled_body(&mut self) -> Parsed<Body<'a>> {
        self.eat_word("regs");
        while !self.eat_word("init") {
            if self.at_word("begin") {
                return Err(self.expected("`init`"));
            }
            self.local()?;
            self.eat(b',');
        }
        let initial = self.label()?;
        self.expect_word("begin")?;
        let mut instructions = Vec::new();
        while self.at_label() {
            let label = self.advance();
            self.advance();
            let statement = self.instruction()?;
            self.expect_word("goto")?;
            let next = self.label()?;
            self.expect(b';')?;
            self.scope.labels.extend([(label.text, None), (next.text, None)]);
            instructions.push(Instruction { label, statement, next });
        }
        if !self.eat_word("end") {
            return Err(self.expected("a label or `end`"));
        }
        if instructions.is_empty() {
            self.scope.labels.insert(initial.text, None);
        }
        Ok(Body::Labelled { initial, instructions })
    }

    fn local(&mut self) -> Parsed<Word<'a>> {
        let name = self.name("a local's name")?;
        match self.scope.locals.insert(name.text, ()) {
            None => Ok(name),
            Some(()) => Err(self.declared_twice(name)),
        }
    }

    fn declare<T>(&self, table: &mut Table<'a, T>, name: Word<'a>, item: T) -> Parsed<()> {
        table.insert(name.text, item).map_or(Ok(()), |_| Err(self.declared_twice(name)))
    }

    fn declared_twice(&self, name: Word<'_>) -> InputError {
        self.error(name.bytes(), format!("{} is declared twice", quoted(name.text)))
    }

    /// One or more items with commas between.
    fn separated<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(b',') {
            items.push(item(self)?);
        }
        Ok(items)
    }
}

/// The token stream.
impl<'a> Parser<'a, '_> {
    fn text(&self) -> &'a str {
        self.lexer.slice()
    }

    fn start(&self) -> usize {
        self.lexer.span().start
    }

    /// Moves on, and returns the token that was current.
    fn advance(&mut self) -> Word<'a> {
        let word = Word { text: self.text(), start: self.start() };
        self.previous = self.lexer.span();
        self.current = self.lexer.next().map_or(Token::End, |token| token.unwrap_or(Token::Stray));
        word
    }

    fn at(&self, mark: u8) -> bool {
        self.current == Token::Mark(mark)
    }

    fn at_word(&self, word: &str) -> bool {
        self.text() == word
    }

    fn at_label(&self) -> bool {
        matches!(self.current, Token::Name | Token::Number) && self.next_is(b':')
    }

    fn next_is(&self, mark: u8) -> bool {
        self.lexer.clone().next() == Some(Ok(Token::Mark(mark)))
    }

    fn eat_if(&mut self, found: bool) -> bool {
        if found {
            self.advance();
        }
        found
    }

    fn eat_token(&mut self, token: Token) -> bool {
        self.eat_if(self.current == token)
    }

    fn eat(&mut self, mark: u8) -> bool {
        self.eat_if(self.at(mark))
    }

    fn eat_word(&mut self, word: &str) -> bool {
        self.eat_if(self.at_word(word))
    }

    fn expect(&mut self, mark: u8) -> Parsed<()> {
        if self.eat(mark) {
            return Ok(());
        }
        let error = self.expected(&format!("`{}`", char::from(mark)));
        let previous = self.lines.span(self.previous.clone());
        Err(match self.current {
            Token::Becomes if self.at_word("=") => error.with_help("write `==` to compare"),
            // A missing semicolon belongs to the line that lacks it.
            Token::Name | Token::Mark(_) if mark == b';' => {
                InputError { span: Some(previous), ..error }
            }
            _ => error,
        })
    }

    fn expect_word(&mut self, word: &str) -> Parsed<()> {
        if self.eat_word(word) { Ok(()) } else { Err(self.expected(&format!("`{word}`"))) }
    }

    fn name(&mut self, what: &str) -> Parsed<Word<'a>> {
        let is_name = self.current == Token::Name && !KEYWORDS.contains(&self.text());
        if is_name { Ok(self.advance()) } else { Err(self.expected(what)) }
    }

    fn label(&mut self) -> Parsed<Word<'a>> {
        let is_label = matches!(self.current, Token::Name | Token::Number);
        if is_label { Ok(self.advance()) } else { Err(self.expected("a label")) }
    }

    fn expected(&self, what: &str) -> InputError {
        match self.current {
            Token::End => {
                self.error(self.previous.clone(), format!("expected {what}, but the file ends"))
            }
            Token::UnclosedComment => self.error(self.lexer.span(), "this comment is never closed"),
            _ => {
                let message = format!("expected {what}, found {}", quoted(self.text()));
                self.error(self.lexer.span(), message)
            }
        }
    }

    fn error(&self, bytes: Range<usize>, message: impl Into<String>) -> InputError {
        InputError::at(self.lines.span(bytes), message)
    }
}
