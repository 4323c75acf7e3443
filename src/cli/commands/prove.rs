//! `fencelint prove`.

use std::io;
use std::path::PathBuf;

use crate::abstraction::{Ruling, prove_asserts};
use crate::cli::load::load_with_asserts;
use crate::cli::options::InputArgs;
use crate::cli::status::Status;
use crate::cli::values::parse_budget;
use crate::cli::{files, terminal};
use crate::report::{Failure, claims};
use crate::search::Budget;
use crate::source::Sources;

const EXAMPLES: &str = "\
Examples:
  fencelint prove deque.tso
  fencelint prove --format json --budget 20M deque.tso

Exit codes: 0 every assert is proved, 1 one fails or is unknown or there is none, 2 bad input.";

/// Check that a program's asserts hold on x86
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The program
    file: PathBuf,

    /// The form of the report
    #[arg(long, value_enum, default_value = "text")]
    format: ProveFormat,

    /// Skip the searches: what the invariants do not imply is `unknown`
    #[arg(long)]
    static_only: bool,

    /// How many states each search may visit, such as 500000, 500k or 20M
    #[arg(long, value_name = "STATES", value_parser = parse_budget)]
    budget: Option<Budget>,

    #[command(flatten)]
    input: InputArgs,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum ProveFormat {
    Text,
    Json,
}

pub fn run(args: &Args) -> Result<Status, Failure> {
    let loaded = load_with_asserts(&args.file, &args.input)?;
    let budget = args.budget.or(loaded.config.budget).unwrap_or_default();
    let found = prove_asserts(&loaded.program, args.static_only, budget);
    terminal::print(match args.format {
        ProveFormat::Text => {
            let read = files::reader_with(&[]);
            let sources = Sources::new(&read).with(loaded.source);
            claims::text(
                &loaded.program,
                &sources,
                &args.file,
                &found,
                terminal::palette(&io::stdout()),
            )
        }
        ProveFormat::Json => claims::json(&loaded.program, &args.file, &found).into_bytes(),
    })?;
    // A file that has lost its asserts must not pass for a proved one.
    let all_proved = found.iter().all(|claim| matches!(claim.ruling, Ruling::Proved(..)));
    Ok(if all_proved && !found.is_empty() { Status::Clean } else { Status::Findings })
}
