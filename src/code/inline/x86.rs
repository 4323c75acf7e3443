//! Turns the orderings that the source wrote into what drains the store buffer on x86.

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Access, Action, Effect, Graph, Storage, World};
use super::term::{ObjectId, Term};
use crate::code::llvm::ir::{Linkage, Module};
use crate::program::{FenceKind, Ordering};

pub fn lower_orderings(module: &Module, graph: &mut Graph, world: &World) {
    let unread = unread_statics(module, graph, world);
    let needs_uses = graph.accesses().any(|(_, access)| !access.drains() && access.locked);
    let used = if needs_uses { used_variables(graph, world) } else { FxHashSet::default() };
    for edge in &mut graph.edges {
        match &mut edge.action {
            // An optimiser removes the store if nothing can ever load it.
            Action::Access(Access { ordering: Ordering::SeqCst, read: None, address, .. })
                if world.terms.location(*address).is_some_and(|it| unread.contains(&it.0)) =>
            {
                edge.action = Action::MayDrain;
            }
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

/// The variables of one unit that are stored, and whose addresses are used for nothing else.
fn unread_statics(module: &Module, graph: &Graph, world: &World) -> FxHashSet<ObjectId> {
    let is_static = |object: &ObjectId| match world.objects[*object].storage {
        Storage::Global(symbol) => {
            module.symbols[symbol].linkage == Linkage::Internal
                && !graph.set_elsewhere.contains(&symbol)
        }
        _ => false,
    };
    let targets = |term| world.terms.targets(term).iter().copied();
    let stores = graph.accesses().filter(|(_, access)| access.ordering == Ordering::SeqCst);
    let mut unread: FxHashSet<_> =
        stores.flat_map(|(_, access)| targets(access.address)).filter(is_static).collect();
    let mut used: Vec<_> = [&graph.escaped[..], &graph.handed_over, &graph.observed].concat();
    used.extend(graph.initial_contents.values().flat_map(|it| it.chunks()).map(|it| it.value));
    for edge in &graph.edges {
        match &edge.action {
            Action::Access(access) => {
                used.extend(access.read.map(|_| access.address).into_iter().chain(access.write));
            }
            Action::Publish(_, contents) => {
                used.extend(contents.chunks().iter().map(|it| it.value))
            }
            Action::Unseen(Effect::Call(call)) => used.extend(&call.pointers),
            Action::Unseen(Effect::Run(run)) => used.push(run.start),
            _ => {}
        }
    }
    let presumed = graph.presumed_constant.iter().map(|it| it.0);
    used.into_iter().flat_map(targets).chain(presumed).for_each(|it| _ = unread.remove(&it));
    unread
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
