//! Compiles C and C++ files, and links them.

// Data flows down this list.
mod recipe;

mod database;

mod disk;

mod invocation;

mod dependencies;

mod compile;

use rayon::prelude::*;

pub use compile::Record as CompileRecord;
pub use database::{Input, database_for, inputs, is_database};

use super::Linked;
use super::link::{self, Object};
use super::progress::Step;
use crate::code::{Omission, OmissionKind};
use crate::source::Source;
use compile::{Attempt, Compiler};

pub fn programs(inputs: &[Input], edits: &[Source]) -> Vec<Linked> {
    let compiler = Compiler::new(inputs, edits);
    inputs.iter().for_each(|input| input.settings.progress.report(Step::Planned(1)));
    let compile = |input| {
        let attempt = compiler.compile(input);
        attempt.input.settings.progress.report(Step::Done);
        attempt
    };
    let attempts: Vec<_> = inputs.par_iter().with_max_len(1).map(compile).collect();
    link::programs(attempts.into_iter().map(|attempt| object(attempt, &compiler)).collect(), edits)
}

fn object(attempt: Attempt, compiler: &Compiler) -> Object {
    let Attempt { input, own_files, result } = attempt;
    let mut omissions: Vec<_> =
        input.recipe.lost.iter().map(|flag| lost_flag(input, flag)).collect();
    let uses_openmp = |name: &String| name.starts_with("__kmpc_");
    if result.as_ref().is_ok_and(|compiled| !compiled.symbols.needed.iter().any(uses_openmp)) {
        omissions.extend(ignored_openmp(input, &compiler.disk.text(&input.file)));
    }
    Object {
        path: input.path.clone(),
        group: input.group,
        flags: input.recipe.flags.clone(),
        sources: own_files.iter().map(|file| compiler.spellings.of_resolved(file)).collect(),
        code: result.map(|compiled| (compiled.unit, compiled.symbols)),
        omissions,
    }
}

fn lost_flag(input: &Input, flag: &str) -> Omission {
    let reason = format!(
        "the build compiles this file with `{flag}`, which fencelint cannot follow, so it may \
         have checked other code than is built"
    );
    Omission { kind: OmissionKind::NotCompiled, path: input.path.clone(), line: 0, reason }
}

/// Without `-fopenmp`, clang leaves out the threads that a pragma asks for.
fn ignored_openmp(input: &Input, text: &str) -> Option<Omission> {
    let starts_threads = |line: &str| {
        let words = line.trim_start().strip_prefix('#').unwrap_or("").split_whitespace();
        words.take(3).eq(["pragma", "omp", "parallel"])
    };
    let (line, _) = (1..).zip(text.lines()).find(|(_, line)| starts_threads(line))?;
    let reason = "this pragma starts threads only with `-fopenmp`, which was not given".to_owned();
    Some(Omission { kind: OmissionKind::NotCompiled, path: input.path.clone(), line, reason })
}
