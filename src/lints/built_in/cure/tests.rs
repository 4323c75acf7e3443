use super::*;
use crate::program::{Address, Copies, Detail, Expr, Flow, Op, Origin, Region};
use crate::source::Span;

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
        program.add_step(from, to, op, Origin { span: Span::at(FileId::INPUT, line, 1), detail });
        from = to;
    }
    program
}

#[test]
fn the_cure_is_in_the_language_of_the_file() {
    for (path, expected) in [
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
    assert_eq!(
        notes.iter().map(|note| program.steps[note.step].origin.span.line).collect::<Vec<_>>(),
        [2, 3]
    );
    assert!(notes[0].explanation.starts_with("a `release` fence"));
    assert!(notes[1].explanation.starts_with("a `seq_cst` load"));
}
