//! The cheapest cure for a hazard.
//!
//! A cure only ever strengthens. What x86 does not need, another processor may.

mod barriers;
#[cfg(test)]
mod tests;

pub use barriers::notes;

use std::path::Path;

use crate::formats::Format;
use crate::program::{Ordering, Program, StepId};
use crate::source::FileId;

/// What to write so that the load waits for the store.
pub fn cure(program: &Program, write: StepId) -> String {
    let ordering = program.detail(write).and_then(|detail| detail.ordering);
    let is_atomic = matches!(ordering, Some(Ordering::Relaxed | Ordering::Release));
    let (seq_cst, fence) = match language_of(program, write) {
        Language::Text(Format::Tso) => return "add `fence;` after the store".into(),
        Language::Text(Format::Automata) => {
            return "add an `mfence` transition after the write".into();
        }
        Language::Text(Format::Litmus) => return "add `mfence` after the store".into(),
        Language::C if is_atomic => {
            ("memory_order_seq_cst", "atomic_thread_fence(memory_order_seq_cst);")
        }
        Language::C => {
            return format!(
                "add `atomic_thread_fence(memory_order_seq_cst);` from <stdatomic.h> after the \
                 store{}",
                plain_advice(ordering, "_Atomic")
            );
        }
        Language::Cpp => {
            ("std::memory_order_seq_cst", "std::atomic_thread_fence(std::memory_order_seq_cst);")
        }
        Language::Rust => ("Ordering::SeqCst", "fence(Ordering::SeqCst);"),
        Language::Ir => ("seq_cst", "fence seq_cst"),
    };
    if is_atomic {
        // The stronger store is one `xchg`, which costs less than a store and an `mfence`.
        format!("make the store `{seq_cst}`, or add `{fence}` after it")
    } else {
        format!("add `{fence}` after the store{}", plain_advice(ordering, "atomic"))
    }
}

fn plain_advice(ordering: Option<Ordering>, atomic: &str) -> String {
    match ordering {
        Some(Ordering::Plain) => {
            format!("; better, make the variable {atomic}, as the compiler may move plain accesses")
        }
        _ => String::new(),
    }
}

enum Language {
    Text(Format),
    C,
    Cpp,
    Rust,
    Ir,
}

/// The language of the store's file. A `.h` file is in that of the file that includes it.
fn language_of(program: &Program, write: StepId) -> Language {
    let callers = program.detail(write).into_iter().flat_map(|detail| &detail.callers);
    let mut files = std::iter::once(program.steps[write].origin.span.file)
        .chain(callers.map(|frame| frame.span.file))
        .chain([FileId::INPUT]);
    let fallback = match program.detail(write).and_then(|detail| detail.ordering) {
        Some(_) => Language::C,
        None => Language::Text(Format::Tso),
    };
    files.find_map(|file| language_by_name(&program.files[file])).unwrap_or(fallback)
}

fn language_by_name(path: &Path) -> Option<Language> {
    match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
        "c" => Some(Language::C),
        "cc" | "cpp" | "cxx" | "c++" | "hh" | "hpp" | "hxx" | "h++" => Some(Language::Cpp),
        "rs" => Some(Language::Rust),
        "ll" => Some(Language::Ir),
        _ => Format::of_path(path).map(Language::Text),
    }
}
