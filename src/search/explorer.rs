//! A best-first walk over a model's states.
//!
//! Short runs of few threads come first, but every state comes in the end. Which threads a run
//! needs is never decided beforehand: one that waits for another just cannot move until that has.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::Hash;

use index_vec::IndexVec;

use super::cast::PartId;
use super::maps::MapId;
use super::space::{Arrival, Common, Hop, Score, Seat, Space, StateId};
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
    pub seat: Seat<M::Role>,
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
        self.seat.local = next;
        self.common.doubtful |= taken.way.approximate;
        self.score.length = self.score.length.saturating_add(taken.way.rarity);
        self
    }

    pub fn after_load(self, load: MoveId, taken: &Move, reading: &Reading) -> (Self, Hop) {
        let mut next = self.moved(taken, reading.outcome.next).costing(reading.rarity);
        next.common.memory = reading.memory;
        (next, Hop::Load { load, chosen: reading.outcome.chosen, guess: reading.guess })
    }

    pub fn costing(mut self, cost: u32) -> Self {
        self.score.length = self.score.length.saturating_add(cost);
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
    Newcomers,
    Running,
}

pub struct Explorer<'a, M: Model> {
    pub world: World<'a>,
    pub model: M,
    space: Space<M::Phase, M::Role>,
    queue: BinaryHeap<(Reverse<u32>, StateId, Movers)>,
    entries: IndexVec<PartId, LocalId>,
    scratch: Scratch<M>,
}

/// Buffers that are kept only to save allocations.
struct Scratch<M: Model> {
    seats: Vec<Seat<M::Role>>,
    pending: Successors<M>,
    /// For each of `pending`, how many hops lead to it.
    depths: Vec<usize>,
    hops: Vec<Hop>,
    /// The position before each of `hops`.
    trail: Vec<Position<M>>,
}

impl<'a, M: Model> Explorer<'a, M> {
    pub fn new(mut world: World<'a>, model: M) -> Self {
        let entries = world.threads.parts.indices().map(|part| world.threads.entry(part)).collect();
        let mut space = Space::new();
        let common = Common { memory: MapId::EMPTY, phase: M::Phase::default(), doubtful: false };
        let start =
            space.insert((common, &[]), Score::default(), (None, &[]), &mut world.threads.ledger);
        let mut queue = BinaryHeap::with_capacity(64);
        queue.extend(start.map(|start| (Reverse(0), start, Movers::Newcomers)));
        let scratch = Scratch {
            seats: Vec::new(),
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
        let useless = common.doubtful && !self.world.threads.ledger.shortfalls().is_empty();
        if useless || !self.model.cares_for(common.phase) {
            return;
        }
        if movers == Movers::Newcomers {
            return self.start_threads(id);
        }

        let seats = self.space.seats(id);
        if let Some(owner) = seats.iter().position(|seat| self.world.threads.in_block(seat.local)) {
            return self.advance(id, Some(owner), seats[owner]);
        }
        for index in 0..seats.len() {
            let seats = self.space.seats(id);
            if index == 0 || seats[index - 1] != seats[index] {
                self.advance(id, Some(index), seats[index]);
            }
        }
        let (seats, score) = (self.space.seats(id), self.space.state(id).score);
        let now = self.priority(seats, score, 0);
        let later = self.priority(seats, score, 1);
        if now == later || self.model.is_guided(common.phase) || self.is_full(seats) {
            self.start_threads(id);
        } else {
            self.queue.push((Reverse(later), id, Movers::Newcomers));
        }
    }

    /// Whether so many threads run that there are hardly any left to start.
    fn is_full(&self, seats: &[Seat<M::Role>]) -> bool {
        seats.len() >= self.entries.len()
            && self.world.threads.parts.iter().all(|it| it.copies == 1)
    }

    fn start_threads(&mut self, id: StateId) {
        for part in self.entries.indices() {
            let threads = &mut self.world.threads;
            let seats = self.space.seats(id);
            threads.ledger.work += seats.len() as u64 / 8;
            let running = seats.iter().filter(|seat| threads.part(seat.local) == part).count();
            if running < threads.parts[part].copies as usize {
                self.advance(id, None, self.fresh_seat(part));
            }
        }
    }

    fn fresh_seat(&self, part: PartId) -> Seat<M::Role> {
        Seat { local: self.entries[part], role: M::Role::default() }
    }

    /// Lower is sooner: the run's length, weighted by the square of the threads that it takes.
    fn priority(&self, seats: &[Seat<M::Role>], score: Score, newcomers: usize) -> u32 {
        let threads = &self.world.threads;
        let thread = |seat: &Seat<M::Role>| threads.parts[threads.part(seat.local)].thread;
        let strangers = seats.iter().filter(|seat| !self.model.favours(thread(seat))).count();
        let crowd = (seats.len() + strangers + newcomers).saturating_sub(score.guided.into());
        let weight = u32::try_from(crowd.max(2) - 1).unwrap_or(u32::MAX).saturating_pow(2);
        score.length.saturating_add(1).saturating_mul(weight)
    }

    /// Lets one thread of state `from` move; `index` is its place among the seats, if it has one.
    fn advance(&mut self, from: StateId, index: Option<usize>, seat: Seat<M::Role>) {
        let state = self.space.state(from);
        // A change of threads costs a little, which makes witnesses easier to read.
        let switches = state.arrival.is_some_and(|arrival| arrival.after != seat);
        let start = Position { common: state.common, seat, score: state.score };
        self.scratch.hops.clear();
        self.branch(start.costing(switches.into()));

        let mut allowance = MAX_FUSED_STEPS;
        while let (Some((mut next, hop, then)), Some(depth)) =
            (self.scratch.pending.pop(), self.scratch.depths.pop())
        {
            self.scratch.hops.truncate(depth);
            self.scratch.hops.push(hop);
            let same = |at: &Position<M>| at.seat == next.seat && at.common == next.common;
            let arrival = Arrival { from, before: seat, after: next.seat };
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
        self.world.threads.ledger.work += 1 + (pending.len() - depths.len()) as u64;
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
        let is_fresh = next.seat == self.fresh_seat(self.world.threads.part(next.seat.local));
        let Scratch { seats, hops, .. } = &mut self.scratch;
        seats.clear();
        seats.extend_from_slice(self.space.seats(arrival.from));
        if let Some(index) = index {
            seats.remove(index);
        }
        if !is_fresh {
            seats.insert(seats.partition_point(|seat| *seat < next.seat), next.seat);
        }
        let ledger = &mut self.world.threads.ledger;
        let way = (Some(arrival), &hops[..]);
        if let Some(id) = self.space.insert((next.common, seats), next.score, way, ledger) {
            let priority = self.priority(&self.scratch.seats, next.score, 0);
            self.queue.push((Reverse(priority), id, Movers::Running));
        }
    }
}
