//! The flags that several commands share.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use clap::ValueEnum;
use toml::Spanned;

use super::config::{Config, ConfigArgs, LevelSetting};
use super::values::{NotionName, parse_budget};
use crate::check::Settings;
use crate::code;
use crate::lints::analyst::Lint;
use crate::lints::built_in;
use crate::lints::rule::Level;
use crate::lints::triage::{FailOn, Policy};
use crate::program::Notion;
use crate::report::Failure;
use crate::search::Budget;
use crate::toolchain::{self, Cache, CargoOptions};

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

impl From<NotionArgs> for AnalysisArgs {
    fn from(notion: NotionArgs) -> Self {
        Self { notion, ..Self::default() }
    }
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

/// What is reported, and what fails a run.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct PolicyArgs {
    /// Set a rule's level: error, warning, note or off
    #[arg(long = "level", value_name = "RULE=LEVEL", value_parser = parse_level)]
    levels: Vec<LevelSetting>,

    /// Which pairs fail the run [default: any]
    #[arg(long, value_enum, value_name = "PAIRS")]
    fail_on: Option<FailOn>,

    /// Whether the verdict `unknown` fails the run [default: true]
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "true", hide_possible_values = true)]
    fail_on_unknown: Option<bool>,
}

impl PolicyArgs {
    pub fn policy(&self, config: &Config, lints: &[Lint]) -> Result<Policy, Failure> {
        let level = |LevelSetting { rule, level, bytes }: &LevelSetting| {
            built_in::find(rule, lints).map_err(|error| config.failure(error, bytes.clone()))?;
            Ok((rule.clone(), *level))
        };
        Ok(Policy {
            levels: config
                .levels
                .iter()
                .chain(&self.levels)
                .map(level)
                .collect::<Result<_, Failure>>()?,
            fail_on: self.fail_on.or(config.fail_on).unwrap_or_default(),
            fail_on_unknown: self.fail_on_unknown.or(config.fail_on_unknown).unwrap_or(true),
        })
    }
}

fn parse_level(text: &str) -> Result<LevelSetting, &'static str> {
    let (rule, level) = text.split_once('=').ok_or("expected RULE=LEVEL")?;
    let level =
        Level::from_str(level, true).map_err(|_| "the levels are error, warning, note and off")?;
    Ok(LevelSetting { rule: rule.to_owned(), level, bytes: None })
}

/// Which of a Cargo workspace is built, and how.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Cargo")]
struct CargoArgs {
    /// Take only this package of the workspace
    #[arg(long = "package", short, value_name = "SPEC")]
    packages: Vec<String>,

    /// Take every member of the workspace, and not only its default members
    #[arg(long)]
    workspace: bool,

    /// Turn on these features, separated by commas or spaces
    #[arg(long, short = 'F', value_name = "FEATURES")]
    features: Vec<String>,

    /// Turn on all features
    #[arg(long)]
    all_features: bool,

    /// Do not turn on the feature `default`
    #[arg(long)]
    no_default_features: bool,

    /// Take the code as the release profile has it, without debug assertions
    #[arg(long)]
    release: bool,
}

/// How C, C++ and Rust are turned into a program.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "C, C++ and Rust")]
pub struct InputArgs {
    /// Calls to these functions never overlap; repeat the flag for each group
    #[arg(long, value_name = "F,G", value_parser = parse_group)]
    one_thread: Vec<OneThread>,

    /// Let every plain access race, and not only those that evidently do
    #[arg(long)]
    plain_races: bool,

    /// The compile_commands.json to take flags from [default: the nearest]
    #[arg(long, value_name = "PATH")]
    compile_commands: Option<PathBuf>,

    /// How many compilers and checks to run at once [default: the number of cores]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub jobs: Option<u16>,

    /// Neither read nor write the cache, which FENCELINT_CACHE_DIR may name
    #[arg(long)]
    no_cache: bool,

    #[arg(skip)]
    cache: Arc<OnceLock<Cache>>,

    /// Flags for the compiler
    #[arg(last = true, value_name = "COMPILER_FLAG")]
    compiler_flags: Vec<String>,

    #[command(flatten)]
    cargo: CargoArgs,

    #[command(flatten)]
    pub config: ConfigArgs,
}

impl InputArgs {
    /// How IR is lowered. `--one-thread` replaces the configuration's groups.
    pub fn lowering(&self, config: &Config) -> code::Options {
        let patterns =
            |list: &[Spanned<String>]| list.iter().map(|it| it.get_ref().clone()).collect();
        code::Options {
            one_thread: match self.one_thread.as_slice() {
                [] => config.one_thread.clone(),
                groups => groups.iter().map(|group| group.0.clone()).collect(),
            },
            asserts: false,
            plain_races: self.plain_races || config.plain_races,
            contracts: code::Contracts {
                fences: patterns(&config.contracts.fences),
                foreign: patterns(&config.contracts.foreign),
            },
        }
    }

    /// It is opened when first needed, so a run without compiled code never touches it.
    pub fn cache(&self) -> &Cache {
        self.cache.get_or_init(if self.no_cache { Cache::default } else { Cache::from_environment })
    }

    /// Whether only some packages of a workspace were asked for.
    pub fn selects_packages(&self) -> bool {
        !self.cargo.packages.is_empty()
    }

    /// How compilers are run.
    pub fn toolchain(&self, config: &Config) -> toolchain::Settings {
        let CargoArgs { packages, workspace, features, all_features, no_default_features, release } =
            self.cargo.clone();
        toolchain::Settings {
            configured: config.compiler_flags.clone(),
            trusted_flags: self.compiler_flags.clone(),
            database: self.compile_commands.clone().or_else(|| config.compile_commands.clone()),
            instances: config.contracts.instances.clone(),
            cargo: CargoOptions {
                packages,
                workspace,
                features,
                all_features,
                no_default_features,
                release,
            },
            exclude: config.exclude.clone(),
            cache: self.cache().clone(),
            ..toolchain::Settings::default()
        }
    }
}

/// The functions of one `--one-thread` flag.
#[derive(Clone, Debug)]
struct OneThread(Vec<String>);

fn parse_group(text: &str) -> Result<OneThread, String> {
    let names: Vec<_> = text.split(',').map(|name| name.trim().to_owned()).collect();
    if names.iter().any(String::is_empty) {
        return Err("expected function names separated by commas".into());
    }
    Ok(OneThread(names))
}
