//! What each part of a [`Slice`] does. `tests/compiled.rs` covers whole programs.

use super::{FunctionName, Slice, lower};
use crate::check::{Settings, Verdict, check};
use crate::code::effects::Drains;
use crate::code::{IrText, Options, Unit};
use crate::program::Program;

/// `left` runs `between` between its store and its load, and `right` is fenced.
fn library(between: &str, rest: &str) -> String {
    format!(
        "@x = internal global i32 0
@y = internal global i32 0
define i32 @left(ptr %p) {{
  store atomic i32 1, ptr @x release, align 4
  {between}
  %seen = load atomic i32, ptr @y seq_cst, align 4
  ret i32 %seen
}}
define i32 @right() {{
  store atomic i32 1, ptr @y seq_cst, align 4
  %seen = load atomic i32, ptr @x acquire, align 4
  ret i32 %seen
}}
{rest}
"
    )
}

/// `@work`, which runs `leaf` too often to be inlined.
fn large_function(leaf: &str) -> String {
    let mut text = format!("define internal void @f0(ptr %p) {{\n{leaf}\nret void\n}}\n");
    for depth in 1..=16 {
        let name = if depth == 16 { "work".to_owned() } else { format!("f{depth}") };
        let calls = format!("call void @f{}(ptr %p)\n", depth - 1).repeat(2);
        text += &format!("define internal void @{name}(ptr %p) {{\n{calls}ret void\n}}\n");
    }
    text
}

fn named(symbol: &str) -> FunctionName {
    FunctionName { unit: 0, symbol: symbol.to_owned() }
}

fn entries(symbols: &[&str]) -> Slice {
    Slice { entries: Some(symbols.iter().copied().map(named).collect()), ..Slice::default() }
}

fn summarising(symbol: &str, drains: Drains) -> Slice {
    Slice { summarised: vec![(named(symbol), drains)], ..Slice::default() }
}

fn racing(text: &str) -> Vec<(usize, u32)> {
    (1..).zip(text.lines()).filter(|it| it.1.ends_with("; races")).map(|it| (0, it.0)).collect()
}

fn program(text: &str, slice: &Slice) -> Program {
    let unit = Unit::new("input.ll", IrText::in_memory(text.to_owned()));
    lower(&[unit], &Options::default(), slice).unwrap().program
}

fn verdict(text: &str, slice: &Slice) -> Verdict {
    check(&program(text, slice), Settings::default()).verdict
}

#[test]
fn threads_start_in_the_entries_only() {
    let text = library("", "").replace("define i32 @right", "define hidden i32 @right");
    assert_eq!(verdict(&text, &entries(&["left"])), Verdict::Robust);
    assert_eq!(verdict(&text, &entries(&["left", "right"])), Verdict::NotRobust);
}

#[test]
fn an_entry_that_is_not_found_is_a_gap() {
    assert_eq!(verdict(&library("", ""), &entries(&["left", "absent"])), Verdict::Unknown);
}

#[test]
fn a_function_that_is_left_out_may_open_the_way() {
    let enable = "@on = internal global i32 0
define void @enable() {\n store atomic i32 1, ptr @on seq_cst, align 4\n ret void\n}";
    for load in ["load atomic i32, ptr @on acquire, align 4", "load i32, ptr @on"] {
        let guard = format!(
            "%on = {load}\n%off = icmp eq i32 %on, 0\nbr i1 %off, label %stop, label %go
stop:\nret i32 0\ngo:"
        );
        assert_eq!(
            verdict(&library(&guard, enable), &entries(&["left", "right"])),
            Verdict::Unknown
        );
    }
}

#[test]
fn a_summary_drains_as_it_is_told() {
    let text = library("call void @work(ptr null)", &large_function(""));
    assert_eq!(verdict(&text, &summarising("work", Drains::Always)), Verdict::Robust);
    assert_eq!(verdict(&text, &summarising("work", Drains::Maybe)), Verdict::Unknown);
    assert_eq!(verdict(&text, &summarising("work", Drains::Never)), Verdict::NotRobust);
}

#[test]
fn plain_accesses_race_where_the_slice_says() {
    let text = "define i32 @left(ptr %p) {
  store i32 1, ptr %p ; races
  %q = getelementptr i32, ptr %p, i64 1
  %seen = load i32, ptr %q ; races
  ret i32 %seen
}
define i32 @right(ptr %p) {
  %q = getelementptr i32, ptr %p, i64 1
  store i32 1, ptr %q ; races
  fence seq_cst
  %seen = load i32, ptr %p ; races
  ret i32 %seen
}";
    assert_eq!(verdict(text, &Slice::default()), Verdict::Robust);
    assert_ne!(verdict(text, &Slice { racing: racing(text), ..Slice::default() }), Verdict::Robust);
}

#[test]
fn a_summary_keeps_the_racing_stores_inside_it() {
    let work = large_function("store i32 1, ptr %p ; races");
    let text = library("fence seq_cst\ncall void @work(ptr @x)", &work);
    let slice = Slice { racing: racing(&text), ..summarising("work", Drains::Never) };
    assert_eq!(verdict(&text, &slice), Verdict::Unknown);
}

#[test]
fn a_spent_limit_leaves_a_gap_and_no_threads() {
    let text = library("call void @work(ptr null)", &large_function("fence seq_cst"));
    let program = program(&text, &Slice { instruction_limit: Some(1000), ..Slice::default() });
    assert_eq!((program.gaps.len(), program.threads.len()), (1, 0));
}

#[test]
fn the_layouts_of_an_unknown_rust_are_not_trusted() {
    let lock = "@_ZN3std3sys4sync5mutex5futex5Mutex14lock_contended17h0123456789abcdefE";
    for (version, expected) in [("1.95.0", Verdict::Robust), ("1.200.0", Verdict::Unknown)] {
        let rest = format!(
            "source_filename = \"input.0123abcd-cgu.0\"
declare void {lock}(ptr)\n!llvm.ident = !{{!0}}\n!0 = !{{!\"rustc version {version}\"}}"
        );
        let text = library(&format!("call void {lock}(ptr %p)"), &rest);
        assert_eq!(verdict(&text, &Slice::default()), expected, "{version}");
    }
}
