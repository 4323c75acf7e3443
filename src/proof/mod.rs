//! The static tier: proves robustness for any number of threads, without enumerating states.

mod chains;
mod open;
mod pairing;

pub use open::{Open, OpenPair};

use crate::guards::Guards;
use crate::program::{Assumption, Flow, Notion, Program};
use crate::facts::{Access, Extraction};
use crate::rules::Derived;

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
    pub losses: Vec<String>,
}

/// The cheap first stage, which needs no invariants.
pub fn by_structure(program: &Program, flow: &Flow, notion: Notion) -> Proof {
    let extraction = Extraction::of(program, flow, &Access::all_in(program), notion);
    let open = pairing::open_pairs(program, flow, &extraction, &Derived::from_facts(&extraction.facts));
    Proof { open, stage: Stage::Rules, assumptions: Vec::new(), losses: Vec::new() }
}

/// Closes what it can of `earlier` with invariants and exact havocs.
pub fn by_invariants(
    _program: &Program,
    _flow: &Flow,
    _guards: &Guards,
    _notion: Notion,
    earlier: Proof,
) -> Proof {
    earlier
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
