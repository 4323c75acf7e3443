//! A best-first walk over a model's states.
//!
//! Short runs of few threads come first, but every state comes in the end. Which threads a run
//! needs is never decided beforehand: one that waits for another just cannot move until that has.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::Hash;

use index_vec::IndexVec;

use super::copies::ClassId;
use super::maps::MapId;
use super::space::{Arrival, Common, Hop, Score, Slot, Space, StateId};
use super::threads::{LocalId, Move, MoveId};
use super::world::{Reading, World};
use crate::program::ThreadId;
use crate::search::machine::Schedule;

/// How many fused steps one thread may take before its states are stored after all.
const MAX_FUSED_STEPS: usize = 64;

/// What the states of a search mean.
pub trait Model {
    /// What a state holds beyond memory and threads.
    type Phase: Copy + Default + Eq + Hash;
    /// What a state holds for each thread beyond its local state.
    type Role: Copy + Default + Ord + Hash;

    /// Adds what the thread in `at` can do next.
    fn successors(&mut self, world: &mut World, at: &Position<Self>, out: &mut Successors<Self>);

    /// Receives a run that ends in a [`Then::Report`]; `None` if it is doubtful.
    fn report(&mut self, world: &mut World, phase: Self::Phase, schedule: Option<Schedule>);

    /// Whether states in this phase can still lead to something new.
    fn cares_for(&self, _phase: Self::Phase) -> bool {
        true
    }

    /// Whether a thread that starts in this phase may be following the static cycle.
    fn is_guided(&self, _phase: Self::Phase) -> bool {
        false
    }

    /// Whether runs with this thread should be tried before others.
    fn favours(&self, _thread: ThreadId) -> bool {
        true
    }
}

/// The part of a state that a step of one thread depends on.
pub struct Position<M: Model + ?Sized> {
    pub common: Common<M::Phase>,
    pub slot: Slot<M::Role>,
    pub score: Score,
}

impl<M: Model + ?Sized> Clone for Position<M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M: Model + ?Sized> Copy for Position<M> {}

impl<M: Model + ?Sized> Position<M> {
    /// This position after `taken` has led to `next`, before any effect on memory.
    pub fn moved(mut self, taken: &Move, next: LocalId) -> Self {
        self.slot.local = next;
        self.common.doubtful |= taken.way.approximate;
        self.score.length = self.score.length.saturating_add(taken.way.rarity);
        self
    }

    pub fn after_load(self, load: MoveId, taken: &Move, reading: &Reading) -> (Self, Hop) {
        let mut next = self.moved(taken, reading.result.next).costing(reading.rarity);
        next.common.memory = reading.memory;
        (next, Hop::Load { load, chosen: reading.result.chosen, guess: reading.guess })
    }

    pub fn costing(mut self, length: u32) -> Self {
        self.score.length = self.score.length.saturating_add(length);
        self
    }
}

/// What becomes of a successor.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Then {
    /// Any thread may move next.
    Store,
    /// No other thread can tell that the step has happened, so this one goes straight on.
    Fuse,
    /// The model has found what it looks for.
    Report,
}

pub type Successors<M> = Vec<(Position<M>, Hop, Then)>;

/// Which threads of a state are to move.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Movers {
    Unstarted,
    Running,
}

pub struct Explorer<'a, M: Model> {
    pub world: World<'a>,
    pub model: M,
    space: Space<M::Phase, M::Role>,
    queue: BinaryHeap<(Reverse<u32>, StateId, Movers)>,
    entries: IndexVec<ClassId, LocalId>,
    scratch: Scratch<M>,
}

/// Buffers that are kept only to save allocations.
struct Scratch<M: Model> {
    slots: Vec<Slot<M::Role>>,
    pending: Successors<M>,
    /// For each of `pending`, how many hops lead to it.
    depths: Vec<usize>,
    hops: Vec<Hop>,
    /// The position before each of `hops`.
    trail: Vec<Position<M>>,
}

impl<'a, M: Model> Explorer<'a, M> {
    pub fn new(mut world: World<'a>, model: M) -> Self {
        let entries =
            world.threads.classes.indices().map(|class| world.threads.entry(class)).collect();
        let mut space = Space::new();
        let common = Common { memory: MapId::EMPTY, phase: M::Phase::default(), doubtful: false };
        let start =
            space.insert((common, &[]), Score::default(), (None, &[]), &mut world.threads.cost);
        let mut queue = BinaryHeap::with_capacity(64);
        queue.extend(start.map(|start| (Reverse(0), start, Movers::Unstarted)));
        let scratch = Scratch {
            slots: Vec::new(),
            pending: Vec::new(),
            depths: Vec::new(),
            hops: Vec::new(),
            trail: Vec::new(),
        };
        Self { world, model, space, queue, entries, scratch }
    }

    /// Whether every state that the search can reach has been expanded.
    pub fn is_exhausted(&self) -> bool {
        self.queue.is_empty()
    }

    /// Expands the most promising state.
    pub fn expand_next(&mut self) {
        let Some((_, id, movers)) = self.queue.pop() else { return };
        let common = self.space.state(id).common;
        // A doubtful run is no witness, so it matters only to a proof.
        let useless = common.doubtful && !self.world.threads.cost.incompleteness().is_empty();
        if useless || !self.model.cares_for(common.phase) {
            return;
        }
        if movers == Movers::Unstarted {
            return self.start_threads(id);
        }

        let slots = self.space.slots(id);
        if let Some(owner) = slots.iter().position(|slot| self.world.threads.in_block(slot.local)) {
            return self.advance(id, Some(owner), slots[owner]);
        }
        for index in 0..slots.len() {
            let slots = self.space.slots(id);
            if index == 0 || slots[index - 1] != slots[index] {
                self.advance(id, Some(index), slots[index]);
            }
        }
        let (slots, score) = (self.space.slots(id), self.space.state(id).score);
        let now = self.priority(slots, score, 0);
        let later = self.priority(slots, score, 1);
        if now == later || self.model.is_guided(common.phase) || self.is_full(slots) {
            self.start_threads(id);
        } else {
            self.queue.push((Reverse(later), id, Movers::Unstarted));
        }
    }

    /// Whether so many threads run that there are hardly any left to start.
    fn is_full(&self, slots: &[Slot<M::Role>]) -> bool {
        slots.len() >= self.entries.len()
            && self.world.threads.classes.iter().all(|it| it.copies == 1)
    }

    fn start_threads(&mut self, id: StateId) {
        for class in self.entries.indices() {
            let threads = &mut self.world.threads;
            let slots = self.space.slots(id);
            threads.cost.work += slots.len() as u64 / 8;
            let running = slots.iter().filter(|slot| threads.class(slot.local) == class).count();
            if running < threads.classes[class].copies as usize {
                self.advance(id, None, self.fresh_slot(class));
            }
        }
    }

    fn fresh_slot(&self, class: ClassId) -> Slot<M::Role> {
        Slot { local: self.entries[class], role: M::Role::default() }
    }

    /// Lower is sooner: the run's length, weighted by the square of the threads that it takes.
    fn priority(&self, slots: &[Slot<M::Role>], score: Score, starting: usize) -> u32 {
        let threads = &self.world.threads;
        let thread = |slot: &Slot<M::Role>| threads.classes[threads.class(slot.local)].thread;
        let off_cycle = slots.iter().filter(|slot| !self.model.favours(thread(slot))).count();
        let count = (slots.len() + off_cycle + starting).saturating_sub(score.guided.into());
        let weight = u32::try_from(count.max(2) - 1).unwrap_or(u32::MAX).saturating_pow(2);
        score.length.saturating_add(1).saturating_mul(weight)
    }

    /// Lets one thread of state `from` move; `index` is its place among the slots, if it has one.
    fn advance(&mut self, from: StateId, index: Option<usize>, slot: Slot<M::Role>) {
        let state = self.space.state(from);
        // A change of threads costs a little, which makes witnesses easier to read.
        let switches = state.arrival.is_some_and(|arrival| arrival.after != slot);
        let start = Position { common: state.common, slot, score: state.score };
        self.scratch.hops.clear();
        self.branch(start.costing(switches.into()));

        let mut allowance = MAX_FUSED_STEPS;
        while let (Some((mut next, hop, then)), Some(depth)) =
            (self.scratch.pending.pop(), self.scratch.depths.pop())
        {
            self.scratch.hops.truncate(depth);
            self.scratch.hops.push(hop);
            let same = |at: &Position<M>| at.slot == next.slot && at.common == next.common;
            let arrival = Arrival { from, before: slot, after: next.slot };
            match then {
                Then::Report => self.report(next.common, arrival),
                _ if self.scratch.trail[..=depth].iter().any(same) => {}
                Then::Fuse if allowance > 0 => {
                    allowance -= 1;
                    self.branch(next);
                }
                Then::Fuse => self.store(next.costing(1), index, arrival),
                Then::Store => {
                    if next.score.progress > start.score.progress {
                        next.score.length -= u32::from(switches);
                        next.score.guided += u16::from(index.is_none());
                    }
                    self.store(next, index, arrival);
                }
            }
        }
    }

    /// Queues the successors of `at`, which the current hops lead to.
    fn branch(&mut self, at: Position<M>) {
        let Scratch { pending, depths, hops, trail, .. } = &mut self.scratch;
        trail.truncate(hops.len());
        trail.push(at);
        self.model.successors(&mut self.world, &at, pending);
        self.world.threads.cost.work += 1 + (pending.len() - depths.len()) as u64;
        // Ways that part may meet again, which only a stored state would notice.
        let added = &mut pending[depths.len()..];
        if !hops.is_empty() && added.iter().filter(|next| next.2 == Then::Fuse).count() > 1 {
            for (next, _, then) in added.iter_mut().filter(|next| next.2 == Then::Fuse) {
                (*next, *then) = (next.costing(1), Then::Store);
            }
        }
        depths.resize(pending.len(), hops.len());
    }

    fn report(&mut self, common: Common<M::Phase>, arrival: Arrival<M::Role>) {
        if !self.model.cares_for(common.phase) {
            return;
        }
        let schedule = (!common.doubtful)
            .then(|| self.space.schedule(&self.world.threads, arrival, &self.scratch.hops));
        self.model.report(&mut self.world, common.phase, schedule);
    }

    fn store(&mut self, next: Position<M>, index: Option<usize>, arrival: Arrival<M::Role>) {
        let is_fresh = next.slot == self.fresh_slot(self.world.threads.class(next.slot.local));
        let Scratch { slots, hops, .. } = &mut self.scratch;
        slots.clear();
        slots.extend_from_slice(self.space.slots(arrival.from));
        if let Some(index) = index {
            slots.remove(index);
        }
        if !is_fresh {
            slots.insert(slots.partition_point(|slot| *slot < next.slot), next.slot);
        }
        let cost = &mut self.world.threads.cost;
        let way = (Some(arrival), &hops[..]);
        if let Some(id) = self.space.insert((next.common, slots), next.score, way, cost) {
            let priority = self.priority(&self.scratch.slots, next.score, 0);
            self.queue.push((Reverse(priority), id, Movers::Running));
        }
    }
}
