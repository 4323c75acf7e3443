//! The results for all compiled code of a run, where programs and files do not match one to one:
//! a library is one program of many files, and a file may be linked into many programs.

mod packages;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

pub use packages::Packages;

use super::select::{Build, Compiled, Project};
use crate::lints::built_in;
use crate::lints::examine::{Conclusion, Examined};
use crate::lints::finding::Finding;
use crate::lints::triage::{HomeId, Triaged, triage};
use crate::report::Failure;
use crate::source::{Source, Sources};
use crate::toolchain::Language;

#[derive(Default)]
pub struct Survey {
    pub programs: Vec<Checked>,
    pub homes: IndexVec<HomeId, Home>,
    /// Each is listed once, however many programs have it.
    pub findings: Vec<Triaged>,
}

pub struct Checked {
    pub compiled: Compiled,
    pub result: Result<Conclusion, Failure>,
    /// One for each of its files.
    pub homes: Vec<HomeId>,
}

/// A file that gets an entry in the report.
pub struct Home {
    pub path: PathBuf,
    pub project: Arc<Project>,
}

impl Survey {
    /// `sources` must show the `edits` too.
    pub fn of(build: &Build, edits: &[Source], sources: &Sources) -> Result<Self, Failure> {
        let mut survey = Self::default();
        if build.is_empty() {
            return Ok(survey);
        }
        let (programs, cache, workers) = (build.compile(edits)?, build.cache(), build.workers);
        workers.begin("Checking", programs.len());
        let results = workers.map(&programs, |program| {
            let result = program.examine(cache);
            workers.advance();
            result
        });
        let (mut known_homes, mut packages) = (FxHashMap::default(), Packages::default());
        let mut own_files = Vec::new();
        for (compiled, result) in programs.into_iter().zip(results) {
            let homes = survey.add_homes(&compiled, &mut known_homes);
            let result = result.map(|Examined { conclusion, findings, files }| {
                let own = own_files_of(&compiled, &files);
                let by_path: FxHashMap<_, _> = compiled
                    .linked
                    .files
                    .iter()
                    .map(PathBuf::as_path)
                    .zip(homes.iter().copied())
                    .collect();
                let home = |path: &Path| by_path.get(path).copied();
                own_files.extend(own.map(|path| (path.into(), home(path).unwrap_or(homes[0]))));
                for finding in findings {
                    let home = finding.anchors().find_map(|at| home(&at.path)).unwrap_or(homes[0]);
                    if has_rule(&survey.homes[home].project, &finding.rule) {
                        let dependency = dependency(&finding, &compiled, &mut packages);
                        survey.findings.push(Triaged { dependency, ..Triaged::new(finding, home) });
                    }
                }
                conclusion
            });
            survey.programs.push(Checked { compiled, result, homes });
        }
        let policy_of = |home: HomeId| &survey.homes[home].project.policy;
        survey.findings = triage(survey.findings, &own_files, sources, policy_of);
        Ok(survey)
    }

    fn add_homes(
        &mut self,
        compiled: &Compiled,
        known: &mut FxHashMap<PathBuf, HomeId>,
    ) -> Vec<HomeId> {
        let home = |(path, project): (&PathBuf, &Arc<Project>)| {
            let new = || self.homes.push(Home { path: path.clone(), project: project.clone() });
            *known.entry(path.clone()).or_insert_with(new)
        };
        compiled.linked.files.iter().zip(&compiled.projects).map(home).collect()
    }

    pub fn failures(&self) -> impl Iterator<Item = &Failure> {
        self.programs.iter().filter_map(|program| program.result.as_ref().err())
    }
}

/// A rule file counts only under the configuration that loads it.
fn has_rule(project: &Project, id: &str) -> bool {
    built_in::all(project.rules.set.lints()).any(|rule| rule.id == id)
}

/// A pair with one side in the program's own code is that code's.
fn dependency(finding: &Finding, program: &Compiled, known: &mut Packages) -> Option<Arc<str>> {
    let places = finding.places().map(|it| known.of(&it.position().path, &program.linked.path));
    places.collect::<Option<Vec<_>>>()?.into_iter().next()
}

/// The sources with entries and a crate's modules, as opposed to headers and dependencies.
fn own_files_of<'a>(
    program: &'a Compiled,
    mentioned: &'a [Arc<Path>],
) -> impl Iterator<Item = &'a Path> {
    let (root, linked) = (&program.linked.path, &program.linked);
    let is_module = move |path: &&Path| {
        Language::of_path(path) == Some(Language::Rust)
            && path.is_absolute() == root.is_absolute()
            && root.parent().is_some_and(|folder| path.starts_with(folder))
    };
    let others = mentioned.iter().map(|path| &**path).chain(linked.sources.iter().map(|it| &**it));
    let files = linked.files.iter().map(PathBuf::as_path);
    files.filter(|file| Language::of_path(file).is_some()).chain(others.filter(is_module))
}
