//! Reading files, replacing them, and naming them.

use std::env;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use crate::report::Failure;
use crate::source::Source;

/// Reads and decodes a file.
pub fn read_source(path: &Path) -> Result<Source, Failure> {
    Source::decode(path, read_bytes(path)?).map_err(|error| Failure::from(error).in_file(path))
}

/// Reads files as if each of the `edits` had been saved at its path.
pub fn reader_with(edits: &[Source]) -> impl Fn(&Path) -> Option<Source> {
    let edited: FxHashMap<_, _> = edits.iter().map(|edit| (absolute(&edit.path), edit)).collect();
    move |path| {
        edited.get(&absolute(path)).map(|&edit| edit.clone()).or_else(|| read_source(path).ok())
    }
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Failure> {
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

/// The top of the innermost Git repository around an absolute path.
pub fn repository_around(path: &Path) -> Option<&Path> {
    path.ancestors().find(|folder| folder.join(".git").exists())
}

/// Where to look for a file's program: the top of its repository, or else the current folder if
/// the file lies under that, or else its own folder.
pub fn repository_of(file: &Path) -> PathBuf {
    let (own, here) = (folder_of(file), folder_of(Path::new("_")));
    let top = repository_around(&own);
    let is_below = own.starts_with(&here) && here.parent().is_some();
    match top.unwrap_or(if is_below { &here } else { &own }) {
        folder if folder == here => ".".into(),
        folder => from_current_folder(folder.to_owned()),
    }
}

/// Writes a file, and keeps its links, owner and permissions.
///
/// Where a new file can stand in for the old one it is renamed into place, so that a failure loses
/// nothing. Otherwise that file is a copy, which is kept if the old one cannot be overwritten.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    let failed = |error| Failure::io("cannot write the file", &error).in_file(path);
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let write_copy = || -> io::Result<_> {
        let mut builder = tempfile::Builder::new();
        let mut copy = builder
            .prefix(".fencelint")
            .make_in(folder_of(&target), |path| File::create_new(path))?;
        let old = fs::metadata(&target).ok();
        let stands_in = old.as_ref().is_none_or(|old| takes_the_place_of(copy.as_file(), old));
        old.map(|old| copy.as_file().set_permissions(old.permissions())).transpose()?;
        copy.write_all(bytes)?;
        copy.as_file().sync_all()?;
        Ok((copy, stands_in))
    };
    let (copy, stands_in) = write_copy().map_err(failed)?;
    if stands_in {
        return copy.persist(&target).map(drop).map_err(|error| failed(error.error));
    }
    let mut file = File::options().write(true).open(&target).map_err(failed)?;
    let written = file.write_all(bytes).and_then(|()| file.set_len(bytes.len() as u64));
    written.and_then(|()| file.sync_all()).map_err(|error| match copy.keep() {
        Ok((_, kept)) => failed(error).with_help(format!("its new text is in {}", kept.display())),
        Err(_) => failed(error),
    })
}

/// Gives the new file the old one's owner. False if it cannot, or if the old one has other names.
#[cfg(unix)]
fn takes_the_place_of(new: &File, old: &fs::Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    old.nlink() == 1 && fchown(new, Some(old.uid()), Some(old.gid())).is_ok()
}

#[cfg(not(unix))]
fn takes_the_place_of(_: &File, _: &fs::Metadata) -> bool {
    true
}
