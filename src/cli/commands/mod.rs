//! The subcommands: one file each, with its flags and its `run`.

mod abstract_;
mod check;
mod completions;
mod explain;
mod facts;
mod fix;
mod prove;

use super::Status;
use super::fault::on_large_stack;
use crate::report::Failure;

const EXAMPLES: &str = "\
Examples:
  fencelint check src/                  Check everything under a folder
  fencelint check lock.c -- -Iinclude   Check a C file, with flags for clang
  fencelint fix --diff peterson.tso     Show the fewest fences that repair it
  fencelint explain store-load          Read what a finding means

Exit codes: 0 all is robust or proved, 1 anything less, 2 bad input or a fault.";

/// Finds missing memory fences on x86 (TSO), and proves that none is missing
#[derive(Debug, clap::Parser)]
#[command(name = "fencelint", version, after_help = EXAMPLES, max_term_width = 100)]
pub struct CommandLine {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    Check(check::Args),
    Fix(fix::Args),
    Abstract(abstract_::Args),
    Prove(prove::Args),
    Explain(explain::Args),
    Facts(facts::Args),
    Completions(completions::Args),
}

impl Command {
    pub fn run(&self) -> Result<Status, Failure> {
        match self {
            // A scan sees to its own stacks.
            Self::Check(args) => check::run(args),
            Self::Fix(args) => on_large_stack(|| fix::run(args)),
            Self::Abstract(args) => on_large_stack(|| abstract_::run(args)),
            Self::Prove(args) => on_large_stack(|| prove::run(args)),
            Self::Explain(args) => on_large_stack(|| explain::run(args)),
            Self::Facts(args) => on_large_stack(|| facts::run(args)),
            Self::Completions(args) => completions::run(args),
        }
    }
}
