//! Runs `rules/code/risk.dl`.

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::marks::{Marker, Span};
use super::mirrors::Mirrors;
use super::paths::{NEAR, Path};
use super::results::Reach;
use super::rules::{HandshakeId, Mark, PairId, risk};
use super::usages::Usages;

pub struct Ranking {
    /// Sorted.
    pub marks: Vec<Mark>,
    pub is_high: bool,
    /// The one that tells most.
    pub mirror: Option<HandshakeId>,
}

pub fn rank(
    marker: &Marker,
    usages: &Usages,
    mirrors: &Mirrors,
    pairs: &IndexVec<PairId, (Reach, Path)>,
) -> IndexVec<PairId, Ranking> {
    let (mut facts, mut images) = (risk::Facts::default(), FxHashMap::default());
    let (mut rankings, mut handshakes) = (IndexVec::new(), FxHashSet::<HandshakeId>::default());
    for (id, (reach, path)) in pairs.iter_enumerated() {
        let (store, load) =
            (path.stored_at().map(|it| usages.at[&it]), usages.at[&path.loaded_at()]);
        let mut marks = marker.marks(path);
        marks.extend((*reach == Reach::AcrossCalls).then_some(Mark::AcrossCalls));
        let images: &[_] = match store {
            Some(store) => {
                marks.extend(usages.has_peer(load).then_some(Mark::Peer));
                let images =
                    images.entry((store, load)).or_insert_with(|| mirrors.of_pair(store, load));
                // Half of another side says little, unless this one has a fence in the wrong place.
                if images.is_empty() && marks.contains(&Mark::WeakFence) {
                    let awaits = mirrors.awaiting(store).filter(|path| path.length <= 1);
                    let settles = mirrors.settling(load).map(|_| Mark::OtherSideSettles);
                    marks.extend(settles.or(awaits.map(|_| Mark::OtherSideAwaits)));
                }
                images
            }
            None => {
                marks.extend(mirrors.settling(load).map(|_| Mark::OtherSideSettles));
                &[]
            }
        };
        // Nothing can make the risk high once the two lie this far apart.
        if path.length <= NEAR {
            let Span { accesses, calls, frames } = marker.span(path);
            facts.spans.push((id, accesses, calls, frames));
            facts.has.extend(marks.iter().map(|&mark| (id, mark)));
            facts.mirror.extend(images.iter().map(|&image| (id, image)));
            handshakes.extend(images);
        } else {
            marks.push(Mark::Apart);
        }
        rankings.push(Ranking { marks, is_high: false, mirror: images.first().copied() });
    }
    for id in handshakes {
        let handshake = &mirrors.handshakes[id];
        let Span { accesses, calls, frames } = marker.span(&handshake.path);
        facts.other_spans.push((id, accesses, calls, frames));
        let remote = handshake.drains_other_threads.then_some(Mark::Membarrier);
        let marks = marker.marks(&handshake.path).into_iter().chain(remote);
        facts.other_has.extend(marks.map(|mark| (id, mark)));
    }

    let derived = facts.derive();
    derived.shows.iter().for_each(|it| rankings[it.0].marks.push(it.1));
    derived.high.iter().for_each(|it| rankings[it.0].is_high = true);
    let mut telling: Vec<_> =
        derived.tells.iter().map(|it| (mirrors.handshakes[it.1].path.length, it.1, it.0)).collect();
    telling.sort_unstable();
    telling.into_iter().rev().for_each(|(_, mirror, pair)| rankings[pair].mirror = Some(mirror));
    for ranking in &mut rankings {
        if let Some(mirror) = ranking.mirror {
            ranking.marks.push(Mark::Handshake);
            let is_fenced = mirrors.handshakes[mirror].is_fenced;
            ranking.marks.extend(is_fenced.then_some(Mark::OtherSideFenced));
        }
        ranking.marks.sort_unstable();
    }
    rankings
}
