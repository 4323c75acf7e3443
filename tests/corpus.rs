//! Runs the binary on each program in `corpus/`, against the expectations in its comments.
//! `corpus/README.md` describes them.

pub mod common;

use std::fs;
use std::path::{Path, PathBuf};

use common::{Output, Scratch};
use rayon::prelude::*;

const FOLDERS: [&str; 3] = ["tso", "automata", "litmus"];

struct Case {
    path: PathBuf,
    text: String,
}

impl Case {
    fn expectations(&self) -> impl Iterator<Item = &str> {
        let line = self.text.lines().find_map(|line| line.split_once(" expect: "));
        line.map_or("", |(_, words)| words.trim_end_matches("*)")).split_whitespace()
    }

    fn expects(&self, word: &str) -> bool {
        self.expectations().any(|expectation| expectation == word)
    }

    fn marked(&self, mark: &str) -> Vec<u64> {
        let lines = (1..).zip(self.text.lines());
        lines
            .filter(|(_, line)| line.trim_end_matches(" *)").ends_with(mark))
            .map(|(n, _)| n)
            .collect()
    }

    fn run(&self, args: &[&str]) -> Output {
        Output::of(Scratch::default().command().args(args).arg(&self.path))
    }

    fn check(&self, flags: &[&str]) -> Output {
        self.run(&[&["check", "--format", "json"], flags].concat())
    }
}

/// Fails with every fault that `faults` finds in any program.
fn for_each_case(faults: impl Fn(&Case) -> Vec<String> + Sync) {
    let corpus = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus");
    let entries = FOLDERS.iter().flat_map(|folder| fs::read_dir(corpus.join(folder)).unwrap());
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let report = paths.into_par_iter().flat_map_iter(|path| {
        let case = Case { text: fs::read_to_string(&path).unwrap(), path };
        faults(&case).into_iter().map(move |fault| format!("{}: {fault}\n", case.path.display()))
    });
    let report: String = report.collect();
    assert!(report.is_empty(), "\n{report}");
}

#[test]
fn each_program_meets_its_expectations() {
    for_each_case(|case| {
        if case.expectations().next().is_none() {
            return vec!["no `expect:` comment".to_owned()];
        }
        let unmet = case.expectations().filter_map(|expectation| {
            let (wanted, got) = match expectation.split_once('=') {
                Some((notion @ ("value" | "trace"), verdict)) => {
                    (verdict, case.check(&["--notion", notion]).verdicts().concat())
                }
                Some(("asserts", result)) => (result, assert_results(case)),
                None if expectation == "static" => {
                    ("robust", case.check(&["--static-only"]).verdicts().concat())
                }
                _ => return Some(format!("`{expectation}` is no expectation")),
            };
            (wanted != got).then(|| format!("expected {expectation}, got {got}"))
        });
        unmet.collect()
    });
}

fn assert_results(case: &Case) -> String {
    let output = case.run(&["prove", "--format", "json"]);
    match output.code {
        0 => "hold".to_owned(),
        1 if output.stdout.contains("\"fails\"") => "fail".to_owned(),
        _ => output.stdout + &output.stderr,
    }
}

#[test]
fn findings_lie_on_the_marked_lines() {
    for_each_case(|case| {
        let (stores, loads) = (case.marked(" STORE"), case.marked(" LOAD"));
        if stores.is_empty() && loads.is_empty() {
            return Vec::new();
        }
        let mut findings = case.check(&[]).findings();
        findings.retain(|finding| finding["rule"] == "store-load" && finding["level"] == "error");
        if findings.is_empty() {
            return vec!["no pair is reported".to_owned()];
        }
        let lines =
            findings.iter().map(|f| ["write", "read"].map(|end| f[end]["line"].as_u64().unwrap()));
        lines
            .filter(|[store, load]| !stores.contains(store) || !loads.contains(load))
            .map(|[store, load]| format!("lines {store} and {load} are reported, but not marked"))
            .collect()
    });
}

#[test]
fn fix_makes_each_buggy_program_robust() {
    for_each_case(|case| {
        if !case.expects("value=not-robust") {
            return Vec::new();
        }
        let (scratch, text) = (Scratch::default(), case.run(&["fix"]).stdout);
        let fixed = Case { path: scratch.write(case.path.file_name().unwrap(), &text), text };
        let verdict = fixed.check(&[]).verdicts().concat();
        if verdict == "robust" { Vec::new() } else { vec![format!("{verdict} after `fix`")] }
    });
}
