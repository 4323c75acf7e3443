//! A checked rule: names are resolved, types agree, and every variable gets a value.

use index_vec::IndexSlice;

use super::schema::RelationId;
use super::value::{Datum, Operator, Symbols, TextTest};
use crate::id::define_id;
use crate::source::Span;

define_id! {
    /// A variable of one rule.
    VariableId
}

pub type Bindings = IndexSlice<VariableId, [Datum]>;

#[derive(Debug)]
pub struct Rule {
    pub head: RelationId,
    pub results: Vec<Expression>,
    /// The positive atoms, in the order written.
    pub atoms: Vec<Atom>,
    pub constraints: Vec<Constraint>,
    pub variables: usize,
    /// The name in the head.
    pub span: Span,
}

#[derive(Debug)]
pub struct Atom {
    pub relation: RelationId,
    /// `None` for `_`.
    pub arguments: Vec<Option<Argument>>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument {
    Variable(VariableId),
    Constant(Datum),
}

/// A clause that can run only once its variables have values.
#[derive(Debug)]
pub enum Constraint {
    Lacks(Atom),
    Condition(Expression),
    Let(VariableId, Expression),
    /// Gives a variable that nothing else binds the number of matching tuples.
    Count(VariableId, Atom),
}

#[derive(Clone, Debug)]
pub enum Expression {
    Leaf(Argument),
    Binary(Operator, Box<Self>, Box<Self>),
    Method(TextTest, Box<Self>, Box<Self>),
}

impl Rule {
    /// The atoms whose relations must be complete before the rule runs.
    pub fn negated_or_counted(&self) -> impl Iterator<Item = &Atom> {
        self.constraints.iter().filter_map(|constraint| match constraint {
            Constraint::Lacks(atom) | Constraint::Count(_, atom) => Some(atom),
            _ => None,
        })
    }
}

impl Argument {
    pub fn value(self, bindings: &Bindings) -> Datum {
        match self {
            Self::Variable(variable) => bindings[variable],
            Self::Constant(value) => value,
        }
    }
}

impl Expression {
    pub fn binary(operator: Operator, left: Self, right: Self) -> Self {
        Self::Binary(operator, Box::new(left), Box::new(right))
    }

    /// `None` on overflow and on division by zero.
    pub fn evaluate(&self, bindings: &Bindings, symbols: &Symbols) -> Option<Datum> {
        match self {
            Self::Leaf(argument) => Some(argument.value(bindings)),
            Self::Binary(operator, left, right) => {
                match (operator, left.evaluate(bindings, symbols)?) {
                    (Operator::And, decided @ 0) | (Operator::Or, decided @ 1) => Some(decided),
                    (_, left) => operator.apply(left, right.evaluate(bindings, symbols)?),
                }
            }
            Self::Method(test, text, pattern) => {
                let string = |it: &Self| Some(symbols.resolve(it.evaluate(bindings, symbols)?));
                Some(test.holds(string(text)?, string(pattern)?).into())
            }
        }
    }

    pub fn mentions(&self, variable: VariableId) -> bool {
        !self.all_leaves(&|leaf| leaf != Argument::Variable(variable))
    }

    pub fn all_leaves(&self, test: &impl Fn(Argument) -> bool) -> bool {
        match self {
            Self::Leaf(argument) => test(*argument),
            Self::Binary(_, left, right) | Self::Method(_, left, right) => {
                left.all_leaves(test) && right.all_leaves(test)
            }
        }
    }
}
