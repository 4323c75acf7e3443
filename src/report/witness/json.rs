//! A witness in the JSON report.

use std::borrow::Cow;

use serde::Serialize;

use super::{cell_name, edge_name};
use crate::program::{Program, Value};
use crate::search::machine::{Action, Event, Witness};

#[derive(Debug, Serialize)]
pub struct JsonWitness<'a> {
    events: Vec<JsonEvent<'a>>,
    cycle: Vec<JsonEdge>,
}

#[derive(Debug, Serialize)]
struct JsonEvent<'a> {
    thread: &'a str,
    tid: u32,
    action: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    cell: Option<String>,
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
pub fn json<'a>(program: &'a Program, witness: &Witness) -> JsonWitness<'a> {
    let cycle = witness.edges().map(|(from, edge, to)| JsonEdge {
        from: from.index(),
        to: to.index(),
        edge: edge_name(edge),
    });
    let events = witness.run.events.iter().map(|event| json_event(program, event));
    JsonWitness { events: events.collect(), cycle: cycle.collect() }
}

fn json_event<'a>(program: &'a Program, event: &Event) -> JsonEvent<'a> {
    let (action, access, chosen) = match event.action {
        Action::Read { cell, value, from_buffer } => {
            (if from_buffer { "load-from-buffer" } else { "load" }, Some((cell, value)), None)
        }
        Action::Havoc { cell, value, chosen } => ("havoc", Some((cell, value)), Some(chosen)),
        Action::Write { cell, value } => ("store", Some((cell, value)), None),
        Action::Buffer { cell, value } => ("buffer", Some((cell, value)), None),
        Action::Flush { cell, value } => ("flush", Some((cell, value)), None),
        Action::Fence => ("fence", None, None),
        Action::Choose { value } => ("choose", None, Some(value)),
        Action::AssertFails => ("assert-fails", None, None),
    };
    let span = program.steps[event.step].origin.span;
    JsonEvent {
        thread: program.name(program.threads[event.actor.thread].name),
        tid: event.actor.tid,
        action,
        cell: access.map(|(cell, _)| cell_name(program, event.step, cell)),
        value: access.map(|(_, value)| value),
        chosen,
        atomic: program.in_block(event.step),
        path: program.files[span.file].to_string_lossy(),
        line: span.line,
    }
}
