//! The only reader of textual LLVM IR and its debug information.

// Data flows down this list.
pub mod names;

mod unit;

pub mod ir;

pub mod debug;

pub mod survey;

pub use unit::{IrText, LoadedUnit, Unit};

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
];
