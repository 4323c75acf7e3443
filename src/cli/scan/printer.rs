//! Prints the files' reports as they come.

use indexmap::IndexSet;

use super::file_report::FileReport;
use crate::cli::status::Status;
use crate::cli::terminal;
use crate::lints::rule::Rule;
use crate::report::{Closing, Failure, Report, Style};

/// Output is written in blocks of about this many bytes.
const BLOCK_SIZE: usize = 64 << 10;

pub struct Printer {
    style: Style,
    report: Report,
    /// A bad configuration or a failed build hits many files, and is told once.
    failures: IndexSet<Failure>,
    pub status: Status,
}

impl Printer {
    pub fn new(style: Style) -> Self {
        let report = Report::new(style);
        Self { style, report, failures: IndexSet::new(), status: Status::Clean }
    }

    pub fn print(&mut self, reports: impl Iterator<Item = FileReport>) -> Result<(), Failure> {
        for report in reports {
            self.status = self.status.max(report.status);
            if let Some(failure) = report.failure.filter(|new| !self.failures.contains(&**new)) {
                // Text and errors share a terminal in order. Other formats are not to be split.
                if self.style.is_for_people() {
                    self.flush()?;
                }
                terminal::print_failure(&failure);
                self.failures.insert(*failure);
            }
            self.report.add(report.draft);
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
