//! Lists the accesses of a graph, with the stores that set up each object as it becomes shared.

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::typing::Typing;
use super::{ClassId, Use, UseId};
use crate::code::inline::contents::{Chunk, Contents};
use crate::code::inline::graph::{
    Access, Action, EdgeId, Effect, Graph, OpaqueCall, Placement, Space, Storage, World,
};
use crate::code::inline::term::{Node, ObjectId, Term};
use crate::code::llvm::ir::Module;
use crate::program::Ordering;
use crate::sorted::VecSet;

/// Who can get at which objects.
pub struct Escapes {
    /// Other threads can reach them.
    pub shared: FxHashSet<ObjectId>,
    /// Pointers of unknown origin may lead to them: their addresses are stored, really loaded, or
    /// known to code that cannot be seen.
    pub exposed: FxHashSet<ObjectId>,
}

impl Escapes {
    pub fn of(module: &Module, graph: &Graph, world: &World) -> Self {
        let targets = |pointer| world.terms.targets(pointer).iter().copied();
        let mut held: FxHashMap<ObjectId, Vec<Chunk>> = FxHashMap::default();
        let published = graph.edges.iter().filter_map(|edge| match &edge.action {
            Action::Publish(object, contents) => Some((object, contents)),
            _ => None,
        });
        for (&object, contents) in graph.initial_contents.iter().chain(published) {
            let pointers = contents.chunks().iter().filter(|it| targets(it.value).next().is_some());
            held.entry(object).or_default().extend(pointers);
        }
        let held_by = |object| held.get(&object).into_iter().flatten();

        let is_open = |object: &ObjectId| match world.objects[*object].storage {
            Storage::Global(symbol) if world.library => {
                module.symbols[symbol].is_exported() || graph.exposed_elsewhere.contains(&symbol)
            }
            _ => false,
        };
        let mut pending: Vec<_> = graph.initial_contents.keys().copied().filter(is_open).collect();
        pending.extend(
            graph.escaped.iter().flat_map(|&pointer| targets(pointer)).chain([ObjectId::FOREIGN]),
        );
        let mut read_anywhere = FxHashSet::default();
        for edge in &graph.edges {
            match &edge.action {
                Action::Access(access) if access.space == Space::Memory => {
                    pending.extend(access.write.into_iter().flat_map(targets));
                    match world.terms.location(access.address) {
                        _ if access.read.is_none() => {}
                        Some((object, offset)) => {
                            let read = held_by(object)
                                .filter(|it| it.offset < offset + access.size && offset < it.end());
                            pending.extend(read.flat_map(|chunk| targets(chunk.value)));
                        }
                        None => read_anywhere.extend(targets(access.address)),
                    }
                }
                Action::Unseen(Effect::Call(OpaqueCall { pointers, .. })) => {
                    pending.extend(pointers.iter().flat_map(|&pointer| targets(pointer)));
                }
                _ => {}
            }
        }
        let pointees = |object| held_by(object).flat_map(|chunk| targets(chunk.value));
        pending.extend(read_anywhere.into_iter().flat_map(pointees));
        let mut exposed = FxHashSet::default();
        while let Some(object) = pending.pop() {
            if exposed.insert(object) {
                pending.extend(pointees(object));
            }
        }
        let handed_over = graph.handed_over.iter().flat_map(|&word| targets(word));
        let shared = held
            .keys()
            .copied()
            .flat_map(pointees)
            .chain(handed_over)
            .chain(exposed.iter().copied());
        Self { shared: shared.collect(), exposed }
    }
}

pub fn collect<'m>(
    graph: &Graph,
    world: &mut World,
    typing: &mut Typing<'m>,
    exposed: &FxHashSet<ObjectId>,
) -> IndexVec<UseId, Use<'m>> {
    let mut cells: FxHashMap<ObjectId, VecSet<(i64, i64)>> = FxHashMap::default();
    let mut has_unlocated = exposed.clone();
    for (_, access) in graph.accesses().filter(|(_, access)| access.space == Space::Memory) {
        match world.terms.location(access.address) {
            Some((object, offset)) => {
                cells.entry(object).or_default().insert((offset, access.size));
            }
            None => has_unlocated.extend(world.terms.targets(access.address)),
        }
    }

    let mut uses = IndexVec::new();
    for (thread, info) in graph.threads.iter().enumerate() {
        for edge in (info.edges.start.index()..info.edges.end.index()).map(EdgeId::new) {
            let accesses = match &graph.edges[edge].action {
                Action::Access(access) => vec![access.clone()],
                // A library's objects start with unknown values, which covers these.
                Action::Publish(object, contents) if !world.library => {
                    let cells = cells.get(object).cloned().unwrap_or_default();
                    first_stores(world, *object, contents, cells, has_unlocated.contains(object))
                }
                _ => continue,
            };
            uses.extend(
                accesses
                    .into_iter()
                    .map(|access| describe(world, typing, Some(edge), thread, access)),
            );
        }
    }
    for &(object, offset, size) in graph.presumed_constant.iter().collect::<VecSet<_>>() {
        let access =
            Access::new(Space::Memory, address_of(world, object, offset), size, Ordering::Plain);
        uses.push(describe(world, typing, None, 0, access));
    }
    uses
}

fn address_of(world: &mut World, object: ObjectId, offset: i64) -> Term {
    let base = world.terms.intern(Node::Address(object));
    world.terms.offset(base, offset)
}

/// The stores for those contents that cannot be initial values of the program. `cells` are the
/// accesses with known offsets, and the object is `has_unlocated` if there may be others.
fn first_stores(
    world: &mut World,
    object: ObjectId,
    contents: &Contents,
    cells: VecSet<(i64, i64)>,
    has_unlocated: bool,
) -> Vec<Access> {
    let (mut chunks, mut rest) = (Vec::new(), contents.clone());
    for (offset, size) in cells {
        chunks.push(Chunk { offset, size, value: contents.read(&mut world.terms, offset, size) });
        rest.write(&mut world.terms, Chunk { offset, size, value: Term::UNDEFINED });
    }
    chunks.extend(rest.chunks().iter().filter(|chunk| has_unlocated && chunk.size <= 8));
    let is_new = matches!(world.objects[object].placement, Placement::Fresh(_));
    chunks.retain(|chunk| match chunk.value {
        Term::UNDEFINED => false,
        Term::ZERO if is_new => false,
        value => !(world.has_fixed_start(object) && world.is_closed(value)),
    });
    let store = |chunk: Chunk| {
        let access = Access::new(
            Space::Memory,
            address_of(world, object, chunk.offset),
            chunk.size,
            Ordering::Plain,
        );
        Access { write: Some(chunk.value), initializes: true, ..access }
    };
    chunks.into_iter().map(store).collect()
}

fn describe<'m>(
    world: &World,
    typing: &mut Typing<'m>,
    edge: Option<EdgeId>,
    thread: usize,
    access: Access,
) -> Use<'m> {
    let typed = typing.of_access(world, &access);
    let name = typing.spell(world, access.address, typed.as_ref());
    let complete = typed.as_ref().is_some_and(|typed| typed.complete);
    let holder = typed.as_ref().and_then(|typed| typed.holder);
    let paths = typed
        .into_iter()
        .flat_map(|typed| typed.fields)
        .map(|field| (field.path, field.size))
        .collect();
    Use {
        edge,
        thread,
        access,
        class: ClassId::new(0),
        name,
        paths,
        complete,
        holder,
        awaited: false,
    }
}
