//! SARIF 2.1.0, for code scanning services and editors.

use std::path::Path;

use indexmap::IndexMap;
use serde_json::{Value, json};

use super::paragraph;
use crate::report::entry::Entry;
use crate::report::finding::{Finding, Place, Suppression};
use crate::report::position::Position;
use crate::report::rules::{Level, Rule};
use crate::report::witness::{actor_name, describe};
use crate::report::{Failure, Sources};
use crate::search::machine::Witness;

/// The results come first in the run, since the rest is known only at the end.
pub const OPENING: &str = concat!(
    r#"{"$schema":"https://json.schemastore.org/sarif-2.1.0.json","version":"2.1.0","#,
    r#""runs":[{"columnKind":"unicodeCodePoints","results":["#,
    "\n"
);

pub fn closing<'a>(rules: &[Rule], failures: impl Iterator<Item = &'a Failure>) -> String {
    let tool = json!({"driver": {
        "name": "fencelint",
        "version": env!("CARGO_PKG_VERSION"),
        "rules": rules.iter().map(descriptor).collect::<Value>(),
    }});
    let notifications: Vec<_> = failures.map(|failure| notification(failure).to_string()).collect();
    format!(
        "\n],\"tool\":{tool},\"invocations\":[{{\"executionSuccessful\":{},\
         \"toolExecutionNotifications\":[{}]}}]}}]}}\n",
        notifications.is_empty(),
        notifications.join(",")
    )
}

pub fn results(entry: &Entry) -> String {
    let results = entry.findings.iter().map(|finding| result(finding, entry).to_string());
    results.collect::<Vec<_>>().join(",\n")
}

fn descriptor(rule: &Rule) -> Value {
    let summary = if rule.summary.is_empty() { rule.id } else { rule.summary };
    json!({
        "id": rule.id,
        "shortDescription": {"text": summary},
        "fullDescription": {"text": summary},
        "help": {"text": rule.page, "markdown": rule.page},
        "defaultConfiguration": match rule.level {
            Level::Off => json!({"enabled": false}),
            level => json!({"level": level}),
        },
    })
}

fn notification(failure: &Failure) -> Value {
    let locations = failure.position().into_iter().map(|position| physical(position, None));
    json!({
        "level": "error",
        "message": message(&failure.message),
        "locations": locations.collect::<Value>(),
    })
}

fn result(finding: &Finding, entry: &Entry) -> Value {
    let related = finding.remarks().zip(1..).map(|((place, text), id): (_, u32)| {
        let mut location = location(place, text);
        location["id"] = id.into();
        location
    });
    let mut result = json!({
        "ruleId": finding.rule,
        "level": finding.level,
        "message": message(&paragraph(finding, entry)),
        "locations": [location(finding.place, finding.label)],
        "relatedLocations": related.collect::<Value>(),
        "partialFingerprints": {"fencelint/v1": finding.fingerprint},
        "suppressions": finding.suppression.into_iter().map(suppression).collect::<Value>(),
    });
    if let Some(witness) = finding.witness {
        result["codeFlows"] = json!([code_flow(finding.place.sources, witness)]);
    }
    result
}

/// A flow for each thread, whose steps `executionOrder` interleaves.
fn code_flow(sources: &Sources, witness: &Witness) -> Value {
    let program = sources.program;
    let mut flows = IndexMap::<_, Vec<_>>::new();
    for (id, event) in witness.run.events.iter_enumerated() {
        let text = format!("{}: {}", actor_name(program, event.actor), describe(program, event));
        let on_cycle = witness.cycle.iter().any(|&(member, _)| member == id);
        flows.entry(event.actor).or_default().push(json!({
            "location": location(Place::of_step(sources, event.step), &text),
            "executionOrder": id.index() + 1,
            "importance": if on_cycle { "essential" } else { "important" },
        }));
    }
    let flow = |(actor, steps)| json!({"id": actor_name(program, actor), "locations": steps});
    json!({"threadFlows": flows.into_iter().map(flow).collect::<Value>()})
}

fn suppression(suppression: Suppression) -> Value {
    match suppression {
        Suppression::Waiver { reason } => json!({"kind": "inSource", "justification": reason}),
        Suppression::Baseline => json!({"kind": "external", "justification": "in the baseline"}),
    }
}

fn location(place: Place, text: &str) -> Value {
    let mut location = physical(place.position(), place.end_column());
    if !text.is_empty() {
        location["message"] = message(text);
    }
    if let Some(function) = place.function() {
        location["logicalLocations"] = json!([{"name": function, "kind": "function"}]);
    }
    location
}

fn physical(position: Position, end_column: Option<u32>) -> Value {
    let mut physical = json!({"artifactLocation": {"uri": uri(position.bare_path())}});
    let Position { line, column, .. } = position;
    let bounds =
        [("startLine", line), ("startColumn", column), ("endColumn", end_column.unwrap_or(0))];
    for (key, value) in bounds.into_iter().take_while(|&(_, value)| value > 0) {
        physical["region"][key] = value.into();
    }
    json!({"physicalLocation": physical})
}

/// SARIF reads `[text](target)` as a link and `{0}` as a placeholder; the user's text is neither.
fn message(text: &str) -> Value {
    let text = text.replace('{', "{{").replace('}', "}}");
    if text.contains("](") {
        return json!({"text": text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]")});
    }
    json!({"text": text})
}

/// A relative path stays relative, so that it is the same on every machine.
fn uri(path: &Path) -> String {
    let mut uri = String::from(if path.has_root() { "file://" } else { "" });
    for &byte in path.as_os_str().as_encoded_bytes() {
        if std::path::is_separator(byte.into()) {
            uri.push('/');
        } else if byte.is_ascii_alphanumeric() || b"-._~".contains(&byte) {
            uri.push(byte.into());
        } else {
            uri += &format!("%{byte:02X}");
        }
    }
    uri
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_become_uri_references() {
        assert_eq!(uri(Path::new("a b/c:#é.tso")), "a%20b/c%3A%23%C3%A9.tso");
        assert_eq!(uri(Path::new("/src/SB+mfence.litmus")), "file:///src/SB%2Bmfence.litmus");
    }

    #[test]
    fn the_users_text_makes_no_link_or_placeholder() {
        assert_eq!(message("flag[1]")["text"], "flag[1]");
        assert_eq!(message("[a](b) {0}")["text"], r"\[a\](b) {{0}}");
    }
}
