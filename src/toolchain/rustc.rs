//! Compiles a Rust crate that belongs to no Cargo package.

use std::path::PathBuf;

use super::paths::{self, Spellings};
use super::process::{self, RUSTC};
use super::{Linked, Settings, ir};
use crate::frontend::llvm::Unit;
const RUSTC_FLAGS: &[&str] = &["-g", "-Clink-dead-code"];
use crate::source::{InputError, Source};

#[derive(Clone, Debug)]
pub struct Crate {
    pub root: PathBuf,
    pub files: Vec<PathBuf>,
}

impl Crate {
    pub fn compile(&self, settings: &Settings, edits: &[Source]) -> Linked {
        let units = self.unit(settings, edits).map(|unit| vec![unit]);
        Linked { path: self.root.clone(), files: self.files.clone(), units, omissions: Vec::new() }
    }

    fn unit(&self, settings: &Settings, edits: &[Source]) -> Result<Unit, InputError> {
        let source = paths::read_edited(&self.root, edits)?;
        let scratch = process::scratch_folder()?;
        let mut command = RUSTC.command()?;
        command
            .current_dir("/")
            .args(RUSTC_FLAGS.iter().filter(|flag| !flag.starts_with("--emit")));
        command
            .args(["--emit=llvm-ir=-", "--edition=2021", "--cap-lints=allow", "--out-dir"])
            .arg(scratch.path());
        if !source.text.contains("#![crate_name") {
            command.arg("--crate-name=checked");
        }
        command.arg(if source.text.contains("fn main(") {
            "--crate-type=bin"
        } else {
            "--crate-type=lib"
        });
        command.args(&settings.configured.rustc).args(&settings.trusted_flags);
        let output = RUSTC.run(command.arg(paths::resolve(&self.root)), settings.time_limit)?;
        if !output.succeeded {
            return Err(RUSTC.failure(&output.stderr));
        }
        let spellings = Spellings::new(&self.files);
        let text = ir::rename_files(&output.stdout, |path| spellings.of(path));
        Ok(Unit { ir: Source::from_text(&self.root, text), dependency: false })
    }
}
