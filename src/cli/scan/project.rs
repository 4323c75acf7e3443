//! The settings for each file of a scan: its configuration, with the flags applied.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::baseline::Baseline;
use super::options::ScanArgs;
use crate::check::Settings;
use crate::cli::config::Config;
use crate::cli::files;
use crate::lints::analyst::RuleSet;
use crate::report::{Failure, Policy, rules};

/// What the files under one `fencelint.toml` share.
pub struct Project {
    pub config: Config,
    pub settings: Settings,
    pub rules: RuleSet,
    pub policy: Policy,
    pub baseline: Option<Baseline>,
    /// Whether the baseline is being written, and so accepts every finding.
    pub records_baseline: bool,
}

impl Project {
    fn new(config_file: Option<&Path>, args: &ScanArgs) -> Result<Self, Failure> {
        let config = Config::read(config_file)?;
        let rules = args.rules.load(&config)?;
        let baseline = match &args.write_baseline {
            Some(file) => Some(Baseline::empty(file)),
            None => args
                .baseline
                .as_deref()
                .or(config.baseline.as_deref())
                .map(Baseline::read)
                .transpose()?,
        };
        Ok(Self {
            settings: args.analysis.settings(&config),
            policy: policy(&config, args, &rules)?,
            records_baseline: args.write_baseline.is_some(),
            config,
            rules,
            baseline,
        })
    }
}

fn policy(config: &Config, args: &ScanArgs, rule_set: &RuleSet) -> Result<Policy, Failure> {
    let mut levels = FxHashMap::default();
    for setting in config.levels.iter().chain(&args.levels) {
        rules::find(&setting.rule, rule_set.lints())
            .map_err(|error| config.failure(error, setting.bytes.clone()))?;
        levels.insert(setting.rule.clone(), setting.level);
    }
    let fail_on_unknown = args.fail_on_unknown.or(config.fail_on_unknown).unwrap_or(true);
    let fail_on = args.fail_on.or(config.fail_on).unwrap_or_default();
    Ok(Policy { levels, fail_on, fail_on_unknown })
}

/// A bad configuration costs only the files under it their results.
pub type SharedProject = Arc<Result<Project, Failure>>;

/// A folder that holds inputs.
pub struct Folder {
    absolute: PathBuf,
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
        (*self.project).as_ref().ok()?.config.exclude.as_ref()
    }
}

/// Looks at each folder once, and reads each configuration once.
pub struct Projects {
    args: ScanArgs,
    cache: Mutex<Cache>,
}

#[derive(Default)]
struct Cache {
    folders: FxHashMap<OsString, Arc<Folder>>,
    by_config_file: FxHashMap<Option<PathBuf>, SharedProject>,
}

impl Projects {
    pub fn new(args: &ScanArgs) -> Self {
        Self { args: args.clone(), cache: Mutex::default() }
    }

    /// The folder that `entry` lies in.
    pub fn folder_of(&self, entry: &Path) -> Arc<Folder> {
        let name = entry.parent().unwrap_or(entry).as_os_str();
        let mut cache = self.cache.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(folder) = cache.folders.get(name) {
            return Arc::clone(folder);
        }
        let absolute = files::folder_of(entry);
        let project = cache
            .by_config_file
            .entry(self.args.input.config.locate(&absolute))
            .or_insert_with_key(|file| Arc::new(Project::new(file.as_deref(), &self.args)));
        let folder = Arc::new(Folder { absolute, project: Arc::clone(project) });
        cache.folders.insert(name.to_owned(), Arc::clone(&folder));
        folder
    }
}
