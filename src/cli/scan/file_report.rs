//! One file's finished part of the report.

use std::path::Path;

use crate::cli::status::Status;
use crate::report::{Draft, Entry, Failure, Style};
use crate::source::Sources;

/// All that is kept of a file once a worker is done with it.
pub struct FileReport {
    pub draft: Draft,
    pub status: Status,
    pub failure: Option<Box<Failure>>,
}

impl FileReport {
    pub fn of(entry: &Entry, style: Style) -> Self {
        let status = match entry.failure {
            Some(_) => Status::Failed,
            None if entry.findings.iter().any(|found| entry.fails(found)) => Status::Findings,
            None => Status::Clean,
        };
        Self { draft: style.draw(entry), status, failure: entry.failure.cloned().map(Box::new) }
    }

    pub fn failed(path: &Path, failure: Failure, style: Style) -> Self {
        let (failure, sources) = (failure.in_file(path), Sources::new(&|_| None));
        Self::of(&Entry { failure: Some(&failure), ..Entry::new(path, true, &sources) }, style)
    }
}
