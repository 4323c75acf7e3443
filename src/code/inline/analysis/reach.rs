//! What code that cannot be seen may touch.

use rustc_hash::{FxHashMap, FxHashSet};

use super::typing::Typing;
use super::{Analysis, ClassId, Use};
use crate::code::inline::graph::{Action, EdgeId, Effect, Graph, Space, Storage, World};
use crate::code::inline::term::{ObjectId, Term};
use crate::code::llvm::ir::Module;
use crate::program::Ordering;
use crate::sorted::VecSet;

type Classes = VecSet<ClassId>;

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
        let is_addressable = |it: &&Use| {
            matches!(
                it.access.space,
                Space::Memory | Space::Lock | Space::Semaphore | Space::Barrier
            )
        };
        for it in self.uses.iter().filter(is_addressable).filter(matters) {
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
        let (mut kept, mut blocking) = (Classes::new(), FxHashSet::<EdgeId>::default());
        let is_racy = |class: &ClassId| self.classes[*class].racy;
        let stores_plainly = |class: &ClassId| {
            self.members(*class)
                .any(|it| it.access.ordering == Ordering::Plain && !it.access.initializes)
        };
        for (id, edge) in graph.edges.iter_enumerated() {
            let call = match &edge.action {
                &Action::Unseen(Effect::Overwrite { address, size }) => {
                    overwritten.extend(index.overwritten(typing, address, size));
                    continue;
                }
                Action::Unseen(Effect::Call(call)) => call,
                _ => continue,
            };
            let mut classes = index.reachable(typing, &call.pointers);
            if call.concurrent && call.synchronises && classes.iter().any(is_racy) {
                blocking.insert(id);
            }
            if call.runs_unseen_code {
                classes.extend(exported.iter().copied());
            }
            let mut fresh = Classes::new();
            for &result in call.result.iter().filter(|_| !world.library) {
                fresh.extend(by_pointer.get(&result).into_iter().flatten().copied());
                fresh.extend(index.by_type(typing, result, true).into_iter().flatten());
            }
            classes.extend(fresh.iter().copied());
            let touches = |class: &ClassId| {
                is_racy(class)
                    && (call.synchronises
                        || call.may_race
                        || stores_plainly(class)
                        || fresh.contains(class))
            };
            let racy: Vec<_> = classes.iter().copied().filter(touches).collect();
            kept.extend(racy.iter().copied().filter(|_| call.runs_unseen_code));
            reached.extend((!racy.is_empty()).then_some((id, racy)));
            overwritten.extend(classes);
        }
        overwritten.into_iter().for_each(|class| self.classes[class].overwritten = true);
        self.reached = reached;
        self.outside.blocking = blocking;
        self.outside.kept = kept;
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
                            .initial_contents
                            .get(&object)
                            .into_iter()
                            .flat_map(|initial| initial.chunks())
                            .map(|chunk| chunk.value),
                    );
                }
            }
        }
        classes
    }

    /// `None` if the pointer may be to anything.
    fn by_type(&self, typing: &mut Typing<'m>, pointer: Term, deep: bool) -> Option<Classes> {
        let pointees = typing.pointees(self.world, self.world.terms.split(pointer).0);
        let surrounding = typing.of(self.world, pointer, 1).map(|typed| typed.layout);
        let layouts: Vec<_> = pointees.into_iter().chain(surrounding).collect();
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
