//! Decides a program's asserts on TSO.
//!
//! Whether an assert fails depends only on the values that its thread has read. A robust program
//! reads on TSO what it reads in some SC run, and an abstraction can read all that the original
//! can. So what holds for a robust abstraction under SC holds for the original on TSO. The converse
//! is false, so a failure is only ever a run of the original.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::{Abstraction, Havocs, abstractions, rewrite, why_none};
use crate::check::{self, Settings, Verdict};
use crate::program::{Notion, Op, Program, StepId};
use crate::prove::proof::Invariants;
use crate::search::machine::Run;
use crate::search::{self, AssertStatus, Budget};
use crate::source::Span;

/// Every way is first tried with this budget, so that an easy answer never waits for a hard one.
const GLANCE: Budget = Budget(5_000);

/// One `assert` of the source. A procedure that is called twice has two steps for it.
pub struct Claim {
    pub span: Span,
    pub steps: Vec<StepId>,
    pub ruling: Ruling,
}

#[derive(Clone)]
pub enum Ruling {
    /// It holds under SC for this robust abstraction.
    Proved(Basis, Rc<Abstraction>),
    /// It fails in this replayed TSO run of the original.
    Fails(Run),
    /// With the reasons, in words for the user.
    Unknown(Vec<String>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    Invariants,
    /// All SC states were visited.
    Search,
}

/// Rules on each assert, in the order of the source.
pub fn prove_asserts(program: &Program, static_only: bool, budget: Budget) -> Vec<Claim> {
    let mut docket = Docket::of(program);
    if docket.is_closed() {
        return docket.claims;
    }
    let glance = (!static_only).then_some(budget.min(GLANCE));
    if let Some(glance) = glance {
        docket.refute(search::refute_asserts(program, glance));
    }
    if docket.is_closed() {
        return docket.claims;
    }
    let base = rewrite::with_visible_asserts(program);
    let mut tried = Vec::new();
    for abstraction in abstractions(&base).map(Rc::new) {
        let hopeful = docket.try_abstraction(&abstraction, glance);
        if docket.is_closed() {
            return docket.claims;
        }
        tried.push((abstraction, hopeful));
    }
    if tried.is_empty() {
        why_none(program).iter().for_each(|reason| docket.doubt_all(reason));
    }
    if static_only {
        docket.doubt_all("the invariants do not imply it, and `--static-only` skips the search");
    } else {
        search_in_full(&mut docket, program, &base, tried, budget);
    }
    docket.claims
}

/// `tried` has each abstraction with whether a longer search of it could prove more.
fn search_in_full(
    docket: &mut Docket,
    program: &Program,
    base: &Program,
    mut tried: Vec<(Rc<Abstraction>, bool)>,
    budget: Budget,
) {
    if tried.iter().all(|(abstraction, _)| !abstraction.havocs.is_empty()) {
        let settings = Settings { notion: Notion::Value, budget, ..Settings::default() };
        let outcome = check::check(base, settings);
        if outcome.verdict == Verdict::Robust {
            let mut itself = Abstraction::of(base, Havocs::new());
            itself.assume(&outcome.assumptions);
            tried = vec![(Rc::new(itself), true)];
        }
    }
    tried.retain(|&(_, hopeful)| hopeful);
    for (abstraction, _) in &tried {
        if !docket.is_closed() {
            docket.try_abstraction(abstraction, Some(Budget(budget.0 / tried.len() as u64)));
        }
    }
    if !docket.is_closed() {
        docket.refute(search::refute_asserts(program, budget));
        docket.doubt_all("no TSO run of the program was found in which it fails");
    }
}

/// The assert steps that neither the invariants nor a short search show to hold under SC.
pub fn lost_asserts(program: &Program) -> Vec<StepId> {
    let mut lost: Vec<_> = assert_steps(program).collect();
    if !lost.is_empty() {
        let invariants = Invariants::of(program);
        lost.retain(|&step| !invariants.proves(step));
    }
    if !lost.is_empty() {
        let statuses = search::explore_asserts(program, GLANCE);
        lost.retain(|step| statuses[step] != AssertStatus::Holds);
    }
    lost
}

pub fn assert_steps(program: &Program) -> impl Iterator<Item = StepId> {
    program.steps.indices().filter(|&step| matches!(program.steps[step].op, Op::Assert(_)))
}

/// The claims, with what is known of each so far.
struct Docket {
    claims: Vec<Claim>,
}

impl Docket {
    fn of(program: &Program) -> Self {
        let mut by_span = BTreeMap::<_, Vec<_>>::new();
        for step in assert_steps(program) {
            by_span.entry(program.steps[step].origin.span).or_default().push(step);
        }
        let claim = |(span, steps)| Claim { span, steps, ruling: Ruling::Unknown(Vec::new()) };
        Self { claims: by_span.into_iter().map(claim).collect() }
    }

    fn is_closed(&self) -> bool {
        !self.claims.iter().any(Claim::is_open)
    }

    fn open_claims(&mut self) -> impl Iterator<Item = &mut Claim> {
        self.claims.iter_mut().filter(|claim| claim.is_open())
    }

    fn doubt_all(&mut self, reason: &str) {
        self.open_claims().for_each(|claim| claim.doubt(reason));
    }

    fn refute(&mut self, mut failures: BTreeMap<StepId, Run>) {
        for claim in self.open_claims() {
            if let Some(run) = claim.steps.iter().find_map(|step| failures.remove(step)) {
                claim.ruling = Ruling::Fails(run);
            }
        }
    }

    /// Proves what it can, and says whether a larger budget might prove more.
    fn try_abstraction(&mut self, abstraction: &Rc<Abstraction>, budget: Option<Budget>) -> bool {
        let invariants = Invariants::of(&abstraction.program);
        let mut assuming = Abstraction::clone(abstraction);
        assuming.assume(&invariants.assumptions());
        let assuming = Rc::new(assuming);
        for claim in self.open_claims() {
            if claim.steps.iter().all(|&step| invariants.proves(step)) {
                claim.ruling = Ruling::Proved(Basis::Invariants, Rc::clone(&assuming));
            }
        }
        let Some(budget) = budget.filter(|_| !self.is_closed()) else { return false };
        let statuses = search::explore_asserts(&abstraction.program, budget);
        let mut hopeful = false;
        for claim in self.open_claims() {
            let unproved = claim.steps.iter().map(|step| &statuses[step]);
            let worst = unproved.max_by_key(|status| match status {
                AssertStatus::Holds => 0,
                AssertStatus::Undecided(_) => 1,
                AssertStatus::Violated(_) => 2,
            });
            match worst {
                Some(AssertStatus::Violated(_)) if abstraction.havocs.is_empty() => hopeful = true,
                Some(AssertStatus::Violated(_)) => claim
                    .doubt("it fails in an abstraction, which can do more than the program itself"),
                Some(AssertStatus::Undecided(reasons)) => {
                    hopeful = true;
                    if budget != GLANCE {
                        reasons.iter().for_each(|reason| claim.doubt(reason));
                    }
                }
                _ => claim.ruling = Ruling::Proved(Basis::Search, Rc::clone(abstraction)),
            }
        }
        hopeful
    }
}

impl Claim {
    fn is_open(&self) -> bool {
        matches!(self.ruling, Ruling::Unknown(_))
    }

    fn doubt(&mut self, reason: &str) {
        if let Ruling::Unknown(reasons) = &mut self.ruling
            && !reasons.iter().any(|known| known == reason)
        {
            reasons.push(reason.to_owned());
        }
    }
}
