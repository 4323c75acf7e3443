//! A finding for people.

use codespan_reporting::diagnostic::{LabelStyle, Severity};

use super::draft::{Draft, Section};
use super::wording;
use crate::lints::finding::{Frame, Place};
use crate::lints::rule::Level;
use crate::lints::triage::Triaged;
use crate::report::entry::{Entry, Group};
use crate::report::printable::printable_line;
use crate::report::snippet::{Palette, Quote, Snippet};
use crate::report::witness;
use crate::source::Sources;

const ABOUT_WITNESSES: &str =
    "a witness is a run on x86, whose steps marked * cannot happen without the store buffer";

pub fn draw(group: &Group, entry: &Entry, palette: Palette, in_full: bool, draft: &mut Draft) {
    for &found in std::iter::once(&group.first).chain(&group.others) {
        if let Some(store) = found.store.as_ref().filter(|_| found.is_low_risk() && !in_full) {
            draft.low_risk.add(store, found);
            continue;
        }
        draft.push(Section::of(found, entry), finding(found, entry.sources, palette));
        let general = found.related.iter().filter(|remark| remark.brief.is_some());
        draft.footnotes.extend(general.map(|remark| remark.text.clone()));
        draft.footnotes.extend(found.witness.as_ref().map(|_| ABOUT_WITNESSES.to_owned()));
    }
}

fn finding(found: &Triaged, sources: &Sources, palette: Palette) -> Vec<u8> {
    let severity = match found.level {
        Level::Error => Severity::Error,
        Level::Warning => Severity::Warning,
        Level::Note | Level::Off => Severity::Note,
    };
    let mut snippet = Snippet::new(severity, Some(&found.rule), &printable_line(&found.message));
    let mut label = |style, place: &Place, text| {
        snippet.label(style, &Quote::read(place.position(), sources), text);
    };
    label(LabelStyle::Primary, &found.place, wording::label(found));
    if let Some(store) = &found.store {
        label(LabelStyle::Secondary, store, wording::store_label(store));
    }
    for remark in &found.related {
        label(LabelStyle::Secondary, &remark.place, remark.brief.as_ref().unwrap_or(&remark.text));
    }
    let notes = [
        found.consequence.clone(),
        wording::assessment(found),
        found.store.as_ref().and_then(|store| call_stack("the store", store)),
        call_stack(if found.store.is_some() { "the load" } else { "this" }, &found.place),
        wording::dependency(found),
        found.help.as_ref().map(|help| format!("help: {help}")),
    ];
    notes.iter().flatten().for_each(|note| snippet.note(note));
    let mut out = snippet.draw(palette);
    if let Some(run) = &found.witness {
        out.extend(b"  Witness:\n");
        let timeline = witness::timeline(sources, run);
        timeline.lines().for_each(|line| out.extend(format!("    {line}\n").bytes()));
        out.push(b'\n');
    }
    out
}

fn call_stack(what: &str, place: &Place) -> Option<String> {
    let line = |verb, Frame { position, function }: &Frame| {
        let line = format!("{verb} `{}` at {position}", function.as_deref().unwrap_or_default());
        format!("\n  {}", printable_line(&line))
    };
    let wrappers = place.wrappers().iter().rev().map(|frame| line("through", frame));
    let calls = wrappers.chain(place.callers().iter().map(|frame| line("called from", frame)));
    let calls = Some(calls.collect::<String>()).filter(|calls| !calls.is_empty())?;
    Some(format!("{what} is in `{}`{calls}", place.function()?))
}
