//! The functions whose effects are known: the kinds of effect, and a table for each library.

// Data flows down this list.
mod model;

mod drains;
mod intrinsics;
mod libc;
mod recursive_mutexes;

mod standard;

pub use drains::{AtomicUpdate, Drains, Lowering, SystemCall};
pub use model::{Atomic, Buffer, Descriptor, EndOf, Length, Model, Sync, Thread, Vector};
pub use recursive_mutexes::has_recursive_mutexes;

/// `None` if the function is to be inlined, or is unknown.
pub fn model(name: &str, standard: bool, defined: bool) -> Option<Model> {
    if standard {
        return standard::model(name, defined);
    }
    match name.strip_prefix("llvm.") {
        _ if defined => None,
        Some(intrinsic) => Some(intrinsics::model(intrinsic)),
        None => libc::model(name),
    }
}

/// Globals of the standard libraries that are 0 as long as threads run and none panics.
pub fn is_fixed(symbol: &str) -> bool {
    symbol == "__libc_single_threaded" || symbol.contains("GLOBAL_PANIC_COUNT")
}

pub fn starts_at_zero(symbol: &str) -> bool {
    is_fixed(symbol) || symbol.contains("__once_call")
}
