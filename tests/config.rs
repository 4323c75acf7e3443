//! `fencelint.toml`.

pub mod common;

use common::{BUGGY, Output, Scratch};

const RULE: &str = r#"
/// Any store at all.
@lint(id = "any-store", message = "a store")
struct AnyStore(step: StepId);
AnyStore(step) <- Write(step);
"#;

fn configured(config: &str) -> Scratch {
    Scratch::with(&[("fencelint.toml", config), ("src/a.tso", BUGGY)])
}

#[test]
fn the_nearest_file_applies_and_flags_win() {
    let scratch = configured("notion = \"trace\"\nbudget = 1\n");
    scratch.write("src/sub/fencelint.toml", "budget = \"2M\"\n");
    scratch.write("src/sub/b.tso", BUGGY);
    let run = scratch.check(&["src"]);
    assert_eq!(run.each_file("notion"), ["trace", "value"]);
    assert_eq!(run.verdicts(), ["unknown", "not-robust"]);

    for flags in [
        &["--notion", "value", "--budget", "1k"][..],
        &["--no-config"],
        &["--config", "src/sub/fencelint.toml"],
    ] {
        let run = scratch.check(&[flags, &["src/a.tso"]].concat());
        assert_eq!([run.each_file("notion"), run.verdicts()], [["value"], ["not-robust"]]);
    }
}

#[test]
fn it_is_found_above_the_current_folder() {
    let scratch = configured("[levels]\nstore-load = \"warning\"\n");
    let mut command = scratch.command();
    let run = Output::of(command.current_dir(scratch.root().join("src")).args(["check", "a.tso"]));
    assert_eq!(run.code, 0);
    assert!(run.stdout.starts_with("warning[store-load]"));
    assert_eq!(scratch.check(&["--level", "store-load=error", "src"]).code, 1);
}

#[test]
fn unknown_may_pass() {
    let scratch = configured("budget = 1\nfail-on-unknown = false\n");
    assert_eq!(scratch.check(&["src"]).code, 0);
    assert_eq!(scratch.check(&["--fail-on-unknown", "src"]).code, 1);
}

#[test]
fn excluded_files_are_checked_only_when_named() {
    let scratch = configured(r#"exclude = ["./vendor", "*_old.tso", "!keep_old.tso"]"#);
    for path in ["vendor/deep/v.tso", "src/b_old.tso", "src/keep_old.tso"] {
        scratch.write(path, BUGGY);
    }
    assert_eq!(scratch.check(&["."]).each_file("path"), ["src/a.tso", "src/keep_old.tso"]);
    assert_eq!(scratch.check(&["vendor/deep/v.tso", "src/b_old.tso"]).verdicts().len(), 2);
    assert!(
        scratch
            .check(&["--skip-unrelated", "vendor/deep/v.tso", "src/b_old.tso"])
            .verdicts()
            .is_empty()
    );
}

#[test]
fn rule_files_and_the_baseline_are_relative_to_it() {
    let scratch = Scratch::with(&[
        (
            "project/fencelint.toml",
            "rules = [\"lints\"]\nbaseline = \"known.json\"\n[levels]\nany-store = \"error\"\n",
        ),
        ("project/lints/stores.dl", RULE),
        ("project/a.tso", "var x;\nthread t { x := 1; }\n"),
    ]);
    assert_eq!(scratch.check(&["--write-baseline", "project/known.json", "project"]).code, 0);
    assert!(scratch.read("project/known.json").contains("any-store"));
    assert_eq!(scratch.check(&["project"]).code, 0);
    scratch.write("project/b.tso", "var x;\nthread t { x := 1; }\n");
    assert_eq!(scratch.check(&["project"]).code, 1);
    scratch.write(
        "project/b.tso",
        "var x;\nthread t { x := 1; } // fencelint: allow(any-store) fine\n",
    );
    assert_eq!(scratch.check(&["project"]).code, 0);
}

#[test]
fn a_mistake_is_an_error_at_its_place_with_a_suggestion() {
    for (config, place, help) in [
        ("\nnotoin = \"trace\"", "2:1", "did you mean `notion`?"),
        ("fail_on_unknown = true", "1:1", "did you mean `fail-on-unknown`?"),
        ("notion = \"traces\"", "1:10", "did you mean `trace`?"),
        ("[levels]\nstore-laod = \"off\"", "2:1", "did you mean `store-load`?"),
        ("[levels]\nstore-load = \"deny\"", "2:14", "`error`"),
        ("budget = -5", "1:10", "number of states"),
        ("exclude = \"vendor\"", "1:11", "expected a list"),
        ("exclude = [\"{a\"]", "1:12", "no valid pattern: unclosed"),
        ("notion = trace", "1:10", "quote"),
        ("notion =\u{a0}\"trace\"", "1:9", "special space (U+00A0)"),
        ("notion = “trace”", "1:10", "typographic quote"),
        ("fail-on = \"high\"", "1:11", "`high-risk`"),
        ("[contracts]\nfence = []", "2:1", "did you mean `fences`?"),
    ] {
        let run = configured(config).check(&["src"]);
        assert_eq!(run.code, 2, "{config}");
        assert!(run.stderr.contains(&format!("fencelint.toml:{place}")), "{}", run.stderr);
        assert!(run.stderr.contains(help), "{}", run.stderr);
    }
}

#[test]
fn a_bad_file_is_told_once_and_costs_only_the_files_under_it() {
    let files = [
        ("bad/fencelint.toml", "what = 1"),
        ("bad/a.tso", BUGGY),
        ("bad/b.tso", BUGGY),
        ("c.tso", BUGGY),
    ];
    let run = Scratch::with(&files).check(&["."]);
    assert_eq!(run.verdicts(), ["error", "error", "not-robust"]);
    assert_eq!(run.stderr.matches("unknown key").count(), 1);
}

#[test]
fn it_cannot_name_a_program_to_run() {
    for config in [
        r#"clang-flags = ["-fplugin=./plugin.so"]"#,
        r#"clang-flags = ["-B", "."]"#,
        r#"clang-flags = ["@more-flags"]"#,
        r#"rustc-flags = ["-Clinker=./script"]"#,
        r#"clang = "./script""#,
    ] {
        let run = configured(config).check(&["src"]);
        assert!(run.code == 2 && run.stderr.contains("fencelint.toml:1:"), "{config}: {run:#?}");
    }
}

#[test]
fn groups_and_compiler_flags_reach_the_compiler() {
    let library = "\
use std::sync::atomic::{AtomicBool, Ordering::*};
static X: AtomicBool = AtomicBool::new(false);
static Y: AtomicBool = AtomicBool::new(false);
pub fn left() -> bool { X.store(true, Release); Y.load(Acquire) }
#[cfg(both)]
pub fn right() -> bool { Y.store(true, Release); X.load(Acquire) }
";
    let code = |config| {
        Scratch::with(&[("fencelint.toml", config), ("a.rs", library)]).check(&["a.rs"]).code
    };
    assert_eq!(code(""), 0);
    assert_eq!(code("rustc-flags = ['--cfg', 'both']"), 1);
    assert_eq!(code("rustc-flags = ['--cfg', 'both']\none-thread = [['left', 'right']]"), 0);
}

#[test]
fn it_may_be_saved_as_windows_does() {
    let scratch = configured("");
    let text = "\u{feff}# café\r\nnotion = \"trace\"\r\n";
    scratch.write(
        "fencelint.toml",
        text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    );
    assert_eq!(scratch.check(&["src"]).each_file("notion"), ["trace"]);
}
