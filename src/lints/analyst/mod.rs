//! Analysts' own rules: Datalog files that add findings, and never change a verdict.

mod built_in;
mod describe;
mod entity;
mod lint;
mod listing;
mod rule_set;
mod source;
mod summaries;
mod target;
mod template;
#[cfg(test)]
mod tests;

pub use entity::Site;
pub use lint::{Finding, Level, Lint, Place};
pub use listing::{Listing, souffle_declarations};
pub use rule_set::RuleSet;
pub use summaries::Summaries;
pub use target::Target;

/// The extension of rule files, for walking a folder.
pub const RULE_EXTENSION: &str = "dl";
