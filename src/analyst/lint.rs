//! What a rule file declares, and what it finds.

use std::path::PathBuf;

use crate::program::StepId;
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Error,
    Warning,
    Note,
}

/// A relation marked `@lint`: each of its tuples is a finding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lint {
    /// Lower-case words joined by hyphens.
    pub id: String,
    pub level: Level,
    /// The first paragraph of the doc comment, on one line.
    pub summary: String,
    /// The whole doc comment, in Markdown, for `explain`.
    pub page: String,
    /// The rule file.
    pub path: PathBuf,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding<'rules> {
    pub lint: &'rules Lint,
    pub message: String,
    pub help: Option<String>,
    pub place: Place,
    /// The other places that the tuple names.
    pub related: Vec<Place>,
}

/// A position in the checked program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub span: Span,
    /// The step there, whose `Detail` has the callers.
    pub step: Option<StepId>,
    /// The column's name, such as `earlier store`; empty if it has none.
    pub label: String,
}
