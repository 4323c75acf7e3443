//! `fencelint fix`.

use std::path::PathBuf;

use crate::cli::Status;
use crate::cli::load::load;
use crate::cli::options::{AnalysisArgs, InputArgs};
use crate::report::Failure;
use crate::source::InputError;

const EXAMPLES: &str = "\
Examples:
  fencelint fix peterson.tso           Print the fenced program
  fencelint fix --diff peterson.tso    Print a patch
  fencelint fix --write peterson.tso   Change the file";

/// Add the fewest fences that make a program robust
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The program
    file: PathBuf,

    /// Replace the file
    #[arg(long, conflicts_with = "diff")]
    write: bool,

    /// Print a patch
    #[arg(long)]
    diff: bool,

    #[command(flatten)]
    analysis: AnalysisArgs,

    #[command(flatten)]
    input: InputArgs,
}

pub fn run(args: &Args) -> Result<Status, Failure> {
    let loaded = load(&args.file, &args.input)?;
    let _settings = args.analysis.settings(&loaded.config);
    Err(loaded.failure(InputError::new("this command is not available")))
}
