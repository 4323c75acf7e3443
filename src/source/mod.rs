//! Input text: decoding, positions, and errors that point into it.

mod error;
mod span;
mod text;

pub use error::InputError;
pub use span::{FileId, Span};
pub use text::Source;
