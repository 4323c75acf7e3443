//! Which events of a function come before which, and which loads decide about them.

use fixedbitset::FixedBitSet;

use crate::code::source_facts::{Action, EventId, Events, Function, SourceFacts};

/// One function's control flow, in both directions.
pub struct Graph<'a> {
    facts: &'a SourceFacts,
    function: &'a Function,
    previous: Vec<Events>,
}

impl<'a> Graph<'a> {
    pub fn of(facts: &'a SourceFacts, function: &'a Function) -> Self {
        let mut previous = vec![Events::new(); function.size()];
        for event in function.events() {
            facts.events[event].next.iter().for_each(|&to| previous[function.slot(to)].push(event));
        }
        Self { facts, function, previous }
    }

    fn next(&self, event: EventId) -> &[EventId] {
        &self.facts.events[event].next
    }

    fn previous(&self, event: EventId) -> &[EventId] {
        &self.previous[self.function.slot(event)]
    }

    /// The events that `edges` lead to from `starts`, which are among them. Paths end at `stop`.
    fn reached(
        &self,
        starts: &[EventId],
        edges: fn(&Self, EventId) -> &[EventId],
        stop: Option<EventId>,
    ) -> FixedBitSet {
        let mut reached = FixedBitSet::with_capacity(self.function.size());
        let mut pending = starts.to_vec();
        while let Some(event) = pending.pop() {
            if !reached.put(self.function.slot(event)) && Some(event) != stop {
                pending.extend(edges(self, event));
            }
        }
        reached
    }

    fn members(&self, set: &FixedBitSet) -> Vec<EventId> {
        set.ones().map(|slot| self.function.entry + slot).collect()
    }
}

/// The pairs of `Before` that start at a synchronising event, or that only end at one.
pub fn before(graph: &Graph<'_>, event: EventId) -> Vec<(EventId, EventId)> {
    let later = graph.members(&graph.reached(graph.next(event), Graph::next, None));
    let mut earlier = graph.members(&graph.reached(graph.previous(event), Graph::previous, None));
    earlier.retain(|&earlier| !graph.facts.events[earlier].action.synchronises());
    let from_here = later.into_iter().map(|later| (event, later));
    from_here.chain(earlier.into_iter().map(|earlier| (earlier, event))).collect()
}

/// The load with each event that only a branch on it leads to, and not from all of its sides.
pub fn decided(graph: &Graph<'_>, load: EventId) -> Vec<(EventId, EventId)> {
    let is_branch_on_load = |&event: &EventId| matches!(&graph.facts.events[event].action, Action::Branch(loads) if loads.contains(&load));
    let mut decided = FixedBitSet::with_capacity(graph.function.size());
    for branch in graph.function.events().filter(is_branch_on_load) {
        let from = |start| graph.reached(&[start], Graph::next, Some(branch));
        // A side that never returns or comes back, such as a failed assertion, is no choice.
        let goes_on = |side: &FixedBitSet| {
            [graph.function.exit, branch].iter().any(|&end| side[graph.function.slot(end)])
        };
        let mut sides = graph.next(branch).iter().map(|&side| from(side)).filter(goes_on);
        let Some(mut on_some) = sides.next() else { continue };
        let mut on_all = on_some.clone();
        for side in sides {
            on_some.union_with(&side);
            on_all.intersect_with(&side);
        }
        on_some.difference_with(&on_all);
        on_some.difference_with(&from(graph.function.entry));
        decided.union_with(&on_some);
    }
    graph.members(&decided).into_iter().map(|event| (load, event)).collect()
}
