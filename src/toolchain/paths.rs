//! Reads files, and translates between the user's names for them and the compiler's.

use std::path::{Component, Path, PathBuf};
use std::{env, fs};

use rustc_hash::FxHashMap;

use crate::source::{InputError, Source};

/// An absolute path without links, which no compiler can mistake for a flag.
pub fn resolve(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| absolute(path))
}

/// An absolute path without `.` and `..`, found without looking at the disk.
pub fn absolute(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for component in std::path::absolute(path).as_deref().unwrap_or(path).components() {
        match component {
            Component::ParentDir => drop(tidy.pop()),
            _ => tidy.push(component),
        }
    }
    tidy
}

/// What is left of `../a/b.h` wherever it is looked for.
pub fn without_dots(name: &Path) -> PathBuf {
    name.components().filter(|it| matches!(it, Component::Normal(_))).collect()
}

/// How many leading components two paths share.
pub fn shared_depth(a: &Path, b: &Path) -> usize {
    a.components().zip(b.components()).take_while(|(a, b)| a == b).count()
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>, InputError> {
    let unreadable = |error| InputError::new(format!("cannot read {}: {error}", path.display()));
    // Reading a pipe or a device might never end.
    if !fs::metadata(path).map_err(unreadable)?.is_file() {
        return Err(InputError::new(format!("{} is not a regular file", path.display())));
    }
    fs::read(path).map_err(unreadable)
}

pub fn read(path: &Path) -> Result<Source, InputError> {
    Source::decode(path, read_bytes(path)?)
}

/// The edited text of a file if there is one, and otherwise what is on disk.
pub fn read_edited(path: &Path, edits: &[Source]) -> Result<Source, InputError> {
    match edits.iter().find(|edit| resolve(&edit.path) == resolve(path)) {
        Some(edit) => Ok(edit.clone()),
        None => read(path),
    }
}

/// The names under which reports show files.
pub struct Spellings {
    named: FxHashMap<PathBuf, PathBuf>,
    /// `None` at the root, where system headers would come to look like the user's.
    current_folder: Option<PathBuf>,
}

impl Spellings {
    pub fn new<'a>(named: impl IntoIterator<Item = &'a PathBuf>) -> Self {
        Self {
            named: named.into_iter().map(|path| (resolve(path), path.clone())).collect(),
            current_folder: env::current_dir().ok().filter(|folder| folder.parent().is_some()),
        }
    }

    /// As the user named the file; failing that, from the current folder if it lies below.
    pub fn of(&self, path: &Path) -> PathBuf {
        self.of_resolved(&resolve(path))
    }

    pub fn of_resolved(&self, path: &Path) -> PathBuf {
        if let Some(named) = self.named.get(path) {
            return named.clone();
        }
        let below = self.current_folder.as_ref().and_then(|folder| path.strip_prefix(folder).ok());
        // A hidden folder holds tools' files, such as the standard library under `.rustup`.
        let visible = below.filter(|below| !below.as_os_str().as_encoded_bytes().starts_with(b"."));
        visible.unwrap_or(path).to_owned()
    }
}
