//! Where cargo builds for fencelint, apart from the user's own builds.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use tempfile::TempDir;

use crate::sorted::VecMap;
use crate::source::{Digest, InputError};
use crate::toolchain::rust::compiler::Invocation;
use crate::toolchain::{interrupt, process};

/// What cargo does not remember of the last build.
#[derive(Default, Serialize, Deserialize)]
pub struct Record {
    /// Both are in what rustc wrote, so a build can go on only where it began.
    folder: PathBuf,
    scratch: PathBuf,
    /// Cargo tells how it runs rustc only when it does. By the stem of the crate's files.
    pub invocations: VecMap<String, Invocation>,
    /// For each file that rustc wrote, the local files as it read them. Cargo goes by dates, and
    /// would take a build of edited text for one of the older original.
    pub contents: VecMap<PathBuf, Vec<(PathBuf, Option<Digest>)>>,
}

/// A build that is cut short leaves no record, and the next one starts from nothing.
pub struct TargetFolder {
    pub record: Record,
    scratch: TempDir,
    /// Held if the folder outlives the run.
    lock: Option<File>,
}

const RECORD: &str = "record";

impl TargetFolder {
    /// A build is kept only where the user's own target folder exists, and no other run uses it.
    pub fn claim(users: Option<&Path>) -> Result<Self, InputError> {
        let kept = users.and_then(|users| {
            Some((lock(&users.join("fencelint.lock"))?, users.join("fencelint")))
        });
        let Some((lock, folder)) = kept else {
            let scratch = process::scratch_folder()?;
            let record = Record { folder: scratch.path().join("target"), ..Record::default() };
            return Ok(Self { record, scratch, lock: None });
        };
        let resumed = || {
            let record: Record = postcard::from_bytes(&fs::read(folder.join(RECORD)).ok()?).ok()?;
            fs::remove_file(folder.join(RECORD)).ok().filter(|()| record.folder == folder)?;
            let name =
                record.scratch.file_name()?.to_str().filter(|it| it.starts_with("fencelint-"))?;
            let parent = crate::toolchain::paths::resolve(&std::env::temp_dir());
            let again = || tempfile::Builder::new().prefix(name).rand_bytes(0).tempdir_in(parent);
            let scratch = interrupt::create(again).ok().filter(|it| it.path() == record.scratch)?;
            Some((record, scratch))
        };
        let (record, scratch) = match resumed() {
            Some(resumed) => resumed,
            None if fs::remove_dir_all(&folder).is_err() && folder.exists() => {
                return Self::claim(None);
            }
            None => {
                let scratch = process::scratch_folder()?;
                (Record { folder, scratch: scratch.path().into(), ..Record::default() }, scratch)
            }
        };
        Ok(Self { record, scratch, lock: Some(lock) })
    }

    pub fn path(&self) -> &Path {
        &self.record.folder
    }

    /// A temporary folder, with the same path in each run that goes on with this build.
    pub fn scratch(&self) -> &Path {
        self.scratch.path()
    }

    pub fn save(&self) {
        if let (Some(_), Ok(bytes)) = (&self.lock, postcard::to_stdvec(&self.record)) {
            // Without it the next run only takes longer.
            let _ = fs::write(self.path().join(RECORD), bytes);
        }
    }
}

#[cfg(unix)]
fn lock(path: &Path) -> Option<File> {
    use rustix::fs::{FlockOperation, Mode, OFlags, flock, open};
    let flags =
        OFlags::CREATE | OFlags::RDONLY | OFlags::NOFOLLOW | OFlags::CLOEXEC | OFlags::NONBLOCK;
    let file = open(path, flags, Mode::from_raw_mode(0o644)).ok()?;
    flock(&file, FlockOperation::NonBlockingLockExclusive).ok().map(|()| file.into())
}

#[cfg(not(unix))]
fn lock(_path: &Path) -> Option<File> {
    None
}
