//! From candidates to pairs: each with its stacks, its other side, and its risk.

use index_vec::IndexVec;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::candidates::Candidates;
use super::clusters::Clusters;
use super::flow::Flow;
use super::graph::{Access, Graph, Kind};
use super::marks::{own_marks, uses_of};
use super::mirrors::{Mirror, Mirrors};
use super::places::Places;
use super::results::{Pair, Place, Reach};
use super::rules::{AccessId, Mark, PairId, PointId, UsageId, risk};
use super::threads::EntryPoint;
use super::trace::Trace;
use super::usages::Usages;
use super::uses::Uses;
use super::world::World;

/// A store and a load, before anything is known of their risk.
pub struct Traced {
    pub reach: Reach,
    /// `None` for a caller's.
    pub store: Option<Trace>,
    pub load: Trace,
}

pub struct Pairing<'a> {
    pub world: &'a World<'a, 'a>,
    pub flow: &'a Flow<'a>,
    pub usages: &'a Usages<'a>,
    pub entries: &'a [EntryPoint],
    pub places: &'a Places<'a>,
    pub clusters: &'a Clusters,
}

/// An access at the edge of a public call: the entry point's end or entry, and the access.
type AtEdge = Vec<(PointId, AccessId)>;

impl Pairing<'_> {
    pub fn pairs(&self, candidates: &Candidates) -> Vec<Pair> {
        let mut traced = self.within_calls(candidates);
        let (leaving, opening) = self.edges_of_calls(candidates);
        let usage = |&(_, access): &(PointId, AccessId)| self.usages.at[&candidates.points[access]];
        let mirrors = self.mirrors(&traced, leaving.iter().map(usage), opening.iter().map(usage));
        traced.extend(self.across_calls(candidates, &mirrors, &leaving, &opening));
        for &(entry, load) in &opening {
            let load = candidates.trace_load(load, entry);
            if uses_of(self.flow, &load).intersects(Uses::WAKES | Uses::FREES) {
                traced.push(Traced { reach: Reach::CallersStore, store: None, load });
            }
        }
        self.assess(traced, &mirrors)
    }

    pub fn mirrors(
        &self,
        traced: &[Traced],
        more_stores: impl Iterator<Item = UsageId>,
        more_loads: impl Iterator<Item = UsageId>,
    ) -> Mirrors<'_> {
        let stores =
            traced.iter().filter_map(|it| Some(self.usage(it.store.as_ref()?))).chain(more_stores);
        let loads = traced.iter().map(|it| self.usage(&it.load)).chain(more_loads);
        Mirrors::of(self.flow, self.usages, &stores.collect(), &loads.collect())
    }

    fn usage(&self, trace: &Trace) -> UsageId {
        self.usages.at[&trace.access()]
    }

    fn access(&self, candidates: &Candidates, id: AccessId) -> &Access {
        self.flow.event(candidates.points[id]).access().expect("only an audit has probes")
    }

    /// What all accesses that will be shown alike, and ranked alike, have in common.
    fn likeness(&self, candidates: &Candidates, id: AccessId) -> impl std::hash::Hash + Eq + use<> {
        let (access, point) = (self.access(candidates, id), candidates.points[id]);
        let sites = self
            .world
            .sites
            .chain(access.site)
            .filter_map(|site| Some((site.unit, site.at.position?)));
        let mut sites: Vec<_> = sites.collect();
        sites.drain(..sites.len().saturating_sub(access.wrappers + 1));
        // Any number of calls may stand for what unseen code does, so one of them is enough.
        (access.kind != Kind::Guess)
            .then(|| (sites, self.usages.at[&point], access.uses, access.is_unsure))
    }

    fn within_calls(&self, candidates: &Candidates) -> Vec<Traced> {
        let mut found: Vec<_> =
            candidates.derived.candidate.iter().map(|it| (it.2, it.0, it.1)).collect();
        found.sort_unstable();
        let mut kinds = FxHashMap::default();
        let kinds: IndexVec<AccessId, usize> = (candidates.points.indices())
            .map(|id| {
                let next = kinds.len();
                *kinds.entry(self.likeness(candidates, id)).or_insert(next)
            })
            .collect();
        let (mut seen, mut traced) = (FxHashSet::default(), Vec::new());
        for (point, store, load) in found {
            let is_placed = |id| {
                self.world
                    .sites
                    .chain(self.access(candidates, id).site)
                    .any(|it| it.at.position.is_some())
            };
            let context = (!is_placed(store) || !is_placed(load)).then_some(point);
            // What a call does with a returned value bears on the risk.
            let uses = self
                .flow
                .event(point)
                .call()
                .map(|call| self.access(candidates, load).uses.returned_to(call.uses));
            if seen.insert((kinds[store], kinds[load], context, uses)) {
                let (store, load) =
                    (candidates.trace_store(store, point), candidates.trace_load(load, point));
                traced.push(Traced { reach: Reach::WithinCall, store: Some(store), load });
            }
        }
        traced
    }

    /// The stores that a public call may leave in the buffer, and the loads that one may start with.
    fn edges_of_calls(&self, candidates: &Candidates) -> (AtEdge, AtEdge) {
        let public = self.entries.iter().zip(&self.flow.roots).filter(|(entry, _)| entry.is_public);
        let frames = || public.clone().map(|(_, &root)| &self.flow.frames[root]);
        let entries: FxHashSet<_> = frames().map(|frame| frame.entry).collect();
        let exits: FxHashSet<_> = frames().map(|frame| frame.point(Graph::EXIT)).collect();
        let distinct = |mut found: AtEdge| {
            found.sort_unstable();
            let mut seen = FxHashSet::default();
            found.retain(|&(_, id)| {
                let access = self.access(candidates, id);
                access.kind != Kind::Guess
                    && !access.is_fresh
                    && seen.insert(self.likeness(candidates, id))
            });
            found
        };
        let leaving = candidates.derived.pending.iter().filter(|it| exits.contains(&it.0));
        let opening = candidates.derived.starts.iter().filter(|it| entries.contains(&it.0));
        (
            distinct(leaving.map(|it| (it.0, it.1)).collect()),
            distinct(opening.map(|it| (it.0, it.1)).collect()),
        )
    }

    /// Only those that another thread or a peer mirrors, as any two calls may follow each other.
    fn across_calls(
        &self,
        candidates: &Candidates,
        mirrors: &Mirrors,
        leaving: &AtEdge,
        opening: &AtEdge,
    ) -> Vec<Traced> {
        let usage = |access: AccessId| self.usages.at[&candidates.points[access]];
        let exposed: FxHashSet<_> = self.usages.facts.exposed.iter().copied().collect();
        let (mut traced, mut stores) = (Vec::new(), FxHashMap::default());
        for &(entry, load) in opening {
            let answered: FxHashSet<_> =
                mirrors.overwriting(usage(load)).map(|mirror| mirror.load).collect();
            let has_peer = self.usages.has_peer(usage(load));
            let mut trace = None;
            for &(exit, store) in leaving.iter().filter(|_| has_peer || !answered.is_empty()) {
                let is_mirrored =
                    mirrors.rivals(usage(store)).iter().any(|rival| answered.contains(rival));
                if !is_mirrored && !(has_peer && exposed.contains(&usage(store))) {
                    continue;
                }
                let store = stores
                    .entry(store)
                    .or_insert_with(|| candidates.trace_store(store, exit))
                    .clone();
                let load = trace.get_or_insert_with(|| candidates.trace_load(load, entry)).clone();
                if !own_marks(self.flow, &self.world.cells, Some(&store), &load)
                    .contains(&Mark::OneCell)
                {
                    traced.push(Traced { reach: Reach::AcrossCalls, store: Some(store), load });
                }
            }
        }
        traced
    }

    /// Runs `rules/code/risk.dl`, and keeps one pair for each two places.
    pub fn assess(&self, traced: Vec<Traced>, mirrors: &Mirrors) -> Vec<Pair> {
        let traced = IndexVec::<PairId, _>::from_vec(traced);
        let (mut facts, mut best) = (risk::Facts::default(), FxHashMap::default());
        let mut mirror_of = IndexVec::<PairId, _>::new();
        for (id, Traced { store, load, .. }) in traced.iter_enumerated() {
            let (stored, loaded) = (store.as_ref().map(|it| self.usage(it)), self.usage(load));
            let mirror = stored.and_then(|stored| {
                *best.entry((stored, loaded)).or_insert_with(|| mirrors.best(stored, loaded))
            });
            let mut marks = own_marks(self.flow, &self.world.cells, store.as_ref(), load);
            marks.extend((self.usages.has_peer(loaded) && stored.is_some()).then_some(Mark::Peer));
            marks.extend(
                (stored.is_none() && mirrors.settling(loaded).is_some())
                    .then_some(Mark::OtherSideSettles),
            );
            marks.extend(
                mirror
                    .is_some_and(|it| mirrors.precedes_remote_drain(it.store))
                    .then_some(Mark::Membarrier),
            );
            facts.has.extend(marks.into_iter().map(|mark| (id, mark)));
            facts.mirror.extend(mirror.map(|it| (id, it.store, it.load, !it.gap.is_unfenced)));
            mirror_of.push(mirror);
        }
        let derived = facts.derive();
        let mut marks: IndexVec<PairId, Vec<Mark>> = traced.iter().map(|_| Vec::new()).collect();
        derived.shows.iter().for_each(|it| marks[it.0].push(it.1));

        let mut kept = IndexMap::<_, (_, PairId, Place, Place, bool), FxBuildHasher>::default();
        for (id, pair) in traced.iter_enumerated() {
            let (store, load) = (self.store_place(pair), self.places.place(&pair.load.stack));
            let key =
                [&store, &load].map(|it| (it.stack[0].clone(), it.in_users_function().clone()));
            let is_high = derived.high.contains(&risk::High(id));
            let depth = store.stack.len() + load.stack.len();
            // No peer may be lost, since a slice cannot rule one out.
            let rank = (
                pair.reach,
                !is_high,
                !marks[id].contains(&Mark::Peer),
                mirror_of[id].is_none(),
                depth,
            );
            if kept.get(&key).is_none_or(|(known, ..)| rank < *known) {
                kept.insert(key, (rank, id, store, load, is_high));
            }
        }
        let mut sides = FxHashMap::default();
        let finish = |(_, id, store, load, is_high): (_, PairId, Place, Place, bool)| {
            let (pair, mut marks) = (&traced[id], std::mem::take(&mut marks[id]));
            marks.sort_unstable();
            let key = (pair.store.as_ref().map(|it| self.usage(it)), self.usage(&pair.load));
            let other: &Vec<Trace> =
                sides.entry(key).or_insert_with(|| self.other_side(mirrors, mirror_of[id], key));
            let barriers = pair
                .store
                .iter()
                .flat_map(|it| it.barriers.iter().rev())
                .chain(&pair.load.barriers);
            let roots = other
                .iter()
                .chain([&pair.load])
                .map(|trace| self.places.entry_point(trace.stack[0]));
            let callers = roots.filter(|entry| entry.is_public);
            Pair {
                reach: pair.reach,
                store,
                load,
                barriers: barriers.map(|stack| self.places.place(stack)).collect(),
                other_side: other.iter().map(|trace| self.places.place(&trace.stack)).collect(),
                marks,
                is_high,
                cluster: self.clusters.at(self.flow, pair.load.access()),
                callers: callers
                    .map(|entry| self.clusters.function(self.world, entry.function))
                    .collect(),
            }
        };
        let mut pairs: Vec<_> = kept.into_values().map(finish).collect();
        pairs.sort_by(|a, b| (&a.load.stack, &a.store.stack).cmp(&(&b.load.stack, &b.store.stack)));
        pairs
    }

    fn store_place(&self, pair: &Traced) -> Place {
        pair.store.as_ref().map(|store| self.places.place(&store.stack)).unwrap_or_else(|| {
            let frame = self.flow.frame(pair.load.stack[0]);
            let function = self.world.instances[frame.instance]
                .function
                .expect("an entry point is a function");
            Place {
                stack: vec![self.places.of_function(function)],
                wrappers: 0,
                cell: None,
                declaration: None,
                ordering: None,
                stores: true,
                thread: self.world.code.path(function).into(),
            }
        })
    }

    fn other_side(
        &self,
        mirrors: &Mirrors,
        mirror: Option<Mirror>,
        (store, load): (Option<UsageId>, UsageId),
    ) -> Vec<Trace> {
        if let Some((store, load)) = mirror.and_then(|mirror| mirrors.trace(mirror)) {
            return vec![store, load];
        }
        let settling = mirrors.settling(load).filter(|_| store.is_none());
        let stack = settling.map(|usage| vec![self.usages.first[usage]]);
        stack.map(|stack| Trace { stack, barriers: Vec::new() }).into_iter().collect()
    }
}
