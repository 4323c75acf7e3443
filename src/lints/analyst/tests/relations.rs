//! The descriptive relations.

use crate::formats::Format::Automata;
use crate::lints::analyst::RuleSet;
use crate::lints::analyst::built_in::declared_in;
use crate::lints::analyst::describe::{FILES, describer};
use crate::program::Notion;

/// The tuples of a relation for one thread. Its transitions are separated by `;`, and start at `a`.
fn tuples(relation: &str, transitions: &str) -> String {
    let text =
        format!("thread t initial a transition {} end", transitions.replace(';', "\ntransition"));
    let (rules, names) = (RuleSet::default(), [relation.to_owned()]);
    let rows =
        rules.list(&names, &Automata.program(&text), Notion::Value, |all| all[0].tab_separated());
    rows.unwrap().trim_end().replace('\t', " ").replace('\n', "; ")
}

#[test]
fn each_has_a_describer() {
    for relation in FILES.iter().flat_map(|(_, text)| declared_in(text)) {
        assert!(describer(&relation.name).is_some(), "{relation}");
    }
}

#[test]
fn steps_have_kinds_lines_and_registers() {
    let thread = "a b lock; b c read r 7; c d write + r r 7; d e unlock; e f mfence";
    assert_eq!(tuples("Kind", thread), "0 begin-atomic; 1 load; 2 store; 3 end-atomic; 4 fence");
    assert_eq!(tuples("Line", thread), "0 1; 1 2; 2 3; 3 4; 4 5");
    assert_eq!(tuples("Atomic", thread), "1; 2; 3");
    assert_eq!(tuples("Fence", thread), "4 written");
    assert_eq!(tuples("Sets", thread), "1 0");
    assert_eq!(tuples("Uses", thread), "2 0");
    assert_eq!(tuples("Cell", thread), "0 mem[7]");
    assert_eq!(tuples("Initial", thread), "0 0");
}

#[test]
fn loops_hold_only_the_steps_on_a_cycle() {
    assert_eq!(tuples("InLoop", "a b noop; b c noop; c b noop; c d noop; d d noop"), "1; 2; 4");
    assert_eq!(tuples("InLoop", "a b noop; a c noop; c b noop"), "");
}

#[test]
fn constants_pass_through_registers_only_when_every_path_agrees() {
    let stored = |thread| tuples("StoresConstant", thread);
    assert_eq!(stored("a b local r 2; b c local s + r 1; c c write s 0"), "2 3");
    assert_eq!(stored("a b local r 2; a b local r 2; b c write r 0"), "2 2");
    assert_eq!(stored("a b local r 2; a b local r 3; b c write r 0"), "");
    assert_eq!(stored("a b local r 2; a b noop; b c write r 0"), "");
    assert_eq!(stored("a b write r 0; b a local r + r 1"), "");
    assert_eq!(
        tuples("Stores", "a b local p 4; b c write 1 p; c d read p 4; d e write 1 p"),
        "1 0"
    );
}

#[test]
fn invariants_give_locks_and_bounds() {
    let locked = "a b lock; b c read r 0; c d check == r 0; d e write 1 0; e f unlock; \
                  f g write 5 1; g h write 0 0; h a read s 1";
    let holds = tuples("Holds", locked);
    assert!(holds.contains("5 0") && !holds.contains("7 0"), "{holds}");
    assert_eq!(tuples("AtMost", "a b write 5 1; b c read r 1"), "0 5; 1 5");
    assert_eq!(tuples("AtLeast", "a b write -2 1"), "0 -2");
}

#[test]
fn no_way_on_gives_the_refused_ranges() {
    let refused = |thread| tuples("NoWayOn", thread);
    assert_eq!(refused("a b check < r 3; a c check > r 9"), "0 0 3 9");
    assert_eq!(
        refused("a b check == r 0; a c check == 1 r"),
        "0 0 -2147483648 -1; 0 0 2 2147483647"
    );
    assert_eq!(refused("a b check r"), "0 0 0 0");
    assert_eq!(refused("a b check < r 3; a c check ! < r 3"), "");
    assert_eq!(refused("a b check < r 3; a c noop"), "");
    assert_eq!(refused("a b check < r 3; a c check > s 3"), "");
}
