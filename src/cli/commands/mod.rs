//! The subcommands: one file each, with its flags and its `run`.

mod abstract_;
mod check;
mod completions;
mod each_program;
mod explain;
mod facts;
mod fences;
mod fix;
mod init;
mod prove;
mod test;

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{CommandFactory, Parser};

use super::fault::on_large_stack;
use super::files;
use super::status::Status;
use crate::report::Failure;

const EXAMPLES: &str = "\
Examples:
  fencelint check src/                  Check everything under a folder
  fencelint check lock.c -- -Iinclude   Check a C file, with flags for clang
  fencelint fix --diff peterson.tso     Show the fewest fences that repair it
  fencelint explain store-load          Read what a finding means

Exit codes: 0 all is robust or proved, 1 anything less, 2 bad input or a fault.";

/// Finds missing memory fences on x86 (TSO), and proves that none is missing
#[derive(Debug, clap::Parser)]
#[command(name = "fencelint", version, after_help = EXAMPLES, max_term_width = 100)]
pub struct CommandLine {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    Check(check::Args),
    Fix(fix::Args),
    Fences(fences::Args),
    Abstract(abstract_::Args),
    Prove(prove::Args),
    Explain(explain::Args),
    Facts(facts::Args),
    Test(test::Args),
    Init(init::Args),
    Completions(completions::Args),
}

impl CommandLine {
    /// Exits with clap's message if the arguments are wrong.
    pub fn of_process() -> Self {
        let mut words: Vec<_> = env::args_os().collect();
        // `cargo-fencelint` puts this word first.
        if words.get(1).is_none_or(|word| word != "cargo") {
            return Self::parse_from(words);
        }
        words.remove(1);
        Self::for_cargo(words)
    }

    /// As with `cargo clippy`, the default is to check the package around the current folder.
    fn for_cargo(mut words: Vec<OsString>) -> Self {
        let is_command = |word: &OsString| {
            ["help", "--version", "-V"].iter().any(|other| word == other)
                || Self::command().find_subcommand(word).is_some()
        };
        if !words.get(1).is_some_and(is_command) {
            words.insert(1, "check".into());
        }
        let names_this_folder = words.iter().any(|word| word == ".");
        let mut line = Self::parse_from(words);
        if let Command::Check(args) = &mut line.command
            && args.paths == [Path::new(".")]
            && !names_this_folder
        {
            args.paths = vec![nearest_manifest()];
        }
        line
    }
}

fn nearest_manifest() -> PathBuf {
    let manifest = Path::new("Cargo.toml");
    let here = files::folder_of(manifest);
    let found = here.ancestors().map(|folder| folder.join(manifest)).find(|it| it.is_file());
    found.map_or(manifest.into(), files::from_current_folder)
}

impl Command {
    pub fn run(&self) -> Result<Status, Failure> {
        match self {
            Self::Check(args) => check::run(args),
            Self::Fix(args) => fix::run(args),
            Self::Fences(args) => fences::run(args),
            Self::Abstract(args) => on_large_stack(|| abstract_::run(args)),
            Self::Prove(args) => on_large_stack(|| prove::run(args)),
            Self::Explain(args) => explain::run(args),
            Self::Facts(args) => facts::run(args),
            Self::Test(args) => test::run(args),
            Self::Init(args) => init::run(args),
            Self::Completions(args) => completions::run(args, CommandLine::command()),
        }
    }
}
