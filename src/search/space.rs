//! The visited states, packed, each with the way that it was first reached.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use index_vec::IndexVec;
use rustc_hash::FxBuildHasher;

use super::copies::ClassId;
use super::cost::Cost;
use super::maps::MapId;
use super::threads::{Effect, LocalId, MoveId, Threads};
use crate::id::define_id;
use crate::program::Value;
use crate::search::machine::{Actor, Command, Schedule};

define_id! {
    /// A visited state.
    StateId
}

/// A running thread: its local state, and what the model keeps for it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot<R> {
    pub local: LocalId,
    pub role: R,
}

/// The part of a state that all threads share.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Common<P> {
    pub memory: MapId,
    pub phase: P,
    /// The run has passed an approximate step.
    pub doubtful: bool,
}

/// How promising the way to a state is.
#[derive(Clone, Copy, Default)]
pub struct Score {
    /// The weighted number of steps.
    pub length: u32,
    /// How many accesses of the static cycle the run has followed.
    pub progress: u16,
    /// How many threads started with such an access.
    pub guided: u16,
}

/// One move or flush on the way to a state.
#[derive(Clone, Copy)]
pub enum Hop {
    Take(MoveId),
    /// The move's store goes to the buffer.
    Delay(MoveId),
    Load {
        load: MoveId,
        chosen: Value,
        guess: Option<Value>,
    },
    Flush,
}

/// What one thread did to get from one state to the next.
#[derive(Clone, Copy)]
pub struct Arrival<R> {
    pub from: StateId,
    pub before: Slot<R>,
    pub after: Slot<R>,
}

pub struct State<P, R> {
    pub common: Common<P>,
    pub score: Score,
    pub arrival: Option<Arrival<R>>,
    /// Where its slots and hops end; they start where those of the state before end.
    slots_end: usize,
    hops_end: usize,
}

/// Slots are sorted, and threads that have not started have none, so that states which differ only
/// in which copy is which are the same.
pub struct Space<P, R> {
    states: IndexVec<StateId, State<P, R>>,
    slots: Vec<Slot<R>>,
    hops: Vec<Hop>,
    /// With half of each hash, so that growing the table does not touch the states.
    index: HashTable<(StateId, u32)>,
}

impl<P: Copy + Eq + Hash, R: Copy + Eq + Hash> Space<P, R> {
    pub fn new() -> Self {
        const ROOM: usize = 56;
        Self {
            states: IndexVec::with_capacity(ROOM),
            slots: Vec::with_capacity(2 * ROOM),
            hops: Vec::with_capacity(2 * ROOM),
            index: HashTable::with_capacity(ROOM),
        }
    }

    pub fn state(&self, id: StateId) -> &State<P, R> {
        &self.states[id]
    }

    pub fn slots(&self, id: StateId) -> &[Slot<R>] {
        slice_of(&self.states, &self.slots, id, |state| state.slots_end)
    }

    /// Adds a state, unless it is known.
    pub fn insert(
        &mut self,
        (common, slots): (Common<P>, &[Slot<R>]),
        score: Score,
        (arrival, hops): (Option<Arrival<R>>, &[Hop]),
        cost: &mut Cost,
    ) -> Option<StateId> {
        let spread = |half: u32| u64::from(half) << 32 | u64::from(half);
        let half = FxBuildHasher.hash_one((common, slots)) as u32;
        let same = |&(id, other): &(StateId, u32)| {
            other == half
                && self.states[id].common == common
                && slice_of(&self.states, &self.slots, id, |state| state.slots_end) == slots
        };
        cost.work += 1 + slots.len() as u64 / 8;
        let Entry::Vacant(entry) = self.index.entry(spread(half), same, |known| spread(known.1))
        else {
            return None;
        };
        self.slots.extend_from_slice(slots);
        self.hops.extend_from_slice(hops);
        let (slots_end, hops_end) = (self.slots.len(), self.hops.len());
        let id = self.states.push(State { common, score, arrival, slots_end, hops_end });
        entry.insert((id, half));
        cost.states += 1;
        cost.keep::<(State<P, R>, [u64; 4])>(1);
        cost.keep::<Slot<R>>(slots.len());
        cost.keep::<Hop>(hops.len());
        Some(id)
    }

    /// The schedule that leads to `last.from` and goes on with `hops`.
    pub fn schedule(&self, threads: &Threads, last: Arrival<R>, hops: &[Hop]) -> Schedule {
        let earlier = |&(arrival, _): &(Arrival<R>, &[Hop])| {
            let hops = slice_of(&self.states, &self.hops, arrival.from, |state| state.hops_end);
            Some((self.states[arrival.from].arrival?, hops))
        };
        let legs: Vec<_> = std::iter::successors(Some((last, hops)), earlier).collect();

        let mut schedule = Schedule::default();
        let mut running: Vec<(Slot<R>, ClassId, Actor)> = Vec::new();
        for &(Arrival { before, after, .. }, hops) in legs.iter().rev() {
            // Copies in the same slot are interchangeable.
            let mover = running.iter().position(|entry| entry.0 == before).unwrap_or_else(|| {
                let id = threads.class(before.local);
                let class = threads.classes[id];
                let started = running.iter().filter(|entry| entry.1 == id).count() as u32;
                let actor = Actor { thread: class.thread, tid: class.tid.unwrap_or(started) };
                running.push((before, id, actor));
                running.len() - 1
            });
            running[mover].0 = after;
            hops.iter().for_each(|&hop| append(&mut schedule, threads, running[mover].2, hop));
        }
        schedule
    }
}

fn slice_of<'a, S, T>(
    states: &IndexVec<StateId, S>,
    items: &'a [T],
    id: StateId,
    end: impl Fn(&S) -> usize,
) -> &'a [T] {
    let start = id.index().checked_sub(1).map_or(0, |before| end(&states[before]));
    &items[start..end(&states[id])]
}

fn append(schedule: &mut Schedule, threads: &Threads, actor: Actor, hop: Hop) {
    let (Hop::Take(id) | Hop::Delay(id) | Hop::Load { load: id, .. }) = hop else {
        return schedule.turns.push((actor, Command::Flush));
    };
    let first = schedule.turns.len();
    let decisions = threads.decisions(id);
    schedule.turns.extend(decisions.map(|(step, choice)| (actor, Command::Take { step, choice })));
    let last = threads.get(id);
    match (hop, last.effect) {
        (Hop::Delay(_), _) => schedule.turns[first].1 = Command::Delay(last.step),
        (Hop::Load { chosen, guess, .. }, Effect::Load(cell)) => {
            schedule.turns[first].1 = Command::Take { step: last.step, choice: chosen };
            schedule.initial.extend(guess.map(|value| (threads.cell(cell), value)));
        }
        _ => {}
    }
    schedule.turns[first..].reverse();
}
