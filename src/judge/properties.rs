//! The analyses, held against the judge on random programs.

use super::runs::Judgement;
use super::{Evidence, Family, Model, for_random_programs, judge, reach};
use crate::check::{self, Settings, Verdict};
use crate::program::{Copies, Notion, Program};
use crate::prove::proof;
use crate::search::Budget;

const MAX_RUNS: usize = 4_000;
const MAX_STATES: usize = 500;
const NOTIONS: [Notion; 2] = [Notion::Value, Notion::Trace];

/// Judges `*` threads at two copies and then at three. Fewer are covered, as copies need not start.
fn judge_all_copies(program: &Program, notion: Notion) -> Judgement {
    let two = judge(program, notion, 2, MAX_RUNS);
    if two.differs || program.threads.iter().all(|thread| thread.copies != Copies::Any) {
        return two;
    }
    let three = judge(program, notion, 3, MAX_RUNS);
    Judgement { cycle: two.cycle || three.cycle, ..three }
}

#[test]
fn the_static_tier_proves_no_program_that_has_a_non_sc_run() {
    for_random_programs(Family::Any, 200, |program| {
        let proved = |&notion: &Notion| proof::prove(program, notion).open.is_empty();
        // A program that is robust under `trace` is so under `value`, whatever else was proved.
        match [Notion::Trace, Notion::Value].into_iter().find(proved) {
            None => Evidence::Vacuous,
            Some(notion) if judge_all_copies(program, notion).differs => {
                Evidence::Broken(format!("proved robust under {notion:?}, but a run is not SC"))
            }
            Some(_) => Evidence::Holds,
        }
    });
}

#[test]
fn every_sc_state_satisfies_the_invariants() {
    for_random_programs(Family::Any, 80, |program| {
        let invariants = proof::Invariants::of(program);
        for state in &reach(program, Model::Sc, 3, MAX_STATES).states {
            let memory = |cell| state.content(program, cell);
            for local in &state.locals {
                if !invariants.admits(local.point, local.tid, &|r| local.registers[r], &memory) {
                    return Evidence::Broken(format!(
                        "{local:?} is left out, in {:?}",
                        state.memory
                    ));
                }
            }
        }
        Evidence::Holds
    });
}

#[test]
fn check_agrees_with_the_judge() {
    for_random_programs(Family::Any, 80, |program| {
        Evidence::of_all(NOTIONS.map(|notion| {
            let settings = Settings { notion, budget: Budget(20_000), ..Settings::default() };
            let outcome = check::check(program, settings);
            let judgement = judge_all_copies(program, notion);
            let fault = match outcome.verdict {
                Verdict::Robust if judgement.differs => "a run is not SC",
                Verdict::NotRobust if !judgement.cycle && judgement.exhaustive => {
                    "no run has a cycle"
                }
                Verdict::Unknown if judgement.exhaustive => "the program is small and finite",
                Verdict::Unknown => return Evidence::Vacuous,
                _ => return Evidence::Holds,
            };
            let (verdict, tier, reasons) = (outcome.verdict, outcome.tier, outcome.reasons);
            Evidence::Broken(format!(
                "{verdict:?} by {tier:?} {reasons:?} under {notion:?}, but {fault}"
            ))
        }))
    });
}
