//! The formats that findings and verdicts are printed in.
//!
//! A [`Style`] draws each file's [`Entry`] as a [`Draft`], and a [`Report`] joins those.

// Data flows down this list.
mod printable;

mod snippet;

mod failure;

pub mod witness;

mod entry;

mod summary;

mod render;

mod join;

pub mod fences;

pub mod havocs;

pub mod claims;

pub use entry::{Entry, Membership};
pub use failure::Failure;
pub use join::{Closing, Report};
pub use printable::printable;
pub use render::{Draft, ReportFormat, Style};
pub use snippet::Palette;
