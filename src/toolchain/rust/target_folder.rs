//! Where cargo builds for fencelint, apart from the user's own builds.

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use crate::source::InputError;
use crate::toolchain::process;

/// A run moves the cache to a name of its own and back, so two runs never share files, and one
/// that is cut short leaves nothing that a later one would trust.
pub struct TargetFolder {
    holder: TempDir,
    cache: Option<PathBuf>,
}

impl TargetFolder {
    /// Compiled dependencies are cached only where the user's own target folder exists already.
    pub fn claim(users: &Path) -> Result<Self, InputError> {
        let Ok(holder) = tempfile::Builder::new().prefix("fencelint-").tempdir_in(users) else {
            return Ok(Self { holder: process::scratch_folder()?, cache: None });
        };
        let cache = users.join("fencelint");
        let folder = Self { holder, cache: Some(cache.clone()) };
        // Without a cache, as on the first run, the build starts from nothing.
        let _ = fs::rename(cache, folder.path());
        Ok(folder)
    }

    pub fn path(&self) -> PathBuf {
        self.holder.path().join("target")
    }

    /// Leaves the folder for the next run, unless another run has left its own meanwhile.
    pub fn keep(self) {
        if let Some(cache) = &self.cache {
            let _ = fs::rename(self.path(), cache);
        }
    }
}
