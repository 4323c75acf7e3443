//! The pipeline from a program to its verdict: the static tier, then the search.

mod outcome;

pub use outcome::{Hazard, Outcome, Tier, Verdict};

use crate::program::{Notion, Program};
use crate::proof::{self, Stage};
use crate::search::Budget;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    pub notion: Notion,
    pub static_only: bool,
    pub budget: Budget,
}

pub fn check(program: &Program, settings: Settings) -> Outcome {
    let proof = proof::prove(program, settings.notion);
    let robust = proof.open.is_empty() && program.gaps.is_empty();
    let mut reasons: Vec<_> = program.gaps.iter().map(|gap| gap.reason.clone()).collect();
    if !proof.open.is_empty() {
        reasons.push("the static tier left pairs open".to_owned());
        reasons.extend(proof.losses);
    }
    let hazards = proof.open.nearest.into_iter();
    Outcome {
        verdict: if robust { Verdict::Robust } else { Verdict::Unknown },
        tier: match proof.stage {
            Stage::Rules => Tier::Rules,
            Stage::Intervals => Tier::Intervals,
            Stage::Octagons => Tier::Octagons,
        },
        hazards: hazards
            .map(|pair| Hazard {
                write: pair.write,
                read: pair.read,
                chain: pair.chain,
                witness: None,
            })
            .collect(),
        reasons,
        assumptions: program.assumptions.iter().chain(&proof.assumptions).copied().collect(),
        states: 0,
    }
}
