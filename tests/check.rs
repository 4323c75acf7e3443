//! `fencelint check`: verdicts, exit codes, and what the text report tells.

pub mod common;

use std::collections::BTreeSet;

use common::{BUGGY, Scratch, fixed};

#[test]
fn the_exit_code_is_that_of_the_worst_file() {
    let scratch = Scratch::with(&[("bug.tso", BUGGY), ("ok.tso", &fixed()), ("bad.tso", "var ;")]);
    assert_eq!(scratch.check(&["ok.tso"]).code, 0);
    assert_eq!(scratch.check(&["ok.tso", "bug.tso"]).code, 1);
    let all = scratch.check(&["bad.tso", "ok.tso", "bug.tso"]);
    assert_eq!(all.code, 2);
    assert_eq!(all.verdicts(), ["error", "robust", "not-robust"]);
}

#[test]
fn a_finding_names_the_pair_the_other_thread_and_the_cure() {
    let run = Scratch::with(&[("bug.tso", BUGGY)]).run(&["check", "bug.tso"]);
    for expected in [
        "error[store-load]: the load of `y` may overtake the store to `x`",
        "bug.tso:5:",
        "this store may wait in the store buffer",
        "meanwhile `right` writes `y`",
        "then `right` reads `x`",
        "help: add `fence;` after the store",
        "bug.tso: not-robust",
    ] {
        assert!(run.stdout.contains(expected), "{expected}\n{}", run.stdout);
    }
    assert!(run.stdout.ends_with("\nChecked 1 file: 1 not robust; 2 findings.\n"));
    assert!(!run.stdout.contains('\x1b'), "no colour in a pipe");
    assert_eq!(run.stderr, "");
}

#[test]
fn without_a_witness_a_pair_is_a_warning_and_the_verdict_has_a_reason() {
    let scratch = Scratch::with(&[("bug.tso", BUGGY)]);
    let run = scratch.run(&["check", "--static-only", "bug.tso"]);
    assert_eq!(run.code, 1);
    assert!(run.stdout.starts_with("warning[store-load]"));
    assert!(run.stdout.contains("bug.tso: unknown\n  reason: "));
    assert_eq!(scratch.check(&["--static-only", "--fail-on-unknown=false", "bug.tso"]).code, 0);
    assert_eq!(scratch.check(&["--fail-on-unknown=false", "bug.tso"]).code, 1);
}

#[test]
fn a_spent_budget_names_its_flag() {
    let run = Scratch::with(&[("bug.tso", BUGGY)]).check(&["--budget", "1", "bug.tso"]);
    assert_eq!(run.verdicts(), ["unknown"]);
    assert!(run.json()["files"][0]["reasons"].to_string().contains("--budget"));
}

#[test]
fn a_load_that_is_inlined_many_times_is_reported_once() {
    let program = "var flag[];
procedure enter(me) {
  local seen;
  flag[me] := 1;
  seen := flag[1 - me];
}
thread a { enter(0); enter(0); }
thread b { enter(1); }
";
    let run = Scratch::with(&[("twice.tso", program)]).check(&["twice.tso"]);
    assert_eq!(run.pairs(), [(4, 5)]);
    assert_eq!(run.findings()[0]["level"], "error");
}

#[test]
fn quiet_says_nothing_when_all_is_well() {
    let scratch = Scratch::with(&[("ok.tso", &fixed())]);
    assert_eq!(scratch.run(&["check", "--quiet", "ok.tso"]).stdout, "");
    let loud = scratch.run(&["check", "ok.tso"]);
    assert_eq!(loud.stdout, "ok.tso: robust\nChecked 1 file: 1 robust.\n");
}

#[test]
fn an_error_has_its_place_and_cause() {
    let run = Scratch::with(&[("bad.tso", "var x;\nthread t { y := 1; }\n")]).check(&["bad.tso"]);
    assert!(run.stderr.contains("bad.tso:2:12"), "{}", run.stderr);
    let error = &run.json()["files"][0]["error"];
    assert_eq!((&error["line"], &error["column"]), (&2.into(), &12.into()));
    assert!(error["message"].as_str().unwrap().contains("`y`"));
}

#[test]
fn source_text_cannot_drive_the_terminal() {
    let long = "x".repeat(100_000);
    let program =
        BUGGY.replace("a := y;", &format!("/* {long} */ a := y; // \x1b[2J\u{202e}{long}"));
    let run = Scratch::with(&[("a\x1b[31m.tso", &program)]).run(&["check", "."]);
    assert!(run.stdout.contains("a␛[31m.tso:5:100015"), "{}", run.stdout);
    assert!(!run.stdout.contains(['\x1b', '\u{202e}']));
    assert!(run.stdout.lines().all(|line| line.chars().count() < 300));
}

#[test]
fn needless_fences_are_reported_only_on_request() {
    let program =
        "var x, y;\nthread a { x := 1;\nfence;\ny := 1; }\nthread b { local r; r := y; r := x; }";
    let scratch = Scratch::with(&[("mp.tso", program)]);
    assert!(scratch.check(&["mp.tso"]).findings().is_empty());
    let run = scratch.check(&["--level", "needless-fence=warning", "mp.tso"]);
    assert_eq!((run.code, run.findings().len()), (0, 1));
    assert_eq!(run.findings()[0]["location"]["line"], 3);
    assert_eq!(scratch.check(&["--level", "needless-fence=error", "mp.tso"]).code, 1);
}

const CALLS: &str = "\
use std::sync::atomic::{AtomicBool, Ordering::*};
static WAITING: AtomicBool = AtomicBool::new(false);
static WORK: AtomicBool = AtomicBool::new(false);
pub fn announce() { WAITING.store(true, Release) }
pub fn peek() -> bool { WORK.load(Acquire) }
pub fn submit() -> bool { WORK.store(true, SeqCst); WAITING.load(SeqCst) }
";

#[test]
fn a_pair_across_calls_is_only_a_note() {
    let scratch = Scratch::with(&[("calls.rs", CALLS)]);
    let run = scratch.check(&["--one-thread", "announce,peek", "calls.rs"]);
    assert_eq!((run.code, run.verdicts()), (0, vec!["robust".to_owned()]), "{run:#?}");
    let [note] = &run.findings()[..] else { panic!("{run:#?}") };
    assert_eq!((&note["rule"], &note["level"]), (&"across-calls".into(), &"note".into()));
    assert_eq!((&note["write"]["line"], &note["read"]["line"]), (&4.into(), &5.into()));
}

#[test]
#[ignore = "needs clang"]
fn a_pair_in_a_wrapper_is_told_at_each_call() {
    let header = "static inline int enter(volatile int *mine, volatile int *theirs) {
    *mine = 1;
    return *theirs;
}
extern volatile int x, y;
";
    let scratch = Scratch::with(&[
        ("lock.h", header),
        ("a.c", "#include \"lock.h\"\nvolatile int x, y;\nint a(void) { return enter(&x, &y); }\n"),
        ("b.c", "#include \"lock.h\"\nint b(void) { return enter(&y, &x); }\n"),
    ]);
    let run = scratch.check(&["b.c", "a.c"]);
    assert_eq!(run.each_file("path"), ["b.c", "a.c"]);
    // The header's function is an entry point too, with a pair of its own.
    assert_eq!(BTreeSet::from_iter(run.pairs()), [(2, 2), (2, 3), (3, 3)].into());
    let findings = run.findings();
    let read = &findings.iter().find(|it| it["read"]["line"] == 2).expect("a pair in b.c")["read"];
    assert_eq!((&read["path"], &read["function"]), (&"b.c".into(), &"b".into()));
    let within = &read["stack"][0];
    assert_eq!((&within["path"], &within["wrapper"]), (&"lock.h".into(), &true.into()));
}

#[test]
#[ignore = "needs clang"]
fn a_file_of_a_library_says_whose_verdict_it_shares_and_has_its_waivers_read() {
    let racy = "volatile int x, y;
int a(void) { x = 1; return y; }
int b(void) { y = 1; return x; }
";
    let idle = "// fencelint: allow(store-load) long gone\nint c(void) { return 0; }\n";
    let scratch = Scratch::with(&[("a.c", racy), ("c.c", idle)]);
    let file = &scratch.check(&["."]).json()["files"][1];
    assert_eq!(file["checked-with"][0], "a.c");
    assert_eq!(file["findings"][0]["rule"], "unused-waiver");
    let text = scratch.run(&["check", "a.c", "c.c"]).stdout;
    assert!(text.contains("a.c: not-robust\n  with: c.c\n"), "{text}");
    assert!(text.contains("c.c: not-robust (checked with a.c)\n"), "{text}");
}
