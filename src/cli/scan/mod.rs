//! Checks many files in parallel, and prints their report in a fixed order.
//!
//! Workers read, check and draw each file, and keep only its [`Piece`] of the report. The walk and
//! the printing are serial.

// Data flows down this list.
mod options;

mod baseline;

mod since;

mod context;

mod piece;

mod text;

mod compiled;

mod printer;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

pub use options::ScanArgs;

use super::select::{Input, Kind, Selection};
use super::status::Status;
use super::workers::Workers;
use super::{fault, files};
use crate::lints::built_in;
use crate::lints::rule::Rule;
use crate::report::{Failure, Layout};
use baseline::Baselines;
use compiled::Pieces;
use context::Context;
use piece::Piece;
use printer::Printer;
use since::Revision;

/// How many files are checked before their pieces are printed. It bounds the memory of a scan.
const BATCH_SIZE: usize = 1024;

/// There is at least one path.
pub fn scan(paths: &[PathBuf], args: &ScanArgs, layout: Layout) -> Result<Status, Failure> {
    let context = Context {
        layout,
        baselines: match &args.write_baseline {
            Some(file) => Baselines::writing(file)?,
            None => Baselines::reading(args.baseline.as_deref()),
        },
        revision: args.since.as_ref().map(|name| Revision::read(name, paths)).transpose()?,
    };
    let selection = Selection::of(paths, args.for_projects(), args.skip_unrelated);
    let mut printer = Printer::new(layout);
    let (compiled, listed) = selection.with_workers(!layout.quiet, |workers| {
        let mut compiled = compiled::pieces(&selection.build(args.scope(), workers), &context)?;
        let listed: Vec<_> = compiled.by_path.keys().cloned().collect();
        print_all(&selection.inputs, &mut compiled, &context, workers, &mut printer)?;
        Ok((compiled, listed))
    })?;

    let status = printer.status;
    let mut warnings = compiled.uncompared;
    // What a part of the project does not use, the rest may.
    if status != Status::Failed && !args.skip_unrelated {
        warnings.extend(compiled.unused_contracts);
        let checked = std::cell::LazyCell::new(|| extent(paths.iter().chain(&listed)));
        warnings.extend(
            context.baselines.stale(|file| file.ancestors().any(|it| checked.contains(it))),
        );
    }
    printer.finish(&rules_in_force(&selection.inputs), &warnings)?;
    context.baselines.finish(status != Status::Failed)?;
    Ok(status)
}

fn print_all(
    inputs: &[Input],
    compiled: &mut Pieces,
    context: &Context,
    workers: &Workers,
    printer: &mut Printer,
) -> Result<(), Failure> {
    workers.begin("Checking", inputs.len());
    for batch in inputs.chunks(BATCH_SIZE) {
        let pieces = workers.map(batch, |input| uncompiled_piece(input, context, workers));
        let pieces = pieces.into_iter().zip(batch);
        let pieces = pieces
            .filter_map(|(piece, input)| piece.or_else(|| compiled.by_path.remove(&input.path)));
        workers.suspend(|| printer.print(pieces))?;
    }
    // What is left are the files that a database, a manifest or a file of a program stood for.
    workers.suspend(|| printer.print(std::mem::take(&mut compiled.by_path).into_values()))
}

fn uncompiled_piece(input: &Input, context: &Context, workers: &Workers) -> Option<Piece> {
    let piece = match &input.kind {
        Kind::Compiled => input.project().map(|_| None),
        Kind::Text(format) => fault::catch(|| text::piece(input, *format, context)),
        Kind::Unreadable(failure) => Err(Failure::clone(failure)),
    };
    workers.advance();
    piece.unwrap_or_else(|failure| Some(Piece::failed(&input.path, failure, context.layout)))
}

/// The files and folders that a scan of these paths covers. A manifest stands for its folder.
fn extent<'a>(paths: impl Iterator<Item = &'a PathBuf>) -> FxHashSet<PathBuf> {
    let covered = |path: &Path| match path.canonicalize() {
        Ok(folder) if folder.is_dir() => folder,
        _ if path.ends_with("Cargo.toml") => files::folder_of(path),
        _ => files::absolute(path),
    };
    paths.map(|path| covered(path)).collect()
}

/// The built-in rules and those of every project, each id once.
fn rules_in_force(inputs: &[Input]) -> Vec<Rule<'_>> {
    let mut projects: Vec<_> = inputs.iter().flat_map(|input| &input.project).collect();
    projects.dedup_by(|a, b| Arc::ptr_eq(a, b));
    let lints = projects.into_iter().flat_map(|project| project.rules.set.lints());
    let all = built_in::RULES.into_iter().chain(lints.map(Rule::from));
    all.map(|rule| (rule.id, rule)).collect::<BTreeMap<_, _>>().into_values().collect()
}
