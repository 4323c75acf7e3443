//! A linked program as rules see it. It is inlined only if some rule needs its steps.

use std::cell::OnceCell;

use super::analyst::{Summaries, Target};
use crate::check::{self, Code};
use crate::code::source_facts::SourceFacts;
use crate::program::{Notion, Program};
use crate::source::InputError;

/// The most events that a program may have to count as small.
const SMALL: usize = 1000;

pub struct CompiledTarget<'a> {
    code: Code<'a>,
    program: OnceCell<Result<Program, InputError>>,
    source: OnceCell<SourceFacts>,
}

impl<'a> CompiledTarget<'a> {
    pub fn new(code: Code<'a>) -> Self {
        Self { code, program: OnceCell::new(), source: OnceCell::new() }
    }

    /// The steps, if they were asked for.
    pub fn inlined(&self) -> Option<&Program> {
        self.program.get()?.as_ref().ok()
    }
}

impl Target for CompiledTarget<'_> {
    fn program(&self) -> Result<&Program, InputError> {
        let Code { units, omissions, options, .. } = self.code;
        let inline = || check::whole_program(units, omissions, options);
        self.program.get_or_init(inline).as_ref().map_err(Clone::clone)
    }

    fn source(&self) -> &SourceFacts {
        self.source.get_or_init(|| self.code.summaries(Notion::default()).source_facts())
    }

    fn summaries(&self, notion: Notion) -> Result<Summaries, InputError> {
        let (findings, accesses) = self.code.summaries(notion).explanation()?;
        Ok(Summaries { accesses, pairs: findings.pairs })
    }

    fn is_small(&self) -> bool {
        self.source().events.len() <= SMALL
    }
}
