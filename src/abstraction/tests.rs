//! Abstractions and rulings, held against the judge on random programs.

use std::collections::BTreeSet;

use super::{Ruling, Shape, abstract_program, is_proved_robust, prove_asserts};
use crate::judge::{Family, Finding, Model, Reached, for_random_programs, judge, reach};
use crate::program::{Notion, Program};
use crate::search::Budget;

const COPIES: u32 = 2;
const MAX_STATES: usize = 5_000;

#[test]
fn an_abstraction_reaches_every_state_of_the_original() {
    for_random_programs(Family::Any, 60, |program| {
        let Ok(abstraction) = abstract_program(program) else {
            return Finding::Broken("no abstraction was found".to_owned());
        };
        if abstraction.havocs.is_empty() || !abstraction.assumptions.is_empty() {
            return Finding::Vacuous;
        }
        Finding::of_all([Model::Sc, Model::Tso].map(|model| {
            let original = reach(program, model, COPIES, MAX_STATES);
            let weakened = reach(&abstraction.program, model, COPIES, 4 * MAX_STATES);
            if original.states.is_subset(&weakened.states) {
                Finding::Holds
            } else if weakened.finished {
                Finding::Broken(format!("{:?} loses a state under {model:?}", abstraction.havocs))
            } else {
                Finding::Vacuous
            }
        }))
    });
}

#[test]
fn an_abstraction_is_robust_and_an_exact_one_adds_no_memory_state() {
    for_random_programs(Family::Any, 60, |program| {
        let Ok(abstraction) = abstract_program(program) else { return Finding::Vacuous };
        let havocs = &abstraction.havocs;
        if havocs.is_empty() {
            return Finding::Vacuous;
        }
        if !is_proved_robust(&abstraction.program)
            || judge(&abstraction.program, Notion::Value, COPIES, MAX_STATES).differs
        {
            return Finding::Broken(format!("{havocs:?} is not robust"));
        }
        if havocs.values().all(|shape| matches!(shape, Shape::Exact(_))) {
            let [original, weakened] = [program, &abstraction.program].map(sc_states);
            let memories = |reached: &Reached| -> BTreeSet<_> {
                reached.states.iter().map(|state| state.memory.clone()).collect()
            };
            if original.finished && !memories(&weakened).is_subset(&memories(&original)) {
                return Finding::Broken(format!("{havocs:?} is not exact"));
            }
        }
        Finding::Holds
    });
}

fn sc_states(program: &Program) -> Reached {
    reach(program, Model::Sc, COPIES, MAX_STATES)
}

#[test]
fn rulings_on_asserts_agree_with_the_judge() {
    for_random_programs(Family::WithAsserts, 100, |program| {
        let claims = prove_asserts(program, false, Budget(10_000));
        if claims.is_empty() {
            return Finding::Vacuous;
        }
        let tso = reach(program, Model::Tso, COPIES, MAX_STATES);
        Finding::of_all(claims.iter().map(|claim| {
            let fails = claim.steps.iter().any(|step| tso.failed_asserts.contains(step));
            let fault = match claim.ruling {
                Ruling::Proved(..) if fails => "is proved, but fails",
                Ruling::Fails(_) if !fails && tso.exhaustive => "is refuted, but holds",
                Ruling::Unknown(_) if fails && tso.exhaustive => "is unknown, but plainly fails",
                Ruling::Unknown(_) => return Finding::Vacuous,
                _ => return Finding::Holds,
            };
            Finding::Broken(format!("the assert on line {} {fault}", claim.span.line))
        }))
    });
}
