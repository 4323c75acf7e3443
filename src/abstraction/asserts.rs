//! Decides a program's asserts on TSO.
//!
//! Whether an assert fails depends only on the values that its thread has read. A robust program
//! reads on TSO what it reads in some SC run, and an abstraction can read all that the original
//! can. So what holds for a robust abstraction under SC holds for the original on TSO. The converse
//! is false, so a failure is only ever a run of the original.

use std::rc::Rc;

use super::{Abstraction, Havocs, abstractions, rewrite, why_none};
use crate::check::{self, Settings, Verdict};
use crate::program::{Notion, Op, Program, StepId};
use crate::prove::proof::Invariants;
use crate::search::machine::Run;
use crate::search::{self, AssertStatus, Budget};
use crate::sorted::VecMap;
use crate::source::Span;

/// Every way is first tried with this budget, so that an easy answer never waits for a hard one.
const FIRST_PASS: Budget = Budget(5_000);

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
    let mut all = Claims::of(program);
    if all.is_closed() {
        return all.claims;
    }
    let first_pass = (!static_only).then_some(budget.min(FIRST_PASS));
    if let Some(first_pass) = first_pass {
        all.refute(search::refute_asserts(program, first_pass));
    }
    if all.is_closed() {
        return all.claims;
    }
    let base = rewrite::with_visible_asserts(program);
    let mut tried = Vec::new();
    for abstraction in abstractions(&base).map(Rc::new) {
        let may_succeed = all.try_abstraction(&abstraction, first_pass);
        if all.is_closed() {
            return all.claims;
        }
        tried.push((abstraction, may_succeed));
    }
    if tried.is_empty() {
        why_none(program).iter().for_each(|reason| all.doubt_all(reason));
    }
    if static_only {
        all.doubt_all("the invariants do not imply it, and `--static-only` skips the search");
    } else {
        search_in_full(&mut all, program, &base, tried, budget);
    }
    all.claims
}

/// `tried` has each abstraction with whether a longer search of it could prove more.
fn search_in_full(
    all: &mut Claims,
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
    tried.retain(|&(_, may_succeed)| may_succeed);
    for (abstraction, _) in &tried {
        if !all.is_closed() {
            all.try_abstraction(abstraction, Some(Budget(budget.0 / tried.len() as u64)));
        }
    }
    if !all.is_closed() {
        all.refute(search::refute_asserts(program, budget));
        all.doubt_all("no TSO run of the program was found in which it fails");
    }
}

/// The assert steps that neither the invariants nor a short search show to hold under SC.
pub fn unproved_asserts(program: &Program) -> Vec<StepId> {
    let mut unproved: Vec<_> = assert_steps(program).collect();
    if !unproved.is_empty() {
        let invariants = Invariants::of(program);
        unproved.retain(|&step| !invariants.proves(step));
    }
    if !unproved.is_empty() {
        let statuses = search::explore_asserts(program, FIRST_PASS);
        unproved.retain(|step| statuses[step] != AssertStatus::Holds);
    }
    unproved
}

pub fn assert_steps(program: &Program) -> impl Iterator<Item = StepId> {
    program.steps.indices().filter(|&step| matches!(program.steps[step].op, Op::Assert(_)))
}

/// The claims, with what is known of each so far.
struct Claims {
    claims: Vec<Claim>,
}

impl Claims {
    fn of(program: &Program) -> Self {
        let mut by_span = VecMap::<_, Vec<_>>::new();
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

    fn refute(&mut self, mut failures: VecMap<StepId, Run>) {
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
        let mut may_succeed = false;
        for claim in self.open_claims() {
            let unproved = claim.steps.iter().map(|step| &statuses[step]);
            let worst = unproved.max_by_key(|status| match status {
                AssertStatus::Holds => 0,
                AssertStatus::Undecided(_) => 1,
                AssertStatus::Violated(_) => 2,
            });
            match worst {
                Some(AssertStatus::Violated(_)) if abstraction.havocs.is_empty() => {
                    may_succeed = true
                }
                Some(AssertStatus::Violated(_)) => claim
                    .doubt("it fails in an abstraction, which can do more than the program itself"),
                Some(AssertStatus::Undecided(reasons)) => {
                    may_succeed = true;
                    if budget != FIRST_PASS {
                        reasons.iter().for_each(|reason| claim.doubt(reason));
                    }
                }
                _ => claim.ruling = Ruling::Proved(Basis::Search, Rc::clone(abstraction)),
            }
        }
        may_succeed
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
