//! A rule file as written.

use std::path::PathBuf;

use super::value::{Datum, Operator};
use crate::source::{InputError, Span};

#[derive(Debug)]
pub struct RuleFile {
    pub path: PathBuf,
    pub declarations: Vec<Declaration>,
    pub rules: Vec<Rule>,
}

impl RuleFile {
    /// Marks an error as lying in this file.
    pub fn blame(&self, error: InputError) -> InputError {
        InputError { path: Some(self.path.clone()), ..error }
    }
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
    pub role: Role,
    /// Whether other files may read the relation.
    pub public: bool,
    pub name: Word,
    pub fields: Vec<Field>,
}

#[derive(Clone, Debug)]
pub enum Role {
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
}

impl Term {
    /// The first variable, from the left, that passes the test.
    pub fn find_variable(&self, test: &impl Fn(&str) -> bool) -> Option<(&str, Span)> {
        match &self.kind {
            TermKind::Variable(name) if test(name) => Some((name, self.span)),
            TermKind::Not(operand) => operand.find_variable(test),
            TermKind::Binary(_, left, right) => {
                left.find_variable(test).or_else(|| right.find_variable(test))
            }
            _ => None,
        }
    }
}
