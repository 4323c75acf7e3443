//! Lowers textual LLVM IR, as clang and rustc write it, to a [`Program`].

use crate::program::Program;
use crate::source::{InputError, Source};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// Groups of functions whose calls never overlap.
    pub one_thread: Vec<Vec<String>>,
    /// Drops the assumption that plain accesses are race-free.
    pub plain_races: bool,
}

/// One module of IR.
#[derive(Clone, Debug)]
pub struct Unit {
    /// The IR, under the path of the file that the user named.
    pub ir: Source,
    /// A dependency's functions can be called, but are no entry points.
    pub dependency: bool,
}

/// Links the units and lowers them together. There is at least one.
pub fn lower(_units: &[Unit], _options: &Options) -> Result<Program, InputError> {
    Err(InputError::new("this format has no reader"))
}
