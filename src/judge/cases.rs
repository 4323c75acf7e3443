//! Runs a property over seeded random programs, and shrinks the programs that break it.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::generate::{Family, Sample};
use crate::program::Program;

/// A run stops after this many failures.
const MAX_FAILURES: usize = 3;

/// What a property made of one program.
pub enum Evidence {
    /// The program put the property to the test, and it held.
    Holds,
    /// The program says nothing about the property.
    Vacuous,
    Broken(String),
}

impl Evidence {
    /// The first that is broken; otherwise it holds if any does.
    pub fn of_all(pieces: impl IntoIterator<Item = Self>) -> Self {
        let mut result = Self::Vacuous;
        for evidence in pieces {
            match evidence {
                Self::Broken(_) => return evidence,
                Self::Holds => result = evidence,
                Self::Vacuous => {}
            }
        }
        result
    }
}

/// Checks `FENCELINT_CASES` programs (or `default_cases`), with seeds from `FENCELINT_SEED` on.
pub fn for_random_programs(
    family: Family,
    default_cases: u64,
    property: impl Fn(&Program) -> Evidence,
) {
    let property = |program: &Program| {
        catch_unwind(AssertUnwindSafe(|| property(program)))
            .unwrap_or_else(|_| Evidence::Broken("a panic".to_owned()))
    };
    let first = setting("FENCELINT_SEED").unwrap_or(0);
    let cases = setting("FENCELINT_CASES").unwrap_or(default_cases);
    let (mut held, mut failures) = (0, 0);
    for seed in first..first + cases {
        let (sample, program) = family.sample(seed);
        match property(&program) {
            Evidence::Holds => held += 1,
            Evidence::Vacuous => {}
            Evidence::Broken(why) => {
                let (sample, why) = shrink(sample, why, &property);
                println!("FENCELINT_SEED={seed}: {why}\n{}", sample.text());
                failures += 1;
            }
        }
        if failures == MAX_FAILURES {
            break;
        }
    }
    assert_eq!(failures, 0, "the programs above break the property");
    println!("{held} of {cases} programs put the property to the test");
    assert!(held >= cases / 50, "only {held} of {cases} programs put the property to the test");
}

fn setting(name: &str) -> Option<u64> {
    let text = std::env::var(name).ok()?;
    Some(text.parse().unwrap_or_else(|_| panic!("{name} must be a number, not `{text}`")))
}

/// Deletes lines for as long as the property stays broken.
fn shrink(
    mut sample: Sample,
    mut why: String,
    property: &impl Fn(&Program) -> Evidence,
) -> (Sample, String) {
    loop {
        let smaller = deletions(&sample.lines).into_iter().find_map(|ranges| {
            let mut candidate = sample.clone();
            for range in ranges.into_iter().rev() {
                candidate.lines.drain(range);
            }
            match property(&candidate.parse().ok()?) {
                Evidence::Broken(why) => Some((candidate, why)),
                _ => None,
            }
        });
        match smaller {
            Some(smaller) => (sample, why) = smaller,
            None => return (sample, why),
        }
    }
}

/// Each line; and for each pair of braces, all of it, or the two lines around its body.
fn deletions(lines: &[String]) -> Vec<[Range<usize>; 2]> {
    let (mut deletions, mut opened) = (Vec::new(), Vec::new());
    for (index, line) in lines.iter().enumerate() {
        match (line.starts_with('}'), line.ends_with('{')) {
            (false, true) => opened.push(index),
            (true, false) => {
                let Some(start) = opened.pop() else { continue };
                deletions.push([start..index, index..index + 1]);
                deletions.push([start..start + 1, index..index + 1]);
            }
            _ => deletions.push([index..index, index..index + 1]),
        }
    }
    deletions.reverse();
    deletions
}
