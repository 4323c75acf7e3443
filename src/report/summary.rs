//! Counts of files by verdict, and of findings.

use std::fmt;
use std::ops::AddAssign;

use super::entry::{Entry, Group};
use crate::check::{Risk, Verdict};
use crate::lints::rule::Level;
use crate::lints::triage::Suppression;
use crate::sorted::{Sort, VecMap};

#[derive(Clone, Debug, Default, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub struct Summary {
    files: usize,
    robust: usize,
    not_robust: usize,
    unknown: usize,
    error: usize,
    /// Without those that are suppressed. Pairs that share a finding count once.
    findings: usize,
    high_risk: usize,
    low_risk: usize,
    waived: usize,
    baselined: usize,
    /// Those that the revision of `--since` had too.
    inherited: usize,
    /// The high-risk pairs that are only notes, and so fail no run.
    #[serde(skip)]
    high_risk_notes: usize,
    #[serde(skip)]
    unrated: usize,
    /// Whether a low-risk pair fails the run.
    #[serde(skip)]
    pub fails_on_low_risk: bool,
    /// What is not suppressed, by rule and risk.
    #[serde(skip)]
    by_rule: VecMap<(String, Option<Risk>), usize>,
}

/// How often a rule was broken.
#[derive(serde::Serialize)]
pub struct Tally<'a> {
    pub rule: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub risk: Option<Risk>,
    pub count: usize,
}

impl Summary {
    pub fn of(entry: &Entry, groups: &[Group]) -> Self {
        let findings = groups.iter().filter(|group| group.first.is_active()).count();
        let mut summary = Self { files: 1, findings, ..Self::default() };
        *match entry.verdict() {
            Some(Verdict::Robust) => &mut summary.robust,
            Some(Verdict::NotRobust) => &mut summary.not_robust,
            Some(Verdict::Unknown) => &mut summary.unknown,
            None => &mut summary.error,
        } += 1;
        for found in &entry.findings {
            *match (&found.suppression, found.risk) {
                (None, Some(Risk::High)) => &mut summary.high_risk,
                (None, Some(Risk::Low)) => &mut summary.low_risk,
                (None, None) => &mut summary.unrated,
                (Some(Suppression::Waiver { .. }), _) => &mut summary.waived,
                (Some(Suppression::Baseline), _) => &mut summary.baselined,
                (Some(Suppression::Since { .. }), _) => &mut summary.inherited,
            } += 1;
            summary.fails_on_low_risk |= found.is_low_risk() && entry.fails(found);
            if found.is_active() {
                let is_high_note = (found.risk, found.level) == (Some(Risk::High), Level::Note);
                summary.high_risk_notes += usize::from(is_high_note);
                *summary.by_rule.entry((found.rule.clone(), found.risk)).or_default() += 1;
            }
        }
        summary
    }

    /// The most frequent first.
    pub fn statistics(&self) -> Vec<Tally<'_>> {
        let tallies = self.by_rule.iter();
        let mut tallies: Vec<_> =
            tallies.map(|((rule, risk), &count)| Tally { rule, risk: *risk, count }).collect();
        tallies.order_by_key(|tally| std::cmp::Reverse(tally.count));
        tallies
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
        self.high_risk += other.high_risk;
        self.low_risk += other.low_risk;
        self.waived += other.waived;
        self.baselined += other.baselined;
        self.inherited += other.inherited;
        self.high_risk_notes += other.high_risk_notes;
        self.unrated += other.unrated;
        self.fails_on_low_risk |= other.fails_on_low_risk;
        for (rule, count) in other.by_rule {
            *self.by_rule.entry(rule).or_default() += count;
        }
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.files == 0 {
            return f.write_str("Found no file to check.");
        }
        let list = |counts: &[(usize, String)]| {
            let present = counts.iter().filter(|(count, _)| *count > 0);
            present.map(|(_, words)| words.as_str()).collect::<Vec<_>>().join(", ")
        };
        let state = |count, what| (count, format!("{count} {what}"));
        let things = |count, what| (count, counted(count, what));
        let verdicts = list(&[
            state(self.robust, "robust"),
            state(self.not_robust, "not robust"),
            state(self.unknown, "unknown"),
            state(self.error, "with errors"),
        ]);
        let has_risks = self.high_risk + self.low_risk > 0;
        let findings = list(&[
            (
                usize::from(has_risks),
                counted(self.high_risk - self.high_risk_notes, "high-risk pair"),
            ),
            things(self.high_risk_notes, "high-risk note"),
            things(self.low_risk, "low-risk pair"),
            things(self.unrated, if has_risks { "other finding" } else { "finding" }),
            state(self.waived, "waived"),
            state(self.baselined, "in the baseline"),
            state(self.inherited, "not new"),
        ]);
        let separator = if findings.is_empty() { "" } else { "; " };
        write!(f, "Checked {}: {verdicts}{separator}{findings}.", counted(self.files, "file"))
    }
}

/// A number with a noun that has a regular plural.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
