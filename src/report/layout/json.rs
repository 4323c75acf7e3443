//! The report for programs, with one line for each file. `docs/reports.md` lists the fields.

use std::borrow::Cow;

use serde::Serialize;

use crate::report::Failure;
use crate::report::entry::{Entry, Summary};
use crate::report::finding::{Finding, Place, Suppression};
use crate::report::fingerprint::Fingerprint;
use crate::report::position::Position;
use crate::report::rules::Level;
use crate::report::witness::{self, JsonWitness};

pub const OPENING: &str = "{\"version\":1,\"files\":[\n";

pub fn closing(summary: &Summary) -> String {
    let summary = serde_json::to_string(summary).expect("every key is a string");
    format!("\n],\"summary\":{summary}}}\n")
}

pub fn entry(entry: &Entry) -> Vec<u8> {
    let file = JsonFile {
        path: entry.path.to_string_lossy(),
        verdict: entry.verdict_name(),
        notion: entry.failure.is_none().then(|| entry.notion_name()),
        tier: entry.tier_name(),
        states: entry.outcome().map(|outcome| outcome.states),
        checked_with: entry.checked_with.iter().map(|root| root.to_string_lossy()).collect(),
        reasons: entry.reasons(),
        assumptions: entry.assumptions(),
        error: entry.failure.map(JsonError::of),
        findings: entry.findings.iter().map(JsonFinding::of).collect(),
    };
    let mut out = Vec::with_capacity(160 + 2048 * entry.findings.len());
    serde_json::to_writer(&mut out, &file).expect("every key is a string");
    out
}

#[derive(Serialize)]
#[serde(rename_all = "kebab-case")]
struct JsonFile<'a> {
    path: Cow<'a, str>,
    verdict: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    notion: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tier: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    states: Option<u64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    checked_with: Vec<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    reasons: Vec<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    assumptions: Vec<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<JsonError<'a>>,
    findings: Vec<JsonFinding<'a>>,
}

#[derive(Serialize)]
struct JsonError<'a> {
    message: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    path: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    column: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    help: Option<&'a str>,
}

impl<'a> JsonError<'a> {
    fn of(failure: &'a Failure) -> Self {
        Self {
            message: &failure.message,
            path: failure.path.as_ref().map(|path| path.to_string_lossy()),
            line: failure.quote.as_ref().map(|quote| quote.line),
            column: failure.quote.as_ref().map(|quote| quote.column),
            help: failure.help.as_deref(),
        }
    }
}

#[derive(Serialize)]
struct JsonFinding<'a> {
    rule: &'a str,
    level: Level,
    #[serde(skip_serializing_if = "Option::is_none")]
    risk: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    evidence: Option<&'a [String]>,
    message: &'a str,
    location: JsonPlace<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    write: Option<JsonPlace<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    read: Option<JsonPlace<'a>>,
    #[serde(rename = "other-writes", skip_serializing_if = "Vec::is_empty")]
    other_writes: Vec<JsonPlace<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    related: Vec<JsonPlace<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    consequence: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    help: Option<&'a str>,
    fingerprint: Fingerprint,
    #[serde(skip_serializing_if = "Option::is_none")]
    suppressed: Option<Suppression<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<JsonWitness<'a>>,
}

impl<'a> JsonFinding<'a> {
    fn of(finding: &'a Finding) -> Self {
        let related = finding.related.iter().map(|remark| JsonPlace {
            message: Some(&remark.text),
            ..JsonPlace::in_full(remark.place)
        });
        Self {
            rule: finding.rule,
            level: finding.level,
            risk: finding.assessment.map(|_| if finding.is_low_risk() { "low" } else { "high" }),
            evidence: finding.assessment.map(|assessment| &*assessment.evidence),
            other_writes: finding.other_stores.iter().copied().map(JsonPlace::in_full).collect(),
            message: &finding.message,
            location: match finding.store {
                Some(_) => JsonPlace::position(finding.place),
                None => JsonPlace::in_full(finding.place),
            },
            write: finding.store.map(JsonPlace::in_full),
            read: finding.store.map(|_| JsonPlace::in_full(finding.place)),
            related: related.collect(),
            consequence: finding.consequence.as_deref(),
            help: finding.help.as_deref(),
            fingerprint: finding.fingerprint,
            suppressed: finding.suppression,
            witness: finding.witness.map(|found| witness::json(finding.place.program(), found)),
        }
    }
}

#[derive(Default, Serialize)]
struct JsonPlace<'a> {
    path: Cow<'a, str>,
    line: u32,
    column: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    thread: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    function: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cell: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    stack: Vec<Self>,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<&'a str>,
}

impl<'a> JsonPlace<'a> {
    fn position(place: Place<'a>) -> Self {
        let Position { path, line, column } = place.position();
        Self { path: path.to_string_lossy(), line, column, ..Self::default() }
    }

    fn in_full(place: Place<'a>) -> Self {
        let call = |(call, function)| Self { function: Some(function), ..Self::position(call) };
        Self {
            thread: place.thread(),
            function: place.function(),
            cell: place.cell(),
            stack: place.callers().map(call).collect(),
            ..Self::position(place)
        }
    }
}
