//! Decides which accesses may alias, which may race, and which parts of the threads matter.

mod alias;
mod counters;
mod instance;
mod jumps;
mod outside;
mod races;
mod reach;
mod relevance;
mod runs;
mod set_up;
mod typing;
mod uses;

use std::ops::Range;

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

pub use counters::{Acceleration, Counters};
pub use jumps::thread_jumps;
pub use relevance::Relevance;

use super::graph::{Access, EdgeId, Graph, Space, Storage, World};
use super::term::ObjectId;
use crate::code::llvm::debug::Segment;
use crate::code::llvm::ir::Module;
use crate::id::define_id;
use typing::{Holder, Typing};

define_id! {
    /// An entry of [`Analysis::uses`].
    UseId
}
define_id! {
    /// A set of uses. Uses of different classes never touch the same byte.
    ClassId
}

/// One access to shared memory.
pub struct Use<'m> {
    /// `None` for a load that was presumed to see a constant, and so is not in the graph.
    pub edge: Option<EdgeId>,
    pub thread: usize,
    pub access: Access,
    pub class: ClassId,
    pub name: String,
    /// For each field that it may touch, the members that lead there and the field's size.
    paths: Vec<(Vec<Segment<'m>>, i64)>,
    /// The paths start at a whole variable.
    complete: bool,
    holder: Option<Holder<'m>>,
    /// A plain load that a loop waits on.
    awaited: bool,
}

impl Use<'_> {
    /// Whether it may race, whatever else touches its cell.
    fn races_by_itself(&self, world: &World) -> bool {
        self.edge.is_some() && (world.plain_races || self.awaited || !self.access.is_plain())
    }
}

#[derive(Clone, Default)]
pub struct Class {
    pub uses: Vec<UseId>,
    /// Other threads can reach it.
    pub shared: bool,
    pub racy: bool,
    /// Accesses of different sizes may overlap.
    pub mixed: bool,
    /// Code that cannot be seen may store to it.
    pub overwritten: bool,
}

pub struct Analysis<'m> {
    /// Ordered by edge, with the presumed loads last.
    pub uses: IndexVec<UseId, Use<'m>>,
    pub classes: IndexVec<ClassId, Class>,
    /// The objects that pointers of unknown origin may lead to.
    pub exposed: FxHashSet<ObjectId>,
    /// The racy classes that each run or call of unseen code may touch.
    pub reached: FxHashMap<EdgeId, Vec<ClassId>>,
    pub outside: outside::Outside,
    /// Some plain access is taken to be free of races.
    pub trusts_plain: bool,
    /// Some accesses are kept apart only by their types.
    pub trusts_types: bool,
    /// Some run of unknown length is taken to stop short of a racing cell.
    pub trusts_bounds: bool,
}

impl<'m> Analysis<'m> {
    pub fn of(module: &'m Module<'m>, graph: &mut Graph<'m>, world: &mut World) -> Self {
        loop {
            let mut analysis = Self::trusting_set_up(module, graph, world);
            if !analysis.refute_set_up(graph, world) {
                analysis.merge_instances(graph, world);
                return analysis;
            }
        }
    }

    fn trusting_set_up(module: &'m Module<'m>, graph: &Graph<'m>, world: &mut World) -> Self {
        let mut typing = Typing::new(module, graph, world);
        let uses::Escapes { shared, exposed } = uses::Escapes::of(module, graph, world);
        let uses = uses::collect(graph, world, &mut typing, &exposed);
        let mut analysis = Self {
            uses,
            classes: IndexVec::new(),
            exposed,
            reached: FxHashMap::default(),
            outside: outside::Outside::default(),
            trusts_plain: false,
            trusts_types: false,
            trusts_bounds: false,
        };
        let tested = races::tested_variables(graph, world);
        analysis.find_awaited(graph, world, &tested);
        analysis.classify(module, world, &shared);
        analysis.find_races(graph, world, &tested);
        analysis.follow_unseen_code(module, graph, world, &mut typing);
        analysis.follow_runs(graph, world, &mut typing);
        analysis.follow_messages(module, graph, world);
        analysis
    }

    pub fn uses_in(&self, edges: Range<EdgeId>) -> impl Iterator<Item = &Use<'m>> + Clone {
        let first_from =
            |edge| self.uses.raw.partition_point(|it| it.edge.is_some_and(|at| at < edge));
        self.uses.raw[first_from(edges.start)..first_from(edges.end)].iter()
    }

    pub fn uses_of(&self, edge: EdgeId) -> impl Iterator<Item = &Use<'m>> + Clone {
        self.uses_in(edge..edge + 1)
    }

    pub fn members(&self, class: ClassId) -> impl Iterator<Item = &Use<'m>> + Clone {
        self.classes[class].uses.iter().map(|&id| &self.uses[id])
    }

    /// Adds a gap for each mapping with racing accesses, whose other side is in another process.
    pub fn check_mappings(&self, graph: &mut Graph, world: &World) {
        for &(mapping, site) in &graph.mappings {
            let scopes = self.scopes(world, mapping);
            let is_inside = |it: &Use| {
                world.terms.targets(it.access.address).iter().any(|it| scopes.contains(it))
            };
            let in_memory = self.uses.iter().filter(|it| it.access.space == Space::Memory);
            if in_memory.filter(|it| it.races_by_itself(world)).any(is_inside) {
                let reason = "other processes may share this memory; check its code as a library";
                graph.gaps.push((site, reason.to_owned()));
            }
        }
    }

    /// Notes where plain accesses, such as copies of structs, span several cells. Returns whether
    /// any is new.
    pub fn find_split_offsets(&self, world: &mut World) -> bool {
        let mixed = || {
            self.uses
                .iter()
                .filter(|it| self.classes[it.class].mixed && it.edge.is_some())
                .map(|it| &it.access)
        };
        let known = world.split_offsets.len();
        for access in mixed() {
            if let Some((object, offset)) = world.terms.location(access.address) {
                world.split_offsets.extend([(object, offset), (object, offset + access.size)]);
            }
        }
        world.split_offsets.len() > known
            && mixed().any(|it| it.is_plain() && world.split_within(it.address, it.size).is_some())
    }

    /// Notes the memory that was wrongly presumed constant. Returns whether there is any.
    pub fn refute_presumptions(&self, world: &mut World) -> bool {
        let mut refuted = false;
        for (id, class) in self.classes.iter_enumerated() {
            let unlocated_in = |it: &Use| {
                it.access.write.is_some() && world.terms.location(it.access.address).is_none()
            };
            let unsafe_class = class.overwritten || self.members(id).any(unlocated_in);
            for presumed in self.members(id).filter(|it| it.edge.is_none()) {
                let Some((object, offset)) = world.terms.location(presumed.access.address) else {
                    continue;
                };
                // A library's callers can store to a global once they have its address.
                let is_global = matches!(world.objects[object].storage, Storage::Global(_));
                if unsafe_class
                    || (world.library && is_global && self.exposed.contains(&object))
                    || world.varied.contains(&object)
                    || world.is_written(object, offset, presumed.access.size)
                {
                    world.note_written(object, offset, presumed.access.size);
                    refuted = true;
                }
            }
        }
        refuted
    }
}

/// Whether every address of an access lies in a global variable.
fn is_global(world: &World, access: &Access) -> bool {
    let targets = world.terms.targets(access.address);
    !targets.is_empty()
        && targets.iter().all(|&object| matches!(world.objects[object].storage, Storage::Global(_)))
}
