//! The command line: the only part that touches files, processes and terminals.

mod commands;
mod config;
mod fault;
mod files;
mod load;
mod options;
mod patch;
mod rule_files;
mod scan;
mod status;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

use commands::CommandLine;
use status::Status;

/// Runs `fencelint` with this process's arguments.
pub fn run_command_line() -> ExitCode {
    let command = CommandLine::parse().command;
    fault::capture_panics();
    let status = fault::catch(|| command.run()).unwrap_or_else(|failure| {
        terminal::print_failure(&failure);
        Status::Failed
    });
    status.into()
}
