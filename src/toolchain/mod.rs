//! Runs the user's compilers, and sorts their IR into programs.
//!
//! [`plan`] turns the paths of a scan into [`Job`]s, and a job compiles to [`Linked`] programs.
//! Nothing passes through a shell, and all output goes to a temporary folder.

mod cache;
mod clang;
mod database;
mod derived;
mod fences;
mod flags;
mod language;
mod link;
mod paths;
mod process;
mod rust;
mod templates;
mod tokens;

use std::path::{Path, PathBuf};
use std::time::Duration;

pub use cache::Cache;
pub use derived::PerUnit;
pub use fences::insert_fences;
pub use flags::Flags;
pub use language::Language;
pub use rust::CargoOptions;

use crate::code::{Omission, OmissionKind, Unit};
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
        }
    }
}

/// Whether a file that the user named is one for [`plan`].
pub fn accepts(path: &Path) -> bool {
    Language::of_path(path).is_some() || path.ends_with(MANIFEST) || database::is_database(path)
}

/// Whether a file found by walking a folder is one for [`plan`]. Headers are not: they are
/// checked through the files that include them.
pub fn claims(path: &Path) -> bool {
    Language::of_path(path).is_some_and(|language| !language.is_header())
        || path.ends_with(MANIFEST)
}

/// Files that have to be compiled before it is known which programs they make.
#[derive(Clone, Debug)]
pub struct Job(Work);

#[derive(Clone, Debug)]
enum Work {
    Clang(Vec<clang::Input>),
    Ir(Vec<PathBuf>),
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
    /// The first is the unit of `path`.
    pub units: Result<Vec<Unit>, InputError>,
    pub omissions: Vec<Omission>,
}

/// Sorts paths that [`accepts`] takes into jobs. Give it all the paths of a scan at once.
pub fn plan(paths: &[PathBuf], settings: &Settings) -> Vec<Job> {
    let mut work = Vec::new();
    let (mut c_family, mut ir, mut rust) = (Vec::new(), Vec::new(), Vec::new());
    for path in paths {
        match Language::of_path(path) {
            Some(Language::Ir) => ir.push(path.clone()),
            Some(Language::Rust) => rust.push(path.clone()),
            None if path.ends_with(MANIFEST) => rust.push(path.clone()),
            _ => c_family.push(path.clone()),
        }
    }
    let (inputs, refused) = database::inputs(&c_family, settings.database.as_deref());
    work.extend(refused.into_iter().map(|(path, error)| Work::Refused(path, error)));
    work.extend((!inputs.is_empty()).then_some(Work::Clang(inputs)));
    work.extend((!ir.is_empty()).then_some(Work::Ir(ir)));
    work.extend(rust::plan(&rust, settings));
    work.into_iter().map(Job).collect()
}

impl Job {
    pub fn compile(&self, settings: &Settings) -> Vec<Linked> {
        self.compile_edited(settings, &[])
    }

    /// Compiles as if each of the `edits` had been saved at its path. No file is changed.
    pub fn compile_edited(&self, settings: &Settings, edits: &[Source]) -> Vec<Linked> {
        match &self.0 {
            Work::Clang(inputs) => {
                link::programs(clang::compile_all(inputs, settings, edits), &settings.cache)
            }
            Work::Ir(files) => {
                let object = |path: &PathBuf| link::Object {
                    path: path.clone(),
                    unit: paths::read_edited(path, edits).and_then(|source| {
                        Ok(Unit::new(path, settings.cache.keep_ir(&source.text)?))
                    }),
                    omissions: Vec::new(),
                    templates: Vec::new(),
                };
                link::programs(files.iter().map(object).collect(), &settings.cache)
            }
            Work::Rustc(krate) => vec![krate.compile(settings, edits)],
            Work::Cargo(workspace) => workspace.compile(settings, edits),
            Work::Refused(path, error) => vec![Linked::failed(path, error.clone())],
        }
    }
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
        Self { files: vec![path.clone()], path, units: Err(error), omissions: Vec::new() }
    }
}

#[cfg(test)]
mod tests;
