//! The relations about the source, on facts that are written by hand.

use std::path::Path;

use crate::code::source_facts::*;
use crate::lints::analyst::built_in::declared_in;
use crate::lints::analyst::{RuleSet, Summaries, Target};
use crate::program::{Notion, Ordering, Program};
use crate::source::{InputError, Position};

impl Target for SourceFacts {
    fn program(&self) -> Result<&Program, InputError> {
        Err(InputError::new("a rule about the source asked for steps"))
    }

    fn source(&self) -> &SourceFacts {
        self
    }

    fn summaries(&self, _: Notion) -> Result<Summaries, InputError> {
        Ok(Summaries::default())
    }

    fn is_small(&self) -> bool {
        false
    }
}

/// Functions are separated by `|` and events by `;`. Each event goes on to the next, or to those
/// that it lists after `>`. Events, functions and locations are known by their numbers.
fn facts(text: &str) -> SourceFacts {
    let mut facts = SourceFacts::default();
    facts.locations.extend(["a", "b"].map(|name| Some(name.to_owned())));
    for body in text.split('|') {
        let (function, entry) = (facts.functions.next_idx(), facts.events.next_idx());
        for event in body.split(';') {
            let (what, next) = event.split_once('>').unwrap_or((event, ""));
            let mut next: Events = next.split_whitespace().map(number).collect();
            next.extend(next.is_empty().then(|| facts.events.next_idx() + 1));
            let position = Position::at(Path::new("a.c"), facts.events.len() as u32, 0);
            facts.events.push(Event { function, position, action: action(what.trim()), next });
        }
        let (exit, public) = (facts.events.last_idx(), body.trim().starts_with("public"));
        facts.events[exit].next.clear();
        facts.functions.push(Function {
            name: "f".into(),
            public,
            address_taken: false,
            entry,
            exit,
        });
    }
    facts
}

fn number<T: index_vec::Idx>(text: &str) -> T {
    T::from_usize(text.parse().unwrap())
}

fn action(text: &str) -> Action {
    let access = |ordering| Access {
        loads: true,
        stores: false,
        locations: [LocationId::new(0)][..].into(),
        ordering: Some(ordering),
        is_unshared: false,
        stores_new_object: false,
        pointer_from: Events::new(),
        index_from: Events::new(),
    };
    match text.split_once(' ').unwrap_or((text, "?")) {
        ("plain", _) => Action::Access(access(Ordering::Plain).into()),
        ("atomic", _) => Action::Access(access(Ordering::Relaxed).into()),
        ("if", load) => Action::Branch((load != "?").then(|| number(load)).into_iter().collect()),
        ("call", callee) => {
            Action::Call { name: "f".into(), callee: Some(number(callee)), is_wrapper: false }
        }
        ("lock", lock) => Action::Lock((lock != "?").then(|| number(lock))),
        ("unlock", lock) => Action::Unlock((lock != "?").then(|| number(lock))),
        _ => Action::Pass,
    }
}

fn tuples(relation: &str, text: &str) -> String {
    let (rules, names) = (RuleSet::default(), [relation.to_owned()]);
    let rows = rules.list(&names, &facts(text), Notion::Value, |all| all[0].tab_separated());
    rows.unwrap().trim_end().replace('\t', " ").replace('\n', "; ")
}

#[test]
fn none_needs_steps() {
    for relation in declared_in(super::FILE.1) {
        tuples(&relation.name, "entry; lock 0; atomic; if 2 > 4 5; call 0; exit");
    }
    assert_eq!(tuples("Small", "entry; exit"), "");
}

#[test]
fn order_goes_through_calls_and_round_loops() {
    let calls = "entry; call 1; exit | entry; exit";
    assert_eq!(tuples("Next", calls), "0 1; 1 2; 3 4");
    assert_eq!(tuples("NextAcrossCalls", calls), "0 1; 1 3; 3 4; 4 2");
    assert_eq!(tuples("Before", "entry; plain; atomic; exit"), "0 2; 1 2; 2 3");
    assert_eq!(tuples("Before", "entry; atomic; if > 1 3; exit"), "0 1; 1 1; 1 2; 1 3; 2 1");
    assert_eq!(tuples("Before", "entry; if > 2 3; atomic > 4; plain; exit"), "0 2; 1 2; 2 4");
}

#[test]
fn a_load_decides_one_side_of_a_branch_and_what_follows_a_wait() {
    assert_eq!(tuples("Decides", "entry; atomic; if 1 > 3 4; plain; plain; exit"), "1 3");
    assert_eq!(tuples("Decides", "entry; atomic; if 1 > 1 3; plain; exit"), "1 3; 1 4");
    let in_loop = "entry; plain; atomic; if 2 > 4 5; plain; if > 1 6; exit";
    assert_eq!(tuples("Decides", in_loop), "2 4");
    let asserted = "entry; atomic; if 1 > 3 4; abort > 3; plain; exit";
    assert_eq!(tuples("Decides", asserted), "");
    assert_eq!(tuples("Decides", "entry; plain; if 1 > 3 4; plain; exit"), "");
}

#[test]
fn a_lock_is_held_only_if_every_path_took_it() {
    assert_eq!(tuples("Held", "entry; lock 0; plain; unlock 0; exit"), "2 0; 3 0");
    assert_eq!(tuples("Held", "entry; if > 2 3; lock 0; plain; exit"), "");
    assert_eq!(tuples("Held", "entry; lock 0; lock 0; unlock 0; exit"), "2 0; 3 0; 4 0");
    assert_eq!(tuples("Held", "entry; lock 0; lock 1; unlock; exit"), "2 0; 3 0; 3 1; 4 0");
    assert_eq!(tuples("Held", "entry; lock; unlock 1; exit"), "2 2");
}

#[test]
fn locks_pass_between_callers_and_callees() {
    let wrappers =
        "entry; call 1; plain; call 2; exit | public; lock 0; exit | public; unlock 0; exit";
    assert_eq!(tuples("Held", wrappers), "2 0; 3 0; 7 0");
    assert_eq!(tuples("Released", wrappers), "10 0");
    let helper = "entry; lock 0; call 1; unlock 0; exit | entry; unlock 0; lock 0; exit";
    assert_eq!(tuples("Held", helper), "2 0; 3 0; 5 0; 6 0; 8 0");
    assert_eq!(tuples("Released", helper), "7 0");
    assert_eq!(tuples("Held", "entry; call 1; lock 0; call 1; exit | entry; exit"), "3 0; 4 0");
}

#[test]
fn locking_for_ever_ends() {
    let held = tuples("Held", "entry; lock 0; if > 1 3; call 0; exit");
    assert_eq!(held, "2 0; 3 0; 4 0");
}
