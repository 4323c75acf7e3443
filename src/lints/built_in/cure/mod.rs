//! The cheapest cure for a pair in compiled code.
//!
//! A cure only ever strengthens. What x86 does not need, another processor may.

mod barriers;
#[cfg(test)]
mod tests;

pub use barriers::notes;

use std::path::Path;

use crate::program::{Ordering, Program, StepId};
use crate::source::FileId;

/// How a language writes what orders a store.
struct Spelling {
    seq_cst: &'static str,
    fence: &'static str,
    /// Where the fence comes from, for code that has no atomics yet.
    origin: &'static str,
    atomic: &'static str,
}

const C: Spelling = Spelling {
    seq_cst: "memory_order_seq_cst",
    fence: "atomic_thread_fence(memory_order_seq_cst);",
    origin: " from <stdatomic.h>",
    atomic: "_Atomic",
};
const CPP: Spelling = Spelling {
    seq_cst: "std::memory_order_seq_cst",
    fence: "std::atomic_thread_fence(std::memory_order_seq_cst);",
    origin: "",
    atomic: "atomic",
};
const RUST: Spelling =
    Spelling { seq_cst: "Ordering::SeqCst", fence: "fence(Ordering::SeqCst);", ..CPP };
const IR: Spelling = Spelling { seq_cst: "seq_cst", fence: "fence seq_cst", ..CPP };

/// What to write so that the load waits for the store.
pub fn cure(program: &Program, write: StepId) -> String {
    let Spelling { seq_cst, fence, origin, atomic } = spelling(program, write);
    let add = format!("add `{fence}`{origin} after the store");
    match program.detail(write).and_then(|detail| detail.ordering) {
        // The stronger store is one `xchg`, which costs less than a store and an `mfence`.
        Some(Ordering::Relaxed | Ordering::Release) => {
            format!("make the store `{seq_cst}`, or add `{fence}` after it")
        }
        Some(Ordering::Plain) => format!(
            "{add}; better, make the variable {atomic}, as the compiler may move plain accesses"
        ),
        _ => add,
    }
}

/// A full fence in the language of the step.
pub fn fence(program: &Program, step: StepId) -> &'static str {
    spelling(program, step).fence
}

/// A `.h` file is in the language of the file that includes it.
fn spelling(program: &Program, step: StepId) -> Spelling {
    let callers = program.detail(step).into_iter().flat_map(|detail| &detail.callers);
    let mut files = std::iter::once(program.steps[step].origin.span.file)
        .chain(callers.map(|frame| frame.span.file))
        .chain([FileId::INPUT]);
    files.find_map(|file| spelling_by_name(&program.files[file])).unwrap_or(C)
}

fn spelling_by_name(path: &Path) -> Option<Spelling> {
    match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
        "c" => Some(C),
        "cc" | "cpp" | "cxx" | "c++" | "hh" | "hpp" | "hxx" | "h++" => Some(CPP),
        "rs" => Some(RUST),
        "ll" => Some(IR),
        _ => None,
    }
}
