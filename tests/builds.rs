//! How C and C++ files are compiled, cached and linked, through the binary and clang.
#![cfg(unix)]

pub mod common;

use std::fs::{self, File, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};
use std::time::{Duration, SystemTime};

use common::{Output, Scratch, database};

/// `left` stores on line 4 and loads on line 6, and what `BETWEEN` is decides the verdict.
const LEFT: &str = "\
#include \"flags.h\"
int left(void)
{
    __atomic_store_n(&x, 1, __ATOMIC_RELEASE);
    BETWEEN;
    return __atomic_load_n(&y, __ATOMIC_ACQUIRE);
}
";
const RIGHT: &str = "\
#include \"flags.h\"
int x, y;
int right(void) { __atomic_store_n(&y, 1, __ATOMIC_SEQ_CST); return __atomic_load_n(&x, __ATOMIC_SEQ_CST); }
";
const FLAGS: &str = "\
extern int x, y;
void barrier(void);
static inline int peek(void) { return __atomic_load_n(&x, __ATOMIC_ACQUIRE); }
#ifndef BETWEEN
#ifdef FAST
#define BETWEEN
#else
#define BETWEEN __sync_synchronize()
#endif
#endif
";
const PAIR: [(u64, u64); 1] = [(4, 6)];
const FENCE: &str = "void barrier(void) { __sync_synchronize(); }";
const NO_FENCE: &str = "void barrier(void) {}";

fn library() -> Scratch {
    Scratch::with(&[("lib/left.c", LEFT), ("lib/right.c", RIGHT), ("lib/flags.h", FLAGS)])
}

fn fast_library() -> Scratch {
    let scratch = library();
    scratch.edit("lib/flags.h", "#ifdef FAST", "#if 1");
    scratch
}

/// A clang that notes each of its runs, and first runs `script`.
struct Clang(Scratch);

impl Clang {
    fn new(script: &str) -> Self {
        let tools = Scratch::default();
        let log = tools.root().join("log");
        let text =
            format!("#!/bin/sh\necho \"$*\" >> '{}'\n{script}\nexec clang \"$@\"\n", log.display());
        fs::set_permissions(tools.write("clang", text), Permissions::from_mode(0o755)).unwrap();
        Self(tools)
    }

    fn command(&self, scratch: &Scratch) -> Command {
        let mut command = scratch.command();
        command
            .env("FENCELINT_CLANG", self.0.root().join("clang"))
            .args(["check", "--format", "json"]);
        command
    }

    /// The output, and the arguments of each run of clang.
    fn watch(&self, command: &mut Command) -> (Output, Vec<String>) {
        self.0.write("log", "");
        (Output::of(command), self.0.read("log").lines().map(String::from).collect())
    }
}

#[test]
#[ignore = "needs clang"]
fn the_cache_survives_a_move_and_compiles_only_what_changed() {
    let (scratch, clang) = (fast_library(), Clang::new(""));
    let check =
        |folder| clang.watch(clang.command(&scratch).current_dir(scratch.root().join(folder)));
    let (first, runs) = check("lib");
    assert_eq!(first.pairs(), PAIR);
    assert!(runs.iter().any(|run| run.contains("probes")), "{runs:#?}");

    fs::rename(scratch.root().join("lib"), scratch.root().join("moved")).unwrap();
    assert_eq!(check("moved"), (first, Vec::new()));

    scratch.edit("moved/right.c", "SEQ_CST);", "SEQ_CST); ");
    let (_, runs) = check("moved");
    assert!(!runs.is_empty() && runs.iter().all(|run| run.contains("right.c")), "{runs:#?}");
}

#[test]
#[ignore = "needs clang"]
fn a_new_header_that_hides_an_old_one_is_noticed() {
    let scratch = Scratch::with(&[("left.c", LEFT), ("right.c", RIGHT), ("late/flags.h", FLAGS)]);
    let check = || scratch.check(&["left.c", "right.c", "--", "-Iearly", "-Ilate"]);
    assert_eq!(check().pairs(), []);
    scratch.write("early/flags.h", format!("#define FAST\n{FLAGS}"));
    assert_eq!(check().pairs(), PAIR);
}

#[test]
#[ignore = "needs clang"]
fn runs_at_once_a_kill_and_damage_change_no_report() {
    let scratch = fast_library();
    let fresh = scratch.check(&["--no-cache"]);
    let check = || scratch.check(&[]);
    std::thread::scope(|scope| {
        for run in [(); 3].map(|()| scope.spawn(check)) {
            assert_eq!(run.join().unwrap(), fresh);
        }
    });

    let entries =
        fs::read_dir(scratch.cache().join("entries")).unwrap().map(|it| it.unwrap().path());
    for (number, path) in entries.filter(|path| path.is_file()).enumerate() {
        let mut bytes = fs::read(&path).unwrap();
        let middle = bytes.len() / 2;
        if number % 2 == 0 {
            bytes.truncate(middle)
        } else {
            bytes[middle] ^= 1
        }
        fs::write(&path, bytes).unwrap();
    }
    assert_eq!(check(), fresh);

    for moment in ["right.c", " -E ", "probes"] {
        let clang = Clang::new("case \"$*\" in *\"$MOMENT\"*) kill -KILL $PPID; exit;; esac");
        let mut command = clang.command(&scratch);
        command.env("TMPDIR", clang.0.root()).env("MOMENT", moment);
        assert_eq!(command.stdout(Stdio::null()).status().unwrap().code(), None, "{moment}");
        assert_eq!(Output::of(clang.command(&scratch).env("MOMENT", "never")), fresh, "{moment}");
    }
}

#[test]
#[ignore = "needs clang"]
fn the_cache_keeps_to_its_size() {
    let scratch = fast_library();
    assert_eq!(scratch.check(&[]).pairs(), PAIR);
    let old = scratch.cache().join("entries/old.ir");
    let file = File::create(&old).unwrap();
    file.set_len(2 << 20).unwrap();
    file.set_modified(SystemTime::now() - Duration::from_secs(86_400)).unwrap();
    for (megabytes, is_kept) in [("3", true), ("1", false)] {
        scratch.edit("lib/right.c", "x, y;", " x, y;");
        Output::of(scratch.command().arg("check").env("FENCELINT_CACHE_MB", megabytes));
        assert_eq!(old.exists(), is_kept);
    }
}

#[test]
#[ignore = "needs clang"]
fn a_clang_for_another_processor_is_told_to_compile_for_x86() {
    for (host, advice) in
        [("aarch64-linux-gnu", "g++-x86-64-linux-gnu"), ("arm64-apple-darwin", "xcode-select")]
    {
        let (scratch, clang) =
            (fast_library(), Clang::new(&format!("set -- --target={host} \"$@\"")));
        scratch.edit("lib/right.c", "int x", "void pause(void) { __builtin_ia32_pause(); } int x");
        assert_eq!(Output::of(&mut clang.command(&scratch)).pairs(), PAIR, "{host}");
        scratch.write("lib/system.c", "#include <not/installed.h>");
        assert!(Output::of(&mut clang.command(&scratch)).stdout.contains(advice), "{host}");
    }
}

#[test]
#[ignore = "needs clang"]
fn a_database_is_followed_however_it_spells_its_flags() {
    let scratch = library();
    scratch.write("lib/flags.rsp", "-O2 '-DFAST=1'\r\n");
    scratch.write("lib/fast.h", "#define FAST");
    scratch.write("lib/fast.h.gch", "another compiler's format");
    for flags in [
        "@flags.rsp",
        "-Wp,-MD,a.d,-DFAST",
        "--define-macro FAST",
        "-include fast.h -Winvalid-pch",
        "-Xclang -include-pch -Xclang fast.h.pch",
        "-DFAST -fconserve-stack -mno-fp-ret-in-387 -mavx512fp99 -march=znver9",
        "-DFAST -march=armv8.2-a+lse -mabi=lp64 -moutline-atomics --target=aarch64-linux-gnu",
    ] {
        let entries = database(&scratch.root().join("lib"), &["left.c", "right.c"], flags);
        scratch.write("build/compile_commands.json", entries);
        let output = scratch.check(&["build/compile_commands.json"]);
        assert!(output.pairs() == PAIR && output.findings().len() == 1, "{flags}: {output:#?}");
    }
    let entries = database(&scratch.root().join("lib"), &["left.c", "right.c"], "@missing.rsp");
    scratch.write("build/compile_commands.json", entries);
    assert_eq!(scratch.check(&["build/compile_commands.json"]).verdicts(), ["unknown"; 2]);
}

#[test]
#[ignore = "needs clang"]
fn both_builds_of_a_database_are_checked() {
    let scratch = library();
    let build = |flags| database(&scratch.root().join("lib"), &["left.c", "right.c"], flags);
    for (first, second) in [("-DFAST", ""), ("", "-DFAST")] {
        scratch.write("compile_commands.json", (build(first) + &build(second)).replace("][", ","));
        assert_eq!(scratch.check(&["compile_commands.json"]).pairs(), PAIR);
    }
}

#[test]
#[ignore = "needs clang"]
fn every_definition_that_a_link_may_choose_is_checked() {
    let weak = |text: &str| format!("__attribute__((weak)) {text}");
    let dummy = weak("void barrier(void) { __atomic_signal_fence(__ATOMIC_SEQ_CST); }");
    for (one, other, is_found) in [
        (weak(NO_FENCE), FENCE.to_owned(), false),
        (weak(FENCE), NO_FENCE.to_owned(), true),
        (weak(FENCE), dummy, true),
        (FENCE.to_owned(), NO_FENCE.to_owned(), true),
    ] {
        for (a, b) in [(&one, &other), (&other, &one)] {
            let scratch = library();
            scratch.write("lib/a.c", a);
            scratch.write("lib/b.c", b);
            let output = scratch.check(&["lib", "--", "-DBETWEEN=barrier()"]);
            assert_eq!(output.pairs() == PAIR, is_found, "{a} {b}: {output:#?}");
        }
    }
}

#[test]
#[ignore = "needs clang"]
fn a_library_may_span_two_configurations_and_lie_in_any_folder() {
    for folder in ["sub", "include/c++", "rustc/library", "__private"] {
        let scratch = library();
        fs::remove_file(scratch.root().join("lib/left.c")).unwrap();
        scratch.write(format!("lib/{folder}/left.c"), LEFT.replace("left", "__left"));
        scratch.write(format!("lib/{folder}/fencelint.toml"), "clang-flags = ['-DFAST']");
        assert_eq!(scratch.check(&["lib"]).pairs(), PAIR, "{folder}");
    }
}

#[test]
#[ignore = "needs clang"]
fn a_neighbour_that_does_not_compile_leaves_no_proof_and_no_empty_baseline() {
    let scratch = fast_library();
    scratch.run(&["check", "--write-baseline", "known.json"]);
    let baseline = scratch.read("known.json");
    scratch.edit("lib/left.c", "return", "retrun");
    assert_eq!(scratch.check(&[]).verdicts(), ["error", "unknown"]);
    assert_eq!(scratch.run(&["check", "--write-baseline", "known.json"]).code, 2);
    assert_eq!(scratch.read("known.json"), baseline);
}

#[test]
#[ignore = "needs clang"]
fn code_for_other_instruction_sets_does_not_stop_a_header() {
    let header = format!(
        "#include <immintrin.h>\ninline void tiles() {{ _tile_release(); }}\ninline int x, y;\n{}{}",
        LEFT.replace("#include \"flags.h\"\nint", "inline int").replace("BETWEEN", ""),
        RIGHT.replace("#include \"flags.h\"\nint x, y;\nint", "inline int"),
    );
    for name in ["a.hpp", "a.cpp"] {
        let output = Scratch::with(&[(name, &header)]).check(&[name]);
        assert!(output.pairs() == [(6, 8)] && output.findings().len() == 1, "{output:#?}");
    }
}
