//! Which classes may race. Those with an atomic, volatile or assembly access do. Plain ones do
//! where that is evident: a loop waits on them, or nothing orders two threads' accesses.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Analysis, ClassId, Use, is_global};
use crate::code::inline::graph::{Action, EdgeId, Graph, Space, World};
use crate::code::inline::term::{ObjectId, Term};
use crate::sorted::Sort;

/// How many of a class's accesses in one thread are compared with other threads', from each end.
const SAMPLE: usize = 8;
const MAX_COMPARED: usize = 256;

/// Something that threads can synchronise through.
type Channel = (ClassId, Option<ObjectId>);

/// For each channel, where a thread first reads it and where it last writes it.
#[derive(Default)]
struct Traffic {
    first_read: FxHashMap<Channel, EdgeId>,
    last_write: FxHashMap<Channel, EdgeId>,
}

/// Guesses whether one thread's access happens before another's, from the order of the code alone.
struct HappensBefore {
    traffic: Vec<Traffic>,
    /// For two threads: writes of the first, latest first, each with the earliest read by which
    /// the second may see that write or a later one.
    signals: FxHashMap<(usize, usize), Vec<(EdgeId, EdgeId)>>,
}

impl HappensBefore {
    fn may_precede(&mut self, earlier: &Use, later: &Use) -> bool {
        let signals = self.signals.entry((earlier.thread, later.thread)).or_insert_with(|| {
            let (writes, reads) =
                (&self.traffic[earlier.thread].last_write, &self.traffic[later.thread].first_read);
            let mut signals: Vec<_> = writes
                .iter()
                .filter_map(|(channel, &write)| Some((write, *reads.get(channel)?)))
                .collect();
            signals.order_by(|a, b| b.cmp(a));
            (1..signals.len())
                .for_each(|index| signals[index].1 = signals[index].1.min(signals[index - 1].1));
            signals
        });
        let after = signals.partition_point(|signal| Some(signal.0) > earlier.edge);
        signals[..after].last().is_some_and(|signal| Some(signal.1) < later.edge)
    }
}

/// The variables of branches that depend on no loop counter and no racing load.
pub fn tested_variables(graph: &Graph, world: &World) -> FxHashSet<Term> {
    let racing = graph
        .accesses()
        .filter(|(_, access)| !access.is_plain())
        .filter_map(|(_, access)| access.read);
    let changing: FxHashSet<_> =
        graph.loops.iter().flat_map(|cycle| &cycle.variables).copied().chain(racing).collect();
    let mut tested = FxHashSet::default();
    for edge in &graph.edges {
        if let Action::Assume(condition) = edge.action
            && !world.terms.any_leaf(condition, |leaf| changing.contains(&leaf))
        {
            world.for_each_variable(condition, &mut |variable| tested.extend([variable]));
        }
    }
    tested
}

impl Analysis<'_> {
    /// Marks the plain loads that can end a loop only if another thread stores meanwhile.
    pub(super) fn find_awaited(&mut self, graph: &Graph, world: &World, tested: &FxHashSet<Term>) {
        let mut awaited = FxHashSet::default();
        for cycle in &graph.loops {
            let uses = self.uses_in(cycle.body.clone());
            if uses.clone().any(|it| it.access.space != Space::Memory || it.access.locked) {
                continue;
            }
            let written: FxHashSet<_> =
                uses.clone().filter(|it| it.access.write.is_some()).map(|it| &it.name).collect();
            let counts = graph.edges[cycle.body.start..].iter().take_while(|edge| edge.to != cycle.head).any(|edge| {
                matches!(&edge.action, Action::Round(round) if round.body == cycle.body && !round.counters.is_empty())
            });
            for it in uses.filter(|it| it.access.is_plain() && !written.contains(&it.name)) {
                let mut moves = false;
                world.for_each_variable(it.access.address, &mut |variable| {
                    moves |= variable >= cycle.first_term
                });
                let only_waits = written.is_empty() && !counts;
                let stays = !moves && cycle.first_term != Term::ZERO;
                if stays
                    && it.access.read.is_some_and(|value| tested.contains(&value))
                    && (only_waits || is_global(world, &it.access))
                {
                    awaited.insert(it.edge);
                }
            }
        }
        self.uses.iter_mut().for_each(|it| it.awaited = awaited.contains(&it.edge));
    }

    pub(super) fn find_races(&mut self, graph: &Graph, world: &World, tested: &FxHashSet<Term>) {
        for id in self.classes.indices() {
            let races = |it: &Use| it.races_by_itself(world);
            let racy = self.classes[id].shared && self.members(id).any(races);
            self.classes[id].racy = racy;
        }
        let mut ordering =
            HappensBefore { traffic: self.traffic(graph, world), signals: FxHashMap::default() };
        for id in self.classes.indices() {
            if self.classes[id].shared && !self.classes[id].racy {
                let evident = (!world.library || self.is_flag(id, world, tested))
                    && self.is_unordered(id, graph, world, &mut ordering);
                self.classes[id].racy = evident;
            }
        }
        if !world.library {
            self.crossed_flags(graph, world)
                .into_iter()
                .for_each(|id| self.classes[id].racy = true);
        }
        self.trusts_plain =
            !world.plain_races && self.uses.iter().any(|it| !self.classes[it.class].racy);
    }

    /// The classes in Dekker's pattern: one thread sets a flag to a constant and goes straight on
    /// to load a second, and another does the reverse.
    fn crossed_flags(&self, graph: &Graph, world: &World) -> Vec<ClassId> {
        let shared = |it: &&Use| {
            it.edge.is_some() && !it.access.initializes && self.classes[it.class].shared
        };
        let mut threads = FxHashMap::<_, Vec<usize>>::default();
        let mut raised: Option<&Use> = None;
        for it in self.uses.iter().filter(shared) {
            let is_flag = it.access.is_plain() && is_global(world, &it.access);
            let store = raised.take().filter(|store| is_flag && store.thread == it.thread);
            match (it.access.write, store) {
                (Some(value), _) if is_flag && world.terms.as_constant(value).is_some() => {
                    raised = Some(it);
                }
                (None, Some(store)) if store.access.address != it.access.address => {
                    threads.entry((store.class, it.class)).or_default().push(it.thread);
                }
                _ => {}
            }
        }
        let is_crossed = |(&(stored, loaded), ours): (&(ClassId, ClassId), &Vec<usize>)| {
            let theirs = threads.get(&(loaded, stored))?;
            let differs = |&thread: &usize| thread != ours[0] || graph.threads[thread].many;
            ours.iter().chain(theirs).any(differs).then_some(stored)
        };
        threads.iter().filter_map(is_crossed).collect()
    }

    fn traffic(&self, graph: &Graph, world: &World) -> Vec<Traffic> {
        let mut traffic: Vec<Traffic> = graph.threads.iter().map(|_| Traffic::default()).collect();
        // A barrier ends a phase on both sides; it says nothing of the accesses within one.
        for it in self
            .uses
            .iter()
            .filter(|it| self.classes[it.class].racy && it.access.space != Space::Barrier)
        {
            let Some(edge) = it.edge.filter(|_| !it.access.initializes) else { continue };
            let record = world
                .terms
                .targets(it.access.address)
                .first()
                .filter(|_| matches!(it.access.space, Space::Thread(_)));
            let (channel, traffic) = ((it.class, record.copied()), &mut traffic[it.thread]);
            if it.access.read.is_some() {
                traffic.first_read.entry(channel).or_insert(edge);
            }
            if it.access.write.is_some() {
                traffic.last_write.insert(channel, edge);
            }
        }
        traffic
    }

    /// Most globals of a library are not meant for two threads at once. One that is only set to
    /// constants, and that another function branches on, is.
    fn is_flag(&self, class: ClassId, world: &World, tested: &FxHashSet<Term>) -> bool {
        let is_tested = |it: &Use| it.access.read.is_some_and(|value| tested.contains(&value));
        let is_constant = |value| world.terms.as_constant(value).is_some();
        self.members(class).any(is_tested)
            && self
                .members(class)
                .all(|it| is_global(world, &it.access) && it.access.write.is_none_or(is_constant))
    }

    fn is_unordered(
        &self,
        class: ClassId,
        graph: &Graph,
        world: &World,
        ordering: &mut HappensBefore,
    ) -> bool {
        let location = |it: &Use| world.terms.location(it.access.address);
        let evident = |it: &&Use| {
            it.edge.is_some() && !it.access.initializes && (world.library || location(it).is_some())
        };
        let uses: Vec<_> = self.members(class).filter(evident).collect();
        let sample = uses.chunk_by(|a, b| a.thread == b.thread).flat_map(|uses| {
            let skipped = SAMPLE.min(uses.len())
                ..uses.len().saturating_sub(SAMPLE).max(SAMPLE.min(uses.len()));
            uses[..skipped.start].iter().chain(&uses[skipped.end..])
        });
        let sample: Vec<_> = sample.take(MAX_COMPARED).collect();
        sample.iter().filter(|it| it.access.write.is_some()).any(|store| {
            sample.iter().any(|other| {
                let apart = location(store).zip(location(other)).is_some_and(|(a, b)| a != b);
                let same_function = store.thread == other.thread;
                // Copies of one function race evidently only if they index by their arguments.
                let concurrent = !same_function
                    || (graph.threads[store.thread].many
                        && (!world.library || location(store).is_none()));
                concurrent
                    && !apart
                    && !ordering.may_precede(store, other)
                    && !ordering.may_precede(other, store)
            })
        })
    }
}
