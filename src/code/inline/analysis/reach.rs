//! What code that cannot be seen may touch.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::typing::Typing;
use super::{Analysis, ClassId, Use};
use crate::code::inline::graph::{Action, Effect, Graph, Space, Storage, World};
use crate::code::inline::term::{ObjectId, Term};
use crate::code::llvm::ir::Module;

type Classes = BTreeSet<ClassId>;

struct Index<'a, 'm> {
    world: &'a World,
    graph: &'a Graph<'m>,
    by_object: FxHashMap<ObjectId, Vec<&'a Use<'m>>>,
    /// The exposed classes: all, and by each record on their paths.
    exposed: Classes,
    by_record: FxHashMap<&'m str, Classes>,
}

impl<'m> Analysis<'m> {
    pub(super) fn follow_unseen_code(
        &mut self,
        module: &Module,
        graph: &Graph<'m>,
        world: &World,
        typing: &mut Typing<'m>,
    ) {
        let mut index = Index {
            world,
            graph,
            by_object: FxHashMap::default(),
            exposed: Classes::new(),
            by_record: FxHashMap::default(),
        };
        let (mut exported, mut by_pointer) =
            (Classes::new(), FxHashMap::<Term, Classes>::default());
        let matters =
            |it: &&Use| !world.library || it.edge.is_none() || self.classes[it.class].racy;
        for it in self.uses.iter().filter(|it| it.access.space == Space::Memory).filter(matters) {
            // In a library, such memory starts with unknown values anyway.
            if !world.library {
                world.for_each_variable(it.access.address, &mut |variable| {
                    by_pointer.entry(variable).or_default().insert(it.class);
                });
            }
            for &object in world.terms.targets(it.access.address) {
                index.by_object.entry(object).or_default().push(it);
                if matches!(world.objects[object].storage, Storage::Global(id) if module.symbols[id].is_exported())
                {
                    exported.insert(it.class);
                }
                if self.exposed.contains(&object) {
                    index.exposed.insert(it.class);
                    for segment in it.paths.iter().flat_map(|path| &path.0) {
                        index.by_record.entry(segment.record).or_default().insert(it.class);
                    }
                }
            }
        }

        let (mut overwritten, mut reached) = (Classes::new(), FxHashMap::default());
        for (id, edge) in graph.edges.iter_enumerated() {
            let (classes, races) = match edge.action {
                Action::Unseen(Effect::Overwrite { address, size }) => {
                    (index.overwritten(typing, address, size), false)
                }
                Action::Unseen(Effect::Anything { ref pointers, ref result }) => {
                    let mut classes = &index.reachable(typing, pointers) | &exported;
                    classes.extend(result.iter().filter_map(|it| by_pointer.get(it)).flatten());
                    (classes, true)
                }
                _ => continue,
            };
            let racy: Vec<_> = classes
                .iter()
                .copied()
                .filter(|&class| races && self.classes[class].racy)
                .collect();
            reached.extend((!racy.is_empty()).then_some((id, racy)));
            overwritten.extend(classes);
        }
        overwritten.into_iter().for_each(|class| self.classes[class].overwritten = true);
        self.reached = reached;
    }
}

impl<'m> Index<'_, 'm> {
    fn overwritten(&self, typing: &mut Typing<'m>, address: Term, size: i64) -> Classes {
        let terms = &self.world.terms;
        let overlaps = |it: &&&Use| {
            let known = terms.location(address).zip(terms.location(it.access.address));
            known.is_none_or(|((_, start), (_, offset))| {
                offset < start + size && start < offset + it.access.size
            })
        };
        let mut classes = Classes::new();
        for &object in terms.targets(address) {
            match object {
                // A library's callers own that memory, which starts with unknown values anyway.
                ObjectId::FOREIGN if self.world.library => {}
                ObjectId::FOREIGN => {
                    classes.extend(self.by_type(typing, address, false).unwrap_or_default())
                }
                _ => classes.extend(
                    self.by_object
                        .get(&object)
                        .into_iter()
                        .flatten()
                        .filter(overlaps)
                        .map(|it| it.class),
                ),
            }
        }
        classes
    }

    fn reachable(&self, typing: &mut Typing<'m>, pointers: &[Term]) -> Classes {
        let (mut pending, mut seen, mut classes) =
            (pointers.to_vec(), FxHashSet::default(), Classes::new());
        while let Some(pointer) = pending.pop() {
            for &object in self.world.terms.targets(pointer) {
                if object == ObjectId::FOREIGN {
                    // A stored word of no known type is taken for a number.
                    let untyped = || {
                        if pointers.contains(&pointer) {
                            self.exposed.clone()
                        } else {
                            Classes::new()
                        }
                    };
                    classes.extend(self.by_type(typing, pointer, true).unwrap_or_else(untyped));
                } else if seen.insert(object) {
                    let uses = self.by_object.get(&object).map_or(&[][..], Vec::as_slice);
                    classes.extend(uses.iter().map(|it| it.class));
                    pending.extend(uses.iter().filter_map(|it| it.access.write));
                    pending.extend(
                        self.graph
                            .births
                            .get(&object)
                            .into_iter()
                            .flat_map(|birth| birth.chunks())
                            .map(|chunk| chunk.value),
                    );
                }
            }
        }
        classes
    }

    /// `None` if the pointer may be to anything.
    fn by_type(&self, typing: &mut Typing<'m>, pointer: Term, deep: bool) -> Option<Classes> {
        let pointees = typing.pointees(self.world, self.world.terms.split(pointer).0, 0);
        let surrounding = typing.of(self.world, pointer, 1).map(|typed| typed.layout);
        let layouts: Vec<_> =
            pointees.into_iter().map(|pointee| pointee.1).chain(surrounding).collect();
        let is_text = layouts.iter().all(|&layout| typing.layouts.size(layout) == 1);
        if layouts.is_empty()
            || !(is_text || layouts.iter().any(|&layout| typing.layouts.is_record(layout)))
        {
            return None;
        }
        let records =
            layouts.into_iter().flat_map(|layout| typing.layouts.records_within(layout, deep));
        Some(records.filter_map(|record| self.by_record.get(record)).flatten().copied().collect())
    }
}
