//! Finds a shortest way from the point where two accesses meet to each of them.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::flow::{Flow, Way};
use super::graph::Event;
use super::rules::PointId;

/// How an access is reached from a frame.
#[derive(Clone, Debug, Default)]
pub struct Trace {
    /// The calls that lead to the access, outermost first, and then the access.
    pub stack: Vec<PointId>,
    /// The stack of each written barrier on the way.
    pub barriers: Vec<Vec<PointId>>,
}

/// What a search looks for.
pub struct Quest<'a> {
    pub is_goal: &'a dyn Fn(PointId) -> bool,
    /// Whether the goal lies behind a callee's end, or ahead of its entry.
    pub is_within: &'a dyn Fn(PointId) -> bool,
    pub crosses_drains: bool,
}

struct Search {
    /// The point from which each was reached, and whether that is the call which it lies in.
    parents: FxHashMap<PointId, (PointId, Option<PointId>)>,
    pending: VecDeque<PointId>,
}

impl Trace {
    pub fn access(&self) -> PointId {
        *self.stack.last().expect("a stack ends in its access")
    }
}

impl Search {
    fn from(start: PointId) -> Self {
        Self { parents: [(start, (start, None))].into_iter().collect(), pending: [start].into() }
    }

    fn visit(&mut self, point: PointId, parent: PointId, call: Option<PointId>) {
        if !self.parents.contains_key(&point) {
            self.parents.insert(point, (parent, call));
            self.pending.push_back(point);
        }
    }

    /// The trace through `last` to `goal`, which is that point or next to it.
    fn trace(&self, flow: &Flow, last: PointId, goal: PointId) -> Trace {
        let parent =
            |&point: &PointId| Some(self.parents[&point].0).filter(|&parent| parent != point);
        let path: Vec<_> = std::iter::successors(Some(last), parent).collect();
        let mut trace = Trace::default();
        for &point in path.iter().rev() {
            trace.stack.extend(self.parents[&point].1);
            if matches!(flow.event(point), Event::Fence { .. }) && point != goal {
                trace.barriers.push([&trace.stack[..], &[point]].concat());
            }
        }
        trace.stack.push(goal);
        trace
    }
}

impl Quest<'_> {
    fn passes(&self, flow: &Flow, way: Way) -> bool {
        self.crosses_drains || flow.keeps(way)
    }

    pub fn backwards(&self, flow: &Flow, start: PointId) -> Option<Trace> {
        let mut search = Search::from(start);
        while let Some(point) = search.pending.pop_front() {
            for way in flow.ways_to(point) {
                if (self.is_goal)(way.from) {
                    return Some(search.trace(flow, point, way.from));
                }
                if let Some(end) = way.through.filter(|&end| (self.is_within)(end)) {
                    search.visit(end, point, Some(way.from));
                }
                if self.passes(flow, way) {
                    search.visit(way.from, point, None);
                }
            }
        }
        None
    }

    /// `start` is the goal, a call that leads to it, or an entry.
    pub fn forwards(&self, flow: &Flow, start: PointId) -> Option<Trace> {
        let mut search = Search::from(start);
        while let Some(point) = search.pending.pop_front() {
            if (self.is_goal)(point) {
                return Some(search.trace(flow, point, point));
            }
            let entry = flow.callee(point).map(|callee| flow.frames[callee].entry);
            if let Some(entry) = entry.filter(|&entry| (self.is_within)(entry)) {
                search.visit(entry, point, Some(point));
            }
            for way in flow.ways(point).filter(|&way| self.passes(flow, way)) {
                search.visit(way.to, point, None);
            }
        }
        None
    }
}
