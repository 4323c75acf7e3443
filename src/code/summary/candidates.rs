//! Runs `rules/code/candidates.dl`, and finds the calls that lead to each store and load.

use index_vec::IndexVec;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::flow::{Flow, Way};
use super::graph::{Access, Anchor, Event, Kind};
use super::rules::candidates::{self, Pending, Starts};
use super::rules::{AccessId, AddressId, PointId};
use super::trace::{Quest, Trace};
use super::usages::{Usages, number};

pub struct Candidates<'a> {
    flow: &'a Flow<'a>,
    at: FxHashMap<PointId, AccessId>,
    /// The first point of each access.
    pub points: IndexVec<AccessId, PointId>,
    pub derived: candidates::Derived,
}

pub fn is_buffered(kind: Kind) -> bool {
    matches!(kind, Kind::Store | Kind::WeakUpdate | Kind::Guess)
}

pub fn can_overtake(kind: Kind) -> bool {
    matches!(kind, Kind::Load | Kind::Guess)
}

impl<'a> Candidates<'a> {
    /// Each of `probes` counts as a store and as a load that other threads race on.
    pub fn of(flow: &'a Flow<'a>, usages: &Usages, probes: &[PointId]) -> Self {
        let (mut facts, mut at, mut points) =
            (candidates::Facts::default(), FxHashMap::default(), IndexVec::new());
        let (mut guesses, mut addresses) = (FxHashMap::default(), IndexSet::default());
        for (point, access @ &Access { kind, .. }) in flow.accesses() {
            let usage = usages.at[&point];
            let stores = is_buffered(kind) && usages.is_delayed(usage);
            let loads = can_overtake(kind) && usages.is_overwritten(usage);
            if !stores && !loads {
                continue;
            }
            let id = match kind {
                Kind::Guess => *guesses.entry(usage).or_insert_with(|| points.push(point)),
                _ => points.push(point),
            };
            at.insert(point, id);
            facts.store.extend(stores.then_some((point, id)));
            facts.load.extend(loads.then_some((point, flow.frame(point).entry, id)));
            facts.guess.extend((kind == Kind::Guess).then_some(id));
            facts.unobserved.extend((!usages.is_observed(usage)).then_some(id));
            facts.peer.extend(usages.has_peer(usage).then_some(id));
            if let Some(address) = access.address.filter(|address| !address.repeats()) {
                let bytes: AddressId = number(&mut addresses, (address, access.size));
                let is_global = matches!(address.anchor, Anchor::Symbol(_));
                if is_global { &mut facts.global } else { &mut facts.local }.push((id, bytes));
            }
        }
        for &point in probes {
            let id = points.push(point);
            at.insert(point, id);
            facts.store.push((point, id));
            facts.load.push((point, flow.frame(point).entry, id));
            facts.peer.push(id);
        }
        if !points.is_empty() {
            add_flow(flow, &mut facts);
        }
        Self { flow, at, points, derived: facts.derive() }
    }

    /// From a point at which the store is pending.
    pub fn trace_store(&self, store: AccessId, from: PointId) -> Trace {
        let is_goal = |point| self.at.get(&point) == Some(&store);
        let is_within = |end| self.derived.pending.contains(&Pending(end, store));
        let quest = Quest { is_goal: &is_goal, is_within: &is_within, crosses_drains: false };
        quest.backwards(self.flow, from).expect("the rules have found a way")
    }

    /// From the load, a call that starts with it, or that callee's entry.
    pub fn trace_load(&self, load: AccessId, from: PointId) -> Trace {
        let is_goal = |point| self.at.get(&point) == Some(&load);
        let is_within = |entry| self.derived.starts.contains(&Starts(entry, load));
        let quest = Quest { is_goal: &is_goal, is_within: &is_within, crosses_drains: false };
        quest.forwards(self.flow, from).expect("the rules have found a way")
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
