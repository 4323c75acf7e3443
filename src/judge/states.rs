//! The states that a program reaches, under SC or under TSO.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::interpreter::{Interpreter, Local};
use crate::program::{Cell, Program, StepId, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Model {
    Sc,
    Tso,
}

/// A state in which no thread is inside an atomic block.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct State {
    pub locals: Vec<Local>,
    /// For each of `locals`, oldest first.
    buffers: Vec<Vec<(Cell, Value)>>,
    /// The cells that have been written.
    pub memory: BTreeMap<Cell, Value>,
}

impl State {
    pub fn content(&self, program: &Program, cell: Cell) -> Value {
        let initial = || program.regions[cell.region].initial_value(cell.index).unwrap_or(0);
        self.memory.get(&cell).copied().unwrap_or_else(initial)
    }
}

pub struct Reached {
    /// In breadth-first order.
    pub states: IndexSet<State, FxBuildHasher>,
    pub failed_asserts: BTreeSet<StepId>,
    /// Whether these are all, for the copies and the chosen values that were tried.
    pub finished: bool,
    /// Whether these are all, for any number of copies and any chosen values.
    pub exhaustive: bool,
}

/// Explores about `max_states` states, with `copies` of each `*` thread.
pub fn reach(program: &Program, model: Model, copies: u32, max_states: usize) -> Reached {
    let interpreter = Interpreter::new(program);
    let locals = interpreter.start(copies);
    let start = State { buffers: vec![Vec::new(); locals.len()], locals, memory: BTreeMap::new() };
    let mut states = IndexSet::from_iter([start]);
    let mut failed_asserts = BTreeSet::new();
    let mut visited = 0;
    while visited < states.len() && states.len() < max_states {
        let state = states[visited].clone();
        visited += 1;
        for (actor, buffer) in state.buffers.iter().enumerate() {
            if let Some(&(cell, value)) = buffer.first() {
                let mut next = state.clone();
                next.buffers[actor].remove(0);
                next.memory.insert(cell, value);
                states.insert(next);
            }
            let view = |cell| {
                let buffered = buffer.iter().rfind(|store| store.0 == cell).map(|store| store.1);
                let stored = buffered.or_else(|| state.memory.get(&cell).copied());
                stored.unwrap_or_else(|| interpreter.initial_value(cell))
            };
            for taken in interpreter.moves(&state.locals[actor], &view) {
                if taken.drains && !buffer.is_empty() {
                    continue;
                }
                let mut next = state.clone();
                if taken.drains || model == Model::Sc {
                    next.memory.extend(taken.writes());
                } else {
                    next.buffers[actor].extend(taken.writes());
                }
                failed_asserts.extend(taken.failed_asserts);
                next.locals[actor] = taken.after;
                states.insert(next);
            }
        }
    }
    let finished = visited == states.len();
    Reached {
        states,
        failed_asserts,
        finished,
        exhaustive: finished && interpreter.is_exhaustive(),
    }
}
