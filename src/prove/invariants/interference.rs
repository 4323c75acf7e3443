//! What the stores of other threads can do to a thread's view of the tracked cells.

use std::ops::Range;

use index_vec::{IndexVec, index_vec};

use super::locks::LockSet;
use super::plan::Plan;
use super::setting::{Setting, Work};
use super::vars::{self, TID, TrackedId, VALUE};
use crate::program::{Expr, StepId, ThreadId};
use crate::prove::domains::{Growth, Lattice, Numeric, Thresholds, Values};

/// The rounds of interference that are widened with thresholds.
const THRESHOLD_ROUNDS: Range<usize> = 3..6;

/// A store to one tracked cell, with the states in which it can happen.
pub struct Effect<D> {
    pub step: StepId,
    pub by: ThreadContext,
    /// Over the tracked cells just before, and [`VALUE`] for what is stored.
    pub before: D,
}

/// A copy of a thread, as far as that limits who can run beside it.
#[derive(Clone, Copy, Debug)]
pub struct ThreadContext {
    pub thread: ThreadId,
    pub locks: LockSet,
    pub tid: Values,
}

impl ThreadContext {
    pub fn of(thread: ThreadId, locks: LockSet, state: &impl Numeric) -> Self {
        Self { thread, locks, tid: state.values(TID) }
    }

    /// Whether the two can be different threads at one moment, given that `valid` are real locks.
    pub fn can_coexist(&self, other: &Self, valid: LockSet) -> bool {
        let same_copy =
            self.thread == other.thread && self.tid.single().is_some() && self.tid == other.tid;
        !same_copy && !self.locks.common(valid).meets(other.locks)
    }
}

pub struct Interference<'a, D> {
    setting: &'a Setting<'a>,
    plan: &'a Plan,
    effects: IndexVec<TrackedId, Vec<Effect<D>>>,
    /// For each cell, what holds once it has been written. Computed on demand.
    once_written: IndexVec<TrackedId, Option<D>>,
    /// The locks that no stray write has voided.
    pub valid_locks: LockSet,
}

impl<'a, D: Numeric> Interference<'a, D> {
    pub fn none(setting: &'a Setting<'a>, plan: &'a Plan) -> Self {
        Self {
            setting,
            plan,
            effects: plan.tracked.iter().map(|_| Vec::new()).collect(),
            once_written: index_vec![None; plan.tracked.len()],
            valid_locks: plan.lock_candidates.with(plan.tickets.all()),
        }
    }

    /// Adds an effect, or grows a known one. True if that told anything new.
    pub fn record(
        &mut self,
        cell: TrackedId,
        effect: Effect<D>,
        growth: Growth,
        work: &mut Work,
    ) -> Option<bool> {
        let effects = &mut self.effects[cell];
        work.spend(effects.len() + effect.before.weight())?;
        match effects
            .iter_mut()
            .find(|old| (old.step, old.by.locks) == (effect.step, effect.by.locks))
        {
            Some(old) if effect.before.leq(&old.before) && effect.by.tid.leq(&old.by.tid) => {
                return Some(false);
            }
            Some(old) => {
                old.before = growth.apply(&old.before, &effect.before);
                old.by.tid = old.by.tid.widen(&effect.by.tid, Thresholds::NONE);
            }
            None => effects.push(effect),
        }
        self.once_written.iter_mut().for_each(|known| *known = None);
        Some(true)
    }

    /// Adds all that others can make of the state while `context` stands still; with no context, all
    /// that anyone can.
    pub fn stabilise(
        &self,
        mut state: D,
        context: Option<&ThreadContext>,
        work: &mut Work,
    ) -> Option<D> {
        // Cells are tried in turn until each has been tried since the last change.
        let cells = self.effects.len();
        let mut untried = cells;
        for (turn, cell) in self.effects.indices().cycle().enumerate() {
            if untried == 0 {
                break;
            }
            let changed = self.interfere(&mut state, cell, context, turn / cells, work)?;
            untried = if changed { cells } else { untried - 1 };
        }
        self.drop_the_obvious(&mut state);
        Some(state)
    }

    /// Lets in each store to the cell once. True if the state grew.
    fn interfere(
        &self,
        state: &mut D,
        cell: TrackedId,
        context: Option<&ThreadContext>,
        round: usize,
        work: &mut Work,
    ) -> Option<bool> {
        let var = vars::of_cell(cell);
        // A store can add nothing to a state that already allows its value in every case.
        let harmless_in =
            |state: &D| if state.is_related(var) { Values::NONE } else { state.values(var) };
        let (mut harmless, mut changed) = (harmless_in(state), false);
        let growth = Growth::in_round(round, THRESHOLD_ROUNDS, &self.setting.thresholds);
        work.spend(2)?;
        for effect in &self.effects[cell] {
            if self.plan.tracked[cell].range.leq(&harmless) {
                break;
            }
            work.spend(1)?;
            let seen =
                context.is_none_or(|context| context.can_coexist(&effect.by, self.valid_locks));
            if !seen || effect.before.values(VALUE).leq(&harmless) {
                continue;
            }
            let weight = state.weight();
            work.spend(weight / 2)?;
            if !state.may_intersect(&effect.before) {
                continue;
            }
            work.spend(3 * weight + effect.before.weight())?;
            if state.weak_update(&effect.before, (var, VALUE), growth) {
                (harmless, changed) = (harmless_in(state), true);
            }
        }
        Some(changed)
    }

    /// What holds of the tracked cells in every state after the first store to `cell`.
    pub fn once_written(&mut self, cell: TrackedId, work: &mut Work) -> Option<&D> {
        if self.once_written[cell].is_none() {
            let mut all = D::bottom();
            for effect in &self.effects[cell] {
                work.spend(2 * effect.before.weight())?;
                let mut after = effect.before.clone();
                after.assign(vars::of_cell(cell), &Expr::Var(VALUE));
                after.forget(VALUE);
                all = all.join(&after);
            }
            self.once_written[cell] = Some(self.stabilise(all, None, work)?);
        }
        self.once_written[cell].as_ref()
    }

    /// Forgets the cells of which no more is known than their range, to keep states small.
    fn drop_the_obvious(&self, state: &mut D) {
        let mut obvious = 0u64;
        for (cell, tracked) in self.plan.tracked.iter_enumerated() {
            let var = vars::of_cell(cell);
            obvious |= u64::from(tracked.range.leq(&state.values(var)) && !state.is_related(var))
                << cell.index();
        }
        state.retain(|var| vars::as_cell(var).is_none_or(|cell| obvious >> cell.index() & 1 == 0));
    }
}
