//! Tells a constructor or `init` function that runs alone from one that only has such a name.
//!
//! One that reads a racing cell which it has not itself written expects other threads to be there.

use rustc_hash::FxHashSet;

use super::Analysis;
use crate::code::inline::graph::{Action, CallId, Effect, Graph, Space, World};

impl Analysis<'_> {
    /// Makes the accesses of such calls ordinary ones. Returns whether there were any.
    pub(super) fn refute_set_up(&self, graph: &mut Graph, world: &World) -> bool {
        if !world.library {
            return false;
        }
        let watchful = self.watchful_calls(graph);
        let mut refuted = false;
        for edge in graph.edges.indices() {
            if graph.edges[edge].action.initializes()
                && watchful.contains(&graph.outermost_call(edge))
            {
                match &mut graph.edges[edge].action {
                    Action::Access(access) => access.initializes = false,
                    Action::Unseen(Effect::Run(run)) => run.initializes = false,
                    _ => {}
                }
                refuted = true;
            }
        }
        refuted
    }

    fn watchful_calls(&self, graph: &Graph) -> FxHashSet<CallId> {
        let (mut watchful, mut written) = (FxHashSet::default(), FxHashSet::default());
        for it in self.uses.iter().filter(|it| it.access.space == Space::Memory) {
            let Some(edge) = it.edge else { continue };
            if it.access.initializes && it.access.write.is_some() {
                written.insert(it.access.address);
            } else if it.access.read.is_some()
                && self.classes[it.class].racy
                && !written.contains(&it.access.address)
            {
                watchful.insert(graph.outermost_call(edge));
            }
        }
        let loads = self.reached.keys().filter(|&&edge| graph.edges[edge].action.loads());
        watchful.extend(loads.map(|&edge| graph.outermost_call(edge)));
        watchful
    }
}
