//! Runs `rules/code/candidates.dl`, and finds a path for each pair that it derives.

use index_vec::IndexVec;
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::copies::{Copies, Granularity, global_address};
use super::flow::{Flow, FrameId, Way};
use super::graph::{Access, Address, Event, Graph, Kind};
use super::paths::{Path, Paths};
use super::rules::{AccessId, AddressId, PointId, UsageId, candidates};
use super::usages::number;
use crate::sorted::Sort;

/// Stores are told apart less finely once there could be more pending ones, summed over all
/// points, or more pairs than this.
const MAX_PENDING: usize = 60_000_000;
const MAX_PAIRS: usize = 1_000_000;

pub struct Candidates {
    /// The store and the load of each pair, and the shortest path between them.
    pub pairs: Vec<Path>,
    /// From each store that may still be buffered to the end of a public call.
    pub leaving: Vec<Path>,
    /// From the start of a public call to each load that it may begin with.
    pub opening: Vec<Path>,
    pub doubts: Vec<PointId>,
    /// Otherwise a pair stands for all with its load and a similar store.
    pub has_every_pair: bool,
}

fn is_buffered(kind: Kind) -> bool {
    matches!(kind, Kind::Store | Kind::WeakUpdate | Kind::Guess)
}

fn can_overtake(kind: Kind) -> bool {
    matches!(kind, Kind::Load | Kind::Guess)
}

impl Candidates {
    /// Each of `probes` counts as a store and as a load that other threads race on.
    pub fn of(copies: &Copies, public: &[FrameId], probes: &[PointId]) -> Self {
        let &Copies { flow, usages, .. } = copies;
        let loads = copies.of(Granularity::Place, |it, usage| {
            can_overtake(it.kind) && usages.is_overwritten(usage)
        });
        let (stores, granularity) = delayed_stores(copies, loads.len());
        let mut extraction = Extraction::new(*copies);
        loads.into_iter().for_each(|points| extraction.add_load(points));
        let mut stores: Vec<_> =
            stores.into_iter().map(|it| (extraction.add_store(&it, granularity), it)).collect();
        stores.extend(probes.iter().map(|&point| (extraction.add_probe(point), vec![point])));
        let Extraction { mut facts, accesses, .. } = extraction;
        let frames = || public.iter().map(|&frame| &flow.frames[frame]);
        let exits: Vec<_> = frames().map(|frame| frame.point(Graph::EXIT)).collect();
        if !accesses.is_empty() {
            facts.public.extend(frames().map(|frame| frame.entry).zip(exits.iter().copied()));
            add_flow(flow, &mut facts);
        }
        let derived = facts.derive();

        let mut overtaking: IndexVec<AccessId, _> = accesses.iter().map(|_| Vec::new()).collect();
        derived.candidate.iter().for_each(|pair| overtaking[pair.0].push(pair.1));
        let paths = Paths::unfenced(flow);
        let (mut pairs, mut leaving) = (Vec::new(), Vec::new());
        overtaking.iter_mut().for_each(|loads| loads.order());
        for (id, points) in stores {
            let leaves = derived.leaves.contains(&candidates::Leaves(id));
            if leaves || !overtaking[id].is_empty() {
                let search = paths.after(&points, u32::MAX);
                pairs.extend(overtaking[id].iter().filter_map(|&it| search.path_to(&accesses[it])));
                leaving.extend(search.path_to_end(&exits).filter(|_| leaves));
            }
        }
        assert_eq!(pairs.is_empty(), derived.candidate.is_empty(), "each candidate has a path");
        let search = paths.entering(public.iter().copied());
        let opens = accesses.indices().filter(|&id| derived.opens.contains(&candidates::Opens(id)));
        let opening = opens.filter_map(|load| search.path_to(&accesses[load])).collect();
        let mut doubts: Vec<_> = derived.doubt.iter().map(|doubt| doubt.0).collect();
        doubts.order();
        Self { pairs, leaving, opening, doubts, has_every_pair: granularity == Granularity::Place }
    }
}

fn delayed_stores(copies: &Copies, loads: usize) -> (Vec<Vec<PointId>>, Granularity) {
    let most = (MAX_PENDING / copies.flow.points().count().max(1)).min(MAX_PAIRS / loads.max(1));
    let at = |granularity| {
        let is_delayed =
            |it: &Access, usage| is_buffered(it.kind) && copies.usages.is_delayed(usage);
        (copies.of(granularity, is_delayed), granularity)
    };
    let mut finer = [Granularity::Place, Granularity::Usage].into_iter().map(at);
    finer.find(|(stores, _)| stores.len() <= most).unwrap_or_else(|| at(Granularity::Role))
}

/// A store's bytes if they are a global's, and whether it is observed and a guess.
type Role = (Option<(Address, u32)>, [bool; 2]);

struct Extraction<'a> {
    copies: Copies<'a>,
    facts: candidates::Facts,
    /// The points of each load.
    accesses: IndexVec<AccessId, Vec<PointId>>,
    addresses: IndexSet<(Address, u32), rustc_hash::FxBuildHasher>,
    /// The addresses that each frame loads. Any other need not be followed with its store.
    loaded: FxHashSet<(FrameId, AddressId)>,
    /// The stores that the rules cannot tell apart share an id, and only their paths differ.
    alike: FxHashMap<Role, AccessId>,
}

impl<'a> Extraction<'a> {
    fn new(copies: Copies<'a>) -> Self {
        let (facts, accesses, addresses, loaded, alike) = Default::default();
        Self { copies, facts, accesses, addresses, loaded, alike }
    }

    fn access(&self, point: PointId) -> &'a Access {
        self.copies.flow.event(point).access().expect("copies are accesses")
    }

    /// Adds what all copies of an access share.
    fn add(&mut self, point: PointId, has_one_address: bool) -> (AccessId, UsageId) {
        let (id, access) = (self.accesses.next_idx(), self.access(point));
        self.facts.guess.extend((access.kind == Kind::Guess).then_some(id));
        if let Some(address) = global_address(access).filter(|_| has_one_address) {
            self.facts.global.push((id, number(&mut self.addresses, (address, access.size))));
        }
        (id, self.copies.usages.at[&point])
    }

    fn address(&mut self, point: PointId) -> Option<AddressId> {
        let access = self.access(point);
        let address = access.address.filter(|address| !address.repeats())?;
        Some(number(&mut self.addresses, (address, access.size)))
    }

    fn add_load(&mut self, points: Vec<PointId>) {
        let (flow, (id, usage)) = (self.copies.flow, self.add(points[0], true));
        self.facts.peer.extend(self.copies.usages.has_peer(usage).then_some(id));
        for &point in &points {
            let address = self.address(point);
            self.loaded.extend(address.map(|address| (flow.frame_id(point), address)));
            self.facts.load.push((point, flow.frame(point).entry, id, address));
        }
        self.accesses.push(points);
    }

    fn add_store(&mut self, points: &[PointId], granularity: Granularity) -> AccessId {
        let (Copies { flow, usages, .. }, access) = (self.copies, self.access(points[0]));
        let global = global_address(access).filter(|_| granularity != Granularity::Role);
        let mut local = |&point: &PointId| {
            let address = self.address(point).filter(|_| global.is_none());
            address.filter(|&address| self.loaded.contains(&(flow.frame_id(point), address)))
        };
        let addresses: Vec<_> = points.iter().map(&mut local).collect();
        let is_observed = usages.is_observed(usages.at[&points[0]]);
        let role = (global.map(|it| (it, access.size)), [is_observed, access.kind == Kind::Guess]);
        let role = addresses.iter().all(Option::is_none).then_some(role);
        let id = role.and_then(|role| self.alike.get(&role).copied()).unwrap_or_else(|| {
            let (id, _) = self.add(points[0], global.is_some());
            self.facts.unobserved.extend((!is_observed).then_some(id));
            self.alike.extend(role.map(|role| (role, id)));
            self.accesses.push(Vec::new())
        });
        self.facts.store.extend(points.iter().zip(addresses).map(|(&point, at)| (point, id, at)));
        id
    }

    fn add_probe(&mut self, point: PointId) -> AccessId {
        let id = self.accesses.push(vec![point]);
        self.facts.store.push((point, id, None));
        self.facts.load.push((point, self.copies.flow.frame(point).entry, id, None));
        self.facts.peer.push(id);
        id
    }
}

fn add_flow(flow: &Flow, facts: &mut candidates::Facts) {
    for Way { from, to, through } in flow.all_ways() {
        match through {
            Some(end) => facts.through.push((from, end, to)),
            None => facts.edge.push((from, to)),
        }
    }
    for point in flow.points() {
        let event = flow.event(point);
        facts.drains.extend(event.drains().then_some(point));
        facts.unfenced.extend(flow.is_unfenced[point].then_some(point));
        let is_unmodelled = matches!(event, Event::Unmodelled { .. });
        facts.unmodelled.extend(is_unmodelled.then_some((point, flow.frame(point).entry)));
    }
    facts.calls.extend(flow.calls());
}
