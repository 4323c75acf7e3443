//! The result of a repair.

use std::path::{Path, PathBuf};

use crate::check::Verdict;
use crate::report::Failure;
use crate::source::{Position, Source};

/// The summary names the places of at most this many fences.
const MAX_PLACES: usize = 12;

/// A file, and its text with fences.
pub struct Edit {
    pub source: Source,
    pub text: String,
}

pub struct Repaired {
    /// What the summary is about.
    pub path: PathBuf,
    pub edits: Vec<Edit>,
    /// Where the fences go, in the files as they were.
    pub fences: Vec<Position>,
    /// No repair has fewer fences than this.
    pub lower_bound: usize,
    /// Of the edited text.
    pub verdict: Verdict,
    pub reasons: Vec<String>,
    /// Whether all is mended that was to be, though pairs that were not asked for may remain.
    pub is_done: bool,
    /// Why some pairs got no fence.
    pub refusals: Vec<Failure>,
}

impl Repaired {
    pub fn summary(&self) -> String {
        let is_robust = self.verdict == Verdict::Robust;
        let state = match self.verdict {
            Verdict::Robust => "robust",
            _ if self.is_done => "free of the pairs that were to be repaired",
            Verdict::NotRobust => "still not robust",
            Verdict::Unknown => "not proved robust",
        };
        let fences = match self.fences.len() {
            0 if self.is_done => return format!("already {state}"),
            0 => return format!("{state}, and there is no place where a fence would help"),
            1 => "1 fence".to_owned(),
            count => format!("{count} fences"),
        };
        let quality = match self.lower_bound {
            _ if !is_robust => String::new(),
            needed if needed >= self.fences.len() => "; no fewer will do".to_owned(),
            needed => format!("; fewer may do, as only {needed} could be shown necessary"),
        };
        format!("{state} with {fences} ({}){quality}", places(&self.fences, &self.path))
    }
}

fn places(fences: &[Position], own: &Path) -> String {
    let place = |at: &Position| match *at.path == *own {
        true => format!("line {}", at.line),
        false => at.to_string(),
    };
    let more = (fences.len() > MAX_PLACES).then(|| "…".to_owned());
    fences.iter().take(MAX_PLACES).map(place).chain(more).collect::<Vec<_>>().join(", ")
}

/// For an error in the edited text.
pub fn with_fences_added(failure: Failure) -> Failure {
    failure.with_help("this is with the fences added; no file was changed")
}
