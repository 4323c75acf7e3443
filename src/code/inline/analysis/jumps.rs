//! Jump threading: a branch on a flag that was just set tests what the flag was set to instead.
//!
//! Unoptimised code passes every condition through such flags, and later stages need to see that
//! a loop is left because of what it loaded.

use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

use crate::code::inline::graph::{Action, Edge, EdgeId, Graph, Vertex};
use crate::code::inline::term::{Term, Terms};

const MAX_CONDITION_SIZE: u32 = 48;

struct Threader<'g, 'm> {
    graph: &'g mut Graph<'m>,
    terms: &'g mut Terms,
    outgoing: IndexVec<Vertex, SmallVec<[EdgeId; 2]>>,
    is_head: IndexVec<Vertex, bool>,
}

pub fn thread_jumps(graph: &mut Graph, terms: &mut Terms) {
    let mut outgoing = index_vec![SmallVec::new(); graph.vertices];
    let mut is_head = index_vec![false; graph.vertices];
    graph.edges.iter_enumerated().for_each(|(id, edge)| outgoing[edge.from].push(id));
    graph.loops.iter().for_each(|cycle| is_head[cycle.head] = true);
    let mut threader = Threader { graph, terms, outgoing, is_head };
    // Going backwards lets a test move up through several joins.
    for edge in threader.graph.edges.indices().rev() {
        threader.shortcut(edge);
        threader.hoist_test(edge);
    }
}

impl Threader<'_, '_> {
    /// The branch that an assignment leads to, with its conditions as they stand before it.
    fn branch_after(&mut self, edge: EdgeId) -> Option<Vec<(Term, EdgeId)>> {
        let Edge { action: Action::Assign(values), to, .. } = &self.graph.edges[edge] else {
            return None;
        };
        if self.is_head[*to] || self.outgoing[*to].len() != 2 {
            return None;
        }
        let arm = |&arm: &EdgeId| match self.graph.edges[arm].action {
            Action::Assume(condition) => Some((self.terms.substitute(condition, values), arm)),
            _ => None,
        };
        self.outgoing[*to].iter().map(arm).collect()
    }

    /// Steps over the branches that the assigned constants decide, and over empty edges.
    fn shortcut(&mut self, edge: EdgeId) {
        const MAX_STEPS: usize = 16;
        for _ in 0..MAX_STEPS {
            let to = self.graph.edges[edge].to;
            let next = match self.outgoing[to][..] {
                _ if self.is_head[to]
                    || !matches!(self.graph.edges[edge].action, Action::Assign(_)) =>
                {
                    None
                }
                [only] => self.absorb(edge, only).then_some(only),
                _ => self
                    .branch_after(edge)
                    .and_then(|arms| Some(arms.iter().find(|arm| arm.0 == Term::ONE)?.1)),
            };
            let Some(next) = next else { return };
            self.graph.edges[edge].to = self.graph.edges[next].to;
        }
    }

    /// Makes `edge` do the assignments of `next` as well, if they stay small.
    fn absorb(&mut self, edge: EdgeId, next: EdgeId) -> bool {
        const MAX_ASSIGNMENTS: usize = 32;
        let (Action::Assign(first), Action::Assign(second)) =
            (&self.graph.edges[edge].action, &self.graph.edges[next].action)
        else {
            return false;
        };
        if first.len() + second.len() > MAX_ASSIGNMENTS {
            return false;
        }
        let mut both: Vec<_> = second
            .iter()
            .map(|&(variable, value)| (variable, self.terms.substitute(value, first)))
            .collect();
        both.extend(first.iter().filter(|earlier| second.iter().all(|later| later.0 != earlier.0)));
        let small = both.iter().all(|pair| self.terms.size(pair.1) <= MAX_CONDITION_SIZE);
        if small {
            self.graph.edges[edge].action = Action::Assign(both);
        }
        small
    }

    /// Turns `assign; branch` into `branch; assign`.
    fn hoist_test(&mut self, edge: EdgeId) {
        let Some(arms) = self.branch_after(edge) else { return };
        let assignment = self.graph.edges[edge].clone();
        let changed = arms.iter().any(|&(test, arm)| !matches!(self.graph.edges[arm].action, Action::Assume(old) if old == test));
        let small = arms
            .iter()
            .all(|arm| self.terms.size(arm.0) <= MAX_CONDITION_SIZE && arm.0 != Term::UNDEFINED);
        if !changed || !small || self.outgoing[assignment.from].len() != 1 {
            return;
        }
        self.outgoing[assignment.from].clear();
        for (index, (test, arm)) in arms.into_iter().enumerate() {
            let (between, Edge { to, site, .. }) =
                (self.graph.add_vertex(), self.graph.edges[arm].clone());
            let test =
                Edge { from: assignment.from, to: between, action: Action::Assume(test), site };
            let test = if index == 0 {
                self.graph.edges[edge] = test;
                edge
            } else {
                self.graph.edges.push(test)
            };
            let copy = self.graph.edges.push(Edge { from: between, to, ..assignment.clone() });
            self.outgoing[assignment.from].push(test);
            self.outgoing.push([copy].into_iter().collect());
            self.is_head.push(false);
            self.shortcut(copy);
        }
    }
}
