//! The file of findings that a project has accepted for now.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::cli::files::{self, read_source};
use crate::report::{Failure, Finding};
use crate::source::{FileId, InputError, Span};

const VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
struct Stored {
    version: u64,
    findings: BTreeSet<Record>,
}

/// The path and the fingerprint identify a finding. The rest is for those who review the file.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Record {
    path: String,
    rule: String,
    fingerprint: String,
    #[serde(default)]
    message: String,
}

#[derive(Debug)]
pub struct Baseline {
    /// Where the file lies. Its paths start there, so that it serves from any folder.
    folder: PathBuf,
    accepted: FxHashSet<(String, String)>,
}

impl Baseline {
    pub fn empty(file: &Path) -> Self {
        Self { folder: files::folder_of(file), accepted: FxHashSet::default() }
    }

    pub fn read(file: &Path) -> Result<Self, Failure> {
        let again = |failure: Failure| {
            failure.with_help("`fencelint check --write-baseline FILE PATH…` writes a baseline")
        };
        let source = read_source(file).map_err(again)?;
        let records =
            parse(&source.text).map_err(|error| again(Failure::in_source(&source, error)))?;
        let accepted = records.into_iter().map(|record| (record.path, record.fingerprint));
        Ok(Self { accepted: accepted.collect(), ..Self::empty(file) })
    }

    pub fn accepts(&self, finding: &Finding) -> bool {
        let record = self.record(finding);
        self.accepted.contains(&(record.path, record.fingerprint))
    }

    pub fn record(&self, finding: &Finding) -> Record {
        let path = files::absolute(finding.place.path());
        let shared = path.iter().zip(&self.folder).take_while(|(a, b)| a == b).count();
        let up = self.folder.iter().skip(shared).map(|_| "..".into());
        let down = path.iter().skip(shared).map(|name| name.to_string_lossy());
        // What shares only the root, such as a system header, does not move with the project.
        let path = match (shared, self.folder.parent()) {
            (0 | 1, Some(_)) => path.to_string_lossy().into_owned(),
            _ => up.chain(down).collect::<Vec<_>>().join("/"),
        };
        Record {
            path,
            rule: finding.rule.to_owned(),
            fingerprint: finding.fingerprint.to_string(),
            message: finding.message.clone(),
        }
    }
}

fn parse(text: &str) -> Result<BTreeSet<Record>, InputError> {
    #[derive(Deserialize)]
    struct Header {
        version: u64,
    }
    let invalid = |error: serde_json::Error| {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        let span = Span::at(FileId::INPUT, error.line() as u32, error.column() as u32);
        InputError::at(span, format!("this is no valid baseline: {cause}"))
    };
    let Header { version } = serde_json::from_str(text).map_err(invalid)?;
    if version != VERSION {
        let message =
            format!("the baseline has version {version}, and this fencelint reads {VERSION}");
        return Err(InputError::new(message));
    }
    Ok(serde_json::from_str::<Stored>(text).map_err(invalid)?.findings)
}

/// Refuses to replace anything but a baseline: a forgotten argument must not cost a source file.
pub fn check_replaceable(file: &Path) -> Result<(), Failure> {
    let holds_data =
        file.metadata().is_ok_and(|metadata| metadata.len() > 0 || !metadata.is_file());
    if holds_data && Baseline::read(file).is_err() {
        let failure = Failure::new("this is no baseline that fencelint can read, so it is kept");
        return Err(failure.with_help("name another file, or delete this one").in_file(file));
    }
    Ok(())
}

/// Replaces the file atomically.
pub fn write(file: &Path, findings: BTreeSet<Record>) -> Result<(), Failure> {
    let text = serde_json::to_string_pretty(&Stored { version: VERSION, findings });
    let text = text.expect("every key is a string") + "\n";
    files::replace(file, text.as_bytes())
}
