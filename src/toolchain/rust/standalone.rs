//! Compiles a Rust crate that belongs to no Cargo package.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::library::Library;
use super::shadow::Shadow;
use super::sources::Sources;
use super::{TARGET, base_flags};
use crate::code::llvm::Unit;
use crate::source::{InputError, Source};
use crate::toolchain::paths::{self, Spellings};
use crate::toolchain::process::{self, RUSTC};
use crate::toolchain::tokens::{Syntax, Tokens};
use crate::toolchain::{Linked, Omission, Settings};

#[derive(Clone, Debug)]
pub struct Standalone {
    pub root: PathBuf,
    /// The planned files among its modules.
    pub files: Vec<PathBuf>,
}

impl Standalone {
    pub fn compile(&self, settings: &Settings, edits: &[Source]) -> Linked {
        let (units, omissions) = match self.ir(settings, edits) {
            Ok((unit, omissions)) => (Ok(vec![unit]), omissions),
            Err(error) => (Err(error), Vec::new()),
        };
        Linked {
            path: self.root.clone(),
            files: self.files.clone(),
            sources: self.files.clone(),
            units,
            omissions,
        }
    }

    fn ir(
        &self,
        settings: &Settings,
        edits: &[Source],
    ) -> Result<(Unit, Vec<Omission>), InputError> {
        let root = paths::resolve(&self.root);
        let source = paths::read_edited(&self.root, edits)?;
        let mut invocation = Invocation::new(&source, settings);
        let mut sources = Sources::new(edits);
        sources.add_crate(&root, invocation.is_library);

        let scratch = process::scratch_folder()?;
        let (shadow, output) = (Shadow::new(scratch.path()), scratch.path().join("out"));
        let input = if sources.differ_from_disk() { shadow.path_of(&root) } else { root.clone() };
        let attempt = || invocation.run(&input, &output);
        sources.compile(&shadow, attempt)?.map_err(|complaints| RUSTC.failure(&complaints))?;

        let spellings = Spellings::new(self.files.iter().chain([&self.root]));
        let ir = paths::read(&output.with_extension("ll"))?.text;
        let mut unit = Unit::new(&self.root, settings.cache.keep_ir(&ir)?);
        unit.rename_files(|path| spellings.of(&shadow.real_path(path)))?;
        if !invocation.is_library {
            return Ok((unit, Vec::new()));
        }
        let mir = paths::read(&output.with_extension("mir"))?.text;
        Library { root: &root, unit: &unit, mir: &mir, all_mir: &[&mir] }
            .complete(&sources, &spellings)
    }
}

struct Invocation<'a> {
    settings: &'a Settings,
    /// `None` if the crate names itself.
    crate_name: Option<String>,
    is_library: bool,
    edition: &'static str,
}

impl<'a> Invocation<'a> {
    fn new(root: &Source, settings: &'a Settings) -> Self {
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
        Self {
            settings,
            crate_name: (!has(&["#", "!", "[", "crate_name"])).then_some(name),
            is_library: !has(&["fn", "main"]),
            edition: "2021",
        }
    }

    /// Writes the IR and the MIR to `output`, with their extensions.
    fn run(&mut self, input: &Path, output: &Path) -> Result<Result<(), String>, InputError> {
        let result = RUSTC.run(&mut self.command(input, output)?, self.settings.time_limit)?;
        if !result.succeeded && self.edition != "2024" && result.stderr.contains("Rust 2024") {
            self.edition = "2024";
            return self.run(input, output);
        }
        Ok(if result.succeeded { Ok(()) } else { Err(result.stderr) })
    }

    fn command(&self, input: &Path, output: &Path) -> Result<Command, InputError> {
        let Settings { configured, trusted_flags, .. } = self.settings;
        let given = || configured.rustc.iter().chain(trusted_flags);
        let mut command = RUSTC.command()?;
        // From here rustup finds no `rust-toolchain.toml`, which could name any program.
        command.current_dir("/").env("RUSTC_ICE", "0");
        for (flag, value) in [
            ("--edition", Some(self.edition)),
            ("--crate-name", self.crate_name.as_deref()),
            ("--crate-type", Some(if self.is_library { "lib" } else { "bin" })),
            ("--target", Some(TARGET)),
        ] {
            if !given().any(|word| word.starts_with(flag)) {
                command.args(value.map(|value| format!("{flag}={value}")));
            }
        }
        command.args(given()).args(base_flags());
        command.arg("-o").arg(output).arg(input);
        Ok(command)
    }
}
