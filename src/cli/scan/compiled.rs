//! The reports for C, C++, Rust and IR.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use index_vec::IndexVec;
use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::context::Context;
use super::file_report::FileReport;
use crate::cli::files;
use crate::cli::select::Build;
use crate::cli::survey::{Checked, Survey};
use crate::lints::triage::HomeId;
use crate::report::{Entry, Failure, Membership};
use crate::source::{InputError, Sources, quoted};

#[derive(Default)]
pub struct FileReports {
    pub by_path: BTreeMap<PathBuf, FileReport>,
    pub unused_contracts: Vec<Failure>,
    /// What `--since` could not compare.
    pub uncompared: Vec<Failure>,
}

pub fn reports(build: &Build, context: &Context) -> Result<FileReports, Failure> {
    let read = files::reader_with(&[]);
    let sources = Sources::new(&read);
    let mut survey = Survey::of(build, &[], &sources)?;
    context.baselines.accept(&mut survey.findings, |home| &survey.homes[home].project);
    let compare = context.revision.as_ref().map(|revision| revision.compare(&mut survey, build));
    let uncompared = compare.transpose()?.unwrap_or_default();

    let Survey { programs, homes, findings } = survey;
    let bad_baselines: Vec<_> =
        homes.iter().map(|it| context.baselines.check(&it.project)).collect();
    let mut entries: IndexVec<HomeId, _> = (homes.iter().zip(&bad_baselines))
        .map(|(home, baseline)| Entry {
            notion: home.project.settings.notion,
            policy: Some(&home.project.policy),
            failure: baseline.as_ref().err(),
            ..Entry::new(&home.path, build.is_named(&home.path), &sources)
        })
        .collect();
    programs.iter().for_each(|program| enter(program, &mut entries));
    findings.into_iter().for_each(|found| entries[found.home].findings.push(found));
    let draw = |entry: Entry| (entry.path.to_owned(), FileReport::of(&entry, context.style));
    let by_path = entries.into_iter().map(draw).collect();
    Ok(FileReports { by_path, unused_contracts: unused_contracts(&programs), uncompared })
}

/// Each file of a program gets its verdict or its failure. The root speaks for it, or else the
/// first file.
fn enter<'a>(program: &'a Checked, entries: &mut IndexVec<HomeId, Entry<'a>>) {
    let linked = &program.compiled.linked;
    let speaker = linked.files.iter().position(|file| *file == linked.path).unwrap_or(0);
    for (index, &home) in program.homes.iter().enumerate() {
        let entry = &mut entries[home];
        match &program.result {
            Ok(conclusion) => {
                entry.programs.push(Membership {
                    root: &linked.path,
                    files: &linked.files,
                    conclusion,
                    speaks: index == speaker,
                });
            }
            Err(failure) => entry.failure = entry.failure.or(Some(failure)),
        }
    }
}

/// Warnings about the contracts that match nothing in any program of the run.
fn unused_contracts(programs: &[Checked]) -> Vec<Failure> {
    let (mut fences, mut foreign) = (FxHashSet::default(), FxHashSet::default());
    for coverage in programs.iter().flat_map(|it| &it.result).flat_map(|it| &it.coverage) {
        fences.extend(&coverage.fence_contracts);
        foreign.extend(&coverage.foreign_contracts);
    }
    let projects = programs.iter().flat_map(|program| &program.compiled.projects);
    let projects: IndexMap<_, _> = projects.map(|it| (Arc::as_ptr(it), &it.config)).collect();
    let mut warnings = Vec::new();
    for config in projects.into_values() {
        let contracts = &config.contracts;
        for (patterns, used, what) in
            [(&contracts.fences, &fences, "function"), (&contracts.foreign, &foreign, "cell")]
        {
            for pattern in patterns.iter().filter(|pattern| !used.contains(pattern.get_ref())) {
                let message = format!(
                    "the contract {} matches no {what} that was checked",
                    quoted(pattern.get_ref())
                );
                let error = InputError::new(message).with_help("correct its name, or remove it");
                warnings.push(config.failure(error, Some(pattern.span())));
            }
        }
    }
    warnings
}
