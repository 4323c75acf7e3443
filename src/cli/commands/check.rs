//! `fencelint check`.

use std::io;
use std::path::PathBuf;

use crate::cli::scan::{ScanArgs, scan};
use crate::cli::status::Status;
use crate::cli::terminal;
use crate::report::{Failure, ReportFormat, Style};

const EXAMPLES: &str = "\
Examples:
  fencelint check                                  Check everything under this folder
  fencelint check lock.c -- -Iinclude -DNDEBUG     Pass flags to the compiler
  fencelint check deque.rs --one-thread push,pop   Only one thread calls these
  fencelint check --since origin/main              Fail only on what is new
  fencelint check --format sarif . > out.sarif     Write a report for code scanning
  fencelint check --write-baseline known.json .    Accept today's findings

Checking a Cargo package runs its build scripts and procedural macros, as `cargo build` does.

Exit codes: 0 nothing fails, 1 a finding fails the run, 2 bad input or a fault.";

/// Find missing fences, or prove that none is missing
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Files and folders: .tso, .litmus, .txt automata, C, C++, Rust, .ll, Cargo.toml or
    /// compile_commands.json
    #[arg(default_value = ".", value_name = "PATH")]
    pub paths: Vec<PathBuf>,

    /// The report's format
    #[arg(long, value_enum, default_value = "text")]
    format: ReportFormat,

    /// In the text format, print only files with findings: no summary and no progress bar
    #[arg(long, short)]
    quiet: bool,

    /// In the text format, print each low-risk pair in full
    #[arg(long)]
    show_low_risk: bool,

    /// Count the findings of each rule; in text, in place of listing them
    #[arg(long)]
    statistics: bool,

    /// In JSON and SARIF, leave out findings that are waived, in the baseline or not new
    #[arg(long)]
    omit_suppressed: bool,

    #[command(flatten)]
    scan: ScanArgs,
}

pub fn run(args: &Args) -> Result<Status, Failure> {
    if args.statistics && matches!(args.format, ReportFormat::Sarif | ReportFormat::Github) {
        return Err(Failure::new("`--statistics` needs the format text, concise or json"));
    }
    let style = Style {
        format: args.format,
        palette: terminal::palette(&io::stdout()),
        quiet: args.quiet,
        low_risk_in_full: args.show_low_risk,
        statistics: args.statistics,
        omit_suppressed: args.omit_suppressed,
    };
    scan(&args.paths, &args.scan, style)
}
