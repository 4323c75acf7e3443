//! A waiver that cannot be read.

use crate::lints::finding::{Finding, Place};
use crate::lints::rule::{Level, Rule};
use crate::source::Position;

pub const RULE: Rule = Rule {
    id: "invalid-waiver",
    level: Level::Error,
    summary: "A waiver lacks its rule or its reason",
    page: include_str!("invalid-waiver.md"),
};

pub fn finding(waiver: Position, problem: &str) -> Finding {
    Finding::new(RULE, Place::at(waiver), problem)
        .with_help("write it as `fencelint: allow(store-load) why this is safe`")
}
