//! Statements.

use super::{Parsed, Parser};
use crate::formats::limits;
use crate::formats::tso::ast::{
    AtomicId, Expression, ExpressionKind, Statement, StatementKind as Kind,
};
use crate::formats::tso::tokens::{KEYWORDS, Token};

impl<'a> Parser<'a, '_> {
    pub(super) fn statement(&mut self) -> Parsed<Statement<'a>> {
        let mut labels = Vec::new();
        while self.at_label() {
            let label = self.advance();
            self.advance();
            if self.scope.labels.insert(label.text, self.atomic).is_some() {
                return Err(self.declared_twice(label));
            }
            labels.push(label);
        }
        let start = self.start();
        if self.at(b'}') && !labels.is_empty() {
            let end = self.previous.end;
            return Ok(Statement { labels, kind: Kind::Skip, bytes: end..end });
        }
        self.statement_depth += 1;
        if self.statement_depth > limits::MAX_NESTING {
            let span = self.lines.span(self.lexer.span());
            return Err(limits::nested_too_deeply(span, limits::MAX_NESTING));
        }
        let kind = match self.text() {
            "{" => self.block().map(Kind::Block),
            "atomic" => self.atomic_block(),
            "if" => self.conditional(),
            "either" if self.next_is(b'{') => self.alternatives(),
            "while" | "do" => self.repetition(),
            "local" | "goto" | "return" | "break" | "continue" => self.scoped(),
            _ => self.simple(),
        }?;
        self.statement_depth -= 1;
        Ok(Statement { labels, kind, bytes: start..self.previous.end })
    }

    /// What can stand between a label and its `goto` in the labelled notation.
    pub(super) fn instruction(&mut self) -> Parsed<Statement<'a>> {
        let start = self.start();
        let kind = if self.at_word("goto") { Kind::Skip } else { self.simple()? };
        Ok(Statement { labels: Vec::new(), kind, bytes: start..self.previous.end.max(start) })
    }

    fn block(&mut self) -> Parsed<Vec<Statement<'a>>> {
        self.expect(b'{')?;
        let opening = self.previous.clone();
        let mut statements = Vec::new();
        while !self.eat(b'}') {
            if self.current == Token::End || self.at_word("thread") || self.at_word("procedure") {
                return Err(self.error(opening, "this `{` is never closed"));
            }
            statements.push(self.statement()?);
        }
        Ok(statements)
    }

    fn atomic_block(&mut self) -> Parsed<Kind<'a>> {
        let outer = self.atomic;
        self.atomic = outer.or(Some(AtomicId(self.start())));
        self.advance();
        let statements = self.block()?;
        self.atomic = outer;
        Ok(Kind::Atomic(statements))
    }

    fn conditional(&mut self) -> Parsed<Kind<'a>> {
        let mut arms = Vec::new();
        while self.eat_word("if") {
            arms.push((self.condition()?, self.statement()?));
            if !self.eat_word("else") {
                return Ok(Kind::If(arms, None));
            }
        }
        Ok(Kind::If(arms, Some(Box::new(self.statement()?))))
    }

    fn alternatives(&mut self) -> Parsed<Kind<'a>> {
        let mut blocks = Vec::new();
        while blocks.is_empty() || (self.at_word("or") && self.next_is(b'{')) {
            self.advance();
            blocks.push(self.statement()?);
        }
        Ok(Kind::Either(blocks))
    }

    fn repetition(&mut self) -> Parsed<Kind<'a>> {
        if self.advance().text == "while" {
            let condition = self.condition()?;
            return Ok(Kind::Loop {
                condition,
                body: Box::new(self.statement()?),
                tests_first: true,
            });
        }
        let body = Box::new(self.statement()?);
        self.expect_word("while")?;
        let condition = self.condition()?;
        self.eat(b';');
        Ok(Kind::Loop { condition, body, tests_first: false })
    }

    fn condition(&mut self) -> Parsed<Expression<'a>> {
        self.expect(b'(')?;
        let condition = self.expression()?;
        self.expect(b')').map(|()| condition)
    }

    /// The one-line statements that only the structured notation has.
    fn scoped(&mut self) -> Parsed<Kind<'a>> {
        let kind = match self.advance().text {
            "local" => {
                Kind::Local(self.separated(Self::declared_local)?.into_iter().flatten().collect())
            }
            "goto" => Kind::Goto(self.separated(Self::label)?),
            "break" => Kind::Break,
            "continue" => Kind::Continue,
            _ if self.at(b';') => Kind::Return(None),
            _ => {
                self.scope.returns_value = true;
                Kind::Return(Some(self.expression()?))
            }
        };
        self.expect(b';').map(|()| kind)
    }

    fn declared_local(&mut self) -> Parsed<Option<(Expression<'a>, Expression<'a>)>> {
        let name = self.local()?;
        if self.at(b'[') {
            return Err(self
                .error(name.bytes(), "a local cannot be an array")
                .with_help("declare the array with `var`, and index it by `tid`"));
        }
        if !self.eat_token(Token::Becomes) {
            return Ok(None);
        }
        Ok(Some((self.node(ExpressionKind::Name(name), name.start)?, self.expression()?)))
    }

    fn simple(&mut self) -> Parsed<Kind<'a>> {
        let kind = if self.eat_word("fence") {
            if self.eat(b'(') {
                self.expect(b')')?;
            }
            // The paper leaves this semicolon out.
            self.eat(b';');
            return Ok(Kind::Fence);
        } else if self.eat_word("skip") || self.at(b';') {
            Kind::Skip
        } else if self.eat_word("assume") {
            Kind::Assume(self.expression()?)
        } else if self.eat_word("assert") {
            Kind::Assert(self.expression()?)
        } else if self.eat_word("havoc") {
            self.havoc()?
        } else if self.at_word("var") {
            return Err(self.expected("a statement").with_help(
                "declare shared variables outside threads and procedures, and others with `local`",
            ));
        } else {
            self.assignment_or_call()?
        };
        self.expect(b';').map(|()| kind)
    }

    fn havoc(&mut self) -> Parsed<Kind<'a>> {
        self.expect(b'(')?;
        let register = self.name("a local")?;
        self.scope.assigned.insert(register.text);
        let mut arguments = Vec::new();
        while arguments.len() < 2 && self.eat(b',') {
            arguments.push(self.expression()?);
        }
        self.expect(b')').map(|()| Kind::Havoc(register, arguments))
    }

    fn assignment_or_call(&mut self) -> Parsed<Kind<'a>> {
        let name = self.name("a statement")?;
        let target = self.use_of(name)?;
        if let ExpressionKind::Call(..) = target.kind {
            return Ok(Kind::Evaluate(target));
        }
        if !self.eat_token(Token::Becomes) {
            let error = self.expected("`:=`");
            return Err(match name.text {
                "mfence" => error.with_help("a fence is written `fence;`"),
                word => error.suggesting(word, KEYWORDS),
            });
        }
        self.scope.assigned.insert(name.text);
        Ok(Kind::Assign(Box::new([target, self.expression()?])))
    }
}
