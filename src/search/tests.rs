//! The search on its own, with no help from the static tier.

use std::collections::BTreeSet;

use super::cost::Incompleteness;
use super::*;
use crate::formats::Format;
use crate::judge::{self, Evidence, Family, Model, for_random_programs};
use crate::program::{Flow, Notion, Op, Program, StepId};
use crate::prove::guards::Guards;
use crate::prove::proof::{Open, OpenHazard};
use crate::source::Source;

const BUDGET: Budget = Budget(20_000);

#[derive(Debug, PartialEq, Eq)]
enum Answer {
    Witness,
    Exhausted,
    Undecided(Vec<Incompleteness>),
}

fn parse(text: &str) -> Program {
    Format::Tso.parse(&Source::from_text("test.tso", text)).unwrap()
}

/// Attacks every pair of a store and a load.
fn search(program: &Program, notion: Notion) -> Answer {
    let steps = |is: fn(&Op) -> bool| -> Vec<StepId> {
        program.steps.indices().filter(|&step| is(&program.steps[step].op)).collect()
    };
    let (writes, reads) = (steps(Op::is_write), steps(Op::is_read));
    let nearest = reads.iter().map(|&read| OpenHazard { write: read, read, chain: Vec::new() });
    let open = Open { nearest: nearest.collect(), writes, reads, farther: None, pairs: None };

    let flow = Flow::of(program);
    let guards = Guards::of(program, &flow, notion);
    let mut search = Search::new(program, &flow, &guards, notion, open, Aim::NearestStore);
    search.run(BUDGET);
    assert!(
        !search.incompleteness().iter().any(|reason| matches!(reason, Incompleteness::Replay(_)))
    );
    if search.has_witness() {
        Answer::Witness
    } else if search.is_conclusive() {
        Answer::Exhausted
    } else {
        Answer::Undecided(search.incompleteness().to_vec())
    }
}

/// Store buffering, whose first thread runs `prefix` first.
fn behind(prefix: &str) -> Answer {
    let text = format!(
        "var x, y, z; thread a {{ local r, i; {prefix} x := 1; r := y; }}
         thread b {{ local r; y := 1; fence; r := x; }}"
    );
    search(&parse(&text), Notion::Value)
}

#[test]
fn the_search_agrees_with_the_judge() {
    for_random_programs(Family::Any, 200, |program| {
        Evidence::of_all([Notion::Value, Notion::Trace].map(|notion| {
            let (answer, judgement) =
                (search(program, notion), judge::judge(program, notion, 2, 4000));
            let agrees = match answer {
                Answer::Witness => judgement.cycle || !judgement.exhaustive,
                Answer::Exhausted => !judgement.differs,
                Answer::Undecided(_) => !judgement.exhaustive,
            };
            match agrees {
                true => Evidence::Holds,
                false => {
                    Evidence::Broken(format!("{answer:?} under {notion:?}, but {judgement:?}"))
                }
            }
        }))
    });
}

#[test]
fn asserts_fail_where_the_judge_sees_them_fail() {
    for_random_programs(Family::WithAsserts, 100, |program| {
        let [sc, tso] = [Model::Sc, Model::Tso].map(|model| judge::reach(program, model, 2, 3000));
        let wrong_under_sc = explore_asserts(program, BUDGET).into_iter().any(|(step, status)| {
            let fails = sc.failed_asserts.contains(&step);
            match status {
                AssertStatus::Holds => fails,
                AssertStatus::Violated(_) => sc.exhaustive && !fails,
                AssertStatus::Undecided(_) => sc.exhaustive,
            }
        });
        let refuted: BTreeSet<_> = refute_asserts(program, BUDGET).keys().copied().collect();
        if wrong_under_sc || (tso.exhaustive && refuted != tso.failed_asserts) {
            return Evidence::Broken(format!(
                "SC is wrong: {wrong_under_sc}; TSO gives {refuted:?}"
            ));
        }
        if tso.exhaustive { Evidence::Holds } else { Evidence::Vacuous }
    });
}

#[test]
fn sampled_values_find_witnesses_but_prove_nothing() {
    assert_eq!(behind("i := *; assume i > 4000;"), Answer::Witness);
    let missed = behind("i := *; assume i * i == 1522756;");
    assert!(
        matches!(missed, Answer::Undecided(why) if matches!(why[..], [Incompleteness::Values(_)]))
    );
    assert_eq!(behind("i := *; assume z == 1;"), Answer::Exhausted);
}

#[test]
fn bounded_copies_find_witnesses_but_prove_nothing() {
    let with_rank = |rank: u32| {
        let text = format!(
            "var n, x, y; thread w * {{ local k, r; k := fetch_add(n, 1);
             if (k == 0) {{ x := 1; r := y; }} if (k == {rank}) {{ y := 1; r := x; }} }}"
        );
        search(&parse(&text), Notion::Value)
    };
    assert_eq!(with_rank(5), Answer::Witness);
    assert!(
        matches!(with_rank(50), Answer::Undecided(why) if matches!(why[..], [Incompleteness::Copies(_)]))
    );
}

#[test]
fn a_copy_with_a_large_tid_is_tried() {
    let text = "var x, y; thread w 1000 { local r;
                if (tid == 0) { x := 1; r := y; } if (tid == 700) { y := 1; r := x; } }";
    assert_eq!(search(&parse(text), Notion::Value), Answer::Witness);
}

#[test]
fn local_loops_end_or_meet_the_budget() {
    assert_eq!(behind("while (i < 5000) i := i + 1;"), Answer::Witness);
    assert_eq!(behind("while (1) i := 1 - i;"), Answer::Exhausted);
    assert_eq!(behind("while (i >= 0) i := i + 1;"), Answer::Undecided(Vec::new()));
}

#[test]
fn an_overflow_proves_nothing() {
    let answer = behind("i := 2; while (i > 0) i := i * i;");
    assert!(
        matches!(answer, Answer::Undecided(why) if matches!(why[..], [Incompleteness::Overflow(_)]))
    );
}

#[test]
fn unknown_memory_is_sampled() {
    let text = "var x, y, z; thread a { local r; assume z == 9; x := 1; r := y; }
                thread b { local r; y := 1; r := x; }";
    let mut program = parse(text);
    assert_eq!(search(&program, Notion::Value), Answer::Exhausted);
    program.regions.iter_mut().for_each(|region| region.starts_unknown = true);
    assert_eq!(search(&program, Notion::Value), Answer::Witness);
}

#[test]
fn an_approximate_step_gives_neither_witness_nor_proof() {
    let mut program = parse(
        "var x, y; thread a { local r; x := 1; r := y; } thread b { local r; y := 1; r := x; }",
    );
    program.steps.iter_mut().find(|step| step.op.is_write()).unwrap().approximate = true;
    assert_eq!(
        search(&program, Notion::Value),
        Answer::Undecided(vec![Incompleteness::Approximate])
    );
}

#[test]
fn solutions_past_64_bits_are_not_taken_for_none() {
    let program = parse(
        "var x, y; thread p { local r; havoc(r, y, r > 9223372036854775807); x := r; r := y; }
         thread q { local r; y := 1; fence; r := x; }",
    );
    assert!(matches!(search(&program, Notion::Value), Answer::Undecided(_)));
}
