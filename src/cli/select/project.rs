//! The settings for each file of a run: its configuration, with the flags applied.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use crate::check::Settings;
use crate::cli::config::Config;
use crate::cli::files;
use crate::cli::options::{AnalysisArgs, InputArgs, PolicyArgs};
use crate::cli::rule_files::{RuleArgs, Rules};
use crate::code;
use crate::lints::triage::Policy;
use crate::report::Failure;

/// The flags that override a configuration. A command leaves those that it lacks at the default.
#[derive(Default)]
pub struct ProjectArgs {
    pub analysis: AnalysisArgs,
    pub rules: RuleArgs,
    pub policy: PolicyArgs,
    pub input: InputArgs,
}

/// What the files under one `fencelint.toml` share.
pub struct Project {
    pub config: Config,
    pub settings: Settings,
    pub options: code::Options,
    pub rules: Rules,
    pub policy: Policy,
}

impl Project {
    fn new(config_file: Option<&Path>, args: &ProjectArgs) -> Result<Self, Failure> {
        let config = Config::read(config_file)?;
        let rules = args.rules.load(&config)?;
        Ok(Self {
            settings: args.analysis.settings(&config),
            options: args.input.lowering(&config),
            policy: args.policy.policy(&config, rules.set.lints())?,
            config,
            rules,
        })
    }
}

/// A bad configuration costs only the files under it their results.
pub type SharedProject = Result<Arc<Project>, Arc<Failure>>;

/// A folder that holds inputs.
pub struct Folder {
    absolute: PathBuf,
    /// The top of the Git repository that it lies in.
    pub repository: Option<Arc<Path>>,
    pub project: SharedProject,
}

impl Folder {
    /// Whether the configuration excludes this entry of the folder.
    pub fn excludes(&self, entry: &Path, is_folder: bool) -> bool {
        self.exclusions().zip(entry.file_name()).is_some_and(|(exclusions, name)| {
            exclusions.matched(self.absolute.join(name), is_folder).is_ignore()
        })
    }

    /// Whether the configuration excludes this file, or a folder that it lies in.
    pub fn excludes_from_above(&self, file: &Path) -> bool {
        let exclusions = self.exclusions().filter(|set| self.absolute.starts_with(set.path()));
        exclusions.zip(file.file_name()).is_some_and(|(exclusions, name)| {
            exclusions.matched_path_or_any_parents(self.absolute.join(name), false).is_ignore()
        })
    }

    fn exclusions(&self) -> Option<&ignore::gitignore::Gitignore> {
        self.project.as_ref().ok()?.config.exclude.as_ref()
    }
}

/// Looks at each folder once, and reads each configuration once.
pub struct Projects {
    pub args: ProjectArgs,
    known: Mutex<Known>,
}

#[derive(Default)]
struct Known {
    folders: FxHashMap<OsString, Arc<Folder>>,
    by_config_file: FxHashMap<Option<PathBuf>, SharedProject>,
}

impl Projects {
    pub fn new(args: ProjectArgs) -> Self {
        Self { args, known: Mutex::default() }
    }

    /// The folder that `entry` lies in.
    pub fn folder_of(&self, entry: &Path) -> Arc<Folder> {
        let name = entry.parent().unwrap_or(entry).as_os_str();
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(folder) = known.folders.get(name) {
            return Arc::clone(folder);
        }
        let absolute = files::folder_of(entry);
        let project = known
            .by_config_file
            .entry(self.args.input.config.locate(&absolute))
            .or_insert_with_key(|file| {
                Project::new(file.as_deref(), &self.args).map(Arc::new).map_err(Arc::new)
            });
        let repository = files::repository_around(&absolute).map(Arc::from);
        let folder = Arc::new(Folder { absolute, repository, project: project.clone() });
        known.folders.insert(name.to_owned(), Arc::clone(&folder));
        folder
    }
}
