//! Compiles C and C++ files.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use serde_json::json;

use super::database::Recipe;
use super::link::Object;
use super::paths::{self, Spellings};
use super::process::{self, CLANG, Output, scratch_error};
use super::templates::Templates;
use super::{Language, Omission, Settings};
use crate::code::Unit;
use crate::code::llvm::CLANG_FLAGS;
use crate::code::llvm::survey::{self, Symbols};
use crate::source::{InputError, Source};

/// The file in which clang lists the headers that it reads.
const HEADER_LIST: &str = "headers";

#[derive(Clone, Debug)]
pub struct Input {
    pub path: PathBuf,
    pub recipe: Recipe,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Dialect {
    C,
    Cpp,
}

/// What clang made of one file.
struct Compiled {
    ir: String,
    /// For C++, the file and those that it includes from other than system folders.
    cpp_files: Vec<PathBuf>,
}

pub fn compile_all(inputs: &[Input], settings: &Settings, edits: &[Source]) -> Vec<Object> {
    let spellings = Spellings::new(inputs.iter().map(|input| &input.path));
    let compiled: Vec<_> =
        inputs.par_iter().map(|input| compile(input, settings, edits, &spellings)).collect();
    let libraries: Vec<_> =
        compiled.iter().map(|it| it.as_ref().ok().filter(|it| !it.1.has_main())).collect();
    let mut templates = Templates::new(libraries.iter().flatten().map(|it| &it.0).collect(), edits);
    let object =
        |((input, compiled), library): ((&Input, &Result<_, _>), &Option<&Surveyed>)| Object {
            path: input.path.clone(),
            omissions: compiled
                .iter()
                .filter_map(|it: &Surveyed| ignored_openmp(input, &it.1, edits))
                .collect(),
            unit: compiled.as_ref().map(|it| it.0.clone()).map_err(Clone::clone),
            templates: library
                .iter()
                .flat_map(|it| &it.2)
                .flat_map(|file| templates.omissions(file))
                .collect(),
        };
    inputs.iter().zip(&compiled).zip(&libraries).map(object).collect()
}

type Surveyed = (Unit, Symbols, Vec<PathBuf>);

fn compile(
    input: &Input,
    settings: &Settings,
    edits: &[Source],
    spellings: &Spellings,
) -> Result<Surveyed, InputError> {
    let language = Language::of_path(&input.path).unwrap_or(Language::C);
    let attempt = |as_header| -> Result<Surveyed, InputError> {
        let (file, overlay) = (paths::resolve(&input.path), edits.to_vec());
        let raw = Compilation { input, file, language, as_header, settings, overlay }.run()?;
        let mut unit = Unit::new(&input.path, settings.cache.keep_ir(&raw.ir)?);
        unit.rename_files(|path| spellings.of(path))?;
        if as_header {
            let own = unit.read(survey::functions)?.into_iter().filter(|it| it.path == input.path);
            unit.offered = Arc::new(own.map(|function| function.symbol).collect());
        }
        let symbols = unit.read(Symbols::of)?;
        Ok((unit, symbols, raw.cpp_files.iter().map(|path| spellings.of(path)).collect()))
    };
    match attempt(language.is_header())? {
        compiled if !language.is_header() && is_all_inline(input, &compiled.1, edits) => {
            attempt(true)
        }
        compiled => Ok(compiled),
    }
}

/// Whether a file with racing accesses offers nothing to link to, and so is a header in all but name.
fn is_all_inline(input: &Input, symbols: &Symbols, edits: &[Source]) -> bool {
    let may_race = |source: Source| {
        ["atomic", "volatile", "asm", "__sync"].iter().any(|word| source.text.contains(word))
    };
    symbols.strong.is_empty()
        && symbols.weak.is_empty()
        && paths::read_edited(&input.path, edits).is_ok_and(may_race)
}

/// Without `-fopenmp`, clang leaves out the threads that a pragma asks for.
fn ignored_openmp(input: &Input, symbols: &Symbols, edits: &[Source]) -> Option<Omission> {
    let source = paths::read_edited(&input.path, edits)
        .ok()
        .filter(|_| !symbols.needed.iter().any(|name| name.starts_with("__kmpc_")))?;
    let starts_threads = |line: &str| {
        let words = line.trim_start().strip_prefix('#').unwrap_or("").split_whitespace();
        words.take(3).eq(["pragma", "omp", "parallel"])
    };
    let (line, _) = (1..).zip(source.text.lines()).find(|(_, line)| starts_threads(line))?;
    let reason = "this pragma starts threads only with `-fopenmp`, which was not given".to_owned();
    Some(Omission {
        kind: super::OmissionKind::NotCompiled,
        path: input.path.clone(),
        line,
        reason,
    })
}

struct Compilation<'a> {
    input: &'a Input,
    /// The resolved path.
    file: PathBuf,
    language: Language,
    /// Unused inline and static functions get code too.
    as_header: bool,
    settings: &'a Settings,
    /// Texts that clang reads in place of the files at their paths.
    overlay: Vec<Source>,
}

impl Compilation<'_> {
    fn run(mut self) -> Result<Compiled, InputError> {
        // clang takes any bytes in comments, but cannot read UTF-16.
        if paths::read_bytes(&self.input.path)?.contains(&0) {
            self.transcode(&self.input.path)?;
        }
        let dialects: &[Dialect] = match self.language {
            _ if self.input.recipe.as_cpp => &[Dialect::Cpp],
            Language::C => &[Dialect::C],
            Language::COrCpp | Language::Header => &[Dialect::C, Dialect::Cpp],
            _ => &[Dialect::Cpp],
        };
        let (mut complaints, scratch) = (Vec::new(), process::scratch_folder()?);
        for &dialect in dialects {
            let mut output = self.invoke(dialect, scratch.path())?;
            while let Some(header) = utf16_header(&output.stderr) {
                if !self.transcode(&header)? {
                    break;
                }
                output = self.invoke(dialect, scratch.path())?;
            }
            if output.succeeded {
                let mut cpp_files = Vec::new();
                if dialect == Dialect::Cpp {
                    let headers =
                        fs::read(scratch.path().join(HEADER_LIST)).map_err(scratch_error)?;
                    cpp_files.push(self.file);
                    cpp_files.extend(listed_headers(&String::from_utf8_lossy(&headers)));
                }
                return Ok(Compiled { ir: output.stdout, cpp_files });
            }
            complaints.push(output.stderr);
        }
        // The language in which less is wrong is the one that was meant.
        let likeliest = complaints
            .iter()
            .min_by_key(|text| (text.contains("fatal error: "), text.matches("error: ").count()));
        Err(CLANG.failure(likeliest.map_or("", String::as_str)))
    }

    /// Overlays the file with its decoded text. False if it was overlaid already.
    fn transcode(&mut self, path: &Path) -> Result<bool, InputError> {
        let file = paths::resolve(path);
        let is_new = self.overlay.iter().all(|source| paths::resolve(&source.path) != file);
        if is_new {
            self.overlay.push(paths::read(path)?);
        }
        Ok(is_new)
    }

    fn invoke(&self, dialect: Dialect, scratch: &Path) -> Result<Output, InputError> {
        let mut command = CLANG.command()?;
        command.args(match dialect {
            Dialect::C => ["-xc"].as_slice(),
            // Before version 16, clang would default to C++14.
            Dialect::Cpp => &["--driver-mode=g++", "-xc++", "-std=gnu++17"],
        });
        if !cfg!(target_arch = "x86_64") {
            let system = if cfg!(target_os = "macos") { "apple-darwin" } else { "linux-gnu" };
            command.arg(format!("--target=x86_64-{system}"));
        }
        let Settings { configured, trusted_flags, time_limit, .. } = self.settings;
        let vetted = self.input.recipe.flags.iter().chain(&configured.clang);
        for flag in vetted.filter(|flag| dialect.takes(flag)) {
            // Given to the driver, this would load a precompiled header that lies beside the file.
            command.args(flag.starts_with("-include").then_some("-Xclang")).arg(flag);
        }
        command.args(trusted_flags.iter().filter(|flag| dialect.takes(flag)));
        if self.input.path.is_symlink() {
            command.arg("-iquote").arg(paths::absolute(&self.input.path).with_file_name(""));
        }
        command.args(CLANG_FLAGS).args(["-w", "-fno-crash-diagnostics", "-o", "-"]);
        if dialect == Dialect::Cpp {
            command
                .args(["-Xclang", "-header-include-file", "-Xclang"])
                .arg(scratch.join(HEADER_LIST));
        }
        if !self.overlay.is_empty() {
            command.arg("-ivfsoverlay").arg(self.write_overlay(scratch).map_err(scratch_error)?);
        }
        if self.as_header {
            command
                .arg("-femit-all-decls")
                .args((dialect == Dialect::C).then_some("-fgnu89-inline"));
        }
        // clang passes the bare name of its input on, and would read `@name` as a file of flags.
        if self.file.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"@")) {
            command.args(["-Xclang", "-include", "-Xclang"]).arg(&self.file).arg("-");
        } else {
            command.arg(&self.file);
        }
        CLANG.run(&mut command, *time_limit)
    }

    /// Writes the texts, and the description of a virtual file system that holds them.
    fn write_overlay(&self, scratch: &Path) -> std::io::Result<PathBuf> {
        let mut roots = Vec::new();
        for (number, source) in self.overlay.iter().enumerate() {
            let copy = scratch.join(number.to_string());
            fs::write(&copy, &source.text)?;
            roots.push(json!({
                "type": "file",
                "name": paths::resolve(&source.path).to_string_lossy(),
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
    /// One list of flags serves both languages, so the other one's standard is left out.
    fn takes(self, flag: &str) -> bool {
        !flag.starts_with("-std=") || flag.contains("++") == (self == Self::Cpp)
    }
}

/// clang writes a path a line, escaped as in a string literal.
fn listed_headers(list: &str) -> impl Iterator<Item = PathBuf> {
    list.lines().map(|line| line.replace("\\\"", "\"").replace("\\\\", "\\").into())
}

/// The included file that clang refused for its encoding.
fn utf16_header(complaints: &str) -> Option<PathBuf> {
    let (_, rest) = complaints.split_once("byte order mark detected in '")?;
    Some(rest.split_once("', but")?.0.into())
}
