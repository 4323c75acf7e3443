//! Messages with placeholders for a tuple's columns.

use crate::lints::datalog::{Relation, Word};
use crate::source::{InputError, quoted};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Template(Vec<Segment>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Segment {
    Text(String),
    Column(usize),
}

impl Template {
    /// `{name}` and `{0}` stand for a column of `relation`, and `{{` and `}}` for braces.
    pub fn parse(message: &Word, relation: &Relation) -> Result<Self, InputError> {
        let mut segments = Vec::new();
        let mut rest = message.text.as_str();
        while let Some(brace) = rest.find(['{', '}']) {
            let (text, from_brace) = rest.split_at(brace);
            segments.push(Segment::Text(text.to_owned()));
            if from_brace.starts_with("{{") || from_brace.starts_with("}}") {
                segments.push(Segment::Text(from_brace[..1].to_owned()));
                rest = &from_brace[2..];
                continue;
            }
            let placeholder = from_brace.strip_prefix('{').and_then(|rest| rest.split_once('}'));
            let (name, after) = placeholder.ok_or_else(|| {
                InputError::at(message.span, "this text has an unmatched brace")
                    .with_help("write `{{` or `}}` for a brace")
            })?;
            segments.push(Segment::Column(column_named(name, relation, message)?));
            rest = after;
        }
        segments.push(Segment::Text(rest.to_owned()));
        Ok(Self(segments))
    }

    pub fn fill(&self, spell_column: impl Fn(usize) -> String) -> String {
        let mut filled = String::new();
        for piece in &self.0 {
            match piece {
                Segment::Text(text) => filled += text,
                Segment::Column(column) => filled += &spell_column(*column),
            }
        }
        filled
    }
}

fn column_named(name: &str, relation: &Relation, message: &Word) -> Result<usize, InputError> {
    let names = || relation.columns.iter().map(|column| column.name.as_deref());
    let numbered = name.parse().ok().filter(|&number| number < relation.columns.len());
    numbered.or_else(|| names().position(|column| column == Some(name))).ok_or_else(|| {
        InputError::at(message.span, format!("no column {} fits this placeholder", quoted(name)))
            .with_help(format!("the relation is `{relation}`, and `{{0}}` is its first column"))
            .suggesting(name, names().flatten())
    })
}
