//! One run of clang: its arguments, and what it says that it read.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::json;

use super::database::Input;
use super::target::DefaultTarget;
use crate::code::llvm::CLANG_FLAGS;
use crate::source::{InputError, Source};
use crate::toolchain::process::{self, CLANG, Output, scratch_error};
use crate::toolchain::{flags, paths};

pub const PROBE_FILE: &str = "fencelint-probes.h";
/// All errors, each with the whole chain of instances that leads to it. A test's `main` must not
/// make a program of the library.
const PROBE_FLAGS: [&str; 6] = [
    "-ferror-limit=0",
    "-ftemplate-backtrace-limit=0",
    "-fno-caret-diagnostics",
    "-fno-show-column",
    "-fno-spell-checking",
    "-Dmain=fencelint_probe_main",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Dialect {
    C,
    Cpp,
}

#[derive(Clone)]
pub struct Invocation<'a> {
    pub input: &'a Input,
    pub dialect: Dialect,
    pub target: DefaultTarget,
    /// Flags of a database or a configuration that this clang does not know.
    pub rejected: Vec<String>,
    /// Texts that clang reads in place of the files at their absolute paths. A later one wins.
    pub overlay: Vec<Source>,
    /// Where headers were found that no flag leads to.
    pub found_folders: Vec<PathBuf>,
    /// Whether the overlay has a [`PROBE_FILE`] to compile after the unit.
    pub has_probes: bool,
}

/// Paths are as clang spelled them, and may be relative.
pub struct Run {
    pub output: Output,
    pub headers: Vec<PathBuf>,
    /// Where clang looked for headers.
    pub search_path: Vec<PathBuf>,
    /// Whether some of those folders are [`Invocation::found_folders`].
    pub has_found_folders: bool,
}

impl<'a> Invocation<'a> {
    pub fn new(input: &'a Input, dialect: Dialect, target: DefaultTarget) -> Self {
        let (rejected, overlay, found_folders) = Default::default();
        Self { input, dialect, target, rejected, overlay, found_folders, has_probes: false }
    }

    /// All that decides which text is compiled, and how it is read.
    pub fn arguments(&self) -> Vec<OsString> {
        let mut words: Vec<String> = match self.dialect {
            Dialect::C => vec!["-xc".into()],
            // Before version 16, clang would default to C++14.
            Dialect::Cpp => ["--driver-mode=g++", "-xc++", "-std=gnu++17"].map(Into::into).into(),
        };
        words.extend(self.target.flags().iter().map(|&flag| flag.to_owned()));
        let Input { command, settings, .. } = self.input;
        let vetted = command.flags.iter().chain(&settings.configured.clang);
        let vetted = vetted.filter(|flag| !self.rejected.contains(flag)).cloned();
        for flag in vetted.chain(with_values_joined(&settings.trusted_flags)) {
            if self.dialect.takes(&flag) {
                // Given to the driver, this would load a precompiled header that lies beside the file.
                let is_forced =
                    flag.strip_prefix("-include").is_some_and(|it| !it.starts_with('-'));
                let is_passed_on = words.last().is_some_and(|last| last == "-Xclang");
                words.extend((is_forced && !is_passed_on).then(|| "-Xclang".into()));
                words.push(flags::with_draft_name(flag));
            }
        }
        let mut arguments: Vec<OsString> = words.into_iter().map(Into::into).collect();
        if self.input.path.is_symlink() {
            let folder = paths::absolute(&self.input.path).with_file_name("");
            arguments.extend(["-iquote".into(), folder.into()]);
        }
        for folder in &self.found_folders {
            arguments.extend(["-I".into(), folder.into()]);
        }
        // clang passes the bare name of its input on, and would read `@name` as a file of flags.
        // Its driver also refuses an input that only the overlay has.
        let file = &self.input.file;
        let name = file.file_name().unwrap_or_default();
        if name.as_encoded_bytes().starts_with(b"@") || !file.exists() || self.has_probes {
            let probes = self.has_probes.then(|| file.with_file_name(PROBE_FILE));
            for file in std::iter::once(file).chain(&probes) {
                arguments.extend([
                    "-Xclang".into(),
                    "-include".into(),
                    "-Xclang".into(),
                    file.into(),
                ]);
            }
            arguments.push("-".into());
        } else {
            arguments.push(file.into());
        }
        arguments
    }

    /// Writes IR to standard output, unless `extra` asks for an earlier stage.
    pub fn run(&self, extra: &[&str]) -> Result<Run, InputError> {
        let scratch = process::scratch_folder()?;
        let header_list = scratch.path().join("headers");
        let mut command = CLANG.command()?;
        command.args(self.arguments()).args(CLANG_FLAGS).args(extra);
        command.args(["-w", "-fno-crash-diagnostics", "-fno-color-diagnostics", "-o", "-"]);
        for flag in ["-v", "-sys-header-deps", "-header-include-file"] {
            command.args(["-Xclang", flag]);
        }
        command.arg("-Xclang").arg(&header_list);
        if !self.overlay.is_empty() {
            let overlay = self.write_overlay(scratch.path()).map_err(scratch_error)?;
            command.arg("-ivfsoverlay").arg(overlay);
        }
        let mut output = CLANG.run(&mut command, self.input.settings.time_limit)?;
        let search_path = take_search_path(&mut output.stderr);
        let headers = fs::read(header_list).unwrap_or_default();
        let headers = String::from_utf8_lossy(&headers).lines().map(unescape).collect();
        Ok(Run { output, headers, search_path, has_found_folders: !self.found_folders.is_empty() })
    }

    /// Compiles the unit as if it ended with this text.
    pub fn run_with_probes(&self, text: &str) -> Result<Output, InputError> {
        let mut probing = Self { has_probes: true, ..self.clone() };
        probing.overlay.push(Source::from_text(self.input.file.with_file_name(PROBE_FILE), text));
        // The types of a public function may have private names.
        let access = (self.dialect == Dialect::Cpp).then_some("-fno-access-control");
        Ok(probing.run(&PROBE_FLAGS.into_iter().chain(access).collect::<Vec<_>>())?.output)
    }

    /// Writes the texts, and the description of a virtual file system that holds them.
    fn write_overlay(&self, scratch: &Path) -> std::io::Result<PathBuf> {
        let mut roots = Vec::new();
        for (number, source) in self.overlay.iter().rev().enumerate() {
            let copy = scratch.join(number.to_string());
            fs::write(&copy, &source.text)?;
            roots.push(json!({
                "type": "file",
                "name": source.path.to_string_lossy(),
                "external-contents": copy.to_string_lossy(),
            }));
        }
        let description = scratch.join("overlay.json");
        let overlay = json!({"version": 0, "use-external-names": false, "roots": roots});
        fs::write(&description, overlay.to_string())?;
        Ok(description)
    }
}

impl Dialect {
    /// The one that the user's last `-x` names.
    pub fn named_in(flags: &[String]) -> Option<Self> {
        with_values_joined(flags).iter().rev().find_map(|flag| Self::of_flag(flag))
    }

    fn of_flag(flag: &str) -> Option<Self> {
        let name = flag.strip_prefix("-x").or_else(|| flag.strip_prefix("--language="))?;
        match name.trim_end_matches("-header") {
            "c" => Some(Self::C),
            "c++" => Some(Self::Cpp),
            _ => None,
        }
    }

    /// One list of flags serves both languages, so the other one's standard is left out.
    fn takes(self, flag: &str) -> bool {
        Self::of_flag(flag).is_none()
            && (!flag.starts_with("-std=") || flag.contains("++") == (self == Self::Cpp))
    }
}

fn with_values_joined(flags: &[String]) -> Vec<String> {
    let mut joined: Vec<String> = Vec::new();
    for flag in flags {
        match joined.last_mut() {
            Some(last) if ["-include", "-x"].contains(&&**last) && flag != "-Xclang" => {
                last.push_str(flag)
            }
            _ => joined.push(flag.clone()),
        }
    }
    joined
}

/// Takes what `-v` wrote out of the complaints.
fn take_search_path(complaints: &mut String) -> Vec<PathBuf> {
    const END: &str = "End of search list.";
    let Some((start, end)) = complaints.find("clang -cc1 version").zip(complaints.find(END)) else {
        return Vec::new();
    };
    let folder = |line: &str| {
        let missing = || line.strip_prefix("ignoring nonexistent directory \"")?.strip_suffix('"');
        let folder = line.strip_prefix(' ').filter(|it| !it.starts_with(' ')).or_else(missing)?;
        Some(PathBuf::from(folder.trim_end_matches(" (framework directory)")))
    };
    let folders =
        complaints.get(start..end).unwrap_or_default().lines().filter_map(folder).collect();
    *complaints = complaints[..start].to_owned() + complaints[end + END.len()..].trim_start();
    folders
}

/// clang writes paths as in a string literal.
pub fn unescape(path: &str) -> PathBuf {
    path.replace("\\\"", "\"").replace("\\\\", "\\").into()
}
