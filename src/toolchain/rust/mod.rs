//! Finds the crate that each Rust file belongs to, and compiles it once.

// Data flows down this list.
mod options;

mod compiler;

mod modules;

mod shadow;

mod sources;

mod api;

mod mir;

mod written;

mod harness;

mod memo;

mod program;

mod standalone;

mod cargo;

use std::path::{Path, PathBuf};

use indexmap::IndexMap;

pub use cargo::Workspace;
pub use options::CargoOptions;
pub use standalone::Standalone;

use super::{MANIFEST, Settings, Work, paths};
use crate::sorted::Sort;
use crate::source::InputError;
use modules::ModuleTrees;

/// `planned` holds Rust files and manifests.
pub(super) fn plan(planned: &[PathBuf], settings: &Settings) -> Vec<Work> {
    let mut planner =
        Planner { settings, planned, workspaces: Vec::new(), trees: ModuleTrees::default() };
    let (mut work, mut loose) = (Vec::new(), Vec::new());
    for path in planned {
        match planner.place_in_workspace(path) {
            Ok(true) => {}
            Ok(false) => loose.push(path),
            Err(error) => work.push(Work::Refused(path.clone(), error)),
        }
    }
    if let Some(path) = planned.first().filter(|_| !planner.workspaces.is_empty()) {
        for pattern in options::Requested::new(&settings.cargo, &settings.trusted_flags).packages {
            if !planner.workspaces.iter().any(|workspace| workspace.has_package(&pattern)) {
                let error =
                    InputError::new(format!("no member of the workspace is called `{pattern}`"));
                work.push(Work::Refused(path.clone(), error));
            }
        }
    }
    work.extend(planner.standalone_crates(&loose).into_iter().map(Work::Rustc));
    work.extend(planner.workspaces.into_iter().filter(Workspace::has_work).map(Work::Cargo));
    work
}

struct Planner<'a> {
    settings: &'a Settings,
    planned: &'a [PathBuf],
    workspaces: Vec<Workspace>,
    trees: ModuleTrees,
}

impl Planner<'_> {
    /// False if the file is part of no package, though it may lie in the folder of one.
    fn place_in_workspace(&mut self, path: &Path) -> Result<bool, InputError> {
        let file = paths::resolve(path);
        let mut manifests = file.ancestors().skip(1).map(|folder| folder.join(MANIFEST));
        let Some(manifest) = manifests.find(|manifest| manifest.is_file()) else {
            return Ok(false);
        };
        let known = self.workspaces.iter().position(|workspace| workspace.has_manifest(&manifest));
        if known.is_none() {
            self.workspaces.push(Workspace::of(&manifest, self.planned, self.settings)?);
        }
        let index = known.unwrap_or(self.workspaces.len() - 1);
        Ok(self.workspaces[index].select(path, &mut self.trees, self.settings))
    }

    fn standalone_crates(&mut self, files: &[&PathBuf]) -> Vec<Standalone> {
        let spellings = paths::Spellings::new(files.iter().copied());
        let resolved: Vec<_> = files.iter().map(|file| paths::resolve(file)).collect();
        let folders = resolved.iter().flat_map(|file| file.ancestors().skip(1).take(4));
        let usual_roots =
            folders.flat_map(|folder| ["lib.rs", "main.rs"].map(|root| folder.join(root)));
        let mut candidates: Vec<_> = usual_roots.chain(resolved.iter().cloned()).collect();
        candidates.order();
        candidates.dedup();

        let mut owners = IndexMap::<PathBuf, Vec<&PathBuf>>::new();
        for candidate in &candidates {
            for module in self.trees.files(candidate).iter().skip(1) {
                owners.entry(module.clone()).or_default().push(candidate);
            }
        }
        let mut crates = IndexMap::<&PathBuf, Vec<PathBuf>>::new();
        for (&named, file) in files.iter().zip(&resolved) {
            let mut roots = owners.get(file).cloned().unwrap_or_default();
            roots.retain(|&root| !owners.contains_key(root));
            for root in if roots.is_empty() { vec![file] } else { roots } {
                crates.entry(root).or_default().push(named.clone());
            }
        }
        crates
            .into_iter()
            .map(|(root, files)| Standalone { root: spellings.of(root), files })
            .collect()
    }
}
