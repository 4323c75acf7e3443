//! The static tier: proves robustness for any number of threads, without enumerating states.

mod chains;
mod explain;
mod inspection;
mod open;
mod pairing;
mod sc_invariants;
mod stages;

#[cfg(test)]
mod tests;

pub use explain::explain;
pub use inspection::{immovable_pairs, relations};
pub use open::{Open, OpenHazard};
pub use sc_invariants::Invariants;
pub use stages::{by_invariants, by_structure};

use crate::program::{Assumption, Flow, Notion, Program};
use crate::prove::guards::Guards;

/// The last stage that the static tier ran.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// Control flow and conflicts alone.
    Rules,
    Intervals,
    Octagons,
}

/// The static tier's result so far.
#[derive(Clone, Debug)]
pub struct Proof {
    pub open: Open,
    pub stage: Stage,
    /// What this proof adds to the program's own assumptions.
    pub assumptions: Vec<Assumption>,
    /// Where an analysis gave up precision, in words for the user.
    pub incompleteness: Vec<String>,
}

/// The whole static tier. The caller must still heed `Program::gaps`.
pub fn prove(program: &Program, notion: Notion) -> Proof {
    let flow = Flow::of(program);
    let proof = by_structure(program, &flow, notion);
    if proof.open.is_empty() {
        return proof;
    }
    by_invariants(program, &flow, &Guards::of(program, &flow, notion), notion, proof)
}
