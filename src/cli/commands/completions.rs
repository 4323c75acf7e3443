//! `fencelint completions`.

use clap_complete::Shell;

use crate::cli::status::Status;
use crate::cli::terminal;
use crate::report::Failure;

const EXAMPLES: &str = "\
Examples:
  fencelint completions bash > ~/.local/share/bash-completion/completions/fencelint
  fencelint completions zsh > ~/.zfunc/_fencelint
  fencelint completions fish > ~/.config/fish/completions/fencelint.fish";

/// Print a shell's completion script
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The shell
    shell: Shell,
}

pub fn run(args: &Args, mut command: clap::Command) -> Result<Status, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "fencelint", &mut script);
    terminal::print(script)?;
    Ok(Status::Clean)
}
