//! Finds and loads analysts' rule files.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::config::Config;
use super::files::{self, read_source};
use super::terminal;
use crate::lints::analyst::{RULE_EXTENSION, RuleSet};
use crate::lints::built_in;
use crate::report::Failure;
use crate::source::{Digest, InputError};

#[derive(Clone, Debug, Default, clap::Args)]
pub struct RuleArgs {
    /// Load Datalog rules from this file or folder, beside those of the configuration
    #[arg(long, value_name = "PATH")]
    rules: Vec<PathBuf>,
}

pub struct Rules {
    pub set: RuleSet,
    /// Stands for their text.
    pub digest: Digest,
}

pub fn is_rule_file(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(RULE_EXTENSION))
}

impl RuleArgs {
    /// Adds the paths that are rule files, or folders with some.
    pub fn and_those_among(&self, paths: &[PathBuf]) -> Self {
        let has_rules = |path: &&PathBuf| match path.is_dir() {
            true => rule_files(path).is_ok(),
            false => is_rule_file(path),
        };
        Self { rules: self.rules.iter().chain(paths.iter().filter(has_rules)).cloned().collect() }
    }

    pub fn load(&self, config: &Config) -> Result<Rules, Failure> {
        let (mut sources, mut seen) = (Vec::new(), FxHashSet::default());
        for path in config.rules.iter().chain(&self.rules) {
            for file in rule_files(path)? {
                if seen.insert(files::absolute(&file)) {
                    sources.push(read_source(&file)?);
                }
            }
        }
        let quoting = |error: InputError| match sources
            .iter()
            .find(|source| error.path.as_ref() == Some(&source.path))
        {
            Some(source) => Failure::in_source(source, error),
            None => error.into(),
        };
        let set = RuleSet::load(&sources, &built_in::RULES.map(|rule| rule.id)).map_err(quoting)?;
        set.warnings().iter().for_each(|it| terminal::print_warning(&quoting(it.clone())));
        let texts: Vec<_> = sources.iter().map(|source| &source.text).collect();
        Ok(Rules { set, digest: Digest::of(&texts) })
    }
}

/// The file itself, or the rule files under a folder, in order.
fn rule_files(path: &Path) -> Result<Vec<PathBuf>, Failure> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut walk = ignore::WalkBuilder::new(path);
    walk.standard_filters(false).hidden(true).sort_by_file_name(Ord::cmp);
    let mut found = Vec::new();
    for entry in walk.build() {
        let file = entry.map_err(|error| Failure::new(error.to_string()))?.into_path();
        if is_rule_file(&file) {
            found.push(file);
        }
    }
    if found.is_empty() {
        return Err(
            Failure::new(format!("this folder has no .{RULE_EXTENSION} file")).in_file(path)
        );
    }
    Ok(found)
}
