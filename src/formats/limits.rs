//! The limits that the text formats share. `docs/formats.md` states them.

use crate::program::{Copies, MAX_EXPRESSION_DEPTH, Value};
use crate::source::{InputError, Span};

/// How deeply statements, and the operators of automata, may nest. Wrapping each result doubles
/// the depth of the latter.
pub const MAX_NESTING: usize = 120;
const _: () = assert!(2 * MAX_NESTING + 8 <= MAX_EXPRESSION_DEPTH);

const MAX_COPIES: u32 = 1_000_000;

pub fn nested_too_deeply(span: Span, limit: usize) -> InputError {
    InputError::at(span, format!("this is nested more than {limit} levels deep"))
        .with_help("split it into parts; each operator of a chain such as `a + b + c` is a level")
}

pub fn copies(count: Value, span: Span) -> Result<Copies, InputError> {
    match u32::try_from(count) {
        Ok(count @ 1..=MAX_COPIES) => Ok(Copies::Exactly(count)),
        _ => Err(InputError::at(span, format!("a thread has from 1 to {MAX_COPIES} copies"))),
    }
}
