//! `check --since`.

pub mod common;

use std::fs;

use common::{BUGGY, MANIFEST, Output, RUST, Scratch, database, fixed};
use serde_json::json;

fn committed(scratch: Scratch) -> Scratch {
    scratch.commit();
    scratch
}

/// It also holds that the work tree and the index stay as they are.
fn since_head(scratch: &Scratch, args: &[&str]) -> Output {
    let state = || {
        let changes = scratch.git(&["--no-optional-locks", "diff-index", "-p", "HEAD"]);
        (fs::read(scratch.root().join(".git/index")).unwrap(), changes)
    };
    let before = state();
    let run = scratch.check(&[&["--since", "HEAD"], args].concat());
    assert_eq!(state(), before);
    run
}

#[test]
#[ignore = "needs git"]
fn only_new_pairs_of_a_model_fail() {
    let half = BUGGY.replace("y := 1;", "y := 1; fence;");
    let scratch = committed(Scratch::with(&[("a.tso", &half), ("same.tso", BUGGY)]));
    scratch.edit("a.tso", "var", "\n\nvar");
    let run = since_head(&scratch, &[]);
    assert_eq!((run.code, &run.json()["summary"]["inherited"]), (0, &json!(3)));
    assert_eq!(run.findings()[0]["suppressed"], json!({"by": "since", "revision": "HEAD"}));

    scratch.git(&["mv", "same.tso", "renamed.tso"]);
    assert_eq!(since_head(&scratch, &[]).code, 0);
    scratch.write("new.tso", BUGGY);
    assert_eq!(since_head(&scratch, &["new.tso"]).code, 1);
    scratch.write("a.tso", BUGGY);
    let run = since_head(&scratch, &["--omit-suppressed", "a.tso"]);
    assert_eq!((run.code, run.pairs()), (1, vec![(9, 10)]));
}

#[test]
#[ignore = "needs git and clang"]
fn moved_and_renamed_code_passes() {
    let scratch = committed(Scratch::sample("library"));
    scratch.edit("worker.c", "int pool_may", "\n/* Asks first. */\nint pool_may");
    let run = since_head(&scratch, &[]);
    assert_eq!((run.code, run.pairs()), (0, vec![(5, 6)]), "{run:#?}");
    scratch.git(&["mv", "worker.c", "sleep.c"]);
    assert_eq!(since_head(&scratch, &["--no-cache"]).code, 0);
    scratch.edit("sleep.c", "memory_order_release", "memory_order_relaxed");
    assert_eq!(since_head(&scratch, &[]).code, 0);
}

#[test]
#[ignore = "needs git and clang"]
fn a_new_pair_fails_wherever_it_lies() {
    for args in [&[][..], &["--skip-unrelated", "barrier.c"], &["compile_commands.json"]] {
        let scratch = committed(Scratch::sample("barrier"));
        if args == ["compile_commands.json"] {
            scratch.write(args[0], database(scratch.root(), &["barrier.c", "use.c"], ""));
        }
        assert_eq!(since_head(&scratch, args).code, 0);
        scratch.edit("barrier.c", "SEQ_CST", "RELEASE");
        let run = since_head(&scratch, args);
        assert_eq!((run.code, run.pairs()), (1, vec![(5, 7)]), "{run:#?}");
    }
    let scratch = committed(Scratch::sample("library"));
    scratch.edit("pool.h", "seq_cst", "release");
    assert_eq!(since_head(&scratch, &["--omit-suppressed"]).pairs(), [(5, 4)]);
}

#[test]
#[ignore = "needs git and clang"]
fn adding_or_deleting_a_file_can_make_a_pair() {
    let scratch = committed(Scratch::sample("barrier"));
    fs::remove_file(scratch.root().join("barrier.c")).unwrap();
    let run = since_head(&scratch, &[]);
    assert_eq!((run.code, &*run.stderr), (1, ""));

    let scratch =
        Scratch::with(&[("a.c", "volatile int x, y;\nint a(void) { x = 1; return y; }\n")]);
    scratch.edit("a.c", "\nint a", "\nvoid set(void) { y = 1; }\nint a");
    scratch.commit();
    scratch.write("b.c", "extern volatile int x, y;\nint b(void) { y = 1; return x; }\n");
    let run = since_head(&scratch, &["--omit-suppressed", "--level", "across-calls=off"]);
    assert_eq!((run.code, run.pairs()), (1, vec![(3, 3), (2, 2)]), "{run:#?}");
}

#[test]
#[ignore = "needs git"]
fn a_package_is_compared_with_its_old_sources() {
    let files = [("Cargo.toml", MANIFEST), ("src/lib.rs", RUST), (".gitignore", "target\n")];
    let scratch = committed(Scratch::with(&files));
    scratch.edit("src/lib.rs", "static", "\nstatic");
    assert_eq!(since_head(&scratch, &[]).code, 0);
    scratch.edit("src/lib.rs", "Y.store(true, SeqCst)", "Y.store(true, Release)");
    let run = since_head(&scratch, &["--omit-suppressed"]);
    assert_eq!((run.code, run.pairs()), (1, vec![(10, 11)]), "{run:#?}");
}

#[test]
#[ignore = "needs git and clang"]
fn a_revision_that_does_not_compile_accepts_nothing() {
    let scratch = Scratch::sample("barrier");
    scratch.edit("barrier.c", "SEQ_CST", "SEQ_CTS");
    scratch.commit();
    scratch.edit("barrier.c", "SEQ_CTS", "RELEASE");
    let run = since_head(&scratch, &[]);
    assert!(run.code == 1 && run.stderr.contains("as it was in HEAD"), "{run:#?}");
}

#[test]
#[ignore = "needs git"]
fn it_needs_a_repository_and_a_revision_but_no_commit() {
    let scratch = Scratch::with(&[("a.tso", BUGGY), ("b.tso", &fixed())]);
    let run = scratch.check(&["--since", "HEAD"]);
    assert!(run.code == 2 && run.stderr.contains("needs a Git repository"), "{run:#?}");
    scratch.git(&["init", "-q"]);
    scratch.git(&["add", "."]);
    assert_eq!(scratch.check(&["--since", "HEAD"]).code, 1);
    for revision in ["--since=nowhere", "--since=--output=x"] {
        let run = scratch.check(&[revision]);
        assert!(run.code == 2 && run.stderr.contains("knows no revision"), "{run:#?}");
    }
}
