//! Checks many files in parallel, and prints their report in a fixed order.
//!
//! Workers read, check and draw each file, and keep only its [`FileReport`]. The walk and the
//! printing are serial.

// Data flows down this list.
mod options;

mod baseline;

mod since;

mod context;

mod file_report;

mod text;

mod compiled;

mod printer;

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
use crate::report::{Failure, Style};
use crate::sorted::VecMap;
use baseline::Baselines;
use compiled::FileReports;
use context::Context;
use file_report::FileReport;
use printer::Printer;
use since::Revision;

/// How many files are checked before their reports are printed. It bounds the memory of a scan.
const BATCH_SIZE: usize = 1024;

/// There is at least one path.
pub fn scan(paths: &[PathBuf], args: &ScanArgs, style: Style) -> Result<Status, Failure> {
    let context = Context {
        style,
        baselines: match &args.write_baseline {
            Some(file) => Baselines::writing(file)?,
            None => Baselines::reading(args.baseline.as_deref()),
        },
        revision: args.since.as_ref().map(|name| Revision::read(name, paths)).transpose()?,
    };
    let selection = Selection::of(paths, args.for_projects(), args.skip_unrelated);
    let mut printer = Printer::new(style);
    let (compiled, listed) = selection.with_workers(!style.quiet, |workers| {
        let mut compiled = compiled::reports(&selection.build(args.scope(), workers), &context)?;
        let listed: Vec<_> = compiled.by_path.keys().cloned().collect();
        print_all(&selection.inputs, &mut compiled, &context, workers, &mut printer)?;
        Ok((compiled, listed))
    })?;

    let status = printer.status;
    let mut warnings = compiled.uncompared;
    // What a part of the project does not use, the rest may.
    if status != Status::Failed && !args.is_partial() {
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
    compiled: &mut FileReports,
    context: &Context,
    workers: &Workers,
    printer: &mut Printer,
) -> Result<(), Failure> {
    workers.begin("Checking", inputs.len());
    for batch in inputs.chunks(BATCH_SIZE) {
        let reports = workers.map(batch, |input| report_uncompiled(input, context, workers));
        let reports = reports.into_iter().zip(batch);
        let reports = reports
            .filter_map(|(report, input)| report.or_else(|| compiled.by_path.remove(&input.path)));
        workers.suspend(|| printer.print(reports))?;
    }
    // What is left are the files that a database, a manifest or a file of a program stood for.
    workers.suspend(|| printer.print(std::mem::take(&mut compiled.by_path).into_values()))
}

fn report_uncompiled(input: &Input, context: &Context, workers: &Workers) -> Option<FileReport> {
    let report = match &input.kind {
        Kind::Compiled => input.project().map(|_| None),
        Kind::Text(format) => fault::catch(|| text::report(input, *format, context)),
        Kind::Unreadable(failure) => Err(Failure::clone(failure)),
    };
    workers.advance();
    report.unwrap_or_else(|failure| Some(FileReport::failed(&input.path, failure, context.style)))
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
    all.map(|rule| (rule.id, rule)).collect::<VecMap<_, _>>().into_values().collect()
}
