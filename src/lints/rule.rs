//! Kinds of finding, and their levels.

use serde::{Deserialize, Serialize};

use super::analyst::{self, Lint};

#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    Serialize,
    Deserialize,
    clap::ValueEnum,
)]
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
