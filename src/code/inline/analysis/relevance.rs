//! Keeps the racing accesses, the fences, and whatever they depend on by data or control.

use std::ops::Range;

use index_vec::{IndexVec, index_vec};
use petgraph::algo::dominators;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Analysis, ClassId, Use};
use crate::code::inline::graph::{Action, EdgeId, Graph, Placement, Round, Vertex, World};
use crate::code::inline::term::Term;
use crate::program::FenceKind;

type Adjacency = IndexVec<Vertex, SmallVec<[EdgeId; 2]>>;

pub struct Relevance<'a, 'm> {
    graph: &'a Graph<'m>,
    analysis: &'a Analysis<'m>,
    /// Without the edges from which nothing of interest can be reached, such as those to a panic.
    pub outgoing: Adjacency,
    /// The edges before which a store may be in the buffer.
    pub after_store: IndexVec<EdgeId, bool>,
    /// The branches with an arm that may drain such a store.
    may_drain_within: IndexVec<Vertex, bool>,
    /// `None` where paths only meet again by ending.
    postdominator: IndexVec<Vertex, Option<Vertex>>,
    /// The branches that decide whether each vertex is reached.
    deciders: IndexVec<Vertex, SmallVec<[Vertex; 2]>>,
    kept: IndexVec<EdgeId, bool>,
    kept_branch: IndexVec<Vertex, bool>,
    variables: FxHashSet<Term>,
    /// The classes that are free of races, but carry values that matter.
    data_dependencies: FxHashSet<ClassId>,
}

enum Need {
    Edge(EdgeId),
    Value(Term),
}

impl<'a, 'm> Relevance<'a, 'm> {
    pub fn of(
        graph: &'a Graph<'m>,
        world: &World,
        analysis: &'a Analysis<'m>,
        asserts: bool,
    ) -> Self {
        let mut relevance = Self {
            graph,
            analysis,
            outgoing: index_vec![SmallVec::new(); graph.vertices],
            after_store: index_vec![false; graph.edges.len()],
            may_drain_within: index_vec![false; graph.vertices],
            postdominator: index_vec![None; graph.vertices],
            deciders: index_vec![SmallVec::new(); graph.vertices],
            kept: index_vec![false; graph.edges.len()],
            kept_branch: index_vec![false; graph.vertices],
            variables: FxHashSet::default(),
            data_dependencies: FxHashSet::default(),
        };
        graph.edges.iter_enumerated().for_each(|(id, edge)| relevance.outgoing[edge.from].push(id));
        let reachable =
            relevance.forward(graph.threads.iter().map(|thread| thread.entry), |_| true);
        let is_store =
            |it: &&Use| it.access.buffers() && (!world.library || analysis.classes[it.class].racy);
        let stores = analysis
            .uses
            .iter()
            .filter(is_store)
            .filter_map(|it| it.edge)
            .chain(analysis.reached.keys().copied());
        relevance.after_store = relevance
            .forward(stores.map(|edge| graph.edges[edge].to), |edge| {
                !graph.edges[edge].action.drains()
            });

        let seeds: Vec<_> = graph
            .edges
            .indices()
            .filter(|&edge| reachable[edge] && relevance.is_seed(edge, asserts))
            .collect();
        let incoming = relevance.prune(&reachable, &seeds);
        relevance.find_deciders(&incoming);
        relevance.find_possible_drains();
        let definitions = relevance.definitions(world, &reachable);
        relevance.close(world, &definitions, seeds.into_iter().map(Need::Edge).collect());
        let rounds = graph.edges.iter_enumerated().filter(|(id, edge)| {
            reachable[*id]
                && matches!(&edge.action, Action::Round(round) if relevance.must_show(round))
        });
        let rounds = rounds.map(|(id, _)| Need::Edge(id)).collect();
        relevance.close(world, &definitions, rounds);
        relevance
    }

    /// The edges that can be reached from `starts` over edges that `pass`.
    fn forward(
        &self,
        starts: impl Iterator<Item = Vertex>,
        pass: impl Fn(EdgeId) -> bool,
    ) -> IndexVec<EdgeId, bool> {
        let (mut reached, mut pending) =
            (index_vec![false; self.graph.edges.len()], starts.collect::<Vec<_>>());
        while let Some(vertex) = pending.pop() {
            for &edge in &self.outgoing[vertex] {
                if !std::mem::replace(&mut reached[edge], true) && pass(edge) {
                    pending.push(self.graph.edges[edge].to);
                }
            }
        }
        reached
    }

    fn find_possible_drains(&mut self) {
        let alive = self.outgoing.iter().flatten().map(|&edge| (edge, &self.graph.edges[edge]));
        let draining = alive.filter(|(id, edge)| self.after_store[*id] && edge.action.may_drain());
        let mut pending: Vec<_> =
            draining.flat_map(|(_, edge)| self.deciders[edge.from].clone()).collect();
        while let Some(branch) = pending.pop() {
            if !std::mem::replace(&mut self.may_drain_within[branch], true) {
                pending.extend(&self.deciders[branch]);
            }
        }
    }

    /// Whether what the slice drops between a branch and its end may drain the buffer.
    pub fn bypass_may_drain(&self, branch: Vertex) -> bool {
        self.may_drain_within[branch] && matches!(self.bypass(branch), Some(Some(_)))
    }

    fn is_seed(&self, edge: EdgeId, asserts: bool) -> bool {
        let outside = &self.analysis.outside;
        match self.graph.edges[edge].action {
            Action::Fence(FenceKind::Written, _) | Action::Approximate => true,
            Action::FailAssertion => asserts,
            _ if outside.linked.contains(&edge) || outside.blocking.contains(&edge) => true,
            _ if self.analysis.reached.contains_key(&edge) => true,
            Action::Access(_) | Action::Publish(..)
                if self.analysis.uses_of(edge).any(|it| self.analysis.classes[it.class].racy) =>
            {
                true
            }
            ref action => action.drains() && self.after_store[edge],
        }
    }

    /// Drops the edges that lead to no seed and no thread's end. Returns the rest by target.
    fn prune(&mut self, reachable: &IndexVec<EdgeId, bool>, seeds: &[EdgeId]) -> Adjacency {
        let edges = &self.graph.edges;
        let mut incoming: Adjacency = index_vec![SmallVec::new(); self.graph.vertices];
        edges
            .iter_enumerated()
            .filter(|(id, _)| reachable[*id])
            .for_each(|(id, edge)| incoming[edge.to].push(id));
        let mut alive: IndexVec<EdgeId, bool> = index_vec![false; edges.len()];
        let mut pending = seeds.to_vec();
        pending.extend(self.graph.threads.iter().flat_map(|thread| &incoming[thread.exit]));
        let mut visited: IndexVec<Vertex, bool> = index_vec![false; self.graph.vertices];
        while let Some(edge) = pending.pop() {
            alive[edge] = true;
            if !std::mem::replace(&mut visited[edges[edge].from], true) {
                pending.extend(&incoming[edges[edge].from]);
            }
        }
        self.outgoing
            .iter_mut()
            .chain(&mut incoming)
            .for_each(|edges| edges.retain(|edge| alive[*edge]));
        incoming
    }

    fn find_deciders(&mut self, incoming: &Adjacency) {
        let (graph, end) = (self.graph, NodeIndex::<u32>::new(self.graph.vertices));
        let node = |vertex: Vertex| NodeIndex::new(vertex.index());
        let mut reversed = DiGraph::<(), ()>::new();
        for _ in 0..=graph.vertices {
            reversed.add_node(());
        }
        // A loop that never ends counts as ending at its head.
        let dead_ends = self.outgoing.indices().filter(|&vertex| self.outgoing[vertex].is_empty());
        let heads = graph.loops.iter().rev().map(|cycle| cycle.head);
        let mut ends: IndexVec<Vertex, bool> = index_vec![false; graph.vertices];
        for last in dead_ends.chain(heads).chain(self.outgoing.indices()) {
            if std::mem::replace(&mut ends[last], true) {
                continue;
            }
            reversed.add_edge(end, node(last), ());
            let mut pending = vec![last];
            while let Some(vertex) = pending.pop() {
                for from in incoming[vertex].iter().map(|&edge| graph.edges[edge].from) {
                    reversed.add_edge(node(vertex), node(from), ());
                    pending.extend((!std::mem::replace(&mut ends[from], true)).then_some(from));
                }
            }
        }
        let tree = dominators::simple_fast(&reversed, end);
        for (vertex, after) in self.postdominator.iter_mut_enumerated() {
            *after = tree
                .immediate_dominator(node(vertex))
                .filter(|&after| after != end)
                .map(|after| Vertex::new(after.index()));
        }
        for (branch, edges) in self.outgoing.iter_enumerated() {
            for &edge in edges {
                let onward = std::iter::successors(Some(graph.edges[edge].to), |&vertex| {
                    self.postdominator[vertex]
                });
                onward
                    .take_while(|&vertex| Some(vertex) != self.postdominator[branch])
                    .for_each(|vertex| self.deciders[vertex].push(branch));
            }
        }
    }

    /// For each variable, the edges that set it, and the values they set it to.
    fn definitions(
        &self,
        world: &World,
        reachable: &IndexVec<EdgeId, bool>,
    ) -> FxHashMap<Term, Vec<(EdgeId, Term)>> {
        let mut definitions: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (id, edge) in self.graph.edges.iter_enumerated().filter(|(id, _)| reachable[*id]) {
            let mut define =
                |variable, value| definitions.entry(variable).or_default().push((id, value));
            match edge.action {
                Action::Assign(ref values) => {
                    values.iter().for_each(|&(variable, value)| define(variable, value))
                }
                Action::Choose { variable, .. } => define(variable, Term::ZERO),
                Action::Access(ref access) => {
                    access.read.into_iter().for_each(|variable| define(variable, Term::ZERO))
                }
                Action::Allocate(object) => {
                    if let Placement::Fresh(variable) = world.objects[object].placement {
                        define(variable, Term::ZERO);
                    }
                }
                _ => {}
            }
        }
        definitions
    }

    fn close(
        &mut self,
        world: &World,
        definitions: &FxHashMap<Term, Vec<(EdgeId, Term)>>,
        mut needs: Vec<Need>,
    ) {
        let analysis = self.analysis;
        while let Some(need) = needs.pop() {
            match need {
                Need::Value(term) => world.for_each_variable(term, &mut |variable| {
                    let settings =
                        definitions.get(&variable).filter(|_| self.variables.insert(variable));
                    for &(edge, value) in settings.into_iter().flatten() {
                        needs.extend([Need::Edge(edge), Need::Value(value)]);
                        let source = analysis.uses_of(edge).next().map(|it| it.class);
                        if let Some(class) = source.filter(|&class| {
                            can_carry(analysis, world, class)
                                && self.data_dependencies.insert(class)
                        }) {
                            for it in analysis
                                .members(class)
                                .filter(|it| it.access.write.is_some() || it.access.locked)
                            {
                                needs.extend(
                                    it.edge.map(Need::Edge).into_iter().chain(inputs(analysis, it)),
                                );
                            }
                        }
                        needs.extend(
                            analysis
                                .uses_of(edge)
                                .filter(|it| self.keeps_class(it.class))
                                .flat_map(|it| inputs(analysis, it)),
                        );
                    }
                }),
                Need::Edge(edge) if !std::mem::replace(&mut self.kept[edge], true) => {
                    let from = self.graph.edges[edge].from;
                    match self.graph.edges[edge].action {
                        Action::Assume(condition) => needs.push(Need::Value(condition)),
                        _ => needs.extend(
                            analysis
                                .uses_of(edge)
                                .filter(|it| analysis.classes[it.class].racy)
                                .flat_map(|it| inputs(analysis, it)),
                        ),
                    }
                    let mut branches = self.deciders[from].to_vec();
                    branches.extend((self.outgoing[from].len() > 1).then_some(from));
                    while let Some(branch) = branches.pop() {
                        if !std::mem::replace(&mut self.kept_branch[branch], true) {
                            needs.extend(
                                self.outgoing[branch]
                                    .iter()
                                    .filter(|_| self.outgoing[branch].len() > 1)
                                    .copied()
                                    .map(Need::Edge),
                            );
                            branches.extend(&self.deciders[branch]);
                        }
                    }
                }
                Need::Edge(_) => {}
            }
        }
    }

    /// Whether the loop would pass for a wait loop only because of what is sliced away.
    fn must_show(&self, round: &Round) -> bool {
        let polls = |it: &Use| it.access.read.is_some() && self.analysis.classes[it.class].racy;
        (round.has_effect || round.counters.iter().any(|counter| !self.variables.contains(counter)))
            && self.analysis.uses_in(round.body.clone()).any(polls)
    }

    pub fn keeps(&self, edge: EdgeId) -> bool {
        self.kept[edge]
    }

    pub fn keeps_assertion(&self, edges: Range<EdgeId>) -> bool {
        let mut kept = self.graph.edges[edges.clone()].iter().zip(&self.kept[edges]);
        kept.any(|(edge, &kept)| kept && matches!(edge.action, Action::FailAssertion))
    }

    pub fn keeps_class(&self, class: ClassId) -> bool {
        self.analysis.classes[class].racy || self.data_dependencies.contains(&class)
    }

    pub fn keeps_variable(&self, variable: Term) -> bool {
        self.variables.contains(&variable)
    }

    /// Where the paths from a branch that decides nothing meet again, if it is one.
    pub fn bypass(&self, branch: Vertex) -> Option<Option<Vertex>> {
        (self.outgoing[branch].len() > 1 && !self.kept_branch[branch])
            .then(|| self.postdominator[branch])
    }
}

/// Whether the exact values of a race-free class can be had by keeping its stores.
fn can_carry(analysis: &Analysis, world: &World, class: ClassId) -> bool {
    let class = &analysis.classes[class];
    !world.library && !class.racy && !class.mixed && !class.overwritten
}

fn inputs(analysis: &Analysis, it: &Use) -> impl Iterator<Item = Need> + use<> {
    let access = &it.access;
    let exact = [access.address, access.write.unwrap_or(Term::ZERO)].into_iter();
    let exact = exact.take(if analysis.classes[it.class].mixed { 0 } else { 2 });
    exact.chain([access.wait_for, access.write_if]).map(Need::Value)
}
