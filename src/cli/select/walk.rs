//! From the paths on the command line to the files of a run, in a fixed order.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::{DirEntry, WalkBuilder};
use rustc_hash::FxHashSet;

use super::project::{Project, Projects, SharedProject};
use crate::cli::{files, load};
use crate::formats::Format;
use crate::report::Failure;
use crate::source::Source;
use crate::toolchain;

pub struct Input {
    pub path: PathBuf,
    pub kind: Kind,
    /// Whether the user asked for this very file, so that it is an error if it is no program.
    pub named: bool,
    /// Whether it was found in a folder.
    pub walked: bool,
    pub project: SharedProject,
}

impl Input {
    pub fn project(&self) -> Result<&Project, Failure> {
        self.project.as_deref().map_err(|failure| Failure::clone(failure))
    }

    /// The text of a file in this format, or `None` if it turns out to be no program.
    pub fn read(&self, format: Format) -> Result<Option<Source>, Failure> {
        // Anything may be called `.txt`. One that opens, but is binary or huge, is no program.
        let opens = || self.path.is_file() && File::open(&self.path).is_ok();
        match files::read_source(&self.path) {
            Ok(source) => Ok((self.named || format.claims(&source)).then_some(source)),
            Err(_) if !self.named && format == Format::Automata && opens() => Ok(None),
            Err(failure) => Err(failure),
        }
    }
}

pub enum Kind {
    Text(Format),
    Compiled,
    Unreadable(Box<Failure>),
}

/// The paths in the order given, each folder's files sorted by name, and no file twice.
pub fn inputs(paths: &[PathBuf], projects: &Arc<Projects>, skip_unrelated: bool) -> Vec<Input> {
    let mut inputs = Vec::new();
    for path in paths {
        match path.metadata() {
            Ok(metadata) if metadata.is_dir() => walk(path, projects, &mut inputs),
            Ok(_) => inputs.extend(named(path, projects, skip_unrelated)),
            Err(error) => {
                inputs.push(unreadable(Failure::io("cannot be read", &error), path, projects));
            }
        }
    }
    if paths.len() > 1 {
        let mut seen = FxHashSet::default();
        inputs.retain(|input| seen.insert(without_dot(&input.path).to_owned()));
    }
    inputs
}

fn named(path: &Path, projects: &Projects, skip_unrelated: bool) -> Option<Input> {
    let folder = projects.folder_of(path);
    let kind = match kind_of(path, toolchain::accepts) {
        _ if skip_unrelated && folder.excludes_from_above(path) => return None,
        None if skip_unrelated => return None,
        None => Kind::Unreadable(Box::new(load::unknown_kind(path))),
        Some(kind) => kind,
    };
    Some(Input {
        path: path.into(),
        kind,
        named: !skip_unrelated,
        walked: false,
        project: folder.project.clone(),
    })
}

/// Links to folders are not followed, so the walk ends whatever they point to.
fn walk(root: &Path, projects: &Arc<Projects>, inputs: &mut Vec<Input>) {
    // Inside a repository, the ignore files above its top do not apply.
    let in_repository = files::repository_around(&files::folder_of(&root.join("_"))).is_some();
    let lookup = Arc::clone(projects);
    // The walker takes a lone hyphen for standard input.
    let mut builder =
        WalkBuilder::new(if root == Path::new("-") { Path::new("./-") } else { root });
    builder.require_git(in_repository);
    builder.sort_by_file_path(|a, b| a.as_os_str().cmp(b.as_os_str()));
    builder.filter_entry(move |entry| !is_folder(entry) || is_wanted_folder(entry.path(), &lookup));
    for entry in builder.build() {
        match entry {
            Ok(entry) => inputs.extend(found(&entry, root, projects)),
            Err(error) => inputs.extend(walk_error(&error, root, projects)),
        }
    }
}

fn is_folder(entry: &DirEntry) -> bool {
    entry.file_type().is_some_and(|kind| kind.is_dir())
}

/// Build tools mark their output, such as Cargo's `target`, with a `CACHEDIR.TAG`.
fn is_wanted_folder(path: &Path, projects: &Projects) -> bool {
    !projects.folder_of(path).excludes(path, true) && !path.join("CACHEDIR.TAG").exists()
}

fn found(entry: &DirEntry, root: &Path, projects: &Projects) -> Option<Input> {
    let path = entry.path();
    let kind = kind_of(path, toolchain::claims)?;
    let folder = projects.folder_of(path);
    if is_folder(entry)
        || (entry.path_is_symlink() && path.is_dir())
        || folder.excludes(path, false)
    {
        return None;
    }
    let path = if root.as_os_str() == "." { without_dot(path) } else { path };
    Some(Input {
        path: path.into(),
        kind,
        named: false,
        walked: true,
        project: folder.project.clone(),
    })
}

/// Like Git, this passes over a bad pattern in an ignore file.
fn walk_error(error: &ignore::Error, root: &Path, projects: &Projects) -> Option<Input> {
    // The walker's own wording repeats the path.
    let failure = Failure::io("cannot be read", &error.io_error()?.kind().into());
    let mut cause = error;
    while let ignore::Error::WithDepth { err, .. } = cause {
        cause = err;
    }
    let path = if let ignore::Error::WithPath { path, .. } = cause { path } else { root };
    Some(unreadable(failure, path, projects))
}

fn unreadable(failure: Failure, path: &Path, projects: &Projects) -> Input {
    let kind = Kind::Unreadable(Box::new(failure.in_file(path)));
    Input {
        path: path.into(),
        kind,
        named: true,
        walked: false,
        project: projects.folder_of(path).project.clone(),
    }
}

fn kind_of(path: &Path, compiles: fn(&Path) -> bool) -> Option<Kind> {
    Format::of_path(path).map(Kind::Text).or_else(|| compiles(path).then_some(Kind::Compiled))
}

fn without_dot(path: &Path) -> &Path {
    path.strip_prefix(".").unwrap_or(path)
}
