//! Finds the edits that mend programs, and checks the edited text.

mod compiled;
mod mended;
mod sites;
mod text;

pub use compiled::mend_compiled;
pub use mended::{Edit, Mended};
pub use text::mend_text;
