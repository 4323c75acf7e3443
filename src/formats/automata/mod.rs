//! The automata of Trencher and Persist (`.txt`).

mod fences;
mod lower;
mod syntax;
mod words;

pub use fences::insert_fences;
pub use syntax::looks_like_automata;

use crate::program::Program;
use crate::source::{InputError, LineIndex, Source};

pub fn parse(source: &Source) -> Result<Program, InputError> {
    let lines = LineIndex::of(&source.text);
    let automata = syntax::parse(&source.text, &lines)?;
    Ok(lower::lower(source.path.clone(), automata, &lines))
}
