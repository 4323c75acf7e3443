//! Numeric abstract domains. They know expressions over variables, and nothing else of programs.

mod arithmetic;
mod conditions;
mod intervals;
mod lattice;
mod linear;
mod numeric;
mod octagons;
mod pack;
mod solver;
mod values;
mod var;

#[cfg(test)]
mod tests;

pub use conditions::Assume;
pub use intervals::Intervals;
pub use lattice::{Growth, Lattice, Thresholds};
pub use numeric::{Constraint, Numeric};
pub use octagons::Octagons;
pub use pack::Literal;
pub use solver::Graph;
pub use values::Values;
pub use var::{Term, Var};
