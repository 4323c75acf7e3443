//! Read abstractions that make a program robust, and the asserts that they prove on TSO.
//!
//! Every [`Shape`] admits the value that the read would have found, so any choice of them
//! over-approximates the program. This module only proposes; the static tier alone decides whether
//! the result is robust.

mod asserts;
mod exact;
mod hints;
mod inference;
mod rewrite;
mod shape;

#[cfg(test)]
mod tests;

pub use asserts::{Basis, Claim, Ruling, prove_asserts};
pub use shape::Shape;

use crate::program::{Assumption, Notion, Program, StepId};
use crate::prove::proof;
use crate::sorted::{Sort, VecMap};
use inference::Inference;

/// The steps that the optional runs of the static tier may add up to, for each purpose.
const STEPS_TO_SPEND: usize = 20_000;

const NO_WRAP: &str = "no counter wraps round";

/// The reads that become havocs.
pub type Havocs = VecMap<StepId, Shape>;

/// A robust program that can do all that the original can. Steps keep their ids.
#[derive(Clone)]
pub struct Abstraction {
    pub program: Program,
    pub havocs: Havocs,
    /// What must hold of the original for this to be true, in words for the user.
    pub assumptions: Vec<&'static str>,
}

impl Abstraction {
    fn of(original: &Program, havocs: Havocs) -> Self {
        let program = shape::with_havocs(original, &havocs);
        let mut abstraction = Self { program, havocs, assumptions: Vec::new() };
        abstraction.assume(&original.assumptions);
        abstraction
    }

    fn assume(&mut self, assumptions: &[Assumption]) {
        self.assumptions.extend(assumptions.iter().map(|assumption| assumption.describe()));
        self.assumptions.order();
        self.assumptions.dedup();
    }

    fn unconstrained(&self) -> usize {
        self.havocs.values().filter(|&shape| *shape == Shape::Any).count()
    }
}

/// The abstraction to show: with the exact havocs written out, and of those found, the one under
/// which the most asserts may hold. The error gives the reasons why there is none.
pub fn abstract_program(program: &Program) -> Result<Abstraction, Vec<String>> {
    let base = rewrite::with_visible_asserts(program);
    let mut best: Option<(usize, Abstraction)> = None;
    for candidate in abstractions(&base) {
        let unproved = asserts::unproved_asserts(&candidate.program).len();
        if best.as_ref().is_none_or(|(fewest, _)| unproved < *fewest) {
            best = Some((unproved, candidate));
        }
        if unproved == 0 {
            break;
        }
    }
    let (_, mut abstraction) = best.ok_or_else(|| why_none(program))?;
    exact::write_out(&mut abstraction);
    rewrite::cut_back(&mut abstraction.program, program);
    if !is_proved_robust(&abstraction.program) {
        return Err(why_none(program));
    }
    Ok(abstraction)
}

/// Different abstractions of the program, the best first.
fn abstractions(program: &Program) -> impl Iterator<Item = Abstraction> {
    let mut inference = Inference::new(program.clone());
    let mut first = inference.next();
    let mut assumption = None;
    if first.as_ref().is_some_and(|found| found.unconstrained() > 0)
        && let Some(unwrapped) = rewrite::with_unbounded_counters(program)
    {
        let mut assuming = Inference::new(unwrapped);
        let found = assuming.next();
        let [with, without] = [&found, &first].map(|a| a.as_ref().map(Abstraction::unconstrained));
        if with.is_some() && with < without {
            (inference, first, assumption) = (assuming, found, Some(NO_WRAP));
        }
    }
    first.into_iter().chain(inference).map(move |mut found| {
        found.assumptions.extend(assumption);
        found
    })
}

/// How often the static tier may be run on the program for one purpose, up to `most` times.
fn affordable_runs(program: &Program, most: usize) -> usize {
    (STEPS_TO_SPEND / (program.steps.len() + 1)).min(most)
}

fn is_proved_robust(program: &Program) -> bool {
    proof::prove(program, Notion::Value).open.is_empty()
}

fn why_none(program: &Program) -> Vec<String> {
    if program.gaps.is_empty() {
        return vec!["no choice of havocs lets the static tier prove it robust".to_owned()];
    }
    program.gaps.iter().map(|gap| gap.reason.clone()).collect()
}
