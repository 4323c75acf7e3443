//! herd7's litmus tests for `X86` and `X86_64` (`.litmus`).

mod address;
mod fences;
mod flags;
mod header;
mod initial;
mod instruction;
mod live_flags;
mod lower;
mod memory;
mod operand;
mod registers;
mod semantics;
mod size;
mod syntax;
mod tokens;

pub use fences::insert_fences;

use crate::program::Program;
use crate::source::{InputError, LineIndex, Source};

pub fn parse(source: &Source) -> Result<Program, InputError> {
    let lines = LineIndex::of(&source.text);
    let test = syntax::parse(&source.text, &lines)?;
    Ok(lower::lower(source, &test, &lines))
}
