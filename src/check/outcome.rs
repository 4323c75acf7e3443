//! The result of checking one program.

use crate::program::{Assumption, StepId};
use crate::search::machine::Witness;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum Verdict {
    Robust,
    NotRobust,
    Unknown,
}

/// The part of the pipeline that settled the verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum Tier {
    Summaries,
    Rules,
    Intervals,
    Octagons,
    Search,
}

/// A load that may overtake a store.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hazard {
    pub write: StepId,
    pub read: StepId,
    /// Other threads' accesses that close the cycle: the first overwrites the cell that `read`
    /// saw, and the last touches the cell of `write`.
    pub chain: Vec<StepId>,
    /// Present when the search confirmed the hazard.
    pub witness: Option<Witness>,
    /// Present for compiled code.
    pub assessment: Option<Assessment>,
}

/// Whether there is evidence that a pair does harm. It never changes a verdict.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize,
)]
#[serde(rename_all = "kebab-case")]
pub enum Risk {
    Low,
    High,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assessment {
    pub risk: Risk,
    /// The marks for and against harm, in words for the user.
    pub evidence: Vec<String>,
    /// What goes wrong, in one sentence.
    pub consequence: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    pub verdict: Verdict,
    pub tier: Tier,
    /// The pairs that neither the proof nor an exhausted search has closed, sorted by load. The
    /// first of each load has its nearest store with a witness, or else its nearest store.
    pub hazards: Vec<Hazard>,
    /// False if there are too many to list. Then only a load with no hazard at all is closed.
    pub every_pair: bool,
    /// For `Unknown`: why, in words for the user.
    pub reasons: Vec<String>,
    /// For `Robust`: what the proof takes for granted.
    pub assumptions: Vec<Assumption>,
    /// How many states the search visited.
    pub states: u64,
}
