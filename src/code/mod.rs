//! From the LLVM IR that clang and rustc write to what the core can check.

// Data flows down this list.
pub mod llvm;

mod effects;

pub mod inline;

pub use inline::Options;
pub use llvm::Unit;
