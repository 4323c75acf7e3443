//! The pairs that each drain which the source wrote keeps closed.

use rustc_hash::FxHashMap;

use super::candidates::Candidates;
use super::graph::{Event, Kind, SiteId};
use super::mirrors::Mirrors;
use super::pairs::Pairing;
use super::paths::Path;
use super::places::site_of;
use super::results::{Reach, WrittenDrain};
use super::rules::PointId;

/// The paths from stores to one drain, and from it to loads.
#[derive(Default)]
struct Sides {
    stores: Vec<Path>,
    loads: Vec<Path>,
}

pub fn written_drains(pairing: &Pairing) -> Vec<WrittenDrain> {
    let &Pairing { flow, places, .. } = pairing;
    let is_written = |&point: &PointId| {
        let event = flow.event(point);
        event.drains() && site_of(event).is_some_and(|site| is_users(pairing, site))
    };
    let drains: Vec<_> = flow.points().filter(is_written).collect();
    let mut sides: FxHashMap<_, _> = drains.iter().map(|&it| (it, Sides::default())).collect();
    for path in Candidates::of(&pairing.copies(), &[], &drains).pairs {
        let (Some(from), to) = (path.stored_at(), path.loaded_at()) else { continue };
        match (sides.contains_key(&from), sides.contains_key(&to)) {
            (true, false) => sides.entry(from).or_default().loads.push(path),
            (false, true) => sides.entry(to).or_default().stores.push(path),
            _ => {}
        }
    }
    let guarded: Vec<_> = drains.iter().map(|&it| guarded(pairing, it, &sides[&it])).collect();
    let mirrors = Mirrors::of(&pairing.copies(), guarded.iter().flatten());
    let written = drains.iter().zip(guarded).map(|(&drain, paths)| WrittenDrain {
        place: places.place(&[drain]),
        loads: matches!(flow.event(drain), Event::Access(access) if access.kind.loads()),
        guards: pairing.assess(paths.into_iter().map(|it| (Reach::WithinCall, it)), &mirrors),
    });
    written.collect()
}

/// A drain that is an access may itself be the store or the load of a pair.
fn guarded(pairing: &Pairing, drain: PointId, sides: &Sides) -> Vec<Path> {
    let &Pairing { flow, usages, .. } = pairing;
    let usage = usages.at.get(&drain).copied();
    let is_update = flow.event(drain).access().is_some_and(|access| access.kind == Kind::Update);
    let stores = usage.is_some_and(|usage| usages.is_delayed(usage));
    let loads = is_update && usage.is_some_and(|usage| usages.is_overwritten(usage));
    let around = sides.stores.iter().flat_map(|to| sides.loads.iter().map(|from| to.then(from)));
    let own = (sides.stores.iter().filter(|_| loads)).chain(sides.loads.iter().filter(|_| stores));
    let is_pair = |path: &Path| {
        let (Some(stored_at), loaded_at) = (path.stored_at(), path.loaded_at()) else {
            return false;
        };
        let [store, load] = [stored_at, loaded_at].map(|point| flow.event(point).access());
        let is_forwarded = store.zip(load).is_some_and(|(store, load)| {
            store.kind == Kind::Guess && load.kind == Kind::Guess
                || store.address.is_some_and(|it| Some(it) == load.address && !it.repeats())
        });
        !is_forwarded
            && (usages.is_observed(usages.at[&stored_at]) || usages.has_peer(usages.at[&loaded_at]))
    };
    around.chain(own.cloned()).filter(is_pair).collect()
}

/// The user wrote it, and did not merely call something of a standard library that has one.
fn is_users(pairing: &Pairing, site: SiteId) -> bool {
    pairing.world.sites.chain(site).any(|site| site.at.position.is_some())
}
