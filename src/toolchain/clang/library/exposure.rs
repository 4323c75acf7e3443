//! Decides which of a library's files its users can include.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use crate::toolchain::clang::dependencies::included_names;
use crate::toolchain::clang::disk::Disk;
use crate::toolchain::{Language, paths};

/// Which functions of a file are entry points, besides those that the linker exports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exposure {
    /// None: the library keeps its public headers in an `include` folder, and this is not one.
    Private,
    /// Those that nothing calls and that are not `static`.
    Source,
    /// Those that nothing calls: its name says that it is internal, or it is a source file that
    /// exports no function.
    Internal,
    /// All but primitives.
    Public,
    /// All.
    Named,
}

/// `files` has each file of a library by its resolved path, with the least that is known of it.
pub fn of_all(files: &mut IndexMap<&Path, Exposure>, disk: &Disk) {
    let first = files.keys().next().map_or_else(PathBuf::new, |&path| path.to_owned());
    let depth = files.keys().map(|path| paths::shared_depth(path, &first)).min().unwrap_or(0);
    let is_installed =
        |path: &Path| !is_source(path) && path.iter().skip(depth).any(|part| part == "include");
    let has_include_folder = files.keys().any(|path| is_installed(path));
    for (path, exposure) in files.iter_mut() {
        let by_place = match () {
            () if has_include_folder && !is_installed(path) => Exposure::Private,
            () if is_source(path) => Exposure::Source,
            () if sounds_internal(path) => Exposure::Internal,
            () => Exposure::Public,
        };
        *exposure = by_place.max(*exposure);
    }
    // Users get all that a public header includes.
    let mut pending: Vec<_> =
        files.iter().filter(|it| *it.1 >= Exposure::Public).map(|it| *it.0).collect();
    while let Some(header) =
        pending.pop().filter(|_| files.values().any(|&it| it < Exposure::Public))
    {
        let text = disk.text(header);
        let names: Vec<_> = included_names(&text).map(paths::without_dots).collect();
        for (&path, exposure) in files.iter_mut().filter(|it| *it.1 < Exposure::Public) {
            if names.iter().any(|name| path.ends_with(name)) {
                *exposure = Exposure::Public;
                pending.push(path);
            }
        }
    }
}

pub fn is_source(path: &Path) -> bool {
    Language::of_path(path).is_some_and(|language| !language.is_header())
}

fn sounds_internal(path: &Path) -> bool {
    let name = path.file_stem().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    name.split(|it: char| !it.is_alphabetic())
        .any(|word| ["internal", "private", "priv", "impl"].contains(&word))
}
