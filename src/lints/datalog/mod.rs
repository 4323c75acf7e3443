//! A Datalog engine for rule files that are loaded at run time. The syntax is Crepe's.
//!
//! [`parse`] reads a file, [`Rules::compile`] checks files and plans their joins, and a
//! [`Database`] evaluates the relations that it is asked for. Nothing here knows about programs.

mod check;
mod evaluate;
mod lexer;
mod parser;
mod plan;
mod rule;
mod rules;
mod schema;
mod scope;
mod strata;
mod syntax;
mod table;
#[cfg(test)]
mod tests;
mod value;
mod vocabulary;

pub use evaluate::{Database, Inputs, Limits};
pub use parser::parse;
pub use rules::Rules;
pub use schema::{Column, Relation, RelationId, Type};
#[cfg(test)]
pub use syntax::Clause;
pub use syntax::{Annotation, RelationKind, RuleFile, Word};
pub use table::Table;
pub use value::{Datum, Symbols};
