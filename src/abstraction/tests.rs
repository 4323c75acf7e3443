//! Abstractions and rulings, held against the judge on random programs.

use std::collections::BTreeSet;

use super::asserts::{assert_steps, unproved_asserts};
use super::rewrite::with_visible_asserts;
use super::{Ruling, Shape, abstract_program, abstractions, is_proved_robust, prove_asserts};
use crate::formats::Format;
use crate::judge::{Evidence, Family, Model, Reached, for_random_programs, judge, reach};
use crate::program::{Notion, Program, StepId};
use crate::search::Budget;

const COPIES: u32 = 2;
const MAX_STATES: usize = 5_000;

#[test]
fn an_abstraction_reaches_every_state_of_the_original() {
    for_random_programs(Family::Any, 30, |program| {
        let Ok(abstraction) = abstract_program(program) else {
            return Evidence::Broken("no abstraction was found".to_owned());
        };
        if abstraction.havocs.is_empty() || !abstraction.assumptions.is_empty() {
            return Evidence::Vacuous;
        }
        Evidence::of_all([Model::Sc, Model::Tso].map(|model| {
            let original = reach(program, model, COPIES, MAX_STATES);
            let weakened = reach(&abstraction.program, model, COPIES, 4 * MAX_STATES);
            if original.states.is_subset(&weakened.states) {
                Evidence::Holds
            } else if weakened.finished && abstraction.unconstrained() == 0 {
                // For an unconstrained read, the judge may not have tried the cell's value.
                Evidence::Broken(format!("{:?} loses a state under {model:?}", abstraction.havocs))
            } else {
                Evidence::Vacuous
            }
        }))
    });
}

#[test]
fn an_abstraction_is_robust_and_an_exact_one_adds_no_memory_state() {
    for_random_programs(Family::Any, 30, |program| {
        let Ok(abstraction) = abstract_program(program) else { return Evidence::Vacuous };
        let havocs = &abstraction.havocs;
        if havocs.is_empty() {
            return Evidence::Vacuous;
        }
        if !is_proved_robust(&abstraction.program)
            || judge(&abstraction.program, Notion::Value, COPIES, MAX_STATES).differs
        {
            return Evidence::Broken(format!("{havocs:?} is not robust"));
        }
        if havocs.values().all(|shape| matches!(shape, Shape::Exact(_))) {
            let [original, weakened] = [program, &abstraction.program].map(sc_states);
            let memories = |reached: &Reached| -> BTreeSet<_> {
                reached.states.iter().map(|state| state.memory.clone()).collect()
            };
            if original.finished && !memories(&weakened).is_subset(&memories(&original)) {
                return Evidence::Broken(format!("{havocs:?} is not exact"));
            }
        }
        Evidence::Holds
    });
}

fn sc_states(program: &Program) -> Reached {
    reach(program, Model::Sc, COPIES, MAX_STATES)
}

/// The asserts that some abstraction keeps. `prove` looks for failures first, which would hide a
/// wrong proof from these tests.
fn provable_asserts(program: &Program) -> BTreeSet<StepId> {
    let kept = abstractions(program).take(3).flat_map(|abstraction| {
        let unproved = unproved_asserts(&abstraction.program);
        assert_steps(program).filter(move |step| !unproved.contains(step))
    });
    kept.collect()
}

#[test]
fn no_provable_assert_fails_on_tso() {
    for_random_programs(Family::WithAsserts, 30, |program| {
        if assert_steps(program).next().is_none() {
            return Evidence::Vacuous;
        }
        let provable = provable_asserts(&with_visible_asserts(program));
        let failed = reach(program, Model::Tso, COPIES, MAX_STATES).failed_asserts;
        match provable.intersection(&failed).next() {
            Some(step) => Evidence::Broken(format!("{:?} is provable", program.steps[*step])),
            None if provable.is_empty() => Evidence::Vacuous,
            None => Evidence::Holds,
        }
    });
}

#[test]
fn an_assert_that_fails_only_in_a_failed_wait_round_is_not_provable() {
    let text = "var x, y, missed;
        thread p { x := 1; if (y == 0) missed := 1; }
        thread q {
          local s, m;
          y := 1;
          fence;
          do { s := x; m := missed; assert s == 1 || m == 0; } while (s == 0);
        }";
    let program = Format::Tso.program(text);
    assert!(sc_states(&program).failed_asserts.is_empty());
    assert!(!reach(&program, Model::Tso, COPIES, MAX_STATES).failed_asserts.is_empty());
    assert!(provable_asserts(&with_visible_asserts(&program)).is_empty());
}

#[test]
fn rulings_on_asserts_agree_with_the_judge() {
    for_random_programs(Family::WithAsserts, 30, |program| {
        let claims = prove_asserts(program, false, Budget(10_000));
        if claims.is_empty() {
            return Evidence::Vacuous;
        }
        let tso = reach(program, Model::Tso, COPIES, MAX_STATES);
        Evidence::of_all(claims.iter().map(|claim| {
            let fails = claim.steps.iter().any(|step| tso.failed_asserts.contains(step));
            let fault = match claim.ruling {
                Ruling::Proved(..) if fails => "is proved, but fails",
                Ruling::Fails(_) if !fails && tso.exhaustive => "is refuted, but holds",
                Ruling::Unknown(_) if fails && tso.exhaustive => "is unknown, but plainly fails",
                Ruling::Unknown(_) => return Evidence::Vacuous,
                _ => return Evidence::Holds,
            };
            Evidence::Broken(format!("the assert on line {} {fault}", claim.span.line))
        }))
    });
}
