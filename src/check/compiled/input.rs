//! A linked program, as the pipeline takes it.

use std::sync::Arc;

use crate::code::summary::{Linked, UnitFacts};
use crate::code::{Omission, Options, Unit};
use crate::program::Notion;

#[derive(Clone, Copy)]
pub struct Code<'a> {
    /// There is at least one.
    pub units: &'a [Unit],
    /// Those of each unit.
    pub facts: &'a [Arc<UnitFacts>],
    pub omissions: &'a [Omission],
    pub options: &'a Options,
}

impl<'a> Code<'a> {
    pub fn summaries(self, notion: Notion) -> Linked<'a> {
        Linked { units: self.units, facts: self.facts, options: self.options, notion }
    }
}
