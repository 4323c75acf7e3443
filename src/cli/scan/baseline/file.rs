//! A baseline as it is stored.

use std::collections::BTreeSet;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::check::Risk;
use crate::cli::files::{self, read_source};
use crate::lints::built_in::{across_calls, store_load};
use crate::report::Failure;
use crate::source::{FileId, InputError, Span};
use crate::toolchain::uninterrupted;

const VERSION: u64 = 2;

#[derive(Serialize, Deserialize)]
struct Stored {
    version: u64,
    findings: BTreeSet<Record>,
}

/// The path and the fingerprint identify a finding. The message is for those who review the file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub struct Record {
    pub path: String,
    pub rule: String,
    pub fingerprint: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub risk: Option<Risk>,
    #[serde(default)]
    pub message: String,
    /// It comes from version 1, which named a load's innermost place and its nearest store.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub every_store: bool,
}

pub fn read(file: &Path) -> Result<Vec<Record>, Failure> {
    let again = |failure: Failure| {
        failure.with_help("`fencelint check --write-baseline FILE PATH…` writes a baseline")
    };
    let source = read_source(file).map_err(again)?;
    parse(&source.text).map_err(|error| again(Failure::in_source(&source, error)))
}

fn parse(text: &str) -> Result<Vec<Record>, InputError> {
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
    if text.trim().is_empty() {
        return Err(InputError::new("this is no valid baseline: the file is empty"));
    }
    let Header { version } = serde_json::from_str(text).map_err(invalid)?;
    if !(1..=VERSION).contains(&version) {
        let message =
            format!("the baseline has version {version}, and this fencelint reads 1 to {VERSION}");
        return Err(InputError::new(message));
    }
    let records = serde_json::from_str::<Stored>(text).map_err(invalid)?.findings.into_iter();
    let upgrade = |record: Record| {
        let is_pair = [store_load::RULE.id, across_calls::RULE.id].contains(&&*record.rule);
        Record { every_store: record.every_store || (version == 1 && is_pair), ..record }
    };
    Ok(records.map(upgrade).collect())
}

/// What a file holds that is about to be replaced. Anything but a baseline is refused: a forgotten
/// argument must not cost a source file.
pub fn read_replaceable(file: &Path) -> Result<Vec<Record>, Failure> {
    if !file.metadata().is_ok_and(|metadata| metadata.len() > 0 || !metadata.is_file()) {
        return Ok(Vec::new());
    }
    read(file).map_err(|_| {
        let failure = Failure::new("this is no baseline that fencelint can read, so it is kept");
        failure.with_help("name another file, or delete this one").in_file(file)
    })
}

pub fn write(file: &Path, findings: BTreeSet<Record>) -> Result<(), Failure> {
    let text = serde_json::to_string_pretty(&Stored { version: VERSION, findings });
    let text = text.expect("every key is a string") + "\n";
    uninterrupted(|| files::replace(file, text.as_bytes()))
}
