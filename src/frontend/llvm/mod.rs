//! Lowers textual LLVM IR, as clang and rustc write it, to a [`Program`].

use crate::program::Program;
use crate::source::{InputError, Source};

/// What clang is asked for, after the user's own flags. No pass runs, so every load survives;
/// `-O1` only makes it emit the bodies of C99 `inline` functions.
pub const CLANG_FLAGS: &[&str] = &[
    "-S",
    "-emit-llvm",
    "-g",
    "-O1",
    "-Xclang",
    "-disable-llvm-passes",
    "-Xclang",
    "-disable-lifetime-markers",
    "-fno-strict-aliasing",
    "-U_FORTIFY_SOURCE",
];

/// What rustc is asked for, besides `--emit=llvm-ir`.
pub const RUSTC_FLAGS: &[&str] = &[
    "-Copt-level=0",
    "-Cdebuginfo=2",
    "-Cdebug-assertions=off",
    "-Coverflow-checks=off",
    "-Ccodegen-units=1",
    "-Clink-dead-code",
];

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
