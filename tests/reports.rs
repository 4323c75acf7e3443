//! The JSON, SARIF and GitHub reports.

pub mod common;

use std::env;
use std::process::Command;

use common::{BUGGY, Output, Scratch, fixed};
use serde_json::{Value, json};

fn sarif(scratch: &Scratch, args: &[&str]) -> Value {
    scratch.run(&[&["check", "--format", "sarif"], args].concat()).json()
}

fn fingerprints(scratch: &Scratch) -> Vec<Value> {
    let report = sarif(scratch, &["."]);
    let results = report["runs"][0]["results"].as_array().unwrap();
    results.iter().map(|result| result["partialFingerprints"]["fencelint/v1"].clone()).collect()
}

#[test]
fn json_has_its_version_and_both_ends_of_a_pair() {
    let report = Scratch::with(&[("sb.tso", BUGGY)]).check(&["sb.tso"]).json();
    assert_eq!(report["version"], 1);
    let finding = &report["files"][0]["findings"][0];
    assert_eq!((&finding["rule"], &finding["level"]), (&json!("store-load"), &json!("error")));
    assert_eq!(
        finding["write"],
        json!({"path": "sb.tso", "line": 4, "column": 3, "thread": "left", "cell": "x"})
    );
    assert_eq!(finding["read"]["line"], 5);
    assert_eq!(finding["related"][0]["line"], 9);
    assert!(finding["witness"].is_object());
}

#[test]
fn sarif_has_the_witness_as_a_flow_for_each_thread() {
    let report = sarif(&Scratch::with(&[("s b.tso", BUGGY)]), &["./s b.tso"]);
    let result = &report["runs"][0]["results"][0];
    let place = &result["locations"][0]["physicalLocation"];
    assert_eq!(place["artifactLocation"]["uri"], "s%20b.tso");
    assert_eq!(place["region"]["startLine"], 5);
    let flows = result["codeFlows"][0]["threadFlows"].as_array().unwrap();
    let line = |step: &Value| step["location"]["physicalLocation"]["region"]["startLine"].as_u64();
    let mut steps: Vec<_> =
        flows.iter().flat_map(|flow| flow["locations"].as_array().unwrap()).collect();
    steps.sort_by_key(|step| step["executionOrder"].as_u64());
    assert_eq!(flows.iter().map(|flow| &flow["id"]).collect::<Vec<_>>(), ["left", "right"]);
    assert_eq!(steps[0]["location"]["message"]["text"], "left: store x = 1 (buffered)");
    assert_eq!(steps.into_iter().filter_map(line).collect::<Vec<_>>(), [4, 5, 9, 10, 4]);
}

#[test]
fn fingerprints_survive_moved_lines_but_not_other_code() {
    let scratch = Scratch::with(&[("sb.tso", BUGGY)]);
    let before = fingerprints(&scratch);
    // Stored baselines depend on this very value.
    assert_eq!(before[0], "e6b8b8d145a225e8:1");
    assert_ne!(before[0], before[1]);
    scratch.write(
        "sb.tso",
        format!("// A comment.\n\n{}", BUGGY.replace("  ", "\t").replace(" := ", ":=")),
    );
    assert_eq!(fingerprints(&scratch), before);
    scratch.write("sb.tso", BUGGY.replace('x', "z"));
    assert_ne!(fingerprints(&scratch)[0], before[0]);
}

#[test]
fn sarif_tells_of_a_file_that_failed() {
    let report = sarif(&Scratch::with(&[("bad.tso", "\nvar ;")]), &["bad.tso"]);
    let invocation = &report["runs"][0]["invocations"][0];
    assert_eq!(invocation["executionSuccessful"], false);
    let place = &invocation["toolExecutionNotifications"][0]["locations"][0]["physicalLocation"];
    assert_eq!(place["region"]["startLine"], 2);
}

#[test]
#[ignore = "needs Python's jsonschema, and the schema's path in SARIF_SCHEMA"]
fn sarif_is_valid_against_the_official_schema() {
    const VALIDATE: &str = "import json, sys, jsonschema
report, schema = (json.load(open(path, encoding='utf-8')) for path in sys.argv[1:])
jsonschema.validate(report, schema, format_checker=jsonschema.FormatChecker())";
    let waived = BUGGY.replace("x := 1;", "x := 1; // fencelint: allow(store-load, gone) a {hint}");
    let scratch = Scratch::with(&[
        ("all/ü #1.tso", BUGGY),
        ("all/waived.tso", &waived),
        ("all/bad.tso", "var ;"),
        ("ok.tso", &fixed()),
    ]);
    let examples = concat!(env!("CARGO_MANIFEST_DIR"), "/rules/examples");
    let corpus = concat!(env!("CARGO_MANIFEST_DIR"), "/corpus");
    for args in [
        &["all", "missing.c"][..],
        &["ok.tso"],
        &["--static-only", "--write-baseline", "known.json", "all"],
        &["--rules", examples, "--level", "needless-fence=note", corpus],
    ] {
        let report = scratch.write("report.sarif", sarif(&scratch, args).to_string());
        let schema = env::var_os("SARIF_SCHEMA").expect("SARIF_SCHEMA is set");
        let run =
            Output::of(Command::new("python3").args(["-c", VALIDATE]).arg(report).arg(schema));
        assert_eq!(run.code, 0, "{args:?}: {}", run.stderr);
    }
}

#[test]
#[cfg(unix)]
fn annotations_keep_the_users_text_from_becoming_commands() {
    let scratch = Scratch::with(&[("a,b:c%\n::error::d.tso", BUGGY), ("bad.tso", "\nvar ;")]);
    let run = scratch.run(&["check", "--format", "github", "."]);
    let lines: Vec<_> = run.stdout.lines().collect();
    assert_eq!(lines.len(), 4, "{}", run.stdout);
    let start = "::error file=a%2Cb%3Ac%25%0A%3A%3Aerror%3A%3Ad.tso,line=5,";
    assert!(lines[0].starts_with(start), "{}", lines[0]);
    assert!(lines[0].contains("title=fencelint (store-load)::the load of `y`"));
    assert!(lines[0].contains("%0Ahelp: add `fence;`"));
    assert!(lines[2].starts_with("::error file=bad.tso,line=2,"));
    assert!(lines[3].starts_with("Checked 2 files"));
}

#[test]
fn sarif_keeps_a_long_witness_within_githubs_limit() {
    let program = concat!(env!("CARGO_MANIFEST_DIR"), "/corpus/team/long_witness.tso");
    let report = sarif(&Scratch::default(), &[program]);
    let flows = report["runs"][0]["results"][0]["codeFlows"][0]["threadFlows"].as_array().unwrap();
    let steps: Vec<_> = flows.iter().flat_map(|it| it["locations"].as_array().unwrap()).collect();
    assert_eq!(steps.len(), 1000);
    assert_eq!(steps.iter().filter(|step| step["importance"] == "essential").count(), 4);
}

#[test]
fn sarif_leaves_out_what_is_suppressed_only_on_request() {
    let waived = BUGGY.replace("x := 1;", "x := 1; // fencelint: allow(store-load) a hint");
    let scratch = Scratch::with(&[("a.tso", &waived)]);
    let results = |args| sarif(&scratch, args)["runs"][0]["results"].as_array().unwrap().clone();
    assert_eq!(results(&[])[0]["suppressions"][0]["kind"], "inSource");
    assert_eq!(results(&["--omit-suppressed"]), results(&[])[1..]);
}

#[test]
fn the_concise_report_and_the_statistics_have_a_line_each() {
    let scratch = Scratch::with(&[("a.tso", BUGGY), ("b.tso", &fixed())]);
    let run = scratch.run(&["check", "--format", "concise", "--quiet"]);
    let first =
        "a.tso:5:8: error[store-load]: the load of `y` may overtake the store to `x` at a.tso:4";
    assert_eq!((run.stdout.lines().next(), run.stdout.lines().count()), (Some(first), 2));
    let run = scratch.run(&["check", "--statistics", "--quiet"]);
    assert_eq!((run.code, run.stdout.trim()), (1, "2  store-load"));
    let counts = &scratch.check(&["--statistics"]).json()["statistics"];
    assert_eq!(counts, &json!([{"rule": "store-load", "count": 2}]));
}

#[test]
fn a_long_explanation_stands_once() {
    let text = Scratch::with(&[("a.tso", BUGGY), ("b.tso", BUGGY)]).run(&["check"]).stdout;
    assert_eq!((text.matches("Witness:").count(), text.matches("a witness is").count()), (4, 1));
}
