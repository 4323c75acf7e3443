//! Compiles C and C++ files, and links them.

// Data flows down this list.
mod command;

mod database;

mod accesses;

mod conditionals;

mod disk;

mod target;

mod invocation;

mod dependencies;

mod code;

mod compile;

mod outline;

mod library;

mod walked;

pub use compile::Record as CompileRecord;
pub use database::{Input, database_for, inputs, is_database};

use super::link::{self, Object, ObjectId};
use super::progress::Step;
use super::{Language, Linked};
use crate::code::llvm::survey::Symbols;
use crate::code::{Omission, OmissionKind};
use crate::parallel;
use crate::source::Source;
use code::Code;
use compile::{Attempt, Compiler};
use library::Libraries;

pub fn programs(inputs: &[Input], edits: &[Source]) -> Vec<Linked> {
    let compiler = Compiler::new(inputs, edits);
    let (walked, named): (Vec<_>, Vec<_>) =
        inputs.iter().partition(|it| walked::is_walked_header(it));
    let mut attempts = compile_all(&named, &compiler);
    let mut headers =
        walked::compile(&walked, &attempts, &compiler, |it| compile_all(it, &compiler));
    attempts.append(&mut headers.compiled);
    if attempts.is_empty() {
        // With nothing to cast doubt on, each is an error of its own.
        attempts.append(&mut headers.failed);
    }
    let libraries = Libraries::new(&attempts, &compiler);
    let object = |id: usize| {
        let attempt = &attempts[id];
        let mut object = object(attempt, &compiler);
        if let Ok((_, symbols)) = &mut object.code {
            symbols.strong.extend(libraries.claims_of(ObjectId::new(id)));
        }
        let turned_off = headers.turned_off.iter().filter(|it| it.0 == attempt.input.file);
        object.omissions.extend(turned_off.map(|it| it.1.clone()));
        object
    };
    let objects = parallel::map_indices(attempts.len(), &object);
    link::programs(&objects, edits, |members| {
        let mut additions = libraries.complete(members);
        let is_near = |header: &&Attempt| {
            members.iter().any(|it| objects[it.index()].group == header.input.group)
        };
        let failed = headers.failed.iter().filter(is_near);
        additions.omissions.extend(failed.map(|header| walked::not_compiled(header, &compiler)));
        additions
    })
}

fn compile_all<'a>(inputs: &[&'a Input], compiler: &Compiler) -> Vec<Attempt<'a>> {
    inputs.iter().for_each(|input| input.settings.progress.report(Step::Planned(1)));
    let compile = |input: &&'a Input| {
        let attempt = compiler.compile(input);
        input.settings.progress.report(Step::Done);
        attempt
    };
    parallel::map(inputs, compile)
}

fn object(attempt: &Attempt, compiler: &Compiler) -> Object {
    let Attempt { input, own_files, result } = attempt;
    let mut omissions: Vec<_> =
        input.command.lost.iter().map(|flag| lost_flag(input, flag)).collect();
    let code = result.as_ref().map(|compiled| &compiled.code);
    if let Ok(Code { unit, symbols, .. }) = code {
        let text = compiler.disk.text(&input.file);
        if !symbols.needed.iter().any(|name| name.starts_with("__kmpc_")) {
            omissions.extend(ignored_openmp(input, &text));
        }
        // What a header has code for is known only after its probes.
        if !Language::of_path(&input.file).is_some_and(Language::is_header)
            && accesses::is_suspect(&text)
        {
            let has_code = |lines| compiler.has_code(unit, &input.path, lines);
            omissions.extend(conditionals::turned_off(&input.path, &text, has_code));
        }
    }
    Object {
        path: input.path.clone(),
        group: input.group,
        flags: input.command.flags.clone(),
        sources: own_files.iter().map(|file| compiler.spellings.of_resolved(file)).collect(),
        code: code.map(|it| (it.unit.clone(), Symbols::clone(&it.symbols))).map_err(Clone::clone),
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
