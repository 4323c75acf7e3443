//! From the LLVM IR that clang and rustc write to what the core can check.

// Data flows down this list.
mod options;

mod coverage;

pub mod source_facts;

pub mod llvm;

mod effects;

pub mod summary;

pub mod inline;

pub use coverage::{Coverage, Omission, OmissionKind};
pub use llvm::{IrText, Unit};
pub use options::{Contracts, Options, name_matches};
