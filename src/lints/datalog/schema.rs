//! Relations and the types of their columns.

use std::fmt;

use super::syntax::{Declaration, RelationKind};
use crate::id::define_id;
use crate::source::Span;

define_id! {
    /// A relation of a set of [`Rules`](super::Rules).
    RelationId
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    /// A kind of id, such as `StepId`. Different kinds never mix.
    Id(String),
    Integer,
    Bool,
    Text,
}

impl Type {
    fn named(name: &str) -> Self {
        match name {
            "i8" | "i16" | "i32" | "i64" | "isize" | "u8" | "u16" | "u32" | "u64" | "usize" => {
                Self::Integer
            }
            "bool" => Self::Bool,
            "String" => Self::Text,
            _ => Self::Id(name.to_owned()),
        }
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Id(kind) => kind,
            Self::Integer => "i64",
            Self::Bool => "bool",
            Self::Text => "String",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Column {
    pub name: Option<String>,
    pub type_: Type,
    /// The only strings that a built-in column holds, if they are known beforehand.
    pub vocabulary: Option<Vec<&'static str>>,
}

#[derive(Clone, Debug)]
pub struct Relation {
    pub name: String,
    pub doc: String,
    pub kind: RelationKind,
    pub columns: Vec<Column>,
    /// Where its name is declared.
    pub span: Span,
}

impl From<&Declaration> for Relation {
    fn from(declaration: &Declaration) -> Self {
        let columns = declaration.fields.iter().map(|field| Column {
            name: field.name.as_ref().map(|name| name.text.clone()),
            type_: Type::named(&field.type_name.text),
            vocabulary: None,
        });
        Self {
            name: declaration.name.text.clone(),
            doc: declaration.doc.clone(),
            kind: declaration.kind.clone(),
            columns: columns.collect(),
            span: declaration.name.span,
        }
    }
}

/// The signature, such as `Line(step: StepId, line: i64)`.
impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let columns = self.columns.iter().map(|column| match &column.name {
            Some(name) => format!("{name}: {}", column.type_.name()),
            None => column.type_.name().to_owned(),
        });
        write!(f, "{}({})", self.name, columns.collect::<Vec<_>>().join(", "))
    }
}
