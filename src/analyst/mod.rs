//! Analysts' own rules: Datalog files that add findings, and never change a verdict.

mod lint;

pub use lint::{Finding, Level, Lint, Place};

use crate::program::{Notion, Program};
use crate::source::{InputError, Source};

/// The extension of rule files, for walking a folder.
pub const RULE_EXTENSION: &str = "dl";

/// Rule files, compiled once and run on any number of programs.
#[derive(Debug, Default)]
pub struct RuleSet {
    lints: Vec<Lint>,
}

impl RuleSet {
    /// Compiles the files together. No lint may take one of the `reserved` ids.
    ///
    /// An error's `path` names the rule file that its span lies in.
    pub fn load(_sources: &[Source], _reserved: &[&str]) -> Result<Self, InputError> {
        Ok(Self::default())
    }

    /// In the order of their declarations.
    pub fn lints(&self) -> &[Lint] {
        &self.lints
    }

    /// The findings, sorted by place.
    ///
    /// A rule that passes a limit gives an error whose `path` and span point at that rule.
    pub fn run(&self, _program: &Program, _notion: Notion) -> Result<Vec<Finding<'_>>, InputError> {
        Ok(Vec::new())
    }
}
