//! Extracts [`SourceFacts`]: all that each function does, where the summaries keep only what races.

// Data flows down this list.
mod locations;

mod effects;

mod provenance;

mod emit;

mod instances;

use super::link::Code;
use super::reach::Reach;
use super::world::World;
use crate::code::Options;
use crate::code::source_facts::SourceFacts;

pub fn extract<'u>(code: &Code<'u>, options: &'u Options) -> SourceFacts {
    let reach = Reach::of(code);
    instances::Instances::new(&mut World::new(code, &reach, options)).into_facts()
}
