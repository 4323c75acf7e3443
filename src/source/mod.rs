//! Input text: decoding, positions, edits, and errors that point into it.

mod digest;
mod edit;
mod encoding;
mod error;
mod glob;
mod lines;
mod position;
mod sources;
mod span;
mod text;

pub use digest::Digest;
pub use edit::Edits;
pub use error::{InputError, quoted};
pub use glob::matches_glob;
pub use lines::LineIndex;
pub use position::Position;
pub use sources::{MarkedLine, Sources};
pub use span::{FileId, Span};
pub use text::Source;
