//! The pairs that each drain which the source wrote keeps closed.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::candidates::Candidates;
use super::graph::{Event, Kind};
use super::pairs::{Pairing, Traced};
use super::places::site_of;
use super::results::{Reach, WrittenDrain};
use super::rules::{AccessId, PointId};
use super::trace::Trace;

/// The accesses before one drain, and those after it, each with the point where the two meet.
#[derive(Default)]
struct Sides {
    stores: IndexMap<AccessId, PointId>,
    loads: IndexMap<AccessId, PointId>,
}

pub fn written_drains(pairing: &Pairing) -> Vec<WrittenDrain> {
    let &Pairing { flow, usages, places, .. } = pairing;
    let is_written = |&point: &PointId| {
        let event = flow.event(point);
        event.drains() && site_of(event).is_some_and(|site| is_users(pairing, site))
    };
    let drains: Vec<_> = flow.points().filter(is_written).collect();
    let candidates = Candidates::of(flow, usages, &drains);
    let mut found: Vec<_> =
        candidates.derived.candidate.iter().map(|it| (it.2, it.0, it.1)).collect();
    found.sort_unstable();
    let mut sides: FxHashMap<_, _> =
        drains.iter().map(|&point| (point, Sides::default())).collect();
    for (point, store, load) in found {
        let (stored_at, loaded_at) = (candidates.points[store], candidates.points[load]);
        match (sides.contains_key(&stored_at), sides.contains_key(&loaded_at)) {
            (true, false) => {
                _ = sides.entry(stored_at).or_default().loads.entry(load).or_insert(point)
            }
            (false, true) => {
                _ = sides.entry(loaded_at).or_default().stores.entry(store).or_insert(point)
            }
            _ => {}
        }
    }

    let guarded = |&drain: &PointId| {
        let (Sides { stores, loads }, access) = (&sides[&drain], flow.event(drain).access());
        let mut stores: Vec<_> =
            stores.iter().map(|(&store, &at)| candidates.trace_store(store, at)).collect();
        let mut loads: Vec<_> =
            loads.iter().map(|(&load, &at)| candidates.trace_load(load, at)).collect();
        let (earlier, itself) = (stores.len(), Trace { stack: vec![drain], barriers: Vec::new() });
        let (later, usage) = (loads.len(), usages.at.get(&drain).copied());
        stores.extend(usage.filter(|&usage| usages.is_delayed(usage)).map(|_| itself.clone()));
        let is_update = access.is_some_and(|access| access.kind == Kind::Update);
        loads.extend(
            usage.filter(|&usage| is_update && usages.is_overwritten(usage)).map(|_| itself),
        );
        let pairs = stores
            .iter()
            .enumerate()
            .flat_map(|store| loads.iter().enumerate().map(move |load| (store, load)));
        let is_pair = |&((first, store), (second, load)): &((usize, &Trace), (usize, &Trace))| {
            let [store, load] = [store, load]
                .map(|trace| (flow.event(trace.access()).access(), usages.at[&trace.access()]));
            let is_forwarded = store.0.zip(load.0).is_some_and(|(store, load)| {
                store.kind == Kind::Guess && load.kind == Kind::Guess
                    || store.address.is_some_and(|it| Some(it) == load.address && !it.repeats())
            });
            (first, second) != (earlier, later)
                && !is_forwarded
                && (usages.is_observed(store.1) || usages.has_peer(load.1))
        };
        let traced = |((_, store), (_, load)): ((_, &Trace), (_, &Trace))| Traced {
            reach: Reach::WithinCall,
            store: Some(store.clone()),
            load: load.clone(),
        };
        pairs.filter(is_pair).map(traced).collect::<Vec<_>>()
    };
    let guarded: Vec<_> = drains.iter().map(guarded).collect();
    let stores =
        guarded.iter().flatten().filter_map(|it| Some(usages.at[&it.store.as_ref()?.access()]));
    let loads = guarded.iter().flatten().map(|it| usages.at[&it.load.access()]);
    let mirrors = pairing.mirrors(&[], stores, loads);
    let written = drains.iter().zip(guarded).map(|(&drain, traced)| WrittenDrain {
        place: places.place(&[drain]),
        loads: matches!(flow.event(drain), Event::Access(access) if access.kind.loads()),
        guards: pairing.assess(traced, &mirrors),
    });
    written.collect()
}

/// The user wrote it, and did not merely call something of a standard library that has one.
fn is_users(pairing: &Pairing, site: super::graph::SiteId) -> bool {
    pairing.world.sites.chain(site).any(|site| site.at.position.is_some())
}
