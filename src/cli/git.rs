//! Reads an earlier revision from Git. Nothing here writes to the work tree or the index.

use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::files;
use crate::report::Failure;
use crate::source::quoted;

const SUBMODULE_MODE: &str = "160000";

pub struct Repository {
    /// Absolute, as are the paths that it gives.
    pub top: PathBuf,
}

/// How the work tree differs from a revision at one path.
pub struct Change {
    /// Where the file was. `None` for a new one.
    pub old_path: Option<PathBuf>,
    /// Where it is. `None` for one that is gone.
    pub new_path: Option<PathBuf>,
    pub old_object: String,
    pub is_submodule: bool,
}

impl Repository {
    /// The innermost one around an absolute path.
    pub fn around(path: &Path) -> Option<Self> {
        Some(Self { top: files::repository_around(path)?.to_owned() })
    }

    /// Before the first commit, `HEAD` is the empty tree.
    pub fn tree(&self, revision: &str) -> Result<String, Failure> {
        let tree = format!("{revision}^{{tree}}");
        let found = match self
            .run(&["rev-parse", "--verify", "--quiet", "--end-of-options", &tree], b"")
        {
            Err(_) if revision == "HEAD" => {
                self.run(&["hash-object", "-t", "tree", "--stdin"], b"")?
            }
            Err(failure) if failure.message.ends_with(": ") => {
                return Err(Failure::new(format!("Git knows no revision {}", quoted(revision)))
                    .with_help("a shallow clone may have to fetch it first"));
            }
            found => found?,
        };
        Ok(String::from_utf8_lossy(&found).trim().to_owned())
    }

    pub fn files_in(&self, tree: &str) -> Result<Vec<PathBuf>, Failure> {
        self.paths(&["ls-tree", "-r", "-z", "--name-only", tree])
    }

    /// Without those that Git ignores.
    pub fn untracked_files(&self) -> Result<Vec<PathBuf>, Failure> {
        self.paths(&["ls-files", "-z", "--others", "--exclude-standard"])
    }

    /// It may list files that were only touched, since to know better would rewrite the index.
    pub fn changes_since(&self, tree: &str) -> Result<Vec<Change>, Failure> {
        let output =
            self.run(&["diff-index", "-z", "--raw", "--no-abbrev", "-M", tree, "--"], b"")?;
        let (mut fields, mut changes) = (output.split(|&byte| byte == 0), Vec::new());
        while let Some(header) = fields.next() {
            let header = String::from_utf8_lossy(header);
            let [old_mode, new_mode, old_object, _, status] =
                header.split(' ').collect::<Vec<_>>()[..]
            else {
                break;
            };
            let path = fields.next().map(|name| self.path(name));
            let (old_path, new_path) = match status.as_bytes().first() {
                Some(b'A') => (None, path),
                Some(b'D') => (path, None),
                Some(b'R') => (path, fields.next().map(|name| self.path(name))),
                _ => (path.clone(), path),
            };
            let is_submodule = [old_mode, new_mode].iter().any(|it| it.ends_with(SUBMODULE_MODE));
            changes.push(Change {
                old_path,
                new_path,
                old_object: old_object.into(),
                is_submodule,
            });
        }
        Ok(changes)
    }

    /// The contents of these objects, in order.
    pub fn read(&self, objects: &[&str]) -> Result<Vec<Vec<u8>>, Failure> {
        let asked: String = objects.iter().map(|object| format!("{object}\n")).collect();
        let output = self.run(&["cat-file", "--batch=%(objectsize)"], asked.as_bytes())?;
        let mut rest = &output[..];
        let mut next = || {
            let (size, after) = rest.split_at(rest.iter().position(|&byte| byte == b'\n')?);
            let size: usize = std::str::from_utf8(size).ok()?.parse().ok()?;
            rest = after.get(size + 2..)?;
            Some(after[1..=size].to_vec())
        };
        let missing = |object| Failure::new(format!("Git does not have the object {object}"));
        objects.iter().map(|object| next().ok_or_else(|| missing(object))).collect()
    }

    fn paths(&self, arguments: &[&str]) -> Result<Vec<PathBuf>, Failure> {
        let output = self.run(arguments, b"")?;
        let names = output.split(|&byte| byte == 0).filter(|name| !name.is_empty());
        Ok(names.map(|name| self.path(name)).collect())
    }

    fn path(&self, name: &[u8]) -> PathBuf {
        #[cfg(unix)]
        let name = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(name);
        #[cfg(not(unix))]
        let name = String::from_utf8_lossy(name).into_owned();
        self.top.join(name)
    }

    fn run(&self, arguments: &[&str], input: &[u8]) -> Result<Vec<u8>, Failure> {
        let mut command = Command::new("git");
        command.args(["--no-optional-locks", "-c", "core.fsmonitor=false"]).args(arguments);
        // A hook gets these, and they may be relative to another folder.
        for variable in ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"] {
            command.env_remove(variable);
        }
        let mut run = || {
            // With a pipe at both ends, each side could wait for the other.
            let mut file = tempfile::tempfile()?;
            file.write_all(input)?;
            file.rewind()?;
            command.current_dir(&self.top).stdin(Stdio::from(file)).output()
        };
        let output = run().map_err(|error| Failure::io("cannot run git", &error))?;
        if !output.status.success() {
            let complaint = String::from_utf8_lossy(&output.stderr);
            return Err(Failure::new(format!(
                "`git {}` failed: {}",
                arguments[0],
                complaint.trim()
            )));
        }
        Ok(output.stdout)
    }
}
