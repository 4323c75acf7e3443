//! Which racing cells a string function, a comparison, a copy or a wide word may touch.

use rustc_hash::{FxHashMap, FxHashSet};

use super::typing::Typing;
use super::{Analysis, ClassId, Use};
use crate::code::inline::graph::{Access, Action, Effect, Extent, Graph, Run, Space, World};
use crate::code::inline::term::{ObjectId, Term};
use crate::code::llvm::debug::Field;
use crate::code::llvm::ir::MAX_SIZE;
use crate::sorted::Sort;

/// The memory that a run covers.
struct Footprint<'m> {
    start: Term,
    size: i64,
    /// `None` if its type is not known.
    fields: Option<Vec<Field<'m>>>,
}

impl<'m> Footprint<'m> {
    fn of(world: &World, typing: &mut Typing<'m>, run: Run) -> Self {
        let mut fields = |size| typing.of(world, run.start, size).map(|typed| typed.fields);
        let size = if let Extent::Bytes(size) = run.extent { size } else { MAX_SIZE };
        let fields = match (run.extent, fields(1)) {
            (Extent::Text, Some(first)) if first.iter().all(|field| field.size > 1) => {
                Some(Vec::new())
            }
            (Extent::Text | Extent::Unknown, Some(first))
                if first.iter().any(|field| field.in_array) =>
            {
                Some(first)
            }
            _ => fields(size),
        };
        Self { start: run.start, size, fields }
    }

    /// For a use that may be in the same object.
    fn meets(&self, world: &World, it: &Use) -> bool {
        let terms = &world.terms;
        if let Some((ours, theirs)) =
            terms.location(self.start).zip(terms.location(it.access.address))
            && (ours.0 != theirs.0
                || theirs.1 >= ours.1 + self.size
                || ours.1 >= theirs.1 + it.access.size)
        {
            return false;
        }
        // As for a single plain access, a pointer of no known type is no evidence of a race.
        let is_known = |object: &ObjectId| {
            *object != ObjectId::FOREIGN && terms.targets(it.access.address).contains(object)
        };
        let is_evident = world.plain_races || terms.targets(self.start).iter().any(is_known);
        let Some(fields) = &self.fields else { return is_evident };
        let may_be_bare = is_evident || !world.library;
        fields.iter().any(|field| match (field.path.is_empty(), it.is_bare()) {
            (true, _) if is_evident => true,
            (true, true) => field.size == it.access.size,
            (true, false) => may_be_bare && field.size > 1 && field.size == it.access.size,
            (false, true) if it.paths.is_empty() && is_evident => true,
            (false, true) => may_be_bare && field.size == it.access.size,
            (false, false) => it
                .paths
                .iter()
                .any(|(path, _)| path.ends_with(&field.path) || field.path.ends_with(path)),
        })
    }
}

impl Use<'_> {
    /// Whether it is in no class with the members that it touches, being of another size.
    fn spans_fields(&self, world: &World) -> bool {
        self.is_negligible(world) && !self.is_bare()
    }

    fn as_run(&self) -> Run {
        let Access { address, size, write, initializes, .. } = self.access;
        Run { start: address, extent: Extent::Bytes(size), stores: write.is_some(), initializes }
    }
}

impl<'m> Analysis<'m> {
    pub(super) fn follow_runs(&mut self, graph: &Graph, world: &World, typing: &mut Typing<'m>) {
        let mut racing = FxHashMap::<ObjectId, Vec<&Use>>::default();
        let mut seen = FxHashSet::default();
        for it in self.uses.iter().filter(|it| it.access.space == Space::Memory) {
            if self.classes[it.class].racy && seen.insert((it.class, it.access.address)) {
                for scope in self.scopes(world, it.access.address) {
                    racing.entry(scope).or_default().push(it);
                }
            }
        }
        let (mut reached, mut trusts_bounds) = (Vec::new(), false);
        for (id, edge) in graph.edges.iter_enumerated() {
            let run = match edge.action {
                Action::Unseen(Effect::Run(run)) => run,
                _ => match self.uses_of(id).find(|it| it.spans_fields(world)) {
                    Some(it) => it.as_run(),
                    None => continue,
                },
            };
            let scopes = self.scopes(world, run.start);
            let mut near = scopes.iter().filter_map(|it| racing.get(it)).flatten().peekable();
            if near.peek().is_none() || (run.initializes && run.stores) {
                continue;
            }
            trusts_bounds |= !matches!(run.extent, Extent::Bytes(_));
            let footprint = Footprint::of(world, typing, run);
            let met = near.filter(|it| footprint.meets(world, it));
            let mut classes: Vec<ClassId> = met.map(|it| it.class).collect();
            classes.order();
            classes.dedup();
            reached.extend((!classes.is_empty()).then_some((id, classes)));
        }
        self.reached.extend(reached);
        self.trusts_bounds = trusts_bounds;
    }
}
