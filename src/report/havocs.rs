//! An abstraction in words: the comments of `abstract`, and the havocs that `prove` lists.

use crate::abstraction::{Abstraction, Shape};
use crate::formats::print;
use crate::program::{Expr, Op, Program, StepId};

/// The havoc at `read`, as the user would write it.
pub fn statement(program: &Program, read: StepId) -> String {
    let cell = program.accessed_name(read).unwrap_or_default();
    let show = |expr: &Expr| print::expr(program, expr, &cell);
    match &program.steps[read].op {
        Op::Havoc { register, constraint, .. } => {
            format!("havoc({}, {})", show(&Expr::register(*register)), show(constraint))
        }
        Op::Choose { register } => format!("{} := *", show(&Expr::register(*register))),
        _ => unreachable!("a weakened read is a havoc or a choice"),
    }
}

/// Whether the havoc at `read` is exact, and what it adds.
pub fn comment(abstraction: &Abstraction, read: StepId) -> Option<String> {
    let meaning = match abstraction.havocs.get(&read)? {
        Shape::Exact(_) => "exact: any other value only repeats the wait",
        Shape::OneOf(_) => "not exact: may also see an earlier value",
        Shape::AtMost { .. } => "not exact: may also see a smaller value",
        Shape::AtLeast { .. } => "not exact: may also see a larger value",
        Shape::Any => "not exact: unconstrained, as a last resort",
    };
    Some(format!(
        "the load on line {}, {meaning}",
        abstraction.program.steps[read].origin.span.line
    ))
}

/// What the printed program is to the original, a sentence a line.
pub fn preamble(abstraction: &Abstraction) -> Vec<String> {
    let is_exact = |shape: &Shape| matches!(shape, Shape::Exact(_));
    let relation = if abstraction.havocs.is_empty() {
        "The program is robust as it is, and needs no havoc."
    } else if abstraction.havocs.values().all(is_exact) {
        "Every havoc is exact, so the original is robust too."
    } else {
        "This program is robust, and can do all that the original can."
    };
    let use_of_it = "What holds for it under sequential consistency holds for the original on TSO.";
    let assumptions = abstraction.assumptions.iter();
    [relation.to_owned(), use_of_it.to_owned()]
        .into_iter()
        .chain(assumptions.map(|assumption| format!("Assuming: {assumption}.")))
        .collect()
}
