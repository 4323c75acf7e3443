//! Failed rounds of wait loops, found by running them.
//!
//! A round fails when the thread is forced back to a loop's head, having changed no memory and no
//! live register since it was last there.

use index_vec::{IndexVec, index_vec};

use super::interpreter::{Interpreter, Local, Move};
use crate::program::{Cell, Liveness, Op, PointId, Value};

/// How many moves ahead the way back to a head may lie.
const LOOKAHEAD: usize = 24;
/// What reads that are still to come are taken to find.
const FUTURE_VALUES: std::ops::RangeInclusive<Value> = -1..=4;

/// A thread's visits to loop heads since it last changed memory.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Visits {
    /// Its live state when it was last at each.
    states: Vec<Local>,
    /// Whether it has made an access since the latest visit.
    pub accessed: bool,
}

pub struct Waits<'a> {
    interpreter: &'a Interpreter<'a>,
    liveness: Liveness,
    is_head: IndexVec<PointId, bool>,
}

impl<'a> Waits<'a> {
    pub fn new(interpreter: &'a Interpreter<'a>) -> Self {
        let program = interpreter.program;
        let mut waits = Self {
            interpreter,
            liveness: Liveness::of(program, &interpreter.flow),
            is_head: index_vec![false; program.points.len()],
        };
        let mut seen = index_vec![false; program.points.len()];
        for thread in &program.threads {
            waits.mark_heads(thread.entry, &mut Vec::new(), &mut seen);
        }
        waits
    }

    /// Marks the targets of a depth-first search's back edges.
    fn mark_heads(
        &mut self,
        point: PointId,
        path: &mut Vec<PointId>,
        seen: &mut IndexVec<PointId, bool>,
    ) {
        // A `while (*)` may give up before any round, so it waits for nothing.
        let steps = self.interpreter.flow.outgoing(point).iter();
        let free_choices =
            steps.filter(|&&step| self.interpreter.program.steps[step].op == Op::Skip);
        self.is_head[point] |= path.contains(&point) && free_choices.count() < 2;
        if std::mem::replace(&mut seen[point], true) {
            return;
        }
        path.push(point);
        for &step in self.interpreter.flow.outgoing(point) {
            self.mark_heads(self.interpreter.program.steps[step].to, path, seen);
        }
        path.pop();
    }

    /// Notes that the thread has come to `local`.
    pub fn arrive(&self, visits: &mut Visits, local: &Local) {
        if self.is_head[local.point] {
            visits.states.retain(|visit| visit.point != local.point);
            visits.states.push(self.live_part(local));
            visits.accessed = false;
        }
    }

    /// Whether the round has failed: the thread gets back to a head with no further access.
    pub fn has_failed(&self, visits: &Visits, local: &Local) -> bool {
        self.is_forced_back(visits, local, false, LOOKAHEAD)
    }

    /// Whether a round has made an access and will fail, whatever its remaining reads find.
    pub fn is_doomed(&self, visits: &Visits, local: &Local) -> bool {
        visits.accessed && self.is_forced_back(visits, local, true, LOOKAHEAD)
    }

    fn is_forced_back(&self, visits: &Visits, local: &Local, reading: bool, fuel: usize) -> bool {
        if visits.states.is_empty() || fuel == 0 {
            return false;
        }
        if self.is_head[local.point] && visits.states.iter().any(|visit| visit.point == local.point)
        {
            return visits.states.contains(&self.live_part(local));
        }
        let goes_back = |content: Value| {
            let moves = self.interpreter.moves(local, &|_| content);
            !moves.is_empty()
                && moves.iter().all(|taken| {
                    (taken.accesses.is_empty() || reading && !changes_memory(taken, &|_| content))
                        && self.is_forced_back(visits, &taken.after, reading, fuel - 1)
                })
        };
        if reading && self.interpreter.ops_at(local.point).any(|op| op.is_read() || op.drains()) {
            FUTURE_VALUES.into_iter().all(goes_back)
        } else {
            goes_back(0)
        }
    }

    fn live_part(&self, local: &Local) -> Local {
        let mut live = local.clone();
        for (register, value) in live.registers.iter_mut_enumerated() {
            if !self.liveness.is_live(local.point, register) {
                *value = 0;
            }
        }
        live
    }
}

/// Any plain store counts as a change, but not a block that writes back what is there.
pub fn changes_memory(taken: &Move, view: &dyn Fn(Cell) -> Value) -> bool {
    taken.writes().any(|(cell, value)| !taken.drains || view(cell) != value)
}
