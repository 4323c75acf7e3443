//! C, C++ and Rust projects, through the binary and the real compilers.

pub mod common;

use common::{Output, Scratch};

/// Store buffering as a library. `left` stores on line 5 and loads on line 6; `right` is fenced.
const RUST: &str = "\
use std::sync::atomic::{AtomicBool, Ordering::*};
pub static X: AtomicBool = AtomicBool::new(false);
pub static Y: AtomicBool = AtomicBool::new(false);
pub fn left() -> bool {
    X.store(true, Release);
    Y.load(Acquire)
}
pub fn right() -> bool {
    Y.store(true, SeqCst);
    X.load(SeqCst)
}
";

/// The same in C and in C++, on the same lines.
const C: &str = "\
// Zwei Fäden.
int x, y;
int left(void)
{
    __atomic_store_n(&x, 1, __ATOMIC_RELEASE);
    return __atomic_load_n(&y, __ATOMIC_ACQUIRE);
}
int right(void)
{
    __atomic_store_n(&y, 1, __ATOMIC_SEQ_CST);
    return __atomic_load_n(&x, __ATOMIC_SEQ_CST);
}
";

const PAIR: [(u64, u64); 1] = [(5, 6)];

fn fenced(source: &str) -> String {
    source.replace("Release", "SeqCst").replace("RELEASE", "SEQ_CST")
}

fn manifest(name: &str, rest: &str) -> String {
    format!("[package]\nname = '{name}'\nversion = '0.1.0'\nedition = '2021'\n{rest}")
}

fn utf16(text: &str) -> Vec<u8> {
    "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|character| u8::try_from(character).unwrap()).collect()
}

/// The files of the store and the load of each `store-load` finding.
fn files_of_pairs(output: &Output) -> Vec<String> {
    let findings = output.findings();
    let pairs = findings.iter().filter(|finding| finding["rule"] == "store-load");
    let path = |place: &serde_json::Value| place["path"].as_str().unwrap().to_owned();
    pairs.map(|pair| format!("{} {}", path(&pair["write"]), path(&pair["read"]))).collect()
}

#[track_caller]
fn assert_error(output: &Output, words: &str) {
    assert_eq!(output.code, 2, "{output:#?}");
    assert!(output.stdout.contains(words) || output.stderr.contains(words), "{output:#?}");
}

#[test]
fn rust_twins_are_separate_programs() {
    let scratch = Scratch::with(&[("bad.rs", RUST), ("good.rs", &fenced(RUST))]);
    let output = scratch.check(&["bad.rs", "good.rs"]);
    assert_eq!(output.pairs(), PAIR);
    assert_eq!(output.verdicts()[1], "robust");
    assert_eq!(scratch.root().read_dir().unwrap().count(), 2, "nothing is left behind");
}

#[test]
fn rust_in_any_encoding_under_any_name_gives_the_clean_result() {
    let scratch = Scratch::default();
    let commented = format!("{RUST}// Zwei Fäden.\n");
    for (name, bytes) in [("@wide file.RS", utf16(RUST)), ("./-1.old.rs", latin1(&commented))] {
        scratch.write(name, bytes);
        let output = scratch.check(&[name]);
        assert_eq!(output.pairs(), PAIR, "{name}");
        assert_eq!(files_of_pairs(&output), [format!("{name} {name}")]);
    }
}

#[test]
fn a_generic_function_without_a_caller_is_checked() {
    let scratch = Scratch::with(&[("a.rs", &RUST.replace("left()", "left<T>(_: T)"))]);
    assert_eq!(scratch.check(&["a.rs"]).pairs(), PAIR);
}

/// A trait with so many implementations. All drain the buffer, but for the last.
fn with_barriers(source: &str, count: usize) -> String {
    let barrier = |number: usize| {
        let ordering = if number == count { "AcqRel" } else { "SeqCst" };
        format!(
            "pub struct B{number};
             impl Barrier for B{number} {{ fn run() {{ std::sync::atomic::fence({ordering}) }} }}\n"
        )
    };
    let sealed = "mod sealed { pub trait Barrier { fn run(); } } use sealed::Barrier;\n";
    [source, sealed, &(1..=count).map(barrier).collect::<String>()].concat()
}

#[test]
fn each_racing_implementation_of_a_bound_is_tried() {
    let source = RUST.replace("left()", "left<B: Barrier>()").replace("Y.load", "B::run(); Y.load");
    let scratch = Scratch::with(&[("a.rs", &with_barriers(&source, 20))]);
    assert_eq!(scratch.check(&["a.rs"]).pairs(), PAIR);
}

#[test]
fn more_implementations_than_can_be_tried_leave_no_proof() {
    let parameters: String = (0..70).map(|number| format!("P{number}: Barrier,")).collect();
    let source = RUST.replace("left()", &format!("left<{parameters}>()"));
    let source = source.replace("Y.load", "P69::run(); Y.load");
    let output = Scratch::with(&[("a.rs", &with_barriers(&source, 60))]).check(&["a.rs"]);
    assert_eq!(output.verdicts(), ["unknown"]);
    assert!(output.stdout.contains("needs too many instances, so `left`"), "{output:#?}");
}

#[test]
fn more_combinations_than_can_be_tried_leave_no_proof() {
    let source = RUST.replace("left()", "left<A: Barrier, B: Barrier>()");
    let source = source.replace("Y.load", "A::run(); B::run(); Y.load");
    let check = |count| Scratch::with(&[("a.rs", &with_barriers(&source, count))]).check(&["a.rs"]);
    assert_eq!(check(8).pairs(), PAIR);
    let output = check(9);
    assert_eq!(output.verdicts(), ["unknown"]);
    assert!(output.stdout.contains("needs too many instances, so `left`"), "{output:#?}");
}

#[test]
fn a_package_may_have_its_published_self_among_its_dependencies() {
    let published = Scratch::with(&[("Cargo.toml", &manifest("app", "")), ("src/lib.rs", "")]);
    published.commit();
    let url = format!("file://{}", published.root().display());
    let scratch = Scratch::with(&[
        (
            "Cargo.toml",
            &manifest("app", &format!("[dependencies.old]\npackage = 'app'\ngit = '{url}'")),
        ),
        ("src/lib.rs", RUST),
    ]);
    let mut command = scratch.command();
    command.env("CARGO_HOME", published.cache()).args(["check", "--format", "json", "."]);
    assert_eq!(Output::of(&mut command).pairs(), PAIR);
}

#[test]
fn a_pair_may_span_a_package_and_its_dependency() {
    let store = "pub fn set(x: &std::sync::atomic::AtomicBool) {\n\
                 x.store(true, std::sync::atomic::Ordering::Release) }";
    let scratch = Scratch::with(&[
        ("app/Cargo.toml", &manifest("app", "[dependencies]\nflag.path = '../flag'")),
        ("app/src/lib.rs", &RUST.replace("X.store(true, Release)", "flag::set(&X)")),
        ("flag/Cargo.toml", &manifest("flag", "")),
        ("flag/src/lib.rs", store),
    ]);
    for path in ["app", "app/Cargo.toml"] {
        let output = scratch.check(&[path]);
        assert_eq!(files_of_pairs(&output), ["app/src/lib.rs app/src/lib.rs"]);
        assert_eq!(output.pairs(), PAIR);
        assert_eq!(output.findings()[0]["write"]["stack"][0]["path"], "flag/src/lib.rs");
    }
}

#[test]
fn a_trait_of_a_dependency_is_met_by_its_type_that_the_package_returns() {
    let guards = "pub trait Guard: Sized {} pub struct LocalGuard; impl Guard for LocalGuard {}";
    let user = RUST.replace("left()", "left(_: &impl guards::Guard)")
        + "pub fn pin() -> guards::LocalGuard { guards::LocalGuard }
           struct Private; impl guards::Guard for Private {}";
    let scratch = Scratch::with(&[
        ("app/Cargo.toml", &manifest("app", "[dependencies]\nguards.path = '../guards'")),
        ("app/src/lib.rs", &user),
        ("guards/Cargo.toml", &manifest("guards", "")),
        ("guards/src/lib.rs", guards),
    ]);
    assert_eq!(scratch.check(&["app"]).pairs(), PAIR);
}

#[test]
fn every_member_of_a_workspace_is_checked() {
    let scratch = Scratch::with(&[
        ("Cargo.toml", "[workspace]\nmembers = ['crates/*']\nresolver = '2'"),
        ("crates/bad/Cargo.toml", &manifest("bad", "")),
        ("crates/bad/src/lib.rs", RUST),
        ("crates/good/Cargo.toml", &manifest("good", "")),
        ("crates/good/src/lib.rs", &fenced(RUST)),
    ]);
    let output = scratch.check(&["Cargo.toml"]);
    assert_eq!(files_of_pairs(&output), ["crates/bad/src/lib.rs crates/bad/src/lib.rs"]);
}

#[test]
fn named_modules_are_checked_once_through_their_crate() {
    let scratch = Scratch::with(&[
        ("Cargo.toml", &manifest("app", "")),
        ("src/lib.rs", "pub mod flags; pub mod user; use std::sync;"),
        ("src/flags.rs", &RUST.replace("std::sync", "crate::sync")),
        ("src/user.rs", "pub use crate::flags::X;"),
    ]);
    assert_eq!(scratch.check(&["src/flags.rs", "src/user.rs"]).pairs(), PAIR);
}

#[test]
fn a_named_file_behind_a_feature_is_unknown_until_that_is_enabled() {
    let scratch = Scratch::with(&[
        ("Cargo.toml", &manifest("app", "[features]\nextra = []")),
        ("src/lib.rs", "#[cfg(feature = \"extra\")] pub mod extra;"),
        ("src/extra.rs", RUST),
    ]);
    assert_eq!(scratch.check(&["src/extra.rs"]).verdicts(), ["unknown"]);
    assert_eq!(scratch.check(&["src/extra.rs", "--", "--features", "extra"]).pairs(), PAIR);
}

#[test]
fn a_repository_does_not_choose_the_compiler() {
    let scratch = Scratch::with(&[
        ("rust-toolchain.toml", "[toolchain]\npath = '/no/such/toolchain'"),
        (".cargo/config.toml", "[build]\nrustc = 'no-such-rustc'\ntarget = 'no-such-target'"),
        ("app/Cargo.toml", &manifest("app", "")),
        ("app/src/lib.rs", "pub fn idle() {}"),
        ("loose.rs", "pub fn idle() {}"),
    ]);
    let mut command = scratch.command();
    command.args(["check", "app", "loose.rs"]).env_remove("RUSTUP_TOOLCHAIN");
    let output = Output::of(&mut command);
    assert!(
        !output.stderr.contains("no-such") && !output.stderr.contains("no/such"),
        "{output:#?}"
    );
    assert!(
        !output.stdout.contains("no-such") && !output.stdout.contains("no/such"),
        "{output:#?}"
    );
}

#[test]
fn a_configured_flag_that_could_run_a_program_is_refused() {
    for (setting, flag) in [
        ("rustc-flags = ['-C', 'linker=tool']", "-C linker=tool"),
        ("clang-flags = ['-fplugin=tool.so']", "-fplugin=tool.so"),
    ] {
        let scratch = Scratch::with(&[("fencelint.toml", setting), ("a.rs", RUST)]);
        assert_error(&scratch.run(&["check", "a.rs"]), &format!("`{flag}` is not allowed"));
    }
}

#[test]
fn a_missing_compiler_is_named() {
    let scratch = Scratch::with(&[("a.c", C), ("a.rs", RUST)]);
    for (file, advice) in [("a.c", "install clang"), ("a.rs", "install Rust")] {
        let mut command = scratch.command();
        command.args(["check", file]).env_clear().env("PATH", scratch.root());
        assert_error(&Output::of(&mut command), advice);
    }
}

#[test]
fn a_compile_error_is_shown_and_other_files_are_still_checked() {
    let scratch = Scratch::with(&[("a.rs", "pub fn f() { missing() }"), ("b.rs", RUST)]);
    let output = scratch.check(&["a.rs", "b.rs"]);
    assert_error(&output, "cannot find function `missing`");
    assert_eq!(output.pairs(), PAIR);
}

#[test]
#[ignore = "needs clang"]
fn c_in_any_encoding_under_any_name_gives_the_clean_result() {
    let scratch = Scratch::default();
    for (name, bytes) in [
        ("wide.c", utf16(C)),
        ("wide.CPP", utf16(C)),
        ("OLD.C", latin1(C)),
        ("./-o.c", C.into()),
        ("@wide.c", C.into()),
        ("a $(b); 'c'.c", C.replace('\n', "\r\n").into()),
    ] {
        scratch.write(name, bytes);
        let output = scratch.check(&[name]);
        assert_eq!(output.pairs(), PAIR, "{name}");
        assert_eq!(files_of_pairs(&output), [format!("{name} {name}")]);
    }
}

#[test]
#[ignore = "needs clang"]
fn an_included_header_may_be_in_utf16() {
    let scratch = Scratch::with(&[("a.c", "#include \"wide.h\"")]);
    scratch.write("wide.h", utf16(C));
    let output = scratch.check(&["a.c"]);
    assert_eq!(files_of_pairs(&output), ["wide.h wide.h"]);
    assert_eq!(output.pairs(), PAIR);
}

#[test]
#[ignore = "needs clang"]
fn the_inline_functions_of_a_named_header_are_checked() {
    let header =
        C.replace("int left", "static inline int left").replace("int right", "inline int right");
    assert_eq!(Scratch::with(&[("a.h", &header)]).check(&["a.h"]).pairs(), PAIR);
}

#[test]
#[ignore = "needs clang"]
fn a_template_is_checked_with_or_without_an_instance() {
    let template = C.replace("int left", "template <class T> int left");
    let instantiated = format!("{template}template int left<int>();");
    let scratch = Scratch::with(&[("unused.cpp", &template), ("used.cpp", &instantiated)]);
    assert_eq!(scratch.check(&["unused.cpp"]).pairs(), PAIR);
    assert_eq!(scratch.check(&["used.cpp"]).pairs(), PAIR);
}

#[test]
#[ignore = "needs clang"]
fn a_pair_may_span_the_files_of_a_library() {
    let store = "__atomic_store_n(&x, 1, __ATOMIC_RELEASE);";
    let scratch = Scratch::with(&[
        ("lib/load.c", &C.replace(store, "void set(void); set();")),
        ("lib/store.c", &format!("extern int x;\nvoid set(void) {{ {store} }}")),
        (
            "db/compile_commands.json",
            r#"[{"directory": "../lib", "file": "load.c", "command": "cc -c load.c"},
                {"directory": "../lib", "file": "store.c", "arguments": ["cc", "-c", "store.c"]}]"#,
        ),
    ]);
    for paths in [&["lib"][..], &["lib/load.c", "lib/store.c"], &["db/compile_commands.json"]] {
        assert_eq!(files_of_pairs(&scratch.check(paths)), ["lib/store.c lib/load.c"], "{paths:?}");
    }
}

#[test]
#[ignore = "needs clang"]
fn c_twins_are_separate_programs() {
    let output = Scratch::with(&[("bad.c", C), ("good.c", &fenced(C))]).check(&["bad.c", "good.c"]);
    assert_eq!(files_of_pairs(&output), ["bad.c bad.c"]);
    assert_eq!(output.verdicts()[1], "robust");
}

#[test]
#[ignore = "needs clang"]
fn flags_come_from_the_database_the_configuration_and_the_command_line() {
    let scratch = Scratch::with(&[("src/a.c", &C.replace("__ATOMIC_RELEASE", "ORDER"))]);
    assert_error(&scratch.check(&["src/a.c"]), "undeclared identifier 'ORDER'");

    scratch.write(
        "build/compile_commands.json",
        r#"[{"directory": ".", "file": "../src/a.c",
             "command": "no-such-cc -DORDER=__ATOMIC_RELEASE -fplugin=no.so -MD -MF a.d -o a.o"}]"#,
    );
    assert_eq!(scratch.check(&["src/a.c"]).pairs(), PAIR);
    assert!(!scratch.root().join("a.d").exists());

    scratch.write("fencelint.toml", "clang-flags = ['-DORDER=__ATOMIC_SEQ_CST']");
    assert_eq!(scratch.check(&["src/a.c"]).verdicts(), ["robust"]);
    assert_eq!(scratch.check(&["src/a.c", "--", "-DORDER=__ATOMIC_RELAXED"]).pairs(), PAIR);
}
