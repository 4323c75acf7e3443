use std::fmt::Write;

use super::*;
use crate::formats::Format;
use crate::program::{Gap, Program, StepId};
use crate::search::Budget;
use crate::source::{FileId, Source, Span};

fn parse(text: &str) -> Program {
    Format::Tso.parse(&Source::from_text("test.tso", text)).unwrap()
}

/// The lines of each hazard's store and load, and whether it has a witness.
fn hazards(text: &str) -> Vec<(u32, u32, bool)> {
    let program = parse(text);
    let line = |step: StepId| program.steps[step].origin.span.line;
    let hazards = check(&program, Settings::default()).hazards;
    hazards.iter().map(|it| (line(it.write), line(it.read), it.witness.is_some())).collect()
}

/// Robust, as the product of the two counters is never 7, which takes a search to see.
fn counting_to(limit: u32) -> Program {
    parse(&format!(
        "var x, y, n;
         thread a {{ local i, r; while (i < {limit}) {{ i := i + 1; n := i * i; }} }}
         thread b {{ local r; r := n; if (r * r == 7) {{ x := 1; r := y; }} }}
         thread c {{ local r; y := 1; fence; r := x; }}"
    ))
}

#[test]
fn each_store_that_can_be_seen_late_has_a_hazard_and_the_nearest_is_first() {
    let with_test = |test: &str| {
        hazards(&format!(
            "var x, y, z; thread a {{ local r;
               x := 1;
               z := 1;
               r := y; }}
             thread b {{ local r; y := 1; fence; r := x; if ({test}) r := z; }}"
        ))
    };
    assert_eq!(with_test("r < 2"), [(3, 4, true), (2, 4, true)]);
    assert_eq!(with_test("r * r == 2"), [(2, 4, true)]);
}

#[test]
fn a_load_that_the_search_refutes_is_dropped() {
    let text = "var x, y, z; thread a { local r;
                  x := 1;
                  r := y;
                  if (r * r == 2) r := z; }
                thread b { local r; y := 2; z := 1; fence; r := x; }";
    assert_eq!(hazards(text), [(2, 3, true)]);
}

#[test]
fn exhaustion_proves_and_a_spent_budget_names_its_flag() {
    let outcome = check(&counting_to(100), Settings::default());
    assert_eq!((outcome.verdict, outcome.tier), (Verdict::Robust, Tier::Search));

    let outcome = check(&counting_to(100), Settings { budget: Budget(50), ..Settings::default() });
    assert_eq!(outcome.verdict, Verdict::Unknown);
    assert!(outcome.reasons[0].contains("--budget") && outcome.hazards.len() == 1);
}

#[test]
fn a_gap_forbids_robust() {
    for mut program in [parse("var x; thread a { x := 1; }"), counting_to(100)] {
        let span = Span::at(FileId::INPUT, 1, 1);
        program.gaps.push(Gap { span, reason: "a gap".to_owned() });
        let outcome = check(&program, Settings::default());
        assert_eq!((outcome.verdict, &outcome.reasons[0][..]), (Verdict::Unknown, "a gap"));
    }
}

#[test]
fn a_cycle_through_many_threads_is_followed() {
    const THREADS: usize = 24;
    let mut text = "var f[];".to_owned();
    for own in 0..THREADS {
        let next = (own + 1) % THREADS;
        writeln!(text, "thread t{own} {{ local r; f[{own}] := 1; r := f[{next}]; }}").unwrap();
    }
    let outcome = check(&parse(&text), Settings { budget: Budget(5_000), ..Settings::default() });
    assert_eq!(outcome.verdict, Verdict::NotRobust);
}

#[test]
fn the_threads_that_start_the_racers_are_drawn_in_among_idle_ones() {
    let mut text = "var x, y, go, ready, noise;
        thread boot { go := 1; }
        thread main { while (go == 0) skip; ready := 1; }
        thread a { local r; while (ready == 0) skip; x := 1; r := y; }
        thread b { local r; while (ready == 0) skip; y := 1; r := x; }"
        .to_owned();
    for idle in 0..6 {
        writeln!(text, "thread idle{idle} {{ while (*) fetch_add(noise, {idle}); }}").unwrap();
    }
    let outcome = check(&parse(&text), Settings::default());
    let witness = outcome.hazards.iter().find_map(|hazard| hazard.witness.as_ref()).unwrap();
    assert!(witness.run.events.iter().all(|event| event.actor.thread.index() < 4));
}

#[test]
fn a_farther_store_that_the_search_refutes_is_dropped() {
    let text = "var x, y, z; thread a { local r;
                  z := 1;
                  x := 1;
                  r := y; }
                thread b { local r; y := 1; fence; r := x; if (r * r == 2) r := z; }";
    assert_eq!(hazards(text), [(3, 4, true)]);
}

#[test]
fn every_pair_is_listed_until_there_are_too_many() {
    let outcome = |length: usize| {
        let (stores, loads) = ("x := *; ".repeat(length), "r := y; ".repeat(length));
        let program = parse(&format!(
            "var x, y; thread a {{ local r; {stores} {loads} }}
             thread b {{ local r; y := 1; fence; r := x; }}"
        ));
        let outcome = check(&program, Settings { static_only: true, ..Settings::default() });
        (outcome.hazards.len(), outcome.every_pair)
    };
    assert_eq!(outcome(20), (400, true));
    assert_eq!(outcome(70), (70, false));
}
