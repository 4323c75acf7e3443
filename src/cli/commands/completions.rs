//! `fencelint completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use super::CommandLine;
use crate::cli::{Status, terminal};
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

pub fn run(args: &Args) -> Result<Status, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut CommandLine::command(), "fencelint", &mut script);
    terminal::print(script)?;
    Ok(Status::Clean)
}
