//! Reading files, replacing them, and naming them.

use std::env;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use crate::report::Failure;
use crate::source::Source;

/// Reads and decodes a file.
pub fn read_source(path: &Path) -> Result<Source, Failure> {
    Source::decode(path, read_bytes(path)?).map_err(|error| Failure::from(error).in_file(path))
}

fn read_bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    let unreadable = |error| Failure::io("cannot read the file", &error).in_file(path);
    // Opening a pipe or a device could block for ever.
    let metadata = path.metadata().map_err(unreadable)?;
    if !metadata.is_file() {
        let kind = if metadata.is_dir() { "a folder" } else { "a pipe or a device" };
        return Err(Failure::new(format!("this is {kind}, not a file")).in_file(path));
    }
    Source::check_size(metadata.len()).map_err(|error| Failure::from(error).in_file(path))?;
    let mut bytes = vec![0; metadata.len() as usize];
    File::open(path).and_then(|mut file| file.read_exact(&mut bytes)).map_err(unreadable)?;
    Ok(bytes)
}

/// The folder that a file lies in: absolute and, if it exists, without links.
pub fn folder_of(file: &Path) -> PathBuf {
    let folder = file.parent().filter(|folder| !folder.as_os_str().is_empty());
    let folder = folder.unwrap_or(Path::new("."));
    folder.canonicalize().or_else(|_| std::path::absolute(folder)).unwrap_or_else(|_| folder.into())
}

/// A file's path from [`folder_of`].
pub fn absolute(file: &Path) -> PathBuf {
    folder_of(file).join(file.file_name().unwrap_or_default())
}

/// Shortens an absolute path that lies under the current folder.
pub fn from_current_folder(path: PathBuf) -> PathBuf {
    let below = env::current_dir().ok().and_then(|here| Some(path.strip_prefix(here).ok()?.into()));
    below.unwrap_or(path)
}

/// Writes a file atomically, so that a failure loses nothing. Links and permissions are kept.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    let write = || -> io::Result<()> {
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let mut builder = tempfile::Builder::new();
        let mut temporary = builder
            .prefix(".fencelint")
            .make_in(folder_of(&target), |path| File::create_new(path))?;
        if let Ok(metadata) = fs::metadata(&target) {
            temporary.as_file().set_permissions(metadata.permissions())?;
        }
        temporary.write_all(bytes)?;
        temporary.as_file().sync_all()?;
        temporary.persist(&target)?;
        Ok(())
    };
    write().map_err(|error| Failure::io("cannot write the file", &error).in_file(path))
}
