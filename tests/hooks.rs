//! Commit hooks, on a scratch repository.
#![cfg(unix)]

pub mod common;

use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use common::{BUGGY, MANIFEST, Output, Scratch, fixed, sample};

const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

const ROOT: &str = "\
pub mod enter;
use std::sync::atomic::AtomicBool;
static X: AtomicBool = AtomicBool::new(false);
static Y: AtomicBool = AtomicBool::new(false);
";
/// It compiles only within its crate.
const MODULE: &str = "\
use std::sync::atomic::Ordering::*;
use crate::{X, Y};
pub fn left() -> bool { X.store(true, SeqCst); Y.load(Acquire) }
pub fn right() -> bool { Y.store(true, SeqCst); X.load(Acquire) }
";

/// A repository in `work`, with everything that tools cache kept beside it.
struct Repository(Scratch);

impl Repository {
    fn new() -> Self {
        let repository = Self(Scratch::with(&[("work/.gitignore", "target\n")]));
        repository.must("git", &["init", "-q"]);
        repository
    }

    fn run(&self, program: &str, args: &[&str]) -> Output {
        let binary = Path::new(env!("CARGO_BIN_EXE_fencelint"));
        let inherited = env::var_os("PATH").unwrap_or_default();
        let path =
            binary.parent().map(Path::to_owned).into_iter().chain(env::split_paths(&inherited));
        let mut command = Command::new(program);
        command.args(args).current_dir(self.0.root().join("work"));
        command.env("PATH", env::join_paths(path).unwrap());
        command.env("PRE_COMMIT_HOME", self.0.root().join("cache"));
        command.env("FENCELINT_CACHE_DIR", self.0.cache());
        command.env("GIT_CONFIG_GLOBAL", "/dev/null");
        for role in ["AUTHOR", "COMMITTER"] {
            command.env(format!("GIT_{role}_NAME"), "Test");
            command.env(format!("GIT_{role}_EMAIL"), "test@example.invalid");
        }
        // Where pre-commit builds the hook, a quick build will do.
        for (key, value) in [("OPT_LEVEL", "0"), ("LTO", "off"), ("CODEGEN_UNITS", "64")] {
            command.env(format!("CARGO_PROFILE_RELEASE_{key}"), value);
        }
        Output::of(&mut command)
    }

    fn must(&self, program: &str, args: &[&str]) -> Output {
        let output = self.run(program, args);
        assert_eq!(output.code, 0, "{output:#?}");
        output
    }

    /// Git passes a hook's output on to standard error.
    fn commit(&self, files: &[(&str, &str)]) -> Output {
        for (path, content) in files {
            self.0.write(format!("work/{path}"), content);
        }
        self.must("git", &["add", "--all"]);
        self.run("git", &["commit", "-q", "-m", "Change"])
    }

    /// Commits a sample without asking the hook.
    fn start_from(&self, name: &str) {
        self.must("git", &["rm", "-qrf", "--ignore-unmatch", "*.[ch]", "*.rs", "Cargo.toml"]);
        for (path, content) in sample(name) {
            self.0.write(format!("work/{path}"), content);
        }
        self.must("git", &["add", "--all"]);
        self.must("git", &["commit", "-q", "--no-verify", "-m", "Import"]);
    }

    /// Tries to commit one edit, and takes it back if it is stopped.
    fn passes(&self, path: &str, old: &str, new: &str) -> bool {
        self.0.edit(&format!("work/{path}"), old, new);
        let output = self.commit(&[]);
        assert!(output.code == 0 || output.stderr.contains("[store-load]"), "{output:#?}");
        self.must("git", &["reset", "-q", "--hard"]);
        output.code == 0
    }

    fn sees_the_whole_program(&self) {
        self.start_from("library");
        assert!(!self.passes("worker.c", "#include", "\n#include"));
        assert!(!self.passes("pool.h", "#include", "\n#include"));
        self.start_from("barrier");
        assert!(self.passes("use.c", "#include", "\n#include"));
        assert!(!self.passes("barrier.c", "SEQ_CST", "RELEASE"));
    }

    /// Installs the hook with this id from the project's last commit.
    fn install(&self, id: &str) {
        let head = self.must("git", &["-C", PROJECT, "rev-parse", "HEAD"]).stdout;
        let config = serde_json::json!({"repos": [{"repo": PROJECT, "rev": head.trim(), "hooks": [{"id": id}]}]});
        self.0.write("work/.pre-commit-config.yaml", config.to_string());
        self.must("pre-commit", &["install", "--install-hooks"]);
    }

    /// Returns what the hook printed for the commit that passed.
    fn stops_bugs_and_nothing_else(&self) -> String {
        let stopped = self.commit(&[("a b.tso", BUGGY), ("requirements.txt", "requests>=2\n")]);
        assert!(stopped.code != 0 && stopped.stderr.contains("error[store-load]"), "{stopped:#?}");
        let passed = self.commit(&[("a b.tso", &fixed()), ("part.h", "needs_context x;\n")]);
        assert_eq!(passed.code, 0, "{passed:#?}");

        let package = [("Cargo.toml", MANIFEST), ("src/lib.rs", ROOT), ("src/enter.rs", MODULE)];
        let added = self.commit(&package);
        assert_eq!(added.code, 0, "{added:#?}");
        let weakened = self.commit(&[("src/enter.rs", &MODULE.replacen("SeqCst", "Release", 1))]);
        assert!(weakened.code != 0 && weakened.stderr.contains("src/enter.rs:3"), "{weakened:#?}");
        passed.stderr
    }
}

#[test]
#[ignore = "needs pre-commit"]
fn pre_commit_builds_and_runs_the_hooks() {
    let repository = Repository::new();
    repository.install("fencelint");
    assert!(repository.stops_bugs_and_nothing_else().trim_end().ends_with("Passed"));
    repository.sees_the_whole_program();

    // This hook uses the same build, which takes minutes.
    repository.install("fencelint-new");
    repository.start_from("library");
    assert!(repository.passes("worker.c", "#include", "\n#include"));
    assert!(!repository.passes("pool.h", "seq_cst", "release"));
    repository.start_from("barrier");
    assert!(!repository.passes("barrier.c", "SEQ_CST", "RELEASE"));
}

#[test]
#[ignore = "needs pre-commit"]
fn pre_commit_runs_an_installed_fencelint() {
    let repository = Repository::new();
    repository.install("fencelint-system");
    assert_eq!(repository.stops_bugs_and_nothing_else().lines().count(), 1);
    repository.sees_the_whole_program();
}

#[test]
#[ignore = "needs git and clang"]
fn the_plain_git_hook_of_the_manual_works_and_is_silent() {
    let manual = fs::read_to_string(Path::new(PROJECT).join("docs/hooks.md")).unwrap();
    let script = manual.split("```sh\n").find(|block| block.starts_with("#!")).unwrap();
    let repository = Repository::new();
    let hook =
        repository.0.write("work/.git/hooks/pre-commit", script.split("```").next().unwrap());
    fs::set_permissions(hook, fs::Permissions::from_mode(0o755)).unwrap();
    assert_eq!(repository.stops_bugs_and_nothing_else(), "");
    repository.sees_the_whole_program();
}
