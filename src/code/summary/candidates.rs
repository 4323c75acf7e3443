//! Runs `rules/code/candidates.dl`, and finds a path for each pair that it derives.

use index_vec::IndexVec;
use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::copies::{Copies, Granularity, global_address};
use super::flow::{Flow, FrameId, Way};
use super::graph::{Access, Address, Event, Graph, Kind};
use super::paths::{Path, Paths};
use super::rules::{AccessId, AddressId, PointId, UsageId, candidates};
use super::usages::number;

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
        stores.into_iter().for_each(|points| extraction.add_store(points, granularity));
        probes.iter().for_each(|&point| extraction.add_probe(point));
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
        let found = |path: Option<Path>| path.expect("the rules have found a way");
        for (store, loads) in overtaking.iter_mut_enumerated() {
            let leaves = derived.leaves.contains(&candidates::Leaves(store));
            if leaves || !loads.is_empty() {
                let search = paths.after(&accesses[store], u32::MAX);
                loads.sort_unstable();
                pairs.extend(loads.iter().map(|&load| found(search.path_to(&accesses[load]))));
                leaving.extend(leaves.then(|| found(search.path_to_end(&exits))));
            }
        }
        let search = paths.entering(public.iter().copied());
        let opens = accesses.indices().filter(|&id| derived.opens.contains(&candidates::Opens(id)));
        let opening = opens.map(|load| found(search.path_to(&accesses[load]))).collect();
        let mut doubts: Vec<_> = derived.doubt.iter().map(|doubt| doubt.0).collect();
        doubts.sort_unstable();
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

struct Extraction<'a> {
    copies: Copies<'a>,
    facts: candidates::Facts,
    accesses: IndexVec<AccessId, Vec<PointId>>,
    addresses: IndexSet<(Address, u32), rustc_hash::FxBuildHasher>,
    /// The addresses that each frame loads. Any other need not be followed with its store.
    loaded: FxHashSet<(FrameId, AddressId)>,
}

impl<'a> Extraction<'a> {
    fn new(copies: Copies<'a>) -> Self {
        let (facts, accesses, addresses, loaded) = Default::default();
        Self { copies, facts, accesses, addresses, loaded }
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

    fn add_store(&mut self, points: Vec<PointId>, granularity: Granularity) {
        let (id, usage) = self.add(points[0], granularity != Granularity::Role);
        self.facts.unobserved.extend((!self.copies.usages.is_observed(usage)).then_some(id));
        for &point in &points {
            let frame = self.copies.flow.frame_id(point);
            let address = self.address(point).filter(|&it| self.loaded.contains(&(frame, it)));
            self.facts.store.push((point, id, address));
        }
        self.accesses.push(points);
    }

    fn add_probe(&mut self, point: PointId) {
        let id = self.accesses.push(vec![point]);
        self.facts.store.push((point, id, None));
        self.facts.load.push((point, self.copies.flow.frame(point).entry, id, None));
        self.facts.peer.push(id);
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
