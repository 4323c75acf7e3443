//! C, C++, Rust and LLVM IR, against the marks in `corpus/code`. `corpus/README.md` describes them.

pub mod common;

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use common::{Output, Scratch};
use rayon::prelude::*;
use serde_json::Value;

fn corpus() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus/code")
}

fn files_in(folders: &[&str], extensions: &[&str]) -> Vec<PathBuf> {
    let entries = folders.iter().flat_map(|folder| fs::read_dir(corpus().join(folder)).unwrap());
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| {
        path.extension().is_some_and(|found| extensions.iter().any(|e| found == *e))
    });
    assert!(!paths.is_empty());
    paths
}

fn marked(source: &str, mark: &str) -> Vec<u64> {
    (1..).zip(source.lines()).filter(|(_, line)| line.ends_with(mark)).map(|(n, _)| n).collect()
}

fn with_fences(source: &str, fence: &str) -> String {
    source.replace("// FENCE: ", "").replace("// FENCE", fence)
}

/// Checks `text` as a file called `name`, with the flags that `source` asks for.
fn check(name: &str, text: &str, source: &str) -> Output {
    let flags = source.lines().filter_map(|line| line.strip_prefix("// flags: "));
    let arguments: Vec<_> = flags.flat_map(str::split_whitespace).chain([name]).collect();
    Scratch::with(&[(name, text)]).check(&arguments)
}

fn assert_robust(name: &str, output: &Output) {
    assert_eq!(output.verdicts(), ["robust"], "{name}: {}", output.stdout);
}

/// Each marked load is reported with a marked store, and with a witness if there is a `main`.
fn assert_meets_marks(name: &str, source: &str, output: &Output) {
    let (stores, loads) = (marked(source, "// STORE"), marked(source, "// LOAD"));
    if let Some(reason) = source.lines().find_map(|line| line.strip_prefix("// unknown: ")) {
        assert_eq!(output.verdicts(), ["unknown"], "{name}");
        return assert!(output.stdout.contains(reason), "{name}: {}", output.stdout);
    }
    if loads.is_empty() {
        return assert_robust(name, output);
    }
    // A mark in a wrapper lies in the stack of the place that is reported.
    let lines = |place: &Value| -> Vec<u64> {
        let stack = place["stack"].as_array().into_iter().flatten();
        [place].into_iter().chain(stack).filter_map(|frame| frame["line"].as_u64()).collect()
    };
    let has_marked_store = |finding: &Value| {
        let others = finding["other-writes"].as_array().into_iter().flatten();
        others.chain([&finding["write"]]).flat_map(lines).any(|line| stores.contains(&line))
    };
    let findings = output.findings();
    let pairs = findings.iter().filter(|it| it["rule"] == "store-load" && has_marked_store(it));
    let found: Vec<_> = pairs.flat_map(|finding| lines(&finding["read"])).collect();
    for load in loads {
        assert!(found.contains(&load), "{name}: nothing on line {load} in {:?}", output.pairs());
    }
    if source.contains(" main(") && !source.contains("// no witness") {
        assert_eq!(output.verdicts(), ["not-robust"], "{name}");
    }
}

fn check_sources(paths: Vec<PathBuf>, fence: &str) {
    let check_one = |path: &Path| {
        let name = path.file_name().unwrap().to_str().unwrap();
        let source = fs::read_to_string(path).unwrap();
        assert_meets_marks(name, &source, &check(name, &source, &source));
        if source.contains("// FENCE") {
            assert_robust(name, &check(name, &with_fences(&source, fence), &source));
        }
    };
    // One failure must not hide the others.
    let fails = |path: &PathBuf| std::panic::catch_unwind(|| check_one(path)).is_err();
    let failed: Vec<_> = paths.into_par_iter().filter(fails).collect();
    assert!(failed.is_empty(), "{failed:?}");
}

#[test]
fn rust_programs_meet_their_marks() {
    let fence = "std::sync::atomic::fence(std::sync::atomic::Ordering::SeqCst);";
    check_sources(files_in(&[".", "reports", "traps"], &["rs"]), fence);
}

#[test]
#[ignore = "needs clang"]
fn c_and_cpp_programs_meet_their_marks() {
    check_sources(files_in(&[".", "reports", "traps"], &["c", "cpp"]), "__sync_synchronize();");
}

#[test]
fn checked_in_ir_meets_the_marks_of_its_source() {
    for path in files_in(&["ir"], &["ll"]) {
        let name = path.file_name().unwrap().to_str().unwrap();
        let source = fs::read_to_string(corpus().join(path.file_stem().unwrap())).unwrap();
        let fenced = fs::read_to_string(&path).unwrap();
        assert_robust(name, &check(name, &fenced, &source));
        let unfenced = fenced.replace("fence seq_cst", "fence acq_rel");
        assert_meets_marks(name, &source, &check(name, &unfenced, &source));
    }
}

/// A library of two functions, of which `left` runs `between` between its store and its load.
fn store_buffering(between: &str, declarations: &str) -> String {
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
{declarations}
"
    )
}

fn check_ir(text: &str) -> Output {
    check("input.ll", text, "")
}

#[test]
fn a_value_too_wide_to_follow_is_no_error() {
    let between = "%all = load [4096 x i8], ptr %p\n  store [4096 x i8] %all, ptr %p";
    assert_eq!(check_ir(&store_buffering(between, "")).pairs(), [(4, 7)]);
}

#[test]
fn explain_and_facts_show_what_the_summaries_conclude() {
    let scratch = Scratch::with(&[("a.rs", common::RUST)]);
    let text = scratch.run(&["explain", "a.rs"]).stdout;
    let open =
        "the store to `X` (a.rs, line 5) MAY NEED A FENCE:\n    the load of `Y` (a.rs, line 6)";
    assert!(text.contains(open), "{text}");
    assert!(text.contains("`Y` (a.rs, line 9) needs no fence: it is a locked"), "{text}");
    let relations = "RacingStore,CandidatePair";
    scratch.run(&["facts", "--relation", relations, "--out-dir", "out", "a.rs"]);
    assert_eq!(scratch.read("out/CandidatePair.facts"), "a.rs\t5\ta.rs\t6\thigh\n");
    assert_eq!(scratch.read("out/RacingStore.facts"), "a.rs\t5\tX\topen\na.rs\t9\tY\tdrains\n");
}

#[test]
fn only_what_x86_locks_or_fences_drains() {
    let declarations = "declare i32 @pthread_mutex_lock(ptr)\ndeclare void @hook()";
    let assembly = |text: &str| format!("call void asm sideeffect \"{text}\", \"~{{memory}}\"()");
    let draining = [
        "fence seq_cst".to_owned(),
        "store atomic i8 0, ptr %p seq_cst, align 1".to_owned(),
        "%old = atomicrmw or ptr %p, i8 1 monotonic".to_owned(),
        "%old = atomicrmw or ptr %p, i8 0 seq_cst".to_owned(),
        "%old = cmpxchg weak ptr %p, i8 0, i8 1 monotonic monotonic".to_owned(),
        "%status = call i32 @pthread_mutex_lock(ptr %p)".to_owned(),
        assembly("mfence"),
        assembly("lock; addl $$0, -4(%rsp)"),
    ];
    for between in draining {
        assert_robust(&between, &check_ir(&store_buffering(&between, declarations)));
    }
    let buffering = [
        "fence acq_rel".to_owned(),
        "fence syncscope(\"singlethread\") seq_cst".to_owned(),
        "call void @hook()".to_owned(),
        "%old = atomicrmw or ptr @y, i32 0 monotonic".to_owned(),
        assembly(""),
        assembly("pause"),
        assembly("sfence; lfence"),
    ];
    for between in buffering {
        let output = check_ir(&store_buffering(&between, declarations));
        assert!(output.pairs().contains(&(4, 6)), "{between}");
    }
}

#[test]
fn an_unusual_construct_neither_hides_a_pair_nor_casts_doubt_behind_a_fence() {
    let declarations = "declare i32 @_setjmp(ptr)
declare void @later(ptr)
@table = internal constant { ptr } { ptr @right }";
    for between in [
        "br i1 undef, label %again, label %on\nagain:\n%it = call i32 @left(ptr %p)\nbr label %on\non:",
        "%again = call i32 @_setjmp(ptr %p)",
        "call void @later(ptr @table)",
        "call void @later(ptr @right)",
    ] {
        let output = check_ir(&store_buffering(between, declarations));
        assert!(output.pairs().iter().any(|pair| pair.0 == 4), "{between}: {}", output.stdout);
        let fenced = format!("fence seq_cst\n{between}");
        assert_robust(between, &check_ir(&store_buffering(&fenced, declarations)));
    }
}

#[test]
fn a_store_that_is_weaker_than_tso_is_a_doubt() {
    let output =
        check_ir(&store_buffering("fence seq_cst\nstore i32 1, ptr %p, !nontemporal !0", ""));
    assert_eq!(output.verdicts(), ["unknown"]);
    assert!(output.stdout.contains("a non-temporal store"), "{}", output.stdout);
}

#[test]
fn threads_that_optimised_rust_starts_are_not_overlooked() {
    let start = "@_ZN3std2rt19lang_start_internal17h0123456789abcdefE";
    let spawn = "@_ZN3std3sys6thread4unix6Thread3new17h0123456789abcdefE";
    let program = format!(
        "declare void {start}(ptr)
declare void {spawn}(ptr)
define internal void @user_main() {{
  call void {spawn}(ptr @right)
  %seen = call i32 @left(ptr null)
  ret void
}}
define i32 @main() {{
  %closure = alloca ptr
  store ptr @user_main, ptr %closure
  call void {start}(ptr %closure)
  ret i32 0
}}"
    );
    assert_eq!(check_ir(&store_buffering("", &program)).pairs(), [(4, 6)]);
}

#[test]
fn a_misspelt_one_thread_name_gets_a_suggestion() {
    let library = store_buffering("", "");
    let slip = check("input.ll", &library, "// flags: --one-thread left,rihgt");
    assert_eq!(slip.code, 2);
    assert!(slip.stdout.contains("did you mean `right`?"), "{}", slip.stdout);
    assert_eq!(check("input.ll", &library, "// flags: --one-thread elsewhere").code, 1);
}

#[test]
fn bad_ir_is_refused_with_its_line() {
    let deep = format!("%v = load {}i8{}, ptr %p", "[1 x ".repeat(5000), "]".repeat(5000));
    for (between, cause) in [
        ("frobnicate i32 1", "`frobnicate` is no LLVM instruction"),
        ("store i32 %nothing, ptr %p", "never defined"),
        ("store i32 1, ptr @nowhere", "`@nowhere` is not declared"),
        ("store i32 1,", "expected a type"),
        (&deep, "nested more than"),
    ] {
        let output =
            Scratch::with(&[("bad.ll", &store_buffering(between, ""))]).run(&["check", "bad.ll"]);
        let said = output.stdout + &output.stderr;
        assert_eq!(output.code, 2);
        assert!(said.contains("bad.ll:5") && said.contains(cause), "{said:.600}");
    }
    assert!(
        check_ir("target triple = \"aarch64-unknown-linux-gnu\"").stdout.contains("only x86-64")
    );
}

#[test]
fn damaged_ir_never_causes_a_fault() {
    let (mut random, scratch) = (fastrand::Rng::with_seed(6), Scratch::default());
    let mut paths = files_in(&["ir"], &["ll"]);
    paths.sort();
    for (number, path) in paths.iter().cycle().take(150).enumerate() {
        let text = fs::read_to_string(path).unwrap();
        let mut words: Vec<_> = text.split(' ').collect();
        let (at, other) = (random.usize(..words.len()), random.usize(..words.len()));
        match number % 4 {
            0 => words.truncate(at),
            1 => words[at] = "9223372036854775807,",
            _ => words[at] = words[other],
        }
        scratch.write(format!("{number}.ll"), words.join(" "));
    }
    let output = scratch.check(&["--static-only", "."]);
    assert!(output.code <= 2 && !output.stdout.contains("internal"), "{}", output.stderr);
    assert!(!output.stderr.contains("panicked"), "{}", output.stderr);
}

#[test]
fn a_fence_counts_however_deep_it_lies() {
    let mut library = String::from("define internal void @f0() {\nfence seq_cst\nret void\n}\n");
    for depth in 1..5000 {
        let call = format!("call void @f{}()", depth - 1);
        writeln!(library, "define internal void @f{depth}() {{\n{call}\nret void\n}}").unwrap();
    }
    assert_robust("deep", &check_ir(&store_buffering("call void @f4999()", &library)));
    let unfenced = library.replace("seq_cst", "acq_rel");
    assert_eq!(check_ir(&store_buffering("call void @f4999()", &unfenced)).pairs(), [(4, 6)]);
}

#[test]
fn calls_that_double_at_each_level_are_not_inlined() {
    let mut library = String::from(
        "define internal void @f0() {
        store atomic i32 1, ptr @level release, align 4
        %seen = load atomic i32, ptr @level acquire, align 4
        ret void
        }
        @level = global i32 0\n",
    );
    for depth in 1..=40 {
        let call = format!("call void @f{}()\n", depth - 1).repeat(2);
        writeln!(library, "define internal void @f{depth}() {{\n{call}ret void\n}}").unwrap();
    }
    library += "define i32 @main() {\ncall void @shared()\ncall void @f40()\nret i32 0\n}
        declare void @shared()\n";
    assert_robust("doubling", &check_ir(&library));
}

#[test]
fn memory_behind_a_pointer_from_unseen_code_may_hold_anything() {
    let check_setting = "%settings = load ptr, ptr @settings
  %on = load i1, ptr %settings
  br i1 %on, label %go, label %stop
stop:
  ret i32 0
go:";
    let rest = "@settings = internal global ptr null
declare ptr @getenv(ptr)
declare i32 @pthread_create(ptr, ptr, ptr, ptr)
define i32 @main() {
  %thread = alloca i64
  %found = call ptr @getenv(ptr null)
  store ptr %found, ptr @settings
  %status = call i32 @pthread_create(ptr %thread, ptr null, ptr @left, ptr null)
  %seen = call i32 @right()
  ret i32 %seen
}";
    assert_eq!(check_ir(&store_buffering(check_setting, rest)).pairs(), [(4, 11)]);
}

#[test]
fn a_switch_with_many_cases_is_followed() {
    let cases = || 0..8000;
    let labels: String = cases().map(|case| format!("i32 {case}, label %case{case}\n")).collect();
    let blocks: String = cases().map(|case| format!("case{case}:\nbr label %end\n")).collect();
    let values: String = cases().map(|case| format!(", [{case}, %case{case}]")).collect();
    let switch = format!(
        "%key = load i32, ptr %p\nswitch i32 %key, label %other [\n{labels}]\n{blocks}other:
br label %end\nend:\n%value = phi i32 [0, %other]{values}\nstore i32 %value, ptr %p"
    );
    assert_eq!(check_ir(&store_buffering(&switch, "")).pairs().len(), 1);
}

/// The line and the result of each assert.
fn prove(name: &str, source: &str) -> Vec<(u64, String)> {
    let report = Scratch::with(&[(name, source)]).run(&["prove", "--format", "json", name]).json();
    let asserts = report["asserts"].as_array().unwrap().iter();
    asserts
        .map(|it| (it["line"].as_u64().unwrap(), it["result"].as_str().unwrap().into()))
        .collect()
}

fn assert_proves_marks(name: &str, fence: &str) {
    let source = fs::read_to_string(corpus().join("asserts").join(name)).unwrap();
    let (failing, holding) = (marked(&source, "// FAILS")[0], marked(&source, "// HOLDS")[0]);
    let results = |first: &str| [(failing, first.to_owned()), (holding, "proved".to_owned())];
    assert_eq!(prove(name, &source), results("fails"));
    assert_eq!(prove(name, &with_fences(&source, fence)), results("proved"));
    for (format, assert) in [("tso", "assert 0;"), ("promela", "assert(")] {
        let output = Scratch::with(&[(name, &source)]).run(&["abstract", "--format", format, name]);
        assert!(output.stdout.contains(assert), "{output:#?}");
    }
}

#[test]
fn the_assertions_of_rust_are_proved_or_refuted() {
    assert_proves_marks("turnstile.rs", "fence(SeqCst);");
}

#[test]
#[ignore = "needs clang"]
fn the_assertions_of_c_are_proved_or_refuted() {
    assert_proves_marks("turnstile.c", "atomic_thread_fence(memory_order_seq_cst);");
}

#[test]
#[ignore = "needs clang"]
fn an_assertion_that_is_not_inlined_is_not_proved() {
    let source = "#include <assert.h>
static int depth(int n) { assert(n != 3); return n ? depth(n - 1) + 1 : 0; }
_Atomic int level;
int main(void) { assert(level == 0); return depth(5); }";
    assert_eq!(Scratch::with(&[("deep.c", source)]).run(&["prove", "deep.c"]).code, 1);
}
