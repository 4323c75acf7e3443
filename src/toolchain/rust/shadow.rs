//! A tree of links that mirrors the file system, in which some files are replaced.
//!
//! rustc and cargo read edited or transcoded sources from it, and cargo writes its lock file
//! there, while relative paths between files keep their meaning.

use std::path::{Path, PathBuf};
use std::{fs, io};

pub struct Shadow {
    root: PathBuf,
}

impl Shadow {
    pub fn new(scratch: &Path) -> Self {
        Self { root: scratch.join("shadow") }
    }

    /// Where a resolved path is mirrored.
    pub fn path_of(&self, real: &Path) -> PathBuf {
        self.root.join(real.strip_prefix("/").unwrap_or(real))
    }

    pub fn real_path(&self, path: &Path) -> PathBuf {
        path.strip_prefix(&self.root).map_or(path.into(), |below| Path::new("/").join(below))
    }

    /// A compiler's messages, with the real paths.
    pub fn reveal(&self, messages: &str) -> String {
        messages.replace(&*self.root.to_string_lossy(), "")
    }

    /// Makes the folder and those above it real ones, so that writing there changes no original.
    pub fn open_folder(&self, real: &Path) -> io::Result<()> {
        for folder in real.ancestors().collect::<Vec<_>>().into_iter().rev() {
            let mirror = self.path_of(folder);
            if mirror.is_symlink() {
                fs::remove_file(&mirror)?;
            }
            if !mirror.exists() {
                fs::create_dir(&mirror)?;
                // A folder on the way may be closed to listing.
                for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
                    link(&entry.path(), &mirror.join(entry.file_name()))?;
                }
            }
        }
        Ok(())
    }

    pub fn replace(&self, real: &Path, contents: &[u8]) -> io::Result<()> {
        self.open_folder(real.parent().unwrap_or(real))?;
        let mirror = self.path_of(real);
        if mirror.is_symlink() {
            fs::remove_file(&mirror)?;
        }
        fs::write(mirror, contents)
    }
}

#[cfg(unix)]
fn link(original: &Path, link: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(original, link)
}

#[cfg(not(unix))]
fn link(_original: &Path, _link: &Path) -> io::Result<()> {
    Err(io::Error::other("checking this crate needs the symbolic links of Unix"))
}
