//! The `.tso` language, in its structured and its labelled notation. See `docs/language.md`.

mod ast;
mod contract;
mod fences;
mod lower;
mod parser;
mod tokens;

pub use fences::insert_fences;
pub use parser::precedence;
pub use tokens::is_reserved;

use crate::program::Program;
use crate::source::{InputError, LineIndex, Source};

pub fn parse(source: &Source) -> Result<Program, InputError> {
    let lines = LineIndex::of(&source.text);
    let file = parser::parse(&source.text, &lines)?;
    lower::lower(source, &file, &lines)
}
