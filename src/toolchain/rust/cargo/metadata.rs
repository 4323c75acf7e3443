//! The packages and targets of a Cargo workspace, as `cargo metadata` gives them.

use std::path::Path;
use std::process::Command;

use cargo_metadata::{Metadata, Target};

use crate::source::InputError;
use crate::toolchain::Settings;
use crate::toolchain::process::{CARGO, RUSTC};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Library,
    Binary,
    Example,
    /// A test, benchmark, build script or procedural macro: nothing that is shipped.
    Tooling,
}

impl Kind {
    pub fn of(target: &Target) -> Self {
        match target.kind.first().map(ToString::to_string).unwrap_or_default().as_str() {
            "bin" => Self::Binary,
            "example" => Self::Example,
            kind if kind.ends_with("lib") => Self::Library,
            _ => Self::Tooling,
        }
    }

    pub fn is_shipped(self) -> bool {
        matches!(self, Self::Library | Self::Binary)
    }
}

/// Runs nothing of the package's, and writes nothing.
pub fn read(manifest: &Path, settings: &Settings) -> Result<Metadata, InputError> {
    let mut command = cargo("metadata", manifest)?;
    command.args(["--quiet", "--no-deps", "--format-version=1"]);
    let output = CARGO.run(&mut command, settings.time_limit)?;
    if !output.succeeded {
        return Err(CARGO.failure(&output.stderr));
    }
    serde_json::from_str(&output.stdout)
        .map_err(|error| InputError::new(format!("cannot read cargo's metadata: {error}")))
}

pub fn cargo(subcommand: &str, manifest: &Path) -> Result<Command, InputError> {
    let mut command = CARGO.command()?;
    // From here neither the repository's `.cargo/config.toml` nor its `rust-toolchain.toml` is
    // found, and either could name any program as the compiler.
    command.current_dir("/").env("RUSTC", RUSTC.find()?);
    command.args([subcommand, "--color=never", "--manifest-path"]).arg(manifest);
    Ok(command)
}
