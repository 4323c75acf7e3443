//! The pieces for C, C++, Rust and IR, where programs and files do not match one to one: a
//! library is one program of many files, and a file may be linked into many programs.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::ptr;
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::examine::Examined;
use super::piece::Piece;
use super::project::Project;
use super::walk::{Input, Kind};
use super::workers::Workers;
use crate::cli::options::InputArgs;
use crate::cli::{fault, load};
use crate::program::Program;
use crate::report::{Entry, Failure, Finding, Layout};
use crate::source::FileId;
use crate::toolchain::{self, Language, Linked};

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

/// One program's result. Its IR, which is far larger, is gone.
struct Checked<'p> {
    /// The file with `main`, the root of the crate, or the library's first file.
    root: PathBuf,
    /// The files that get an entry for this program. There is at least one.
    files: Vec<PathBuf>,
    result: Result<Examined<'p>, Failure>,
}

impl<'p> Group<'p> {
    fn check(&self, paths: &[PathBuf]) -> Vec<(PathBuf, Piece)> {
        let settings = self.args.toolchain(&self.project.config);
        let jobs = toolchain::plan(paths, &settings);
        let programs = self.workers.map(&jobs, |job| {
            let mut programs = job.compile();
            programs.retain(|linked| !self.is_unrelated(linked));
            self.workers.map(&programs, |linked| self.check_program(linked))
        });
        self.attribute(&programs.into_iter().flatten().collect::<Vec<_>>())
    }

    /// A header that a hook passes along need not compile on its own.
    fn is_unrelated(&self, linked: &Linked) -> bool {
        linked.units.is_err()
            && !self.named.contains(&*linked.path)
            && Language::of_path(&linked.path).is_some_and(Language::is_header)
    }

    fn check_program(&self, linked: &Linked) -> Checked<'p> {
        let options = self.args.lowering(&self.project.config);
        let result = fault::catch(|| {
            let mut examined = Examined::of_code(linked, &options, self.project)?;
            add_unmentioned(&linked.files, &mut examined.parts[0].program);
            Ok(examined)
        });
        self.workers.advance(linked.files.len());
        let root = linked.path.clone();
        Checked {
            files: if linked.files.is_empty() { vec![root.clone()] } else { linked.files.clone() },
            result: result.map_err(|failure| failure.in_file(&root)),
            root,
        }
    }

    /// A file gets the worst verdict of its programs, and each finding goes to one file.
    fn attribute(&self, programs: &[Checked]) -> Vec<(PathBuf, Piece)> {
        let notion = self.project.settings.notion;
        let mut entries = BTreeMap::<&Path, Entry>::new();
        let mut examined = Vec::new();
        for checked in programs {
            for path in &checked.files {
                let new = || Entry::new(path, self.named.contains(&**path), notion);
                let entry = entries.entry(path).or_insert_with(new);
                entry.checked_with.extend((checked.root != *path).then_some(&*checked.root));
                match &checked.result {
                    Ok(examined) => {
                        entry.outcomes.extend(examined.parts.iter().map(|it| &it.outcome))
                    }
                    Err(failure) => entry.failure = entry.failure.or(Some(failure)),
                }
            }
            let result = checked.result.iter();
            examined.extend(result.map(|it| {
                let sources = it.programs().map(|program| load::sources(program, None));
                (checked, it, sources.collect::<Vec<_>>())
            }));
        }
        let (mut findings, mut own, mut origins) = (Vec::new(), Vec::new(), FxHashMap::default());
        for (checked, examined, sources) in &examined {
            findings.extend(examined.findings(sources));
            for sources in sources {
                own.extend(checked.own_files(sources.program).map(|file| (sources, file)));
                origins.insert(ptr::from_ref(sources.program), checked);
            }
        }
        for finding in self.project.policy.triage(findings, &own) {
            let home = origins[&ptr::from_ref(finding.place.program())].home(&finding);
            entries.entry(home).and_modify(|entry| entry.findings.push(finding));
        }
        let draw = |entry| Piece::of(entry, self.project, self.layout);
        entries.into_iter().map(|(path, entry)| (path.into(), draw(entry))).collect()
    }
}

/// A source file that no step points into may still hold a waiver, which is then unused.
fn add_unmentioned(files: &[PathBuf], program: &mut Program) {
    let mentioned: FxHashSet<_> = program.files.iter().cloned().collect();
    let is_new = |file: &&PathBuf| Language::of_path(file).is_some() && !mentioned.contains(*file);
    program.files.extend(files.iter().filter(is_new).cloned());
}

impl Checked<'_> {
    /// The file that a finding lies in or is reached from, or else the first.
    fn home(&self, finding: &Finding) -> &Path {
        let covering = |path: &Path| self.files.iter().find(|&file| file == path);
        finding.anchors().find_map(|place| covering(place.path())).unwrap_or(&self.files[0])
    }

    /// The files with entries and a crate's modules, as opposed to headers and dependencies.
    fn own_files(&self, program: &Program) -> impl Iterator<Item = FileId> {
        let is_module = |path: &Path| {
            Language::of_path(path) == Some(Language::Rust)
                && path.is_absolute() == self.root.is_absolute()
                && self.root.parent().is_some_and(|folder| path.starts_with(folder))
        };
        let files = program.files.iter_enumerated();
        files
            .filter(move |(_, path)| is_module(path) || self.files.contains(path))
            .map(|(id, _)| id)
    }
}
