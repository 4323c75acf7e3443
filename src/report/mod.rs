//! Findings in the user's terms, and the formats that they are printed in.

mod failure;
mod printable;
mod snippet;
mod sources;
pub mod text;

pub use failure::Failure;
pub use printable::printable;
pub use snippet::Palette;
pub use sources::Sources;
