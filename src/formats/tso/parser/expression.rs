//! Expressions, with the precedence of C.

use super::{Parsed, Parser};
use crate::formats::limits;
use crate::formats::tso::ast::{Expression, ExpressionKind as Kind};
use crate::formats::tso::tokens::Token;
use crate::formats::word::Word;
use crate::program::{BinaryOp, MAX_EXPRESSION_DEPTH, Value};
use crate::source::{InputError, quoted};

/// Leaves room for the negation of a condition.
const MAX_DEPTH: usize = MAX_EXPRESSION_DEPTH - 6;

impl<'a> Parser<'a, '_> {
    pub(super) fn expression(&mut self) -> Parsed<Expression<'a>> {
        let condition = self.binary(0)?;
        if !self.eat(b'?') {
            return Ok(condition);
        }
        let start = condition.bytes.start;
        let then = self.nested(Self::expression)?;
        self.expect(b':')?;
        let otherwise = self.nested(Self::expression)?;
        self.node(Kind::Conditional(Box::new([condition, then, otherwise])), start)
    }

    /// Operands joined by the operators that bind more tightly than `context`.
    fn binary(&mut self, context: u8) -> Parsed<Expression<'a>> {
        let start = self.start();
        let mut left = self.unary()?;
        while let Token::Operator(op) = self.current
            && precedence(op) > context
        {
            self.advance();
            let right = self.nested(|parser| parser.binary(precedence(op)))?;
            left = self.node(Kind::Binary(op, Box::new([left, right])), start)?;
        }
        Ok(left)
    }

    fn unary(&mut self) -> Parsed<Expression<'a>> {
        let start = self.start();
        let kind = match self.current {
            Token::Number => Kind::Number(self.constant()?),
            Token::MINUS if self.lexer.clone().next() == Some(Ok(Token::Number)) => {
                Kind::Number(self.constant()?)
            }
            Token::MINUS | Token::Mark(b'~') => {
                let minuend = if self.advance().text == "~" { -1 } else { 0 };
                let operands =
                    [self.node(Kind::Number(minuend), start)?, self.nested(Self::unary)?];
                Kind::Binary(BinaryOp::Sub, Box::new(operands))
            }
            Token::Mark(b'!') => {
                self.advance();
                Kind::Not(Box::new(self.nested(Self::unary)?))
            }
            Token::STAR => {
                self.advance();
                Kind::Any
            }
            Token::Mark(b'(') => {
                self.advance();
                let inner = self.nested(Self::expression)?;
                return self.expect(b')').map(|()| inner);
            }
            _ => {
                let name = self.name("an expression")?;
                return self.use_of(name);
            }
        };
        self.node(kind, start)
    }

    /// `name`, `name[index]` or `name(arguments)`, after the name.
    pub(super) fn use_of(&mut self, name: Word<'a>) -> Parsed<Expression<'a>> {
        let kind = if self.eat(b'[') {
            let index = self.nested(Self::expression)?;
            self.expect(b']')?;
            Kind::Element(name, Box::new(index))
        } else if self.eat(b'(') {
            let argument = |parser: &mut Self| parser.nested(Self::expression);
            let arguments = if self.at(b')') { Vec::new() } else { self.separated(argument)? };
            self.expect(b')')?;
            Kind::Call(name, arguments)
        } else {
            Kind::Name(name)
        };
        self.node(kind, name.start)
    }

    pub(super) fn constant(&mut self) -> Parsed<Value> {
        if self.at_word("true") || self.at_word("false") {
            return Ok((self.advance().text == "true").into());
        }
        let sign = if self.eat_token(Token::MINUS) { -1 } else { 1 };
        if self.current != Token::Number {
            return Err(self.expected("a number"));
        }
        let word = self.advance();
        let digits = word.text.replace('_', "");
        let magnitude = match digits.strip_prefix("0x") {
            Some(digits) => i128::from_str_radix(digits, 16),
            None => digits.parse(),
        };
        magnitude.ok().and_then(|magnitude| (sign * magnitude).try_into().ok()).ok_or_else(|| {
            self.error(word.bytes(), format!("{} is no signed 64-bit integer", quoted(word.text)))
        })
    }

    /// The expression that runs from `start` to the last token read.
    pub(super) fn node(&self, kind: Kind<'a>, start: usize) -> Parsed<Expression<'a>> {
        let depth = 1 + kind.operands().iter().map(|operand| operand.depth).max().unwrap_or(0);
        if depth > MAX_DEPTH {
            return Err(self.too_deep());
        }
        Ok(Expression { kind, bytes: start..self.previous.end, depth })
    }

    fn nested<T>(&mut self, part: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.expression_depth == MAX_DEPTH {
            return Err(self.too_deep());
        }
        self.expression_depth += 1;
        let parsed = part(self);
        self.expression_depth -= 1;
        parsed
    }

    fn too_deep(&self) -> InputError {
        limits::nested_too_deeply(self.lines.span(self.previous.clone()), MAX_DEPTH)
    }
}

/// How tightly an operator binds, from 1 to 10.
pub fn precedence(op: BinaryOp) -> u8 {
    match op {
        BinaryOp::Or => 1,
        BinaryOp::And => 2,
        BinaryOp::BitOr => 3,
        BinaryOp::BitXor => 4,
        BinaryOp::BitAnd => 5,
        BinaryOp::Eq | BinaryOp::Ne => 6,
        BinaryOp::Lt | BinaryOp::Le | BinaryOp::Gt | BinaryOp::Ge => 7,
        BinaryOp::Shl | BinaryOp::Shr => 8,
        BinaryOp::Add | BinaryOp::Sub => 9,
        BinaryOp::Mul | BinaryOp::Div | BinaryOp::Rem => 10,
    }
}
