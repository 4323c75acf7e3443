//! Gathers what rustc wrote during a run of cargo.

use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::metadata::Target;
use super::shadow::Shadow;
use super::sources::Attempt;
use crate::code::Unit;
use crate::source::InputError;
use crate::toolchain::Cache;
use crate::toolchain::paths::{self, Spellings};
use crate::toolchain::process::{Output, scratch_error};

/// A line of cargo's JSON output.
#[derive(Deserialize)]
#[serde(tag = "reason", rename_all = "kebab-case")]
enum Message {
    CompilerArtifact { target: Target, filenames: Vec<PathBuf> },
    CompilerMessage { message: Diagnostic },
}

#[derive(Deserialize)]
struct Diagnostic {
    rendered: String,
}

/// What rustc wrote for one crate.
pub struct Artifact {
    /// The resolved path of its root file.
    pub root: PathBuf,
    pub unit: Unit,
    pub mir: String,
    /// The Makefile rule that lists the files it read.
    pub inputs: String,
}

pub fn collect(
    output: Output,
    shadow: &Shadow,
    spellings: &Spellings,
    cache: &Cache,
) -> Result<Attempt<Vec<Artifact>>, InputError> {
    let (mut built, mut complaints) = (Vec::new(), String::new());
    for message in output.stdout.lines().flat_map(serde_json::from_str) {
        match message {
            Message::CompilerMessage { message } => complaints.push_str(&message.rendered),
            Message::CompilerArtifact { target, filenames } => {
                let metadata = filenames.into_iter().find(|file| beside(file, "ll").is_file());
                built.extend(metadata.map(|metadata| (target.src_path, metadata)));
            }
        }
    }
    // Cargo reports crates in the order in which they happen to finish.
    built.sort();
    let mut artifacts = Vec::new();
    for (root, metadata) in built {
        let real_root = shadow.real_path(&root);
        if output.succeeded {
            let read = |extension| paths::read(&beside(&metadata, extension)).map(|file| file.text);
            let root = paths::resolve(&real_root);
            let mut unit = Unit::new(spellings.of(&root), cache.keep_ir(&read("ll")?)?);
            unit.rename_files(|path| spellings.of(&shadow.real_path(path)))?;
            artifacts.push(Artifact { root, unit, mir: read("mir")?, inputs: read("d")? });
        }
        // Cargo goes by dates, and would take a build of edited text for one of the older original.
        if real_root != root {
            for file in [beside(&metadata, "ll"), beside(&metadata, "mir"), metadata] {
                fs::remove_file(file).map_err(scratch_error)?;
            }
        }
    }
    Ok(if output.succeeded { Ok(artifacts) } else { Err(complaints + &output.stderr) })
}

/// `name-hash.ll` for `libname-hash.rmeta`. Crates that were built for the host have no such file.
fn beside(metadata: &Path, extension: &str) -> PathBuf {
    let name = metadata.file_name().unwrap_or_default().to_string_lossy();
    metadata.with_file_name(name.strip_prefix("lib").unwrap_or(&name)).with_extension(extension)
}
