//! Input text: decoding, positions, edits, and errors that point into it.

mod edit;
mod encoding;
mod error;
mod lines;
mod span;
mod text;

pub use edit::Edits;
pub use error::{InputError, quoted};
pub use lines::LineIndex;
pub use span::{FileId, Span};
pub use text::Source;
