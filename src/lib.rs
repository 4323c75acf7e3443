//! Finds missing memory fences on x86 (TSO), and proves that none is missing.

// Data flows down this list: a module uses only those above it.
mod id;

mod sorted;

mod parallel;

mod source;

mod program;

mod formats;

mod code;

mod prove;

mod search;

mod check;

mod repair;

mod abstraction;

mod lints;

mod report;

mod toolchain;

mod cli;

#[doc(hidden)]
pub mod unstable;

#[cfg(test)]
mod judge;

pub use cli::run_command_line;
