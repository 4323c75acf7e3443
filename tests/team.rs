//! The commands on a program of several files.

pub mod common;

use std::process::Command;

use common::{BUGGY, MANIFEST, Output, RUST, Scratch, database, fixed};
use serde_json::{Value, json};

fn place(value: &Value) -> String {
    format!("{}:{}", value["path"].as_str().unwrap(), value["line"])
}

#[test]
#[ignore = "needs clang"]
fn a_file_is_checked_alone_unless_its_program_is_asked_for() {
    let (library, barrier) = (Scratch::sample("library"), Scratch::sample("barrier"));
    assert_eq!(library.check(&["worker.c"]).each_file("path"), ["worker.c"]);
    assert_eq!(barrier.check(&["use.c"]).code, 1);
    for flag in ["--whole-program", "--skip-unrelated"] {
        for file in ["worker.c", "submit.c", "pool.h"] {
            let run = library.check(&[flag, file]);
            assert_eq!((run.code, run.pairs()), (1, vec![(3, 4)]), "{file}: {run:#?}");
        }
        assert_eq!(barrier.check(&[flag, "use.c"]).code, 0);
    }
}

#[test]
#[ignore = "needs clang"]
fn the_program_of_a_file_is_that_of_its_database() {
    let scratch = Scratch::sample("barrier");
    scratch.write("other/barrier.c", "#error this is for another processor\n");
    scratch.edit("barrier.c", "__ATOMIC_SEQ_CST", "ORDER");
    for (order, code) in [("SEQ_CST", 0), ("RELEASE", 1)] {
        let flags = format!("-DORDER=__ATOMIC_{order}");
        let listed = database(scratch.root(), &["barrier.c", "use.c"], &flags);
        scratch.write("compile_commands.json", listed);
        let run = scratch.check(&["--skip-unrelated", "use.c"]);
        assert_eq!((run.code, run.verdicts().len()), (code, 2), "{run:#?}");
    }
}

#[test]
#[ignore = "needs clang"]
fn other_programs_of_the_repository_do_not_fail_a_hook() {
    let scratch = Scratch::sample("library");
    scratch.write("tool/main.c", "int main(void) { return 0; }\n");
    scratch.write("tool/broken.c", "#include <no_such_header.h>\nint main(void) { return 1; }\n");
    let run = scratch.check(&["--skip-unrelated", "tool/main.c"]);
    assert_eq!((run.code, run.each_file("path")), (0, vec!["tool/main.c".to_owned()]), "{run:#?}");
}

#[test]
#[ignore = "needs clang"]
fn fix_mends_a_library_by_its_folder_its_database_or_any_file() {
    for path in [".", "worker.c", "submit.c", "pool.h", "compile_commands.json"] {
        let scratch = Scratch::sample("library");
        if path.ends_with("json") {
            scratch.write(path, database(scratch.root(), &["worker.c", "submit.c"], ""));
        }
        let run = scratch.run(&["fix", "--write", path]);
        assert!(run.code == 0 && run.stderr.contains("robust with 1 fence"), "{path}: {run:#?}");
        assert!(scratch.read("worker.c").contains("thread_fence"));
        assert_eq!(scratch.check(&[]).verdicts(), ["robust", "robust"]);
    }
}

#[test]
fn fix_explain_facts_and_fences_take_a_package() {
    let scratch = Scratch::with(&[("Cargo.toml", MANIFEST), ("src/lib.rs", RUST)]);
    assert!(scratch.run(&["explain", "."]).stdout.contains("line 5"));
    assert!(scratch.run(&["facts", "--relation", "Loads", "Cargo.toml"]).stdout.contains("Loads("));
    assert!(scratch.run(&["fences"]).stdout.contains("src/lib.rs:9"));
    assert!(scratch.run(&["fix", "."]).stdout.starts_with("--- src/lib.rs\n"));
    assert_eq!(scratch.read("src/lib.rs"), RUST);
    assert_eq!(scratch.run(&["fix", "--write", "Cargo.toml"]).code, 0);
    assert_eq!(scratch.check(&[]).code, 0);
}

#[test]
fn each_program_of_a_folder_is_named_and_a_bad_one_spoils_no_other() {
    let scratch = Scratch::with(&[("a.tso", BUGGY), ("b.tso", &fixed()), ("c.tso", "var ;")]);
    for command in ["explain", "facts"] {
        let run = scratch.run(&[command, "."]);
        assert!(run.code == 2 && run.stderr.contains("c.tso:1"), "{run:#?}");
        assert!(run.stdout.starts_with("==> a.tso <==") && run.stdout.contains("==> b.tso <=="));
    }
    scratch.run(&["facts", "--out-dir", "out", "a.tso", "b.tso"]);
    assert_ne!(scratch.read("out/1-a.tso/Step.facts"), scratch.read("out/2-b.tso/Step.facts"));
    assert_eq!(scratch.run(&["fix", "--write", "."]).code, 2);
    assert_eq!(scratch.check(&[]).verdicts(), ["robust", "robust", "error"]);
}

#[test]
#[ignore = "needs clang"]
fn fences_names_the_pair_that_a_barrier_in_another_file_guards() {
    let scratch = Scratch::sample("barrier");
    for path in [".", "barrier.c"] {
        let report = scratch.run(&["fences", "--format", "json", path]).json();
        let [fence, store] = &report["drains"].as_array().unwrap()[..] else { panic!("{report}") };
        assert_eq!((&fence["kind"], &store["kind"]), (&json!("fence"), &json!("store")));
        let [pair] = &fence["guards"].as_array().unwrap()[..] else { panic!("{report}") };
        let places = [&fence["location"], &pair["write"], &pair["read"]].map(place);
        assert_eq!(places, ["barrier.c:1", "use.c:5", "use.c:7"]);
    }
}

#[test]
fn fences_tells_a_needed_drain_from_an_idle_one() {
    let program = "\
var x, y, n;
thread left { local a;
  x := 1;
  a := xchg(n, 1);
  a := y;
  fence;
}
thread right { local b;
  y := 1; fence; b := x;
}
";
    let scratch = Scratch::with(&[("a.tso", program)]);
    let run = scratch.run(&["fences"]);
    let lines: Vec<_> = run.stdout.lines().collect();
    assert_eq!(run.code, 0);
    assert!(lines[0].ends_with("the update of `n` in `left` guards 1 pair"), "{run:#?}");
    assert_eq!(lines[1], "  the store to `x` (a.tso:3) before the load of `y` (a.tso:5)");
    assert_eq!(lines[2], "a.tso:6:3: the fence in `left` guards no pair on x86");

    scratch.write("b.tso", "var ;");
    let run = scratch.run(&["fences", "--format", "json"]);
    assert_eq!((run.code, &run.json()["errors"][0]["path"]), (2, &json!("b.tso")));
    assert_eq!(run.json()["summary"], json!({"drains": 3, "guarding": 2, "idle": 1}));
}

#[test]
fn cargo_fencelint_checks_the_package_around_the_current_folder() {
    let manifest = format!("{MANIFEST}[features]\nracy = []\n");
    let root = "#[cfg(feature = \"racy\")]\npub mod racy;\n";
    let scratch = Scratch::with(&[
        ("Cargo.toml", &manifest),
        ("src/lib.rs", root),
        ("src/racy.rs", RUST),
        ("src/a.tso", BUGGY),
    ]);
    let run = |args: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cargo-fencelint"));
        command.current_dir(scratch.root().join("src")).env("FENCELINT_CACHE_DIR", scratch.cache());
        Output::of(command.arg("fencelint").args(args))
    };
    assert_eq!(run(&["--format", "json"]).pairs(), []);
    assert_eq!(run(&["--format", "json", "--features", "racy"]).pairs(), [(5, 6)]);
    assert!(run(&["fences", "--all-features"]).stdout.contains("racy.rs:9"));
    assert_eq!(run(&["check", "--format", "json", "a.tso"]).pairs(), [(4, 5), (9, 10)]);
    assert!(run(&["explain", "store-load"]).stdout.starts_with("# store-load"));
}

#[test]
fn init_writes_what_it_sees_and_replaces_nothing() {
    let scratch = Scratch::with(&[
        ("CMakeLists.txt", ""),
        ("include/a.h", ""),
        ("src/a.c", ""),
        ("third_party/z/include/z.h", ""),
        ("third_party/z/z.tso", BUGGY),
    ]);
    let run = scratch.run(&["init"]);
    assert!(run.code == 0 && run.stderr.contains("CMAKE_EXPORT_COMPILE_COMMANDS"), "{run:#?}");
    let config = scratch.read("fencelint.toml");
    assert!(config.contains("exclude = [\"/third_party/\"]") && config.contains("\"-Iinclude\""));
    assert_eq!(scratch.check(&["--skip-unrelated", "third_party/z/z.tso"]).code, 0);
    assert_eq!(scratch.check(&["third_party/z/z.tso"]).code, 1);

    scratch.write("fencelint.toml", "# mine\n");
    assert_eq!(scratch.run(&["init"]).code, 2);
    assert_eq!(scratch.read("fencelint.toml"), "# mine\n");

    let built = Scratch::with(&[("a.c", ""), ("out/compile_commands.json", "[]")]);
    assert!(built.run(&["init"]).stderr.contains("fencelint check out/compile_commands.json"));
    assert!(built.read("fencelint.toml").contains("compile-commands = \"out/"));
}

#[test]
#[ignore = "needs clang"]
fn a_nested_configuration_does_not_split_a_library() {
    let scratch = Scratch::sample("library");
    scratch.write("worker/worker.c", scratch.read("worker.c"));
    scratch.write("worker/fencelint.toml", "clang-flags = [\"-I..\"]\n");
    std::fs::remove_file(scratch.root().join("worker.c")).unwrap();
    let run = scratch.check(&[]);
    assert_eq!((run.code, run.pairs()), (1, vec![(3, 4)]), "{run:#?}");

    scratch.edit("worker/fencelint.toml", "\n", "\nlevels.store-load = \"note\"\n");
    assert_eq!(scratch.check(&[]).findings()[0]["level"], "note");
}

#[test]
#[ignore = "needs clang"]
fn repositories_in_one_folder_are_linked_only_if_they_have_ties() {
    let scratch = Scratch::with(&[("other/version.c", "int version(void) { return 1; }\n")]);
    for (name, text) in common::sample("library") {
        let folder = if name == "worker.c" { "pool/worker" } else { "pool" };
        scratch.write(format!("{folder}/{name}"), text);
    }
    for repository in ["other", "pool", "pool/worker"] {
        scratch.write(format!("{repository}/.git/HEAD"), "");
    }
    let run = scratch.check(&["--", "-Ipool"]);
    assert_eq!(run.verdicts(), ["robust", "not-robust", "not-robust"], "{run:#?}");
}
