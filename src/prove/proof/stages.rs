//! Runs the rules again after each analysis, for as long as something stays open.

use super::{Open, Proof, Stage, pairing};
use crate::program::{Assumption, Flow, Notion, Program};
use crate::prove::facts::{
    Access, Extraction, Facts, MustFacts, OpenAccesses, Outline, TupleBudget,
};
use crate::prove::guards::Guards;
use crate::prove::invariants::{Analyses, Invariants, Setting};
use crate::prove::rules::{Derived, screen};
use crate::sorted::Sort;

/// The cheap first stage, which needs no invariants.
pub fn by_structure(program: &Program, flow: &Flow, notion: Notion) -> Proof {
    let open = if screen::overtaking(&Outline::of(program)).is_empty() {
        Open::default()
    } else {
        let accesses = Access::all_in(program);
        let extraction = Extraction::within(program, flow, &accesses, notion, TupleBudget::Quick);
        decide(program, flow, &extraction)
    };
    Proof { open, stage: Stage::Rules, assumptions: Vec::new(), incompleteness: Vec::new() }
}

/// Closes what it can of `earlier` with invariants and exact havocs.
pub fn by_invariants(
    program: &Program,
    flow: &Flow,
    guards: &Guards,
    notion: Notion,
    earlier: Proof,
) -> Proof {
    let setting = Setting::new(program, flow, guards);
    let mut analyses = Analyses::new(&setting);
    let mut focus = [&earlier.open.writes[..], &earlier.open.reads].concat();
    focus.order();
    let mut refinement = Refinement {
        setting: &setting,
        notion,
        must_facts: MustFacts::of_text(program),
        last_facts: Facts::default(),
        coarsened: false,
        proof: earlier,
    };
    if let Some(intervals) = analyses.intervals(&focus) {
        refinement.refine(Stage::Intervals, &*intervals);
    }
    if !refinement.proof.open.is_empty()
        && let Some(octagons) = analyses.octagons()
    {
        refinement.refine(Stage::Octagons, &*octagons);
    }
    let Refinement { mut proof, must_facts, coarsened, .. } = refinement;
    proof.incompleteness = analyses.incompleteness;
    if coarsened || must_facts.cut_short {
        proof
            .incompleteness
            .push("the program has too many accesses to look at every pair".to_owned());
    }
    proof
}

fn decide(program: &Program, flow: &Flow, extraction: &Extraction) -> Open {
    pairing::open_pairs(program, flow, extraction, &Derived::from_facts(&extraction.facts))
}

struct Refinement<'a> {
    setting: &'a Setting<'a>,
    notion: Notion,
    must_facts: MustFacts,
    last_facts: Facts,
    coarsened: bool,
    proof: Proof,
}

impl Refinement<'_> {
    fn refine(&mut self, stage: Stage, invariants: &dyn Invariants) {
        let open = OpenAccesses { writes: &self.proof.open.writes, reads: &self.proof.open.reads };
        let mut extraction = self.must_facts.learn(self.setting, invariants, open, self.notion);
        extraction.share_chains(self.setting.program);
        self.coarsened |= !(extraction.exact_sites && extraction.exact_reads);
        if extraction.facts != self.last_facts {
            self.proof.open = decide(self.setting.program, self.setting.flow, &extraction);
            self.last_facts = extraction.facts;
        }
        self.proof.stage = stage;
        self.proof.assumptions = invariants
            .trusts_wrapping_tickets()
            .then_some(Assumption::TicketsSuffice)
            .into_iter()
            .collect();
    }
}
