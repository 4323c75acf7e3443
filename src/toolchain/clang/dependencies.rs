//! What a run of clang depended on, in a form that still holds when the checkout is moved.

use std::env;
use std::ffi::{OsStr, OsString};
use std::path::{Component, Path, PathBuf};
use std::time::SystemTime;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::disk::Disk;
use super::invocation::Run;
use crate::sorted::VecSet;
use crate::source::Digest;
use crate::toolchain::paths;

/// Where other people's headers are installed, even if `-I` names the folder.
const INSTALLED: [&str; 5] = ["/usr/", "/opt/", "/nix/", "/Library/", "/Applications/"];

/// The folder that moves as a whole. Paths below it are stored relative to it.
pub struct Checkout {
    pub root: PathBuf,
    current_folder: PathBuf,
}

impl Checkout {
    pub fn around(file: &Path) -> Self {
        let current_folder = env::current_dir().unwrap_or_default();
        let folders = || file.ancestors().skip(1).filter(|folder| folder.parent().is_some());
        let root = (folders().find(|folder| folder.join(".git").exists()))
            .or_else(|| folders().find(|&folder| folder == current_folder))
            .or_else(|| folders().next());
        Self { root: root.unwrap_or(file).to_owned(), current_folder }
    }

    /// A `..` stays, so that it leads to the new neighbour after a move.
    pub fn store(&self, path: &Path) -> PathBuf {
        let path = self.current_folder.join(path);
        path.strip_prefix(&self.root).map_or_else(|_| path.clone(), Path::to_owned)
    }

    pub fn restore(&self, stored: &Path) -> PathBuf {
        self.root.join(stored)
    }

    /// The argument, with a mark in place of the root.
    pub fn portable(&self, argument: &OsStr) -> OsString {
        let Some((argument, root)) = argument.to_str().zip(self.root.to_str()) else {
            return argument.to_owned();
        };
        let argument = argument.replace(&format!("{root}/"), "\0/");
        argument.strip_suffix(root).map_or(argument.clone(), |flag| format!("{flag}\0")).into()
    }
}

/// All paths are as [`Checkout::store`] gives them.
#[derive(Clone, Serialize, Deserialize)]
pub struct Dependencies {
    /// The source file comes first.
    files: Vec<Dependency>,
    /// Where a header may be looked for, and under which names.
    folders: Vec<PathBuf>,
    names: Vec<PathBuf>,
    /// Stands for the pairs of the two that exist. A new one may shadow a header that was read.
    candidates: Digest,
    /// The root of the checkout, if a file spells it out.
    fixed_root: Option<PathBuf>,
}

#[derive(Clone, Hash, Serialize, Deserialize)]
struct Dependency {
    path: PathBuf,
    digest: Option<Digest>,
    /// As opposed to the system's or another project's.
    is_own: bool,
}

impl Dependencies {
    pub fn of(
        file: &Path,
        arguments: &[OsString],
        run: &Run,
        checkout: &Checkout,
        disk: &Disk,
    ) -> Self {
        let mut seen = FxHashSet::default();
        let read = std::iter::once(file).chain(run.headers.iter().map(PathBuf::as_path));
        let read: Vec<_> = read.filter(|path| seen.insert(path.as_os_str())).collect();
        let system = system_folders(arguments, run);
        let is_own = |path: &Path| {
            let deepest = run.search_path.iter().filter(|folder| path.starts_with(folder));
            let deepest = deepest.max_by_key(|folder| folder.as_os_str().len());
            let is_installed = |place: &&str| {
                path.starts_with(place)
                    && !path.starts_with(&checkout.root)
                    && paths::shared_depth(path, file) < 4
            };
            path == file
                || deepest.is_none_or(|folder| !system.contains(&folder))
                    && !INSTALLED.iter().any(is_installed)
        };
        let dependency = |path: &&Path| Dependency {
            path: checkout.store(path),
            digest: disk.digest(&checkout.restore(&checkout.store(path))),
            is_own: is_own(path),
        };
        let files: Vec<_> = read.iter().map(dependency).collect();

        // The current folder is the first place for `-include`.
        let mut folders = VecSet::from(vec![checkout.store(Path::new(""))]);
        folders.extend(run.search_path.iter().map(|folder| checkout.store(folder)));
        let mut names = VecSet::new();
        for path in &read {
            let below = run.search_path.iter().filter_map(|folder| path.strip_prefix(folder).ok());
            names.extend(below.chain(path.file_name().map(Path::new)).map(Path::to_owned));
        }
        let missing = missing_header(&run.output.stderr);
        if missing.is_some() || run.has_found_folders {
            folders.extend(likely_folders(file).map(|folder| checkout.store(&folder)));
        }
        names.extend(missing);
        let mut fixed_root = None;
        for own in files.iter().filter(|file| file.is_own) {
            folders.extend(own.path.parent().map(Path::to_owned));
            let text = disk.text(&checkout.restore(&own.path));
            for name in included_names(&text) {
                if name.starts_with(&checkout.root) {
                    fixed_root = Some(checkout.root.clone());
                }
                names.insert(name.to_owned());
            }
        }
        let (folders, names) = (Vec::from_iter(folders), Vec::from_iter(names));
        let candidates = candidates(&folders, &names, checkout, disk);
        Self { files, folders, names, candidates, fixed_root }
    }

    /// Whether clang would read the same text again.
    pub fn hold(&self, checkout: &Checkout, disk: &Disk) -> bool {
        self.fixed_root.as_ref().is_none_or(|root| *root == checkout.root)
            && self.files.iter().all(|it| disk.digest(&checkout.restore(&it.path)) == it.digest)
            && candidates(&self.folders, &self.names, checkout, disk) == self.candidates
    }

    /// False if a file or folder was changed under a compiler that started then.
    pub fn are_unchanged_since(&self, start: SystemTime, checkout: &Checkout, disk: &Disk) -> bool {
        self.files.iter().all(|file| disk.is_unchanged_since(&checkout.restore(&file.path), start))
    }

    /// Stands for all the text that was read.
    pub fn digest(&self) -> Digest {
        Digest::of(&(&self.files, self.candidates))
    }

    /// The source file, and then the headers of its project.
    pub fn own_files(&self, checkout: &Checkout) -> impl Iterator<Item = PathBuf> {
        self.files.iter().filter(|file| file.is_own).map(|file| checkout.restore(&file.path))
    }
}

/// The folders of the search path that no `-I` or `-iquote` names.
fn system_folders<'a>(arguments: &[OsString], run: &'a Run) -> Vec<&'a PathBuf> {
    let mut named: Vec<PathBuf> = Vec::new();
    let words: Vec<_> = arguments.iter().map(|word| word.to_string_lossy()).collect();
    for (word, next) in words.iter().zip(&words[1..]) {
        let flags = ["-I", "-iquote", "--include-directory=", "--include-directory"];
        let folder = flags.iter().find_map(|flag| word.strip_prefix(flag));
        named.extend(folder.map(|folder| if folder.is_empty() { next } else { folder }.into()));
    }
    named.extend(env::var_os("CPATH").iter().flat_map(env::split_paths));
    run.search_path.iter().filter(|&folder| !named.contains(folder)).collect()
}

/// The operands of `#include` and `__has_include`, whether or not `#if` hides them.
pub fn included_names(text: &str) -> impl Iterator<Item = &Path> {
    text.match_indices("include").filter_map(|(at, word)| {
        let rest = text[at + word.len()..].trim_start_matches("_next");
        let name = rest.trim_start_matches([' ', '\t', '(']).strip_prefix(['"', '<'])?;
        Some(Path::new(&name[..name.find(['"', '>', '\n'])?]))
    })
}

/// Where a project may keep the headers of a file, if no flag says so.
pub fn likely_folders(file: &Path) -> impl Iterator<Item = PathBuf> {
    let above = file.ancestors().skip(1).take(4).filter(|folder| folder.components().count() > 2);
    above.flat_map(|folder| [folder.to_owned(), folder.join("include")])
}

pub fn missing_header(complaints: &str) -> Option<PathBuf> {
    Some(complaints.split_once("' file not found")?.0.rsplit_once("error: '")?.1.into())
}

fn candidates(folders: &[PathBuf], names: &[PathBuf], checkout: &Checkout, disk: &Disk) -> Digest {
    // Names are sorted, so each subfolder is listed once for each run of names in it.
    let runs: Vec<(_, Vec<_>)> = (names.chunk_by(|a, b| a.parent() == b.parent()))
        .map(|run| {
            let files = run.iter().map(|name| name.file_name().unwrap_or_default());
            (
                run[0].parent().unwrap_or(Path::new("")),
                files.map(OsStr::to_ascii_lowercase).collect(),
            )
        })
        .collect();
    let (mut found, mut installations) = (Vec::new(), VecSet::new());
    for (position, folder) in folders.iter().enumerate() {
        let folder = checkout.restore(folder);
        let top = disk.listing(&folder);
        for (run, (subfolder, files)) in runs.iter().enumerate() {
            let listing = match subfolder.components().next() {
                None => top.clone(),
                Some(Component::Normal(first)) if !top.contains(&first.to_ascii_lowercase()) => {
                    continue;
                }
                Some(_) => disk.listing(&folder.join(subfolder)),
            };
            let existing = files.iter().enumerate().filter(|(_, file)| listing.contains(*file));
            found.extend(existing.map(|(file, _)| (position, run, file)));
        }
        // clang takes the C++ library of the newest GCC.
        let is_versions = |above: &&Path| above.parent().is_some_and(|it| it.ends_with("lib/gcc"));
        if let Some(versions) = folder.ancestors().find(is_versions) {
            installations.extend(disk.listing(versions).iter().cloned());
        }
    }
    Digest::of(&(found, installations))
}
