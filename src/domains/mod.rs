//! Numeric abstract domains. They know expressions over variables, and nothing else of programs.

mod lattice;
mod values;

pub use lattice::{Lattice, Thresholds};
pub use values::Values;
