//! Runs the user's compilers, and sorts their IR into programs.
//!
//! [`plan`] turns the paths of a scan into [`Job`]s, and a job compiles to [`Linked`] programs.
//! Nothing passes through a shell, and all output goes to a temporary folder.

mod cache;
mod clang;
mod derived;
mod fences;
mod flags;
mod interrupt;
mod language;
mod link;
mod paths;
mod process;
mod progress;
mod rust;
mod tokens;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

pub use cache::Cache;
pub use clang::{CompileRecord, database_for};
pub use derived::PerUnit;
pub use fences::{insert_fences, try_fences};
pub use flags::Flags;
pub use interrupt::uninterrupted;
pub use language::Language;
pub use progress::{Progress, Step};
pub use rust::CargoOptions;

use crate::code::llvm::survey::Symbols;
use crate::code::{Omission, Unit};
use crate::source::{Digest, InputError, Source};

const MANIFEST: &str = "Cargo.toml";

#[derive(Clone, Debug)]
pub struct Settings {
    /// From `fencelint.toml`.
    pub configured: Flags,
    /// From the command line, after `--`. The user typed them, so they are not vetted.
    pub trusted_flags: Vec<String>,
    /// A `compile_commands.json` or its folder, in place of the one found by walking up.
    pub database: Option<PathBuf>,
    /// Generic code to check beyond what is inferred, such as `Queue<Job>`.
    pub instances: Vec<String>,
    pub cargo: CargoOptions,
    /// What `fencelint.toml` excludes. A workspace's members there are left out.
    pub exclude: Option<ignore::gitignore::Gitignore>,
    /// The planned paths that a walk of a folder found, as opposed to those that the user named.
    pub walked: rustc_hash::FxHashSet<PathBuf>,
    /// For each run of a compiler.
    pub time_limit: Duration,
    pub cache: Cache,
    pub progress: Progress,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            configured: Flags::default(),
            trusted_flags: Vec::new(),
            database: None,
            instances: Vec::new(),
            cargo: CargoOptions::default(),
            exclude: None,
            walked: Default::default(),
            time_limit: Duration::from_secs(600),
            cache: Cache::default(),
            progress: Progress::default(),
        }
    }
}

/// Whether a file that the user named is one for [`plan`].
pub fn accepts(path: &Path) -> bool {
    Language::of_path(path).is_some() || path.ends_with(MANIFEST) || clang::is_database(path)
}

/// Whether a file found by walking a folder is one for [`plan`]. It must then be in
/// [`Settings::walked`], so that a header is compiled only if no other file includes it.
pub fn claims(path: &Path) -> bool {
    Language::of_path(path).is_some() || path.ends_with(MANIFEST)
}

/// Files that have to be compiled before it is known which programs they make.
#[derive(Clone, Debug)]
pub struct Job {
    work: Work,
    settings: Arc<Settings>,
}

#[derive(Clone, Debug)]
enum Work {
    Clang(Vec<clang::Input>),
    /// Each with its group.
    Ir(Vec<(PathBuf, usize)>),
    Rustc(rust::Standalone),
    Cargo(rust::Workspace),
    Refused(PathBuf, InputError),
}

/// One program, or why some files make none.
#[derive(Clone, Debug)]
pub struct Linked {
    /// What to call it: the file with `main`, the root of the crate, or the library's first file.
    pub path: PathBuf,
    /// The planned paths that it covers. A file may be part of several programs.
    pub files: Vec<PathBuf>,
    /// The project's files that went into it, headers too.
    pub sources: Vec<PathBuf>,
    /// The first is the unit of `path`.
    pub units: Result<Vec<Unit>, InputError>,
    pub omissions: Vec<Omission>,
}

/// Sorts paths that [`accepts`] takes into jobs. Give it all the paths of a scan at once.
pub fn plan(paths: &[PathBuf], settings: &Settings) -> Vec<Job> {
    plan_groups(&[(paths.to_vec(), settings.clone())])
}

/// The same for paths under several configurations. C, C++ and IR of two groups make one program
/// if a symbol or a type ties the groups together.
pub fn plan_groups(groups: &[(Vec<PathBuf>, Settings)]) -> Vec<Job> {
    let (mut jobs, mut inputs, mut ir) = (Vec::new(), Vec::new(), Vec::new());
    for (group, (paths, settings)) in groups.iter().enumerate() {
        let (mut c_family, mut rust) = (Vec::new(), Vec::new());
        for path in paths {
            match Language::of_path(path) {
                Some(Language::Ir) => ir.push((path.clone(), group)),
                Some(Language::Rust) => rust.push(path.clone()),
                None if path.ends_with(MANIFEST) => rust.push(path.clone()),
                _ => c_family.push(path.clone()),
            }
        }
        let settings = Arc::new(settings.clone());
        let (found, refused) = clang::inputs(&c_family, &settings, group);
        inputs.extend(found);
        let refused = refused.into_iter().map(|(path, error)| Work::Refused(path, error));
        let work = refused.chain(rust::plan(&rust, &settings));
        jobs.extend(work.map(|work| Job { work, settings: Arc::clone(&settings) }));
    }
    if let Some(&(_, group)) = ir.first() {
        jobs.insert(0, Job { work: Work::Ir(ir), settings: Arc::new(groups[group].1.clone()) });
    }
    if let Some(settings) = inputs.first().map(|input| Arc::clone(&input.settings)) {
        jobs.insert(0, Job { work: Work::Clang(inputs), settings });
    }
    jobs
}

impl Job {
    pub fn compile(&self) -> Vec<Linked> {
        self.compile_edited(&[])
    }

    /// Compiles as if each of the `edits` had been saved at its path. No file is changed.
    pub fn compile_edited(&self, edits: &[Source]) -> Vec<Linked> {
        let settings = &*self.settings;
        match &self.work {
            Work::Clang(inputs) => clang::programs(inputs, edits),
            Work::Ir(files) => {
                let object = |(path, group): &(PathBuf, usize)| link::Object {
                    path: path.clone(),
                    group: *group,
                    flags: Vec::new(),
                    sources: vec![path.clone()],
                    code: read_ir(path, &settings.cache, edits),
                    omissions: Vec::new(),
                };
                let objects: Vec<_> = files.iter().map(object).collect();
                link::programs(&objects, edits, |_| link::Additions::default())
            }
            Work::Rustc(krate) => krate.compile(settings, edits),
            Work::Cargo(workspace) => workspace.compile(settings, edits),
            Work::Refused(path, error) => vec![Linked::failed(path, error.clone())],
        }
    }
}

fn read_ir(path: &Path, cache: &Cache, edits: &[Source]) -> Result<(Unit, Symbols), InputError> {
    let unit = Unit::new(path, cache.keep_ir(&paths::read_edited(path, edits)?.text)?);
    unit.read(Symbols::of).map(|symbols| (unit, symbols))
}

impl Linked {
    /// Stands for all that the analysis is given, or `None` if there is no program. It does not
    /// cover what the compiler drops from the sources, such as waivers.
    pub fn digest(&self) -> Option<Digest> {
        let units: Vec<_> = self.units.as_ref().ok()?.iter().map(Unit::digest).collect();
        Some(Digest::of(&(&self.path, &self.files, units, &self.omissions)))
    }

    fn failed(path: &Path, error: InputError) -> Self {
        let path = path.to_owned();
        Self {
            files: vec![path.clone()],
            sources: vec![path.clone()],
            path,
            units: Err(error),
            omissions: Vec::new(),
        }
    }
}

#[cfg(test)]
mod tests;
