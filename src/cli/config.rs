//! `fencelint.toml`: where it is found, and what it may say.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use serde::Deserialize;
use toml::Spanned;

use super::files::{self, read_source};
use super::values::{NotionName, parse_budget};
use crate::lints::rule::Level;
use crate::lints::triage::FailOn;
use crate::program::Notion;
use crate::report::Failure;
use crate::search::Budget;
use crate::source::{InputError, LineIndex, Source, quoted};
use crate::toolchain::Flags;

pub const FILE_NAME: &str = "fencelint.toml";

#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Configuration")]
pub struct ConfigArgs {
    /// Use this file, and not the nearest fencelint.toml above each input
    #[arg(long = "config", value_name = "FILE")]
    config_file: Option<PathBuf>,

    /// Read no fencelint.toml
    #[arg(long, conflicts_with = "config_file")]
    no_config: bool,
}

impl ConfigArgs {
    /// The configuration file for what lies in `folder`, which must be absolute.
    pub fn locate(&self, folder: &Path) -> Option<PathBuf> {
        if self.no_config {
            return None;
        }
        let candidates = || folder.ancestors().map(|folder| folder.join(FILE_NAME));
        let nearest = || candidates().find(|file| file.symlink_metadata().is_ok());
        self.config_file.clone().or_else(|| nearest().map(files::from_current_folder))
    }

    /// The configuration for one input.
    pub fn for_file(&self, path: &Path) -> Result<Config, Failure> {
        Config::read(self.locate(&files::folder_of(path)).as_deref())
    }
}

/// The settings of one `fencelint.toml`, or the defaults. Paths start at the current folder.
#[derive(Debug, Default)]
pub struct Config {
    pub notion: Option<Notion>,
    pub budget: Option<Budget>,
    pub fail_on: Option<FailOn>,
    pub fail_on_unknown: Option<bool>,
    /// Matches absolute paths.
    pub exclude: Option<Gitignore>,
    pub levels: Vec<LevelSetting>,
    pub rules: Vec<PathBuf>,
    pub baseline: Option<PathBuf>,
    pub one_thread: Vec<Vec<String>>,
    pub plain_races: bool,
    pub contracts: Contracts,
    pub compiler_flags: Flags,
    pub compile_commands: Option<PathBuf>,
    source: Option<Source>,
}

/// A level for a rule that may or may not exist: that is known once the rule files are loaded.
#[derive(Clone, Debug)]
pub struct LevelSetting {
    pub rule: String,
    pub level: Level,
    /// Where the configuration names the rule; `None` for a flag.
    pub bytes: Option<Range<usize>>,
}

/// The table `[contracts]`.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Contracts {
    pub fences: Vec<Spanned<String>>,
    pub foreign: Vec<Spanned<String>>,
    pub instances: Vec<String>,
}

/// The file as it is written.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct Keys {
    notion: Option<NotionName>,
    budget: Option<Spanned<toml::Value>>,
    fail_on: Option<FailOn>,
    contracts: Contracts,
    fail_on_unknown: Option<bool>,
    exclude: Vec<Spanned<String>>,
    levels: BTreeMap<Spanned<String>, Level>,
    rules: Vec<PathBuf>,
    baseline: Option<PathBuf>,
    one_thread: Vec<Vec<String>>,
    plain_races: bool,
    clang_flags: Option<Spanned<Vec<String>>>,
    rustc_flags: Option<Spanned<Vec<String>>>,
    compile_commands: Option<PathBuf>,
}

impl Config {
    /// Without a file, the defaults.
    pub fn read(file: Option<&Path>) -> Result<Self, Failure> {
        let Some(file) = file else { return Ok(Self::default()) };
        let source = read_source(file)?;
        let config = Self::parse(&source).map_err(|error| Failure::in_source(&source, error))?;
        Ok(Self { source: Some(source), ..config })
    }

    pub fn is_from_file(&self) -> bool {
        self.source.is_some()
    }

    /// An error about a setting, at its place in the file if it has one.
    pub fn failure(&self, error: InputError, bytes: Option<Range<usize>>) -> Failure {
        match self.source.as_ref().zip(bytes) {
            Some((source, bytes)) => Failure::in_source(source, located(error, source, bytes)),
            None => error.into(),
        }
    }

    fn parse(source: &Source) -> Result<Self, InputError> {
        let keys: Keys = toml::from_str(&source.text).map_err(|error| match error.span() {
            Some(bytes) => located(in_users_terms(error.message()), source, bytes),
            None => in_users_terms(error.message()),
        })?;
        let beside = |path: PathBuf| source.path.with_file_name("").join(path);
        let folder = files::folder_of(&source.path);
        let levels = keys.levels.into_iter().map(|(rule, level)| LevelSetting {
            bytes: Some(rule.span()),
            rule: rule.into_inner(),
            level,
        });
        Ok(Self {
            notion: keys.notion.map(Notion::from),
            budget: keys.budget.map(|value| budget(&value, source)).transpose()?,
            fail_on: keys.fail_on,
            contracts: keys.contracts,
            fail_on_unknown: keys.fail_on_unknown,
            exclude: exclusions(&keys.exclude, &folder, source)?,
            levels: levels.collect(),
            rules: keys.rules.into_iter().map(beside).collect(),
            baseline: keys.baseline.map(beside),
            one_thread: keys.one_thread,
            plain_races: keys.plain_races,
            compiler_flags: compiler_flags([keys.clang_flags, keys.rustc_flags], &folder, source)?,
            compile_commands: keys.compile_commands.map(beside),
            source: None,
        })
    }
}

fn located(error: InputError, source: &Source, bytes: Range<usize>) -> InputError {
    InputError { span: Some(LineIndex::of(&source.text).span(bytes)), ..error }
}

/// Serde writes "unknown field `a`, expected one of `b`, `c`", and so names the candidates.
fn in_users_terms(message: &str) -> InputError {
    let unknown =
        [("unknown field `", "key"), ("unknown variant `", "value")].into_iter().find_map(
            |(start, kind)| Some((kind, message.strip_prefix(start)?.rsplit_once("`, expected ")?)),
        );
    let Some((kind, (word, expected))) = unknown else {
        // The parser takes a bare `trace` for a misspelled `true`.
        let help = message.starts_with("invalid boolean").then(|| "put text in quotes".to_owned());
        return InputError { help, ..InputError::new(message.replace("a sequence", "a list")) };
    };
    InputError::new(format!("unknown {kind} {}", quoted(word)))
        .with_help(format!("expected {expected}"))
        .suggesting(word, expected.split('`').skip(1).step_by(2))
}

fn budget(value: &Spanned<toml::Value>, source: &Source) -> Result<Budget, InputError> {
    let text = match value.get_ref() {
        toml::Value::Integer(states) => states.to_string(),
        other => other.as_str().unwrap_or_default().to_owned(),
    };
    parse_budget(&text).map_err(|message| located(InputError::new(message), source, value.span()))
}

fn exclusions(
    patterns: &[Spanned<String>],
    folder: &Path,
    source: &Source,
) -> Result<Option<Gitignore>, InputError> {
    if patterns.is_empty() {
        return Ok(None);
    }
    let invalid = |error: ignore::Error| match error {
        // The library's own wording repeats the whole pattern.
        ignore::Error::Glob { err, .. } => {
            let cause = err.rsplit_once("': ").map_or(&*err, |(_, cause)| cause);
            InputError::new(format!("this is no valid pattern: {cause}"))
        }
        other => InputError::new(other.to_string()),
    };
    let mut builder = GitignoreBuilder::new(folder);
    for pattern in patterns {
        // Git would match nothing with `./vendor`, which is never what is meant.
        let line = pattern.get_ref().strip_prefix('.').filter(|rest| rest.starts_with('/'));
        let added = builder.add_line(None, line.unwrap_or(pattern.get_ref()));
        added.map_err(|error| located(invalid(error), source, pattern.span()))?;
    }
    builder.build().map(Some).map_err(invalid)
}

/// The file comes with the repository, so its flags must pass the toolchain's allow-list.
fn compiler_flags(
    lists: [Option<Spanned<Vec<String>>>; 2],
    folder: &Path,
    source: &Source,
) -> Result<Flags, InputError> {
    let [clang, rustc] = lists.map(|list| list.unwrap_or_else(|| Spanned::new(0..0, Vec::new())));
    Flags::vet(clang.get_ref(), rustc.get_ref(), folder).map_err(|error| {
        let clang_passes = Flags::vet(clang.get_ref(), &[], folder).is_ok();
        located(error, source, if clang_passes { rustc.span() } else { clang.span() })
    })
}
