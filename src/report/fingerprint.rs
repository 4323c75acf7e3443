//! Names for findings that survive moved lines.
//!
//! Baselines and code scanners store these, so what is hashed, and how, must never change.

use std::fmt;
use std::hash::Hasher;

use rustc_hash::FxHashMap;
use siphasher::sip::SipHasher13;

use super::finding::{Finding, Place};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fingerprint {
    /// Of the rule, the file's name, and the code at the load and the store.
    hash: u64,
    /// Counts, from 1, the findings in one file that have the same hash.
    occurrence: u32,
}

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}:{}", self.hash, self.occurrence)
    }
}

impl serde::Serialize for Fingerprint {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// Gives each finding its fingerprint. They must be sorted by position.
pub fn assign(findings: &mut [Finding]) {
    let mut occurrences = FxHashMap::<_, u32>::default();
    for finding in findings {
        let mut hasher = SipHasher13::new();
        write_field(&mut hasher, finding.rule);
        let path = finding.place.path();
        write_field(&mut hasher, &path.file_name().unwrap_or_default().to_string_lossy());
        for place in std::iter::once(finding.place).chain(finding.store) {
            write_field(&mut hasher, place.function().or(place.thread()).unwrap_or_default());
            write_field(&mut hasher, &code_at(place));
        }
        let hash = hasher.finish();
        let occurrence = occurrences.entry((path, hash)).or_default();
        *occurrence += 1;
        finding.fingerprint = Fingerprint { hash, occurrence: *occurrence };
    }
}

fn write_field(hasher: &mut SipHasher13, text: &str) {
    hasher.write(text.as_bytes());
    hasher.write(&[0]);
}

/// The code without its layout and comments. Debug information gives no extent, so there it is
/// the whole line.
fn code_at(place: Place) -> String {
    let Some(marked) = place.line() else { return place.cell().unwrap_or_default() };
    let line = marked.line;
    let before_comment = || {
        let comment = ["//", "/*"].into_iter().filter_map(|opener| line.find(opener)).min();
        &line[..comment.unwrap_or(line.len())]
    };
    let code = if place.span.bytes().is_some() { marked.text() } else { before_comment() };
    code.split_whitespace().collect()
}
