//! What the summaries say of each racing store and load, for `explain` and `facts`.

use indexmap::IndexMap;

use super::candidates::Candidates;
use super::copies::Granularity;
use super::graph::Kind;
use super::pairs::Pairing;
use super::results::{Fate, Pair, Place, RacingAccess, Reach};
use crate::sorted::VecMap;

/// In the order of the source. Where copies of an access differ, the worst counts.
pub fn racing_accesses(
    pairing: &Pairing,
    candidates: &Candidates,
    pairs: &[Pair],
) -> Vec<RacingAccess> {
    let &Pairing { flow, usages, places, .. } = pairing;
    let key = |place: &Place| (place.in_users_function().clone(), place.stores, place.cell.clone());
    let mut found = IndexMap::new();
    let mut add = |place: Place, fate: Fate| {
        let known = found.entry(key(&place)).or_insert(RacingAccess { place, fate });
        known.fate = known.fate.max(fate);
    };
    let is_written = |kind| !matches!(kind, Kind::Guess | Kind::Library);
    for points in pairing.copies().of(Granularity::Place, |access, _| is_written(access.kind)) {
        let (event, usage) = (flow.event(points[0]), usages.at[&points[0]]);
        let leaves = || {
            candidates
                .leaving
                .iter()
                .any(|it| it.stored_at().is_some_and(|it| points.contains(&it)))
        };
        let fate = match usages[usage].kind {
            _ if event.drains() => Fate::Drains,
            Kind::Load if !usages.is_overwritten(usage) => Fate::Uncontended,
            Kind::Load => Fate::Fenced,
            _ if !usages.is_delayed(usage) => Fate::Uncontended,
            _ if leaves() => Fate::Leaves,
            _ => Fate::Fenced,
        };
        add(places.place(&points[..1]), fate);
    }
    for pair in pairs.iter().filter(|pair| pair.reach == Reach::WithinCall) {
        [&pair.store, &pair.load].into_iter().for_each(|place| add(place.clone(), Fate::Open));
    }
    VecMap::from_iter(found).into_values().collect()
}
