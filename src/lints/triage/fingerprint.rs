//! Names for findings that survive moved lines.
//!
//! Baselines and code scanners store these, so what is hashed, and how, must never change.

use std::fmt;
use std::hash::Hasher;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use siphasher::sip::SipHasher13;

use crate::lints::finding::{Finding, Frame, Place};
use crate::source::{MarkedLine, Sources};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fingerprint {
    /// Of the rule, the file's name, and the code at the load and the store.
    pub hash: u64,
    /// Counts, from 1, the findings in one file that have the same hash.
    pub occurrence: u32,
}

impl Fingerprint {
    pub fn parse(text: &str) -> Option<Self> {
        let (hash, occurrence) = text.split_once(':')?;
        Some(Self {
            hash: u64::from_str_radix(hash, 16).ok()?,
            occurrence: occurrence.parse().ok()?,
        })
    }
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

/// Hands out fingerprints to findings, in the order of their positions.
pub struct Fingerprints<'a> {
    sources: &'a Sources<'a>,
    /// Which frame of each place is hashed.
    frame: fn(&Place) -> &Frame,
    occurrences: FxHashMap<(Arc<Path>, u64), u32>,
}

impl<'a> Fingerprints<'a> {
    pub fn new(sources: &'a Sources<'a>, frame: fn(&Place) -> &Frame) -> Self {
        Self { sources, frame, occurrences: FxHashMap::default() }
    }

    pub fn next(&mut self, finding: &Finding) -> Fingerprint {
        let mut hasher = SipHasher13::new();
        write_field(&mut hasher, &finding.rule);
        let path = &(self.frame)(&finding.place).position.path;
        write_field(&mut hasher, &path.file_name().unwrap_or_default().to_string_lossy());
        for place in finding.places() {
            let Frame { position, function } = (self.frame)(place);
            write_field(
                &mut hasher,
                function.as_ref().or(place.thread.as_ref()).map_or("", |it| it),
            );
            let has_extent = position.bytes().is_some();
            let code = self.sources.with_line(position, |line| code_in(&line, has_extent));
            write_field(&mut hasher, code.as_ref().or(place.cell.as_ref()).map_or("", |it| it));
        }
        let hash = hasher.finish();
        let occurrence = self.occurrences.entry((path.clone(), hash)).or_default();
        *occurrence += 1;
        Fingerprint { hash, occurrence: *occurrence }
    }
}

fn write_field(hasher: &mut SipHasher13, text: &str) {
    hasher.write(text.as_bytes());
    hasher.write(&[0]);
}

/// The code without its layout and comments. Debug information gives no extent, so there it is
/// the whole line.
fn code_in(marked: &MarkedLine, has_extent: bool) -> String {
    let line = marked.line;
    let before_comment = || {
        let comment = ["//", "/*"].into_iter().filter_map(|opener| line.find(opener)).min();
        &line[..comment.unwrap_or(line.len())]
    };
    let code = if has_extent { marked.text() } else { before_comment() };
    code.split_whitespace().collect()
}
