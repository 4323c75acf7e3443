//! The instances that a generic function needs beside its usual one, if it may race.

use rustc_hash::{FxHashMap, FxHashSet};

use super::probes::{Alternatives, Use, Writer};
use crate::sorted::Sort;
use crate::toolchain::rust::api::{Api, FunctionId, ImplId, Ty};
use crate::toolchain::rust::mir::{CallGraph, Variant};

/// For all functions of a crate together.
const MAX_INSTANCES: usize = 4000;
/// Of the arguments of one function.
const MAX_COMBINATIONS: usize = 64;
/// So many are tried even where they are the caller's to answer for.
const FEW_COMBINATIONS: usize = 16;

#[derive(Default)]
pub struct Further {
    /// With other implementations of its bounds, and other constants.
    pub uses: Vec<Use>,
    /// For its branches on parameters. Each goes with the usual arguments, and with each use.
    pub variants: Vec<Variant>,
}

/// Also names a function that did not get all that it needs, if there is one.
pub fn within_limit(
    api: &Api,
    graph: &CallGraph,
    writer: &Writer,
) -> (FxHashMap<FunctionId, Further>, Option<FunctionId>) {
    let races = |id: FunctionId| graph.races_alone(api.owner_name(id), &api.functions[id].name);
    let is_telling = |&id: &ImplId| {
        let block = &api.impls[id];
        block.methods.iter().copied().any(races)
            || block.of_trait.as_ref().is_some_and(|it| is_policy(api, it))
    };
    let telling: FxHashSet<_> = api.impls.indices().filter(is_telling).collect();
    let sealed: FxHashSet<_> = api.impls.indices().filter(|&id| is_sealed(api, id)).collect();
    let (mut wanted, mut cut_short) = (Vec::new(), None);
    for id in api.callable().filter(|&id| api.is_generic(id)) {
        let (owner, name) = (api.owner_name(id), &api.functions[id].name);
        if graph.may_race(owner, name) {
            // One that does not race may lack a fence that the first has.
            let others = if races(id) { 2 } else { 0 };
            let is_wanted = |it| telling.contains(&it) || others > 0 && sealed.contains(&it);
            let (open, variants) = (writer.open(id), graph.variants(owner, name));
            let mut all = writer.alternatives(&open, is_wanted, others, &variants);
            let mut uses: Vec<_> = all.iter().flat_map(|it| writer.with_each(&open, it)).collect();
            let combined = combinations(writer, &open, &all, FEW_COMBINATIONS).or_else(|| {
                all.retain(|it| !is_callers_part(api, it));
                combinations(writer, &open, &all, MAX_COMBINATIONS)
            });
            cut_short = cut_short.or(combined.is_none().then_some(id));
            uses.extend(combined.into_iter().flatten());
            wanted.push((others == 0, id, Further { uses, variants }));
        }
    }
    // Those with racing code of their own come first.
    wanted.order_by_key(|(only_calls, _, further)| (*only_calls, further.count()));
    let (mut given, mut room) = (FxHashMap::default(), MAX_INSTANCES);
    for (_, id, further) in wanted {
        let Some(left) = room.checked_sub(further.count()) else { return (given, Some(id)) };
        room = left;
        given.insert(id, further);
    }
    (given, cut_short)
}

/// Whether only the crate can implement its trait.
fn is_sealed(api: &Api, block: ImplId) -> bool {
    api.impls[block].of_trait.as_ref().and_then(Ty::local).is_some_and(|it| !api.is_open(it))
}

/// Whether a trait has a constant, a function of nothing or one that gives an `Ordering`, which
/// may stand for a fence or skip one.
fn is_policy(api: &Api, bound: &Ty) -> bool {
    bound.local().and_then(|item| api.as_trait(item)).is_some_and(|it| {
        let mut methods = it.methods.iter().map(|&id| &api.functions[id]);
        !it.constants.is_empty()
            || methods.any(|it| it.inputs.is_empty() || it.output.foreign_name() == "Ordering")
    })
}

/// Whether the parameter is an object that the caller could as well call itself, such as a future.
fn is_callers_part(api: &Api, alternatives: &Alternatives) -> bool {
    alternatives.bound().is_some_and(|bound| {
        let is_public = bound.local().is_some_and(|it| api.items[it].public_path.is_some());
        is_public && !is_policy(api, bound)
    })
}

/// Each way to vary several parameters at once, unless there are too many.
fn combinations(
    writer: &Writer,
    open: &Use,
    all: &[Alternatives],
    limit: usize,
) -> Option<Vec<Use>> {
    if all.len() < 2 {
        return Some(Vec::new());
    }
    all.iter().try_fold(vec![open.clone()], |uses, alternatives| {
        let uses: Vec<_> = uses.iter().flat_map(|it| writer.with_each(it, alternatives)).collect();
        (uses.len() <= limit).then_some(uses)
    })
}

impl Further {
    fn count(&self) -> usize {
        (self.uses.len() + 1) * (self.variants.len() + 1) - 1
    }
}
