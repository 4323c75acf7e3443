//! The cheapest cure for a hazard, and why the barriers that are already there do not help.
//!
//! A cure only ever strengthens. What x86 does not need, another processor may.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::frontend::Format;
use crate::program::{Flow, Op, Ordering, PointId, Program, StepId};
use crate::source::{FileId, Span};

/// How many points after a store are searched for barriers. Notes are a courtesy, and must not
/// make a long thread with many findings cost its length squared.
const MAX_POINTS_SEARCHED: usize = 2000;
const MAX_BARRIER_NOTES: usize = 3;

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
    let files = std::iter::once(program.steps[write].origin.span.file)
        .chain(callers.map(|frame| frame.span.file))
        .chain([FileId::INPUT]);
    let fallback = match program.detail(write).and_then(|detail| detail.ordering) {
        Some(_) => Language::C,
        None => Language::Text(Format::Tso),
    };
    files.filter_map(|file| language_by_name(&program.files[file])).next().unwrap_or(fallback)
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

/// Something that looks as if it ordered the store before the load, and why it does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Note {
    pub span: Span,
    pub message: &'static str,
}

/// Notes on the barriers between a store and a load, and then on the two accesses themselves.
pub fn notes(program: &Program, flow: &Flow, write: StepId, read: StepId) -> Vec<Note> {
    let ordering = |step| program.detail(step).and_then(|detail| detail.ordering);
    if ordering(write).is_none() {
        return Vec::new();
    }
    let note = |step: StepId| {
        let message = why_it_does_not_help(&program.steps[step].op, ordering(step)?)?;
        Some(Note { span: program.steps[step].origin.span, message })
    };
    let mut seen = FxHashSet::default();
    let barriers = steps_between(program, flow, write, read)
        .into_iter()
        .filter(|&step| !program.steps[step].op.is_write())
        .filter_map(note);
    let mut notes: Vec<_> =
        barriers.filter(|note| seen.insert(note.message)).take(MAX_BARRIER_NOTES).collect();
    notes.extend([write, read].into_iter().filter_map(note).filter(|n| seen.insert(n.message)));
    notes
}

fn why_it_does_not_help(op: &Op, ordering: Ordering) -> Option<&'static str> {
    Some(match (op, ordering) {
        (Op::Skip, Ordering::Release) => {
            "a `release` fence holds back later stores, not later loads; on x86 it is no instruction"
        }
        (Op::Skip, Ordering::Acquire) => {
            "an `acquire` fence waits for earlier loads, not earlier stores; on x86 it is no instruction"
        }
        (Op::Skip, Ordering::AcqRel) => {
            "an `acq_rel` fence orders everything but a store before a load; on x86 it is no instruction"
        }
        (Op::Skip, Ordering::CompilerOnly) => {
            "a compiler barrier binds only the compiler; the processor still buffers the store"
        }
        (Op::Skip, Ordering::Assembly) => {
            "`sfence`, `lfence` and `pause` do not make a later load wait for the store; `mfence` does"
        }
        (Op::Write { .. }, Ordering::Release) => {
            "a `release` store waits for earlier accesses, but later loads do not wait for it"
        }
        (Op::Read { .. }, Ordering::SeqCst) => {
            "a `seq_cst` load is a plain `mov` on x86; it is ordered only after `seq_cst` stores and fences"
        }
        _ => return None,
    })
}

/// The steps on paths from the store to the load along which the buffer is not drained.
fn steps_between(program: &Program, flow: &Flow, write: StepId, read: StepId) -> Vec<StepId> {
    let start = program.steps[write].to;
    let mut points = vec![start];
    let mut arrivals = FxHashMap::<PointId, Vec<StepId>>::from_iter([(start, Vec::new())]);
    for next in 0..MAX_POINTS_SEARCHED {
        let Some(&point) = points.get(next) else { break };
        for &id in flow.outgoing(point) {
            let step = &program.steps[id];
            if id != read && id != write && !step.op.drains() {
                if !arrivals.contains_key(&step.to) {
                    points.push(step.to);
                }
                arrivals.entry(step.to).or_default().push(id);
            }
        }
    }
    let (mut between, mut pending) = (Vec::new(), vec![program.steps[read].from]);
    while let Some(point) = pending.pop() {
        for step in arrivals.remove(&point).unwrap_or_default() {
            between.push(step);
            pending.push(program.steps[step].from);
        }
    }
    between.sort_unstable();
    between
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::program::{Address, Copies, Detail, Expr, Origin, Region};

    /// One thread with a step on each line: `w` stores, `r` loads, anything else is a barrier.
    fn thread(path: &str, lines: &[(char, Ordering)]) -> Program {
        let mut program = Program::new(path.into());
        let name = program.intern("x");
        let region = program.regions.push(Region::array(name));
        let thread = program.add_thread(name, Copies::ONE, Span::at(FileId::INPUT, 1, 1));
        let register = program.add_register(thread, None);
        let mut from = program.threads[thread].entry;
        for (line, &(kind, ordering)) in (1..).zip(lines) {
            let address = Address { region, index: Expr::Const(0) };
            let op = match kind {
                'w' => Op::Write { address, value: Expr::Const(1) },
                'r' => Op::Read { register, address },
                _ => Op::Skip,
            };
            let detail = Detail { ordering: Some(ordering), ..Detail::default() };
            let detail = Some(program.details.push(detail));
            let to = program.add_point(thread, false);
            program.add_step(
                from,
                to,
                op,
                Origin { span: Span::at(FileId::INPUT, line, 1), detail },
            );
            from = to;
        }
        program
    }

    #[test]
    fn the_cure_is_in_the_language_of_the_file() {
        for (path, expected) in [
            ("a.tso", "`fence;`"),
            ("a.txt", "`mfence` transition"),
            ("a.litmus", "`mfence`"),
            ("A.C", "`atomic_thread_fence(memory_order_seq_cst);`"),
            ("a.h", "`atomic_thread_fence(memory_order_seq_cst);`"),
            ("a.hpp", "`std::atomic_thread_fence(std::memory_order_seq_cst);`"),
            ("a.rs", "`fence(Ordering::SeqCst);`"),
            ("a.ll", "`fence seq_cst`"),
        ] {
            let cure = cure(&thread(path, &[('w', Ordering::Release)]), StepId::new(0));
            assert!(cure.contains(expected), "{path}: {cure}");
        }
    }

    #[test]
    fn only_an_atomic_store_can_be_made_stronger() {
        let cure_for = |ordering| cure(&thread("a.rs", &[('w', ordering)]), StepId::new(0));
        assert!(cure_for(Ordering::Relaxed).starts_with("make the store `Ordering::SeqCst`"));
        assert_eq!(cure_for(Ordering::Volatile), "add `fence(Ordering::SeqCst);` after the store");
    }

    #[test]
    fn notes_name_what_lies_between_and_nothing_after() {
        let program = thread(
            "a.c",
            &[
                ('w', Ordering::Relaxed),
                ('b', Ordering::Release),
                ('r', Ordering::SeqCst),
                ('b', Ordering::CompilerOnly),
            ],
        );
        let notes = notes(&program, &Flow::of(&program), StepId::new(0), StepId::new(2));
        assert_eq!(notes.iter().map(|note| note.span.line).collect::<Vec<_>>(), [2, 3]);
        assert!(notes[0].message.starts_with("a `release` fence"));
        assert!(notes[1].message.starts_with("a `seq_cst` load"));
    }
}
