//! The judge itself, on programs whose verdicts are known.

use super::{Model, judge, reach};
use crate::formats::Format;
use crate::program::{Notion, Program};

fn parse(threads: &str) -> Program {
    Format::Tso.program(&format!("var x, y, z; {threads}"))
}

/// Whether there is a trace cycle, a value-aware cycle, and a run without an SC twin.
fn findings(threads: &str) -> [bool; 3] {
    let program = parse(threads);
    let [trace, value] = [Notion::Trace, Notion::Value].map(|n| judge(&program, n, 3, 100_000));
    [trace.cycle, value.cycle, value.differs]
}

/// The findings for a thread that stores to `x` and loads `y`, beside one that runs `body`.
fn against_store_then_load(body: &str) -> [bool; 3] {
    findings(&format!("thread p {{ local r; x := 1; r := y; }} thread q {{ local r, n; {body} }}"))
}

#[test]
fn store_buffering_differs_unless_both_sides_are_fenced() {
    assert_eq!(against_store_then_load("y := 1; fence; r := x;"), [true; 3]);
    let fenced = "thread p { local r; x := 1; fence; r := y; }
                  thread q { local r; y := 1; fence; r := x; }";
    assert_eq!(findings(fenced), [false; 3]);
}

#[test]
fn a_store_of_the_same_value_counts_only_in_traces() {
    assert_eq!(against_store_then_load("y := 0; r := x;"), [true, false, false]);
}

#[test]
fn final_memory_counts() {
    assert_eq!(against_store_then_load("y := 1; x := 2;"), [true; 3]);
}

#[test]
fn failed_wait_rounds_count_only_in_traces() {
    for wait in
        ["while (x == 0) skip;", "while (xchg(x, 0) == 0) skip;", "while (!cas(x, 1, 2)) skip;"]
    {
        assert_eq!(against_store_then_load(&format!("y := 1; {wait}")), [true, false, false]);
    }
}

#[test]
fn rounds_that_count_or_give_up_are_no_waits() {
    for body in [
        "y := 1; while (x == 0) n := n + 1; z := n;",
        "y := 1; while (x == 0 && *) skip;",
        "y := 1; assume x == 1;",
    ] {
        assert_eq!(against_store_then_load(body), [true; 3], "{body}");
    }
}

#[test]
fn a_havoc_conflicts_only_with_stores_that_break_its_constraint() {
    assert_eq!(against_store_then_load("y := 1; havoc(r, r <= x);"), [false; 3]);
    assert_eq!(against_store_then_load("y := 1; havoc(r, r >= x);"), [true; 3]);
}

#[test]
fn a_block_that_cannot_end_never_happens() {
    let differs = |wanted: u8| {
        let text = format!(
            "thread p initial a transition a b write 1 0 transition b c read r 1 end
             thread q initial a transition a b write 1 1 transition b c lock
             transition c d read r 0 transition d e check == r {wanted} transition e f unlock end"
        );
        let program = Format::Automata.program(&text);
        judge(&program, Notion::Trace, 1, 1_000).differs
    };
    assert_eq!([differs(0), differs(1)], [true, false]);
}

#[test]
fn an_assert_can_fail_under_tso_alone() {
    let program = parse(
        "thread p { x := 1; if (y == 0) assert fetch_add(z, 1) == 0; }
         thread q { y := 1; if (x == 0) assert fetch_add(z, 1) == 0; }",
    );
    let [sc, tso] = [Model::Sc, Model::Tso].map(|model| reach(&program, model, 1, 10_000));
    assert!(sc.exhaustive && sc.failed_asserts.is_empty());
    assert_eq!(tso.failed_asserts.len(), 2);
}
