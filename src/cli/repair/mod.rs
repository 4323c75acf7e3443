//! Finds the edits that mend programs, and checks the edited text.

mod compiled;
mod edited;
mod repaired;
mod text;

pub use compiled::repair_compiled;
pub use repaired::{Edit, Repaired};
pub use text::repair_text;
