//! `fencelint fix`.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use indexmap::IndexSet;

use crate::cli::options::{AnalysisArgs, InputArgs};
use crate::cli::patch::patch;
use crate::cli::repair::{Edit, Repaired, repair_compiled, repair_text};
use crate::cli::select::{Input, Kind, ProjectArgs, Scope, Selection};
use crate::cli::status::Status;
use crate::cli::workers::Workers;
use crate::cli::{fault, files, terminal};
use crate::formats::Format;
use crate::report::Failure;
use crate::toolchain::{Language, uninterrupted};

const EXAMPLES: &str = "\
Examples:
  fencelint fix peterson.tso            Print the fenced program
  fencelint fix --diff worker.c         Print a patch for the program that it belongs to
  fencelint fix --write .               Change the files under this folder
  fencelint fix --write --high-risk .   Repair only the pairs with evidence of harm";

/// Add the fewest fences that make a program robust
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Files and folders, as for `check`
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// Change the files
    #[arg(long, conflicts_with = "diff")]
    write: bool,

    /// Print a patch; the default for anything but one source file
    #[arg(long)]
    diff: bool,

    /// Leave the low-risk pairs of compiled code as they are
    #[arg(long)]
    high_risk: bool,

    #[command(flatten)]
    analysis: AnalysisArgs,

    #[command(flatten)]
    input: InputArgs,
}

pub fn run(args: &Args) -> Result<Status, Failure> {
    let start = SystemTime::now();
    let (analysis, input) = (args.analysis.clone(), args.input.clone());
    let selection =
        Selection::of(&args.paths, ProjectArgs { analysis, input, ..Default::default() }, false);
    let (failures, repairs) =
        selection.with_workers(true, |workers| repair(&selection, args, workers))?;
    failures.iter().for_each(terminal::print_failure);

    let edits: Vec<_> = repairs.iter().flat_map(|repaired| &repaired.edits).collect();
    match &args.paths[..] {
        _ if args.write => uninterrupted(|| write(&edits, start))?,
        [path] if is_source(path) && !args.diff && !repairs.is_empty() => {
            print_program(path, &edits)?
        }
        _ => edits.iter().try_for_each(|it| terminal::print_file(&patch(&it.source, &it.text)))?,
    }
    for repaired in &repairs {
        repaired.refusals.iter().for_each(terminal::print_warning);
        terminal::note(format!("{}: {}", repaired.path.display(), repaired.summary()));
        repaired.reasons.iter().for_each(|reason| terminal::note(format!("  {reason}")));
    }
    Ok(match repairs.iter().all(|repaired| repaired.is_done) {
        _ if !failures.is_empty() => Status::Failed,
        true => Status::Clean,
        false => Status::Findings,
    })
}

fn repair(
    selection: &Selection,
    args: &Args,
    workers: &Workers,
) -> Result<(IndexSet<Failure>, Vec<Repaired>), Failure> {
    let name = if let [path] = &args.paths[..] { Some(&**path) } else { None };
    let build = selection.build(Scope::Related, workers);
    let (mut failures, compiled) = repair_compiled(&build, name, args.high_risk)?;
    workers.begin("Repairing", selection.inputs.len());
    let results = workers.map(&selection.inputs, |input| {
        let result = fault::catch(|| repair_uncompiled(input));
        workers.advance();
        result.map_err(|failure| failure.in_file(&input.path))
    });
    let mut repairs = Vec::new();
    for result in results {
        match result {
            Ok(repaired) => repairs.extend(repaired),
            Err(failure) => drop(failures.insert(failure)),
        }
    }
    repairs.extend(compiled);
    Ok((failures, repairs))
}

fn repair_uncompiled(input: &Input) -> Result<Option<Repaired>, Failure> {
    match input.kind {
        Kind::Compiled => input.project().map(|_| None),
        Kind::Unreadable(ref failure) => Err(Failure::clone(failure)),
        Kind::Text(format) => {
            let Some(source) = input.read(format)? else { return Ok(None) };
            repair_text(source, format, input.project()?.settings).map(Some)
        }
    }
}

fn is_source(path: &Path) -> bool {
    path.is_file() && (Format::of_path(path).is_some() || Language::of_path(path).is_some())
}

/// Changes no file if any of them was saved since `start`.
fn write(edits: &[&Edit], start: SystemTime) -> Result<(), Failure> {
    for Edit { source, .. } in edits {
        let saved = source.path.metadata().and_then(|metadata| metadata.modified());
        // The compiler may have read an older text than the one that was edited.
        let is_newer = saved.is_ok_and(|saved| (start..SystemTime::now()).contains(&saved));
        if is_newer || files::read_bytes(&source.path)? != source.encode(&source.text) {
            return Err(Failure::new("this file changed while fencelint ran, so none was written")
                .with_help("run `fencelint fix` again")
                .in_file(&source.path));
        }
    }
    edits
        .iter()
        .try_for_each(|Edit { source, text }| files::replace(&source.path, &source.encode(text)))
}

fn print_program(path: &Path, edits: &[&Edit]) -> Result<(), Failure> {
    let is_input = |edit: &&&Edit| files::absolute(&edit.source.path) == files::absolute(path);
    if let Some(other) = edits.iter().find(|edit| !is_input(edit)) {
        return Err(Failure::new(format!("a fence belongs in {}", other.source.path.display()))
            .with_help("use --diff or --write, which cover every file")
            .in_file(path));
    }
    match edits.first() {
        Some(Edit { source, text }) => terminal::print_file(&source.encode(text)),
        None => terminal::print_file(&files::read_bytes(path)?),
    }
}
