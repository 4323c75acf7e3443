//! Where a finding lies, apart from the program that it was found in.

use std::path::Path;
use std::sync::Arc;

use index_vec::IndexVec;
use serde::{Deserialize, Serialize};

use crate::program::{Name, Program, StepId};
use crate::source::{FileId, Position, Span};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Frame {
    pub position: Position,
    pub function: Option<Arc<str>>,
}

/// A position, with the calls that lead there and what is accessed.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Place {
    /// Innermost first. There is at least one.
    frames: Vec<Frame>,
    /// How many of the frames lie in wrappers. That is never all.
    wrappers: usize,
    pub thread: Option<Arc<str>>,
    /// As the user would write it.
    pub cell: Option<String>,
    /// Where the accessed variable or member is declared.
    pub declaration: Option<Position>,
}

impl Place {
    pub fn at(position: Position) -> Self {
        Self::in_frame(Frame { position, function: None })
    }

    pub fn in_frame(frame: Frame) -> Self {
        Self { frames: vec![frame], wrappers: 0, thread: None, cell: None, declaration: None }
    }

    /// The first frame that lies in no wrapper, and so in the user's function.
    pub fn frame(&self) -> &Frame {
        &self.frames[self.wrappers]
    }

    pub fn position(&self) -> &Position {
        &self.frame().position
    }

    pub fn function(&self) -> Option<&str> {
        self.frame().function.as_deref()
    }

    pub fn innermost(&self) -> &Frame {
        &self.frames[0]
    }

    /// All frames, innermost first.
    pub fn frames(&self) -> &[Frame] {
        &self.frames
    }

    /// The frames within [`Self::frame`].
    pub fn wrappers(&self) -> &[Frame] {
        &self.frames[..self.wrappers]
    }

    /// The calls that lead to [`Self::frame`].
    pub fn callers(&self) -> &[Frame] {
        &self.frames[self.wrappers + 1..]
    }

    /// For a finding that is about the code at the innermost frame, whoever calls it.
    #[must_use]
    pub fn within_wrappers(self) -> Self {
        Self { wrappers: 0, ..self }
    }
}

/// Makes places of a program's steps and spans. They share their paths.
pub struct Locator<'p> {
    pub program: &'p Program,
    paths: IndexVec<FileId, Arc<Path>>,
}

impl<'p> Locator<'p> {
    pub fn new(program: &'p Program) -> Self {
        Self { program, paths: program.files.iter().map(|path| Arc::from(&**path)).collect() }
    }

    pub fn paths(&self) -> &IndexVec<FileId, Arc<Path>> {
        &self.paths
    }

    pub fn position(&self, span: Span) -> Position {
        Position::new(self.paths[span.file].clone(), span)
    }

    pub fn span(&self, span: Span) -> Place {
        Place::at(self.position(span))
    }

    pub fn step(&self, step: StepId) -> Place {
        let program = self.program;
        let detail = program.detail(step);
        let mut frames = vec![self.innermost_frame(step)];
        let callers = detail.into_iter().flat_map(|detail| &detail.callers);
        frames.extend(callers.map(|call| self.frame(call.span, Some(call.function))));
        let wrappers = detail.map_or(0, |detail| detail.wrappers);
        Place {
            wrappers: wrappers.min(frames.len() - 1),
            frames,
            thread: Some(program.name(program.threads[program.thread_of(step)].name).into()),
            cell: program.accessed_name(step),
            declaration: detail.and_then(|it| it.declaration).map(|span| self.position(span)),
        }
    }

    pub fn innermost_frame(&self, step: StepId) -> Frame {
        let function = self.program.detail(step).and_then(|detail| detail.function);
        self.frame(self.program.steps[step].origin.span, function)
    }

    fn frame(&self, span: Span, function: Option<Name>) -> Frame {
        let function = function.map(|name| self.program.name(name).into());
        Frame { position: self.position(span), function }
    }
}
