//! From a file to its program, for every format.

use std::path::Path;

use super::config::Config;
use super::files::read_source;
use super::options::InputArgs;
use crate::code;
use crate::formats::Format;
use crate::program::Program;
use crate::report::Failure;
use crate::source::{InputError, Source};
use crate::toolchain::{self, Linked};

/// A file that was read and lowered.
pub struct Loaded {
    /// The file that was named.
    pub source: Source,
    pub program: Program,
    /// The `fencelint.toml` that applies to the file.
    pub config: Config,
}

/// Reads, compiles if need be, and lowers one file. The assertions of compiled code stay asserts.
pub fn load_with_asserts(path: &Path, input: &InputArgs) -> Result<Loaded, Failure> {
    let source = read_source(path)?;
    let config = input.config.for_file(path)?;
    let format = Format::of_path(path);
    let program = match format {
        Some(format) => parse(format, &source)?,
        None if toolchain::accepts(path) => compile(path, input, &config)?,
        None => return Err(unknown_kind(path)),
    };
    Ok(Loaded { source, program, config })
}

fn compile(path: &Path, input: &InputArgs, config: &Config) -> Result<Program, Failure> {
    let settings = input.toolchain(config);
    let jobs = toolchain::plan(&[path.to_owned()], &settings);
    let programs: Vec<_> = jobs.iter().flat_map(|job| job.compile()).collect();
    match programs.as_slice() {
        [linked] => lower(linked, &code::Options { asserts: true, ..input.lowering(config) }),
        _ => Err(Failure::new(format!("this makes {} programs, and not one", programs.len()))
            .with_help("name the source file of the program that you mean")
            .in_file(path)),
    }
}

pub fn parse(format: Format, source: &Source) -> Result<Program, Failure> {
    format.parse(source).map_err(|error| Failure::in_source(source, error))
}

pub fn lower(linked: &Linked, options: &code::Options) -> Result<Program, Failure> {
    with_units(linked, |units| crate::check::whole_program(units, &linked.omissions, options))
}

/// Runs `work` on a program that compiled, and quotes the line of any error.
pub fn with_units<T>(
    linked: &Linked,
    work: impl FnOnce(&[code::Unit]) -> Result<T, InputError>,
) -> Result<T, Failure> {
    let units = linked.units.as_ref().map_err(Clone::clone);
    units.and_then(|units| work(units)).map_err(|error| {
        let path = error.path.as_ref().unwrap_or(&linked.path);
        let unit = linked.units.iter().flatten().find(|unit| unit.path == *path);
        match unit.and_then(|unit| unit.text.load().ok()) {
            Some(text) => Failure::in_source(&Source::from_text(path, text.as_str()), error),
            None => failure_in_file(error, &linked.path),
        }
    })
}

/// An error in a file whose text is not at hand: the one that the error names, or else `path`.
pub fn failure_in_file(error: InputError, path: &Path) -> Failure {
    match error.span.and_then(|_| read_source(error.path.as_deref().unwrap_or(path)).ok()) {
        Some(source) => Failure::in_source(&source, error),
        None => Failure::from(error).in_file(path),
    }
}

pub fn unknown_kind(path: &Path) -> Failure {
    Failure::new("fencelint does not read this kind of file")
        .with_help("it reads .tso, .litmus, .txt automata, C, C++, Rust, .ll and Cargo.toml")
        .in_file(path)
}
