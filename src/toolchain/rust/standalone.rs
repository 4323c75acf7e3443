//! Compiles a Rust crate that belongs to no Cargo package.

use std::fs;
use std::path::{Path, PathBuf};

use super::compiler::{Compiler, Inputs, Invocation, base_flags};
use super::memo::{self, Program};
use super::options::Requested;
use super::program::{Build, Built, Entries, Interface, Subject};
use super::shadow::Shadow;
use super::sources::Replacements;
use crate::sorted::Sort;
use crate::source::{Digest, InputError, Source};
use crate::toolchain::paths::{self, Spellings};
use crate::toolchain::process::{self, RUSTC, scratch_error};
use crate::toolchain::tokens::{Syntax, Tokens};
use crate::toolchain::{Linked, Settings};

#[derive(Clone, Debug)]
pub struct Standalone {
    pub root: PathBuf,
    /// The planned files among its modules.
    pub files: Vec<PathBuf>,
}

impl Standalone {
    pub fn compile(&self, settings: &Settings, edits: &[Source]) -> Vec<Linked> {
        let linked = |program: Result<Program, _>, sources| {
            let omissions = program.as_ref().map_or(Vec::new(), |it| it.1.clone());
            let (path, files) = (self.root.clone(), self.files.clone());
            vec![Linked { path, files, sources, units: program.map(|it| it.0), omissions }]
        };
        let compiler = match Compiler::find(settings) {
            Ok(compiler) => compiler,
            Err(error) => return linked(Err(error), self.files.clone()),
        };
        let mut flags = settings.configured.rustc.clone();
        flags.extend(Requested::new(&settings.cargo, &settings.trusted_flags).for_rustc);
        let key = Digest::of(&(&compiler.version, &flags, &settings.instances));
        let edited: Vec<_> = edits.iter().map(|edit| (&edit.path, &edit.text)).collect();
        let whole =
            Digest::of(&("rustc", key, &self.root, &self.files, self.named(settings), edited));
        let spellings = Spellings::new(self.files.iter().chain([&self.root]));
        memo::recall_or(&settings.cache, whole, &spellings, || {
            let mut inputs = Inputs::default();
            let program = process::scratch_folder().and_then(|scratch| {
                let mut replacements = Replacements::new(edits);
                replacements.add_crate(&paths::resolve(&self.root));
                let (shadow, replacements) = (&Shadow::new(scratch.path()), &replacements);
                let build = Build { settings, shadow, spellings: &spellings, replacements, key };
                let source = paths::read_edited(&self.root, edits)?;
                let flags = all_flags(&source, flags, compiler);
                self.program(&build, flags, scratch.path(), &mut inputs)
            });
            let mut sources = self.files.clone();
            sources.extend(
                inputs
                    .files
                    .iter()
                    .map(|it| spellings.of(it))
                    .filter(|it| !self.files.contains(it)),
            );
            (linked(program, sources), Some(inputs))
        })
    }

    fn named(&self, settings: &Settings) -> Vec<&PathBuf> {
        self.files.iter().filter(|file| !settings.walked.contains(*file)).collect()
    }

    fn program(
        &self,
        build: &Build,
        mut flags: Vec<String>,
        output: &Path,
        inputs: &mut Inputs,
    ) -> Result<Program, InputError> {
        let root = paths::resolve(&self.root);
        build.replacements.write(build.shadow)?;
        let input = if build.replacements.0.is_empty() {
            root.clone()
        } else {
            build.shadow.path_of(&root)
        };
        if !build.replacements.0.is_empty() {
            build.shadow.open_folder(root.parent().unwrap_or(&root)).map_err(scratch_error)?;
        }
        flags.push(
            input.to_str().ok_or_else(|| InputError::new("rustc needs a path in UTF-8"))?.into(),
        );
        let mut built = run(build, Invocation::new(flags), &root, output)?;
        let entries = match built.invocation.value_of("--crate-type") {
            Some("bin") => Entries::Main,
            _ => match Interface::of(&built, build)? {
                Ok(interface) if interface.api.is_excerpt() => {
                    built.invocation.arguments.push("-Clink-dead-code".into());
                    built = run(build, built.invocation, &root, output)?;
                    Entries::All
                }
                interface => Entries::Public(interface.map(Box::new)),
            },
        };
        let loaded = build.load(self.root.clone(), &built.read("ll")?)?;
        let subject =
            Subject { crates: vec![(&built, &loaded)], named: self.named(build.settings) };
        *inputs = Inputs::parse(&built.read("d")?, &built.invocation.folder);
        inputs.files.iter_mut().for_each(|file| *file = build.shadow.real_path(file));
        inputs.files.extend(subject.files(build)?);
        inputs.files.order();
        inputs.files.dedup();
        subject.program(build, || Ok(entries))
    }
}

/// Adds what the given flags and the root file leave open.
fn all_flags(root: &Source, given: Vec<String>, compiler: &Compiler) -> Vec<String> {
    let tokens = Tokens::new(&root.text, Syntax::Rust);
    let has = |words: &[&str]| {
        let matches = |start| (start..).zip(words).all(|(at, &word)| tokens.text(at) == word);
        tokens.outermost(0..tokens.len()).any(matches)
    };
    let stem = root.path.file_stem().unwrap_or_default().to_string_lossy();
    let mut name = stem.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    // Code in a crate of such a name would be taken for the standard library's.
    if matches!(name.as_str(), "std" | "core" | "alloc") {
        name.push('_');
    }
    let mut flags = Vec::new();
    for (flag, value) in [
        ("--edition", Some("2021")),
        ("--crate-name", (!has(&["#", "!", "[", "crate_name"])).then_some(&name)),
        ("--crate-type", Some(if has(&["fn", "main"]) { "bin" } else { "lib" })),
        ("--target", Some(&compiler.target)),
    ] {
        if !given.iter().any(|word| word.starts_with(flag)) {
            flags.extend(value.map(|value| format!("{flag}={value}")));
        }
    }
    flags.into_iter().chain(given).chain(base_flags()).collect()
}

fn run(
    build: &Build,
    mut invocation: Invocation,
    root: &Path,
    output: &Path,
) -> Result<Built, InputError> {
    let mut command = invocation.command()?;
    command.arg("--emit=llvm-ir,mir,metadata,dep-info").arg("--out-dir").arg(output);
    let result = RUSTC.run(&mut command, build.settings.time_limit)?;
    if !result.succeeded {
        if invocation.arguments[0] == "--edition=2021" && result.stderr.contains("Rust 2024") {
            invocation.arguments[0] = "--edition=2024".into();
            return run(build, invocation, root, output);
        }
        return Err(
            Compiler::find(build.settings)?.failure(&RUSTC, &build.shadow.reveal(&result.stderr))
        );
    }
    let written = |extension: &str| {
        let mut files = fs::read_dir(output).into_iter().flatten().flatten().map(|it| it.path());
        let found = files.find(|file| file.extension().is_some_and(|it| it == extension));
        found.ok_or_else(|| InputError::new(format!("rustc wrote no `.{extension}` file")))
    };
    Ok(Built {
        root: root.to_owned(),
        invocation,
        stem: written("ll")?,
        metadata: written("rmeta")?,
    })
}
