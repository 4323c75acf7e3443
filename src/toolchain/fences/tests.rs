use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::source::FileId;

/// Fences the statement at each `@`, and writes the fence as `F;`.
fn fenced(path: &str, marked: &str) -> Result<String, String> {
    let mut sites = Vec::new();
    for (line, text) in (1..).zip(marked.lines()) {
        for (earlier, (at, _)) in text.match_indices('@').enumerate() {
            sites.push(Span::at(FileId::INPUT, line, (at - earlier + 1) as u32));
        }
    }
    let source = Source::from_text(path, marked.replace('@', ""));
    let text = insert_fences(&source, &sites).map_err(|error| error.message)?;
    Ok(text
        .replace("__atomic_thread_fence(__ATOMIC_SEQ_CST)", "F")
        .replace("core::sync::atomic::fence(core::sync::atomic::Ordering::SeqCst)", "F"))
}

#[test]
fn c_statements_get_a_fence_in_their_own_layout() {
    for (before, after) in [
        ("{\n\tx @= 1; // set\n\ty;\n}", "{\n\tx = 1; // set\n\tF;\n\ty;\n}"),
        ("{\r\n  @f(1,\r\n    2);\r\n}", "{\r\n  f(1,\r\n    2);\r\n  F;\r\n}"),
        ("{ x @= @f(\";\"); y; }", "{ x = f(\";\"); F; y; }"),
        ("{ if (a) x @= 1; else y @= 2; }", "{ if (a) { x = 1; F; } else { y = 2; F; } }"),
        ("{\n  for (;;)\n    x @= 1;\n}", "{\n  for (;;) {\n    x = 1;\n    F;\n  }\n}"),
        ("{ do x @= 1; while (a); }", "{ do { x = 1; F; } while (a); }"),
        ("{ each(n, l) n->x @= 1; }", "{ each(n, l) { n->x = 1; F; } }"),
        ("{ case A::b: out: x @= 1; }", "{ case A::b: out: x = 1; F; }"),
        ("{ if (a) {} x @= 1; }", "{ if (a) {} x = 1; F; }"),
        ("{\n#if A\n  x @= 1;\n#endif\n}", "{\n#if A\n  x = 1;\n  F;\n#endif\n}"),
        ("{\n  x @= 1; /* a\n b */\n}", "{\n  x = 1; F; /* a\n b */\n}"),
        ("{ run([&] { x.@store(1); }); }", "{ run([&] { x.store(1); F; }); }"),
    ] {
        assert_eq!(fenced("a.c", before).as_deref(), Ok(after));
    }
}

#[test]
fn rust_statements_get_a_fence_in_their_own_layout() {
    for (before, after) in [
        ("{\n    x.@store(1);\n    y\n}", "{\n    x.store(1);\n    F;\n    y\n}"),
        ("{\n    x.@store(1)\n}", "{\n    x.store(1);\n    F;\n}"),
        ("{\n    x.@store(1) // set\n}", "{\n    x.store(1); // set\n    F;\n}"),
        ("{ unsafe { p.@write_volatile(1) }; }", "{ unsafe { p.write_volatile(1) }; F; }"),
        ("{ unsafe { @X = 1 } y }", "{ unsafe { X = 1; F; } y }"),
        ("{ A => f(), B => x.@store(1), }", "{ A => f(), B => { x.store(1); F; }, }"),
        ("{ if !(a) { x.@store(1); } }", "{ if !(a) { x.store(1); F; } }"),
        ("{ let v = @set::<A, B>(|| 1)?; }", "{ let v = set::<A, B>(|| 1)?; F; }"),
    ] {
        assert_eq!(fenced("a.rs", before).as_deref(), Ok(after));
    }
}

#[test]
fn what_is_not_understood_is_refused_with_the_reason() {
    for (path, marked, reason) in [
        ("a.c", "#define SET { x @= 1; }", "macro"),
        ("a.c", "{ while ((x @= 1) && y) z; }", "condition"),
        ("a.c", "{ for (x @= 1; y; ) {} }", "condition"),
        ("a.c", "{ return x @= 1; }", "leaves the block"),
        ("a.c", "{ v = ({ x @= 1; }); }", "value is used"),
        ("a.c", "{ if (a)\n#if B\n x @= 1;\n#endif\n}", "directive"),
        ("a.c", "{ x; } @// nothing", "not in the code"),
        ("a.rs", "macro_rules! m { () => { x.@store(1); } }", "macro"),
        ("a.rs", "{ spawn(move || x.@store(1)); }", "closure"),
        ("a.rs", "{ if @set() { y } z; }", "condition"),
        ("a.rs", "{ @set() }", "value is used"),
        ("a.rs", "{ S { a: x.@store(1) } }", "value is used"),
        ("a.ll", "@store", "IR"),
    ] {
        let error = fenced(path, marked).expect_err(marked);
        assert!(error.contains(reason), "{marked}: {error}");
    }
}

#[test]
fn the_standard_spelling_is_used_where_it_is_in_scope() {
    for (path, marked, fence) in [
        (
            "a.c",
            "#include <stdatomic.h>\n{ x @= 1; }",
            "; atomic_thread_fence(memory_order_seq_cst);",
        ),
        ("a.cc", "#include <atomic>\n{ x @= 1; }", "; std::atomic_thread_fence("),
        ("a.c", "#if A\n#include <stdatomic.h>\n#endif\n{ x @= 1; }", "; F;"),
        ("a.rs", "use std::sync; { x.@store(1); }", "; std::sync::atomic::fence("),
    ] {
        assert!(fenced(path, marked).unwrap().contains(fence), "{marked}");
    }
}

proptest! {
    #![proptest_config(Config { cases: 4000, rng_seed: RngSeed::Fixed(1), ..Config::default() })]

    #[test]
    fn an_edit_of_any_text_only_inserts(
        marked in r#"\{?([{}()\[\];,:|#'"\\\n é@!=]|if |case |=>|/\*|\*/|//|x|r|unsafe|store){0,24}\}?"#,
        path in "a\\.(c|rs)",
    ) {
        if let Ok(text) = fenced(&path, &marked) {
            let mut edited = text.chars();
            prop_assert!(marked.replace('@', "").chars().all(|kept| edited.any(|c| c == kept)));
        }
    }
}
