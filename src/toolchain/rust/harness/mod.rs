//! Generates a crate that uses all that a library offers, so that rustc writes code for it.

// Data flows down this list.
mod inference;

mod solver;

mod spelling;

mod stand_ins;

mod results;

mod probes;

mod further;

mod rounds;

use std::collections::VecDeque;

use indexmap::IndexMap;

pub use probes::Part;
pub use rounds::{Compile, Complaint, Refusals, Stage};
pub use spelling::SUBJECT;

use super::api::{Api, FunctionId, ItemId};
use super::mir::{CallGraph, Variant};
use crate::source::{Digest, InputError};
use further::Further;
use probes::{Probe, Use, Writer};
use rounds::Rounds;
use solver::Preference;

pub const NAME: &str = "fencelint_harness";
/// The harness passes each entry point to this function, which nothing defines.
pub const OFFER: &str = "fencelint_offer";

const FALLBACKS: [Preference; 6] = [
    Preference::Own,
    Preference::StandIns,
    Preference::Guess(0),
    Preference::Guess(1),
    Preference::Guess(2),
    Preference::Guess(3),
];

/// What should have an instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Function(FunctionId, Part),
    Value(ItemId),
    /// By its position among the crate's.
    Contract(usize),
    /// The further instances of this function, and of others, that are over the limit.
    Further(FunctionId),
}

pub struct Outcome {
    /// The targets without an instance, each with rustc's reason if there was a probe to refuse.
    pub missed: Vec<(Target, Option<String>)>,
    pub refusals: Refusals,
}

/// The last call of `compile` writes the code.
pub fn instantiate<'a>(
    api: &Api,
    graph: &CallGraph,
    known: Refusals,
    compile: &'a mut Compile<'a>,
) -> Result<Outcome, InputError> {
    let (targets, mut lists): (Vec<Target>, Vec<VecDeque<Probe>>) =
        plan(api, graph).into_iter().unzip();
    let first: Vec<_> = lists.iter().map(|list| list.front().map(Digest::of)).collect();
    let mut rounds = Rounds::new(compile, known);
    rounds.settle(&mut lists)?;
    let mut outcomes = IndexMap::<_, (bool, _)>::new();
    for ((target, list), first) in targets.into_iter().zip(&lists).zip(first) {
        let (is_met, _) = outcomes.entry(target).or_insert((false, first));
        *is_met |= !list.is_empty();
    }
    let missed = outcomes.into_iter().filter(|(_, (is_met, _))| !is_met);
    let complaint = |first: Option<Digest>| Some(rounds.complaint(first?)?.to_owned());
    let missed = missed.map(|(target, (_, first))| (target, complaint(first))).collect();
    Ok(Outcome { missed, refusals: rounds.into_refusals() })
}

/// For each instance that is wanted, the probes that may give it, the best first.
fn plan(api: &Api, graph: &CallGraph) -> Vec<(Target, VecDeque<Probe>)> {
    let (writer, mut plan) = (Writer::new(api), Vec::new());
    let (mut further, cut_short) = further::within_limit(api, graph, &writer);
    plan.extend(cut_short.map(|id| (Target::Further(id), VecDeque::new())));
    for id in api.callable() {
        let (function, open) = (&api.functions[id], writer.open(id));
        let is_generic = api.is_generic(id);
        let Further { uses, variants } = further.remove(&id).unwrap_or_default();
        let result = results::hides_code(&function.output).then_some(Part::Result);
        for part in [Part::Body].into_iter().chain(result) {
            let target = Target::Function(id, part);
            let wishes = &FALLBACKS[..if is_generic { FALLBACKS.len() } else { 1 }];
            let mut usual = writer.probes(&open, part, wishes, &Variant::USUAL);
            if usual.is_empty() && part == Part::Body {
                for producer in writer.producers(id) {
                    usual.extend(writer.probes(
                        &producer,
                        Part::Result,
                        &FALLBACKS,
                        &Variant::USUAL,
                    ));
                }
            }
            plan.push((target, usual));
            for variant in [&Variant::USUAL].into_iter().chain(&variants) {
                let probes = |it| (target, writer.probes(it, part, &wishes[..1], variant));
                plan.extend(uses.iter().map(probes));
            }
            plan.extend(
                variants.iter().map(|it| (target, writer.probes(&open, part, &wishes[..2], it))),
            );
            if may_lose_default(api, graph, &open) {
                plan.push((
                    target,
                    writer.probes(&open, part, &[Preference::StandIns], &Variant::Overriding),
                ));
            }
            for (number, contract) in api.contracts.iter().enumerate() {
                if let Some(given) = writer.under(contract, id) {
                    let list = writer.probes(&given, part, wishes, &Variant::USUAL);
                    plan.extend([(target, list.clone()), (Target::Contract(number), list)]);
                }
            }
        }
    }
    let values = api.items.indices().filter_map(|id| Some((id, writer.value(id)?)));
    plan.extend(values.map(|(id, probe)| (Target::Value(id), [probe].into())));
    plan
}

/// Whether a caller's type may override a default method that fences or races.
fn may_lose_default(api: &Api, graph: &CallGraph, open: &Use) -> bool {
    let traits = open.bounds().filter_map(|bound| api.as_trait(bound.local()?));
    traits.flat_map(|definition| &definition.methods).any(|&id| {
        api.functions[id].has_body && graph.races_alone(api.owner_name(id), &api.functions[id].name)
    })
}
