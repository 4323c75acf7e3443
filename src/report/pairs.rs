//! Findings for a load that may overtake a store.

use rustc_hash::FxHashSet;

use super::finding::{Finding, Place, Remark};
use super::rules::{self, Level};
use super::{Sources, cure};
use crate::check::Hazard;
use crate::program::{Flow, StepId};

/// A longer chain of other threads' accesses is shown by its two ends.
const MAX_CHAIN_SHOWN: usize = 6;

/// One `store-load` finding for each hazard.
pub fn store_load<'a>(sources: &'a Sources<'a>, hazards: &'a [Hazard]) -> Vec<Finding<'a>> {
    let program = sources.program;
    let mut flow = None;
    let finding = |hazard: &'a Hazard| {
        let mut finding = pair(sources, hazard);
        finding.witness = hazard.witness.as_ref();
        finding.open = hazard.witness.is_none();
        finding.level = if finding.open { Level::Warning } else { Level::Error };
        // Only compiled code has orderings and barriers that could be mistaken for a fence.
        if program.detail(hazard.write).is_some_and(|detail| detail.ordering.is_some()) {
            let flow = flow.get_or_insert_with(|| Flow::of(program));
            let notes = cure::notes(program, flow, hazard.write, hazard.read).into_iter();
            finding.related.extend(notes.map(|note| Remark {
                place: Place::at(sources, note.span),
                text: note.message.to_owned(),
            }));
        }
        finding
    };
    hazards.iter().map(finding).collect()
}

/// One `across-calls` finding for each hazard.
pub fn across_calls<'a>(
    sources: &'a Sources<'a>,
    hazards: &'a [Hazard],
) -> impl Iterator<Item = Finding<'a>> {
    hazards.iter().map(|hazard| {
        let pair = pair(sources, hazard);
        let cure = cure::cure(sources.program, hazard.write);
        Finding {
            rule: rules::ACROSS_CALLS.id,
            level: rules::ACROSS_CALLS.level,
            message: format!("{} in the call before", pair.message),
            ..pair.with_help(format!("if callers rely on the order of the two calls, {cure}"))
        }
    })
}

fn pair<'a>(sources: &'a Sources<'a>, hazard: &'a Hazard) -> Finding<'a> {
    let [store, load] = [hazard.write, hazard.read].map(|step| Place::of_step(sources, step));
    let [stored, loaded] = [store, load].map(|access| access.cell().unwrap_or_default());
    let message = format!("the load of `{loaded}` may overtake the store to `{stored}`");
    let thread = load.thread().unwrap_or_default();
    let last = hazard.chain.last().map(|&step| Place::of_step(sources, step));
    let consequence = format!(
        "`{thread}` can act on an old `{loaded}` while {} has not yet seen its store to `{stored}`",
        last.map_or_else(|| "another thread".to_owned(), |last| other_thread(last, load))
    );
    Finding {
        label: "this load may run before other threads see the store",
        store: Some(store),
        related: chain(load, &hazard.chain),
        consequence: Some(
            hazard.assessment.as_ref().map_or(consequence, |it| it.consequence.clone()),
        ),
        assessment: hazard.assessment.as_ref(),
        help: Some(cure::cure(sources.program, hazard.write)),
        ..Finding::new(rules::STORE_LOAD, load, message)
    }
}

/// What the other threads do between the load and the moment that the store reaches memory.
fn chain<'a>(load: Place<'a>, steps: &[StepId]) -> Vec<Remark<'a>> {
    let mut seen = FxHashSet::default();
    let is_end = |index| index == 0 || index + 1 == steps.len();
    let shown = steps.iter().enumerate().filter(|&(index, &step)| {
        (is_end(index) || steps.len() <= MAX_CHAIN_SHOWN) && seen.insert(step)
    });
    let remark = |(index, &step): (usize, &StepId)| {
        let place = Place::of_step(load.sources, step);
        let (who, cell) = (other_thread(place, load), place.cell()?);
        let verb = if load.program().steps[step].op.is_write() { "writes" } else { "reads" };
        let text = match index {
            0 => format!("meanwhile {who} {verb} `{cell}`, too late for the load"),
            _ if is_end(index) => format!("then {who} {verb} `{cell}`, ahead of the waiting store"),
            _ => format!("then {who} {verb} `{cell}`"),
        };
        Some(Remark { place, text })
    };
    shown.filter_map(remark).collect()
}

fn other_thread(access: Place, load: Place) -> String {
    let name = access.thread().unwrap_or_default();
    if access.thread() == load.thread() { format!("another `{name}`") } else { format!("`{name}`") }
}
