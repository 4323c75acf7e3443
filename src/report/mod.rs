//! Findings in the user's terms, and the formats that they are printed in.
//!
//! An outcome becomes [`Finding`]s, a [`Policy`] sorts out which of them the user is told, and a
//! [`Layout`] draws each file's [`Entry`].

pub mod claims;
mod cure;
mod entry;
mod failure;
mod finding;
mod fingerprint;
pub mod havocs;
mod layout;
pub mod pairs;
mod position;
mod printable;
pub mod rules;
mod snippet;
mod sources;
mod triage;
mod waiver;
pub mod witness;

pub use entry::{Entry, Summary};
pub use failure::Failure;
pub use finding::{Finding, Suppression};
pub use layout::{Layout, draw_failure};
pub use printable::printable;
pub use snippet::Palette;
pub use sources::Sources;
pub use triage::{FailOn, Policy};
