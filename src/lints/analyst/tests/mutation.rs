//! Every clause and every guard of the core rules matters to some program of the corpus.
//!
//! Each is removed in turn, and the run-time evaluator must then give another result.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::engines::{compile, core_file, corpus, evaluate, screen_file, screen_relations};
use crate::lints::datalog::{Clause, RuleFile, Rules};
use crate::program::{Flow, Notion, Program};
use crate::prove::facts::{Access, Extraction, Table, TupleBudget};
use crate::prove::proof;

/// What the verdict and `explain` read.
const RESULTS: [&str; 6] =
    ["CriticalCycle", "AtomicWrite", "Candidate", "BufferFree", "LeftMover", "RightMover"];

/// The guards that cannot change a result, each after its head and the number of its clause.
const ONLY_SAVE_TIME: &[&str] = &[
    // A step that only dead ones lead to is dead itself.
    "Reachable 2: !Dead",
    // Without `Detailed`, a calm group is in no buffer-free pair.
    "Calm 1: Detailed",
    // `CriticalCycle` asks for a candidate again.
    "Delayed 1: Candidate",
    // An access that the store excludes is `Apart` from it, and so has no clash.
    "Leads 1: !Excludes",
    // As for `Delayed`.
    "Closes 1: Asks",
];

/// Each file that lacks one clause or one guard, with what it lacks.
fn mutants(original: &dyn Fn() -> RuleFile) -> Vec<(String, RuleFile)> {
    let (rules, mut mutants) = (original().rules, Vec::new());
    for (position, rule) in rules.iter().enumerate() {
        let head = &rule.head.relation.text;
        let number = rules[..=position].iter().filter(|it| it.head.relation.text == *head).count();
        let mut without_clause = original();
        without_clause.rules.remove(position);
        mutants.push((format!("{head} {number}"), without_clause));
        for (at, guard) in rule.body.iter().enumerate() {
            let guard = match guard {
                Clause::Holds(atom) => atom.relation.text.clone(),
                Clause::Lacks(atom) => format!("!{}", atom.relation.text),
                _ => format!("guard {}", at + 1),
            };
            let mut without_guard = original();
            without_guard.rules[position].body.remove(at);
            mutants.push((format!("{head} {number}: {guard}"), without_guard));
        }
    }
    mutants
}

/// The mutants that compile: an atom without which a variable has no value is no guard.
fn compiled_mutants(original: &dyn Fn() -> RuleFile) -> Vec<(String, Rules)> {
    let compiled = |(name, mut file): (String, RuleFile)| {
        // A relation that has lost its only clause is empty, which needs a clause to say so.
        let heads: BTreeSet<_> =
            file.rules.iter().map(|it| it.head.relation.text.clone()).collect();
        for mut rule in original().rules {
            if !heads.contains(&rule.head.relation.text) {
                rule.body.extend(never());
                file.rules.push(rule);
            }
        }
        Some((name, compile(&file).ok()?))
    };
    mutants(original).into_iter().filter_map(compiled).collect()
}

/// The mutants that give the same `results` as the original in every case.
pub fn survivors(
    original: &dyn Fn() -> RuleFile,
    cases: &[Vec<Table>],
    results: &[&str],
) -> Vec<String> {
    let outputs = |rules: &Rules, case: &Vec<Table>| -> Vec<_> {
        results.iter().map(|name| evaluate(rules, case, name)).collect()
    };
    let rules = compile(&original()).unwrap();
    let expected: Vec<_> = cases.iter().map(|case| outputs(&rules, case)).collect();
    let survives =
        |rules: &Rules| cases.iter().zip(&expected).all(|it| outputs(rules, it.0) == *it.1);
    let mutants = compiled_mutants(original).into_par_iter();
    mutants.filter_map(|(name, rules)| survives(&rules).then_some(name)).collect()
}

/// The facts as `explain` has them, as the last and the first stage do, and with all groups merged.
fn inputs(program: &Program, notion: Notion) -> [Vec<Table>; 4] {
    let detailed = proof::relations(program, notion);
    let mut plain = detailed.clone();
    plain.iter_mut().filter(|table| table.name == "Detailed").for_each(|table| table.len = 0);
    let (flow, accesses) = (Flow::of(program), Access::all_in(program));
    let within =
        |budget| Extraction::within(program, &flow, &accesses, notion, budget).facts.tables();
    [detailed, plain, within(TupleBudget::Quick), within(TupleBudget::Tuples(0))]
}

fn never() -> Vec<Clause> {
    let source = crate::source::Source::from_text("", "R() <- (false);");
    crate::lints::datalog::parse(&source).unwrap().rules.remove(0).body
}

#[test]
fn the_corpus_notices_each_missing_clause_and_guard() {
    let programs = corpus();
    let screened: Vec<_> = programs.iter().map(screen_relations).collect();
    let both = |program| {
        [Notion::Value, Notion::Trace].into_iter().flat_map(move |it| inputs(program, it))
    };
    let mut cases: Vec<_> = programs.par_iter().flat_map_iter(both).collect();
    cases.sort_by_key(|tables| tables.iter().map(|table| table.len).sum::<usize>());

    let mut unnoticed = survivors(&screen_file, &screened, &["Overtakes"]);
    unnoticed.extend(survivors(&core_file, &cases, &RESULTS));
    assert_eq!(unnoticed, ONLY_SAVE_TIME);
}
