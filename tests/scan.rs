//! Which files a scan takes, in which order, and how it holds on a hostile folder.

pub mod common;

use std::process::Stdio;

use common::{AUTOMATA, BUGGY, LITMUS, Scratch, fixed};

#[test]
fn a_folder_is_walked_in_order_and_what_is_no_program_is_passed_over() {
    let scratch = Scratch::with(&[
        ("b/two.TSO", BUGGY),
        ("a.tso", BUGGY),
        ("c.tso", BUGGY),
        ("notes.md", "# Notes"),
        ("requirements.txt", "requests>=2\n"),
        ("binary.txt", "\0\0\0\0"),
        (".hidden/x.tso", BUGGY),
        (".gitignore", "ignored/\n"),
        ("ignored/x.tso", BUGGY),
        ("target/CACHEDIR.TAG", ""),
        ("target/x.tso", BUGGY),
    ]);
    assert_eq!(scratch.check(&["."]).each_file("path"), ["a.tso", "b/two.TSO", "c.tso"]);
    let named = scratch.check(&["c.tso", "ignored/x.tso", ".", "./a.tso"]);
    assert_eq!(named.each_file("path"), ["c.tso", "ignored/x.tso", "a.tso", "b/two.TSO"]);
}

#[test]
fn ignore_files_above_a_repository_do_not_apply() {
    let scratch =
        Scratch::with(&[(".gitignore", "*\n"), ("repo/.git/HEAD", ""), ("repo/a.tso", BUGGY)]);
    assert_eq!(scratch.check(&["repo"]).each_file("path"), ["repo/a.tso"]);
}

#[test]
fn a_named_file_that_is_no_program_is_an_error_unless_a_hook_names_it() {
    let scratch = Scratch::with(&[("requirements.txt", "requests>=2\n"), ("notes.md", "# Notes")]);
    let strict = scratch.check(&["requirements.txt", "notes.md", "missing.tso"]);
    assert_eq!((strict.code, strict.verdicts()), (2, vec!["error".to_owned(); 3]));
    assert!(strict.stderr.contains("missing.tso: cannot be read"), "{}", strict.stderr);
    let hook =
        scratch.run(&["check", "--quiet", "--skip-unrelated", "requirements.txt", "notes.md"]);
    assert_eq!((hook.code, &*hook.stdout, &*hook.stderr), (0, "", ""));
}

#[test]
fn an_empty_folder_says_so() {
    let scratch = Scratch::default();
    assert_eq!(scratch.run(&["check", "."]).stdout, "Found no file to check.\n");
    assert!(scratch.check(&["."]).verdicts().is_empty());
}

/// More files than one batch holds.
fn many_files() -> Scratch {
    let (scratch, fixed) = (Scratch::default(), fixed());
    for number in 0..1100 {
        scratch.write(format!("{number:04}.tso"), if number % 7 == 0 { BUGGY } else { &fixed });
    }
    scratch
}

#[test]
fn the_report_does_not_depend_on_the_number_of_workers() {
    let scratch = many_files();
    let one = scratch.check(&["--jobs", "1", "."]);
    assert_eq!(one, scratch.check(&["--jobs", "5", "."]));
    assert!(one.each_file("path").is_sorted());
    assert_eq!(one.json()["summary"]["not-robust"], 158);
}

#[test]
fn a_closed_pipe_ends_the_run_without_a_message() {
    let scratch = many_files();
    let mut command = scratch.command();
    command.args(["check", "."]).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(2), &b""[..]));
}

#[test]
fn a_file_gives_the_same_result_however_it_is_saved() {
    let savers: [fn(&str) -> Vec<u8>; 7] = [
        |text| format!("\u{feff}{text}").into_bytes(),
        |text| text.replace('\n', "\r\n").into_bytes(),
        |text| text.replace('\n', "\r").into_bytes(),
        |text| text.trim_end().into(),
        |text| text.chars().map(|c| u8::try_from(c).unwrap()).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for (extension, comment, program, pairs) in [
        ("Tso", "// café", BUGGY, [(7, 8), (12, 13)]),
        ("TXT", "# café", AUTOMATA, [(7, 8), (12, 13)]),
        ("LITMUS", "(* café *)", LITMUS, [(7, 8), (7, 8)]),
    ] {
        let (scratch, text) = (Scratch::default(), format!("\n\n{comment}\n{program}"));
        for (number, save) in savers.iter().enumerate() {
            scratch.write(format!("{number}.{extension}"), save(&text));
        }
        assert_eq!(scratch.check(&["."]).pairs(), pairs.repeat(savers.len()), "{extension}");
    }
}

#[cfg(target_os = "linux")]
mod linux {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;
    use std::os::unix::fs::symlink;
    use std::os::unix::net::UnixListener;

    use super::*;

    #[test]
    fn links_to_files_are_followed_and_loops_end() {
        let scratch = Scratch::with(&[("dir/real.tso", BUGGY)]);
        let link = |target, name| symlink(target, scratch.root().join(name)).unwrap();
        link("..", "dir/up");
        link(".", "dir/up.tso");
        link("dir/real.tso", "link.tso");
        link("loop.tso", "loop.tso");
        link("nowhere", "missing.tso");
        let run = scratch.check(&["."]);
        assert_eq!(run.each_file("path"), ["dir/real.tso", "link.tso", "loop.tso", "missing.tso"]);
        assert_eq!(run.verdicts(), ["not-robust", "not-robust", "error", "error"]);
    }

    #[test]
    fn what_is_no_regular_file_is_refused_unopened() {
        let scratch = Scratch::with(&[("z.tso", BUGGY)]);
        let _listener = UnixListener::bind(scratch.root().join("special.tso")).unwrap();
        let run = scratch.check(&["."]);
        assert_eq!(run.verdicts(), ["error", "not-robust"]);
        assert!(run.stderr.contains("not a file"));
    }

    #[test]
    fn odd_names_are_checked() {
        let scratch = Scratch::default();
        for name in [&b"a b\"\\\n%,:.tso"[..], b"caf\xe9.tso", "日本語.tso".as_bytes(), b"-/-x.tso"]
        {
            scratch.write(OsStr::from_bytes(name), BUGGY);
        }
        let run = scratch.check(&["."]);
        assert_eq!(run.verdicts(), ["not-robust"; 4]);
        assert_eq!(run.each_file("path")[1], "a b\"\\\n%,:.tso");
        assert_eq!(scratch.check(&["-"]).verdicts(), ["not-robust"]);
    }
}
