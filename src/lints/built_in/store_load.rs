//! A load that may overtake a store.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use super::cure;
use crate::check::Hazard;
use crate::lints::finding::{Finding, Locator, Place, Remark, Witness};
use crate::lints::rule::{Level, Rule};
use crate::program::{Flow, StepId};

pub const RULE: Rule = Rule {
    id: "store-load",
    level: Level::Error,
    summary: "A load may overtake an earlier store of its thread",
    page: include_str!("store-load.md"),
};

/// A longer chain of other threads' accesses is shown by its two ends.
const MAX_CHAIN_SHOWN: usize = 6;

/// One finding for each pair. A format that has one way to write a fence gives the `advice`.
pub fn findings(locator: &Locator, hazards: &[Hazard], advice: Option<&str>) -> Vec<Finding> {
    let program = locator.program;
    let flow = LazyCell::new(|| Flow::of(program));
    let finding = |hazard: &Hazard| {
        let mut finding = pair(locator, hazard);
        finding.witness = hazard.witness.as_ref().map(|witness| Witness::of(locator, witness));
        finding.open = hazard.witness.is_none();
        finding.level = if finding.open { Level::Warning } else { Level::Error };
        if let Some(advice) = advice {
            return finding.with_help(advice);
        }
        let notes = cure::notes(program, &flow, hazard.write, hazard.read);
        finding.related.extend(notes.into_iter().map(|note| Remark {
            place: Place::at(locator.step(note.step).position().clone()),
            text: note.explanation.to_owned(),
            brief: Some(note.brief.to_owned()),
        }));
        finding.with_help(cure::cure(program, hazard.write))
    };
    hazards.iter().map(finding).collect()
}

/// What all rules about pairs say of one.
pub(super) fn pair(locator: &Locator, hazard: &Hazard) -> Finding {
    let [store, load] = [hazard.write, hazard.read].map(|step| locator.step(step));
    let [stored, loaded] = [&store, &load].map(|access| access.cell.as_deref().unwrap_or_default());
    let message = format!("the load of `{loaded}` may overtake the store to `{stored}`");
    let assessment = hazard.assessment.as_ref();
    let consequence = assessment.map(|it| it.consequence.clone()).unwrap_or_else(|| {
        let thread = load.thread.as_deref().unwrap_or_default();
        let other = hazard.chain.last().map(|&step| other_thread(&locator.step(step), &load));
        let other = other.as_deref().unwrap_or("another thread");
        format!(
            "`{thread}` can act on an old `{loaded}` while {other} has not yet seen its store to \
             `{stored}`"
        )
    });
    Finding {
        risk: assessment.map(|it| it.risk),
        evidence: assessment.map(|it| it.evidence.clone()).unwrap_or_default(),
        related: chain(locator, &load, &hazard.chain),
        consequence: Some(consequence),
        store: Some(store),
        ..Finding::new(RULE, load, message)
    }
}

/// What the other threads do between the load and the moment that the store reaches memory.
fn chain(locator: &Locator, load: &Place, steps: &[StepId]) -> Vec<Remark> {
    let mut seen = FxHashSet::default();
    let is_end = |index| index == 0 || index + 1 == steps.len();
    let shown = steps.iter().enumerate().filter(|&(index, &step)| {
        (is_end(index) || steps.len() <= MAX_CHAIN_SHOWN) && seen.insert(step)
    });
    let remark = |(index, &step): (usize, &StepId)| {
        let place = locator.step(step);
        let (who, cell) = (other_thread(&place, load), place.cell.as_ref()?);
        let verb = if locator.program.steps[step].op.is_write() { "writes" } else { "reads" };
        let text = match index {
            0 if verb == "reads" && steps.len() == 1 => {
                format!("meanwhile {who} reads `{cell}`, ahead of the waiting store")
            }
            0 => format!("meanwhile {who} {verb} `{cell}`, too late for the load"),
            _ if is_end(index) => format!("then {who} {verb} `{cell}`, ahead of the waiting store"),
            _ => format!("then {who} {verb} `{cell}`"),
        };
        Some(Remark { place, text, brief: None })
    };
    shown.filter_map(remark).collect()
}

fn other_thread(access: &Place, load: &Place) -> String {
    let name = access.thread.as_deref().unwrap_or_default();
    if access.thread == load.thread { format!("another `{name}`") } else { format!("`{name}`") }
}
