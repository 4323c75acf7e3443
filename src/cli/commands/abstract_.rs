//! `fencelint abstract`.

use std::path::PathBuf;

use crate::abstraction::{Shape, abstract_program};
use crate::cli::load::load_with_asserts;
use crate::cli::options::InputArgs;
use crate::cli::status::Status;
use crate::cli::terminal;
use crate::formats::print;
use crate::report::{Failure, havocs};
use crate::sorted::VecSet;

const EXAMPLES: &str = "\
Examples:
  fencelint abstract deque.tso
  fencelint abstract --format promela deque.tso > deque.pml";

/// Print the program with the havocs that make it robust
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The program
    file: PathBuf,

    /// The language to print
    #[arg(long, value_enum, default_value = "tso")]
    format: AbstractFormat,

    #[command(flatten)]
    input: InputArgs,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum AbstractFormat {
    Tso,
    Promela,
}

pub fn run(args: &Args) -> Result<Status, Failure> {
    let loaded = load_with_asserts(&args.file, &args.input)?;
    let path = args.file.display();
    let abstraction = match abstract_program(&loaded.program) {
        Ok(abstraction) => abstraction,
        Err(reasons) => {
            terminal::note(format!("{path}: no robust abstraction was found"));
            reasons.iter().for_each(|reason| terminal::note(format!("  reason: {reason}")));
            return Ok(Status::Findings);
        }
    };
    let program = &abstraction.program;
    let mut header = havocs::preamble(&abstraction);
    let body = match args.format {
        AbstractFormat::Tso => print::tso(program, &|step| havocs::comment(&abstraction, step)),
        AbstractFormat::Promela => {
            let reads = abstraction.havocs.keys();
            header.extend(reads.filter_map(|&read| havocs::comment(&abstraction, read)));
            print::promela(program)
        }
    };
    let header: String = header.iter().map(|line| format!("// {line}\n")).collect();
    terminal::print(format!("{header}\n{body}"))?;
    let unconstrained = abstraction.havocs.iter().filter(|&(_, shape)| *shape == Shape::Any);
    // Inlining makes many reads of one load, which gets one note.
    let loads: VecSet<_> =
        unconstrained.map(|(&read, _)| program.steps[read].origin.span).collect();
    for span in loads {
        terminal::note(format!(
            "{}:{}: note: no constraint was found for this load, so it may see any value",
            program.files[span.file].display(),
            span.line
        ));
    }
    Ok(Status::Clean)
}
