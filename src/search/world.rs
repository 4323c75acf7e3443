//! Threads and memory together: what every model builds its steps from.

use fixedbitset::FixedBitSet;
use smallvec::SmallVec;

use super::cost::Incompleteness;
use super::maps::{CellId, MapId, Maps};
use super::samples::rarity;
use super::sharing::private_accesses;
use super::threads::{LoadResult, MoveId, Threads};
use crate::program::{Flow, Program, StepId, Value};
use crate::prove::guards::Guards;

pub struct World<'a> {
    pub threads: Threads<'a>,
    pub maps: Maps,
    private: FixedBitSet,
}

/// One way in which a load goes.
#[derive(Clone, Copy)]
pub struct Reading {
    pub result: LoadResult,
    /// Differs from the memory before only by `guess`.
    pub memory: MapId,
    /// The value tried for a cell that may start at any.
    pub guess: Option<Value>,
    /// What its choices of samples cost.
    pub rarity: u32,
}

impl<'a> World<'a> {
    pub fn new(program: &'a Program, flow: &'a Flow, guards: &'a Guards) -> Self {
        let threads = Threads::new(program, flow, guards);
        Self { threads, maps: Maps::new(), private: private_accesses(program) }
    }

    /// Whether no other thread can tell when this access happens.
    pub fn is_private(&self, step: StepId) -> bool {
        self.private.contains(step.index())
    }

    /// `None` for a cell that may start at any value and has not been touched.
    pub fn content(&self, memory: MapId, cell: CellId) -> Option<Value> {
        self.maps.get(memory, cell).or_else(|| self.threads.initial_value(cell))
    }

    pub fn store(&mut self, memory: MapId, cell: CellId, value: Value) -> MapId {
        let entry = Some(value).filter(|&value| self.threads.initial_value(cell) != Some(value));
        self.maps.with(memory, cell, entry, &mut self.threads.cost)
    }

    /// `map` with `cell` set to `value`, whatever the cell starts at.
    pub fn insert(&mut self, map: MapId, cell: CellId, value: Value) -> MapId {
        self.maps.with(map, cell, Some(value), &mut self.threads.cost)
    }

    /// The ways in which `load` can go, when the thread's buffer holds `buffered` for its cell.
    pub fn load(
        &mut self,
        load: MoveId,
        memory: MapId,
        cell: CellId,
        buffered: Option<Value>,
    ) -> SmallVec<[Reading; 1]> {
        let mut readings = SmallVec::new();
        let mut read = |world: &mut Self, found, memory, guess, guess_rank| {
            for (rank, result) in (0..).zip(world.threads.results(load, found)) {
                let rarity = rarity(guess_rank) + rarity(rank);
                readings.push(Reading { result, memory, guess, rarity });
            }
        };
        if let Some(found) = buffered.or_else(|| self.content(memory, cell)) {
            read(self, found, memory, None, 0);
        } else {
            let step = self.threads.get(load).step;
            self.threads.cost.note(Incompleteness::UnknownMemory(step));
            for (rank, guess) in (0..).zip(self.threads.samples(step)) {
                let memory = self.store(memory, cell, guess);
                read(self, guess, memory, Some(guess), rank);
            }
        }
        readings
    }
}
