//! Waivers and baselines.

pub mod common;

use common::{BUGGY, Output, Scratch, fixed};
use serde_json::json;

const WAIVER: &str = "// fencelint: allow(store-load) only a hint";

fn check(name: &str, program: &str) -> Output {
    Scratch::with(&[(name, program)]).check(&[name])
}

fn rules(run: &Output) -> Vec<String> {
    let findings = run.findings();
    let active = findings.iter().filter(|finding| finding["suppressed"].is_null());
    active.map(|finding| finding["rule"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn a_waiver_at_the_store_or_the_load_passes_the_run_but_keeps_the_verdict() {
    let one = BUGGY.replace("x := 1;", &format!("x := 1; {WAIVER}"));
    let run = check("a.tso", &one);
    assert_eq!((run.code, rules(&run).len()), (1, 1));
    assert_eq!(run.findings()[0]["suppressed"], json!({"by": "waiver", "reason": "only a hint"}));

    let both = one.replace("  b := x;", &format!("  {WAIVER}\n  b := x;"));
    let run = check("a.tso", &both);
    assert_eq!((run.code, run.verdicts()), (0, vec!["not-robust".to_owned()]));
    let text = Scratch::with(&[("a.tso", &both)]).run(&["check", "a.tso"]);
    assert_eq!(text.stdout, "a.tso: not-robust\nChecked 1 file: 1 not robust; 2 waived.\n");
}

#[test]
fn automata_and_litmus_tests_take_waivers_in_their_own_comments() {
    let thread = |name, own, other| {
        format!(
            "thread {name}\ninitial a\ntransition a b write 1 {own}\n\
             transition b c read r {other} # fencelint: allow(store-load) known\nend\n"
        )
    };
    let litmus = "X86 SB\n{ }\n P0 | P1 ;\n MOV [x],$1 | MOV [y],$1 ;\n\
                  (* fencelint: allow(store-load) known *)\n MOV EAX,[y] | MOV EAX,[x] ;\n\
                  exists (0:EAX=0 /\\ 1:EAX=0)\n";
    for run in
        [check("a.txt", &(thread("p", 0, 1) + &thread("q", 1, 0))), check("a.litmus", litmus)]
    {
        assert_eq!((run.code, run.pairs().len()), (0, 2), "{run:#?}");
    }
}

#[test]
fn a_waiver_without_a_reason_waives_nothing() {
    let run = check("a.tso", &BUGGY.replace("x := 1;", "x := 1; // fencelint: allow(store-load)"));
    assert_eq!(rules(&run), ["invalid-waiver", "store-load", "store-load"]);
}

#[test]
fn a_waiver_that_matches_nothing_is_reported() {
    let scratch =
        Scratch::with(&[("a.tso", &fixed().replace("a := y;", &format!("a := y; {WAIVER}")))]);
    let run = scratch.check(&["a.tso"]);
    assert_eq!((run.code, rules(&run)), (0, vec!["unused-waiver".to_owned()]));
    assert_eq!(run.findings()[0]["location"]["line"], 5);
    assert_eq!(scratch.check(&["--level", "unused-waiver=error", "a.tso"]).code, 1);
    assert!(scratch.check(&["--level", "store-load=off", "a.tso"]).findings().is_empty());
}

#[test]
fn a_baseline_accepts_old_findings_wherever_they_move_and_no_new_ones() {
    let scratch = Scratch::with(&[("src/old.tso", BUGGY)]);
    assert_eq!(scratch.check(&["--write-baseline", "known.json", "."]).code, 0);
    scratch.write("src/old.tso", format!("// A new comment.\n\n{BUGGY}"));
    let run = scratch.check(&["--baseline", "known.json", "."]);
    assert_eq!((run.code, run.verdicts()), (0, vec!["not-robust".to_owned()]));
    assert_eq!(run.json()["summary"]["baselined"], 2);

    let mut from_below = scratch.command();
    from_below.current_dir(scratch.root().join("src"));
    assert_eq!(
        Output::of(from_below.args(["check", "--baseline", "../known.json", "old.tso"])).code,
        0
    );

    scratch.write("other/old.tso", BUGGY);
    assert_eq!(scratch.check(&["--baseline", "known.json", "other"]).code, 1);
    scratch.write("src/old.tso", BUGGY.replace("a := y;", "a := y;\n  a := y;"));
    let run = scratch.check(&["--static-only", "--baseline", "known.json", "src"]);
    assert_eq!((run.code, rules(&run).len()), (1, 1), "a second copy of a load is new");
}

#[test]
fn a_bad_baseline_is_an_error() {
    let scratch = Scratch::with(&[
        ("a.tso", BUGGY),
        ("future.json", r#"{"version": 3, "other": []}"#),
        ("empty.json", ""),
        ("broken.json", "{\n<<<<<<< HEAD\n"),
    ]);
    for (file, cause) in [
        ("future.json", "version 3"),
        ("broken.json", "broken.json:2:1"),
        ("empty.json", "is empty"),
        ("none.json", "cannot read"),
    ] {
        let run = scratch.check(&["--baseline", file, "a.tso"]);
        assert!(run.code == 2 && run.stderr.contains(cause), "{run:#?}");
    }
}

#[test]
fn writing_a_baseline_replaces_only_a_baseline() {
    let scratch = Scratch::with(&[("a.tso", BUGGY), ("b.tso", BUGGY)]);
    assert_eq!(scratch.check(&["--write-baseline", "a.tso", "b.tso"]).code, 2);
    assert_eq!(scratch.read("a.tso"), BUGGY);
    scratch.check(&["--write-baseline", "known.json", "."]);
    assert_eq!(scratch.check(&["--write-baseline", "known.json", "b.tso"]).code, 0);
    assert!(
        scratch.read("known.json").contains("b.tso")
            && !scratch.read("known.json").contains("a.tso")
    );
}

/// The load on line 6 may overtake both stores.
const TWO_STORES: &str = "\
var x, y, hint;
thread left {
  local a;
  x := 1;
  hint := 1;
  a := y;
}
thread right {
  local b;
  y := 1; fence;
  b := hint; b := x;
}
";

#[test]
fn a_waived_or_accepted_store_hides_no_other() {
    let waived = TWO_STORES.replace("hint := 1;", &format!("hint := 1; {WAIVER}"));
    let scratch = Scratch::with(&[("a.tso", &waived)]);
    assert_eq!(scratch.check(&[]).pairs(), [(4, 6), (5, 6)]);
    let run = scratch.check(&["--omit-suppressed"]);
    assert_eq!((run.code, run.pairs()), (1, vec![(4, 6)]));

    scratch.write("a.tso", TWO_STORES.replace("x := 1;", "x := 1; fence;"));
    scratch.check(&["--write-baseline", "known.json"]);
    scratch.write("a.tso", TWO_STORES);
    let run = scratch.check(&["--baseline", "known.json", "--omit-suppressed"]);
    assert_eq!((run.code, run.pairs()), (1, vec![(4, 6)]));
}

#[test]
fn an_entry_of_version_1_accepts_every_pair_on_its_load() {
    let scratch = Scratch::with(&[("a.tso", TWO_STORES)]);
    for pair in scratch.check(&[]).findings() {
        let entry =
            json!({"path": "a.tso", "rule": "store-load", "fingerprint": pair["fingerprint"]});
        for (version, code) in [(1, 0), (2, 1)] {
            scratch
                .write("known.json", json!({"version": version, "findings": [entry]}).to_string());
            let run = scratch.check(&["--baseline", "known.json"]);
            assert_eq!((run.code, &*run.stderr), (code, ""));
        }
    }
}

#[test]
fn entries_that_match_nothing_are_reported_if_their_file_was_checked() {
    let scratch = Scratch::with(&[("a.tso", BUGGY), ("b.tso", BUGGY)]);
    scratch.check(&["--write-baseline", "known.json"]);
    scratch.edit("a.tso", "x := 1;", "x := 1; fence;");
    assert_eq!(scratch.check(&["--baseline", "known.json", "b.tso"]).stderr, "");
    let run = scratch.check(&["--baseline", "known.json"]);
    assert!(run.code == 0 && run.stderr.contains("1 entry of this baseline"), "{run:#?}");
    assert_eq!(run.json()["warnings"][0]["path"], "known.json");
    std::fs::remove_file(scratch.root().join("b.tso")).unwrap();
    assert!(scratch.check(&["--baseline", "known.json"]).stderr.contains("3 entries"));
}

#[test]
#[ignore = "needs clang"]
fn a_neighbour_that_does_not_compile_costs_the_baseline_nothing() {
    let scratch = Scratch::sample("library");
    scratch.check(&["--write-baseline", "known.json"]);
    let known = scratch.read("known.json");
    assert!(known.contains("worker.c"));
    scratch.edit("submit.c", "return", "retrun");
    let run = scratch.check(&["--write-baseline", "known.json"]);
    assert_eq!((run.code, run.verdicts()), (2, vec!["error".to_owned(), "unknown".to_owned()]));
    assert_eq!(scratch.read("known.json"), known);
}
