//! Reads the declarations of a preprocessed unit, for the code that clang writes no IR for: inline
//! functions that nothing calls, and templates without an instance.
//!
//! It knows words and brackets, and no types. That is enough to write a call of each function and
//! to let clang say whether the call compiles.

// Data flows down this list.
mod model;

mod text;

mod parser;

mod bodies;

mod templates;

use std::path::Path;

pub use model::{
    Class, Function, FunctionId, FunctionKind, Need, Outline, Parameter, ParameterKind, Template,
};

use crate::sorted::Sort;
use crate::toolchain::tokens::{Syntax, Tokens};

/// `own_file` gives the number of each file of the project. Other files are passed over.
pub fn read(preprocessed: &str, own_file: impl Fn(&Path) -> Option<usize>) -> Outline {
    let own = text::OwnText::of(preprocessed, own_file);
    let tokens = Tokens::new(&own.text, Syntax::C);
    let mut parsed = parser::parse(&tokens, &own.places);
    let bodies = bodies::read(&tokens, &own.places, &parsed);
    templates::describe(&tokens, &mut parsed);
    parsed.outline.functions.iter_mut().zip(bodies).for_each(|(it, body)| it.body = body);
    let mut lines = own.places;
    lines.order();
    Outline { lines, ..parsed.outline }
}

/// The name and the arguments in `ns::Queue<Job, 4>`.
pub fn split_instance(instance: &str) -> Option<(String, Vec<String>)> {
    let tokens = Tokens::new(instance, Syntax::C);
    let open = (0..tokens.len()).find(|&at| tokens.text(at) == "<")?;
    let list = tokens.list(open + 1..tokens.angle_end(open)?);
    Some((tokens.spelled(0..open), list.into_iter().map(|it| tokens.spelled(it)).collect()))
}

#[cfg(test)]
mod tests;
