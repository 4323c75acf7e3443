//! The strings by which rules know the kinds of step, fence and ordering. `text.dl` lists them.

use crate::program::{FenceKind, Op, Ordering};

const KINDS: &[&str] = &[
    "skip",
    "assign",
    "choose",
    "assume",
    "assert",
    "load",
    "havoc",
    "store",
    "fence",
    "begin-atomic",
    "end-atomic",
];
const FENCES: &[&str] = &["written", "implied", "between-calls"];
const ORDERINGS: &[&str] = &[
    "plain",
    "volatile",
    "assembly",
    "relaxed",
    "acquire",
    "release",
    "acq-rel",
    "seq-cst",
    "compiler-only",
    VARIABLE_ORDERING,
];
pub const VARIABLE_ORDERING: &str = "variable";

/// All that a column of a built-in relation can hold, if it is one of these kinds.
pub fn vocabulary(relation: &str, column: &str) -> Option<&'static [&'static str]> {
    match (relation, column) {
        ("Kind", "kind") => Some(KINDS),
        ("Fence", "kind") => Some(FENCES),
        (_, "ordering") => Some(ORDERINGS),
        _ => None,
    }
}

pub fn kind_name(op: &Op) -> &'static str {
    match op {
        Op::Skip => "skip",
        Op::Assign { .. } => "assign",
        Op::Choose { .. } => "choose",
        Op::Assume(_) => "assume",
        Op::Assert(_) => "assert",
        Op::Read { .. } => "load",
        Op::Havoc { .. } => "havoc",
        Op::Write { .. } => "store",
        Op::Fence(_) => "fence",
        Op::BeginAtomic => "begin-atomic",
        Op::EndAtomic => "end-atomic",
    }
}

pub fn fence_name(op: &Op) -> Option<&'static str> {
    match op {
        Op::Fence(FenceKind::Written) => Some("written"),
        Op::Fence(FenceKind::Implied) => Some("implied"),
        Op::Fence(FenceKind::BetweenCalls) => Some("between-calls"),
        _ => None,
    }
}

pub fn ordering_name(ordering: Ordering) -> &'static str {
    match ordering {
        Ordering::Plain => "plain",
        Ordering::Volatile => "volatile",
        Ordering::Assembly => "assembly",
        Ordering::Relaxed => "relaxed",
        Ordering::Acquire => "acquire",
        Ordering::Release => "release",
        Ordering::AcqRel => "acq-rel",
        Ordering::SeqCst => "seq-cst",
        Ordering::CompilerOnly => "compiler-only",
    }
}
