//! SARIF 2.1.0, for code scanning services and editors.

use std::path::Path;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::wording::{label, paragraph, remarks};
use crate::lints::finding::{Frame, Witness};
use crate::lints::rule::{Level, Rule};
use crate::lints::triage::Suppression;
use crate::report::entry::{Entry, Group};
use crate::report::failure::Failure;
use crate::report::witness::{actor_name, describe};
use crate::sorted::Sort;
use crate::source::{Position, Sources};

/// GitHub refuses a run with more results.
pub const MAX_RESULTS: usize = 25_000;
/// GitHub shows no more of a result's locations, and refuses ten times as many.
const MAX_RELATED_LOCATIONS: usize = 99;
const MAX_FLOW_LOCATIONS: usize = 1000;

/// The results come first in the run, since the rest is known only at the end.
pub const OPENING: &str = concat!(
    r#"{"$schema":"https://json.schemastore.org/sarif-2.1.0.json","version":"2.1.0","#,
    r#""runs":[{"columnKind":"unicodeCodePoints","results":["#,
    "\n"
);

/// `results` counts those beyond the limit too.
pub fn closing(
    rules: &[Rule],
    failures: &[Failure],
    warnings: &[Failure],
    results: usize,
) -> String {
    let tool = json!({"driver": {
        "name": "fencelint",
        "version": env!("CARGO_PKG_VERSION"),
        "rules": rules.iter().map(descriptor).collect::<Value>(),
    }});
    let cut = (results > MAX_RESULTS).then(|| {
        Failure::new(format!("of {results} results, only the first {MAX_RESULTS} are listed"))
    });
    let errors = failures.iter().map(|failure| notification("error", failure));
    let warnings = warnings.iter().chain(&cut).map(|warning| notification("warning", warning));
    let notifications: Vec<_> = errors.chain(warnings).map(|it| it.to_string()).collect();
    format!(
        "\n],\"tool\":{tool},\"invocations\":[{{\"executionSuccessful\":{},\
         \"toolExecutionNotifications\":[{}]}}]}}]}}\n",
        failures.is_empty(),
        notifications.join(",")
    )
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

fn notification(level: &str, failure: &Failure) -> Value {
    let locations = failure.position().into_iter().map(|position| physical(&position, None));
    json!({
        "level": level,
        "message": message(&failure.message),
        "locations": locations.collect::<Value>(),
    })
}

pub fn result(group: &Group, entry: &Entry) -> String {
    let (found, sources) = (group.first, entry.sources);
    let related = remarks(group).zip(1..=MAX_RELATED_LOCATIONS).map(|((place, text), id)| {
        let mut location = location(place.frame(), text, sources);
        location["id"] = id.into();
        location
    });
    let mut result = json!({
        "ruleId": found.rule,
        "level": found.level,
        "message": message(&paragraph(group, entry)),
        "locations": [location(found.place.frame(), label(found), sources)],
        "relatedLocations": related.collect::<Value>(),
        "partialFingerprints": {"fencelint/v1": found.fingerprint, "fencelint/v2": found.baseline_key},
        "suppressions": found.suppression.iter().map(suppression).collect::<Value>(),
    });
    if let Some(risk) = found.risk {
        result["properties"] = json!({"risk": risk, "evidence": found.evidence});
    }
    if let Some(witness) = &found.witness {
        result["codeFlows"] = json!([code_flow(witness, sources)]);
    }
    result.to_string()
}

/// A flow for each thread, whose steps `executionOrder` interleaves. A long run keeps its cycle
/// and its last steps.
fn code_flow(witness: &Witness, sources: &Sources) -> Value {
    let cycle: FxHashSet<_> = witness.cycle.iter().map(|&(event, _)| event).collect();
    let mut shown: Vec<_> = (0..witness.events.len()).rev().collect();
    shown.order_by_key(|index| !cycle.contains(index));
    shown.truncate(MAX_FLOW_LOCATIONS);
    shown.order();
    let mut flows = IndexMap::<_, Vec<_>>::new();
    for &index in &shown {
        let event = &witness.events[index];
        let text = format!("{}: {}", actor_name(event), describe(event));
        flows.entry(actor_name(event)).or_default().push(json!({
            "location": location(&event.frame, &text, sources),
            "executionOrder": index + 1,
            "importance": if cycle.contains(&index) { "essential" } else { "important" },
        }));
    }
    let flow = |(actor, steps)| json!({"id": actor, "locations": steps});
    let mut code_flow = json!({"threadFlows": flows.into_iter().map(flow).collect::<Value>()});
    if shown.len() < witness.events.len() {
        let text = format!("{} of the run's {} steps", shown.len(), witness.events.len());
        code_flow["message"] = message(&text);
    }
    code_flow
}

fn suppression(suppression: &Suppression) -> Value {
    match suppression {
        Suppression::Waiver { reason } => json!({"kind": "inSource", "justification": reason}),
        Suppression::Baseline => json!({"kind": "external", "justification": "in the baseline"}),
        Suppression::Since { revision } => {
            json!({"kind": "external", "justification": format!("already in {revision}")})
        }
    }
}

fn location(Frame { position, function }: &Frame, text: &str, sources: &Sources) -> Value {
    let width = sources.with_line(position, |line| line.text().chars().count() as u32);
    let mut location = physical(position, width.map(|width| position.column + width));
    if !text.is_empty() {
        location["message"] = message(text);
    }
    if let Some(function) = function {
        location["logicalLocations"] = json!([{"name": function, "kind": "function"}]);
    }
    location
}

fn physical(position: &Position, end_column: Option<u32>) -> Value {
    let mut physical = json!({"artifactLocation": {"uri": uri(position.bare_path())}});
    let Position { line, column, .. } = *position;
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
