//! `fencelint facts`.

use std::path::PathBuf;

use crate::cli::Status;
use crate::cli::load::load;
use crate::cli::options::{InputArgs, NotionArgs};
use crate::report::Failure;
use crate::source::InputError;

const EXAMPLES: &str = "\
Examples:
  fencelint facts peterson.tso";

/// Print a program's relations, for authors of rules
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The program
    file: PathBuf,

    #[command(flatten)]
    notion: NotionArgs,

    #[command(flatten)]
    input: InputArgs,
}

pub fn run(args: &Args) -> Result<Status, Failure> {
    let loaded = load(&args.file, &args.input)?;
    let _notion = args.notion.notion(&loaded.config);
    Err(loaded.failure(InputError::new("this command is not available")))
}
