//! Checks many files in parallel, and prints their report in a fixed order.
//!
//! Workers read, check and draw each file, and keep only its [`Piece`] of the report. The walk and
//! the printing are serial.

mod baseline;
mod compiled;
mod examine;
mod options;
mod piece;
mod printer;
mod progress;
mod project;
mod walk;
mod workers;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

pub use options::ScanArgs;

use super::{Status, fault};
use crate::report::rules::{self, Rule};
use crate::report::{Failure, Layout};
use crate::toolchain::Language;
use piece::Piece;
use printer::Printer;
use walk::{Input, Kind};
use workers::Workers;

/// How many files are checked before their pieces are printed. It bounds the memory of a scan.
const BATCH_SIZE: usize = 1024;
const TINY_FILE_BYTES: u64 = 16 << 10;

pub fn scan(paths: &[PathBuf], args: &ScanArgs, layout: Layout) -> Result<Status, Failure> {
    if let Some(file) = &args.write_baseline {
        baseline::check_replaceable(file)?;
    }
    let inputs = walk::inputs(paths, args);
    let mut printer = Printer::new(layout);
    let mut work = || check_all(&inputs, args, layout, &mut printer);
    if is_tiny(&inputs) { work() } else { fault::on_large_stack(work) }?;
    let (status, records) = printer.finish(&rules_in_force(&inputs))?;
    if let Some(file) = &args.write_baseline {
        baseline::write(file, records)?;
    }
    Ok(status)
}

/// One small file cannot recurse deeply, and costs less to check than a thread costs to start.
fn is_tiny(inputs: &[Input]) -> bool {
    let [Input { path, kind: Kind::Text(_), .. }] = inputs else { return false };
    cfg!(unix) && path.metadata().is_ok_and(|metadata| metadata.len() <= TINY_FILE_BYTES)
}

fn check_all(
    inputs: &[Input],
    args: &ScanArgs,
    layout: Layout,
    printer: &mut Printer,
) -> Result<(), Failure> {
    let workers = if inputs.len() > 1 || inputs.iter().any(stands_for_many) {
        let quiet = matches!(layout, Layout::Text { quiet: true, .. });
        Workers::start(args.jobs, (!quiet).then_some(inputs.len()))?
    } else {
        Workers::none()
    };
    let mut compiled = compiled::pieces(inputs, &args.input, layout, &workers);
    for batch in inputs.chunks(BATCH_SIZE) {
        let pieces = workers.map(batch, |input| uncompiled_piece(input, layout, &workers));
        let pieces = pieces.into_iter().zip(batch);
        let pieces =
            pieces.filter_map(|(piece, input)| piece.or_else(|| compiled.remove(&input.path)));
        workers.suspend(|| printer.print(pieces))?;
    }
    // What is left are the files that a compilation database or a manifest stood for.
    workers.suspend(|| printer.print(compiled.into_values()))
}

fn stands_for_many(input: &Input) -> bool {
    matches!(input.kind, Kind::Compiled) && Language::of_path(&input.path).is_none()
}

fn uncompiled_piece(input: &Input, layout: Layout, workers: &Workers) -> Option<Piece> {
    let piece = match &input.kind {
        Kind::Compiled => return None,
        Kind::Text(format) => fault::catch(|| piece::of_text(input, *format, layout)),
        Kind::Unreadable(failure) => Err(Failure::clone(failure)),
    };
    workers.advance(1);
    piece.unwrap_or_else(|failure| Some(Piece::failed(&input.path, failure, layout)))
}

/// The built-in rules and those of every project, each id once.
fn rules_in_force(inputs: &[Input]) -> Vec<Rule<'_>> {
    let runs = inputs.chunk_by(|a, b| Arc::ptr_eq(&a.project, &b.project));
    let lints =
        runs.filter_map(|run| run[0].project().ok()).flat_map(|project| project.rules.lints());
    let all = rules::BUILT_IN.into_iter().chain(lints.map(Rule::from));
    all.map(|rule| (rule.id, rule)).collect::<BTreeMap<_, _>>().into_values().collect()
}
