//! `fencelint abstract`.

use std::path::PathBuf;

use crate::cli::Status;
use crate::cli::load::load;
use crate::cli::options::InputArgs;
use crate::report::Failure;
use crate::source::InputError;

const EXAMPLES: &str = "\
Examples:
  fencelint abstract deque.tso
  fencelint abstract --format promela deque.tso > deque.pml";

/// Print the program with the havocs that make it robust
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The program
    file: PathBuf,

    /// The language to print
    #[arg(long, value_enum, default_value = "tso")]
    format: Language,

    #[command(flatten)]
    input: InputArgs,
}

pub fn run(args: &Args) -> Result<Status, Failure> {
    let loaded = load(&args.file, &args.input)?;

    Err(loaded.failure(InputError::new("this command is not available")))
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Language {
    Tso,
    Promela,
}
