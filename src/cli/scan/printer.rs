//! Joins the pieces of a report, and prints them as they come.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use super::baseline::Record;
use super::piece::Piece;
use crate::cli::{Status, terminal};
use crate::report::rules::Rule;
use crate::report::{Failure, Layout, Summary};

/// Output is written in blocks of about this many bytes.
const BLOCK_SIZE: usize = 64 << 10;

pub struct Printer {
    layout: Layout,
    pending: Vec<u8>,
    needs_separator: bool,
    summary: Summary,
    /// A bad configuration or a failed build hits many files, and is told once.
    failures: IndexSet<Failure>,
    status: Status,
    records: BTreeSet<Record>,
}

impl Printer {
    pub fn new(layout: Layout) -> Self {
        Self {
            layout,
            pending: layout.opening().into(),
            needs_separator: false,
            summary: Summary::default(),
            failures: IndexSet::new(),
            status: Status::Clean,
            records: BTreeSet::new(),
        }
    }

    pub fn print(&mut self, pieces: impl Iterator<Item = Piece>) -> Result<(), Failure> {
        for piece in pieces {
            self.summary += piece.summary;
            self.status = self.status.max(piece.status);
            self.records.extend(piece.records);
            if let Some(failure) = piece.failure.filter(|new| !self.failures.contains(&**new)) {
                // Text and errors share a terminal in order. Other layouts are not to be split.
                if matches!(self.layout, Layout::Text { .. }) {
                    self.flush()?;
                }
                terminal::print_failure(&failure);
                self.failures.insert(*failure);
            }
            if !piece.bytes.is_empty() {
                let separator = if self.needs_separator { self.layout.separator() } else { "" };
                self.pending.extend(separator.as_bytes());
                self.pending.extend(piece.bytes);
                self.needs_separator = true;
            }
            if self.pending.len() >= BLOCK_SIZE {
                self.flush()?;
            }
        }
        self.flush()
    }

    /// Prints the closing. Returns the run's status, and the findings for a new baseline.
    pub fn finish(self, rules: &[Rule]) -> Result<(Status, BTreeSet<Record>), Failure> {
        let closing = self.layout.closing(&self.summary, rules, self.failures.iter());
        terminal::print([&self.pending, closing.as_bytes()].concat())?;
        Ok((self.status, self.records))
    }

    fn flush(&mut self) -> Result<(), Failure> {
        terminal::print(&self.pending)?;
        self.pending.clear();
        Ok(())
    }
}
