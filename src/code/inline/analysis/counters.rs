//! Long counted loops. A counter that only ends its loop need not count: after each round it may
//! go back to its first value or skip to its last, which spares later stages a state per round.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Analysis, Relevance};
use crate::code::inline::graph::{Action, Graph, Loop};
use crate::code::inline::term::{Term, Terms};

/// A loop that stores keeps its counter below this many rounds, so that a witness can finish it.
const LONG_LOOP: u64 = 1000;
/// How far from a test's constant its outcome may change.
const SLACK: i64 = 2;

#[derive(Clone, Copy)]
pub struct Acceleration {
    pub first: i64,
    pub last: i64,
    /// The loop only loads, so one round can be repeated as often as it skips.
    pub exact: bool,
}

#[derive(Clone, Copy)]
enum Mention {
    SetFrom(Term),
    CopiedTo(Term),
    Tested(Term),
    Other,
}

#[derive(Default)]
pub struct Counters {
    pub accelerations: FxHashMap<Term, Acceleration>,
    /// The counters and their copies, which no longer hold the values of the source.
    pub abstracted: FxHashSet<Term>,
}

impl Counters {
    pub fn of(
        graph: &Graph,
        terms: &mut Terms,
        analysis: &Analysis,
        relevance: &Relevance,
    ) -> Self {
        let mentions = mentions(graph, terms, analysis, relevance);
        let mut counters = Self::default();
        for cycle in &graph.loops {
            for &counter in cycle.variables.iter().filter(|&&it| relevance.keeps_variable(it)) {
                let Some((copies, first, test)) = family(terms, &mentions, counter) else {
                    continue;
                };
                let Some(last) = turning_point(terms, test, counter, first) else { continue };
                let exact = only_loads(cycle, counter, analysis, relevance);
                if exact || first.abs_diff(last) >= LONG_LOOP {
                    counters.accelerations.insert(counter, Acceleration { first, last, exact });
                    counters.abstracted.extend(copies);
                }
            }
        }
        counters
    }
}

fn mentions(
    graph: &Graph,
    terms: &Terms,
    analysis: &Analysis,
    relevance: &Relevance,
) -> FxHashMap<Term, Vec<Mention>> {
    let mut mentions: FxHashMap<_, Vec<_>> = FxHashMap::default();
    let mut note = |term, mention| {
        terms.for_each_leaf(term, &mut |leaf| mentions.entry(leaf).or_default().push(mention))
    };
    for (id, edge) in graph.edges.iter_enumerated().filter(|(id, _)| relevance.keeps(*id)) {
        match &edge.action {
            Action::Assume(test) => note(*test, Mention::Tested(*test)),
            Action::Assign(values) => {
                for &(variable, value) in
                    values.iter().filter(|pair| relevance.keeps_variable(pair.0))
                {
                    note(variable, Mention::SetFrom(value));
                    note(value, Mention::CopiedTo(variable));
                }
            }
            _ => {
                for access in analysis
                    .uses_of(id)
                    .filter(|it| relevance.keeps_class(it.class))
                    .map(|it| &it.access)
                {
                    let inputs = [access.address, access.wait_for, access.write_if];
                    inputs
                        .into_iter()
                        .chain(access.write)
                        .for_each(|term| note(term, Mention::Other));
                }
            }
        }
    }
    mentions
}

/// The counter with its copies, its first value, and its test, if it has one and no other use.
fn family(
    terms: &mut Terms,
    mentions: &FxHashMap<Term, Vec<Mention>>,
    counter: Term,
) -> Option<(FxHashSet<Term>, i64, Term)> {
    let (mut members, mut pending) = (FxHashSet::default(), vec![counter]);
    let (mut first, mut test, mut sources) = (None, None, Vec::new());
    while let Some(member) = pending.pop() {
        if !members.insert(member) {
            continue;
        }
        for &mention in mentions.get(&member)? {
            match mention {
                Mention::CopiedTo(copy) => pending.push(copy),
                Mention::SetFrom(value) => match terms.as_constant(value) {
                    Some(value) if member == counter && *first.get_or_insert(value) == value => {}
                    _ => sources.push(value),
                },
                Mention::Tested(this) if member == counter => {
                    let known = *test.get_or_insert(this);
                    if this != known && this != terms.not(known) {
                        return None;
                    }
                }
                _ => return None,
            }
        }
    }
    let is_step = |leaf| members.contains(&leaf) || terms.as_constant(leaf).is_some();
    let steps_only = sources.iter().all(|&value| !terms.any_leaf(value, |leaf| !is_step(leaf)));
    steps_only.then_some((members, first?, test?))
}

/// The value nearest to `first` for which the test comes out the other way.
fn turning_point(terms: &mut Terms, test: Term, counter: Term, first: i64) -> Option<i64> {
    let mut constants = Vec::new();
    terms.for_each_leaf(test, &mut |leaf| constants.extend(terms.as_constant(leaf)));
    let mut outcome = |value| {
        let value = terms.constant(value);
        let outcome = terms.substitute(test, &[(counter, value)]);
        terms.as_constant(outcome).map(|outcome| outcome != 0)
    };
    let opposite = Some(!outcome(first)?);
    let near = constants.iter().flat_map(|it| it.saturating_sub(SLACK)..=it.saturating_add(SLACK));
    near.filter(|&value| outcome(value) == opposite).min_by_key(|value| value.abs_diff(first))
}

fn only_loads(cycle: &Loop, counter: Term, analysis: &Analysis, relevance: &Relevance) -> bool {
    let mut uses = analysis.uses_in(cycle.body.clone());
    !uses.any(|it| it.access.write.is_some() && relevance.keeps_class(it.class))
        && cycle.variables.iter().all(|&other| other == counter || !relevance.keeps_variable(other))
}
