//! The `fencelint` command.

fn main() -> std::process::ExitCode {
    fencelint::run_command_line()
}
