//! The command line: the only part that touches files, processes and terminals.

use std::process::ExitCode;

/// Runs `fencelint` with this process's arguments.
pub fn run_command_line() -> ExitCode {
    ExitCode::from(2)
}
