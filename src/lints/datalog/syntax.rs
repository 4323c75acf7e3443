//! A rule file as written.

use std::path::PathBuf;

use super::value::{Datum, Operator, TextTest};
use crate::source::Span;

#[derive(Debug)]
pub struct RuleFile {
    pub path: PathBuf,
    pub declarations: Vec<Declaration>,
    pub rules: Vec<Rule>,
}

/// A name, or the content of a string.
#[derive(Clone, Debug)]
pub struct Word {
    pub text: String,
    pub span: Span,
}

#[derive(Debug)]
pub struct Declaration {
    pub doc: String,
    pub kind: RelationKind,
    /// Whether other files may read the relation.
    pub public: bool,
    pub name: Word,
    pub fields: Vec<Field>,
}

#[derive(Clone, Debug)]
pub enum RelationKind {
    Input,
    Intermediate,
    Output,
    Lint(Annotation),
}

/// `@lint(key = "value", …)`.
#[derive(Clone, Debug)]
pub struct Annotation {
    pub span: Span,
    pub settings: Vec<(Word, Word)>,
}

#[derive(Debug)]
pub struct Field {
    pub name: Option<Word>,
    pub type_name: Word,
}

#[derive(Debug)]
pub struct Rule {
    pub head: Atom,
    /// Empty for a fact.
    pub body: Vec<Clause>,
}

#[derive(Debug)]
pub struct Atom {
    pub relation: Word,
    pub arguments: Vec<Term>,
}

#[derive(Debug)]
pub enum Clause {
    Holds(Atom),
    Lacks(Atom),
    Condition(Term),
    Let(Word, Term),
    /// `let n = count(R(a, _))`.
    Count(Word, Atom),
}

#[derive(Debug)]
pub struct Term {
    pub kind: TermKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum TermKind {
    Wildcard,
    Variable(String),
    Integer(Datum),
    Bool(bool),
    Text(String),
    Not(Box<Term>),
    Binary(Operator, Box<Term>, Box<Term>),
    /// `text.starts_with(pattern)` and the like.
    Method(TextTest, Box<Term>, Box<Term>),
}

impl Term {
    pub fn all_variables(&self, test: &impl Fn(&str) -> bool) -> bool {
        match &self.kind {
            TermKind::Variable(name) => test(name),
            TermKind::Not(operand) => operand.all_variables(test),
            TermKind::Binary(_, left, right) | TermKind::Method(_, left, right) => {
                left.all_variables(test) && right.all_variables(test)
            }
            _ => true,
        }
    }
}
