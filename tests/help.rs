//! `explain`, `completions` and `--help`.

pub mod common;

use common::{BUGGY, Scratch, fixed};

#[test]
fn every_rule_has_a_page() {
    let scratch = Scratch::default();
    let rules = ["--rules", concat!(env!("CARGO_MANIFEST_DIR"), "/rules/examples")];
    let listing = scratch.run(&[&["explain"][..], &rules].concat()).stdout;
    let ids: Vec<_> = listing.lines().filter_map(|line| line.split(' ').next()).collect();
    assert!(ids.starts_with(&["store-load"]) && ids.len() >= 10, "{listing}");
    for id in ids {
        let page = scratch.run(&[&["explain", id][..], &rules].concat());
        assert!(
            page.stdout.starts_with(&format!("# {id}\n")) && page.stdout.len() > 100,
            "{page:#?}"
        );
    }
}

#[test]
fn an_unknown_rule_gets_a_suggestion() {
    let run = Scratch::default().run(&["explain", "storeload"]);
    assert!(run.code == 2 && run.stderr.contains("did you mean `store-load`?"), "{run:#?}");
}

#[test]
fn a_program_is_explained_store_by_store() {
    let scratch = Scratch::with(&[("bug.tso", BUGGY), ("ok.tso", &fixed())]);
    let [bug, ok] = ["bug.tso", "ok.tso"].map(|file| scratch.run(&["explain", file]));
    assert_eq!((bug.code, ok.code), (0, 0));
    assert!(bug.stdout.contains("the store to x (line 4) MAY NEED A FENCE"), "{}", bug.stdout);
    assert!(ok.stdout.contains("the store to y (line 9)") && !ok.stdout.contains("MAY NEED"));
}

#[test]
fn the_cycle_of_a_witness_is_drawn() {
    let scratch = Scratch::with(&[("bug.tso", BUGGY), ("ok.tso", &fixed())]);
    let draw = |args: &[&str]| scratch.run(&[&["explain", "--format", "dot"], args].concat());
    let first = draw(&["bug.tso"]).stdout;
    assert!(first.starts_with("digraph") && first.matches("->").count() >= 4, "{first}");
    assert_eq!(draw(&["--line", "5", "bug.tso"]).stdout, first);
    assert_ne!(draw(&["--line", "10", "bug.tso"]).stdout, first);
    let none = draw(&["ok.tso"]);
    assert_eq!((none.code, &*none.stdout), (1, ""));
}

#[test]
fn every_command_has_examples() {
    let scratch = Scratch::default();
    for command in [
        "check",
        "fix",
        "fences",
        "abstract",
        "prove",
        "explain",
        "facts",
        "test",
        "init",
        "completions",
    ] {
        assert!(scratch.run(&["--help"]).stdout.contains(&format!("\n  {command} ")));
        let help = scratch.run(&[command, "--help"]).stdout;
        assert!(help.contains(&format!("Examples:\n  fencelint {command}")), "{help}");
    }
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let run = Scratch::default().run(&["completions", shell]);
        assert!(run.code == 0 && run.stdout.contains("static-only"), "{shell}");
    }
}

#[test]
fn a_wrong_flag_is_bad_input() {
    for flags in
        [["--jobs", "0"], ["--budget", "10s"], ["--format", "xml"], ["--level", "store-load"]]
    {
        let run =
            Scratch::with(&[("a.tso", BUGGY)]).run(&[&["check", "a.tso"][..], &flags].concat());
        assert!(run.code == 2 && run.stderr.contains(flags[0]), "{run:#?}");
    }
}
