//! Libraries in which each call works on one object of one type.
//!
//! Calls on different objects then never meet, so it is enough to check that all are on the same
//! one. Its fields get constant addresses, which lets later stages see its locks and find runs.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Analysis, Use};
use crate::code::inline::graph::{Action, CallId, Graph, World};
use crate::code::inline::term::{Node, ObjectId, Term};

/// How many pointers may lie between a parameter and the object.
const MAX_HOPS: usize = 4;

/// A parameter, and the offsets of the pointers that lead from it to an object.
type Route = (Term, Vec<i64>);

impl Analysis<'_> {
    pub(super) fn merge_instances(&mut self, graph: &Graph, world: &mut World) {
        if !world.library || !self.has_one_instance_per_call(graph, world) {
            return;
        }
        let instance = world.terms.intern(Node::Address(ObjectId::FOREIGN));
        for it in self.uses.iter_mut().filter(|it| self.classes[it.class].racy) {
            let Some(holder) = it.holder else { continue };
            let pointer = world.terms.offset(instance, holder.start.saturating_neg());
            it.access.address =
                world.terms.substitute(it.access.address, &[(holder.pointer, pointer)]);
        }
    }

    fn has_one_instance_per_call(&self, graph: &Graph, world: &World) -> bool {
        let racy = || self.uses.iter().filter(|it| self.classes[it.class].racy);
        // Two threads that each go from object to object can close a cycle for a third.
        let threads: FxHashSet<_> = racy().map(|it| it.thread).collect();
        let wandering = threads.iter().filter(|&&thread| !graph.threads[thread].many).count();
        if !self.reached.is_empty() || (wandering > 1 && threads.len() > 2) {
            return false;
        }

        let parameters = graph.edges.iter().filter_map(|edge| match edge.action {
            Action::Choose { variable, exact: true } => Some(variable),
            _ => None,
        });
        let parameters: FxHashSet<_> = parameters.collect();
        let changes = |it: &&Use| it.access.write.is_some() && !it.access.initializes;
        let changed: FxHashSet<_> = self.uses.iter().filter(changes).map(|it| it.class).collect();
        let steady = self.uses.iter().filter(|it| {
            it.access.is_plain() && self.classes[it.class].shared && !changed.contains(&it.class)
        });
        let sources: FxHashMap<_, _> =
            steady.filter_map(|it| Some((it.access.read?, it.access.address))).collect();
        let route = |mut pointer: Term| {
            let mut offsets = Vec::new();
            while !parameters.contains(&pointer) && offsets.len() < MAX_HOPS {
                let (base, offset) = world.terms.split(*sources.get(&pointer)?);
                offsets.push(offset);
                pointer = base;
            }
            parameters.contains(&pointer).then_some((pointer, offsets))
        };

        let (mut record, mut routes) = (None, FxHashMap::<CallId, (Route, i64)>::default());
        racy().all(|it| {
            let (Some(holder), Some(edge)) = (it.holder, it.edge) else { return false };
            let Some(route) = route(holder.pointer).map(|route| (route, holder.start)) else {
                return false;
            };
            let call = graph.outermost_call(edge);
            *record.get_or_insert(holder.record) == holder.record
                && *routes.entry(call).or_insert_with(|| route.clone()) == route
        })
    }
}
