//! Prints the pieces of a report as they come.

use indexmap::IndexSet;

use super::piece::Piece;
use crate::cli::status::Status;
use crate::cli::terminal;
use crate::lints::rule::Rule;
use crate::report::{Closing, Failure, Layout, Report};

/// Output is written in blocks of about this many bytes.
const BLOCK_SIZE: usize = 64 << 10;

pub struct Printer {
    layout: Layout,
    report: Report,
    /// A bad configuration or a failed build hits many files, and is told once.
    failures: IndexSet<Failure>,
    pub status: Status,
}

impl Printer {
    pub fn new(layout: Layout) -> Self {
        let report = Report::new(layout);
        Self { layout, report, failures: IndexSet::new(), status: Status::Clean }
    }

    pub fn print(&mut self, pieces: impl Iterator<Item = Piece>) -> Result<(), Failure> {
        for piece in pieces {
            self.status = self.status.max(piece.status);
            if let Some(failure) = piece.failure.filter(|new| !self.failures.contains(&**new)) {
                // Text and errors share a terminal in order. Other layouts are not to be split.
                if self.layout.is_for_people() {
                    self.flush()?;
                }
                terminal::print_failure(&failure);
                self.failures.insert(*failure);
            }
            self.report.add(piece.draft);
            if self.report.ready().len() >= BLOCK_SIZE {
                self.flush()?;
            }
        }
        self.flush()
    }

    pub fn finish(self, rules: &[Rule], warnings: &[Failure]) -> Result<(), Failure> {
        let failures: Vec<_> = self.failures.into_iter().collect();
        terminal::print(self.report.finish(&Closing { rules, failures: &failures, warnings }))?;
        warnings.iter().for_each(terminal::print_warning);
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Failure> {
        terminal::print(self.report.ready().drain(..))
    }
}
