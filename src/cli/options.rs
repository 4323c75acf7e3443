//! The flags that several commands share.

use std::path::PathBuf;

use clap::ValueEnum;

use super::config::{Config, ConfigArgs};
use crate::check::Settings;
use crate::code;
use crate::program::Notion;
use crate::search::Budget;
use crate::toolchain;

#[derive(Clone, Copy, Debug, ValueEnum, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum NotionName {
    /// Every thread reads and writes the same values as in some sequentially consistent run
    Value,
    /// No run has a cycle in happens-before, as in Trencher and herd7
    Trace,
}

impl From<NotionName> for Notion {
    fn from(name: NotionName) -> Self {
        match name {
            NotionName::Value => Self::Value,
            NotionName::Trace => Self::Trace,
        }
    }
}

#[derive(Clone, Debug, Default, clap::Args)]
pub struct NotionArgs {
    /// What "robust" means [default: value]
    #[arg(long, value_enum)]
    notion: Option<NotionName>,
}

impl NotionArgs {
    /// The flag if it is given, else the configuration's notion.
    pub fn notion(&self, config: &Config) -> Notion {
        self.notion.map(Notion::from).or(config.notion).unwrap_or_default()
    }
}

/// How a program is analysed.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct AnalysisArgs {
    #[command(flatten)]
    notion: NotionArgs,

    /// Skip the search: what the static proof leaves open is `unknown`
    #[arg(long)]
    static_only: bool,

    /// How many states a search may visit, such as 500000, 500k or 20M
    #[arg(long, value_name = "STATES", value_parser = parse_budget)]
    budget: Option<Budget>,
}

impl AnalysisArgs {
    /// Flags win over the configuration.
    pub fn settings(&self, config: &Config) -> Settings {
        Settings {
            notion: self.notion.notion(config),
            static_only: self.static_only,
            budget: self.budget.or(config.budget).unwrap_or_default(),
        }
    }
}

/// Reads a count of states, with optional `_` separators and a `k`, `M` or `G` suffix.
pub fn parse_budget(text: &str) -> Result<Budget, String> {
    let text = text.replace('_', "").to_ascii_lowercase();
    let (digits, scale) = [("k", 1_000), ("m", 1_000_000), ("g", 1_000_000_000)]
        .into_iter()
        .find_map(|(suffix, scale)| Some((text.strip_suffix(suffix)?, scale)))
        .unwrap_or((&text, 1));
    let states = digits.parse::<u64>().ok().and_then(|count| count.checked_mul(scale));
    states.map(Budget).ok_or_else(|| "expected a number of states, such as 500000 or 20M".into())
}

/// How C, C++ and Rust are turned into a program.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "C, C++ and Rust")]
pub struct InputArgs {
    /// Calls to these functions never overlap; repeat the flag for each group
    #[arg(long, value_name = "F,G", value_parser = parse_group)]
    one_thread: Vec<Group>,

    /// Let every plain access race, and not only those that evidently do
    #[arg(long)]
    plain_races: bool,

    /// The compile_commands.json to take flags from [default: the nearest]
    #[arg(long, value_name = "PATH")]
    compile_commands: Option<PathBuf>,

    /// Flags for the compiler
    #[arg(last = true, value_name = "COMPILER_FLAG")]
    compiler_flags: Vec<String>,

    #[command(flatten)]
    pub config: ConfigArgs,
}

impl InputArgs {
    /// How IR is lowered. `--one-thread` replaces the configuration's groups.
    pub fn lowering(&self, config: &Config) -> code::Options {
        code::Options {
            one_thread: match self.one_thread.as_slice() {
                [] => config.one_thread.clone(),
                groups => groups.iter().map(|group| group.0.clone()).collect(),
            },
            plain_races: self.plain_races || config.plain_races,
            contracts: code::Contracts {
                fences: config.contracts.fences.clone(),
                foreign: config.contracts.foreign.clone(),
            },
        }
    }

    /// How compilers are run.
    pub fn toolchain(&self, config: &Config) -> toolchain::Settings {
        toolchain::Settings {
            configured: config.compiler_flags.clone(),
            trusted_flags: self.compiler_flags.clone(),
            database: self.compile_commands.clone().or_else(|| config.compile_commands.clone()),
            instances: config.contracts.instances.clone(),
            ..toolchain::Settings::default()
        }
    }
}

/// The functions of one `--one-thread` flag.
#[derive(Clone, Debug)]
struct Group(Vec<String>);

fn parse_group(text: &str) -> Result<Group, String> {
    let names: Vec<_> = text.split(',').map(|name| name.trim().to_owned()).collect();
    if names.iter().any(String::is_empty) {
        return Err("expected function names separated by commas".into());
    }
    Ok(Group(names))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn budgets_take_suffixes_and_separators() {
        assert_eq!(parse_budget("1_500"), Ok(Budget(1_500)));
        assert_eq!(parse_budget("500k"), Ok(Budget(500_000)));
        assert_eq!(parse_budget("20M"), Ok(Budget(20_000_000)));
        for wrong in ["", "M", "-1", "1.5M", "10s", "99999999999999G"] {
            assert!(parse_budget(wrong).is_err(), "{wrong}");
        }
    }
}
