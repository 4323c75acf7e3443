//! For the commands that print something about each program of a selection in turn.

use std::path::{Path, PathBuf};

use indexmap::IndexSet;

use crate::check::Settings;
use crate::cli::select::{Compiled, Kind, Project, ProjectArgs, Scope, Selection};
use crate::cli::{fault, load, terminal};
use crate::formats::Format;
use crate::program::Program;
use crate::report::Failure;
use crate::source::Source;

pub struct Subject<'a> {
    /// The file, or the root of a linked program.
    pub path: &'a Path,
    pub project: &'a Project,
    pub settings: Settings,
    pub code: Code<'a>,
    /// Whether the selection has no other program.
    pub is_alone: bool,
}

pub enum Code<'a> {
    Text(Format, &'a Source),
    Compiled(&'a Compiled),
}

impl Subject<'_> {
    /// Every thread with its calls inlined.
    pub fn whole_program(&self) -> Result<Program, Failure> {
        match self.code {
            Code::Text(format, source) => load::parse(format, source),
            Code::Compiled(compiled) => compiled.whole_program(),
        }
    }

    /// Names the program, where there are several.
    pub fn heading(&self) -> String {
        if self.is_alone { String::new() } else { format!("==> {} <==\n", self.path.display()) }
    }
}

/// Tells each failure once, and goes on with the other programs. Returns the failures.
pub fn each_program(
    paths: &[PathBuf],
    args: ProjectArgs,
    scope: Scope,
    work: &mut (dyn FnMut(&Subject) -> Result<(), Failure> + Send),
) -> Result<Vec<Failure>, Failure> {
    let selection = Selection::of(paths, args, false);
    let failures = selection.with_workers(false, |workers| {
        let (mut failures, mut texts) = (IndexSet::new(), Vec::new());
        for input in &selection.inputs {
            let text = input.project().and_then(|project| match input.kind {
                Kind::Text(format) => Ok(input.read(format)?.map(|it| (project, format, it))),
                Kind::Compiled => Ok(None),
                Kind::Unreadable(ref failure) => Err(Failure::clone(failure)),
            });
            match text {
                Ok(text) => texts.extend(text),
                Err(failure) => failures.extend([failure]),
            }
        }
        let compiled = selection.build(scope, workers).compile(&[])?;
        let is_alone = texts.len() + compiled.len() == 1;
        let texts = texts.iter().map(|(project, format, source)| {
            let code = Code::Text(*format, source);
            Subject { path: &source.path, project, settings: project.settings, code, is_alone }
        });
        let compiled = compiled.iter().map(|program| Subject {
            path: &program.linked.path,
            project: &program.projects[0],
            settings: program.settings(),
            code: Code::Compiled(program),
            is_alone,
        });
        let mut subjects = texts.chain(compiled).peekable();
        if subjects.peek().is_none() && failures.is_empty() {
            return Err(Failure::new("found no program"));
        }
        for subject in subjects {
            let result = fault::catch(|| work(&subject));
            failures.extend(result.err().map(|failure| failure.in_file(subject.path)));
        }
        Ok(failures)
    })?;
    failures.iter().for_each(terminal::print_failure);
    Ok(failures.into_iter().collect())
}
