//! Where a thread stores one cell and soon afterwards loads another: the mirror image of a pair.

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::copies::{Copies, Granularity};
use super::flow::Flow;
use super::graph::{Access, Event, Kind};
use super::paths::{NEAR, Path, Paths, Search};
use super::places::site_of;
use super::rules::{HandshakeId, PointId, UsageId};
use crate::program::Ordering;
use crate::sorted::Sort;

/// One thread's half of a handshake.
pub struct Handshake {
    pub load: UsageId,
    pub path: Path,
    /// Its store has left the buffer by the time of its load.
    pub is_fenced: bool,
    /// A `membarrier` may lie on the way.
    pub drains_other_threads: bool,
}

#[derive(Default)]
pub struct Mirrors {
    /// The usages that race with each on a cell of the same name, sorted.
    rivals: FxHashMap<UsageId, Vec<UsageId>>,
    pub handshakes: IndexVec<HandshakeId, Handshake>,
    by_store: FxHashMap<UsageId, Vec<HandshakeId>>,
    /// From a store to a written full fence or a sleep right after it.
    settled: FxHashMap<UsageId, Path>,
    /// From a written full fence to a load soon after it.
    after_fence: FxHashMap<UsageId, Path>,
}

impl Mirrors {
    /// Looks only for mirror images of the paths' stores and loads.
    pub fn of<'p>(copies: &Copies, pairs: impl Iterator<Item = &'p Path> + Clone) -> Self {
        let (&Copies { flow, usages, .. }, mut mirrors) = (copies, Self::default());
        if pairs.clone().next().is_none() {
            return mirrors;
        }
        let is_own_code = |usage| !matches!(usages[usage].kind, Kind::Guess | Kind::Library);
        for rival in usages.derived.rival.iter().filter(|rival| is_own_code(rival.1)) {
            mirrors.rivals.entry(rival.0).or_default().push(rival.1);
        }
        mirrors.rivals.values_mut().for_each(|rivals| rivals.order());
        let rivals_of = |points: &mut dyn Iterator<Item = PointId>| -> FxHashSet<UsageId> {
            let own: FxHashSet<_> = points.filter_map(|it| usages.at.get(&it)).collect();
            own.into_iter().flat_map(|&usage| mirrors.rivals(usage)).copied().collect()
        };
        let stores = rivals_of(&mut pairs.clone().map(Path::loaded_at));
        let loads = rivals_of(&mut pairs.filter_map(Path::stored_at));
        let announces = |it: &Access, usage| {
            it.kind.stores() && !it.is_unsure && !it.is_fresh && stores.contains(&usage)
        };
        let announcing = copies.of(Granularity::Place, announces);
        let is_fence = |&point: &PointId| {
            matches!(flow.event(point), Event::Fence { ordering: Ordering::SeqCst, .. })
        };
        let fences: Vec<_> = flow.points().filter(is_fence).collect();
        if !announcing.is_empty() || !fences.is_empty() {
            let paths = Paths::all(flow);
            let search = paths.after(&fences, NEAR / 2);
            for (_, point) in search.reached() {
                if flow
                    .event(point)
                    .access()
                    .is_some_and(|it| it.kind == Kind::Load && !it.is_unsure)
                {
                    mirrors
                        .after_fence
                        .entry(usages.at[&point])
                        .or_insert_with(|| search.path_to(&[point]).expect("it is reached"));
                }
            }
            for points in announcing {
                mirrors.add(copies, usages.at[&points[0]], &paths.after(&points, NEAR), &loads);
            }
        }
        mirrors
    }

    fn add(
        &mut self,
        copies: &Copies,
        store: UsageId,
        search: &Search,
        loads: &FxHashSet<UsageId>,
    ) {
        let (&Copies { flow, usages, .. }, mut seen) = (copies, FxHashSet::default());
        let reached = search.reached();
        let remote = reached.iter().find(|it| matches!(flow.event(it.1), Event::RemoteDrain));
        for &(length, point) in &reached {
            let path = || search.path_to(&[point]).expect("it is reached");
            match flow.event(point) {
                Event::Access(access) if access.kind.loads() && !access.is_unsure => {
                    let load = usages.at[&point];
                    let is_wanted = usages[load].decides && loads.contains(&load);
                    if is_wanted && seen.insert((load, access.uses)) {
                        let path = path();
                        let is_fenced = drains(flow, &path);
                        let drains_other_threads = remote.is_some_and(|remote| remote.0 <= length);
                        let handshake = Handshake { load, path, is_fenced, drains_other_threads };
                        self.by_store
                            .entry(store)
                            .or_default()
                            .push(self.handshakes.push(handshake));
                    }
                }
                Event::Sleeps | Event::Fence { ordering: Ordering::SeqCst, .. }
                    if length <= 1 && !self.settled.contains_key(&store) =>
                {
                    let path = path();
                    let site = |point| site_of(flow.event(point));
                    // One piece of assembly with a store and a fence is only a `seq_cst` store.
                    let last = path.between.last().copied().or(path.stored_at());
                    if site(point).is_none() || last.and_then(site) != site(point) {
                        self.settled.insert(store, path);
                    }
                }
                _ => {}
            }
        }
    }

    pub fn rivals(&self, usage: UsageId) -> &[UsageId] {
        self.rivals.get(&usage).map_or(&[], Vec::as_slice)
    }

    /// The handshakes that start by storing the cell of `load`.
    pub fn overwriting(&self, load: UsageId) -> impl Iterator<Item = HandshakeId> {
        self.rivals(load).iter().filter_map(|store| self.by_store.get(store)).flatten().copied()
    }

    /// The mirror images of a pair, the shortest first.
    pub fn of_pair(&self, store: UsageId, load: UsageId) -> Vec<HandshakeId> {
        let observers = self.rivals(store);
        let observes =
            |&id: &HandshakeId| observers.binary_search(&self.handshakes[id].load).is_ok();
        let mut found: Vec<_> = self.overwriting(load).filter(observes).collect();
        found.order_by_key(|&id| self.handshakes[id].path.length);
        found
    }

    /// The shortest path from a written full fence to a load of the cell of `store`.
    pub fn awaiting(&self, store: UsageId) -> Option<&Path> {
        let paths = self.rivals(store).iter().filter_map(|load| self.after_fence.get(load));
        paths.min_by_key(|path| path.length)
    }

    /// The shortest path from a store to the cell of `load` to a written full fence or a sleep.
    pub fn settling(&self, load: UsageId) -> Option<&Path> {
        let paths = self.rivals(load).iter().filter_map(|store| self.settled.get(store));
        paths.min_by_key(|path| path.length)
    }
}

fn drains(flow: &Flow, path: &Path) -> bool {
    let mut points = path.between.iter().copied().chain(path.stored_at()).chain([path.loaded_at()]);
    points.any(|point| flow.event(point).drains())
}
