//! The steps of the summary tier, in their order.

use std::sync::Arc;

use super::audit::written_drains;
use super::candidates::Candidates;
use super::clusters::Clusters;
use super::coverage::{assumptions, coverage, doubts};
use super::expansion::Expansion;
use super::facts::UnitFacts;
use super::fates::racing_accesses;
use super::flow::Flow;
use super::graph::InstanceId;
use super::link::Code;
use super::pairs::Pairing;
use super::places::Places;
use super::reach::Reach;
use super::results::{Findings, Outline, RacingAccess, WrittenDrain};
use super::source;
use super::threads::{EntryPoint, entry_points};
use super::usages::Usages;
use super::world::World;
use crate::code::source_facts::SourceFacts;
use crate::code::{Options, Unit};
use crate::program::Notion;
use crate::source::InputError;

/// The units of one program, each with its facts.
#[derive(Clone, Copy)]
pub struct Linked<'u> {
    pub units: &'u [Unit],
    pub facts: &'u [Arc<UnitFacts>],
    pub options: &'u Options,
    pub notion: Notion,
}

impl Linked<'_> {
    pub fn findings(self) -> Result<Findings, InputError> {
        self.with_pairing(|pairing, outline| self.conclude(pairing, outline).0)
    }

    pub fn explanation(self) -> Result<(Findings, Vec<RacingAccess>), InputError> {
        self.with_pairing(|pairing, outline| {
            let (findings, candidates) = self.conclude(pairing, outline);
            let accesses = racing_accesses(pairing, &candidates, &findings.pairs);
            (findings, accesses)
        })
    }

    fn conclude(self, pairing: &Pairing, outline: Outline) -> (Findings, Candidates) {
        let candidates = Candidates::of(&pairing.copies(), &pairing.public_frames(), &[]);
        let findings = Findings {
            pairs: pairing.pairs(&candidates),
            has_every_pair: candidates.has_every_pair,
            clusters: pairing.clusters.clusters.clone(),
            doubts: doubts(pairing, &candidates),
            assumptions: assumptions(pairing, self.options),
            coverage: coverage(pairing),
            outline,
        };
        (findings, candidates)
    }

    pub fn written_drains(self) -> Result<Vec<WrittenDrain>, InputError> {
        self.with_pairing(|pairing, _| written_drains(pairing))
    }

    pub fn source_facts(self) -> SourceFacts {
        source::extract(
            &Code::link(self.units, self.facts, &self.options.contracts.fences),
            self.options,
        )
    }

    fn with_pairing<T>(
        self,
        conclude: impl FnOnce(&Pairing, Outline) -> T,
    ) -> Result<T, InputError> {
        let code = Code::link(self.units, self.facts, &self.options.contracts.fences);
        let reach = Reach::of(&code);
        let mut world = World::new(&code, &reach, self.options);
        let entries = entry_points(&code, &reach, &world.cells, self.options)?;
        let roots = expand(&mut world, &entries, self.options);
        let flow = Flow::new(&world.instances, &entries, &roots);
        let usages = Usages::of(&world, &flow, self.notion);
        let mut outline = Outline {
            has_main: !reach.is_library(),
            operations: reach.reached.iter().filter_map(|&id| Some(code.body(id)?.ops.len())).sum(),
            shares_plain_data: reach.starts_threads || !world.seen.flags.is_empty(),
            ..Outline::default()
        };
        let clusters = Clusters::of(&world, &flow, &usages, &entries, &mut outline);
        let places = Places::new(&world, &flow, &entries);
        let (world, flow, usages, entries) = (&world, &flow, &usages, &entries[..]);
        Ok(conclude(
            &Pairing { world, flow, usages, entries, places: &places, clusters: &clusters },
            outline,
        ))
    }
}

/// The first round shows which plain accesses race, and what unseen code may touch.
fn expand<'u>(
    world: &mut World<'_, 'u>,
    entries: &[EntryPoint],
    options: &'u Options,
) -> Vec<InstanceId> {
    let round = |world: &mut World<'_, 'u>| {
        let mut expansion = Expansion::new(world);
        entries.iter().map(|entry| expansion.entry_point(entry)).collect()
    };
    let roots = round(world);
    world.seen.add_crossed_flags(&world.cells, world.reach.is_library());
    let is_public = |&cell| world.cells[cell].public && world.cells[cell].is_named();
    let can_be_guessed = world.seen.has_unseen_calls && world.seen.racing.iter().any(is_public);
    if world.seen.mixed.is_empty()
        && world.seen.lent.is_empty()
        && !can_be_guessed
        && world.seen.unread(world.code).is_empty()
    {
        return roots;
    }
    world.start_again(options);
    round(world)
}
