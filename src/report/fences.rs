//! The report of `fences`, as text and as JSON. `docs/fences.md` lists the fields.

use serde::Serialize;

use super::failure::Failure;
use super::printable::printable_line;
use super::render::json::{JsonError, JsonPlace};
use super::render::{abridged, risk_name};
use super::summary::counted;
use crate::check::{DrainKind, Risk};
use crate::lints::audit::{Audited, Guarded, Inventory};
use crate::lints::finding::Place;

/// The text lists no more of one drain's pairs, or of the doubts. The JSON lists all.
const MAX_LINES: usize = 10;

const CAUTION: &str = "note: each is judged with all the others in place, and on x86 alone; the \
                       compiler or another processor may need one that guards no pair here";

pub fn text(drains: &Inventory) -> String {
    let mut lines = Vec::new();
    for drain in drains.all() {
        lines.push(headline(drain, drains.doubts.is_empty()));
        let pairs = abridged(drain.guards().into_iter().map(pair), MAX_LINES);
        lines.extend(pairs.into_iter().map(|pair| format!("  {pair}")));
    }
    let doubts = drains.doubts.iter().map(|doubt| format!("not covered: {doubt}"));
    lines.extend(abridged(doubts, MAX_LINES));
    let Summary { drains, guarding, idle } = Summary::of(drains);
    lines.extend((idle > 0).then(|| CAUTION.to_owned()));
    lines.push(match drains {
        0 => "Found no fence, seq_cst store or draining update.".to_owned(),
        _ => format!("Found {}: {guarding} with pairs, {idle} without.", counted(drains, "drain")),
    });
    lines.iter().map(|line| format!("{}\n", printable_line(line))).collect()
}

fn headline(drain: &Audited, is_certain: bool) -> String {
    let (at, cell) = (drain.place.position(), drain.place.cell.as_deref().unwrap_or_default());
    let what = match drain.kind {
        DrainKind::Fence => "the fence".to_owned(),
        DrainKind::Store => format!("the seq_cst store to `{cell}`"),
        DrainKind::Update => format!("the update of `{cell}`"),
    };
    let owner = drain.place.function().or(drain.place.thread.as_deref());
    let owner = owner.map(|name| format!(" in `{name}`")).unwrap_or_default();
    let pairs = match drain.guards().len() {
        0 if is_certain => "no pair on x86".to_owned(),
        0 => "no pair in the code that was covered".to_owned(),
        count => counted(count, "pair"),
    };
    format!("{at}:{}: {what}{owner} guards {pairs}", at.column.max(1))
}

fn pair(Guarded { store, load, risk }: &Guarded) -> String {
    let cell = |place: &Place| format!("`{}`", place.cell.as_deref().unwrap_or_default());
    let stored = match store.cell {
        Some(_) => format!("the store to {}", cell(store)),
        None => "the caller's store".to_owned(),
    };
    let risk = risk.map(|risk| format!(", {} risk", risk_name(risk))).unwrap_or_default();
    let (from, to) = (store.position(), load.position());
    format!("{stored} ({from}) before the load of {} ({to}){risk}", cell(load))
}

pub fn json<'a>(drains: &'a Inventory, failures: impl Iterator<Item = &'a Failure>) -> String {
    let pair = |pair: &'a Guarded| JsonPair {
        write: JsonPlace::in_full(&pair.store),
        read: JsonPlace::in_full(&pair.load),
        risk: pair.risk,
    };
    let drain = |drain: &'a Audited| JsonDrain {
        kind: drain.kind,
        location: JsonPlace::without_calls(&drain.place),
        guards: drain.guards().into_iter().map(pair).collect(),
    };
    let report = JsonReport {
        version: 1,
        drains: drains.all().map(drain).collect(),
        not_covered: drains.doubts.iter().collect(),
        errors: failures.map(JsonError::of).collect(),
        summary: Summary::of(drains),
    };
    serde_json::to_string(&report).expect("every key is a string") + "\n"
}

#[derive(Serialize)]
#[serde(rename_all = "kebab-case")]
struct JsonReport<'a> {
    version: u32,
    drains: Vec<JsonDrain<'a>>,
    not_covered: Vec<&'a String>,
    errors: Vec<JsonError<'a>>,
    summary: Summary,
}

#[derive(Serialize)]
struct JsonDrain<'a> {
    kind: DrainKind,
    location: JsonPlace<'a>,
    guards: Vec<JsonPair<'a>>,
}

#[derive(Serialize)]
struct JsonPair<'a> {
    write: JsonPlace<'a>,
    read: JsonPlace<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    risk: Option<Risk>,
}

#[derive(Serialize)]
struct Summary {
    drains: usize,
    guarding: usize,
    idle: usize,
}

impl Summary {
    fn of(drains: &Inventory) -> Self {
        let idle = drains.all().filter(|drain| drain.guards_none()).count();
        Self { drains: drains.all().len(), guarding: drains.all().len() - idle, idle }
    }
}
