//! Random rules, against an evaluator that tries every assignment of the variables.

use std::collections::BTreeSet;
use std::fmt::Write;

use fastrand::Rng;

use super::{Datum, compile, evaluate};

const NODES: Datum = 6;
const VARIABLES: [&str; 4] = ["a", "b", "c", "d"];
/// `R1` and `R2` form the first stratum, and `R3` and `R4` the second.
const NAMES: [&str; 5] = ["Edge", "R1", "R2", "R3", "R4"];
const STRATA: [[usize; 2]; 2] = [[1, 2], [3, 4]];

/// A relation and two variables.
#[derive(Clone, Copy)]
struct Atom(usize, [usize; 2]);

struct Rule {
    head: Atom,
    holds: Vec<Atom>,
    lacks: Option<Atom>,
    less: Option<[usize; 2]>,
}

fn random_rule(rng: &mut Rng, head: usize, [lowest, highest]: [usize; 2]) -> Rule {
    let holds: Vec<_> = (0..rng.usize(1..4))
        .map(|_| Atom(rng.usize(..=highest) * rng.usize(..2), [rng.usize(..4), rng.usize(..4)]))
        .collect();
    let bound = |rng: &mut Rng| [0, 1].map(|_| holds[rng.usize(..holds.len())].1[rng.usize(..2)]);
    Rule {
        head: Atom(head, bound(rng)),
        lacks: rng.bool().then(|| Atom(rng.usize(..lowest), bound(rng))),
        less: (rng.u8(..4) == 0).then(|| bound(rng)),
        holds,
    }
}

fn print(rules: &[Rule]) -> String {
    let atom =
        |&Atom(name, [x, y]): &Atom| format!("{}({}, {})", NAMES[name], VARIABLES[x], VARIABLES[y]);
    let mut text: String =
        NAMES[1..].iter().map(|name| format!("struct {name}(i64, i64);\n")).collect();
    for rule in rules {
        let mut body: Vec<_> = rule.lacks.iter().map(|lacks| format!("!{}", atom(lacks))).collect();
        body.extend(rule.holds.iter().map(atom));
        body.extend(rule.less.map(|[x, y]| format!("({} < {})", VARIABLES[x], VARIABLES[y])));
        writeln!(text, "{} <- {};", atom(&rule.head), body.join(", ")).unwrap();
    }
    text
}

fn by_brute_force(rules: &[Rule], edges: &[[Datum; 2]]) -> Vec<Vec<Datum>> {
    let mut facts: BTreeSet<_> = edges.iter().map(|&edge| (0, edge)).collect();
    for stratum in STRATA {
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for rule in rules.iter().filter(|rule| stratum.contains(&rule.head.0)) {
                for digits in 0..NODES.pow(4) {
                    let value = |variable: usize| digits / NODES.pow(variable as u32) % NODES;
                    let ground = |Atom(name, variables)| (name, variables.map(value));
                    if rule.holds.iter().all(|&atom| facts.contains(&ground(atom)))
                        && rule.lacks.is_none_or(|atom| !facts.contains(&ground(atom)))
                        && rule.less.is_none_or(|[x, y]| value(x) < value(y))
                    {
                        grew |= facts.insert(ground(rule.head));
                    }
                }
            }
        }
    }
    facts.iter().filter(|fact| fact.0 == NAMES.len() - 1).map(|fact| fact.1.to_vec()).collect()
}

fn random_rules(rng: &mut Rng) -> Vec<Rule> {
    let heads = STRATA.iter().flat_map(|&stratum| stratum.map(|head| [(head, stratum); 3]));
    heads.flatten().map(|(head, stratum)| random_rule(rng, head, stratum)).collect()
}

#[test]
fn the_evaluator_agrees_with_brute_force() {
    let mut tuples = 0;
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let rules = random_rules(&mut rng);
        let edges: Vec<_> =
            (0..rng.usize(..24)).map(|_| [0, 1].map(|_| rng.i64(0..NODES))).collect();
        let (text, expected) = (print(&rules), by_brute_force(&rules, &edges));
        assert_eq!(evaluate(&[&text], &edges).unwrap(), expected, "{text}{edges:?}");
        tuples += expected.len();
    }
    assert!(tuples > 1000, "the rules derive too little to test anything: {tuples}");
}

#[test]
fn damaged_rules_compile_or_get_an_error_with_a_place() {
    let pieces = ["!", "(", ")", ",", ";", "_", "\"", "\\", "é", "let ", "-", "@", "///", "/*", ""];
    for seed in 0..2000 {
        let mut rng = Rng::with_seed(seed);
        let mut text = print(&random_rules(&mut rng));
        let start = rng.usize(..text.len() - 2);
        text.replace_range(start..start + rng.usize(..3), pieces[rng.usize(..pieces.len())]);
        if let Err(error) = compile(&[&text]) {
            assert!(text.get(error.span.unwrap().bytes().unwrap()).is_some(), "{text}");
        }
    }
}
