//! Small programs with known verdicts, disguised in C, C++ and Rust, and run through the binary.
//!
//! `FENCELINT_SEED` and `FENCELINT_CASES` choose other or more programs for each language. Those
//! that fail are kept in Cargo's folder for temporary files.

#[path = "../common/mod.rs"]
pub mod common;
mod litmus;
mod writer;

use std::collections::BTreeMap;
use std::path::Path;
use std::{env, fs};

use common::{Output, Scratch};
use litmus::Litmus;
use rayon::prelude::*;
use writer::{Disguise, Language};

const SHARED: &str = include_str!("templates/c_and_cpp.txt");
const C: Language =
    Language { extension: "c", templates: &[SHARED, include_str!("templates/c.txt")] };
const CPP: Language =
    Language { extension: "cpp", templates: &[SHARED, include_str!("templates/cpp.txt")] };
const RUST: Language =
    Language { extension: "rs", templates: &[include_str!("templates/rust.txt")] };

/// From the best to the worst.
const VERDICTS: [&str; 4] = ["robust", "unknown", "not-robust", "error"];

fn setting(name: &str, default: u64) -> u64 {
    env::var(name).map_or(default, |text| text.parse().expect("a number"))
}

/// What is amiss with a verdict, if anything.
fn fault(litmus: &Litmus, disguise: &Disguise, verdict: &str) -> Option<&'static str> {
    // A library's functions run in any number of threads, which can only add bugs.
    let is_known_robust =
        if disguise.is_library { litmus.is_fully_fenced() } else { litmus.robust };
    match verdict {
        "error" => Some("ERROR"),
        "robust" if !litmus.robust => Some("WRONG"),
        "not-robust" if is_known_robust => Some("WRONG"),
        "unknown" if !disguise.hides && !disguise.is_library => Some("INEXACT"),
        _ => None,
    }
}

/// Returns the kind of program with its verdict, and a line about the fault if there is one.
fn check(language: &Language, seed: u64) -> (String, Option<String>) {
    let mut random = fastrand::Rng::with_seed(seed);
    let litmus = Litmus::generate(&mut random);
    let disguise = writer::disguise(&mut random, language, &litmus);
    let [main, other] = ["main", "other"].map(|stem| format!("{stem}.{}", language.extension));
    let files = [(&main[..], &disguise.main[..]), (&other, &disguise.other)];
    let scratch = Scratch::with(&files);
    // To Rust, the other file is a module.
    let is_unit = !disguise.other.is_empty() && language.extension != "rs";
    let mut command = scratch.command();
    command.args(["check", "--format", "json", &main]).args(is_unit.then_some(&other));
    let output = Output::of(command.env("FENCELINT_CACHE_DIR", scratch.root().join("cache")));
    let verdicts = output.verdicts();
    let verdict = VERDICTS.into_iter().rfind(|it| verdicts.iter().any(|own| own == it)).unwrap();

    let kind = match (disguise.is_library, disguise.hides) {
        (true, _) => "library",
        (false, true) => "hidden",
        (false, false) => "clear",
    };
    let outcome = format!("{kind}, {}: {verdict}", if litmus.robust { "sound" } else { "buggy" });
    let failure = fault(&litmus, &disguise, verdict).map(|fault| {
        let kept =
            Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{}-{seed}", language.extension));
        fs::create_dir_all(&kept).unwrap();
        for (name, text) in files.into_iter().chain([("report.json", &output.stdout[..])]) {
            fs::write(kept.join(name), text).unwrap();
        }
        format!("{fault} {outcome} in {}", kept.display())
    });
    (outcome, failure)
}

fn check_sample(language: &Language, count: u64) {
    let first = setting("FENCELINT_SEED", 0);
    let seeds = first..first + setting("FENCELINT_CASES", count);
    let results = seeds.into_par_iter().map(|seed| check(language, seed));
    let results = results.inspect(|(_, failure)| failure.iter().for_each(|it| println!("{it}")));
    let (outcomes, failures): (Vec<_>, Vec<_>) = results.unzip();
    let mut counts = BTreeMap::<_, usize>::new();
    outcomes.into_iter().for_each(|outcome| *counts.entry(outcome).or_default() += 1);
    println!("{}: {counts:#?}", language.extension);
    assert_eq!(failures.iter().flatten().count(), 0);
}

#[test]
#[ignore = "needs clang"]
fn disguised_c_keeps_its_verdict() {
    check_sample(&C, 60);
}

#[test]
#[ignore = "needs clang"]
fn disguised_cpp_keeps_its_verdict() {
    check_sample(&CPP, 15);
}

#[test]
#[ignore = "is slow"]
fn disguised_rust_keeps_its_verdict() {
    check_sample(&RUST, 20);
}
