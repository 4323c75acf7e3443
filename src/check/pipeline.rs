//! From a program to its verdict: the static tier, then the search.

use super::outcome::{Hazard, Outcome, Tier, Verdict};
use crate::program::{Flow, Notion, PointId, Program};
use crate::prove::guards::Guards;
use crate::prove::proof::{self, Open, OpenHazard, Proof, Stage};
use crate::search::{Aim, Budget, Search, WitnessedHazard};
use crate::sorted::Sort;

/// The size of the search's first pass, which often spares the cost of computing invariants.
const FIRST_PASS_STATES: u64 = 4000;
const FIRST_PASS_STATES_PER_STEP: u64 = 6;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    pub notion: Notion,
    pub static_only: bool,
    pub budget: Budget,
}

pub fn check(program: &Program, settings: Settings) -> Outcome {
    examine(program, settings, Goal::EveryPair).outcome
}

/// How much a caller wants to know of a program that is not robust.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// Every hazard, and no more than can be helped.
    EveryPair,
    /// The same, but only one for each load.
    EveryLoad,
    /// Only the witnesses that come cheaply.
    Refute,
    /// The same, and no proof unless that comes cheaply too.
    FirstPass,
}

/// An outcome, with what a repair needs to know.
pub struct Examination {
    pub outcome: Outcome,
    /// For each load with a witness, the points at which a fence would stop it.
    pub windows: Vec<Vec<PointId>>,
}

pub fn examine(program: &Program, settings: Settings, goal: Goal) -> Examination {
    let flow = Flow::of(program);
    let proof = proof::by_structure(program, &flow, settings.notion);
    if proof.open.is_empty() {
        return without_search(program, proof, goal, 0);
    }
    let guards = Guards::of(program, &flow, settings.notion);
    Pipeline { program, flow: &flow, guards: &guards, settings, goal }.run(proof)
}

struct Pipeline<'a> {
    program: &'a Program,
    flow: &'a Flow,
    guards: &'a Guards,
    settings: Settings,
    goal: Goal,
}

impl<'a> Pipeline<'a> {
    fn run(&self, proof: Proof) -> Examination {
        if self.settings.static_only && self.goal == Goal::FirstPass {
            return without_search(self.program, proof, self.goal, 0);
        }
        if self.settings.static_only {
            return without_search(self.program, self.with_invariants(proof), self.goal, 0);
        }
        let mut search = self.first_pass(proof.open.clone(), Aim::NearestStore);
        if self.goal == Goal::FirstPass
            || search.is_conclusive()
            || (search.has_witness() && !self.thins_hazards())
        {
            return self.after_search(proof, search, false);
        }
        let mut proof = self.with_invariants(proof);
        if proof.open.is_empty() && !search.has_witness() {
            return without_search(self.program, proof, self.goal, search.states());
        }
        search.narrow(std::mem::take(&mut proof.open));
        search.run(self.settings.budget);
        self.after_search(proof, search, true)
    }

    /// After a witness, invariants can only thin out the unconfirmed hazards. Under the trace notion
    /// they rarely do, and cost many times what the verdict did.
    fn thins_hazards(&self) -> bool {
        !matches!(self.goal, Goal::Refute | Goal::FirstPass)
            && self.settings.notion == Notion::Value
    }

    fn with_invariants(&self, proof: Proof) -> Proof {
        proof::by_invariants(self.program, self.flow, self.guards, self.settings.notion, proof)
    }

    fn first_pass(&self, open: Open, aim: Aim) -> Search<'a> {
        let Self { program, flow, guards, settings, .. } = *self;
        let states = FIRST_PASS_STATES + FIRST_PASS_STATES_PER_STEP * program.steps.len() as u64;
        let mut search = Search::new(program, flow, guards, settings.notion, open, aim);
        search.run(settings.budget.min(Budget(states)));
        search
    }

    fn after_search(&self, mut proof: Proof, search: Search, used_invariants: bool) -> Examination {
        let (mut states, conclusive) = (search.states(), search.is_conclusive());
        let incompleteness = search.incompleteness().iter();
        let mut reasons: Vec<_> =
            incompleteness.filter_map(|it| it.describe(self.program)).collect();
        if search.is_cut_short() && !search.has_witness() {
            reasons.push(self.settings.budget.describe_spent());
        }

        let (open, every_pair) = listed(search.open().clone(), self.goal);
        let (mut sought, mut passed_over): (Vec<_>, Vec<_>) =
            open.into_iter().partition(|it| search.still_seeks(it.write, it.read));
        if conclusive {
            sought.clear();
        }
        let mut witnessed: Vec<_> = search.into_witnessed().collect();
        let windows = witnessed.iter_mut().map(|it| std::mem::take(&mut it.window)).collect();
        passed_over.retain(|open| {
            let at = witnessed.binary_search_by_key(&open.read, |it| it.read);
            at.is_ok_and(|at| witnessed[at].write != open.write)
        });

        let mut hazards: Vec<_> = witnessed.into_iter().map(confirmed).collect();
        if self.goal == Goal::EveryPair && !passed_over.is_empty() {
            // The search left these alone once their load had a witness, so they get their own.
            let search = self.first_pass(Open::of(&passed_over), Aim::EveryPair);
            let conclusive = search.is_conclusive();
            passed_over.retain(|it| !conclusive && search.still_seeks(it.write, it.read));
            states += search.states();
            hazards.extend(search.into_witnessed().map(confirmed));
            if !passed_over.is_empty() && !used_invariants && self.thins_hazards() {
                proof = self.with_invariants(Proof { open: Open::of(&passed_over), ..proof });
                passed_over.retain(|it| proof.open.may_hold(it.write, it.read));
            }
            sought.append(&mut passed_over);
        }
        hazards.extend(sought.into_iter().map(unconfirmed));
        // The sort is stable, so the hazard that the search aimed at stays the first of its load.
        hazards.order_by_key(|hazard| hazard.read);
        if self.goal != Goal::EveryPair {
            hazards.dedup_by_key(|hazard| hazard.read);
        }
        let every_pair = every_pair || hazards.is_empty();
        let outcome =
            Outcome { states, every_pair, ..conclude(self.program, proof, hazards, reasons) };
        Examination { outcome, windows }
    }
}

fn without_search(program: &Program, mut proof: Proof, goal: Goal, states: u64) -> Examination {
    let (open, every_pair) = listed(std::mem::take(&mut proof.open), goal);
    let hazards = open.into_iter().map(unconfirmed).collect();
    let reasons =
        vec!["the static tier cannot rule this out, and the search was not run".to_owned()];
    let tier = match proof.stage {
        Stage::Rules => Tier::Rules,
        Stage::Intervals => Tier::Intervals,
        Stage::Octagons => Tier::Octagons,
    };
    let outcome =
        Outcome { tier, states, every_pair, ..conclude(program, proof, hazards, reasons) };
    Examination { outcome, windows: Vec::new() }
}

/// The open hazards that `goal` asks for, by load and the nearest first, and whether that is all.
fn listed(open: Open, goal: Goal) -> (Vec<OpenHazard>, bool) {
    let farther = open.farther.filter(|farther| goal == Goal::EveryPair || farther.is_empty());
    let (mut hazards, every_pair) = (open.nearest, farther.is_some());
    hazards.extend(farther.into_iter().flatten());
    hazards.order_by_key(|hazard| hazard.read);
    (hazards, every_pair)
}

/// The outcome in which `hazards` remain; `incompleteness` says why none of them may have a witness.
fn conclude(
    program: &Program,
    proof: Proof,
    hazards: Vec<Hazard>,
    incompleteness: Vec<String>,
) -> Outcome {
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
            reasons.extend(incompleteness.into_iter().chain(proof.incompleteness));
        }
    }
    let mut assumptions = [&program.assumptions[..], &proof.assumptions].concat();
    assumptions.order();
    assumptions.dedup();
    let tier = Tier::Search;
    Outcome { verdict, tier, hazards, every_pair: true, reasons, assumptions, states: 0 }
}

fn confirmed(WitnessedHazard { write, read, witness, .. }: WitnessedHazard) -> Hazard {
    let others = witness.cycle.iter().skip(2);
    let chain = others.map(|&(event, _)| witness.run.events[event].step).collect();
    Hazard { write, read, chain, witness: Some(witness), assessment: None }
}

fn unconfirmed(OpenHazard { write, read, chain }: OpenHazard) -> Hazard {
    Hazard { write, read, chain, witness: None, assessment: None }
}
