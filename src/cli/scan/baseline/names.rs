//! How a baseline names files, so that it serves from any folder and on any machine.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::cli::files;

pub struct RelativeNames<'a> {
    folder: &'a Path,
    known: FxHashMap<PathBuf, Arc<str>>,
}

impl<'a> RelativeNames<'a> {
    /// `folder` is absolute, and holds the baseline.
    pub fn new(folder: &'a Path) -> Self {
        Self { folder, known: FxHashMap::default() }
    }

    pub fn of(&mut self, file: &Path) -> Arc<str> {
        match downloaded(file).filter(|_| !file.starts_with(self.folder)) {
            Some(name) => name.into(),
            None => self.as_in_version_1(file),
        }
    }

    pub fn as_in_version_1(&mut self, file: &Path) -> Arc<str> {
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

/// A file that Cargo fetched, without Cargo's home and the registry, which differ among machines.
fn downloaded(file: &Path) -> Option<String> {
    let names: Vec<_> = file.iter().map(|name| name.to_string_lossy()).collect();
    let start = (3..names.len()).find_map(|at| match (&*names[at - 2], &*names[at - 1]) {
        ("registry", "src") => Some(at + 1),
        ("git", "checkouts") => Some(at),
        _ => None,
    })?;
    file.is_absolute().then(|| format!("cargo:{}", names[start..].join("/")))
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_fetched_file_has_one_name_on_every_machine() {
        let name = |file: &str| RelativeNames::new(Path::new("/u/work")).of(Path::new(file));
        for home in ["/u/.cargo/registry/src/main-1a", "/opt/cargo/registry/src/mirror-2b"] {
            assert_eq!(&*name(&format!("{home}/q-1.0.0/src/lib.rs")), "cargo:q-1.0.0/src/lib.rs");
        }
        assert_eq!(&*name("/u/.cargo/git/checkouts/q-3c/4d/lib.rs"), "cargo:q-3c/4d/lib.rs");
        assert_eq!(&*name("/u/work/registry/src/a/lib.rs"), "registry/src/a/lib.rs");
    }
}
