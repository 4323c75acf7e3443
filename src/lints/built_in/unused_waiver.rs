//! A waiver that matches no finding.

use crate::lints::finding::{Finding, Place};
use crate::lints::rule::{Level, Rule};
use crate::source::{Position, quoted};

pub const RULE: Rule = Rule {
    id: "unused-waiver",
    level: Level::Warning,
    summary: "A waiver matches no finding",
    page: include_str!("unused-waiver.md"),
};

pub fn finding(waiver: Position, rule: &str) -> Finding {
    let message = format!("no {} finding is left for this waiver", quoted(rule));
    Finding::new(RULE, Place::at(waiver), message)
        .with_help("remove it, or check its rule's name and that it is at the store or load")
}
