//! What every format says of a finding.

use crate::check::Risk;
use crate::lints::finding::{Finding, Place};
use crate::lints::triage::Triaged;
use crate::report::entry::{Entry, Group};

/// A paragraph names no more of a group's stores, or of the reasons for `unknown`.
const MAX_LINES: usize = 10;

/// What to write under a finding's place.
pub fn label(finding: &Finding) -> &'static str {
    if finding.store.is_some() {
        "this load may run before other threads see the store"
    } else {
        ""
    }
}

pub fn store_label(store: &Place) -> &'static str {
    match store.cell {
        Some(_) => "this store may wait in the store buffer",
        None => "a store that the caller made before this call may still wait in the store buffer",
    }
}

pub fn risk_name(risk: Risk) -> &'static str {
    match risk {
        Risk::High => "high",
        Risk::Low => "low",
    }
}

/// The store, the related places, and the group's other stores.
pub fn remarks<'a>(group: &'a Group) -> impl Iterator<Item = (&'a Place, &'a str)> {
    let store = group.first.store.iter().map(|store| (store, store_label(store)));
    let related = group.first.related.iter().map(|remark| (&remark.place, &*remark.text));
    let others = group.others.iter().filter_map(|pair| pair.store.as_ref());
    store.chain(related).chain(others.map(|store| (store, "the load may overtake this store too")))
}

/// The risk, with the evidence for it.
pub fn assessment(finding: &Finding) -> Option<String> {
    let marks: String = finding.evidence.iter().map(|mark| format!("\n  - {mark}")).collect();
    Some(format!("risk: {}{marks}", risk_name(finding.risk?)))
}

pub fn dependency(found: &Triaged) -> Option<String> {
    Some(format!("this lies in the dependency `{}`", found.dependency.as_ref()?))
}

/// All of a finding in plain lines, for formats that show one message at one place.
pub fn paragraph(group: &Group, entry: &Entry) -> String {
    let found = group.first;
    let mut lines = vec![found.message.clone()];
    let shown = remarks(group).take(1 + found.related.len() + MAX_LINES);
    lines.extend(shown.map(|(place, text)| format!("{}: {text}", place.position())));
    let hidden = group.others.len().saturating_sub(MAX_LINES);
    lines.extend((hidden > 0).then(|| format!("and {hidden} more stores")));
    lines.extend(
        [found.consequence.clone(), assessment(found), dependency(found)].into_iter().flatten(),
    );
    if found.open && found.store.is_some() {
        let reasons = entry.reasons().into_iter().take(MAX_LINES);
        lines.extend(reasons.map(|reason| format!("not confirmed: {reason}")));
    }
    lines.extend(found.help.iter().map(|help| format!("help: {help}")));
    lines.join("\n")
}

/// The first items, and how many more there are.
pub fn abridged(items: impl ExactSizeIterator<Item = String>, limit: usize) -> Vec<String> {
    let hidden = items.len().saturating_sub(limit);
    items.take(limit).chain((hidden > 0).then(|| format!("and {hidden} more"))).collect()
}
