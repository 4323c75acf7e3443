//! The report for programs, with one line for each file. `docs/reports.md` lists the fields.

use std::borrow::Cow;

use serde::Serialize;

use crate::check::Risk;
use crate::code::OmissionKind;
use crate::lints::finding::{Frame, Place};
use crate::lints::rule::Level;
use crate::lints::triage::{Fingerprint, Suppression, Triaged};
use crate::report::entry::{Entry, Group, Membership, verdict_name};
use crate::report::failure::Failure;
use crate::report::summary::Summary;
use crate::report::witness::{self, JsonWitness};

pub const OPENING: &str = "{\"version\":1,\"files\":[\n";

pub fn closing(summary: &Summary, statistics: bool, warnings: &[Failure]) -> String {
    let mut text = String::from("\n]");
    if !warnings.is_empty() {
        text += &field("warnings", &warnings.iter().map(JsonError::of).collect::<Vec<_>>());
    }
    if statistics {
        text += &field("statistics", &summary.statistics());
    }
    text + &field("summary", summary) + "}\n"
}

fn field(name: &str, value: &impl Serialize) -> String {
    format!(",\"{name}\":{}", serde_json::to_string(value).expect("every key is a string"))
}

pub fn entry(entry: &Entry, groups: &[Group]) -> Vec<u8> {
    let file = JsonFile {
        path: entry.path.to_string_lossy(),
        verdict: entry.verdict_name(),
        notion: entry.failure.is_none().then(|| entry.notion_name()),
        tier: entry.tier_name(),
        states: entry.conclusion().map(|conclusion| conclusion.states),
        checked_with: entry.checked_with().iter().map(|root| root.to_string_lossy()).collect(),
        reasons: entry.reasons(),
        assumptions: entry.assumptions(),
        coverage: entry.programs.iter().filter_map(JsonCoverage::of).collect(),
        error: entry.failure.map(JsonError::of),
        findings: groups.iter().map(JsonFinding::of).collect(),
    };
    let mut out = Vec::with_capacity(160 + 2048 * groups.len());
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
    assumptions: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    coverage: Vec<JsonCoverage<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<JsonError<'a>>,
    findings: Vec<JsonFinding<'a>>,
}

#[derive(Serialize)]
#[serde(rename_all = "kebab-case")]
struct JsonCoverage<'a> {
    program: Cow<'a, str>,
    verdict: &'a str,
    entry_points: &'a [String],
    functions: usize,
    racing_cells: usize,
    not_analysed: Vec<JsonOmission<'a>>,
}

#[derive(Serialize)]
struct JsonOmission<'a> {
    kind: OmissionKind,
    path: Cow<'a, str>,
    line: u32,
    reason: &'a str,
}

impl<'a> JsonCoverage<'a> {
    fn of(program: &Membership<'a>) -> Option<Self> {
        let coverage = program.conclusion.coverage.as_ref().filter(|_| program.speaks)?;
        let omissions = coverage.omissions.iter().map(|omission| JsonOmission {
            kind: omission.kind,
            path: omission.path.to_string_lossy(),
            line: omission.line,
            reason: &omission.reason,
        });
        Some(Self {
            program: program.root.to_string_lossy(),
            verdict: verdict_name(program.conclusion.verdict),
            entry_points: &coverage.entry_points,
            functions: coverage.functions,
            racing_cells: coverage.racing_cells,
            not_analysed: omissions.collect(),
        })
    }
}

#[derive(Serialize)]
pub struct JsonError<'a> {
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
    pub fn of(failure: &'a Failure) -> Self {
        Self {
            message: &failure.message,
            path: failure.path.as_ref().map(|path| path.to_string_lossy()),
            line: failure.quote.as_ref().map(|quote| quote.position.line),
            column: failure.quote.as_ref().map(|quote| quote.position.column),
            help: failure.help.as_deref(),
        }
    }
}

#[derive(Serialize)]
#[serde(rename_all = "kebab-case")]
struct JsonFinding<'a> {
    rule: &'a str,
    level: Level,
    #[serde(skip_serializing_if = "Option::is_none")]
    risk: Option<Risk>,
    #[serde(skip_serializing_if = "Option::is_none")]
    evidence: Option<&'a [String]>,
    message: &'a str,
    location: JsonPlace<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    write: Option<JsonPlace<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    read: Option<JsonPlace<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    other_writes: Vec<JsonPlace<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    related: Vec<JsonPlace<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    consequence: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    help: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    dependency: Option<&'a str>,
    fingerprint: Fingerprint,
    #[serde(skip_serializing_if = "Option::is_none")]
    suppressed: Option<&'a Suppression>,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<JsonWitness<'a>>,
}

impl<'a> JsonFinding<'a> {
    fn of(group: &Group<'a>) -> Self {
        let found = group.first;
        let related = found.related.iter().map(|remark| JsonPlace {
            message: Some(&remark.text),
            ..JsonPlace::in_full(&remark.place)
        });
        let other_write = |pair: &&'a Triaged| {
            let store = JsonPlace::in_full(pair.store.as_ref()?);
            Some(JsonPlace { fingerprint: Some(pair.fingerprint), ..store })
        };
        Self {
            rule: &found.rule,
            level: found.level,
            risk: found.risk,
            evidence: found.risk.map(|_| &*found.evidence),
            message: &found.message,
            location: match found.store {
                Some(_) => JsonPlace { function: None, ..JsonPlace::frame(found.place.frame()) },
                None => JsonPlace::in_full(&found.place),
            },
            write: found.store.as_ref().map(JsonPlace::in_full),
            read: found.store.as_ref().map(|_| JsonPlace::in_full(&found.place)),
            other_writes: group.others.iter().filter_map(other_write).collect(),
            related: related.collect(),
            consequence: found.consequence.as_deref(),
            help: found.help.as_deref(),
            dependency: found.dependency.as_deref(),
            fingerprint: found.fingerprint,
            suppressed: found.suppression.as_ref(),
            witness: found.witness.as_ref().map(witness::json),
        }
    }
}

#[derive(Default, Serialize)]
pub struct JsonPlace<'a> {
    path: Cow<'a, str>,
    line: u32,
    column: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    thread: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    function: Option<&'a str>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    wrapper: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    cell: Option<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    stack: Vec<Self>,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fingerprint: Option<Fingerprint>,
}

impl<'a> JsonPlace<'a> {
    fn frame(Frame { position, function }: &'a Frame) -> Self {
        Self {
            path: position.path.to_string_lossy(),
            line: position.line,
            column: position.column,
            function: function.as_deref(),
            ..Self::default()
        }
    }

    pub fn without_calls(place: &'a Place) -> Self {
        Self { cell: place.cell.as_deref(), ..Self::frame(place.frame()) }
    }

    pub fn in_full(place: &'a Place) -> Self {
        let wrappers = place.wrappers().iter().map(|it| Self { wrapper: true, ..Self::frame(it) });
        Self {
            thread: place.thread.as_deref(),
            cell: place.cell.as_deref(),
            stack: wrappers.chain(place.callers().iter().map(Self::frame)).collect(),
            ..Self::frame(place.frame())
        }
    }
}
