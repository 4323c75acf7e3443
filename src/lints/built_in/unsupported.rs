//! What keeps a program from being proved, other than a pair.

use crate::lints::finding::{Finding, Locator};
use crate::lints::rule::{Level, Rule};
use crate::program::Gap;
use crate::source::{FileId, Span};

pub const RULE: Rule = Rule {
    id: "unsupported",
    level: Level::Warning,
    summary: "The analysis does not cover this construct",
    page: include_str!("unsupported.md"),
};

pub fn of_gap(locator: &Locator, gap: &Gap) -> Finding {
    Finding { open: true, ..Finding::new(RULE, locator.span(gap.span), &gap.reason) }
}

/// For a doubt that has no place of its own.
pub fn of_program(locator: &Locator, reason: String) -> Finding {
    of_gap(locator, &Gap { span: Span::at(FileId::INPUT, 1, 0), reason })
}

/// A gap that leaves the verdict alone, but hides code from the rules that need every step.
pub fn for_other_rules(locator: &Locator, gap: &Gap) -> Finding {
    let message =
        format!("rules that need every step saw only a part of the program: {}", gap.reason);
    Finding { level: Level::Note, ..Finding::new(RULE, locator.span(gap.span), message) }
}
