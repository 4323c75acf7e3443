//! The rustc in use, and how it is run.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use crate::code::llvm::RUSTC_FLAGS;
use crate::source::InputError;
use crate::toolchain::Settings;
use crate::toolchain::process::{Output, RUSTC, Tool};

pub struct Compiler {
    /// All that `rustc -vV` says.
    pub version: String,
    /// The verdict is about x86-64, whatever the host.
    pub target: String,
}

impl Compiler {
    pub fn find(settings: &Settings) -> Result<&'static Self, InputError> {
        static FOUND: OnceLock<Result<Compiler, InputError>> = OnceLock::new();
        let ask = || {
            let output = Invocation::new(["-vV".to_owned()]).run(settings)?;
            if !output.succeeded {
                return Err(RUSTC.failure(&output.stderr));
            }
            let host = output.stdout.lines().find_map(|line| line.strip_prefix("host: "));
            Ok(Self { target: target_for(host.unwrap_or_default()), version: output.stdout })
        };
        FOUND.get_or_init(ask).as_ref().map_err(Clone::clone)
    }

    /// Keeps the symbols of an unstable run as they are in the others, where that changes them.
    pub fn mangling_flags(&self) -> &'static [&'static str] {
        let release = self.version.lines().find_map(|line| line.strip_prefix("release: 1."));
        let minor = release
            .filter(|it| !it.contains('-'))
            .and_then(|it| it.split('.').next()?.parse().ok());
        match minor {
            Some(0..=95u32) => &["-Zunstable-options", "-Csymbol-mangling-version=legacy"],
            _ => &[],
        }
    }

    /// The error for a failed build.
    pub fn failure(&self, tool: &Tool, messages: &str) -> InputError {
        let target = &self.target;
        if !messages.contains("target may not be installed") {
            return tool.failure(messages);
        }
        InputError::new(format!("Rust's standard library for `{target}` is not installed"))
            .with_help(format!(
                "fencelint checks code for x86-64: run `rustup target add {target}`"
            ))
    }
}

/// The host's system on x86-64.
fn target_for(host: &str) -> String {
    let system = host.split_once('-').map_or("unknown-linux-gnu", |(_, system)| system);
    format!("x86_64-{}", system.split("eabi").next().unwrap_or(system))
}

/// The flags for every crate, after the user's own.
pub fn base_flags() -> impl Iterator<Item = String> {
    RUSTC_FLAGS.iter().chain(&["--cap-lints=allow"]).map(|&flag| flag.to_owned())
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Invocation {
    /// Where the relative paths of source files start.
    pub folder: PathBuf,
    pub variables: Vec<(String, String)>,
    pub arguments: Vec<String>,
}

impl Invocation {
    pub fn new(arguments: impl IntoIterator<Item = String>) -> Self {
        Self {
            folder: "/".into(),
            variables: Vec::new(),
            arguments: arguments.into_iter().collect(),
        }
    }

    /// Each flag with its value, however the two are joined.
    pub fn flags(&self) -> Vec<(&str, &str)> {
        #[rustfmt::skip]
        const WITH_VALUE: [&str; 16] = [
            "-C", "-L", "-l", "-Z", "-o", "--cap-lints", "--cfg", "--check-cfg", "--crate-name",
            "--crate-type", "--edition", "--emit", "--extern", "--out-dir", "--sysroot", "--target",
        ];
        let (mut flags, mut words) = (Vec::new(), self.arguments.iter().map(String::as_str));
        while let Some(word) = words.next() {
            flags.push(match word.split_at_checked(2) {
                _ if WITH_VALUE.contains(&word) => (word, words.next().unwrap_or_default()),
                Some(("--", _)) => word.split_once('=').unwrap_or((word, "")),
                Some((flag, value)) if WITH_VALUE.contains(&flag) => (flag, value),
                _ => (word, ""),
            });
        }
        flags
    }

    /// The last one given.
    pub fn value_of(&self, flag: &str) -> Option<&str> {
        self.flags().into_iter().rfind(|it| it.0 == flag).map(|(_, value)| value)
    }

    /// With only the flags that pass.
    pub fn keeping(&self, passes: impl Fn(&str, &str) -> bool) -> Self {
        let kept = self.flags().into_iter().filter(|(flag, value)| passes(flag, value));
        let word = |(flag, value): (&str, &str)| match value.is_empty() || !flag.starts_with("--") {
            true => format!("{flag}{value}"),
            false => format!("{flag}={value}"),
        };
        Self { arguments: kept.map(word).collect(), ..self.clone() }
    }

    /// Lets a stable rustc do what only a nightly one would.
    pub fn unstable(mut self) -> Self {
        self.variables.push(("RUSTC_BOOTSTRAP".into(), "1".into()));
        self
    }

    pub fn command(&self) -> Result<Command, InputError> {
        let mut command = RUSTC.command()?;
        command
            .envs(self.variables.iter().map(|(name, value)| (name, value)))
            .env("RUSTC_ICE", "0");
        // From here rustup finds no `rust-toolchain.toml`, which could name any program.
        command.current_dir("/").args(&self.arguments);
        Ok(command)
    }

    pub fn run(&self, settings: &Settings) -> Result<Output, InputError> {
        RUSTC.run(&mut self.command()?, settings.time_limit)
    }

    /// The source of the crate with its macros expanded, or rustc's complaints.
    pub fn expand(&self, settings: &Settings) -> Result<Result<String, String>, InputError> {
        let is_about_output = |flag: &str, value: &str| {
            matches!(flag, "-o" | "--emit" | "--out-dir" | "--json" | "--error-format")
                || flag == "-C" && value.starts_with("incremental")
        };
        let mut invocation = self.keeping(|flag, value| !is_about_output(flag, value)).unstable();
        invocation.arguments.push("-Zunpretty=expanded".into());
        let is_root =
            |word: &&mut String| !word.starts_with('-') && self.folder.join(&**word).is_file();
        for root in invocation.arguments.iter_mut().filter(is_root) {
            *root = self.folder.join(&*root).to_string_lossy().into_owned();
        }
        let output = invocation.run(settings)?;
        Ok(if output.succeeded { Ok(output.stdout) } else { Err(output.stderr) })
    }
}

/// What a `.d` file of rustc's says that a crate was made from.
#[derive(Default)]
pub struct Inputs {
    pub files: Vec<PathBuf>,
    /// The names of environment variables.
    pub variables: Vec<String>,
}

impl Inputs {
    pub fn parse(text: &str, folder: &Path) -> Self {
        let mut inputs = Self::default();
        for line in text.lines() {
            if let Some(variable) = line.strip_prefix("# env-dep:") {
                inputs.variables.extend(variable.split('=').next().map(String::from));
            } else if let Some(file) = line.strip_suffix(':') {
                inputs.files.push(folder.join(file.replace("\\ ", " ")));
            }
        }
        inputs
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_host_checks_for_its_system_on_x86_64() {
        for (host, target) in [
            ("aarch64-apple-darwin", "x86_64-apple-darwin"),
            ("aarch64-unknown-linux-musl", "x86_64-unknown-linux-musl"),
            ("armv7-unknown-linux-gnueabihf", "x86_64-unknown-linux-gnu"),
            ("x86_64-unknown-freebsd", "x86_64-unknown-freebsd"),
        ] {
            assert_eq!(target_for(host), target);
        }
    }
}
