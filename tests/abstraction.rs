//! `fencelint abstract` and `fencelint prove`, end to end.

pub mod common;

use std::process::Command;

use common::{BUGGY, Output, Scratch};
use serde_json::Value;

const WORK_STEALING: &str = include_str!("../corpus/abstraction/work_stealing.tso");

/// The paper's Figure 5.
const SPIN_THEN_STORE: &str = "
var x, y;
thread foo { local r; x := 1; r := y; }
thread bar { local r; do { r := x; } while (r != 1); y := 1; }
";

/// Two counters that grow without bound. The assert survives only if `reader` keeps its load.
const TWO_COUNTERS: &str = "
var read, written;
thread reader { local r, w; while (*) { w := written; assert r <= w; if (r < w) { r := r + 1; read := r; } } }
thread writer { local r, w; while (*) { r := read; if (w - r < 2) { w := w + 1; written := w; } } }
";

fn run(program: &str, args: &[&str]) -> Output {
    Scratch::with(&[("p.tso", program)]).run(&[args, &["p.tso"]].concat())
}

/// The havocs of an abstraction, each with its comment, once it has been checked on its own.
fn checked_havocs(output: &Output) -> Vec<(&str, &str)> {
    assert_eq!(output.code, 0, "{output:#?}");
    let checked = run(&output.stdout, &["check", "--static-only", "--format", "json"]);
    assert_eq!(checked.verdicts(), ["robust"], "{}", output.stdout);
    let lines = output.stdout.lines().map(str::trim).filter(|line| line.contains("// the load on"));
    lines.map(|line| line.split_once("; // ").expect("a comment")).collect()
}

/// The exit code and the asserts of the JSON report.
fn prove(program: &str, flags: &[&str]) -> (i32, Vec<Value>) {
    let output = run(program, &[&["prove", "--format", "json"], flags].concat());
    (output.code, output.json()["asserts"].as_array().expect("a list").clone())
}

#[test]
fn a_counter_that_grows_gets_an_upper_bound() {
    let output = run(&TWO_COUNTERS.replace("assert r <= w;", ""), &["abstract"]);
    let [(havoc, comment)] = checked_havocs(&output)[..] else { panic!("{output:#?}") };
    assert_eq!(havoc, "havoc(w, w <= written)");
    assert!(comment.contains("line 3, not exact"), "{comment}");
}

#[test]
fn a_counter_that_shrinks_gets_a_lower_bound() {
    let program = "var x, y;
        thread p { local r; while (*) { x := x - 1; r := y; } }
        thread q { local r; while (*) { y := y - 1; fence; r := x; } }";
    let output = run(program, &["abstract"]);
    assert_eq!(checked_havocs(&output)[0].0, "havoc(r, r >= y)");
}

#[test]
fn a_flag_gets_its_earlier_value_and_no_other() {
    let output = run(BUGGY, &["abstract"]);
    let [(havoc, _)] = checked_havocs(&output)[..] else { panic!("{output:#?}") };
    assert_eq!(havoc, "havoc(a, a == y || a == 0)");
}

#[test]
fn a_wait_loop_gets_an_exact_havoc_over_values_that_the_cell_holds() {
    let output = run(SPIN_THEN_STORE, &["abstract"]);
    let [(havoc, comment)] = checked_havocs(&output)[..] else { panic!("{output:#?}") };
    assert_eq!(havoc, "havoc(r, r == x || r == 0)");
    assert!(comment.contains(", exact"), "{comment}");
}

#[test]
fn a_robust_program_gets_no_havoc() {
    let output = run(&common::fixed(), &["abstract"]);
    assert_eq!(checked_havocs(&output), []);
    assert!(output.stdout.contains("needs no havoc"));
}

#[test]
fn an_unconstrained_havoc_is_pointed_out() {
    let output = run(&BUGGY.replace(":= 1;", ":= *; x := *; y := *;"), &["abstract"]);
    assert!(checked_havocs(&output).iter().any(|(_, comment)| comment.contains("unconstrained")));
    assert!(output.stderr.contains("may see any value"), "{output:#?}");
}

#[test]
fn a_load_that_is_inlined_twice_gets_one_note() {
    let program = "var x, y;
        procedure step() { local r; x := *; r := y; }
        thread p { step(); step(); }
        thread q { y := *; y := *; x := *; }";
    let output = run(program, &["abstract"]);
    assert_eq!(checked_havocs(&output).len(), 2);
    assert_eq!(output.stderr.matches("may see any value").count(), 1, "{output:#?}");
}

#[test]
fn a_machine_counter_is_assumed_not_to_wrap() {
    let counter = |name, own, other| {
        format!(
            "thread {name} initial a transition a b read n {own} transition b c write + n 1 {own}
             transition c a read r {other} end\n"
        )
    };
    let automata = counter("p", 0, 1) + &counter("q", 1, 0);
    let output = Scratch::with(&[("p.txt", &automata)]).run(&["abstract", "p.txt"]);
    assert!(checked_havocs(&output)[0].0.contains("<="), "{output:#?}");
    assert!(output.stdout.contains("Assuming: no counter wraps"), "{output:#?}");
}

#[test]
fn another_read_is_weakened_when_the_first_choice_loses_an_assert() {
    let (code, asserts) = prove(TWO_COUNTERS, &["--static-only"]);
    assert_eq!((code, &asserts[0]["by"]), (0, &"invariants".into()), "{asserts:?}");
    assert_eq!(asserts[0]["havocs"][0]["line"], 4);
    let output = run(TWO_COUNTERS, &["abstract"]);
    assert!(checked_havocs(&output)[0].1.contains("line 4"), "{output:#?}");
}

#[test]
fn work_stealing_may_repeat_a_task_but_invents_none() {
    let (code, asserts) = prove(WORK_STEALING, &[]);
    assert_eq!(code, 1);
    assert_eq!([&asserts[0]["result"], &asserts[1]["result"]], ["proved", "fails"]);
    let events = asserts[1]["witness"]["events"].as_array().unwrap();
    assert!(events.iter().any(|event| event["action"] == "buffer" && event["cell"] == "T"));
    assert_eq!(events.last().unwrap()["action"], "assert-fails");
}

#[test]
fn a_failure_of_the_abstraction_alone_is_unknown() {
    let program = "var x, y;
        thread p { local a, b; x := 1; a := y; x := 2; b := y; assert a <= b; }
        thread q { y := 1; fence; assert fetch_add(x, 0) >= 0; }";
    let (code, asserts) = prove(program, &[]);
    assert_eq!((code, &asserts[0]["result"]), (1, &"unknown".into()), "{asserts:?}");
    assert!(asserts[0]["reasons"].to_string().contains("fails in an abstraction"));
}

#[test]
fn a_failing_run_marks_its_own_assert_and_no_earlier_one() {
    let output = run(&format!("thread p {{\n{}}}", "assert false;\n".repeat(100)), &["prove"]);
    assert_eq!(output.stdout.lines().filter(|line| line.starts_with('*')).count(), 100);
    assert!(output.stdout.contains("… 79 more steps"), "{}", output.stdout);
}

#[test]
fn the_text_shows_only_the_first_of_many_havocs() {
    let program = format!(
        "var x, y;
         thread p {{ local r;\n{} assert true; }}
         thread q {{ y := *; y := *; x := *; }}",
        "x := *; r := y;\n".repeat(15)
    );
    let text = run(&program, &["prove"]).stdout;
    assert!(text.matches("weakened to").count() == 12 && text.contains("and 3 more"), "{text}");
    assert_eq!(prove(&program, &[]).1[0]["havocs"].as_array().unwrap().len(), 15);
}

#[test]
fn a_spent_budget_is_unknown_and_names_the_flag() {
    let program = "var x; thread p { while (*) { x := x + 2; assert x * x != 9; } }";
    let output = run(program, &["prove", "--budget", "100"]);
    assert_eq!(output.code, 1);
    assert!(output.stdout.contains("--budget"), "{output:#?}");
    assert!(output.stdout.ends_with("0 proved, 0 failed, 1 unknown\n"), "{output:#?}");
}

#[test]
fn a_program_without_asserts_is_told_so() {
    let output = run(BUGGY, &["prove"]);
    assert_eq!(output.code, 1);
    assert!(output.stdout.contains("no assert"), "{output:#?}");
}

#[test]
fn bad_input_is_an_error() {
    for command in ["abstract", "prove"] {
        let output = run("thread p { x := 1; }", &[command]);
        assert_eq!((output.code, output.stdout.as_str()), (2, ""));
        assert!(output.stderr.contains("p.tso:1"), "{output:#?}");
    }
}

#[test]
#[ignore = "needs spin and gcc"]
fn spin_confirms_one_assert_of_the_abstraction_and_breaks_the_other() {
    let errors_without = |removed: &str| {
        let lines = WORK_STEALING.lines().filter(|line| !line.contains(removed));
        let model =
            run(&lines.collect::<Vec<_>>().join("\n"), &["abstract", "--format", "promela"]);
        let scratch = Scratch::with(&[("model.pml", &model.stdout)]);
        let mut spin = Command::new("spin");
        let report = Output::of(spin.current_dir(scratch.root()).args(["-search", "model.pml"]));
        let (_, count) = report.stdout.split_once("errors: ").expect("a count of errors");
        (count.starts_with('0'), report.stdout.contains("assertion violated"))
    };
    assert_eq!(errors_without("assert fetch_add"), (true, false));
    assert_eq!(errors_without("assert task"), (false, true));
}
