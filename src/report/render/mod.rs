//! The formats of a report. Workers draw each file's part, so that nothing has to hold the whole.

// Data flows down this list.
mod wording;

mod low_risk;

mod draft;

pub mod concise;
pub mod github;
pub mod json;
pub mod sarif;
mod text;
mod verdict;

pub use draft::{Block, Draft, Section};
pub use low_risk::LowRiskStores;
pub use wording::{abridged, risk_name};

use super::entry::{Entry, Group};
use super::snippet::Palette;
use super::summary::Summary;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum ReportFormat {
    /// For people
    Text,
    /// One line for each finding, as `path:line:column: message`
    Concise,
    /// For programs
    Json,
    /// For code scanning services and editors
    Sarif,
    /// Annotations for GitHub Actions
    Github,
}

#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub format: ReportFormat,
    pub palette: Palette,
    /// Leaves out the summary, files without findings, and low-risk pairs that pass.
    pub quiet: bool,
    pub low_risk_in_full: bool,
    /// Counts the findings of each rule, in place of listing them.
    pub statistics: bool,
    pub omit_suppressed: bool,
}

impl Style {
    /// Whether the report may be interrupted by errors, and be left without its summary.
    pub fn is_for_people(self) -> bool {
        matches!(self.format, ReportFormat::Text | ReportFormat::Concise)
    }

    pub fn draw(self, entry: &Entry) -> Draft {
        let mut groups = entry.groups();
        let mut draft = Draft { summary: Summary::of(entry, &groups), ..Draft::default() };
        if self.statistics && self.is_for_people() {
            return draft;
        }
        groups.retain(|group| self.shows(group, entry));
        let each = |draft: &mut Draft, draw: fn(&Group, &Entry) -> String| {
            for group in &groups {
                draft.push(Section::of(group.first, entry), draw(group, entry));
            }
        };
        match self.format {
            ReportFormat::Text => {
                for group in &groups {
                    text::draw(group, entry, self.palette, self.low_risk_in_full, &mut draft);
                }
                verdict::draw(entry, !groups.is_empty(), self.quiet, &mut draft);
            }
            ReportFormat::Concise => each(&mut draft, concise::line),
            ReportFormat::Json => draft.push(Section::Urgent, json::entry(entry, &groups)),
            ReportFormat::Sarif => each(&mut draft, sarif::result),
            ReportFormat::Github => {
                if let Some(failure) = entry.failure {
                    draft.push(Section::Urgent, github::problem("error", failure, entry.path));
                }
                each(&mut draft, github::annotation);
            }
        }
        draft
    }

    fn shows(self, group: &Group, entry: &Entry) -> bool {
        let found = group.first;
        match self.format {
            ReportFormat::Json | ReportFormat::Sarif => found.is_active() || !self.omit_suppressed,
            _ if self.quiet && self.is_for_people() && found.is_low_risk() => entry.fails(found),
            _ => found.is_active(),
        }
    }
}
