//! Sorts accesses into alias classes.
//!
//! Two accesses at known addresses alias if their bytes overlap. Otherwise they alias if they may
//! lie in the same object and the member path of one ends with that of the other: `Lock::word`
//! may be `Queue::lock.word`, and an access of no known type may be any field of its size. If it
//! races, it may also be part of a racing field of another size, or span several.

use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::smallvec;

use super::{Analysis, Class, Use, is_global};
use crate::code::inline::graph::{Space, Storage, World};
use crate::code::inline::term::{ObjectId, Targets, Term, union};
use crate::code::llvm::debug::Segment;
use crate::code::llvm::ir::Module;
use crate::sorted::Sort;

/// The cells of one size at the end of a path, within one object or within all exposed ones.
type Key<'u, 'm> = (Space, ObjectId, &'u [Segment<'m>], i64);

impl<'m> Use<'m> {
    fn keys(&self, scope: ObjectId) -> impl Iterator<Item = Key<'_, 'm>> {
        let (space, size) = (self.access.space, self.access.size);
        let untyped = self.paths.is_empty().then_some((&[][..], size));
        let typed =
            self.paths.iter().flat_map(move |(path, own)| [(&path[..], *own), (&path[..], size)]);
        typed.chain(untyped).map(move |(path, size)| (space, scope, path, size))
    }

    /// Whether nothing says that it is a member of a record.
    pub(super) fn is_bare(&self) -> bool {
        self.paths.iter().all(|(path, _)| path.is_empty())
    }

    /// The objects within which its address is not known.
    fn unlocated_in(&self, world: &World) -> Targets {
        match world.terms.targets(self.access.address) {
            _ if world.terms.location(self.access.address).is_some() => Targets::new(),
            [] => smallvec![ObjectId::FOREIGN],
            targets => targets.into(),
        }
    }

    /// In a library, a pointer of no known type is no evidence that a plain access races.
    fn may_match(&self, world: &World, &(_, scope, path, _): &Key) -> bool {
        let trusted = world.library && !self.races_by_itself(world);
        !(trusted && self.edge.is_some() && scope == ObjectId::FOREIGN && path.is_empty())
    }

    /// In a library a plain access matters only if it is to a field that also has racing accesses.
    /// One whose field is not known would only tie unrelated classes together.
    pub(super) fn is_negligible(&self, world: &World) -> bool {
        let names_field =
            self.paths.iter().any(|(path, size)| !path.is_empty() && *size == self.access.size);
        let matters =
            world.plain_races || self.awaited || names_field || is_global(world, &self.access);
        let sets_up = self.access.initializes && self.access.write.is_some();
        world.library && self.access.is_plain() && self.edge.is_some() && (sets_up || !matters)
    }
}

impl Analysis<'_> {
    pub(super) fn classify(
        &mut self,
        module: &Module,
        world: &World,
        shared: &FxHashSet<ObjectId>,
    ) {
        let mut sets = UnionFind::new(self.uses.len());
        let considered = self.uses.iter().enumerate().filter(|(_, it)| !it.is_negligible(world));
        let (threads, memory): (Vec<_>, Vec<_>) =
            considered.partition(|(_, it)| matches!(it.access.space, Space::Thread(_)));
        let mut fields = FxHashMap::default();
        for (index, it) in threads {
            sets.union(index, *fields.entry(it.access.space).or_insert(index));
        }
        let overlapping = join_overlapping(&memory, world, &mut sets);
        self.join_by_type(&memory, world, &mut sets);
        self.join_across_sizes(&memory, world, &mut sets);

        let mut ids = FxHashMap::default();
        for (id, it) in self.uses.iter_mut_enumerated() {
            it.class = *ids
                .entry(sets.find_mut(id.index()))
                .or_insert_with(|| self.classes.push(Class::default()));
            let class = &mut self.classes[it.class];
            class.uses.push(id);
            let is_shared = |&object: &ObjectId| match world.objects[object].storage {
                Storage::Global(symbol) if !module.symbols[symbol].thread_local => true,
                _ => shared.contains(&object),
            };
            let targets = world.terms.targets(it.access.address);
            class.shared |= !it.is_negligible(world)
                && (matches!(it.access.space, Space::Thread(_))
                    || targets.is_empty()
                    || targets.iter().any(is_shared));
        }
        for id in self.classes.indices() {
            let real =
                self.members(id).filter(|it| it.edge.is_some() && it.access.space == Space::Memory);
            let unlocated_in = real.clone().any(|it| !it.unlocated_in(world).is_empty());
            let first_size = real.clone().next().map(|it| it.access.size);
            let mixed = unlocated_in && real.clone().any(|it| Some(it.access.size) != first_size);
            let trusts_types = real
                .into_iter()
                .any(|it| !it.access.is_plain() && !it.unlocated_in(world).is_empty());
            self.trusts_types |= trusts_types;
            self.classes[id].mixed = mixed;
        }
        overlapping.into_iter().for_each(|index| self.classes[self.uses[index].class].mixed = true);
    }

    /// The objects that an address may lie in, and `FOREIGN` if unknown pointers may lead there.
    pub(super) fn scopes(&self, world: &World, address: Term) -> Targets {
        let objects = world.terms.targets(address);
        let exposed = objects.is_empty() || objects.iter().any(|it| self.exposed.contains(it));
        union(objects, exposed.then_some(ObjectId::FOREIGN).as_slice())
    }

    fn join_across_sizes(
        &self,
        uses: &[(usize, &Use)],
        world: &World,
        sets: &mut UnionFind<usize>,
    ) {
        let is_sealed =
            |it: &Use| it.paths.iter().any(|(path, _)| path.last().is_some_and(|last| last.sealed));
        let racing = uses.iter().filter(|(_, it)| {
            it.access.space == Space::Memory && it.races_by_itself(world) && !is_sealed(it)
        });
        let mut bare = FxHashMap::default();
        for &(index, it) in racing.clone().filter(|(_, it)| it.is_bare()) {
            bare.extend(it.unlocated_in(world).into_iter().map(|scope| (scope, index)));
        }
        for &(index, it) in racing {
            for &other in self.scopes(world, it.access.address).iter().filter_map(|it| bare.get(it))
            {
                sets.union(index, other);
            }
        }
    }

    fn join_by_type(&self, uses: &[(usize, &Use)], world: &World, sets: &mut UnionFind<usize>) {
        // The accesses at unknown addresses: by their own keys, by the endings of those, and the untyped ones.
        let mut exact: FxHashMap<Key, usize> = FxHashMap::default();
        let mut ending_in: FxHashMap<Key, Vec<usize>> = FxHashMap::default();
        let mut anywhere_in: FxHashMap<(Space, ObjectId), usize> = FxHashMap::default();
        for &(index, it) in uses {
            for scope in it.unlocated_in(world) {
                if it.paths.is_empty() && scope != ObjectId::FOREIGN {
                    anywhere_in.entry((it.access.space, scope)).or_insert(index);
                }
                for key in it.keys(scope) {
                    exact.entry(key).or_insert_with(|| {
                        for ending in endings(key).filter(|ending| it.may_match(world, ending)) {
                            ending_in.entry(ending).or_default().push(index);
                        }
                        index
                    });
                }
            }
        }
        for &(index, it) in uses {
            for scope in self.scopes(world, it.access.address) {
                let mut others: Vec<usize> =
                    anywhere_in.get(&(it.access.space, scope)).into_iter().copied().collect();
                for key in it.keys(scope) {
                    let endings = endings(key).filter(|ending| it.may_match(world, ending));
                    others.extend(endings.filter_map(|ending| exact.get(&ending)));
                    let is_partial = !it.complete && it.may_match(world, &key);
                    if let Some(longer) = ending_in.get_mut(&key).filter(|_| is_partial) {
                        others.extend(&*longer);
                        longer.truncate(1);
                    }
                }
                for other in others {
                    sets.union(index, other);
                }
            }
        }
    }
}

fn endings<'u, 'm>((space, scope, path, size): Key<'u, 'm>) -> impl Iterator<Item = Key<'u, 'm>> {
    (0..=path.len()).map(move |skipped| (space, scope, &path[skipped..], size))
}

/// Returns the accesses that overlap another only in part.
fn join_overlapping(
    uses: &[(usize, &Use)],
    world: &World,
    sets: &mut UnionFind<usize>,
) -> Vec<usize> {
    let located = uses.iter().filter(|(_, it)| it.edge.is_some()).filter_map(|&(index, it)| {
        let (object, offset) = world.terms.location(it.access.address)?;
        Some(((it.access.space, object), offset, offset + it.access.size, index))
    });
    let mut located: Vec<_> = located.collect();
    located.order();
    let mut partial = Vec::new();
    for cells in located.chunk_by(|a, b| a.0 == b.0) {
        let mut furthest = cells[0];
        for &cell in cells {
            let (_, start, end, index) = cell;
            if start < furthest.2 {
                sets.union(index, furthest.3);
                partial.extend(((start, end) != (furthest.1, furthest.2)).then_some(index));
            }
            if end > furthest.2 {
                furthest = cell;
            }
        }
    }
    partial
}
