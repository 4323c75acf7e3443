//! A load that may overtake a store from before its call began.

use super::{cure, store_load};
use crate::check::Hazard;
use crate::lints::finding::{Finding, Locator};
use crate::lints::rule::{Level, Rule};

pub const RULE: Rule = Rule {
    id: "across-calls",
    level: Level::Note,
    summary: "A load may overtake a store of the call before",
    page: include_str!("across-calls.md"),
};

pub fn finding(locator: &Locator, hazard: &Hazard) -> Finding {
    let program = locator.program;
    let pair = store_load::pair(locator, hazard);
    let mut finding = Finding { rule: RULE.id.to_owned(), level: RULE.level, ..pair };
    let detail = program.detail(hazard.write);
    let is_in_view = detail.is_some_and(|it| it.cell.is_some() || it.ordering.is_some());
    let Some(entry) = finding.store.as_mut().filter(|_| !is_in_view) else {
        finding.message += " in the call before";
        let cure = cure::cure(program, hazard.write);
        return finding.with_help(format!("if callers rely on the order of the two calls, {cure}"));
    };
    entry.cell = None;
    let loaded = finding.place.cell.as_deref().unwrap_or_default();
    finding.message = format!("the load of `{loaded}` may overtake the caller's own store");
    let fence = cure::fence(program, hazard.write);
    finding.with_help(format!("if callers rely on that order, begin the function with `{fence}`"))
}
