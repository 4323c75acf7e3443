//! Compiles the targets of a Cargo workspace together with their dependencies.

// Data flows down this list.
mod metadata;

mod config;

mod selection;

mod target_folder;

mod artifacts;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::SystemTime;
use std::{env, fs};

use cargo_metadata::{CrateType, Target};
use indexmap::IndexSet;

use super::compiler::{Compiler, Inputs, base_flags};
use super::memo;
use super::modules::ModuleTrees;
use super::program::{Build, Built, Entries, Interface, Loaded, Subject};
use super::shadow::Shadow;
use super::sources::Replacements;
use crate::parallel;
use crate::sorted::VecSet;
use crate::source::{Digest, InputError, Source};
use crate::toolchain::paths::{self, Spellings};
use crate::toolchain::process::{CARGO, scratch_error};
use crate::toolchain::{Linked, MANIFEST, Settings, Step};
use artifacts::Artifacts;
use metadata::Kind;
use selection::Selection;
use target_folder::TargetFolder;

/// Flags that describe one crate, and so do not suit a whole build.
const CRATE_FLAGS: [&str; 3] = ["--edition", "--crate-name", "--crate-type"];
const LOCK_FILE: &str = "Cargo.lock";

#[derive(Clone, Debug)]
pub struct Workspace(Box<Selection>);

impl Workspace {
    /// The one that the manifest is in.
    pub(super) fn of(
        manifest: &Path,
        planned: &[PathBuf],
        settings: &Settings,
    ) -> Result<Self, InputError> {
        Ok(Self(Box::new(Selection::new(metadata::read(manifest, settings)?, planned, settings))))
    }

    pub(super) fn has_manifest(&self, manifest: &Path) -> bool {
        self.0.has_manifest(manifest)
    }

    pub(super) fn has_package(&self, pattern: &str) -> bool {
        self.0.metadata.packages.iter().any(|package| selection::is_called(package, pattern))
    }

    /// False if the file is part of no target.
    pub(super) fn select(
        &mut self,
        path: &Path,
        trees: &mut ModuleTrees,
        settings: &Settings,
    ) -> bool {
        self.0.select(path, trees, settings)
    }

    pub(super) fn has_work(&self) -> bool {
        self.0.selected().next().is_some()
    }

    pub(in crate::toolchain) fn compile(
        &self,
        settings: &Settings,
        edits: &[Source],
    ) -> Vec<Linked> {
        let planned: IndexSet<_> = self.0.selected().flat_map(|(.., files)| files).collect();
        let spellings = Spellings::new(planned.iter().copied());
        let failed = |error| {
            let manifest = spellings.of(&self.0.root().join(MANIFEST));
            let files = planned.iter().copied().cloned().collect();
            vec![Linked { files, ..Linked::failed(&manifest, error) }]
        };
        let run = match Run::new(&self.0, settings, &spellings) {
            Ok(run) => run,
            Err(error) => return failed(error),
        };
        let targets = self.0.selected().map(|(_, target, files)| {
            let named: Vec<_> = files.iter().map(|it| (it, settings.walked.contains(it))).collect();
            (spellings.of(target.src_path.as_std_path()), named)
        });
        let edited: Vec<_> = edits.iter().map(|edit| (&edit.path, &edit.text)).collect();
        let key =
            Digest::of(&("cargo", run.key, self.0.flags(), targets.collect::<Vec<_>>(), edited));
        memo::recall_or(&settings.cache, key, &spellings, || {
            run.programs(edits).unwrap_or_else(|error| (failed(error), None))
        })
    }
}

struct Run<'a> {
    selection: &'a Selection,
    settings: &'a Settings,
    spellings: &'a Spellings,
    compiler: &'static Compiler,
    rustflags: Vec<String>,
    /// Stands for the compiler and its configuration.
    key: Digest,
}

impl<'a> Run<'a> {
    fn new(
        selection: &'a Selection,
        settings: &'a Settings,
        spellings: &'a Spellings,
    ) -> Result<Self, InputError> {
        let (compiler, files) = (Compiler::find(settings)?, config::files(selection.root()));
        let mut rustflags = config::rustflags(&files, &compiler.target, settings)?;
        let configured = settings.configured.rustc.iter().cloned();
        rustflags
            .extend(configured.filter(|flag| !CRATE_FLAGS.iter().any(|own| flag.starts_with(own))));
        rustflags.extend(selection.requested.for_rustc.iter().cloned());
        rustflags.extend(base_flags().chain(["--emit=llvm-ir,mir".into()]));
        let configuration: Vec<_> = files.iter().map(|file| memo::digest_of(file)).collect();
        let profiles = env::vars_os()
            .filter(|(name, _)| name.as_encoded_bytes().starts_with(b"CARGO_PROFILE_"));
        let profiles: VecSet<_> = profiles.collect();
        let key = Digest::of(&(
            &compiler.version,
            &rustflags,
            configuration,
            profiles,
            &settings.instances,
        ));
        Ok(Self { selection, settings, spellings, compiler, rustflags, key })
    }

    /// Also gives what they were made from, if that is known.
    fn programs(&self, edits: &[Source]) -> Result<(Vec<Linked>, Option<Inputs>), InputError> {
        let Self { selection, settings, spellings, key, .. } = *self;
        let users = selection.metadata.target_directory.as_std_path();
        let mut folder = TargetFolder::claim(settings.cache.is_on().then_some(users))?;
        let shadow = Shadow::new(folder.scratch());
        let mut replacements = Replacements::new(edits);
        for (.., target) in selection.targets().filter(|it| Kind::of(it.2) != Kind::Tooling) {
            replacements.add_crate(target.src_path.as_std_path());
        }
        settings.progress.report(Step::Planned(1 + selection.selected().count()));
        let (artifacts, mut inputs) = self.run_cargo(&mut folder, &shadow, &replacements)?;
        settings.progress.report(Step::Done);

        let build =
            Build { settings, shadow: &shadow, spellings, replacements: &replacements, key };
        let built = artifacts.built(&folder.record.invocations, &shadow);
        let load = |built: &Built| build.load(spellings.of(&built.root), &built.read("ll")?);
        let loaded = parallel::map(&built, load).into_iter().collect::<Result<Vec<_>, _>>()?;
        let crates: Vec<_> = built.iter().zip(&loaded).collect();
        let failure =
            artifacts.complaints.map(|it| self.compiler.failure(&CARGO, &shadow.reveal(&it)));
        let selected: Vec<_> = selection.selected().collect();
        let program = |&(_, target, files): &(_, &Target, &Vec<PathBuf>)| {
            let linked = program(&build, &crates, target, files, failure.as_ref());
            settings.progress.report(Step::Done);
            linked
        };
        let mut programs: Vec<_> =
            parallel::map(&selected, program).into_iter().flatten().collect();
        if let Some(failure) = failure {
            // The message is about all that did not compile, so it is shown once.
            let is_failed =
                |it: &mut Linked| it.units.as_ref().is_err_and(|error| *error == failure);
            let files: IndexSet<_> =
                programs.extract_if(.., is_failed).flat_map(|it| it.files).collect();
            let manifest = spellings.of(&selection.root().join(MANIFEST));
            programs.push(Linked {
                files: files.into_iter().collect(),
                ..Linked::failed(&manifest, failure)
            });
        }
        if let Some(inputs) = &mut inputs {
            let sources = programs.iter().flat_map(|it| &it.sources).map(|it| paths::resolve(it));
            inputs.files.extend(sources.filter(|it| !it.starts_with(folder.path())));
            inputs.files.extend([MANIFEST, LOCK_FILE].map(|name| selection.root().join(name)));
            let members = selection.metadata.packages.iter();
            inputs.files.extend(members.map(|package| package.manifest_path.clone().into()));
        }
        Ok((programs, inputs))
    }

    fn run_cargo(
        &self,
        folder: &mut TargetFolder,
        shadow: &Shadow,
        replacements: &Replacements,
    ) -> Result<(Artifacts, Option<Inputs>), InputError> {
        self.copy_lock_file(shadow).map_err(scratch_error)?;
        replacements.write(shadow)?;
        let replaced = |file: &Path| Some(Digest::of_bytes(replacements.0.get(file)?.as_bytes()));
        let is_current = |(file, digest): &(PathBuf, _)| {
            replaced(file).or_else(|| memo::digest_of(file)) == *digest
        };
        for (written, _) in folder.record.contents.iter().filter(|it| !it.1.iter().all(is_current))
        {
            // It is gone already if the last build failed.
            let _ = fs::remove_file(written);
        }
        let start = SystemTime::now();
        let output =
            CARGO.run(&mut self.command(shadow, folder.path())?, self.settings.time_limit)?;
        let (root, artifacts) = (shadow.path_of(self.selection.root()), Artifacts::of(&output));
        folder.record.invocations.extend(artifacts::invocations(&output.stderr, &root));
        let Some(crates) = artifacts.inputs_of_crates(&root, folder.path(), shadow) else {
            return Ok((artifacts, None));
        };
        let mut all = artifacts.inputs_of_scripts(folder.path(), shadow);
        for (written, inputs) in crates {
            let digest =
                |file: &PathBuf| replaced(file).or_else(|| memo::settled_digest(file, start)?);
            let files = inputs.files.iter().map(|file| (file.clone(), digest(file)));
            folder.record.contents.insert(written, files.collect());
            if let Some(all) = &mut all {
                all.files.extend(inputs.files);
                all.variables.extend(inputs.variables);
            }
        }
        folder.save();
        Ok((artifacts, all))
    }

    /// Cargo may then update the lock file, or write one, without touching the user's.
    fn copy_lock_file(&self, shadow: &Shadow) -> std::io::Result<()> {
        let lock_file = self.selection.root().join(LOCK_FILE);
        shadow.open_folder(self.selection.root())?;
        match paths::read_bytes(&lock_file) {
            Ok(contents) => shadow.replace(&lock_file, &contents),
            // What is there may be a dangling link, which cargo would write through.
            Err(_) => fs::remove_file(shadow.path_of(&lock_file)).or(Ok(())),
        }
    }

    fn command(&self, shadow: &Shadow, target_folder: &Path) -> Result<Command, InputError> {
        // With `--emit` among the flags, `check` generates code, but links nothing.
        let mut command =
            metadata::cargo("check", &shadow.path_of(&self.selection.root().join(MANIFEST)))?;
        command.args(["-vv", "--keep-going", "--message-format=json"]).args(self.selection.flags());
        // With `--target`, the flags do not reach build scripts and procedural macros.
        command.args(["--target", &self.compiler.target, "--target-dir"]).arg(target_folder);
        command.env("CARGO_ENCODED_RUSTFLAGS", self.rustflags.join("\u{1f}"));
        // A caching wrapper would not restore the IR.
        command.env("RUSTC_WRAPPER", "").env("RUSTC_WORKSPACE_WRAPPER", "");
        command.env("CARGO_INCREMENTAL", "0").env("CARGO_BUILD_BUILD_DIR", target_folder);
        command.env("CARGO_TERM_PROGRESS_WHEN", "never");
        Ok(command)
    }
}

/// `None` for a target that needs more features, unless one of its files was named.
fn program(
    build: &Build,
    crates: &[(&Built, &Loaded)],
    target: &Target,
    files: &[PathBuf],
    failure: Option<&InputError>,
) -> Option<Linked> {
    let root = paths::resolve(target.src_path.as_std_path());
    let path = build.spellings.of(&root);
    let failed = |error| Linked { files: files.to_vec(), ..Linked::failed(&path, error) };
    let is_named =
        |file: &&PathBuf| !file.ends_with(MANIFEST) && !build.settings.walked.contains(*file);
    let named: Vec<_> = files.iter().filter(is_named).collect();
    let is_it = |(built, _): &(&Built, _)| {
        let is_program = built.invocation.value_of("--crate-type") == Some("bin");
        built.root == root && is_program == target.crate_types.contains(&CrateType::Bin)
    };
    let Some(own) = crates.iter().position(is_it) else {
        let features = target.required_features.join(",");
        let error = InputError::new(format!("cargo did not build `{}`", target.name));
        return match failure {
            Some(failure) => Some(failed(failure.clone())),
            None if features.is_empty() => Some(failed(error)),
            None => (!named.is_empty())
                .then(|| failed(error.with_help(format!("add `--features {features}`")))),
        };
    };
    let subject = Subject { crates: with_dependencies(crates, own), named };
    let has_type = |wanted: &[CrateType]| target.crate_types.iter().any(|it| wanted.contains(it));
    let entries = || {
        Ok(if has_type(&[CrateType::Bin]) {
            Entries::Main
        } else if has_type(&[CrateType::Lib, CrateType::RLib, CrateType::DyLib]) {
            Entries::Public(Interface::of(crates[own].0, build)?.map(Box::new))
        } else {
            Entries::Unmangled
        })
    };
    let linked = || {
        let (units, omissions) = subject.program(build, entries)?;
        let sources =
            subject.files(build)?.iter().map(|it| build.spellings.of_resolved(it)).collect();
        Ok(Linked {
            path: path.clone(),
            files: files.to_vec(),
            sources,
            units: Ok(units),
            omissions,
        })
    };
    Some(linked().unwrap_or_else(failed))
}

fn with_dependencies<'a>(
    crates: &[(&'a Built, &'a Loaded)],
    own: usize,
) -> Vec<(&'a Built, &'a Loaded)> {
    let (mut found, mut next) = (IndexSet::from([own]), 0);
    while let Some(&user) = found.get_index(next) {
        let flags = crates[user].0.invocation.flags().into_iter().filter(|it| it.0 == "--extern");
        let stems = flags
            .filter_map(|(_, value)| Some(artifacts::stem_of(Path::new(value.split_once('=')?.1))));
        found.extend(stems.filter_map(|stem| crates.iter().position(|it| it.0.stem == stem)));
        next += 1;
    }
    found.into_iter().map(|at| crates[at]).collect()
}
