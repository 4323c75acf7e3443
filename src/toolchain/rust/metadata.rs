//! The packages and targets of a Cargo workspace, as `cargo metadata` gives them.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde::Deserialize;

use crate::source::InputError;
use crate::toolchain::Settings;
use crate::toolchain::process::{CARGO, RUSTC};

#[derive(Clone, Debug, Deserialize)]
pub struct Metadata {
    pub workspace_root: PathBuf,
    pub target_directory: PathBuf,
    pub packages: Vec<Package>,
}

#[derive(Clone, Debug, Deserialize)]
pub struct Package {
    pub name: String,
    pub version: String,
    pub manifest_path: PathBuf,
    pub targets: Vec<Target>,
}

#[derive(Clone, Debug, Deserialize)]
pub struct Target {
    pub name: String,
    kind: Vec<String>,
    pub src_path: PathBuf,
    #[serde(default, rename = "required-features")]
    pub required_features: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Library,
    Binary,
    Example,
    /// A test, benchmark, build script or procedural macro: nothing that is shipped.
    Tooling,
}

impl Target {
    pub fn kind(&self) -> Kind {
        match self.kind.first().map_or("", String::as_str) {
            "bin" => Kind::Binary,
            "example" => Kind::Example,
            kind if kind.ends_with("lib") => Kind::Library,
            _ => Kind::Tooling,
        }
    }
}

impl Metadata {
    /// Runs nothing of the package's, and writes nothing.
    pub fn of(manifest: &Path, settings: &Settings) -> Result<Self, InputError> {
        let mut command = cargo("metadata", manifest)?;
        let output =
            CARGO.run(command.args(["--no-deps", "--format-version=1"]), settings.time_limit)?;
        if !output.succeeded {
            return Err(CARGO.failure(&output.stderr));
        }
        serde_json::from_str(&output.stdout)
            .map_err(|error| InputError::new(format!("cannot read cargo's metadata: {error}")))
    }
}

pub fn cargo(subcommand: &str, manifest: &Path) -> Result<Command, InputError> {
    let mut command = CARGO.command()?;
    // From here neither the repository's `.cargo/config.toml` nor its `rust-toolchain.toml` is
    // found, and either could name any program as the compiler.
    command.current_dir("/").env("RUSTC", RUSTC.find()?);
    command.args([subcommand, "--quiet", "--color=never", "--manifest-path"]).arg(manifest);
    Ok(command)
}
