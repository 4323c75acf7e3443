//! One file's finished part of the report, and how a file in a text format gets it.

use std::fs::File;
use std::path::Path;

use super::baseline::Record;
use super::examine::Examined;
use super::project::Project;
use super::walk::Input;
use crate::cli::{Status, files, load};
use crate::formats::Format;
use crate::program::Notion;
use crate::report::{Entry, Failure, Layout, Summary, Suppression};
use crate::source::FileId;

/// All that is kept of a file once a worker is done with it.
pub struct Piece {
    pub bytes: Vec<u8>,
    pub summary: Summary,
    pub status: Status,
    pub failure: Option<Box<Failure>>,
    /// For a baseline that is being written.
    pub records: Vec<Record>,
}

impl Piece {
    /// Applies the baseline, and draws the entry.
    pub fn of(mut entry: Entry, project: &Project, layout: Layout) -> Self {
        let mut records = Vec::new();
        if let Some(baseline) = &project.baseline {
            for finding in entry.findings.iter_mut().filter(|found| found.suppression.is_none()) {
                records.extend(project.records_baseline.then(|| baseline.record(finding)));
                if project.records_baseline || baseline.accepts(finding) {
                    finding.suppression = Some(Suppression::Baseline);
                }
            }
        }
        let fails = entry.findings.iter().any(|finding| project.policy.fails(finding));
        let status = if fails { Status::Findings } else { Status::Clean };
        Self { records, ..Self::drawn(&entry, status, layout) }
    }

    pub fn failed(path: &Path, failure: Failure, layout: Layout) -> Self {
        let failure = failure.in_file(path);
        let entry = Entry { failure: Some(&failure), ..Entry::new(path, true, Notion::default()) };
        Self::drawn(&entry, Status::Failed, layout)
    }

    fn drawn(entry: &Entry, status: Status, layout: Layout) -> Self {
        Self {
            bytes: layout.piece(entry),
            summary: Summary::of(entry),
            status: if entry.failure.is_some() { Status::Failed } else { status },
            failure: entry.failure.cloned().map(Box::new),
            records: Vec::new(),
        }
    }
}

/// Checks a file that needs no compiler. `None` if it turns out to be no program.
pub fn of_text(input: &Input, format: Format, layout: Layout) -> Result<Option<Piece>, Failure> {
    let source = match files::read_source(&input.path) {
        Ok(source) if input.named || format.claims(&source) => source,
        Err(failure) if !is_other_data(input, format) => return Err(failure),
        _ => return Ok(None),
    };
    let project = input.project()?;
    let examined = Examined::of_text(load::parse(format, &source)?, project)?;
    let sources = [load::sources(&examined.parts[0].program, Some(&source))];
    let entry = Entry {
        outcomes: vec![&examined.parts[0].outcome],
        findings: project
            .policy
            .triage(examined.findings(&sources), &[(&sources[0], FileId::INPUT)]),
        ..Entry::new(&input.path, input.named, project.settings.notion)
    };
    Ok(Some(Piece::of(entry, project, layout)))
}

/// Anything may be called `.txt`. One that opens, but is binary or huge, is no program.
fn is_other_data(input: &Input, format: Format) -> bool {
    let opens = || input.path.is_file() && File::open(&input.path).is_ok();
    !input.named && format == Format::Automata && opens()
}
