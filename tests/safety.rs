//! Nothing is lost or left behind, whatever happens during a run.
#![cfg(unix)]

pub mod common;

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::os::unix::process::ExitStatusExt;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use common::{BUGGY, Output, RUST, Scratch};

/// A `rustc` that first runs `script` whenever it is asked for IR.
fn compiler(scratch: &Scratch, script: &str) -> PathBuf {
    let text = format!("#!/bin/sh\ncase \"$*\" in *llvm-ir*) {script};; esac\nexec rustc \"$@\"\n");
    let path = scratch.write("tools/rustc", text);
    fs::set_permissions(&path, fs::Permissions::from_mode(0o755)).unwrap();
    path
}

fn wait_for<T>(mut event: impl FnMut() -> Option<T>) -> T {
    (0..6000)
        .find_map(|_| {
            event().or_else(|| {
                sleep(Duration::from_millis(10));
                None
            })
        })
        .expect("it happens")
}

#[test]
fn fix_keeps_an_edit_that_was_saved_while_it_ran() {
    let scratch = Scratch::with(&[("a.rs", RUST), ("b.tso", BUGGY)]);
    let save = format!("echo '// saved' >> '{}/a.rs'", scratch.root().display());
    let mut command = scratch.command();
    command.env("FENCELINT_RUSTC", compiler(&scratch, &save));
    let run = Output::of(command.args(["fix", "--write", "b.tso", "a.rs"]));
    assert!(run.code == 2 && run.stderr.contains("changed while fencelint ran"), "{run:#?}");
    assert!(scratch.read("a.rs").starts_with(&format!("{RUST}// saved\n")));
    assert_eq!(scratch.read("b.tso"), BUGGY);
}

#[test]
fn fix_keeps_hard_links_and_the_owner() {
    for is_linked in [false, true] {
        let scratch = Scratch::default();
        let path = scratch.write("a.tso", BUGGY);
        if is_linked {
            fs::hard_link(&path, scratch.root().join("link")).unwrap();
        }
        // Only root may give a file away.
        let _ = chown(&path, Some(1234), Some(5678));
        let identity = || fs::metadata(&path).map(|it| (it.uid(), it.gid(), it.nlink())).unwrap();
        let before = identity();
        assert_eq!(scratch.run(&["fix", "--write", "a.tso"]).code, 0);
        assert_eq!(identity(), before);
        assert!(scratch.read(if is_linked { "link" } else { "a.tso" }).contains("fence"));
        assert_eq!(fs::read_dir(scratch.root()).unwrap().count(), 1 + usize::from(is_linked));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_signal_leaves_no_compiler_and_no_temporary_file() {
    for (name, number) in [("INT", 2), ("TERM", 15)] {
        let scratch = Scratch::with(&[("a.rs", RUST)]);
        let (temporary, pid_file) = (scratch.root().join("tmp"), scratch.root().join("pid"));
        fs::create_dir(&temporary).unwrap();
        let hang = format!("sleep 600 & echo $! > '{}'; wait", pid_file.display());
        // A shell starts its background jobs with Ctrl-C ignored, and the tests may be one.
        let mut command = Command::new("env");
        command.args(["--default-signal", env!("CARGO_BIN_EXE_fencelint"), "check", "--no-cache"]);
        command.current_dir(scratch.root()).stdout(Stdio::null());
        command.env("FENCELINT_RUSTC", compiler(&scratch, &hang)).env("TMPDIR", &temporary);
        let mut child = command.spawn().unwrap();
        let pid: u32 = wait_for(|| fs::read_to_string(&pid_file).ok()?.trim().parse().ok());
        assert!(fs::read_dir(&temporary).unwrap().count() > 0);

        Command::new("sh").arg("-c").arg(format!("kill -{name} {}", child.id())).status().unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        let state = || fs::read_to_string(format!("/proc/{pid}/stat")).ok();
        wait_for(|| state().is_none_or(|state| state.contains(") Z ")).then_some(()));
        assert_eq!(fs::read_dir(&temporary).unwrap().count(), 0);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn eight_workers_fit_four_gigabytes_of_address_space() {
    let scratch = Scratch::with(&[("a.rs", RUST)]);
    (0..64).for_each(|number| drop(scratch.write(format!("{number}.tso"), BUGGY)));
    let mut command = Command::new("sh");
    command.args(["-c", "ulimit -v 4194304 && exec \"$0\" check --no-cache -j8 --format json"]);
    let run = Output::of(command.arg(env!("CARGO_BIN_EXE_fencelint")).current_dir(scratch.root()));
    assert_eq!((run.code, run.pairs().len()), (1, 129), "{}", run.stderr);
}
