//! `fencelint check`.

use std::io;
use std::path::PathBuf;

use crate::cli::scan::{ScanArgs, scan};
use crate::cli::{Status, terminal};
use crate::report::{Failure, Layout};

const EXAMPLES: &str = "\
Examples:
  fencelint check .                                Check everything under this folder
  fencelint check lock.c -- -Iinclude -DNDEBUG     Pass flags to the compiler
  fencelint check deque.rs --one-thread push,pop   Only one thread calls these
  fencelint check --format sarif . > out.sarif     Write a report for code scanning
  fencelint check --write-baseline known.json .    Accept today's findings

Checking a Cargo package runs its build scripts and procedural macros, as `cargo build` does.

Exit codes: 0 nothing fails, 1 a finding fails the run, 2 bad input or a fault.";

/// Find missing fences, or prove that none is missing
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Files and folders: .tso, .litmus, .txt automata, C, C++, Rust, .ll or Cargo.toml
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// The report's format
    #[arg(long, value_enum, default_value = "text")]
    format: ReportFormat,

    /// In the text format, print only files with findings: no summary and no progress bar
    #[arg(long, short)]
    quiet: bool,

    #[command(flatten)]
    scan: ScanArgs,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum ReportFormat {
    Text,
    Json,
    Sarif,
    Github,
}

pub fn run(args: &Args) -> Result<Status, Failure> {
    let layout = match args.format {
        ReportFormat::Text => {
            Layout::Text { palette: terminal::palette(&io::stdout()), quiet: args.quiet }
        }
        ReportFormat::Json => Layout::Json,
        ReportFormat::Sarif => Layout::Sarif,
        ReportFormat::Github => Layout::Github,
    };
    scan(&args.paths, &args.scan, layout)
}
