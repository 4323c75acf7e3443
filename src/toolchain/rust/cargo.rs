//! Compiles the targets of a Cargo workspace together with their dependencies.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use super::artifacts::{self, Artifact};
use super::library::Library;
use super::metadata::{self, Kind, Metadata, Package, Target};
use super::modules::ModuleTrees;
use super::shadow::Shadow;
use super::sources::Sources;
use super::target_folder::TargetFolder;
use super::{TARGET, base_flags};
use crate::code::llvm::Unit;
use crate::code::llvm::survey::Symbols;
use crate::source::{InputError, Source};
use crate::toolchain::link::Linker;
use crate::toolchain::paths::{self, Spellings};
use crate::toolchain::process::{self, CARGO, scratch_error};
use crate::toolchain::{Linked, MANIFEST, Omission, PerUnit, Settings};

/// Flags after `--` that are for cargo rather than rustc.
const CARGO_FLAGS: [&str; 5] =
    ["--features", "--all-features", "--no-default-features", "--offline", "--locked"];
/// Flags that describe one crate, and so do not suit a whole build.
const CRATE_FLAGS: [&str; 3] = ["--edition", "--crate-name", "--crate-type"];

#[derive(Clone, Debug)]
pub struct Workspace {
    metadata: Metadata,
    /// The planned paths that asked for each target, by the numbers of package and target.
    selected: BTreeMap<(usize, usize), Vec<PathBuf>>,
}

impl Workspace {
    pub(super) fn new(metadata: Metadata) -> Self {
        Self { metadata, selected: BTreeMap::new() }
    }

    pub(super) fn has_manifest(&self, manifest: &Path) -> bool {
        self.metadata.workspace_root.join(MANIFEST) == manifest
            || self.metadata.packages.iter().any(|package| package.manifest_path == manifest)
    }

    pub(super) fn has_work(&self) -> bool {
        !self.selected.is_empty()
    }

    fn targets(&self) -> impl Iterator<Item = ((usize, usize), &Package, &Target)> {
        self.metadata.packages.iter().enumerate().flat_map(|(p, package)| {
            package.targets.iter().enumerate().map(move |(t, target)| ((p, t), package, target))
        })
    }

    fn selection(&self) -> impl Iterator<Item = (&Package, &Target, &Vec<PathBuf>)> {
        self.targets()
            .filter_map(|(id, package, target)| Some((package, target, self.selected.get(&id)?)))
    }

    /// Selects the targets that a manifest or Rust file stands for. False if it is part of none.
    pub(super) fn select(&mut self, path: &Path, trees: &mut ModuleTrees) -> bool {
        let file = paths::resolve(path);
        let is_shipped = |target: &Target| matches!(target.kind(), Kind::Library | Kind::Binary);
        let mut owners: Vec<_> = self.targets().collect();
        if file.ends_with(MANIFEST) {
            let folder = file.with_file_name("");
            owners.retain(|(_, package, target)| {
                package.manifest_path.starts_with(&folder) && is_shipped(target)
            });
        } else {
            owners.retain(|(_, _, target)| trees.files(&target.src_path).contains(&file));
            if owners.is_empty() {
                // A macro may declare the module, or `include!` the file.
                owners.extend(self.targets().filter(|(_, package, target)| {
                    let folder = target.src_path.with_file_name("");
                    is_shipped(target)
                        && file.starts_with(&folder)
                        && !package.manifest_path.starts_with(&folder)
                }));
            }
        }
        let is_owned = !owners.is_empty() || file.ends_with(MANIFEST);
        owners.retain(|(_, _, target)| target.kind() != Kind::Tooling);
        for id in owners.into_iter().map(|(id, ..)| id).collect::<Vec<_>>() {
            self.selected.entry(id).or_default().push(path.to_owned());
        }
        is_owned
    }

    pub(in crate::toolchain) fn compile(
        &self,
        settings: &Settings,
        edits: &[Source],
    ) -> Vec<Linked> {
        let spellings = Spellings::new(self.selected.values().flatten());
        self.programs(settings, edits, &spellings).unwrap_or_else(|error| {
            let manifest = spellings.of(&self.metadata.workspace_root.join(MANIFEST));
            let mut files: Vec<_> = self.selected.values().flatten().cloned().collect();
            files.sort();
            files.dedup();
            vec![Linked { files, ..Linked::failed(&manifest, error) }]
        })
    }

    fn programs(
        &self,
        settings: &Settings,
        edits: &[Source],
        spellings: &Spellings,
    ) -> Result<Vec<Linked>, InputError> {
        let mut sources = Sources::new(edits);
        for (id, _, target) in self.targets().filter(|(.., target)| target.kind() != Kind::Tooling)
        {
            let is_checked_library =
                target.kind() == Kind::Library && self.selected.contains_key(&id);
            sources.add_crate(&target.src_path, is_checked_library);
        }
        let scratch = process::scratch_folder()?;
        let shadow = Shadow::new(scratch.path());
        self.copy_lock_file(&shadow).map_err(scratch_error)?;
        let target_folder = TargetFolder::claim(&self.metadata.target_directory)?;
        let attempt = || {
            let mut command = self.command(&shadow, &target_folder.path(), settings)?;
            artifacts::collect(
                CARGO.run(&mut command, settings.time_limit)?,
                &shadow,
                spellings,
                &settings.cache,
            )
        };
        let built = sources.compile(&shadow, attempt)?;
        target_folder.keep();
        let artifacts = built.map_err(|complaints| CARGO.failure(&complaints))?;

        let units: Vec<_> = artifacts.iter().map(|artifact| artifact.unit.clone()).collect();
        let symbols =
            PerUnit::new(&settings.cache, |module| Ok(Symbols::of(module))).of_all(&units)?;
        let linker = Linker::new(units.iter().zip(&symbols).map(|(unit, it)| (&*unit.path, &**it)));
        let all_mir: Vec<_> = artifacts.iter().map(|artifact| artifact.mir.as_str()).collect();
        let program = |(_, target, files): (_, &Target, &Vec<PathBuf>)| {
            let root = paths::resolve(&target.src_path);
            let path = spellings.of(&root);
            let Some(own) = artifacts.iter().position(|artifact| artifact.root == root) else {
                // A target that needs features is left out unless one of its files was named.
                let error =
                    InputError::new(format!("cargo did not build `{}`", target.name)).with_help(
                        format!("add `-- --features={}`", target.required_features.join(",")),
                    );
                return (!is_whole_package(files))
                    .then(|| Linked { files: files.clone(), ..Linked::failed(&path, error) });
            };
            let mut units: Vec<_> = (linker.with_needs(own).into_iter())
                .map(|crate_| Unit { dependency: crate_ != own, ..units[crate_].clone() })
                .collect();
            let Artifact { unit, mir, inputs, .. } = &artifacts[own];
            let mut omissions = Vec::new();
            if target.kind() == Kind::Library {
                let library = Library { root: &root, unit, mir, all_mir: &all_mir };
                match library.complete(&sources, spellings) {
                    Ok(completed) => (units[0], omissions) = completed,
                    Err(error) => {
                        return Some(Linked {
                            files: files.clone(),
                            ..Linked::failed(&path, error)
                        });
                    }
                }
            }
            if !is_whole_package(files) {
                omissions.extend(files.iter().filter_map(|file| self.left_out(file, inputs)));
            }
            Some(Linked {
                path,
                files: files.clone(),
                sources: files.clone(),
                units: Ok(units),
                omissions,
            })
        };
        Ok(self.selection().filter_map(program).collect())
    }

    /// Cargo may then update the lock file, or write one, without touching the user's.
    fn copy_lock_file(&self, shadow: &Shadow) -> std::io::Result<()> {
        let lock_file = self.metadata.workspace_root.join("Cargo.lock");
        shadow.open_folder(&self.metadata.workspace_root)?;
        match paths::read_bytes(&lock_file) {
            Ok(contents) => shadow.replace(&lock_file, &contents),
            // What is there may be a dangling link, which cargo would write through.
            Err(_) => fs::remove_file(shadow.path_of(&lock_file)).or(Ok(())),
        }
    }

    fn command(
        &self,
        shadow: &Shadow,
        target_folder: &Path,
        settings: &Settings,
    ) -> Result<Command, InputError> {
        let manifest = shadow.path_of(&self.metadata.workspace_root.join(MANIFEST));
        // With `--emit` among the flags, `check` generates code, but links nothing.
        let mut command = metadata::cargo("check", &manifest)?;
        // With `--target`, the flags do not reach build scripts and procedural macros.
        command
            .args(["--message-format=json", "--target", TARGET, "--target-dir"])
            .arg(target_folder);
        let mut selectors = Vec::new();
        for (package, target, _) in self.selection() {
            selectors.push(format!("--package={}@{}", package.name, package.version));
            selectors.push(match target.kind() {
                Kind::Library => "--lib".into(),
                Kind::Example if target.required_features.is_empty() => {
                    format!("--example={}", target.name)
                }
                Kind::Example => "--examples".into(),
                _ => "--bins".into(),
            });
        }
        selectors.sort();
        selectors.dedup();

        let (for_cargo, for_rustc) = split_flags(&settings.trusted_flags);
        let inherited = env::var("RUSTFLAGS").unwrap_or_default();
        let configured = settings.configured.rustc.iter().map(String::as_str);
        let mut flags: Vec<_> = inherited.split_whitespace().collect();
        flags
            .extend(configured.filter(|flag| !CRATE_FLAGS.iter().any(|own| flag.starts_with(own))));
        flags.extend(for_rustc);
        base_flags().for_each(|flag| flags.push(flag));
        command
            .args(selectors)
            .args(for_cargo)
            .env("CARGO_ENCODED_RUSTFLAGS", flags.join("\u{1f}"));
        // A caching wrapper would not restore the IR.
        command.env("RUSTC_WRAPPER", "").env("RUSTC_WORKSPACE_WRAPPER", "");
        command.env("CARGO_INCREMENTAL", "0").env("CARGO_BUILD_BUILD_DIR", target_folder);
        Ok(command)
    }

    /// A named file that may race, but that `cfg` keeps out of the build.
    fn left_out(&self, file: &Path, inputs: &str) -> Option<Omission> {
        let resolved = paths::resolve(file);
        let name = resolved.strip_prefix(&self.metadata.workspace_root).ok()?.to_str()?;
        let text = paths::read(file).ok()?.text;
        let may_race = ["Ordering::", "_volatile", "asm!"].iter().any(|word| text.contains(word));
        (may_race && !text.contains("#[test]") && !inputs.contains(&name.replace(' ', "\\ "))).then(
            || Omission {
                kind: crate::code::OmissionKind::NotCompiled,
                path: file.to_owned(),
                line: 0,
                reason: "this file is not compiled with these features, so it was not checked; \
                     add `-- --features=…`"
                    .into(),
            },
        )
    }
}

fn is_whole_package(planned: &[PathBuf]) -> bool {
    planned.iter().any(|path| path.ends_with(MANIFEST))
}

/// Those for cargo, and those for rustc.
fn split_flags(flags: &[String]) -> (Vec<&str>, Vec<&str>) {
    let mut previous = "";
    flags.iter().map(String::as_str).partition(|&flag| {
        let is_value = std::mem::replace(&mut previous, flag) == "--features";
        is_value || CARGO_FLAGS.iter().any(|own| flag.starts_with(own))
    })
}
