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
        ("broken.json", "{\n<<<<<<< HEAD\n"),
    ]);
    for (file, cause) in [
        ("future.json", "version 3"),
        ("broken.json", "broken.json:2:1"),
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
