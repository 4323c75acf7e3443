use fastrand::Rng;

use super::{Guards, condition};
use crate::formats::Format;
use crate::program::{BinaryOp, Expr, Flow, Notion, Operand, Value};
use crate::source::Source;

/// For each read of `x` in the thread, the values from 0 to 2 with which it counts.
fn counted(body: &str, notion: Notion) -> Vec<Vec<Value>> {
    let text = format!("var x, y; thread t {{ local r, s, n; {body} }}");
    let program = Format::Tso.parse(&Source::from_text("t.tso", text)).unwrap();
    let guards = Guards::of(&program, &Flow::of(&program), notion);
    let reads = program.steps.iter_enumerated().filter(|(id, step)| {
        step.op.is_read() && program.accessed_name(*id).as_deref() == Some("x")
    });
    reads
        .map(|(id, step)| {
            let target = step.op.target().map(Operand::Register);
            let counts = |&value: &Value| {
                let of = |operand| if Some(operand) == target { value } else { 0 };
                guards.condition(id).is_none_or(|guard| guard.evaluate(&of) != Some(0))
            };
            (0..3).filter(counts).collect()
        })
        .collect()
}

fn assert_counts(body: &str, expected: &[&[Value]]) {
    assert_eq!(counted(body, Notion::Value), expected, "{body}");
}

#[test]
fn a_wait_counts_only_when_it_ends() {
    assert_counts("while (x == 0) skip; y := 1;", &[&[1, 2]]);
    assert_counts("do { r := x; } while (r != 2); y := r;", &[&[2]]);
    assert_counts("while (x == 0) fence;", &[&[1, 2]]);
    assert_counts("r := x; while (r == 0) r := x; y := r;", &[&[0, 1, 2], &[1, 2]]);
}

#[test]
fn a_failed_exchange_counts_only_if_it_changes_memory() {
    assert_counts("while (xchg(x, 1) == 1) skip;", &[&[0, 2]]);
    assert_counts("while (xchg(x, 1) != 0) skip;", &[&[0, 2]]);
    assert_counts("while (!cas(x, 0, 1)) skip;", &[&[0]]);
}

#[test]
fn an_inner_wait_belongs_to_the_failed_outer_round() {
    assert_counts("while (xchg(x, 1) == 1) { while (x == 1) skip; }", &[&[0, 2], &[0, 2]]);
}

#[test]
fn a_round_that_may_still_succeed_counts() {
    assert_counts("while (x == 0 && y == 0) skip;", &[&[0, 1, 2]]);
    assert_counts("while (x == 0 || y == 0) skip;", &[&[1, 2]]);
}

#[test]
fn a_loop_that_counts_stores_or_gives_up_is_no_wait() {
    for body in [
        "while (x == 0) n := n + 1; y := n;",
        "while (x == 0) y := 1;",
        "while (x == 0) { if (*) return; }",
        "while (*) { r := x; }",
        "while (1) { r := x; }",
        "r := x; assume r == 1;",
        "while (x == 0) assert n == 0;",
        "while (x == 0) { atomic { assume y == 1; } }",
    ] {
        assert_counts(body, &[&[0, 1, 2]]);
    }
}

#[test]
fn the_trace_notion_counts_failed_rounds() {
    assert_eq!(counted("while (x == 0) skip;", Notion::Trace), [[0, 1, 2]]);
}

#[test]
fn a_block_that_cannot_end_never_reads() {
    let text = "thread t initial a transition a b lock transition b c read r 0
                transition c d check == r 2 transition d e unlock end";
    let program = Format::Automata.parse(&Source::from_text("t.txt", text)).unwrap();
    let guards = Guards::of(&program, &Flow::of(&program), Notion::Trace);
    let read = program.steps.position(|step| step.op.is_read()).unwrap();
    let holds = |value| guards.condition(read).unwrap().evaluate(&|_| value) != Some(0);
    assert_eq!([1, 2, 3].map(holds), [false, true, false]);
}

/// Few shapes, so that two of them are often the same or opposite.
fn any_condition(rng: &mut Rng, depth: u8) -> Expr {
    use BinaryOp::{And, Eq, Ne, Or};
    if depth == 0 || rng.u8(..3) == 0 {
        let op = if rng.bool() { Eq } else { Ne };
        return Expr::binary(op, Expr::Var(Operand::Tid), Expr::Const(rng.i64(0..2)));
    }
    let (shape, first) = (rng.usize(..3), any_condition(rng, depth - 1));
    match [And, Or].get(shape) {
        Some(&op) => Expr::binary(op, first, any_condition(rng, depth - 1)),
        None => Expr::Not(Box::new(first)),
    }
}

#[test]
fn folding_keeps_the_truth_of_a_condition() {
    let rng = &mut Rng::with_seed(0);
    let mut long_opposites = 0;
    for _ in 0..20_000 {
        let (a, b) = (any_condition(rng, 2), any_condition(rng, 2));
        let both = condition::both(a.clone(), b.clone());
        let either = condition::either(a.clone(), b.clone());
        for tid in 0..3 {
            let holds = |condition: &Expr| condition.evaluate(&|_| tid) != Some(0);
            assert_eq!(holds(&both), holds(&a) && holds(&b), "{a:?} and {b:?}");
            assert_eq!(holds(&either), holds(&a) || holds(&b), "{a:?} or {b:?}");
        }
        let is_long = matches!(a, Expr::Binary(BinaryOp::And | BinaryOp::Or, ..));
        long_opposites += usize::from(is_long && either == condition::ALWAYS);
    }
    assert!(long_opposites > 0);
}
