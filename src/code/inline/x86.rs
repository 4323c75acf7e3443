//! Turns the orderings that the source wrote into what drains the store buffer on x86.

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Action, Graph, Storage, World};
use super::term::Term;
use crate::program::{FenceKind, Ordering};

pub fn lower_orderings(graph: &mut Graph, world: &World) {
    let needs_uses = graph.accesses().any(|(_, access)| !access.drains() && access.locked);
    let used = if needs_uses { used_variables(graph, world) } else { FxHashSet::default() };
    for edge in &mut graph.edges {
        match &mut edge.action {
            Action::Access(access) => {
                access.locked |= access.ordering == Ordering::SeqCst && access.write.is_some();
                if let (Some(update), Some(old)) = (&mut access.update, access.read) {
                    update.result_used = used.contains(&old);
                }
            }
            Action::Barrier(Ordering::SeqCst) => {
                edge.action = Action::Fence(FenceKind::Written, Ordering::SeqCst);
            }
            // An optimiser removes the store if no other thread can ever reach its object.
            &mut Action::PrivateStore(object) => {
                let stays = matches!(world.objects[object].storage, Storage::Global(_))
                    || graph.initial_contents.contains_key(&object);
                let fence = Action::Fence(FenceKind::Implied, Ordering::SeqCst);
                edge.action = if stays { fence } else { Action::MayDrain };
            }
            _ => {}
        }
    }
}

/// The variables that decide a branch, or reach shared memory or code that is not followed.
fn used_variables(graph: &Graph, world: &World) -> FxHashSet<Term> {
    let mut values = FxHashMap::<Term, Vec<Term>>::default();
    let mut pending = graph.observed.clone();
    for edge in &graph.edges {
        match &edge.action {
            Action::Assign(pairs) => {
                pairs.iter().for_each(|&(to, value)| values.entry(to).or_default().push(value));
            }
            Action::Assume(condition) => pending.push(*condition),
            Action::Access(access) => {
                pending.extend([access.address, access.wait_for, access.write_if]);
                // An update's own use of the old value does not make it a result.
                let written = access.write.unwrap_or(Term::ZERO);
                world.for_each_variable(written, &mut |variable| {
                    pending.extend((Some(variable) != access.read).then_some(variable));
                });
            }
            Action::Publish(_, contents) => {
                pending.extend(contents.chunks().iter().map(|chunk| chunk.value));
            }
            _ => {}
        }
    }
    let mut used = FxHashSet::default();
    while let Some(term) = pending.pop() {
        world.for_each_variable(term, &mut |variable| {
            if used.insert(variable) {
                pending.extend(values.remove(&variable).into_iter().flatten());
            }
        });
    }
    used
}
