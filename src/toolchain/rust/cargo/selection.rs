//! Which targets of a workspace the paths and flags of a run stand for.

use std::path::{Path, PathBuf};

use cargo_metadata::{Metadata, Package, Target};

use super::config;
use super::metadata::Kind;
use crate::sorted::{Sort, VecMap};
use crate::source::matches_glob;
use crate::toolchain::rust::modules::ModuleTrees;
use crate::toolchain::rust::options::Requested;
use crate::toolchain::{MANIFEST, Settings, paths};

/// The positions of a package, and of a target in it.
type TargetId = (usize, usize);

#[derive(Clone, Debug)]
pub struct Selection {
    pub metadata: Metadata,
    pub requested: Requested,
    /// The folders, perhaps with `*`, that the root manifest gives as `default-members`.
    default_members: Option<Vec<String>>,
    /// Whether the root manifest is planned, and so chooses among the members.
    is_root_planned: bool,
    /// The planned paths that asked for each target.
    selected: VecMap<TargetId, Vec<PathBuf>>,
}

pub fn folder_of(package: &Package) -> &Path {
    package.manifest_path.as_std_path().parent().unwrap_or(Path::new("/"))
}

/// Whether the argument of `--package` means it.
pub fn is_called(package: &Package, pattern: &str) -> bool {
    let (name, version) = pattern.split_once('@').unwrap_or((pattern, ""));
    matches_glob(&package.name, name)
        && (version.is_empty()
            || format!("{}.", package.version).starts_with(&format!("{version}.")))
}

impl Selection {
    pub fn new(metadata: Metadata, planned: &[PathBuf], settings: &Settings) -> Self {
        let manifest = metadata.workspace_root.join(MANIFEST).into_std_path_buf();
        let table = paths::read(&manifest).ok().and_then(|it| it.text.parse::<toml::Table>().ok());
        let listed = table.and_then(|it| it.get("workspace")?.get("default-members").cloned());
        let is_root = |path: &PathBuf| path.ends_with(MANIFEST) && paths::resolve(path) == manifest;
        Self {
            requested: Requested::new(&settings.cargo, &settings.trusted_flags),
            default_members: listed.as_ref().and_then(config::strings),
            is_root_planned: planned.iter().any(is_root),
            selected: VecMap::new(),
            metadata,
        }
    }

    pub fn root(&self) -> &Path {
        self.metadata.workspace_root.as_std_path()
    }

    pub fn has_manifest(&self, manifest: &Path) -> bool {
        self.root().join(MANIFEST) == manifest
            || self.metadata.packages.iter().any(|package| package.manifest_path == manifest)
    }

    pub fn targets(&self) -> impl Iterator<Item = (TargetId, &Package, &Target)> {
        self.metadata.packages.iter().enumerate().flat_map(|(p, package)| {
            package.targets.iter().enumerate().map(move |(t, target)| ((p, t), package, target))
        })
    }

    pub fn selected(&self) -> impl Iterator<Item = (&Package, &Target, &Vec<PathBuf>)> {
        self.targets()
            .filter_map(|(id, package, target)| Some((package, target, self.selected.get(&id)?)))
    }

    /// Whether a package is checked although the user named none of its files.
    fn is_wanted(&self, package: &Package, settings: &Settings) -> bool {
        let Requested { packages, workspace, .. } = &self.requested;
        if !packages.is_empty() && !workspace {
            return packages.iter().any(|pattern| is_called(package, pattern));
        }
        let is_default = |listed: &Vec<String>| {
            let folder = folder_of(package).to_string_lossy();
            let mut patterns = listed.iter().map(|it| paths::absolute(&self.root().join(it)));
            patterns.any(|pattern| matches_glob(&folder, &pattern.to_string_lossy()))
        };
        let is_excluded = settings.exclude.as_ref().is_some_and(|exclude| {
            let below =
                package.manifest_path.as_std_path().strip_prefix(paths::resolve(exclude.path()));
            below.is_ok_and(|below| exclude.matched_path_or_any_parents(below, false).is_ignore())
        });
        !is_excluded
            && (*workspace
                || !self.is_root_planned
                || self.default_members.as_ref().is_none_or(is_default))
    }

    /// Selects the targets that a manifest or Rust file stands for. False if it is part of none.
    pub fn select(&mut self, path: &Path, trees: &mut ModuleTrees, settings: &Settings) -> bool {
        let (file, is_named) = (paths::resolve(path), !settings.walked.contains(path));
        let folder = file.with_file_name("");
        let mut owners: Vec<_> = self.targets().collect();
        if file.ends_with(MANIFEST) {
            // A walk finds the manifest of each member by itself.
            let chooses = !self.requested.packages.is_empty() || self.requested.workspace;
            let is_for_all = folder == self.root() || chooses && !self.is_root_planned;
            owners.retain(|(_, package, target)| {
                let is_own =
                    is_named && !chooses && folder != self.root() && package.manifest_path == file;
                let is_below = is_for_all || package.manifest_path.starts_with(&folder);
                Kind::of(target).is_shipped()
                    && (is_own || is_below && self.is_wanted(package, settings))
            });
        } else {
            owners.retain(|(_, _, target)| {
                trees.files(target.src_path.as_std_path()).contains(&file)
            });
            if owners.is_empty() {
                // A macro may declare the module, or `include!` the file.
                owners.extend(self.targets().filter(|(_, package, target)| {
                    let folder = target.src_path.with_file_name("");
                    Kind::of(target).is_shipped()
                        && file.starts_with(&folder)
                        && !package.manifest_path.starts_with(&folder)
                }));
            }
        }
        let is_owned = !owners.is_empty() || file.ends_with(MANIFEST);
        owners.retain(|(_, package, target)| {
            Kind::of(target) != Kind::Tooling && (is_named || self.is_wanted(package, settings))
        });
        for id in owners.into_iter().map(|(id, ..)| id).collect::<Vec<_>>() {
            self.selected.entry(id).or_default().push(path.to_owned());
        }
        is_owned
    }

    /// The flags that make cargo build the selection.
    pub fn flags(&self) -> Vec<String> {
        let mut flags = Vec::new();
        for (package, target, _) in self.selected() {
            // A lone package may have its published self among its dependencies' dependencies,
            // and its name would then be ambiguous.
            if self.metadata.workspace_members.len() > 1 {
                flags.push(format!("--package={}@{}", package.name, package.version));
            }
            flags.push(match Kind::of(target) {
                Kind::Library => "--lib".into(),
                Kind::Example if target.required_features.is_empty() => {
                    format!("--example={}", target.name)
                }
                Kind::Example => "--examples".into(),
                _ => "--bins".into(),
            });
        }
        flags.order();
        flags.dedup();
        flags.extend(self.requested.for_cargo.iter().cloned());
        flags
    }
}
