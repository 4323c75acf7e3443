//! From a path to its text and its program, for every format.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use super::config::Config;
use super::options::InputArgs;
use crate::frontend::{Format, llvm};
use crate::program::Program;
use crate::report::{Failure, Sources};
use crate::source::{InputError, Source};

/// The largest file that is read.
const MAX_FILE_SIZE: u64 = 1 << 30;

/// A file that was read and lowered.
pub struct Loaded {
    /// The file that was named.
    pub source: Source,
    /// `None` for C, C++, Rust and LLVM IR.
    pub format: Option<Format>,
    pub program: Program,
    /// The `fencelint.toml` that applies to the file.
    pub config: Arc<Config>,
}

impl Loaded {
    /// The text of every file that the program's spans point into.
    pub fn sources(&self) -> Sources<'_> {
        Sources::new(&self.program, &self.source, |path| read_source(path).ok())
    }

    /// An error in this file, ready to be printed.
    pub fn failure(&self, error: InputError) -> Failure {
        Failure::in_source(&self.source, error)
    }
}

/// Reads, compiles if need be, and lowers one file.
pub fn load(path: &Path, input: &InputArgs) -> Result<Loaded, Failure> {
    let source = read_source(path)?;
    let format = Format::of_path(path);
    let program = match format {
        Some(format) => format.parse(&source),
        None if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ll")) => {
            let options = llvm::Options {
                one_thread: input.one_thread.iter().map(|group| group.0.clone()).collect(),
                plain_races: input.plain_races,
            };
            llvm::lower(&[llvm::Unit { ir: source.clone(), dependency: false }], &options)
        }
        None => Err(InputError::new("fencelint does not read this kind of file")),
    };
    let program = program.map_err(|error| Failure::in_source(&source, error))?;
    Ok(Loaded { source, format, program, config: Arc::default() })
}

/// Reads and decodes a file.
pub fn read_source(path: &Path) -> Result<Source, Failure> {
    let bytes = read_bytes(path)
        .map_err(|error| Failure::io("cannot read the file", &error).in_file(path))?;
    Source::decode(path, bytes).map_err(|error| Failure::from(error).in_file(path))
}

fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    // Opening a pipe or a device could block for ever.
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        let kind = if metadata.is_dir() { "it is a folder" } else { "it is no regular file" };
        return Err(io::Error::other(kind));
    }
    if metadata.len() > MAX_FILE_SIZE {
        return Err(io::Error::other("it is larger than the limit of 1 GiB"));
    }
    let mut bytes = Vec::with_capacity(metadata.len() as usize);
    File::open(path)?.take(metadata.len()).read_to_end(&mut bytes)?;
    Ok(bytes)
}
