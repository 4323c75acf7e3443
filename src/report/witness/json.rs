//! A witness in the JSON report.

use std::borrow::Cow;

use serde::Serialize;

use super::words::edge_name;
use crate::lints::finding::{Action, Event, Witness};
use crate::program::Value;

#[derive(Debug, Serialize)]
pub struct JsonWitness<'a> {
    events: Vec<JsonEvent<'a>>,
    cycle: Vec<JsonEdge>,
}

#[derive(Debug, Serialize)]
struct JsonEvent<'a> {
    thread: &'a str,
    tid: u32,
    action: Action,
    #[serde(skip_serializing_if = "Option::is_none")]
    cell: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    chosen: Option<Value>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    atomic: bool,
    path: Cow<'a, str>,
    line: u32,
}

/// Both ends are indices into the events.
#[derive(Debug, Serialize)]
struct JsonEdge {
    from: usize,
    to: usize,
    edge: &'static str,
}

/// The value of a finding's `witness` field.
pub fn json(witness: &Witness) -> JsonWitness<'_> {
    let cycle =
        witness.edges().map(|(from, edge, to)| JsonEdge { from, to, edge: edge_name(edge) });
    JsonWitness { events: witness.events.iter().map(json_event).collect(), cycle: cycle.collect() }
}

fn json_event(event: &Event) -> JsonEvent<'_> {
    JsonEvent {
        thread: &event.thread,
        tid: event.copy.unwrap_or(0),
        action: event.action,
        cell: event.cell.as_deref(),
        value: event.value,
        chosen: event.chosen,
        atomic: event.atomic,
        path: event.frame.position.path.to_string_lossy(),
        line: event.frame.position.line,
    }
}
