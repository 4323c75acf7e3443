//! How a baseline names files: from its own folder, so that it serves from any other.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::cli::files;

pub struct RelativeNames<'a> {
    folder: &'a Path,
    known: FxHashMap<PathBuf, Arc<str>>,
}

impl<'a> RelativeNames<'a> {
    /// `folder` is absolute.
    pub fn new(folder: &'a Path) -> Self {
        Self { folder, known: FxHashMap::default() }
    }

    pub fn of(&mut self, file: &Path) -> Arc<str> {
        if let Some(name) = self.known.get(file) {
            return name.clone();
        }
        let path = files::absolute(file);
        let shared = path.iter().zip(self.folder).take_while(|(a, b)| a == b).count();
        let up = self.folder.iter().skip(shared).map(|_| "..".into());
        let down = path.iter().skip(shared).map(|name| name.to_string_lossy());
        // What shares only the root, such as a system header, does not move with the project.
        let name = match (shared, self.folder.parent()) {
            (0 | 1, Some(_)) => path.to_string_lossy().into_owned(),
            _ => up.chain(down).collect::<Vec<_>>().join("/"),
        };
        self.known.entry(file.to_owned()).or_insert(name.into()).clone()
    }
}
