//! How risk, contracts, coverage and dependencies show in a report.

pub mod common;

use common::{MANIFEST, RUST, Scratch};
use serde_json::json;

/// The load on line 8 may overtake three stores. `right` does the reverse only for `X`.
const MIXED: &str = "\
use std::sync::atomic::{AtomicBool, Ordering::*};
static A: AtomicBool = AtomicBool::new(false); static B: AtomicBool = AtomicBool::new(false);
static X: AtomicBool = AtomicBool::new(false); static Y: AtomicBool = AtomicBool::new(false);
pub fn left() -> bool {
    A.store(true, Relaxed);
    B.store(true, Relaxed);
    X.store(true, Release);
    Y.load(SeqCst)
}
pub fn right() -> bool { Y.store(true, SeqCst); X.load(SeqCst) }
pub fn watch() -> bool { Y.load(SeqCst) && A.load(Relaxed) && B.load(Relaxed) }
";

/// [`MIXED`] with only its low-risk pairs.
fn harmless() -> String {
    MIXED.replace("X.store(true, Release);", "")
}

#[test]
fn high_risk_pairs_come_first_and_low_risk_ones_get_a_line_for_each_store() {
    let scratch = Scratch::with(&[("a.rs", MIXED)]);
    let text = scratch.run(&["check"]).stdout;
    assert!(text.starts_with("error[store-load]: the load of `Y` may overtake the store to `X`"));
    assert!(text.contains("risk: high") && text.contains("10 │ pub fn right()"), "{text}");
    let (_, rest) = text.split_once("Low risk").unwrap();
    assert!(rest.contains("a.rs:5:7: [store-load] `A` may be overtaken by `Y` (line 8)"), "{text}");
    assert!(rest.contains("--fail-on high-risk") && !rest.contains("Witness"));
    assert!(rest.ends_with("1 high-risk pair, 3 low-risk pairs.\n"), "{text}");
    let whole = scratch.run(&["check", "--show-low-risk"]).stdout;
    assert_eq!(whole.matches("risk: low").count(), 3);

    let run = scratch.check(&["--level", "across-calls=off"]);
    let [low, high] = &run.findings()[..] else { panic!("{text}") };
    assert_eq!((&high["risk"], &high["other-writes"]), (&json!("high"), &json!(null)));
    assert!(high["evidence"].as_array().unwrap().len() > 1);
    assert_eq!((&low["write"]["line"], &low["other-writes"][0]["line"]), (&json!(6), &json!(5)));
}

#[test]
fn fail_on_high_risk_changes_the_exit_code_and_no_verdict() {
    let scratch = Scratch::with(&[("low.rs", &harmless()), ("mixed.rs", MIXED)]);
    let usual = scratch.check(&["low.rs"]);
    scratch.write("fencelint.toml", "fail-on = \"high-risk\"\n");
    let lenient = scratch.check(&["low.rs"]);
    assert_eq!((usual.code, lenient.code, lenient.verdicts()), (1, 0, usual.verdicts()));
    assert_eq!(scratch.run(&["check", "--quiet", "low.rs"]).stdout, "");
    assert_eq!(scratch.check(&["--fail-on", "any", "low.rs"]).code, 1);
    assert_eq!(scratch.check(&["--static-only", "--fail-on-unknown=false", "mixed.rs"]).code, 1);
}

#[test]
fn a_baseline_does_not_hide_a_pair_whose_risk_has_become_high() {
    let scratch = Scratch::with(&[("a.rs", &harmless())]);
    scratch.check(&["--write-baseline", "known.json"]);
    scratch.edit("a.rs", "X.load(SeqCst)", "A.load(SeqCst)");
    assert_eq!(scratch.check(&["--baseline", "known.json"]).code, 0);
    assert_eq!(scratch.check(&["--baseline", "known.json", "--fail-on", "high-risk"]).code, 1);
}

#[test]
fn fix_can_leave_low_risk_pairs() {
    let scratch = Scratch::with(&[("low.rs", &harmless()), ("mixed.rs", MIXED)]);
    let run = scratch.run(&["fix", "--write", "--high-risk", "."]);
    assert!(run.code == 0 && run.stderr.contains("1 fence (mixed.rs:7)"), "{run:#?}");
    assert_eq!(scratch.read("low.rs"), harmless());
    assert_eq!(scratch.run(&["fix", "--write", "."]).code, 0);
    assert_eq!(scratch.check(&[]).verdicts(), ["robust", "robust"]);
}

#[test]
fn a_waiver_on_a_static_or_a_field_is_about_its_pairs() {
    let waiver = "// fencelint: allow(store-load) a hint\n";
    let fields = "\
use std::sync::atomic::{AtomicBool, Ordering::*};
pub struct Flags {
    x: AtomicBool,
    y: AtomicBool,
    z: AtomicBool,
}
pub fn left(f: &Flags) -> bool { f.x.store(true, Release); f.y.load(SeqCst) }
pub fn right(f: &Flags) -> bool { f.y.store(true, SeqCst); f.x.load(SeqCst) || f.z.load(SeqCst) }
";
    for (text, line, code) in [
        (RUST, "static X", 0),
        (RUST, "static Y", 0),
        (fields, "    x:", 0),
        (fields, "    y:", 0),
        (fields, "    z:", 1),
    ] {
        let scratch = Scratch::with(&[("a.rs", &text.replace(line, &format!("{waiver}{line}")))]);
        let run = scratch.check(&["--level", "across-calls=off"]);
        assert_eq!((run.code, run.findings().len()), (code, 1 + code as usize), "{line}: {run:#?}");
    }
}

#[test]
#[ignore = "needs clang"]
fn a_waiver_on_a_member_in_a_header_is_about_its_pairs() {
    let scratch = Scratch::sample("library");
    let waived = "\natomic_int sleeping; /* fencelint: allow(store-load) polled */\n";
    scratch.edit("pool.h", "atomic_int sleeping;", waived);
    for flags in [&[][..], &["--static-only"]] {
        let run = scratch.check(flags);
        assert_eq!((run.code, &run.json()["summary"]["waived"]), (0, &json!(1)));
    }
}

#[test]
#[ignore = "needs clang"]
fn one_call_of_a_wrapper_may_hold_two_pairs() {
    let program = "\
static int enter(volatile int *a, volatile int *b, volatile int *c) {
    *a = 1;
    *b = 1;
    return *c;
}
static volatile int x, y, z;
int left(void) { return enter(&x, &y, &z); }
int right(void) { z = 1; __sync_synchronize(); return x + y; }
";
    let run = Scratch::with(&[("a.c", program)]).check(&[]);
    let stores: Vec<_> = run.findings().iter().map(|it| it["write"]["cell"].clone()).collect();
    assert_eq!(stores, ["x", "y"]);
}

#[test]
#[ignore = "needs clang"]
fn a_contract_is_printed_if_it_is_used_and_warned_of_if_not() {
    let scratch = Scratch::sample("barrier");
    scratch.write("fencelint.toml", "[contracts]\nfences = [\"barr*\", \"gone\"]\n");
    let run = scratch.check(&["use.c"]);
    assert_eq!(run.code, 0);
    let assumed = run.json()["files"][0]["assumptions"].to_string();
    assert!(assumed.contains("`barr*` drains") && !assumed.contains("gone"), "{assumed}");
    assert!(run.stderr.contains("`gone` matches no function") && run.stderr.contains("toml:2:"));
    assert!(scratch.run(&["check", "use.c"]).stdout.contains("assuming: by contract"));
}

#[test]
#[ignore = "needs clang"]
fn an_assumption_is_printed_only_where_it_can_matter() {
    let prelude = "#include <pthread.h>\n#include <stdatomic.h>\n";
    let cases = [
        (
            "no other process or device stores a member",
            "struct ring { atomic_int flags; };
             void clear(struct ring *r) { r->flags = 0; }
             int asleep(struct ring *r) { return r->flags; }",
        ),
        (
            "a mutex that is set up out of view",
            "extern pthread_mutex_t m; static atomic_int x;
             int get(void) { pthread_mutex_lock(&m); int r = x++; pthread_mutex_unlock(&m); return r; }",
        ),
        (
            "the optimiser keeps a use of the result",
            "static atomic_int x, y;
             void set(void) { if (atomic_exchange_explicit(&x, 1, memory_order_release)) y = 1; }",
        ),
    ];
    let assumed = |program: &str| {
        let run = Scratch::with(&[("a.c", &format!("{prelude}{program}\n"))]).check(&[]);
        run.json()["files"][0]["assumptions"].to_string()
    };
    let without = assumed("static atomic_int x;\nint next(void) { return x++; }");
    for (assumption, program) in cases {
        assert!(assumed(program).contains(assumption), "{}", assumed(program));
        assert!(!without.contains(assumption), "{without}");
    }
}

#[test]
fn an_allocator_of_the_program_is_assumed_not_to_race() {
    let allocator = "
use std::alloc::{GlobalAlloc, Layout, System};
struct Own;
unsafe impl GlobalAlloc for Own {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 { unsafe { System.alloc(layout) } }
    unsafe fn dealloc(&self, at: *mut u8, layout: Layout) { unsafe { System.dealloc(at, layout) } }
}
#[global_allocator]
static OWN: Own = Own;
";
    let is_assumed = |program: &str| {
        let run = Scratch::with(&[("a.rs", program)]).check(&[]);
        run.json()["files"][0]["assumptions"].to_string().contains("runs no allocator")
    };
    let fenced = RUST.replace("Release", "SeqCst");
    assert!(is_assumed(&format!("{fenced}{allocator}")) && !is_assumed(&fenced));
}

/// The risk of the pair whose load is on the line that ends with `// LOAD`.
fn risk_of_marked_load(program: &str) -> String {
    let program = format!("use std::sync::atomic::{{Ordering::*, *}};\n{program}");
    let line = program.lines().position(|line| line.ends_with("// LOAD")).unwrap() + 1;
    let findings = Scratch::with(&[("a.rs", &program)]).check(&[]).findings();
    let mut marked = findings.iter().filter(|it| it["read"]["line"] == line);
    let risks = marked.clone().map(|it| it["risk"].as_str().unwrap().to_owned());
    assert!(marked.next().is_some(), "{findings:#?}");
    risks.min().unwrap()
}

#[test]
fn a_weak_fence_has_a_high_risk_if_another_thread_fences_before_loading_the_cell() {
    let deque = "
pub struct Deque { top: AtomicIsize, bottom: AtomicIsize }
pub fn pop(d: &Deque, b: isize) -> bool {
    d.bottom.store(b, Relaxed);
    fence(Release);
    d.top.load(Relaxed) < b // LOAD
}
pub fn steal(d: &Deque) -> bool {
    let t = d.top.load(Acquire);
    fence(SeqCst);
    t < d.bottom.load(Acquire) && d.top.compare_exchange(t, t + 1, SeqCst, SeqCst).is_ok()
}";
    assert_eq!(risk_of_marked_load(deque), "high");
    assert_eq!(risk_of_marked_load(&deque.replace("fence(SeqCst);", "")), "low");
    assert_eq!(risk_of_marked_load(&deque.replace("fence(Release);", "")), "low");
    let alone = deque.replace("fence(SeqCst);", "").replace("fence(Release)", "fence(AcqRel)");
    assert_eq!(risk_of_marked_load(&alone), "high");
}

#[test]
fn a_reader_that_announces_itself_in_one_call_is_paired_with_a_fetch_in_the_next() {
    let epochs = "
pub struct Reader { epoch: AtomicUsize }
pub struct Shared { pointer: AtomicPtr<u8> }
pub fn pin(r: &Reader, epoch: usize) { r.epoch.store(epoch, Relaxed); fence(AcqRel); }
pub fn fetch(s: &Shared) -> *mut u8 {
    s.pointer.load(Acquire) // LOAD
}
pub fn replace(s: &Shared, new: *mut u8) -> *mut u8 { s.pointer.swap(new, AcqRel) }
pub fn is_idle(r: &Reader) -> bool { fence(SeqCst); r.epoch.load(Relaxed) == 0 }";
    assert_eq!(risk_of_marked_load(epochs), "high");
    assert_eq!(risk_of_marked_load(&epochs.replace("fence(AcqRel);", "")), "low");
}

#[test]
fn a_seq_cst_load_has_a_high_risk_against_a_longer_other_side() {
    let channel = "
pub struct Channel { closed: AtomicBool, sleepers: AtomicUsize, tries: AtomicUsize }
pub fn close(c: &Channel) -> bool {
    c.closed.store(true, Release);
    c.sleepers.load(SeqCst) > 0 // LOAD
}
pub fn rest(c: &Channel) -> bool {
    c.sleepers.fetch_add(1, SeqCst);
    c.tries.fetch_add(1, Relaxed); c.tries.fetch_add(1, Relaxed); c.tries.fetch_add(1, Relaxed);
    c.closed.load(SeqCst)
}";
    assert_eq!(risk_of_marked_load(channel), "high");
    assert_eq!(risk_of_marked_load(&channel.replace("load(SeqCst) >", "load(Acquire) >")), "low");
}

#[test]
fn two_rounds_of_a_callers_loop_are_not_side_by_side() {
    let ring = "
pub struct Ring { head: AtomicUsize, tail: AtomicUsize }
fn take(r: &Ring) {
    if r.tail.load(Acquire) == 0 { // LOAD
        std::thread::park();
    }
    r.head.store(1, Release);
}
pub fn drain(r: &Ring, n: usize) { for _ in 0..n { take(r) } }
pub fn put(r: &Ring) -> bool { r.tail.store(1, Release); r.head.load(Acquire) == 0 }";
    assert_eq!(risk_of_marked_load(ring), "low");
    let looping = ring.replace("Ring) {\n", "Ring) { for _ in 0..9 {\n").replace(";\n}", "; }\n}");
    assert_eq!(risk_of_marked_load(&looping), "high");
}

#[test]
fn a_star_stands_for_any_text_in_a_group() {
    let scratch = Scratch::with(&[("a.rs", RUST), ("fencelint.toml", "one-thread = [[\"*t\"]]")]);
    assert_eq!(scratch.check(&[]).verdicts(), ["robust"]);
}

#[test]
fn coverage_says_what_was_analysed() {
    let scratch = Scratch::with(&[("a.rs", RUST)]);
    let coverage = &scratch.check(&[]).json()["files"][0]["coverage"][0];
    let entries = coverage["entry-points"].to_string();
    assert!(entries.contains("left") && entries.contains("right"), "{coverage}");
    assert_eq!((&coverage["racing-cells"], &coverage["not-analysed"]), (&json!(2), &json!([])));
    assert!(scratch.run(&["check"]).stdout.contains("and 2 racing cells, from"));
}

#[test]
#[ignore = "needs clang"]
fn a_racing_function_that_is_never_reached_is_listed() {
    let program = "volatile int x;\nvoid idle(void) { x = 1; }\nint main(void) { return x; }\n";
    let scratch = Scratch::with(&[("a.c", program)]);
    let left = &scratch.check(&[]).json()["files"][0]["coverage"][0]["not-analysed"][0];
    assert_eq!((&left["kind"], &left["line"]), (&json!("never-reached"), &json!(2)));
    assert!(scratch.run(&["check"]).stdout.contains("not analysed: a.c:2:"));
}

#[test]
fn a_finding_in_a_dependency_says_so_and_is_listed_once() {
    let user = |name: &str| {
        MANIFEST.replace("flags", name) + "[dependencies]\nflags = { path = \"../../flags\" }\n"
    };
    let calls = "pub fn a() -> bool { flags::left() }\npub fn b() -> bool { flags::right() }\n";
    let scratch = Scratch::with(&[
        ("flags/Cargo.toml", MANIFEST),
        ("flags/src/lib.rs", RUST),
        ("app/Cargo.toml", "[workspace]\nmembers = [\"one\", \"two\"]\n"),
        ("app/one/Cargo.toml", &user("one")),
        ("app/one/src/lib.rs", calls),
        ("app/two/Cargo.toml", &user("two")),
        ("app/two/src/lib.rs", calls),
    ]);
    let run = scratch.check(&["app"]);
    assert_eq!(run.pairs(), [(5, 6)], "{run:#?}");
    assert_eq!(run.findings()[0]["dependency"], "flags 0.1.0");
    assert!(scratch.run(&["check", "app"]).stdout.contains("in the dependency `flags 0.1.0`"));
    scratch.run(&["fix", "--write", "app"]);
    assert_eq!(scratch.read("flags/src/lib.rs"), RUST);
}
