//! `--since`: accepts the findings that an earlier revision had too.
//!
//! The old text of each changed file is compiled in place of the new, with today's configuration
//! and flags. So generated files, the compilation database and the cache serve both.

use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::cli::files;
use crate::cli::git::{Change, Repository};
use crate::cli::select::Build;
use crate::cli::survey::{Checked, Survey};
use crate::lints::finding::Finding;
use crate::lints::triage::{HomeId, Policy, Suppression, Triaged};
use crate::report::Failure;
use crate::sorted::Sort;
use crate::source::{Source, Sources};
use crate::toolchain::{self, Language};

/// What a revision had. All paths are absolute.
pub struct Revision {
    name: Arc<str>,
    repository: Repository,
    files: FxHashSet<PathBuf>,
    changes: Vec<Change>,
    /// Positions in `changes`, by the file's present path.
    by_new_path: FxHashMap<PathBuf, usize>,
    untracked: FxHashSet<PathBuf>,
}

/// What a revision had for a file of today.
pub enum Past {
    Absent,
    Same,
    Other(Source),
}

impl Revision {
    pub fn read(name: &str, paths: &[PathBuf]) -> Result<Self, Failure> {
        let around = |path: &PathBuf| {
            let outside = || Failure::new("`--since` needs a Git repository").in_file(path);
            let absolute = path.canonicalize().unwrap_or_else(|_| files::absolute(path));
            Repository::around(&absolute).ok_or_else(outside)
        };
        let repository = around(&paths[0])?;
        for path in paths {
            if around(path)?.top != repository.top {
                return Err(
                    Failure::new("`--since` takes the files of one repository").in_file(path)
                );
            }
        }
        let tree = repository.tree(name)?;
        let changes = repository.changes_since(&tree)?;
        let new_paths =
            changes.iter().zip(0..).filter_map(|(it, at)| Some((it.new_path.clone()?, at)));
        Ok(Self {
            name: name.into(),
            files: repository.files_in(&tree)?.into_iter().collect(),
            by_new_path: new_paths.collect(),
            untracked: repository.untracked_files()?.into_iter().collect(),
            changes,
            repository,
        })
    }

    pub fn past_of(&self, file: &Path) -> Result<Past, Failure> {
        let path = file.canonicalize().unwrap_or_else(|_| files::absolute(file));
        Ok(match self.by_new_path.get(&path).map(|&index| &self.changes[index]) {
            None if self.files.contains(&path) => Past::Same,
            Some(Change { old_path: Some(_), old_object, .. }) => {
                let bytes = self.repository.read(&[old_object])?.remove(0);
                Source::decode(file, bytes).map_or(Past::Absent, Past::Other)
            }
            _ => Past::Absent,
        })
    }

    pub fn accept_all(&self, findings: &mut [Triaged]) {
        for found in findings.iter_mut().filter(|found| found.is_active()) {
            found.suppression = Some(Suppression::Since { revision: self.name.clone() });
        }
    }

    /// Each of the `old` findings accepts one that has the same code, or else the same names.
    pub fn accept<'p>(
        &self,
        findings: &mut [Triaged],
        old: &[Triaged],
        policy_of: impl Fn(HomeId) -> &'p Policy,
    ) {
        let mut matching = Matching {
            new: (0..findings.len()).collect(),
            old: old.iter().collect(),
            pairs: Vec::new(),
        };
        let in_file = |found: &Triaged| (found.place.position().path.clone(), found.baseline_key);
        matching.by(findings, in_file);
        matching.by(findings, |found| names(found));
        for (index, before) in matching.pairs {
            let (found, policy) = (&findings[index], policy_of(findings[index].home));
            if !policy.has_worsened(found, before.risk) {
                self.accept_all(&mut findings[index..=index]);
            }
        }
    }

    /// Checks the revision's compiled code. Returns warnings about what could not be compared.
    pub fn compare(&self, survey: &mut Survey, build: &Build) -> Result<Vec<Failure>, Failure> {
        if !survey.findings.iter().any(Triaged::is_active) {
            return Ok(Vec::new());
        }
        let linked = || survey.programs.iter().map(|program| &program.compiled.linked);
        let used: FxHashSet<_> =
            linked().flat_map(|it| it.files.iter().chain(&it.sources)).collect();
        let used: FxHashMap<_, _> = used.into_iter().map(|it| (files::absolute(it), it)).collect();
        let mut edits = self.old_sources(&used)?;
        let is_new = |(path, spelled): &(&PathBuf, &&PathBuf)| {
            let is_listed = self.by_new_path.contains_key(*path) || self.untracked.contains(*path);
            !self.files.contains(*path) && (is_listed || build.is_named(spelled))
        };
        let mut added: FxHashSet<&Path> = used.iter().filter(is_new).map(|it| &***it.1).collect();
        let mut warnings = Vec::new();
        for folder in
            self.changes.iter().filter(|it| it.is_submodule).filter_map(|it| it.new_path.as_ref())
        {
            let inside = used.iter().filter(|(path, _)| path.starts_with(folder));
            if inside.map(|(_, spelled)| added.insert(spelled)).count() > 0 {
                let message = "this submodule has changed, so all its findings count as new";
                warnings.push(
                    Failure::new(message).in_file(&files::from_current_folder(folder.clone())),
                );
            }
        }
        // A database would still list a new source, and nothing else reads one.
        let mut emptied: Vec<_> = added.iter().filter(|path| is_linked_alone(path)).collect();
        emptied.order();
        edits.extend(emptied.into_iter().map(|path| Source::from_text(path, "")));

        let gone = self.sources_that_are_gone(&used, build);
        let build = build.extended(&gone, linked().flat_map(|it| it.files.iter().cloned()));
        let read = files::reader_with(&edits);
        let mut old = Survey::of(&build, &edits, &Sources::new(&read))?;
        old.findings.retain(|found| !found.anchors().any(|at| added.contains(&*at.path)));
        // Without one of its files, a program may show pairs that it never had.
        let is_whole_now =
            |path: &PathBuf| survey.failures().all(|it| it.path.as_ref() != Some(path));
        let broken: Vec<_> =
            old.failures().flat_map(|it| it.path.clone()).filter(is_whole_now).collect();
        let lacks_one =
            |it: &&Checked| it.compiled.linked.omissions.iter().any(|it| broken.contains(&it.path));
        let doubtful: FxHashSet<_> =
            old.programs.iter().filter(lacks_one).flat_map(|it| &it.homes).collect();
        old.findings.retain(|found| !doubtful.contains(&found.home));
        warnings.extend(old.failures().next().map(|failure| Failure {
            message: format!(
                "this program could not be checked as it was in {}, so its findings count as new: {}",
                self.name, failure.message
            ),
            quote: None,
            ..failure.clone()
        }));
        self.accept(&mut survey.findings, &old.findings, |home| &survey.homes[home].project.policy);
        Ok(warnings)
    }

    /// The old text of each changed file that a compiler may read.
    fn old_sources(&self, used: &FxHashMap<PathBuf, &PathBuf>) -> Result<Vec<Source>, Failure> {
        let matters = |path: &Path| {
            let is_fragment =
                path.extension().is_some_and(|it| it == "inc" || it == "inl" || it == "def");
            used.contains_key(path)
                || toolchain::accepts(path)
                || path.ends_with("Cargo.lock")
                || is_fragment
        };
        let changes = self.changes.iter().filter(|change| !change.is_submodule);
        let (paths, objects): (Vec<_>, Vec<_>) = changes
            .filter_map(|it| {
                Some((it.old_path.as_ref().filter(|it| matters(it))?, &*it.old_object))
            })
            .filter(|(path, _)| !path.is_symlink())
            .unzip();
        let differing = paths.into_iter().zip(self.repository.read(&objects)?);
        let differing =
            differing.filter(|(path, old)| files::read_bytes(path).ok().as_ref() != Some(old));
        let decode = |(path, old): (&PathBuf, _)| {
            Source::decode(files::from_current_folder(path.clone()), old).ok()
        };
        Ok(differing.filter_map(decode).collect())
    }

    /// The sources that this run would have compiled, had they not been renamed or deleted.
    fn sources_that_are_gone(
        &self,
        used: &FxHashMap<PathBuf, &PathBuf>,
        build: &Build,
    ) -> Vec<PathBuf> {
        let sources = used.keys().filter(|path| is_linked_alone(path));
        let folders: FxHashSet<_> = sources.filter_map(|path| path.parent()).collect();
        let gone = |change: &Change| {
            let old =
                change.old_path.as_ref().filter(|old| is_linked_alone(old) && !old.exists())?;
            let was_used = match &change.new_path {
                Some(new) => used.contains_key(new),
                None => build.is_open_ended() && old.ancestors().any(|it| folders.contains(it)),
            };
            was_used.then(|| files::from_current_folder(old.clone()))
        };
        self.changes.iter().filter_map(gone).collect()
    }
}

/// Whether the file is a unit of its own, which no other file names.
fn is_linked_alone(path: &Path) -> bool {
    Language::of_path(path)
        .is_some_and(|language| language != Language::Rust && !language.is_header())
}

/// What stays of a finding when its lines are edited, or its function moves to another file.
fn names(finding: &Finding) -> impl Eq + Hash + use<> {
    let owners = finding.places().map(|it| it.frame().function.clone().or(it.thread.clone()));
    (finding.rule.clone(), finding.message.clone(), owners.collect::<Vec<_>>())
}

/// Pairs new findings with old ones, each at most once.
struct Matching<'a> {
    new: Vec<usize>,
    old: Vec<&'a Triaged>,
    pairs: Vec<(usize, &'a Triaged)>,
}

impl Matching<'_> {
    fn by<Key: Eq + Hash>(&mut self, findings: &[Triaged], key: impl Fn(&Triaged) -> Key) {
        let mut by_key = FxHashMap::<_, Vec<_>>::default();
        for (index, old) in self.old.iter().enumerate().rev() {
            by_key.entry(key(old)).or_default().push(index);
        }
        let mut unmatched: Vec<_> = self.old.drain(..).map(Some).collect();
        self.new.retain(|&index| {
            let old = by_key.get_mut(&key(&findings[index])).and_then(Vec::pop);
            self.pairs.extend(old.and_then(|old| Some((index, unmatched[old].take()?))));
            old.is_none()
        });
        self.old.extend(unmatched.into_iter().flatten());
    }
}
