//! Why the barriers and orderings that are already there do not help.

use rustc_hash::FxHashSet;

use crate::program::{Flow, Op, Ordering, Program, StepId, Walk};
use crate::sorted::Sort;

/// How many steps after a store are searched for barriers. Notes are a courtesy, and must not
/// make a long thread with many findings cost its length squared.
const MAX_STEPS_SEARCHED: usize = 2000;
const MAX_BARRIER_NOTES: usize = 3;

/// Something that looks as if it ordered the store before the load, and why it does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Note {
    pub step: StepId,
    pub brief: &'static str,
    pub explanation: &'static str,
}

/// Notes on the barriers between a store and a load, and then on the two accesses themselves.
pub fn notes(program: &Program, flow: &Flow, write: StepId, read: StepId) -> Vec<Note> {
    let ordering = |step| program.detail(step).and_then(|detail| detail.ordering);
    if ordering(write).is_none() {
        return Vec::new();
    }
    let note = |step: StepId| {
        let (brief, explanation) = why_it_does_not_help(&program.steps[step].op, ordering(step)?)?;
        Some(Note { step, brief, explanation })
    };
    let mut seen = FxHashSet::default();
    let barriers = steps_between(program, flow, write, read)
        .into_iter()
        .filter(|&step| !program.steps[step].op.is_write())
        .filter_map(note);
    let mut notes: Vec<_> =
        barriers.filter(|note| seen.insert(note.brief)).take(MAX_BARRIER_NOTES).collect();
    notes.extend([write, read].into_iter().filter_map(note).filter(|n| seen.insert(n.brief)));
    notes
}

fn why_it_does_not_help(op: &Op, ordering: Ordering) -> Option<(&'static str, &'static str)> {
    Some(match (op, ordering) {
        (Op::Skip, Ordering::Release) => (
            "a `release` fence does not help",
            "a `release` fence holds back later stores, not later loads; on x86 it is no instruction",
        ),
        (Op::Skip, Ordering::Acquire) => (
            "an `acquire` fence does not help",
            "an `acquire` fence waits for earlier loads, not earlier stores; on x86 it is no instruction",
        ),
        (Op::Skip, Ordering::AcqRel) => (
            "an `acq_rel` fence does not help",
            "an `acq_rel` fence orders everything but a store before a load; on x86 it is no instruction",
        ),
        (Op::Skip, Ordering::CompilerOnly) => (
            "a compiler barrier does not help",
            "a compiler barrier binds only the compiler; the processor still buffers the store",
        ),
        (Op::Skip, Ordering::Assembly) => (
            "this instruction does not help",
            "`sfence`, `lfence` and `pause` do not make a later load wait for the store; `mfence` does",
        ),
        (Op::Write { .. }, Ordering::Release) => (
            "`release` does not help",
            "a `release` store waits for earlier accesses, but later loads do not wait for it",
        ),
        (Op::Read { .. }, Ordering::SeqCst) => (
            "`seq_cst` on the load does not help",
            "a `seq_cst` load is a plain `mov` on x86; it is ordered only after `seq_cst` stores and fences",
        ),
        _ => return None,
    })
}

/// The steps on paths from the store to the load along which the buffer is not drained.
fn steps_between(program: &Program, flow: &Flow, write: StepId, read: StepId) -> Vec<StepId> {
    let is_other = |step| step != read && step != write;
    let after = Walk::forwards(program, flow, [program.steps[write].to]).through(&is_other);
    let after: FxHashSet<_> = after.take(MAX_STEPS_SEARCHED).map(|visit| visit.step).collect();
    let is_after = |step| after.contains(&step);
    let before = Walk::backwards(program, flow, [program.steps[read].from]).through(&is_after);
    let mut between: Vec<_> = before.map(|visit| visit.step).collect();
    between.order();
    between
}
