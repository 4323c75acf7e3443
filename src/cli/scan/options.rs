//! The flags of a scan.

use std::path::PathBuf;

use clap::ValueEnum;

use crate::cli::config::LevelSetting;
use crate::cli::options::{AnalysisArgs, InputArgs};
use crate::cli::rule_files::RuleArgs;
use crate::report::FailOn;
use crate::report::rules::Level;

/// What is checked, and what counts as a failure.
#[derive(Clone, Debug, clap::Args)]
pub struct ScanArgs {
    #[command(flatten)]
    pub analysis: AnalysisArgs,

    /// How many files to check at once [default: the number of cores]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub jobs: Option<u16>,

    /// Pass over named files that are excluded or are no programs, as a commit hook needs
    #[arg(long)]
    pub skip_unrelated: bool,

    #[command(flatten, next_help_heading = "Findings")]
    pub rules: RuleArgs,

    /// Set a rule's level: error, warning, note or off
    #[arg(long = "level", value_name = "RULE=LEVEL", value_parser = parse_level)]
    pub levels: Vec<LevelSetting>,

    /// Which pairs fail the run [default: any]
    #[arg(long, value_enum, value_name = "PAIRS")]
    pub fail_on: Option<FailOn>,

    /// Whether the verdict `unknown` fails the run [default: true]
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "true", hide_possible_values = true)]
    pub fail_on_unknown: Option<bool>,

    /// Do not fail on the findings that this file lists
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,

    /// Accept all present findings, and list them in this file
    #[arg(long, value_name = "FILE", conflicts_with = "baseline")]
    pub write_baseline: Option<PathBuf>,

    #[command(flatten)]
    pub input: InputArgs,
}

fn parse_level(text: &str) -> Result<LevelSetting, &'static str> {
    let (rule, level) = text.split_once('=').ok_or("expected RULE=LEVEL")?;
    let level =
        Level::from_str(level, true).map_err(|_| "the levels are error, warning, note and off")?;
    Ok(LevelSetting { rule: rule.to_owned(), level, bytes: None })
}
