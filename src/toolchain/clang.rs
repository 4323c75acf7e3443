//! Compiles C and C++ files.

use std::fs;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde_json::json;

use super::database::Recipe;
use super::link::Object;
use super::paths::{self, Spellings};
use super::process::{self, CLANG, Output, scratch_error};
use super::{Language, Settings, ir, templates};
use crate::frontend::llvm::CLANG_FLAGS;
use crate::source::{InputError, Source};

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

pub fn compile_all(inputs: &[Input], settings: &Settings, edits: &[Source]) -> Vec<Object> {
    let spellings = Spellings::new(inputs.iter().map(|input| &input.path));
    let object = |input: &Input| {
        let language = Language::of_path(&input.path).unwrap_or(Language::C);
        let file = paths::resolve(&input.path);
        let compile = |as_header| {
            let (file, overlay) = (file.clone(), edits.to_vec());
            let ir = Compilation { input, file, language, as_header, settings, overlay }.run()?;
            let ir = ir::rename_files(&ir, |path| spellings.of(path));
            Ok(if as_header { export_functions_of(&input.path, &ir) } else { ir })
        };
        let mut ir: Result<String, InputError> = compile(language.is_header());
        if !language.is_header() && ir.as_ref().is_ok_and(|ir| is_all_inline(input, ir, edits)) {
            ir = compile(true);
        }
        let mut omissions = Vec::new();
        if let Ok(ir) = &ir
            && language != Language::C
            && !ir::Symbols::of(ir).has_main()
        {
            let source = paths::read_edited(&input.path, edits);
            omissions.extend(source.iter().flat_map(|source| templates::omissions(source, ir)));
        }
        Object { path: input.path.clone(), ir, omissions }
    };
    inputs.par_iter().map(object).collect()
}

/// Whether a file with racing accesses offers nothing to link to, and so is a header in all but name.
fn is_all_inline(input: &Input, ir: &str, edits: &[Source]) -> bool {
    let may_race = |source: Source| {
        ["atomic", "volatile", "asm", "__sync"].iter().any(|word| source.text.contains(word))
    };
    !ir::has_entry_points(ir) && paths::read_edited(&input.path, edits).is_ok_and(may_race)
}

/// Whoever includes a header can call its inline and static functions.
fn export_functions_of(header: &Path, ir: &str) -> String {
    let own = ir::functions(ir).into_iter().filter(|function| function.path == header);
    ir::export(ir, &own.map(|function| function.id).collect())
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
    fn run(mut self) -> Result<String, InputError> {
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
        let mut complaints = Vec::new();
        for &dialect in dialects {
            let mut output = self.invoke(dialect)?;
            while let Some(header) = utf16_header(&output.stderr) {
                if !self.transcode(&header)? {
                    break;
                }
                output = self.invoke(dialect)?;
            }
            if output.succeeded {
                return Ok(output.stdout);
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

    fn invoke(&self, dialect: Dialect) -> Result<Output, InputError> {
        let mut command = CLANG.command()?;
        let scratch = process::scratch_folder()?;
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
        command.args(CLANG_FLAGS).args([
            "-S",
            "-emit-llvm",
            "-w",
            "-fno-crash-diagnostics",
            "-o",
            "-",
        ]);
        if !self.overlay.is_empty() {
            command
                .arg("-ivfsoverlay")
                .arg(self.write_overlay(scratch.path()).map_err(scratch_error)?);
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

/// The included file that clang refused for its encoding.
fn utf16_header(complaints: &str) -> Option<PathBuf> {
    let (_, rest) = complaints.split_once("byte order mark detected in '")?;
    Some(rest.split_once("', but")?.0.into())
}
