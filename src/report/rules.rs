//! The built-in rules, and the levels that findings have.

use serde::{Deserialize, Serialize};

use crate::lints::analyst::{self, Lint};
use crate::source::{InputError, quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Level {
    Error,
    Warning,
    Note,
    Off,
}

impl Level {
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
            Self::Off => "off",
        }
    }
}

/// A kind of finding, whether built in or from a rule file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rule<'a> {
    pub id: &'a str,
    /// Unless the user sets another.
    pub level: Level,
    pub summary: &'a str,
    /// In Markdown.
    pub page: &'a str,
}

impl<'a> From<&'a Lint> for Rule<'a> {
    fn from(lint: &'a Lint) -> Self {
        let level = match lint.level {
            analyst::Level::Error => Level::Error,
            analyst::Level::Warning => Level::Warning,
            analyst::Level::Note => Level::Note,
        };
        Self { id: &lint.id, level, summary: &lint.summary, page: &lint.page }
    }
}

/// A rule's page is the one in the manual.
macro_rules! rule {
    ($id:literal, $level:ident, $summary:literal) => {
        Rule {
            id: $id,
            level: Level::$level,
            summary: $summary,
            page: include_str!(concat!("../../docs/rules/", $id, ".md")),
        }
    };
}

pub const STORE_LOAD: Rule =
    rule!("store-load", Error, "A load may overtake an earlier store of its thread");
pub const UNSUPPORTED: Rule =
    rule!("unsupported", Warning, "The analysis does not cover this construct");
pub const ACROSS_CALLS: Rule =
    rule!("across-calls", Note, "A load may overtake a store of the call before");
pub const NEEDLESS_FENCE: Rule =
    rule!("needless-fence", Off, "The program is robust without this fence");
pub const UNUSED_WAIVER: Rule = rule!("unused-waiver", Warning, "A waiver matches no finding");
pub const INVALID_WAIVER: Rule =
    rule!("invalid-waiver", Error, "A waiver lacks its rule or its reason");

pub const BUILT_IN: [Rule; 6] =
    [STORE_LOAD, UNSUPPORTED, ACROSS_CALLS, NEEDLESS_FENCE, UNUSED_WAIVER, INVALID_WAIVER];

/// The built-in rules, and then those of rule files.
pub fn all(lints: &[Lint]) -> impl Iterator<Item = Rule<'_>> {
    BUILT_IN.into_iter().chain(lints.iter().map(Rule::from))
}

/// The rule with this id, among the built-in ones and `lints`.
pub fn find<'a>(id: &str, lints: &'a [Lint]) -> Result<Rule<'a>, InputError> {
    all(lints).find(|rule| rule.id == id).ok_or_else(|| {
        InputError::new(format!("there is no rule {}", quoted(id)))
            .with_help("`fencelint explain` lists the rules")
            .suggesting(id, all(lints).map(|rule| rule.id))
    })
}
