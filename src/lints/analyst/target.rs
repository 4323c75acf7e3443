//! What rules run on. Steps and facts about the source are made only when a rule asks for them.

use std::cell::OnceCell;
use std::sync::LazyLock;

use super::describe::Subject;
use super::source::SourceView;
use super::summaries::Summaries;
use crate::code::source_facts::SourceFacts;
use crate::program::{Notion, Program};
use crate::source::InputError;

pub trait Target {
    /// Every thread, with its calls inlined.
    fn program(&self) -> Result<&Program, InputError>;

    fn source(&self) -> &SourceFacts;

    fn summaries(&self, notion: Notion) -> Result<Summaries, InputError>;

    /// Whether [`Self::program`] costs little.
    fn is_small(&self) -> bool;
}

impl Target for Program {
    fn program(&self) -> Result<&Program, InputError> {
        Ok(self)
    }

    fn source(&self) -> &SourceFacts {
        static NONE: LazyLock<SourceFacts> = LazyLock::new(SourceFacts::default);
        &NONE
    }

    fn summaries(&self, _: Notion) -> Result<Summaries, InputError> {
        Ok(Summaries::default())
    }

    fn is_small(&self) -> bool {
        true
    }
}

/// The two views of a target.
pub struct Views<'a> {
    pub target: &'a dyn Target,
    steps: OnceCell<Subject<'a>>,
    source: OnceCell<SourceView<'a>>,
}

impl<'a> Views<'a> {
    pub fn new(target: &'a dyn Target) -> Self {
        Self { target, steps: OnceCell::new(), source: OnceCell::new() }
    }

    pub fn load_steps(&self) -> Result<&Subject<'a>, InputError> {
        let program = self.target.program()?;
        Ok(self.steps.get_or_init(|| Subject::new(program)))
    }

    /// For one who holds the id of a step or the like. Rules cannot compute ids.
    pub fn steps(&self) -> &Subject<'a> {
        self.steps.get().expect("an id comes from a relation that was filled")
    }

    pub fn source(&self) -> &SourceView<'a> {
        self.source.get_or_init(|| SourceView::new(self.target.source()))
    }

    /// How many steps and events have been made so far.
    pub fn size(&self) -> usize {
        self.steps.get().map_or(0, |subject| subject.program.steps.len())
            + self.source.get().map_or(0, |view| view.facts.events.len())
    }
}
