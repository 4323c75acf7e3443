//! Groups the entry points that share racing cells, and outlines the program for the inliner.

use index_vec::{IndexVec, index_vec};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::facts::Callee;
use super::flow::Flow;
use super::graph::{Event, Graph};
use super::link::{Behaviour, SymbolId};
use super::results::{Cluster, ClusterId, Function, Outline};
use super::rules::PointId;
use super::threads::EntryPoint;
use super::usages::Usages;
use super::world::World;
use crate::code::effects::Drains;
use crate::program::Ordering;
use crate::sorted::Sort;

pub struct Clusters {
    pub clusters: IndexVec<ClusterId, Cluster>,
    of_frame: Vec<Option<ClusterId>>,
    sizes: IndexVec<SymbolId, usize>,
}

impl Clusters {
    pub fn of(
        world: &World,
        flow: &Flow,
        usages: &Usages,
        entries: &[EntryPoint],
        outline: &mut Outline,
    ) -> Self {
        let frames = flow.frames.len();
        let locations = usages.facts.touches.iter().map(|it| it.1.index() + 1).max().unwrap_or(0);
        let (first_location, mut sets) =
            (frames + usages.first.len(), UnionFind::new(frames + usages.first.len() + locations));
        for point in flow.points() {
            let usage = usages.at.get(&point).map(|usage| frames + usage.index());
            if let Some(other) = usage.or(flow.callee(point).map(|callee| callee.index())) {
                sets.union(flow.frame_id(point).index(), other);
            }
        }
        for &(usage, location) in &usages.facts.touches {
            sets.union(frames + usage.index(), first_location + location.index());
        }
        for &(location, other) in &usages.facts.aliases {
            sets.union(first_location + location.index(), first_location + other.index());
        }

        let summarised = summarised(world);
        let sizes = inlined_sizes(world, &|function| summarised.contains_key(&function));
        let whole = inlined_sizes(world, &|_| false);
        let mut this = Self { clusters: IndexVec::new(), of_frame: Vec::new(), sizes };
        let mut ids = FxHashMap::default();
        for (entry, root) in entries.iter().zip(&flow.roots) {
            let id = *ids
                .entry(sets.find_mut(root.index()))
                .or_insert_with(|| this.clusters.push(Cluster::default()));
            let function = this.function(world, entry.function);
            if entry.is_public || !world.reach.is_library() {
                outline.inlined = outline.inlined.saturating_add(whole[entry.function]);
                outline.sliced = outline.sliced.saturating_add(function.size);
            }
            this.clusters[id].entry_points.extend(entry.is_public.then_some(function));
            this.clusters[id].has_callbacks |= !entry.is_public;
        }
        this.of_frame = (0..frames).map(|frame| ids.get(&sets.find_mut(frame)).copied()).collect();
        outline.summarised =
            summarised.into_iter().map(|(id, drains)| (this.function(world, id), drains)).collect();
        outline.summarised.order();
        let held = world.reach.reached.iter().flat_map(|&id| world.code.addresses_in(id));
        let escaped = world.seen.escaped.iter().copied().chain(held.map(|address| address.1));
        let variables = escaped.filter(|&id| !world.code.is_function(id));
        outline.escaped = variables.map(|id| this.function(world, id)).collect();
        let plain = flow.accesses().filter(|(_, access)| access.ordering == Ordering::Plain);
        let sites = plain.filter_map(|(_, access)| world.sites.chain(access.site).last());
        outline.racing = sites.map(|site| (site.unit.index(), site.at.ir_line)).collect();
        outline.racing.order();
        outline.racing.dedup();
        this
    }

    pub fn at(&self, flow: &Flow, point: PointId) -> ClusterId {
        self.of_frame[flow.frame_id(point).index()].expect("an entry point leads to each frame")
    }

    pub fn function(&self, world: &World, id: SymbolId) -> Function {
        Function {
            unit: world.code.unit_of(id).index(),
            symbol: world.code.symbol(id).name.clone(),
            size: self.sizes[id],
        }
    }
}

/// The functions far from any synchronisation, in no instance of which anything races.
fn summarised(world: &World) -> FxHashMap<SymbolId, Drains> {
    let mut eventless = FxHashMap::<SymbolId, bool>::default();
    for instance in &world.instances {
        let is_eventless = instance
            .graph
            .nodes
            .iter()
            .all(|node| matches!(node.event, Event::Pass | Event::Landing));
        if let Some(function) = instance.function {
            *eventless.entry(function).or_insert(true) &=
                is_eventless && instance.graph.reaches(Graph::EXIT);
        }
    }
    let is_far = |function: SymbolId| world.to_synchronisation[function] == u8::MAX;
    // It may still allocate, and so take a lock.
    let leaves = world.reach.reached.iter().copied().filter(|&id| match world.code.behaviour(id) {
        Behaviour::Known(model) => model.drains(true) != Drains::Never,
        Behaviour::Body(body) => body.calls().any(|call| !matches!(call.callee, Callee::Direct(_))),
        _ => world.code.is_function(id),
    });
    let to_drain = world.reach.distances(world.code, leaves);
    let drains = |function: SymbolId| {
        if to_drain[function] == u8::MAX { Drains::Never } else { Drains::Maybe }
    };
    eventless
        .into_iter()
        .filter(|&(id, is_eventless)| is_eventless && is_far(id))
        .map(|(id, _)| (id, drains(id)))
        .collect()
}

/// A recursive call counts as nothing.
fn inlined_sizes(
    world: &World,
    is_left_out: &dyn Fn(SymbolId) -> bool,
) -> IndexVec<SymbolId, usize> {
    let code = world.code;
    let (mut sizes, mut is_seen) =
        (index_vec![0usize; code.symbol_count()], index_vec![false; code.symbol_count()]);
    let mut pending: Vec<_> = world.reach.reached.iter().map(|&id| (id, false)).collect();
    while let Some((id, has_callees)) = pending.pop() {
        let (Behaviour::Body(body), false) = (code.behaviour(id), is_left_out(id)) else {
            continue;
        };
        let callees = code.direct_callees(id);
        if has_callees {
            sizes[id] =
                callees.fold(body.ops.len(), |sum, callee| sum.saturating_add(sizes[callee]));
        } else if !std::mem::replace(&mut is_seen[id], true) {
            pending.push((id, true));
            pending.extend(callees.map(|callee| (callee, false)));
        }
    }
    sizes
}
