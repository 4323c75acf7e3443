//! The only reader of textual LLVM IR and its debug information.

pub mod debug;
pub mod ir;

use crate::source::Source;

/// What clang is asked for, after the user's own flags. No pass runs, so every load survives;
/// `-O1` only makes it emit the bodies of C99 `inline` functions.
pub const CLANG_FLAGS: &[&str] = &[
    "-S",
    "-emit-llvm",
    "-g",
    "-fstandalone-debug",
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

/// One module of IR.
#[derive(Clone, Debug)]
pub struct Unit {
    /// The IR, under the path of the file that the user named.
    pub ir: Source,
    /// A dependency's functions can be called, but are no entry points.
    pub dependency: bool,
}
