//! `fencelint prove`.

use std::path::PathBuf;

use crate::cli::Status;
use crate::cli::load::load;
use crate::cli::options::{AnalysisArgs, InputArgs};
use crate::report::Failure;
use crate::source::InputError;

const EXAMPLES: &str = "\
Examples:
  fencelint prove deque.tso";

/// Check that a program's asserts hold on x86
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The program
    file: PathBuf,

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
