//! Runs `rules/code/risk.dl`.
//!
//! A million pairs may have hundreds of mirror images each, but few differ in what the rules ask.
//! So the rules see each *profile* of a pair or a handshake once.

use std::rc::Rc;

use index_vec::{IndexVec, index_vec};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::marks::{Marker, Span};
use super::mirrors::Mirrors;
use super::paths::{NEAR, Path};
use super::results::Reach;
use super::rules::{HandshakeId, ImageProfileId, Mark, PairId, PairProfileId, UsageId, risk};
use super::usages::{Usages, number};
use crate::sorted::Sort;

pub struct Ranking {
    /// Sorted.
    pub marks: Vec<Mark>,
    pub is_high: bool,
    /// The one that tells most.
    pub mirror: Option<HandshakeId>,
}

/// The mirror images of a pair, the shortest of each profile, and the shortest first.
type Images = Rc<[(ImageProfileId, HandshakeId)]>;

struct Profiles<'a, 'm> {
    marker: &'a Marker<'m>,
    mirrors: &'a Mirrors,
    of_images: IndexSet<(Vec<Mark>, Span), FxBuildHasher>,
    of_pairs: IndexSet<(Vec<Mark>, Span, Vec<ImageProfileId>), FxBuildHasher>,
    by_handshake: IndexVec<HandshakeId, Option<ImageProfileId>>,
    by_usages: FxHashMap<(UsageId, UsageId), Images>,
}

impl Profiles<'_, '_> {
    fn of_image(&mut self, id: HandshakeId) -> ImageProfileId {
        *self.by_handshake[id].get_or_insert_with(|| {
            let handshake = &self.mirrors.handshakes[id];
            let mut marks = self.marker.marks(&handshake.path);
            marks.extend(handshake.drains_other_threads.then_some(Mark::Membarrier));
            number(&mut self.of_images, (marks, self.marker.span(&handshake.path)))
        })
    }

    fn images(&mut self, store: UsageId, load: UsageId) -> Images {
        if let Some(known) = self.by_usages.get(&(store, load)) {
            return Rc::clone(known);
        }
        let (all, mut seen) = (self.mirrors.of_pair(store, load), FxHashSet::default());
        let images = all.into_iter().map(|id| (self.of_image(id), id));
        let images: Images = images.filter(|image| seen.insert(image.0)).collect();
        self.by_usages.insert((store, load), Rc::clone(&images));
        images
    }

    fn of_pair(&mut self, path: &Path, marks: &[Mark], images: &Images) -> PairProfileId {
        let mut images: Vec<_> = images.iter().map(|image| image.0).collect();
        images.order();
        number(&mut self.of_pairs, (marks.to_vec(), self.marker.span(path), images))
    }

    fn facts(&self) -> risk::Facts {
        let mut facts = risk::Facts::default();
        for (at, (marks, span, images)) in self.of_pairs.iter().enumerate() {
            let id = PairProfileId::new(at);
            facts.spans.push((id, span.accesses, span.calls, span.frames));
            facts.has.extend(marks.iter().map(|&mark| (id, mark)));
            facts.mirror.extend(images.iter().map(|&image| (id, image)));
        }
        for (at, (marks, span)) in self.of_images.iter().enumerate() {
            let id = ImageProfileId::new(at);
            facts.other_spans.push((id, span.accesses, span.calls, span.frames));
            facts.other_has.extend(marks.iter().map(|&mark| (id, mark)));
        }
        facts
    }
}

pub fn rank(
    marker: &Marker,
    usages: &Usages,
    mirrors: &Mirrors,
    pairs: &IndexVec<PairId, (Reach, Path)>,
) -> IndexVec<PairId, Ranking> {
    let (of_images, of_pairs, by_usages) = Default::default();
    let by_handshake = index_vec![None; mirrors.handshakes.len()];
    let mut profiles = Profiles { marker, mirrors, of_images, of_pairs, by_handshake, by_usages };
    let mut profiled = Vec::new();
    for (reach, path) in pairs {
        let (store, load) =
            (path.stored_at().map(|it| usages.at[&it]), usages.at[&path.loaded_at()]);
        let images = store.map(|store| profiles.images(store, load)).unwrap_or_default();
        let mut marks = marker.marks(path);
        marks.extend((*reach == Reach::AcrossCalls).then_some(Mark::AcrossCalls));
        marks.extend((store.is_some() && usages.has_peer(load)).then_some(Mark::Peer));
        // Half of another side says little, unless this one has a fence in the wrong place.
        if store.is_none() || images.is_empty() && marks.contains(&Mark::WeakFence) {
            let awaits = store.and_then(|it| mirrors.awaiting(it)).filter(|it| it.length <= 1);
            let settles = mirrors.settling(load).map(|_| Mark::OtherSideSettles);
            marks.extend(settles.or(awaits.map(|_| Mark::OtherSideAwaits)));
        }
        // Nothing can make the risk high once the two lie this far apart.
        let profile = (path.length <= NEAR).then(|| profiles.of_pair(path, &marks, &images));
        profiled.push((profile, marks, images));
    }

    let derived = profiles.facts().derive();
    let mut shown: IndexVec<PairProfileId, _> = index_vec![Vec::new(); profiles.of_pairs.len()];
    derived.shows.iter().for_each(|it| shown[it.0].push(it.1));
    let ranking = |(profile, mut marks, images): (Option<PairProfileId>, Vec<Mark>, Images)| {
        marks.extend(profile.map_or(&[Mark::Apart][..], |it| &shown[it]));
        let high = profile.filter(|&it| derived.high.contains(&risk::High(it)));
        let tells =
            |pair| images.iter().find(|it| derived.tells.contains(&risk::Tells(pair, it.0)));
        let mirror = high.and_then(tells).or(images.first()).map(|image| image.1);
        if let Some(mirror) = mirror {
            marks.push(Mark::Handshake);
            marks.extend(mirrors.handshakes[mirror].is_fenced.then_some(Mark::OtherSideFenced));
        }
        marks.order();
        Ranking { marks, is_high: high.is_some(), mirror }
    };
    profiled.into_iter().map(ranking).collect()
}
