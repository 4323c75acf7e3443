//! What a report says about one file, and about all of them.

use std::fmt;
use std::ops::AddAssign;
use std::path::Path;

use super::Failure;
use super::finding::{Finding, Suppression};
use crate::check::{Outcome, Tier, Verdict};
use crate::program::Notion;

/// One file's part of a report.
pub struct Entry<'a> {
    pub path: &'a Path,
    /// Whether the user named the file, rather than a folder above it.
    pub named: bool,
    pub notion: Notion,
    /// One for each program that the file is a part of.
    pub outcomes: Vec<&'a Outcome>,
    /// The first file of each of those programs, where that is another file.
    pub checked_with: Vec<&'a Path>,
    pub findings: Vec<Finding<'a>>,
    /// With one, the verdict is `error`.
    pub failure: Option<&'a Failure>,
}

impl<'a> Entry<'a> {
    /// An entry that has yet to get an outcome or a failure.
    pub fn new(path: &'a Path, named: bool, notion: Notion) -> Self {
        Self {
            path,
            named,
            notion,
            outcomes: Vec::new(),
            checked_with: Vec::new(),
            findings: Vec::new(),
            failure: None,
        }
    }

    /// The worst of the programs' outcomes, or `None` after a failure.
    pub fn outcome(&self) -> Option<&Outcome> {
        let badness = |outcome: &&Outcome| match outcome.verdict {
            Verdict::Robust => 0,
            Verdict::Unknown => 1,
            Verdict::NotRobust => 2,
        };
        self.outcomes.iter().copied().max_by_key(badness).filter(|_| self.failure.is_none())
    }

    pub fn verdict(&self) -> Option<Verdict> {
        self.outcome().map(|outcome| outcome.verdict)
    }

    pub fn verdict_name(&self) -> &'static str {
        match self.verdict() {
            Some(Verdict::Robust) => "robust",
            Some(Verdict::NotRobust) => "not-robust",
            Some(Verdict::Unknown) => "unknown",
            None => "error",
        }
    }

    pub fn notion_name(&self) -> &'static str {
        match self.notion {
            Notion::Value => "value",
            Notion::Trace => "trace",
        }
    }

    pub fn tier_name(&self) -> Option<&'static str> {
        Some(match self.outcome()?.tier {
            Tier::Summaries => "summaries",
            Tier::Rules => "rules",
            Tier::Intervals => "intervals",
            Tier::Octagons => "octagons",
            Tier::Search => "search",
        })
    }

    /// Why the verdict is `unknown`.
    pub fn reasons(&self) -> Vec<&str> {
        let reasons = self.outcomes_if(Verdict::Unknown).flat_map(|outcome| &outcome.reasons);
        distinct(reasons.map(String::as_str))
    }

    /// What the verdict `robust` takes for granted.
    pub fn assumptions(&self) -> Vec<&str> {
        let all = self.outcomes_if(Verdict::Robust).flat_map(|outcome| &outcome.assumptions);
        distinct(all.map(|assumption| assumption.describe()))
    }

    /// The findings that are neither waived nor in the baseline.
    pub fn active_findings(&self) -> impl Iterator<Item = &Finding<'_>> {
        self.findings.iter().filter(|finding| finding.suppression.is_none())
    }

    fn outcomes_if(&self, verdict: Verdict) -> impl Iterator<Item = &Outcome> {
        let holds = self.verdict() == Some(verdict);
        self.outcomes.iter().copied().filter(move |outcome| holds && outcome.verdict == verdict)
    }
}

fn distinct<'t>(texts: impl Iterator<Item = &'t str>) -> Vec<&'t str> {
    texts.collect::<indexmap::IndexSet<_, rustc_hash::FxBuildHasher>>().into_iter().collect()
}

/// Counts of files by verdict, and of findings.
#[derive(Clone, Copy, Debug, Default, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub struct Summary {
    pub files: usize,
    robust: usize,
    not_robust: usize,
    unknown: usize,
    error: usize,
    /// Without those that are waived or in the baseline.
    findings: usize,
    waived: usize,
    baselined: usize,
}

impl Summary {
    pub fn of(entry: &Entry) -> Self {
        let mut summary = Self { files: 1, ..Self::default() };
        *match entry.verdict() {
            Some(Verdict::Robust) => &mut summary.robust,
            Some(Verdict::NotRobust) => &mut summary.not_robust,
            Some(Verdict::Unknown) => &mut summary.unknown,
            None => &mut summary.error,
        } += 1;
        for finding in &entry.findings {
            *match finding.suppression {
                None => &mut summary.findings,
                Some(Suppression::Waiver { .. }) => &mut summary.waived,
                Some(Suppression::Baseline) => &mut summary.baselined,
            } += 1;
        }
        summary
    }
}

impl AddAssign for Summary {
    fn add_assign(&mut self, other: Self) {
        self.files += other.files;
        self.robust += other.robust;
        self.not_robust += other.not_robust;
        self.unknown += other.unknown;
        self.error += other.error;
        self.findings += other.findings;
        self.waived += other.waived;
        self.baselined += other.baselined;
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.files == 0 {
            return f.write_str("Found no file to check.");
        }
        let list = |counts: &[(usize, &str)]| {
            let present = counts.iter().filter(|(count, _)| *count > 0);
            present.map(|(count, what)| format!("{count} {what}")).collect::<Vec<_>>().join(", ")
        };
        let verdicts = list(&[
            (self.robust, "robust"),
            (self.not_robust, "not robust"),
            (self.unknown, "unknown"),
            (self.error, "with errors"),
        ]);
        let findings = list(&[
            (self.findings, if self.findings == 1 { "finding" } else { "findings" }),
            (self.waived, "waived"),
            (self.baselined, "in the baseline"),
        ]);
        let files = if self.files == 1 { "file" } else { "files" };
        let separator = if findings.is_empty() { "" } else { "; " };
        write!(f, "Checked {} {files}: {verdicts}{separator}{findings}.", self.files)
    }
}
