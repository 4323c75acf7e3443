//! The files as one job sees them, with its edits in place. Each is looked at once.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;

use rustc_hash::{FxHashMap, FxHashSet};

use super::accesses;
use crate::source::{Digest, InputError, Source};
use crate::toolchain::cache::Stamp;
use crate::toolchain::paths;

pub struct Disk {
    /// Under their resolved paths.
    pub edits: Vec<Source>,
    resolved: Memo<PathBuf>,
    digests: Memo<(Option<Stamp>, Option<Digest>)>,
    suspects: Memo<bool>,
    listings: Memo<Arc<FxHashSet<OsString>>>,
}

struct Memo<T>(Mutex<FxHashMap<OsString, T>>);

impl<T: Clone> Memo<T> {
    fn new() -> Self {
        Self(Mutex::default())
    }

    fn get(&self, path: &Path, find: impl FnOnce() -> T) -> T {
        let known = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let found = known().get(path.as_os_str()).cloned();
        found.unwrap_or_else(|| {
            let value = find();
            known().entry(path.into()).or_insert(value).clone()
        })
    }
}

impl Disk {
    pub fn new(edits: &[Source]) -> Self {
        let resolved = |edit: &Source| Source::from_text(paths::resolve(&edit.path), &edit.text);
        Self {
            edits: edits.iter().map(resolved).collect(),
            resolved: Memo::new(),
            digests: Memo::new(),
            suspects: Memo::new(),
            listings: Memo::new(),
        }
    }

    pub fn resolve(&self, path: &Path) -> PathBuf {
        self.resolved.get(path, || paths::resolve(path))
    }

    pub fn edit_of(&self, path: &Path) -> Option<&Source> {
        let resolved = (!self.edits.is_empty()).then(|| self.resolve(path))?;
        self.edits.iter().find(|edit| edit.path == resolved)
    }

    pub fn read(&self, path: &Path) -> Result<Source, InputError> {
        self.edit_of(path).cloned().map_or_else(|| paths::read(path), Ok)
    }

    /// Empty if the file cannot be read.
    pub fn text(&self, path: &Path) -> String {
        self.read(path).map(|source| source.text).unwrap_or_default()
    }

    /// False only if the file's own text has no racing access.
    pub fn is_suspect(&self, path: &Path) -> bool {
        self.suspects.get(path, || accesses::is_suspect(&self.text(path)))
    }

    pub fn digest(&self, path: &Path) -> Option<Digest> {
        match self.edit_of(path) {
            Some(edit) => Some(Digest::of_bytes(edit.text.as_bytes())),
            None => self.stamped_digest(path).1,
        }
    }

    fn stamped_digest(&self, path: &Path) -> (Option<Stamp>, Option<Digest>) {
        self.digests.get(path, || (Stamp::of(path), Digest::of_file(path).ok()))
    }

    /// Whether a compiler that started then has read what [`Self::digest`] stands for.
    pub fn is_unchanged_since(&self, path: &Path, start: SystemTime) -> bool {
        self.edit_of(path).is_some()
            || self
                .stamped_digest(path)
                .0
                .is_some_and(|stamp| Stamp::of(path) == Some(stamp) && stamp.last_change() < start)
    }

    /// The names in a folder, in lower case for the file systems that ignore it.
    pub fn listing(&self, folder: &Path) -> Arc<FxHashSet<OsString>> {
        self.listings.get(folder, || {
            let saved = fs::read_dir(folder).into_iter().flatten().flatten();
            let mut names: Vec<_> = saved.map(|entry| entry.file_name()).collect();
            for edit in &self.edits {
                let below = edit.path.strip_prefix(self.resolve(folder)).ok();
                names.extend(below.and_then(|below| below.iter().next()).map(OsStr::to_owned));
            }
            Arc::new(names.iter().map(|name| name.to_ascii_lowercase()).collect())
        })
    }
}
