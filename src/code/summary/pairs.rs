//! From candidates to pairs: each with its stacks, its other side, and its risk.

use index_vec::IndexVec;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::candidates::Candidates;
use super::clusters::Clusters;
use super::copies::Copies;
use super::flow::{Flow, FrameId};
use super::graph::{Event, Kind};
use super::marks::{Marker, barriers, is_one_cell, uses_of};
use super::mirrors::Mirrors;
use super::paths::Path;
use super::places::Places;
use super::ranking::{Ranking, rank};
use super::results::{Pair, Place, Reach};
use super::rules::{Mark, PairId, PointId, UsageId};
use super::threads::EntryPoint;
use super::usages::Usages;
use super::uses::Uses;
use super::world::World;
use crate::program::Ordering;
use crate::sorted::Sort;

pub struct Pairing<'a> {
    pub world: &'a World<'a, 'a>,
    pub flow: &'a Flow<'a>,
    pub usages: &'a Usages<'a>,
    pub entries: &'a [EntryPoint],
    pub places: &'a Places<'a>,
    pub clusters: &'a Clusters,
}

impl<'a> Pairing<'a> {
    pub fn copies(&self) -> Copies<'a> {
        Copies { world: self.world, flow: self.flow, usages: self.usages }
    }

    pub fn public_frames(&self) -> Vec<FrameId> {
        let roots = self.entries.iter().zip(&self.flow.roots);
        roots.filter(|(entry, _)| entry.is_public).map(|(_, &root)| root).collect()
    }

    pub fn pairs(&self, candidates: &Candidates) -> Vec<Pair> {
        let is_in_use = |point| self.flow.event(point).access().is_some_and(|it| !it.is_fresh);
        let leaving: Vec<_> =
            candidates.leaving.iter().filter(|it| it.stored_at().is_some_and(is_in_use)).collect();
        let opening: Vec<_> =
            candidates.opening.iter().filter(|it| is_in_use(it.loaded_at())).collect();
        let edges = leaving.iter().chain(&opening).copied();
        let mirrors = Mirrors::of(&self.copies(), candidates.pairs.iter().chain(edges));
        let within = candidates.pairs.iter().map(|path| (Reach::WithinCall, path.clone()));
        let mut across = self.across_calls(&mirrors, &leaving, &opening);
        across.extend(self.unpublished_guards(&mirrors, &leaving, &opening));
        let callers = opening
            .iter()
            .filter(|path| uses_of(self.flow, path).intersects(Uses::WAKES | Uses::FREES))
            .map(|&path| (Reach::CallersStore, path.clone()));
        let across = across.into_iter().map(|path| (Reach::AcrossCalls, path));
        self.assess(within.chain(across).chain(callers), &mirrors)
    }

    fn usage(&self, point: PointId) -> UsageId {
        self.usages.at[&point]
    }

    /// Only those that another thread or a peer mirrors, as any two calls may follow each other.
    fn across_calls(&self, mirrors: &Mirrors, leaving: &[&Path], opening: &[&Path]) -> Vec<Path> {
        let exposed: FxHashSet<_> = self.usages.facts.exposed.iter().copied().collect();
        let mut paths = Vec::new();
        for second in opening {
            let (loaded_at, load) = (second.loaded_at(), self.usage(second.loaded_at()));
            let answered: FxHashSet<_> =
                mirrors.overwriting(load).map(|id| mirrors.handshakes[id].load).collect();
            let has_peer = self.usages.has_peer(load);
            let is_mirrored = |stored_at: PointId| {
                let store = self.usage(stored_at);
                let [written, read] = [stored_at, loaded_at].map(|it| self.flow.event(it).access());
                (has_peer && exposed.contains(&store)
                    || mirrors.rivals(store).iter().any(|rival| answered.contains(rival)))
                    && !written
                        .zip(read)
                        .is_some_and(|it| is_one_cell(&self.world.cells, it.0, it.1))
            };
            let firsts = leaving.iter().filter(|_| has_peer || !answered.is_empty());
            let firsts = firsts.filter(|first| first.stored_at().is_some_and(is_mirrored));
            paths.extend(firsts.map(|first| first.then(second)));
        }
        paths
    }

    /// One call ends by announcing a reader, and the next starts by fetching a pointer. The writer's
    /// half spans two calls as well, so it is no mirror image.
    fn unpublished_guards(
        &self,
        mirrors: &Mirrors,
        leaving: &[&Path],
        opening: &[&Path],
    ) -> Vec<Path> {
        let marked =
            |point| self.flow.event(point).access().filter(|it| it.ordering != Ordering::Plain);
        let announces = |path: &&&Path| {
            let store = path.stored_at().filter(|&it| path.length == 0 && marked(it).is_some());
            let is_acq_rel = |point| {
                matches!(self.flow.event(point), Event::Fence { ordering: Ordering::AcqRel, .. })
            };
            store.is_some_and(|it| {
                mirrors.awaiting(self.usage(it)).is_some()
                    || barriers(self.flow, path).any(is_acq_rel)
            })
        };
        let fetches = |path: &&&Path| {
            path.length <= 1
                && marked(path.loaded_at()).is_some_and(|it| it.kind == Kind::Load && it.size == 8)
                && uses_of(self.flow, path).contains(Uses::RETURNED)
        };
        let seconds: Vec<_> = opening.iter().filter(fetches).collect();
        let pairs = leaving
            .iter()
            .filter(announces)
            .flat_map(|first| seconds.iter().map(move |second| (first, second)));
        let is_two_cells = |path: &Path| {
            let accesses = path.stored_at().and_then(marked).zip(marked(path.loaded_at()));
            !accesses.is_some_and(|(store, load)| is_one_cell(&self.world.cells, store, load))
        };
        pairs.map(|(first, second)| first.then(second)).filter(is_two_cells).collect()
    }

    /// Keeps one pair for each two places.
    pub fn assess(
        &self,
        paths: impl Iterator<Item = (Reach, Path)>,
        mirrors: &Mirrors,
    ) -> Vec<Pair> {
        let paths: IndexVec<PairId, _> = paths.collect();
        let marker = Marker { flow: self.flow, cells: &self.world.cells, places: self.places };
        let rankings = rank(&marker, self.usages, mirrors, &paths);
        let mut kept = IndexMap::<_, (_, PairId, Place, Place), FxBuildHasher>::default();
        for ((id, (reach, path)), ranking) in paths.iter_enumerated().zip(&rankings) {
            let (store, load) = (self.store_place(path), self.places.place(&path.load));
            let key =
                [&store, &load].map(|it| (it.stack[0].clone(), it.in_users_function().clone()));
            // No peer may be lost, since a slice cannot rule one out.
            let order = (
                *reach,
                !ranking.is_high,
                !ranking.marks.contains(&Mark::Peer),
                ranking.mirror.is_none(),
                store.stack.len() + load.stack.len(),
            );
            if kept.get(&key).is_none_or(|(known, ..)| order < *known) {
                kept.insert(key, (order, id, store, load));
            }
        }
        let finish = |(_, id, store, load): (_, PairId, Place, Place)| {
            let ((reach, path), ranking) = (&paths[id], &rankings[id]);
            let other_side = self.other_side(path, ranking, mirrors);
            let stacks = other_side.iter().copied().chain([&path.load[..]]);
            let callers = stacks.map(|stack| self.places.entry_point(stack[0]));
            let callers = callers.filter(|entry| entry.is_public);
            let places: Vec<_> = other_side.iter().map(|stack| self.places.place(stack)).collect();
            let sides = other_side.iter().copied().zip(&places).chain([(&path.load[..], &load)]);
            let is_callback = |stack: &[PointId]| {
                let entry = self.places.entry_point(stack[0]);
                !entry.is_public && Some(entry.function) != self.world.reach.main
            };
            let callbacks = sides.filter(|(stack, _)| is_callback(stack));
            let callbacks = callbacks
                .filter_map(|(_, place)| Some(place.stack.last()?.function.clone()))
                .collect();
            Pair {
                reach: *reach,
                store,
                load,
                barriers: barriers(self.flow, path).map(|it| self.places.place(&[it])).collect(),
                other_side: places,
                callbacks,
                marks: ranking.marks.clone(),
                is_high: ranking.is_high,
                cluster: self.clusters.at(self.flow, path.loaded_at()),
                callers: callers
                    .map(|it| self.clusters.function(self.world, it.function))
                    .collect(),
            }
        };
        let mut pairs: Vec<_> = kept.into_values().map(finish).collect();
        pairs
            .order_by(|a, b| (&a.load.stack, &a.store.stack).cmp(&(&b.load.stack, &b.store.stack)));
        pairs
    }

    fn store_place(&self, path: &Path) -> Place {
        if !path.store.is_empty() {
            return self.places.place(&path.store);
        }
        let instance = &self.world.instances[self.flow.frame(path.load[0]).instance];
        let function = instance.function.expect("a public entry point is a function");
        Place {
            stack: vec![self.places.of_function(function)],
            wrappers: 0,
            cell: None,
            declaration: None,
            ordering: None,
            stores: true,
            thread: self.world.code.path(function).into(),
        }
    }

    /// The stacks of another thread's store and of its load, as far as they are known.
    fn other_side<'m>(
        &self,
        path: &Path,
        ranking: &Ranking,
        mirrors: &'m Mirrors,
    ) -> Vec<&'m [PointId]> {
        if let Some(mirror) = ranking.mirror.map(|id| &mirrors.handshakes[id].path) {
            return vec![&mirror.store, &mirror.load];
        }
        let stack = if ranking.marks.contains(&Mark::OtherSideSettles) {
            mirrors.settling(self.usage(path.loaded_at())).map(|it| &it.store[..])
        } else if ranking.marks.contains(&Mark::OtherSideAwaits) {
            path.stored_at().and_then(|it| mirrors.awaiting(self.usage(it))).map(|it| &it.load[..])
        } else {
            None
        };
        Vec::from_iter(stack)
    }
}
