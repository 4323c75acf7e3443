//! `fencelint fix`, end to end.

pub mod common;

use std::fs;

use common::{AUTOMATA, BUGGY, LITMUS, Scratch, fixed};

/// What `fix` makes of [`BUGGY`].
fn repaired() -> String {
    BUGGY.replace(":= 1;\n", ":= 1;\n  fence;\n")
}

#[test]
fn every_format_gets_its_two_fences_and_is_then_robust() {
    for (name, text) in [("sb.tso", BUGGY), ("sb.txt", AUTOMATA), ("sb.litmus", LITMUS)] {
        let scratch = Scratch::with(&[(name, text)]);
        let output = scratch.run(&["fix", name]);
        assert_eq!((output.code, scratch.read(name)), (0, text.to_owned()), "{output:?}");
        assert!(output.stderr.contains("2 fences") && output.stderr.contains("no fewer"));
        assert_eq!(output.stdout.matches("MFENCE").count() + count_fences(&output.stdout), 2);

        scratch.write(name, output.stdout);
        assert_eq!(scratch.check(&[name]).verdicts(), ["robust"]);
    }
}

fn count_fences(text: &str) -> usize {
    text.lines().filter(|line| line.ends_with("fence;") || line.ends_with(" mfence")).count()
}

#[test]
fn a_robust_file_is_left_as_it_is() {
    let scratch = Scratch::with(&[("ok.tso", &fixed())]);
    assert_eq!(scratch.run(&["fix", "ok.tso"]).stdout, fixed());
    assert_eq!(scratch.run(&["fix", "--diff", "ok.tso"]).stdout, "");
    let output = scratch.run(&["fix", "--write", "ok.tso"]);
    assert_eq!((output.code, &output.stderr[..]), (0, "ok.tso: already robust\n"));
    assert_eq!(scratch.read("ok.tso"), fixed());
}

#[test]
fn the_diff_adds_only_the_fences() {
    let scratch = Scratch::with(&[("sb.tso", BUGGY)]);
    let patch = scratch.run(&["fix", "--diff", "sb.tso"]).stdout;
    let changes: Vec<_> = patch.lines().filter(|line| line.starts_with(['+', '-'])).collect();
    assert_eq!(changes, ["--- sb.tso", "+++ sb.tso", "+  fence;", "+  fence;"]);
    assert_eq!(scratch.read("sb.tso"), BUGGY);
}

#[test]
fn the_diff_keeps_the_bytes_of_its_context() {
    let scratch = Scratch::default();
    scratch.write("sb.tso", latin1(&BUGGY.replace("a := y;\n", "a := y; // café\r\n")));
    let patch = scratch.command().args(["fix", "--diff", "sb.tso"]).output().unwrap().stdout;
    assert!(patch.windows(6).any(|bytes| bytes == b"caf\xe9\r\n"));
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|c| u8::try_from(c).unwrap()).collect()
}

#[test]
fn writing_keeps_encoding_and_line_ends() {
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        latin1,
        |text| text.replace('\n', "\r\n").into_bytes(),
        |text| format!("\u{feff}{text}").into_bytes(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    for encode in encodings {
        let scratch = Scratch::default();
        let path = scratch.write("sb.tso", encode(&format!("// café\n{BUGGY}")));
        assert_eq!(scratch.run(&["fix", "--write", "sb.tso"]).code, 0);
        assert_eq!(fs::read(path).unwrap(), encode(&format!("// café\n{}", repaired())));
    }
}

#[cfg(unix)]
#[test]
fn writing_follows_links_and_keeps_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let scratch = Scratch::default();
    let (target, link) = (scratch.write("real/sb.tso", BUGGY), scratch.root().join("link.tso"));
    fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&target, &link).unwrap();
    assert_eq!(scratch.run(&["fix", "--write", "link.tso"]).code, 0);
    assert!(link.is_symlink());
    assert_eq!(scratch.read("real/sb.tso"), repaired());
    assert_eq!(fs::metadata(&target).unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(fs::read_dir(scratch.root().join("real")).unwrap().count(), 1);
}

#[test]
fn a_set_that_is_not_shown_smallest_says_so() {
    let scratch = Scratch::with(&[("sb.tso", BUGGY)]);
    let output = scratch.run(&["fix", "--budget", "1", "sb.tso"]);
    assert_eq!((output.code, output.stdout), (0, repaired()));
    assert!(output.stderr.contains("fewer may do"), "{}", output.stderr);
}

#[test]
fn bad_input_changes_nothing() {
    let scratch = Scratch::with(&[("bad.tso", "thread {")]);
    let output = scratch.run(&["fix", "--write", "bad.tso"]);
    assert_eq!((output.code, &output.stdout[..]), (2, ""));
    assert_eq!(scratch.read("bad.tso"), "thread {");
}

#[test]
#[ignore = "needs clang"]
fn a_fence_goes_into_the_header_that_needs_it() {
    let header = "\
static inline int announce(volatile int *own, volatile int *other) {
    *own = 1;
    return *other;
}
";
    let main = "\
#include <pthread.h>
#include \"flag.h\"
static volatile int x, y;
static void *right(void *unused) { return announce(&y, &x) ? unused : 0; }
int main(void) {
    pthread_t thread;
    pthread_create(&thread, 0, right, 0);
    int seen = announce(&x, &y);
    pthread_join(thread, 0);
    return seen;
}
";
    let scratch = Scratch::with(&[("flag.h", header), ("main.c", main)]);
    let refusal = scratch.run(&["fix", "main.c"]);
    assert!(refusal.code == 2 && refusal.stderr.contains("--diff"), "{refusal:?}");

    let output = scratch.run(&["fix", "--write", "main.c"]);
    assert!(output.code == 0 && output.stderr.contains("1 fence"), "{output:?}");
    assert_eq!(scratch.read("main.c"), main);
    assert_eq!(scratch.check(&["main.c"]).verdicts(), ["robust"]);
}
