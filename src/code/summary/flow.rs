//! The graphs of all instances that entry points reach, as one set of points.

use index_vec::{IndexVec, index_vec};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::graph::{Access, Event, Graph, InstanceId, Kind, NodeId};
use super::rules::{PointId, passes};
use super::threads::{EntryPoint, Threads};
use super::world::Instance;
use crate::id::define_id;
use crate::program::Ordering;

define_id! {
    /// An instance that an entry point reaches. Callees come before their callers.
    FrameId
}

pub struct Frame<'w> {
    pub instance: InstanceId,
    pub graph: &'w Graph,
    pub entry: PointId,
    pub threads: Threads,
    /// The first frame of its cycle of calls.
    pub cycle: FrameId,
    /// One entry point that leads here, by its index.
    pub entry_point: usize,
}

/// A step from a point.
#[derive(Clone, Copy)]
pub struct Way {
    pub from: PointId,
    pub to: PointId,
    /// For a call, the end that the callee must get to.
    pub through: Option<PointId>,
}

pub struct Flow<'w> {
    pub frames: IndexVec<FrameId, Frame<'w>>,
    /// The frame of each entry point.
    pub roots: Vec<FrameId>,
    pub is_unfenced: IndexVec<PointId, bool>,
    owners: IndexVec<PointId, FrameId>,
    callees: IndexVec<PointId, Option<FrameId>>,
}

impl Frame<'_> {
    pub fn point(&self, node: NodeId) -> PointId {
        self.entry + node.index()
    }

    pub fn points(&self) -> impl Iterator<Item = PointId> + use<> {
        (self.entry.index()..self.entry.index() + self.graph.nodes.len()).map(PointId::new)
    }
}

impl<'w> Flow<'w> {
    pub fn new(
        instances: &'w IndexVec<InstanceId, Instance>,
        entries: &[EntryPoint],
        roots: &[InstanceId],
    ) -> Self {
        let callees = |id: InstanceId| {
            instances[id].graph.nodes.iter().filter_map(|node| Some(node.event.call()?.callee))
        };
        let mut reached = indexmap::IndexMap::<InstanceId, (Threads, usize)>::new();
        for (index, (entry, &root)) in entries.iter().zip(roots).enumerate() {
            let mut pending = vec![root];
            while let Some(id) = pending.pop() {
                let is_new = !reached.contains_key(&id);
                let (threads, _) = reached.entry(id).or_insert((entry.threads, index));
                let joined = threads.join(entry.threads);
                if std::mem::replace(threads, joined) != joined || is_new {
                    pending.extend(callees(id));
                }
            }
        }
        let mut calls = DiGraph::<(), ()>::new();
        reached.keys().for_each(|_| _ = calls.add_node(()));
        for (caller, &id) in reached.keys().enumerate() {
            for callee in callees(id).filter_map(|callee| reached.get_index_of(&callee)) {
                calls.add_edge(NodeIndex::new(caller), NodeIndex::new(callee), ());
            }
        }

        let (mut frames, mut owners, mut of_instance) =
            (IndexVec::new(), IndexVec::new(), FxHashMap::default());
        for component in kosaraju_scc(&calls) {
            let cycle = frames.next_idx();
            for (&instance, &(threads, entry_point)) in
                component.iter().filter_map(|it| reached.get_index(it.index()))
            {
                let (graph, entry) = (&instances[instance].graph, owners.next_idx());
                let frame =
                    frames.push(Frame { instance, graph, entry, threads, cycle, entry_point });
                owners.extend(graph.nodes.iter().map(|_| frame));
                of_instance.insert(instance, frame);
            }
        }
        let nodes = frames.iter().flat_map(|frame: &Frame| &frame.graph.nodes);
        let callees = nodes.map(|node| Some(of_instance[&node.event.call()?.callee])).collect();
        let mut flow = Self {
            roots: roots.iter().map(|root| of_instance[root]).collect(),
            is_unfenced: index_vec![false; owners.len()],
            frames,
            owners,
            callees,
        };
        flow.find_unfenced();
        flow
    }

    /// Runs `rules/code/passes.dl`.
    fn find_unfenced(&mut self) {
        let mut is_unfenced = std::mem::take(&mut self.is_unfenced);
        for cycle in self.frames.raw.chunk_by(|a, b| a.cycle == b.cycle) {
            let mut facts = passes::Facts::default();
            for frame in cycle {
                facts.entry.push(frame.entry);
                for Way { from, to, through } in frame.points().flat_map(|point| self.ways(point)) {
                    match through {
                        Some(end) if self.frame(end).cycle == frame.cycle => {
                            facts.recurs.push((from, end, to))
                        }
                        Some(end) if !is_unfenced[end] => {}
                        None if self.event(from).drains() => {}
                        _ => facts.keeps.push((from, to)),
                    }
                }
            }
            facts.derive().unfenced.into_iter().for_each(|point| is_unfenced[point.0] = true);
        }
        self.is_unfenced = is_unfenced;
    }

    pub fn points(&self) -> impl Iterator<Item = PointId> + use<> {
        (0..self.owners.len()).map(PointId::new)
    }

    pub fn frame_id(&self, point: PointId) -> FrameId {
        self.owners[point]
    }

    pub fn frame(&self, point: PointId) -> &Frame<'w> {
        &self.frames[self.owners[point]]
    }

    pub fn event(&self, point: PointId) -> &'w Event {
        let frame = self.frame(point);
        &frame.graph.nodes[point.index() - frame.entry.index()].event
    }

    pub fn accesses(&self) -> impl Iterator<Item = (PointId, &'w Access)> {
        self.points().filter_map(|point| Some((point, self.event(point).access()?)))
    }

    pub fn callee(&self, point: PointId) -> Option<FrameId> {
        self.callees[point]
    }

    /// Each call, the entry of its function, and that of its callee.
    pub fn calls(&self) -> impl Iterator<Item = (PointId, PointId, PointId)> {
        self.points().filter_map(|point| {
            Some((point, self.frame(point).entry, self.frames[self.callee(point)?].entry))
        })
    }

    pub fn ways(&self, from: PointId) -> impl Iterator<Item = Way> {
        let (frame, callee) = (self.frame(from), self.callee(from));
        frame.graph.nodes[from.index() - frame.entry.index()].next.iter().map(move |&next| {
            let end = if matches!(frame.graph.nodes[next].event, Event::Landing) {
                Graph::RAISE
            } else {
                Graph::EXIT
            };
            Way {
                from,
                to: frame.point(next),
                through: callee.map(|callee| self.frames[callee].point(end)),
            }
        })
    }

    pub fn all_ways(&self) -> impl Iterator<Item = Way> {
        self.points().flat_map(|point| self.ways(point))
    }

    /// Whether only barriers and plain loads lie between the two, on some way within their frame.
    pub fn leads_straight(&self, from: PointId, to: PointId) -> bool {
        let (mut seen, mut next) = (vec![from], 0);
        while let Some(&point) = seen.get(next) {
            for way in self.ways(point) {
                let is_idle = match self.event(way.to) {
                    Event::Access(it) => it.kind == Kind::Load && it.ordering == Ordering::Plain,
                    event => matches!(event, Event::Pass | Event::Fence { .. }),
                };
                if way.to == to {
                    return true;
                } else if is_idle && !seen.contains(&way.to) {
                    seen.push(way.to);
                }
            }
            next += 1;
        }
        false
    }

    /// Whether a store can stay in the buffer on the way.
    pub fn keeps(&self, way: Way) -> bool {
        way.through.map_or_else(|| !self.event(way.from).drains(), |end| self.is_unfenced[end])
    }
}
