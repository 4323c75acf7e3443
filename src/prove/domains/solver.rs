//! A fixpoint solver for any graph, lattice and transfer function.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::{Lattice, Thresholds};

/// How often a loop head may grow before it is widened, and before thresholds are given up.
const PLAIN_JOINS: u32 = 2;
const THRESHOLD_JOINS: u32 = 10;
const NARROWING_PASSES: usize = 2;

/// The part of a graph that its entry reaches, numbered in reverse postorder from 0.
#[derive(Debug)]
pub struct Graph<N, E> {
    pub nodes: Vec<N>,
    /// For each node, its edges with their targets.
    pub edges: Vec<Vec<(E, usize)>>,
}

impl<N: Copy + Eq + Hash, E: Copy> Graph<N, E> {
    pub fn from_entry<I: Iterator<Item = (E, N)>>(entry: N, successors: impl Fn(N) -> I) -> Self {
        let mut numbers = FxHashMap::from_iter([(entry, 0)]);
        let mut nodes = Vec::new();
        let mut stack = vec![(entry, successors(entry))];
        while let Some((node, rest)) = stack.last_mut() {
            match rest.next() {
                Some((_, next)) if numbers.insert(next, 0).is_none() => {
                    stack.push((next, successors(next)))
                }
                Some(_) => {}
                None => {
                    nodes.push(*node);
                    stack.pop();
                }
            }
        }
        nodes.reverse();
        numbers.extend(nodes.iter().copied().zip(0..));
        let edges_of = |&node| successors(node).map(|(edge, to)| (edge, numbers[&to])).collect();
        Self { edges: nodes.iter().map(edges_of).collect(), nodes }
    }

    /// Every edge, with the numbers of its source and target.
    pub fn all_edges(&self) -> impl Iterator<Item = (usize, E, usize)> {
        let numbered = self.edges.iter().enumerate();
        numbered.flat_map(|(from, edges)| edges.iter().map(move |&(edge, to)| (from, edge, to)))
    }

    /// A state for each node that covers `entry` and every edge, and whether widening overshot.
    /// `None` as soon as `transfer` gives up.
    pub fn ascend<L: Lattice>(
        &self,
        entry: &L,
        thresholds: &Thresholds,
        transfer: &mut impl FnMut(E, &L) -> Option<L>,
    ) -> Option<(Vec<L>, bool)> {
        let mut states = vec![L::bottom(); self.nodes.len()];
        states[0] = entry.clone();
        let (mut growths, mut queued) = (vec![0; states.len()], vec![false; states.len()]);
        let mut overshot = false;
        // Whole passes in order, so that many loops in a row settle side by side.
        let mut pending = BinaryHeap::from([Reverse((0u32, 0))]);
        while let Some(Reverse((pass, from))) = pending.pop() {
            queued[from] = false;
            for &(edge, to) in &self.edges[from] {
                let next = transfer(edge, &states[from])?;
                if next.leq(&states[to]) {
                    continue;
                }
                let backwards = to <= from;
                growths[to] += u32::from(backwards);
                let mut grown = if states[to].is_bottom() { next } else { states[to].join(&next) };
                if backwards && growths[to] > PLAIN_JOINS {
                    let patient = growths[to] <= THRESHOLD_JOINS;
                    let widened = states[to]
                        .widen(&grown, if patient { thresholds } else { Thresholds::NONE });
                    overshot |= !widened.leq(&grown);
                    grown = widened;
                }
                states[to] = grown;
                if !std::mem::replace(&mut queued[to], true) {
                    pending.push(Reverse((pass + u32::from(backwards), to)));
                }
            }
        }
        Some((states, overshot))
    }

    /// Narrows the result of [`Self::ascend`]. Check it again: transfers need not be monotone.
    pub fn descend<L: Lattice>(
        &self,
        entry: &L,
        mut states: Vec<L>,
        transfer: &mut impl FnMut(E, &L) -> Option<L>,
    ) -> Option<Vec<L>> {
        let mut entering = vec![Vec::new(); states.len()];
        self.all_edges().for_each(|(from, edge, to)| entering[to].push((from, edge)));
        for _ in 0..NARROWING_PASSES {
            for (node, edges) in entering.iter().enumerate() {
                let mut needed = if node == 0 { entry.clone() } else { L::bottom() };
                for &(from, edge) in edges {
                    needed = needed.join(&transfer(edge, &states[from])?);
                }
                let is_loop_head = edges.iter().any(|&(from, _)| from >= node);
                states[node] = if is_loop_head { states[node].narrow(&needed) } else { needed };
            }
        }
        Some(states)
    }
}
