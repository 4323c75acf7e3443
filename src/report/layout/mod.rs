//! The layouts of a report. Each is an opening, one piece for each file, and a closing, so that
//! workers can draw the pieces and nothing has to hold the whole.

mod github;
mod json;
mod sarif;
mod text;

pub use text::failure as draw_failure;

use super::entry::{Entry, Summary};
use super::finding::Finding;
use super::rules::Rule;
use super::{Failure, Palette};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// When `quiet`, without the summary and the verdicts of files that have no finding.
    Text {
        palette: Palette,
        quiet: bool,
    },
    Json,
    Sarif,
    Github,
}

impl Layout {
    pub fn opening(self) -> &'static str {
        match self {
            Self::Json => json::OPENING,
            Self::Sarif => sarif::OPENING,
            Self::Text { .. } | Self::Github => "",
        }
    }

    /// What stands between two pieces that are not empty.
    pub fn separator(self) -> &'static str {
        match self {
            Self::Json | Self::Sarif => ",\n",
            Self::Text { .. } | Self::Github => "",
        }
    }

    pub fn piece(self, entry: &Entry) -> Vec<u8> {
        match self {
            Self::Text { palette, quiet } => text::entry(entry, palette, quiet),
            Self::Json => json::entry(entry),
            Self::Sarif => sarif::results(entry).into_bytes(),
            Self::Github => github::annotations(entry).into_bytes(),
        }
    }

    pub fn closing<'a>(
        self,
        summary: &Summary,
        rules: &[Rule],
        failures: impl Iterator<Item = &'a Failure>,
    ) -> String {
        match self {
            Self::Text { quiet: true, .. } => String::new(),
            Self::Text { .. } | Self::Github => format!("{summary}\n"),
            Self::Json => json::closing(summary),
            Self::Sarif => sarif::closing(rules, failures),
        }
    }
}

/// All of a finding in plain lines, for layouts that show one message at one place.
fn paragraph(finding: &Finding, entry: &Entry) -> String {
    let mut lines = vec![finding.message.clone()];
    lines.extend(
        finding
            .remarks()
            .map(|(place, text)| format!("{}:{}: {text}", place.path().display(), place.span.line)),
    );
    lines.extend(finding.consequence.clone());
    if finding.open && finding.store.is_some() {
        lines.extend(entry.reasons().iter().map(|reason| format!("not confirmed: {reason}")));
    }
    lines.extend(finding.help.iter().map(|help| format!("help: {help}")));
    lines.join("\n")
}
