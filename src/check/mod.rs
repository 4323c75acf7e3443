//! The pipeline from a program to its verdict: the static tier, then the search.

mod across_calls;
mod compiled;
mod outcome;

pub use across_calls::hazards_across_calls;
pub use compiled::{Analysis, Part, analyse, whole_program};
pub use outcome::{Assessment, Hazard, Outcome, Risk, Tier, Verdict};

use crate::program::{Flow, Notion, PointId, Program};
use crate::prove::guards::Guards;
use crate::prove::proof::{self, Open, OpenPair, Proof, Stage};
use crate::search::{Attack, Budget, Hunt};

/// The size of the first search, which often spares the cost of computing invariants.
const GLANCE_STATES: u64 = 4000;
const GLANCE_STATES_PER_STEP: u64 = 6;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    pub notion: Notion,
    pub static_only: bool,
    pub budget: Budget,
}

pub fn check(program: &Program, settings: Settings) -> Outcome {
    examine(program, settings, Goal::Report).outcome
}

/// How much a caller wants to know of a program that is not robust.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// Every hazard, and no more than can be helped.
    Report,
    /// Only the witnesses that come cheaply.
    Refute,
}

/// An outcome, with what a repair needs to know.
pub struct Examination {
    pub outcome: Outcome,
    /// For each witness, the points at which a fence would stop it.
    pub windows: Vec<Vec<PointId>>,
}

pub fn examine(program: &Program, settings: Settings, goal: Goal) -> Examination {
    let Settings { notion, budget, static_only } = settings;
    let flow = Flow::of(program);
    let proof = proof::by_structure(program, &flow, notion);
    if proof.open.is_empty() {
        return without_search(program, proof, 0);
    }
    let guards = Guards::of(program, &flow, notion);
    if static_only {
        let proof = proof::by_invariants(program, &flow, &guards, notion, proof);
        return without_search(program, proof, 0);
    }

    let mut hunt = Hunt::new(program, &flow, &guards, notion, proof.open.clone());
    let glance = GLANCE_STATES + GLANCE_STATES_PER_STEP * program.steps.len() as u64;
    hunt.run(budget.min(Budget(glance)));
    // After a witness, invariants can only thin out the unconfirmed hazards. Under the trace notion
    // they rarely do, and cost many times what the verdict did.
    let content = hunt.has_witness() && (goal == Goal::Refute || notion == Notion::Trace);
    if content || hunt.is_conclusive() {
        return after_search(program, proof, hunt, budget);
    }
    let mut proof = proof::by_invariants(program, &flow, &guards, notion, proof);
    if proof.open.is_empty() && !hunt.has_witness() {
        return without_search(program, proof, hunt.states());
    }
    hunt.narrow(std::mem::take(&mut proof.open));
    hunt.run(budget);
    after_search(program, proof, hunt, budget)
}

fn without_search(program: &Program, mut proof: Proof, states: u64) -> Examination {
    let hazards = unconfirmed(std::mem::take(&mut proof.open)).collect();
    let reasons =
        vec!["the static tier cannot rule this out, and the search was not run".to_owned()];
    let tier = match proof.stage {
        Stage::Rules => Tier::Rules,
        Stage::Intervals => Tier::Intervals,
        Stage::Octagons => Tier::Octagons,
    };
    let outcome = Outcome { tier, states, ..conclude(program, proof, hazards, reasons) };
    Examination { outcome, windows: Vec::new() }
}

fn after_search(program: &Program, proof: Proof, hunt: Hunt, budget: Budget) -> Examination {
    let (states, conclusive) = (hunt.states(), hunt.is_conclusive());
    let shortfalls = hunt.shortfalls().iter();
    let mut reasons: Vec<_> = shortfalls.filter_map(|it| it.describe(program)).collect();
    if hunt.is_cut_short() && !hunt.has_witness() {
        reasons.push(budget.describe_spent());
    }

    let (open, mut attacks) = hunt.finish();
    let windows = attacks.iter_mut().map(|attack| std::mem::take(&mut attack.window)).collect();
    let mut hazards: Vec<_> = attacks.into_iter().map(confirmed).collect();
    if !conclusive {
        // The sort is stable, so of two hazards on one load the confirmed one stays.
        hazards.extend(unconfirmed(open));
        hazards.sort_by_key(|hazard| hazard.read);
        hazards.dedup_by_key(|hazard| hazard.read);
    }
    Examination {
        outcome: Outcome { states, ..conclude(program, proof, hazards, reasons) },
        windows,
    }
}

/// The outcome in which `hazards` remain; `doubts` says why none of them may have a witness.
fn conclude(program: &Program, proof: Proof, hazards: Vec<Hazard>, doubts: Vec<String>) -> Outcome {
    let verdict = if hazards.iter().any(|hazard| hazard.witness.is_some()) {
        Verdict::NotRobust
    } else if hazards.is_empty() && program.gaps.is_empty() {
        Verdict::Robust
    } else {
        Verdict::Unknown
    };
    let mut reasons = Vec::new();
    if verdict == Verdict::Unknown {
        reasons.extend(program.gaps.iter().map(|gap| gap.reason.clone()));
        if !hazards.is_empty() {
            reasons.extend(doubts.into_iter().chain(proof.losses));
        }
    }
    let mut assumptions = [&program.assumptions[..], &proof.assumptions].concat();
    assumptions.sort_unstable();
    assumptions.dedup();
    Outcome { verdict, tier: Tier::Search, hazards, reasons, assumptions, states: 0 }
}

fn confirmed(Attack { write, read, witness, .. }: Attack) -> Hazard {
    let others = witness.cycle.iter().skip(2);
    let chain = others.map(|&(event, _)| witness.run.events[event].step).collect();
    Hazard { write, read, chain, witness: Some(witness), assessment: None }
}

fn unconfirmed(open: Open) -> impl Iterator<Item = Hazard> {
    let hazard = |OpenPair { write, read, chain }| Hazard {
        write,
        read,
        chain,
        witness: None,
        assessment: None,
    };
    open.nearest.into_iter().map(hazard)
}

#[cfg(test)]
mod tests;
