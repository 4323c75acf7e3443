//! Finds a compiler and runs it within a time limit.

use std::env;
use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use tempfile::{NamedTempFile, TempDir};
use wait_timeout::ChildExt;

use super::interrupt::{self, Running};
use crate::source::InputError;

/// How much of a compiler's complaints is shown.
const MAX_MESSAGE_LINES: usize = 200;

pub struct Tool {
    name: &'static str,
    /// The environment variable that names another program.
    variable: &'static str,
    install: &'static str,
}

pub const CLANG: Tool = Tool {
    name: "clang",
    variable: "FENCELINT_CLANG",
    install: "clang 14 or later (on Debian and Ubuntu, `apt install clang`)",
};
pub const RUSTC: Tool =
    Tool { name: "rustc", variable: "FENCELINT_RUSTC", install: "Rust (https://rustup.rs)" };
pub const CARGO: Tool = Tool { name: "cargo", variable: "FENCELINT_CARGO", ..RUSTC };

pub struct Output {
    pub succeeded: bool,
    pub stdout: String,
    pub stderr: String,
}

impl Tool {
    pub fn command(&self) -> Result<Command, InputError> {
        self.find().map(Command::new)
    }

    pub fn find(&self) -> Result<PathBuf, InputError> {
        let chosen = env::var_os(self.variable).filter(|name| !name.is_empty()).map(PathBuf::from);
        let name = chosen.as_deref().unwrap_or(Path::new(self.name));
        // A relative entry of `PATH` could find a program in the scanned repository.
        let search_path = env::var_os("PATH").unwrap_or_default();
        let folders: Vec<_> = env::split_paths(&search_path).filter(|f| f.is_absolute()).collect();
        let found = if name.components().count() > 1 {
            std::path::absolute(name).ok().filter(|path| path.is_file())
        } else {
            let mut file = name.as_os_str().to_owned();
            file.push(env::consts::EXE_SUFFIX);
            folders.iter().map(|folder| folder.join(&file)).find(|path| path.is_file())
        };
        let versioned = || chosen.is_none().then(|| self.newest_versioned(&folders)).flatten();
        found.or_else(versioned).ok_or_else(|| {
            InputError::new(format!("cannot find `{}`: install {}", name.display(), self.install))
                .with_help(format!("or set {} to the program's path", self.variable))
        })
    }

    /// The highest of `clang-14`, `clang-18` and so on.
    fn newest_versioned(&self, folders: &[PathBuf]) -> Option<PathBuf> {
        let entries = folders.iter().flat_map(fs::read_dir).flatten().flatten();
        let versions = entries.filter_map(|entry| {
            let name = entry.file_name().into_string().ok()?;
            let version: u32 = name.strip_prefix(self.name)?.strip_prefix('-')?.parse().ok()?;
            Some((version, entry.path()))
        });
        versions.max().map(|(_, path)| path)
    }

    pub fn run(&self, command: &mut Command, time_limit: Duration) -> Result<Output, InputError> {
        let name = self.name;
        run_within(command, time_limit)
            .map_err(|error| InputError::new(format!("cannot run {name}: {error}")))?
            .ok_or_else(|| {
                InputError::new(format!("{name} was stopped after {} s", time_limit.as_secs()))
            })
    }

    /// The error for a failed run, in the compiler's own words.
    pub fn failure(&self, messages: &str) -> InputError {
        let mut lines = messages.trim_end().lines();
        let mut shown: Vec<_> = lines.by_ref().take(MAX_MESSAGE_LINES).collect();
        shown.extend(lines.next().map(|_| "…"));
        InputError::new(format!("{} failed:\n{}", self.name, shown.join("\n")))
    }
}

/// `None` if the time ran out.
fn run_within(command: &mut Command, time_limit: Duration) -> io::Result<Option<Output>> {
    // Unlike pipes, files never fill up, so nobody has to read them meanwhile.
    let (stdout, stderr) = (tempfile::tempfile()?, tempfile::tempfile()?);
    command.stdin(Stdio::null()).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);
    let Some(status) = Running::start(command)?.0.wait_timeout(time_limit)? else {
        return Ok(None);
    };
    let (stdout, stderr) = (contents(stdout)?, contents(stderr)?);
    Ok(Some(Output { succeeded: status.success(), stdout, stderr }))
}

fn contents(mut file: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8(bytes)
        .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()))
}

/// A folder that is removed when dropped.
pub fn scratch_folder() -> Result<TempDir, InputError> {
    let parent = super::paths::resolve(&env::temp_dir());
    interrupt::create(|| tempfile::Builder::new().prefix("fencelint-").tempdir_in(parent))
        .map_err(scratch_error)
}

/// A file that is removed when dropped.
pub fn scratch_file() -> Result<NamedTempFile, InputError> {
    temporary_file_in(&env::temp_dir()).map_err(scratch_error)
}

pub fn temporary_file_in(folder: &Path) -> io::Result<NamedTempFile> {
    interrupt::create(|| tempfile::Builder::new().prefix("fencelint-").tempfile_in(folder))
}

pub fn scratch_error(error: io::Error) -> InputError {
    InputError::new(format!("cannot use a temporary folder: {error}"))
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_run_past_the_limit_is_stopped() {
        let error = CLANG.run(Command::new("sleep").arg("600"), Duration::ZERO).err().unwrap();
        assert_eq!(error.message, "clang was stopped after 0 s");
    }

    #[test]
    fn the_newest_versioned_name_wins() {
        let folder = scratch_folder().unwrap();
        for name in ["clang-9", "clang-18", "clang-format-20", "clang-tidy"] {
            fs::write(folder.path().join(name), "").unwrap();
        }
        let found = CLANG.newest_versioned(&[folder.path().to_owned()]);
        assert_eq!(found, Some(folder.path().join("clang-18")));
    }
}
