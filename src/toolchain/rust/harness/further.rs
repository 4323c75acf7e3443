//! The instances that a generic function needs beside its usual one, if it may race.

use rustc_hash::{FxHashMap, FxHashSet};

use super::probes::{Use, Writer};
use crate::sorted::Sort;
use crate::toolchain::rust::api::{Api, FunctionId, ImplId};
use crate::toolchain::rust::mir::{CallGraph, Variant};

/// For all functions of a crate together.
const MAX_INSTANCES: usize = 4000;

#[derive(Default)]
pub struct Further {
    /// With other implementations of its bounds.
    pub impls: Vec<Use>,
    /// For its branches on parameters.
    pub variants: Vec<Variant>,
}

/// Also names a function that did not get all that it needs, if there is one.
pub fn within_limit(
    api: &Api,
    graph: &CallGraph,
    writer: &Writer,
) -> (FxHashMap<FunctionId, Further>, Option<FunctionId>) {
    let races = |id: FunctionId| graph.races_alone(api.owner_name(id), &api.functions[id].name);
    let has_racing_method = |&id: &ImplId| api.impls[id].methods.iter().copied().any(races);
    let racing_impls: FxHashSet<_> = api.impls.indices().filter(has_racing_method).collect();
    let mut wanted = Vec::new();
    for id in api.callable().filter(|&id| api.is_generic(id)) {
        let (owner, name) = (api.owner_name(id), &api.functions[id].name);
        if graph.may_race(owner, name) {
            // One that does not race may lack a fence that the first has.
            let others = if races(id) { 2 } else { 0 };
            let impls = writer.with_each_impl(&writer.open(id), &racing_impls, others);
            let variants = graph.variants(owner, name);
            wanted.push((others == 0, id, Further { impls, variants }));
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
    (given, None)
}

impl Further {
    fn count(&self) -> usize {
        self.impls.len() + self.variants.len()
    }
}
