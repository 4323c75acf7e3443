//! One file's part of a report, drawn but not yet in its place.

use super::low_risk::LowRiskStores;
use crate::check::Risk;
use crate::lints::rule::Level;
use crate::lints::triage::Triaged;
use crate::report::entry::Entry;
use crate::report::summary::Summary;

/// The parts of a report, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Section {
    /// High-risk pairs, and all of a file in a text format. It is printed as it comes.
    Urgent,
    HighRiskNotes,
    Other,
    LowRisk,
    Suppressed,
    Verdicts,
}

impl Section {
    pub fn of(found: &Triaged, entry: &Entry) -> Self {
        match found.risk {
            _ if !is_compiled(entry) => Self::Urgent,
            _ if !found.is_active() => Self::Suppressed,
            Some(Risk::Low) => Self::LowRisk,
            Some(Risk::High) if found.level == Level::Note => Self::HighRiskNotes,
            None if found.store.is_none() || found.level == Level::Note => Self::Other,
            _ => Self::Urgent,
        }
    }

    pub fn of_verdict(entry: &Entry) -> Self {
        if is_compiled(entry) { Self::Verdicts } else { Self::Urgent }
    }
}

fn is_compiled(entry: &Entry) -> bool {
    entry.programs.iter().any(|program| program.conclusion.coverage.is_some())
}

pub struct Block {
    pub section: Section,
    pub bytes: Vec<u8>,
    /// What stands for these bytes where they come a second time.
    pub repeat: Option<String>,
}

#[derive(Default)]
pub struct Draft {
    pub(in crate::report) blocks: Vec<Block>,
    pub(in crate::report) low_risk: LowRiskStores,
    /// General explanations, each of which a report gives once.
    pub(in crate::report) footnotes: Vec<String>,
    pub(in crate::report) summary: Summary,
}

impl Draft {
    pub(super) fn push(&mut self, section: Section, bytes: impl Into<Vec<u8>>) {
        self.blocks.push(Block { section, bytes: bytes.into(), repeat: None });
    }
}
