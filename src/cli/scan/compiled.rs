//! The pieces for C, C++, Rust and IR, where programs and files do not match one to one: a
//! library is one program of many files, and a file may be linked into many programs.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::examine::Examined;
use super::piece::Piece;
use super::project::Project;
use super::walk::{Input, Kind};
use super::workers::Workers;
use crate::cli::options::InputArgs;
use crate::cli::{fault, load};
use crate::report::{Entry, Failure, Finding, Layout, Sources};
use crate::source::FileId;
use crate::toolchain::{self, Job, Language, Linked};

/// The pieces of all inputs that need the toolchain, and of the files that those stand for.
pub fn pieces(
    inputs: &[Input],
    args: &InputArgs,
    layout: Layout,
    workers: &Workers,
) -> BTreeMap<PathBuf, Piece> {
    let mut by_project = IndexMap::<_, Vec<&Input>>::new();
    for input in inputs.iter().filter(|input| matches!(input.kind, Kind::Compiled)) {
        by_project.entry(Arc::as_ptr(&input.project)).or_default().push(input);
    }
    let mut pieces = BTreeMap::new();
    for inputs in by_project.values() {
        let checked = inputs[0].project().and_then(|project| {
            let named =
                inputs.iter().filter(|input| input.named).map(|input| &*input.path).collect();
            let paths: Vec<_> = inputs.iter().map(|input| input.path.clone()).collect();
            fault::catch(|| Ok(Group { project, args, layout, workers, named }.check(&paths)))
        });
        pieces.extend(checked.unwrap_or_else(|failure| {
            let failed = |path: &Path| (path.into(), Piece::failed(path, failure.clone(), layout));
            inputs.iter().map(|input| failed(&input.path)).collect()
        }));
    }
    pieces
}

/// The compiled files under one configuration.
struct Group<'a> {
    project: &'a Project,
    args: &'a InputArgs,
    layout: Layout,
    workers: &'a Workers,
    named: FxHashSet<&'a Path>,
}

impl Group<'_> {
    fn check(&self, paths: &[PathBuf]) -> Vec<(PathBuf, Piece)> {
        let settings = self.args.toolchain(&self.project.config);
        let jobs = toolchain::plan(paths, &settings);
        self.workers
            .map(&jobs, |job| self.check_job(job, &settings))
            .into_iter()
            .flatten()
            .collect()
    }

    fn check_job(&self, job: &Job, settings: &toolchain::Settings) -> Vec<(PathBuf, Piece)> {
        let options = self.args.lowering(&self.project.config);
        let mut programs = job.compile(settings);
        programs.retain(|linked| !self.is_unrelated(linked));
        let results = self.workers.map(&programs, |linked| {
            let examine = || Examined::of(load::lower(linked, &options)?, self.project);
            let result = fault::catch(examine).map_err(|failure| failure.in_file(&linked.path));
            self.workers.advance(linked.files.len());
            result
        });
        self.attribute(&programs, &results)
    }

    /// A header that a hook passes along need not compile on its own.
    fn is_unrelated(&self, linked: &Linked) -> bool {
        linked.units.is_err()
            && !self.named.contains(&*linked.path)
            && Language::of_path(&linked.path).is_some_and(Language::is_header)
    }

    /// A file gets the worst verdict of its programs, and each finding goes to one file.
    fn attribute(
        &self,
        programs: &[Linked],
        results: &[Result<Examined, Failure>],
    ) -> Vec<(PathBuf, Piece)> {
        let mut entries = BTreeMap::<&Path, Entry>::new();
        let mut checked = Vec::new();
        for (linked, result) in programs.iter().zip(results) {
            for path in covered(linked) {
                let new =
                    || Entry::new(path, self.named.contains(path), self.project.settings.notion);
                let entry = entries.entry(path).or_insert_with(new);
                match result {
                    Ok(examined) => entry.outcomes.push(&examined.outcome),
                    Err(failure) => entry.failure = entry.failure.or(Some(failure)),
                }
            }
            if let Ok(examined) = result {
                checked.push((linked, examined, load::sources(&examined.program, None)));
            }
        }
        let findings = checked.iter().flat_map(|(_, examined, sources)| examined.findings(sources));
        let own = checked.iter().flat_map(|(linked, _, sources)| own_files(linked, sources));
        for finding in self.project.policy.triage(findings.collect(), &own.collect::<Vec<_>>()) {
            let origin =
                checked.iter().find(|(.., sources)| std::ptr::eq(sources, finding.place.sources));
            let (linked, ..) = origin.expect("a finding lies in a checked program");
            entries.entry(home(&finding, linked)).and_modify(|entry| entry.findings.push(finding));
        }
        let piece =
            |(path, entry): (&Path, _)| (path.into(), Piece::of(entry, self.project, self.layout));
        entries.into_iter().map(piece).collect()
    }
}

/// The files that get an entry for this program. There is at least one.
fn covered(linked: &Linked) -> impl Iterator<Item = &Path> {
    linked.files.iter().chain(linked.files.is_empty().then_some(&linked.path)).map(PathBuf::as_path)
}

/// The covered file that a finding lies in or is reached from, or else the first.
fn home<'a>(finding: &Finding, linked: &'a Linked) -> &'a Path {
    let holder =
        finding.anchors().find_map(|place| covered(linked).find(|&path| path == place.path()));
    holder.or_else(|| covered(linked).next()).unwrap_or(&linked.path)
}

/// The covered files and a crate's modules, as opposed to headers and dependencies.
fn own_files<'a>(
    linked: &'a Linked,
    sources: &'a Sources<'a>,
) -> impl Iterator<Item = (&'a Sources<'a>, FileId)> {
    let is_module = |path: &Path| {
        Language::of_path(path) == Some(Language::Rust)
            && path.is_absolute() == linked.path.is_absolute()
            && linked.path.parent().is_some_and(|folder| path.starts_with(folder))
    };
    let is_own = move |path: &Path| is_module(path) || covered(linked).any(|file| file == path);
    let files = sources.program.files.iter_enumerated();
    files.filter(move |(_, path)| is_own(path)).map(move |(file, _)| (sources, file))
}
