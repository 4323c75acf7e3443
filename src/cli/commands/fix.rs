//! `fencelint fix`.

use std::path::PathBuf;

use crate::check::{Outcome, Verdict, check};
use crate::cli::load::{self, Loaded, load};
use crate::cli::options::{AnalysisArgs, InputArgs};
use crate::cli::patch::patch;
use crate::cli::{Status, files, terminal};
use crate::program::Program;
use crate::repair::{Repair, repair};
use crate::report::Failure;
use crate::source::{Source, Span};
use crate::toolchain;

/// The summary names the places of at most this many fences.
const MAX_PLACES: usize = 12;

const EXAMPLES: &str = "\
Examples:
  fencelint fix peterson.tso           Print the fenced program
  fencelint fix --diff peterson.tso    Print a patch
  fencelint fix --write peterson.tso   Change the file";

/// Add the fewest fences that make a program robust
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The program
    file: PathBuf,

    /// Replace the file
    #[arg(long, conflicts_with = "diff")]
    write: bool,

    /// Print a patch
    #[arg(long)]
    diff: bool,

    #[command(flatten)]
    analysis: AnalysisArgs,

    #[command(flatten)]
    input: InputArgs,
}

/// A file, and its text with fences.
struct Edit {
    source: Source,
    text: String,
}

pub fn run(args: &Args) -> Result<Status, Failure> {
    let loaded = load(&args.file, &args.input)?;
    let settings = args.analysis.settings(&loaded.config);
    let repair = repair(&loaded.program, settings);
    let edits = edits(&loaded, &repair.sites)?;
    let fenced = (!edits.is_empty()).then(|| reload(&loaded, &edits, &args.input)).transpose()?;
    let outcome = check(fenced.as_ref().unwrap_or(&loaded.program), settings);

    if args.write {
        for Edit { source, text } in &edits {
            files::replace(&source.path, &source.encode(text))?;
        }
    } else if args.diff {
        edits.iter().try_for_each(|edit| terminal::print_file(&patch(&edit.source, &edit.text)))?;
    } else {
        print_program(&loaded, &edits)?;
    }
    terminal::note(format!("{}: {}", args.file.display(), summary(&loaded, &repair, &outcome)));
    outcome.reasons.iter().for_each(|reason| terminal::note(format!("  {reason}")));
    Ok(if outcome.verdict == Verdict::Robust { Status::Clean } else { Status::Findings })
}

/// Puts fences at the sorted `sites`, which for compiled code may lie in several files.
fn edits(loaded: &Loaded, sites: &[Span]) -> Result<Vec<Edit>, Failure> {
    let edit = |sites: &[Span]| {
        if let Some(format) = loaded.format {
            let text = format.insert_fences(&loaded.source, sites);
            return Ok(Edit { source: loaded.source.clone(), text });
        }
        let source = files::read_source(&loaded.program.files[sites[0].file])?;
        match toolchain::insert_fences(&source, sites) {
            Ok(text) => Ok(Edit { source, text }),
            Err(error) => Err(Failure::in_source(&source, error)),
        }
    };
    sites.chunk_by(|a, b| a.file == b.file).map(edit).collect()
}

/// The program that the edited files make, so that the verdict is about what the user gets.
fn reload(loaded: &Loaded, edits: &[Edit], input: &InputArgs) -> Result<Program, Failure> {
    let edited = |edit: &Edit| Source::from_text(&edit.source.path, &edit.text);
    let sources: Vec<_> = edits.iter().map(edited).collect();
    let program = match loaded.format {
        Some(format) => load::parse(format, &sources[0]),
        None => {
            let settings = input.toolchain(&loaded.config);
            let jobs = toolchain::plan(std::slice::from_ref(&loaded.source.path), &settings);
            let linked = jobs.iter().flat_map(|job| job.compile_edited(&sources)).next();
            let linked =
                linked.ok_or_else(|| Failure::new("the fenced source makes no program"))?;
            load::lower(&linked, &input.lowering(&loaded.config))
        }
    };
    program
        .map_err(|failure| failure.with_help("this is with the fences added; no file was changed"))
}

fn print_program(loaded: &Loaded, edits: &[Edit]) -> Result<(), Failure> {
    let input = &loaded.source;
    let is_input =
        |edit: &&Edit| files::absolute(&edit.source.path) == files::absolute(&input.path);
    if let Some(other) = edits.iter().find(|edit| !is_input(edit)) {
        return Err(Failure::new(format!("a fence belongs in {}", other.source.path.display()))
            .with_help("use --diff or --write, which cover every file")
            .in_file(&input.path));
    }
    terminal::print_file(&input.encode(edits.first().map_or(&input.text, |edit| &edit.text)))
}

fn summary(loaded: &Loaded, repair: &Repair, outcome: &Outcome) -> String {
    let Repair { sites, lower_bound } = repair;
    let state = match outcome.verdict {
        Verdict::Robust => "robust",
        Verdict::NotRobust => "still not robust",
        Verdict::Unknown => "not proved robust",
    };
    let fences = match sites.len() {
        0 if outcome.verdict == Verdict::Robust => return "already robust".to_owned(),
        0 => return format!("{state}, and there is no place where a fence would help"),
        1 => "1 fence".to_owned(),
        count => format!("{count} fences"),
    };
    let quality = match outcome.verdict {
        Verdict::Robust if *lower_bound >= sites.len() => "; no fewer will do".to_owned(),
        Verdict::Robust => {
            format!("; fewer may do, as only {lower_bound} could be shown necessary")
        }
        _ => String::new(),
    };
    format!("{state} with {fences} ({}){quality}", places(loaded, sites))
}

fn places(loaded: &Loaded, sites: &[Span]) -> String {
    let place = |site: &Span| match &loaded.program.files[site.file] {
        path if *path == loaded.source.path => format!("line {}", site.line),
        path => format!("{}:{}", path.display(), site.line),
    };
    let more = (sites.len() > MAX_PLACES).then(|| "…".to_owned());
    sites.iter().take(MAX_PLACES).map(place).chain(more).collect::<Vec<_>>().join(", ")
}
