//! Writes the slice of a graph as a [`Program`].

mod memory;
mod origins;
mod outside;
mod steps;

use rustc_hash::{FxHashMap, FxHashSet};

use super::analysis::{Analysis, Counters, Relevance};
use super::graph::{Action, EdgeId, Graph, Site, Vertex, World};
use super::term::Term;
use crate::code::Options;
use crate::code::llvm::ir::Module;
use crate::program::{
    Assumption, Copies, Detail, DetailId, Gap, Name, Op, Ordering, Origin, PointId, Program,
    RegionId, RegisterId, ThreadId,
};
use crate::sorted::Sort;
use crate::source::{FileId, Span};
use origins::Origins;

/// More gaps would tell the user nothing new.
const MAX_GAPS: usize = 32;

struct Emitter<'a, 'm> {
    graph: &'a Graph<'m>,
    world: &'a mut World,
    analysis: &'a Analysis<'m>,
    relevance: Relevance<'a, 'm>,
    counters: Counters,
    origins: Origins<'a, 'm>,
    program: Program,
    memory: memory::Memory,
    details: FxHashMap<Detail, DetailId>,
    /// The variables that racing loads set, whether or not anything needs them.
    loaded: FxHashSet<Term>,
    /// Where the next step after each vertex starts; `None` if there is none.
    resolved: FxHashMap<Vertex, Option<Vertex>>,

    /// The cell that every message passes through.
    messages: Option<RegionId>,

    /// The thread being written: its place in the graph, and its parts so far.
    source: usize,
    thread: ThreadId,
    registers: FxHashMap<Term, RegisterId>,
    progress: Option<RegionId>,
}

/// A program without threads.
pub fn only_a_gap(module: &Module, reason: String) -> Program {
    let mut program = empty_program(module);
    program.gaps.push(Gap { span: Span::at(FileId::INPUT, 0, 0), reason });
    program
}

fn empty_program(module: &Module) -> Program {
    Program::new(module.units.first().map(|unit| unit.path.to_owned()).unwrap_or_default())
}

pub fn program<'m>(
    module: &'m Module<'m>,
    graph: &Graph<'m>,
    world: &mut World,
    analysis: &Analysis<'m>,
    options: &Options,
) -> Program {
    let program = empty_program(module);
    let racing = analysis.uses.iter().filter(|it| analysis.classes[it.class].racy);
    let relevance = Relevance::of(graph, world, analysis, options.asserts);
    let mut emitter = Emitter {
        graph,
        analysis,
        counters: Counters::of(graph, &mut world.terms, analysis, &relevance),
        relevance,
        world,
        origins: Origins::new(module, graph, &program),
        program,
        memory: memory::Memory::default(),
        details: FxHashMap::default(),
        loaded: racing.filter_map(|it| it.access.read).collect(),
        resolved: FxHashMap::default(),
        messages: None,
        source: 0,
        thread: ThreadId::new(0),
        registers: FxHashMap::default(),
        progress: None,
    };
    if !graph.has_one_buffer {
        (0..graph.threads.len()).for_each(|source| emitter.thread(source));
        emitter.outside_threads();
    }
    emitter.caveats();
    emitter.program
}

impl Emitter<'_, '_> {
    fn thread(&mut self, source: usize) {
        let thread = &self.graph.threads[source];
        let races = self
            .analysis
            .uses_in(thread.edges.clone())
            .any(|it| self.relevance.keeps_class(it.class))
            || self.analysis.reached.keys().any(|edge| thread.edges.contains(edge))
            || self.relevance.keeps_assertion(thread.edges.clone());
        let Some(entry) = self.resolve(thread.entry).filter(|_| races) else { return };
        (self.source, self.progress) = (source, None);
        self.registers.clear();
        let (name, span) = (self.program.intern(&thread.name), self.span(thread.site));
        self.thread = self.program.add_thread(
            name,
            if thread.many { Copies::Any } else { Copies::ONE },
            span,
        );

        let mut arrivals = FxHashMap::default();
        arrivals.insert(Some(entry), 1);
        let (mut pending, mut links) = (vec![entry], Vec::new());
        while let Some(vertex) = pending.pop() {
            let bypass = self.relevance.bypass(vertex).flatten();
            let edges = self.relevance.outgoing[vertex].clone();
            for edge in edges.into_iter().take(if bypass.is_some() { 1 } else { usize::MAX }) {
                let next = self.resolve(bypass.unwrap_or(self.graph.edges[edge].to));
                links.push((vertex, edge, next));
                *arrivals.entry(next).or_insert_with(|| {
                    pending.extend(next);
                    0
                }) += 1;
            }
        }

        let mut points = FxHashMap::default();
        points.insert(Some(entry), self.program.threads[self.thread].entry);
        for (vertex, edge, next) in links {
            let mut path = steps::Path::at(points[&Some(vertex)]);
            if self.relevance.bypass_may_drain(vertex) {
                let origin = self.span(self.graph.edges[edge].site).into();
                self.may_drain(&mut path, origin);
            } else {
                self.action(&mut path, edge);
            }
            let to =
                *points.entry(next).or_insert_with(|| self.program.add_point(self.thread, false));
            self.finish(path, to, arrivals[&next] > 1, edge);
        }
    }

    /// Steps over everything that the slice drops.
    fn resolve(&mut self, start: Vertex) -> Option<Vertex> {
        let (mut passed, mut at) = (Vec::new(), Some(start));
        while let Some(vertex) = at {
            // Entering the vertex now ends a cycle in which nothing is kept.
            if let Some(known) = self.resolved.insert(vertex, None) {
                passed.push(vertex);
                at = known;
                break;
            }
            passed.push(vertex);
            at = match (&self.relevance.outgoing[vertex][..], self.relevance.bypass(vertex)) {
                ([], _) => None,
                _ if self.relevance.bypass_may_drain(vertex) => break,
                (_, Some(after)) => after,
                (&[only], _) if !self.shows(only) => Some(self.graph.edges[only].to),
                _ => break,
            };
        }
        self.resolved.extend(passed.into_iter().map(|vertex| (vertex, at)));
        at
    }

    /// Whether the only edge from a vertex becomes a step.
    fn shows(&self, edge: EdgeId) -> bool {
        match self.graph.edges[edge].action {
            Action::Barrier(_) => self.relevance.after_store[edge],
            ref action if action.may_drain() && self.relevance.after_store[edge] => true,
            // The other branch fails. Saying so is free if the values are at hand.
            Action::Assume(condition) => {
                let mut at_hand = true;
                self.world.for_each_variable(condition, &mut |variable| {
                    at_hand &= (self.relevance.keeps_variable(variable)
                        || self.loaded.contains(&variable))
                        && !self.counters.abstracted.contains(&variable);
                });
                at_hand
            }
            _ => self.relevance.keeps(edge),
        }
    }

    fn register(&mut self, variable: Term) -> RegisterId {
        *self
            .registers
            .entry(variable)
            .or_insert_with(|| self.program.add_register(self.thread, None))
    }

    fn span(&mut self, site: Site) -> Span {
        let mut sites = [site, self.graph.threads[self.source].site].into_iter();
        let frame =
            sites.find_map(|site| self.origins.stack(&mut self.program, site, 1).first().copied());
        frame.map_or(Span::at(FileId::INPUT, 0, 0), |frame| frame.span)
    }

    fn detailed_origin(
        &mut self,
        site: Site,
        cell: Option<Name>,
        ordering: Option<Ordering>,
    ) -> Origin {
        let stack = self.origins.stack(&mut self.program, site, usize::MAX);
        let (function, callers) =
            (stack.first().map(|frame| frame.function), stack.iter().skip(1).copied().collect());
        let detail =
            self.details.entry(Detail { cell, function, callers, ordering, ..Detail::default() });
        let detail = *detail.or_insert_with_key(|detail| self.program.details.push(detail.clone()));
        Origin { span: self.span(site), detail: Some(detail) }
    }

    fn step(&mut self, from: PointId, to: PointId, op: Op, origin: Origin, approximate: bool) {
        let step = self.program.add_step(from, to, op, origin);
        self.program.steps[step].approximate = approximate;
    }

    fn caveats(&mut self) {
        let mut seen = FxHashSet::default();
        for (site, reason) in
            self.graph.gaps.iter().filter(|gap| seen.insert(&gap.1)).take(MAX_GAPS)
        {
            let gap = Gap { span: self.span(*site), reason: reason.clone() };
            self.program.gaps.push(gap);
        }
        let has_steps = !self.program.steps.is_empty();
        let is_wide = |it: &super::analysis::Use| {
            it.access.size == 8
                && it
                    .access
                    .write
                    .is_some_and(|value| self.world.terms.bounds(value).1 > i64::MAX.into())
        };
        let racy = || self.analysis.uses.iter().filter(|it| self.analysis.classes[it.class].racy);
        let taken = [
            (Assumption::PlainAccessesDoNotRace, self.analysis.trusts_plain),
            (Assumption::PointersKeepTheirTypes, self.analysis.trusts_types),
            (Assumption::WideCountersDoNotWrap, racy().any(is_wide)),
            (
                Assumption::ObjectsAreSetUpFirst,
                self.world.library
                    && has_steps
                    && self.graph.edges.iter().any(|edge| edge.action.initializes()),
            ),
            (Assumption::RunsStayInTheirArrays, self.analysis.trusts_bounds),
        ];
        let assumptions = &mut self.program.assumptions;
        assumptions.extend(taken.into_iter().filter(|pair| pair.1).map(|pair| pair.0));
        assumptions.extend(self.graph.assumptions.iter().filter(|_| has_steps));
        assumptions.order();
    }
}
