//! Runs `rules/code/handshakes.dl`, and tells which handshakes mirror a store and a load.

use rustc_hash::{FxHashMap, FxHashSet};

use super::flow::{Flow, Way};
use super::graph::{Event, Kind};
use super::rules::{GapId, PointId, UsageId, handshakes};
use super::trace::{Quest, Trace};
use super::usages::Usages;

/// The other side of a handshake may take and release a lock between its store and its load.
const MAX_DRAINS: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Gap {
    /// Besides the first written full fence.
    pub drains: usize,
    pub is_unfenced: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Mirror {
    pub gap: Gap,
    pub store: UsageId,
    pub load: UsageId,
}

pub struct Mirrors<'a> {
    flow: &'a Flow<'a>,
    usages: &'a Usages<'a>,
    /// The usages that race with each on a cell of the same name, sorted.
    rivals: FxHashMap<UsageId, Vec<UsageId>>,
    handshakes: FxHashMap<UsageId, Vec<Mirror>>,
    settled: FxHashSet<UsageId>,
    remote_drains: Vec<PointId>,
    since: FxHashMap<UsageId, Vec<(Gap, PointId)>>,
    behind: FxHashSet<(PointId, UsageId)>,
    ahead: FxHashSet<(PointId, UsageId)>,
}

impl Gap {
    const NONE: Self = Self { drains: 0, is_unfenced: true };
    const DRAIN: Self = Self { drains: 1, is_unfenced: true };
    const FENCE: Self = Self { drains: 0, is_unfenced: false };

    fn id(self) -> GapId {
        GapId::new(self.drains * 2 + usize::from(self.is_unfenced))
    }

    fn of(id: GapId) -> Self {
        Self { drains: id.index() / 2, is_unfenced: id.index() % 2 == 1 }
    }

    fn then(self, next: Self) -> Option<Self> {
        let drains =
            self.drains + next.drains + usize::from(!self.is_unfenced && !next.is_unfenced);
        (drains <= MAX_DRAINS)
            .then_some(Self { drains, is_unfenced: self.is_unfenced && next.is_unfenced })
    }
}

impl<'a> Mirrors<'a> {
    /// Looks only for mirror images of `stores` and `loads`.
    pub fn of(
        flow: &'a Flow<'a>,
        usages: &'a Usages<'a>,
        stores: &FxHashSet<UsageId>,
        loads: &FxHashSet<UsageId>,
    ) -> Self {
        let mut rivals = FxHashMap::<_, Vec<_>>::default();
        let is_own_code = |usage| !matches!(usages[usage].kind, Kind::Guess | Kind::Library);
        for rival in usages.derived.rival.iter().filter(|rival| is_own_code(rival.1)) {
            rivals.entry(rival.0).or_default().push(rival.1);
        }
        rivals.values_mut().for_each(|rivals| rivals.sort_unstable());
        let rivals_of = |set: &FxHashSet<UsageId>| -> FxHashSet<UsageId> {
            set.iter().filter_map(|usage| rivals.get(usage)).flatten().copied().collect()
        };
        let derived = facts(flow, usages, &rivals_of(loads), &rivals_of(stores)).derive();
        let (mut handshakes, mut since) =
            (FxHashMap::<_, Vec<_>>::default(), FxHashMap::<_, Vec<_>>::default());
        for &handshakes::Handshake(store, load, gap) in &derived.handshake {
            handshakes.entry(store).or_default().push(Mirror { gap: Gap::of(gap), store, load });
        }
        derived
            .since
            .iter()
            .for_each(|it| since.entry(it.1).or_default().push((Gap::of(it.2), it.0)));
        Self {
            flow,
            usages,
            rivals,
            handshakes,
            since,
            remote_drains: flow
                .points()
                .filter(|&it| matches!(flow.event(it), Event::RemoteDrain))
                .collect(),
            settled: derived
                .settles
                .iter()
                .filter(|it| Gap::of(it.1).drains == 0)
                .map(|it| it.0)
                .collect(),
            behind: derived.since.iter().map(|it| (it.0, it.1)).collect(),
            ahead: derived.ahead.iter().map(|it| (it.0, it.1)).collect(),
        }
    }

    pub fn rivals(&self, usage: UsageId) -> &[UsageId] {
        self.rivals.get(&usage).map_or(&[], Vec::as_slice)
    }

    /// The handshakes that start by storing the cell of `load`.
    pub fn overwriting(&self, load: UsageId) -> impl Iterator<Item = Mirror> {
        self.rivals(load).iter().filter_map(|store| self.handshakes.get(store)).flatten().copied()
    }

    /// The closest mirror image, and of those a fenced one.
    pub fn best(&self, store: UsageId, load: UsageId) -> Option<Mirror> {
        let observers = self.rivals(store);
        self.overwriting(load).filter(|mirror| observers.binary_search(&mirror.load).is_ok()).min()
    }

    /// A store to the cell of `load` after which its thread has a written full fence, or sleeps.
    pub fn settling(&self, load: UsageId) -> Option<UsageId> {
        self.rivals(load).iter().copied().find(|store| self.settled.contains(store))
    }

    /// Whether a `membarrier` may follow the store.
    pub fn precedes_remote_drain(&self, store: UsageId) -> bool {
        self.remote_drains.iter().any(|&point| self.behind.contains(&(point, store)))
    }

    pub fn trace(&self, mirror: Mirror) -> Option<(Trace, Trace)> {
        let (flow, is) =
            (self.flow, |usage| move |point| self.usages.at.get(&point) == Some(&usage));
        let is_ahead = |entry| self.ahead.contains(&(entry, mirror.load));
        let meets = |&&(_, point): &&(Gap, PointId)| {
            is(mirror.load)(point)
                || flow.callee(point).is_some_and(|callee| is_ahead(flow.frames[callee].entry))
        };
        let &(_, point) = self.since.get(&mirror.store)?.iter().filter(meets).min()?;
        let is_behind = |end| self.behind.contains(&(end, mirror.store));
        let store =
            Quest { is_goal: &is(mirror.store), is_within: &is_behind, crosses_drains: true };
        let load = Quest { is_goal: &is(mirror.load), is_within: &is_ahead, crosses_drains: true };
        store.backwards(flow, point).zip(load.forwards(flow, point))
    }
}

fn facts(
    flow: &Flow,
    usages: &Usages,
    stores: &FxHashSet<UsageId>,
    loads: &FxHashSet<UsageId>,
) -> handshakes::Facts {
    let mut facts = handshakes::Facts::default();
    let own_gap = |point| if flow.event(point).drains() { Gap::FENCE } else { Gap::NONE }.id();
    for (point, access) in flow.accesses().filter(|(_, access)| !access.is_unsure) {
        let usage = usages.at[&point];
        if access.kind.stores() && stores.contains(&usage) && !usages[usage].is_fresh {
            facts.announces.extend(flow.ways(point).map(|way| (way.to, usage, own_gap(point))));
        }
        if access.kind.loads() && loads.contains(&usage) && usages[usage].decides {
            facts.checks.push((point, flow.frame(point).entry, usage, own_gap(point)));
        }
    }
    if facts.announces.is_empty() {
        return facts;
    }
    let gaps = || {
        (0..=Gap { drains: MAX_DRAINS, is_unfenced: true }.id().index())
            .map(|id| Gap::of(GapId::new(id)))
    };
    for (first, second) in gaps().flat_map(|first| gaps().map(move |second| (first, second))) {
        facts.then.extend(first.then(second).map(|both| (first.id(), second.id(), both.id())));
    }
    let is_sure = |point| flow.event(point).call().is_some_and(|call| call.is_sure);
    for way @ Way { from, to, through } in flow.all_ways() {
        let is_written = matches!(flow.event(from), Event::Fence { .. } | Event::RemoteDrain);
        let gap = match flow.keeps(way) {
            true => Gap::NONE,
            false if is_written => Gap::FENCE,
            false => Gap::DRAIN,
        };
        facts.step.push((from, to, gap.id()));
        facts.halts.extend((gap == Gap::FENCE).then_some(from));
        facts.returns.extend(through.filter(|_| is_sure(from)).map(|end| (end, to)));
    }
    facts.entry.extend(flow.frames.iter().map(|frame| (frame.entry, Gap::NONE.id())));
    facts.calls.extend(flow.calls().filter(|call| is_sure(call.0)));
    facts
}
