//! `cargo fencelint`, which hands over to the `fencelint` that is installed beside it.

use std::env;
use std::process::{Command, ExitCode};

fn main() -> ExitCode {
    let name = format!("fencelint{}", env::consts::EXE_SUFFIX);
    let beside = env::current_exe().map(|own| own.with_file_name(&name));
    let mut command = Command::new(beside.ok().filter(|it| it.is_file()).unwrap_or(name.into()));
    // Cargo passes the name of the subcommand first.
    let mut words = env::args_os().skip(1).peekable();
    words.next_if(|word| word == "fencelint");
    command.arg("cargo").args(words);

    #[cfg(unix)]
    let error = std::os::unix::process::CommandExt::exec(&mut command);
    #[cfg(not(unix))]
    let error = match command.status() {
        Ok(status) => return ExitCode::from(status.code().unwrap_or(2) as u8),
        Err(error) => error,
    };
    eprintln!("error: cannot run fencelint: {error}");
    ExitCode::from(2)
}
