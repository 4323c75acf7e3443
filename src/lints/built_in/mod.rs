//! The built-in rules. Each lies beside its page, which `fencelint explain` prints.

mod cure;

pub mod store_load;

pub mod across_calls;
pub mod invalid_waiver;
pub mod needless_fence;
pub mod unsupported;
pub mod unused_waiver;

use super::analyst::Lint;
use super::rule::Rule;
use crate::source::{InputError, quoted};

pub const RULES: [Rule; 6] = [
    store_load::RULE,
    unsupported::RULE,
    across_calls::RULE,
    needless_fence::RULE,
    unused_waiver::RULE,
    invalid_waiver::RULE,
];

/// The built-in rules, and then those of rule files.
pub fn all(lints: &[Lint]) -> impl Iterator<Item = Rule<'_>> {
    RULES.into_iter().chain(lints.iter().map(Rule::from))
}

/// The rule with this id, among the built-in ones and `lints`.
pub fn find<'a>(id: &str, lints: &'a [Lint]) -> Result<Rule<'a>, InputError> {
    all(lints).find(|rule| rule.id == id).ok_or_else(|| {
        InputError::new(format!("there is no rule {}", quoted(id)))
            .with_help("`fencelint explain` lists the rules")
            .suggesting(id, all(lints).map(|rule| rule.id))
    })
}
