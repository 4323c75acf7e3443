//! The flags of a scan.

use std::path::PathBuf;

use crate::cli::options::{AnalysisArgs, InputArgs, PolicyArgs};
use crate::cli::rule_files::RuleArgs;
use crate::cli::select::{ProjectArgs, Scope};

/// What is checked, and what counts as a failure.
#[derive(Clone, Debug, clap::Args)]
pub struct ScanArgs {
    #[command(flatten)]
    analysis: AnalysisArgs,

    /// Check each named C or C++ file with the whole program that it belongs to
    #[arg(long)]
    whole_program: bool,

    /// For hooks: like --whole-program, and pass over files that are excluded or are no programs
    #[arg(long)]
    pub skip_unrelated: bool,

    #[command(flatten, next_help_heading = "Findings")]
    rules: RuleArgs,

    #[command(flatten)]
    policy: PolicyArgs,

    /// Do not fail on the findings that this Git revision had too
    #[arg(long, value_name = "REV", conflicts_with = "write_baseline")]
    pub since: Option<String>,

    /// Do not fail on the findings that this file lists
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,

    /// Accept all present findings, and list them in this file
    #[arg(long, value_name = "FILE", conflicts_with = "baseline")]
    pub write_baseline: Option<PathBuf>,

    #[command(flatten)]
    input: InputArgs,
}

impl ScanArgs {
    pub fn for_projects(&self) -> ProjectArgs {
        let Self { analysis, rules, policy, input, .. } = self.clone();
        ProjectArgs { analysis, rules, policy, input }
    }

    /// Whether the run may leave out much of what lies under its paths.
    pub fn is_partial(&self) -> bool {
        self.skip_unrelated || self.input.selects_packages()
    }

    pub fn scope(&self) -> Scope {
        if self.whole_program || self.skip_unrelated { Scope::Repository } else { Scope::Named }
    }
}
