//! Tells the code that was checked from the code that it only uses.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::cli::files;
use crate::toolchain::Language;

const SYSTEM_HEADERS: [&str; 2] = ["/usr/include", "/usr/local/include"];

/// Looks at each file once.
#[derive(Default)]
pub struct Packages {
    packages: FxHashMap<PathBuf, Option<Arc<str>>>,
}

impl Packages {
    /// The Cargo package or the installed header that `file` is, if `root` is not.
    pub fn of(&mut self, file: &Path, root: &Path) -> Option<Arc<str>> {
        let package = self.package_of(file)?;
        (self.package_of(root).as_ref() != Some(&package)).then_some(package)
    }

    pub fn package_of(&mut self, file: &Path) -> Option<Arc<str>> {
        if let Some(known) = self.packages.get(file) {
            return known.clone();
        }
        let package = match Language::of_path(file) {
            Some(Language::Rust) => cargo_package(file),
            _ => installed_header(file),
        };
        self.packages.entry(file.to_owned()).or_insert(package.map(Arc::from)).clone()
    }
}

fn cargo_package(file: &Path) -> Option<String> {
    let folder = files::folder_of(file);
    let manifest = folder.ancestors().map(|it| it.join("Cargo.toml")).find(|it| it.is_file())?;
    let manifest: toml::Table = files::read_source(&manifest).ok()?.text.parse().ok()?;
    let field = |key| manifest.get("package")?.get(key)?.as_str();
    let name = field("name")?;
    Some(field("version").map_or_else(|| name.to_owned(), |version| format!("{name} {version}")))
}

fn installed_header(file: &Path) -> Option<String> {
    let below = SYSTEM_HEADERS.iter().find_map(|folder| file.strip_prefix(folder).ok())?;
    Some(format!("<{}>", below.display()))
}
