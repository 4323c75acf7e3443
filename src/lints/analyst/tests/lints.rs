//! The `@lint` annotation.

use crate::formats::Format::Automata;
use crate::lints::analyst::{Level, RuleSet};
use crate::program::Notion;
use crate::source::{InputError, Source};

fn load(text: &str) -> Result<RuleSet, InputError> {
    RuleSet::load(&[Source::from_text("mine.dl", text)], &["store-load"])
}

#[test]
fn a_tuple_becomes_a_finding() {
    let rules = load(
        r#"/// One line
           /// and another.
           ///
           /// More.
           @lint(id = "a-1", level = "error", message = "{{{0}}} {next_step} {2} \
                 {thread}", help = "see {state}")
           struct A(state: PointId, next_step: StepId, i64, thread: ThreadId);
           A(p, next, n * 2, t) <- Step(s, p, q), Step(next, q, _), Line(s, n), StepIn(s, t);"#,
    )
    .unwrap();
    let program =
        Automata.program("thread t initial a\ntransition a b noop\ntransition b c noop end");
    let [finding] = &rules.run(&program, Notion::Value).unwrap()[..] else { panic!("one finding") };
    assert_eq!(finding.lint.level, Level::Error);
    assert_eq!(finding.lint.summary, "One line and another.");
    assert_eq!(finding.lint.page, "One line\nand another.\n\nMore.");
    assert_eq!(finding.message, "{a} line 3 4 t");
    assert_eq!(finding.help.as_deref(), Some("see a"));
    assert_eq!(finding.place.site.position.line, 2);
    let related: Vec<_> =
        finding.related.iter().map(|at| (at.label.as_str(), at.site.position.line)).collect();
    assert_eq!(related, [("next step", 3), ("thread", 1)]);
}

#[test]
fn a_bad_annotation_is_refused() {
    for (settings, wanted) in [
        (r#"message = "m""#, "has no `id`"),
        (r#"id = "a""#, "has no `message`"),
        (r#"id = "a", mesage = "m""#, "did you mean `message`?"),
        (r#"id = "a", id = "b""#, "set twice"),
        (r#"id = "A b", message = "m""#, "no valid id"),
        (r#"id = "store-load", message = "m""#, "another rule has the id"),
        (r#"id = "a", message = "m", level = "waring""#, "did you mean `warning`?"),
        (r#"id = "a", message = "{stepp}""#, "did you mean `step`?"),
        (r#"id = "a", message = "{1}""#, "no column `1`"),
        (r#"id = "a", message = "m", help = "{step""#, "unmatched brace"),
    ] {
        let text = format!("\n@lint({settings})\nstruct A(step: StepId); A(s) <- Read(s);");
        let error = load(&text).unwrap_err();
        let said = format!("{error}; {:?}", error.help);
        assert!(said.starts_with("line 2") && said.contains(wanted), "{said}");
        assert_eq!(error.path.unwrap().to_str(), Some("mine.dl"));
    }
}

#[test]
fn rules_that_could_report_nothing_are_refused() {
    let placeless = load(r#"@lint(id = "a", message = "m") struct A(i64); A(1);"#).unwrap_err();
    assert!(placeless.message.contains("no place"), "{placeless}");
    for text in ["@output struct A(StepId); A(s) <- Read(s);", ""] {
        assert!(load(text).unwrap_err().message.contains("declares no lint"), "{text}");
    }
}

#[test]
fn a_string_that_can_never_match_gets_a_warning() {
    let warnings = |rules: &str| -> Vec<String> {
        let text = format!("pub struct A(StepId); {rules}");
        load(&text).unwrap().warnings().iter().map(|it| it.help.clone().unwrap()).collect()
    };
    for rules in [
        r#"A(s) <- Ordering(s, "seq_cst");"#,
        r#"A(s) <- Read(s), !Ordering(s, "SeqCst");"#,
        r#"A(s) <- Ordering(s, o), (o == "relaxed" || "seq_cst" != o);"#,
        r#"struct B(StepId, String); A(s) <- B(s, "seq_cst"); B(s, o) <- Ordering(s, o);"#,
        r#"struct B(String); B("release"); B("seq_cst"); A(s) <- Ordering(s, o), B(o);"#,
        r#"struct B(String); B("seq_cst"); A(s) <- Ordering(s, o), !B(o);"#,
    ] {
        assert_eq!(warnings(rules), ["did you mean `seq-cst`?"], "{rules}");
    }
    let no_prefix = warnings(r#"A(s) <- Fence(s, kind), (kind.starts_with("x"));"#);
    assert_eq!(no_prefix, ["only these occur here: `between-calls`, `implied`, `written`"]);
    for rules in [
        r#"A(s) <- Ordering(s, o), (o.matches("acq*")), Function(s, "seq_cst");"#,
        r#"struct B(String); B("x"); B(n) <- Thread(_, n); A(s) <- Read(s), B("y");"#,
    ] {
        assert_eq!(warnings(rules), [""; 0], "{rules}");
    }
}
