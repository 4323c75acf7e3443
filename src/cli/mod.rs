//! The command line: the only part that prints, and that changes the user's files.

// Data flows down this list.
mod status;

mod terminal;

mod fault;

mod workers;

mod files;

mod git;

mod patch;

mod values;

mod config;

mod options;

mod rule_files;

mod load;

mod select;

mod survey;

mod scan;

mod repair;

mod commands;

use std::process::ExitCode;

use commands::CommandLine;
use status::Status;

/// Runs `fencelint` with this process's arguments.
pub fn run_command_line() -> ExitCode {
    let command = CommandLine::of_process().command;
    fault::capture_panics();
    let status = fault::catch(|| command.run()).unwrap_or_else(|failure| {
        terminal::print_failure(&failure);
        Status::Failed
    });
    status.into()
}
