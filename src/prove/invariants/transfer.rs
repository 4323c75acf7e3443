//! The abstract meaning of each step.
//!
//! A state describes the cells as of the thread's latest access. Other threads' stores are let in
//! only before the next one, so that a test on a loaded value also says what the cell held.

use super::interference::{Interference, ThreadContext};
use super::locks::{Cases, LockSet};
use super::memory::Memory;
use super::plan::Plan;
use super::setting::{Setting, Work};
use super::vars::{self, INDEX, TID, Terms, TrackedId, VALUE};
use crate::program::{Copies, Expr, Op, RegionId, StepId, ThreadId};
use crate::prove::domains::{Assume, Lattice, Numeric, Term, Values};

/// What a step showed on its way, beyond its result.
pub struct Observation<D> {
    /// For an access: the states at it, with [`INDEX`] and [`VALUE`] set, before any store.
    pub access: Cases<D>,
    /// The locks that the step may reset without holding them.
    pub stray: LockSet,
    pub assert_may_fail: bool,
}

impl<D: Lattice> Observation<D> {
    pub fn new() -> Self {
        Self { access: Cases::bottom(), stray: LockSet::NONE, assert_may_fail: false }
    }
}

pub struct Transfer<'a, D> {
    pub setting: &'a Setting<'a>,
    pub plan: &'a Plan,
    pub memory: Memory,
    pub interference: Interference<'a, D>,
    pub work: Work,
}

impl<'a, D: Numeric> Transfer<'a, D> {
    pub fn new(setting: &'a Setting<'a>, plan: &'a Plan) -> Self {
        let (memory, interference) =
            (Memory::initial(setting.program), Interference::none(setting, plan));
        Self { setting, plan, memory, interference, work: setting.budget() }
    }

    pub fn entry(&self, thread: ThreadId) -> Cases<D> {
        let thread = &self.setting.program.threads[thread];
        let last_tid = match thread.copies {
            Copies::Exactly(copies) => i64::from(copies) - 1,
            Copies::Any => i64::MAX,
        };
        let mut state = D::top();
        state.restrict(TID, &Values::between(0, last_tid));
        for (cell, tracked) in self.plan.tracked.iter_enumerated() {
            state.restrict(
                vars::of_cell(cell),
                &tracked.initial.map_or(Values::ANY, Values::exactly),
            );
        }
        for &register in self.setting.liveness.surely_tracked_at(thread.entry) {
            state.restrict(vars::of_register(register), &Values::exactly(0));
        }
        Cases::single(LockSet::NONE, state)
    }

    /// The states after the step; `None` if the budget is spent.
    pub fn apply(
        &mut self,
        id: StepId,
        before: &Cases<D>,
        mut seen: Option<&mut Observation<D>>,
    ) -> Option<Cases<D>> {
        let Setting { program, liveness, .. } = self.setting;
        let step = &program.steps[id];
        let mut after = Cases::bottom();
        for (locks, state) in before.iter() {
            self.work.spend(3 * state.weight())?;
            let locks = locks.common(self.interference.valid_locks);
            for (locks, mut state) in
                self.apply_case(id, locks, state.clone(), seen.as_deref_mut())?
            {
                state.retain(|var| match vars::as_register(var) {
                    Some(register) => liveness.is_live(step.to, register),
                    None => var != INDEX && var != VALUE,
                });
                after.add(locks, state);
            }
        }
        Some(after)
    }

    fn apply_case(
        &mut self,
        id: StepId,
        locks: LockSet,
        mut state: D,
        seen: Option<&mut Observation<D>>,
    ) -> Option<Outcomes<D>> {
        let program = self.setting.program;
        let step = &program.steps[id];
        let Terms { index, operand, guard } = &self.setting.terms[id];
        let held = locks.with(self.plan.tickets.held_at(step.from));
        if !program.in_block(id) && (step.op.address().is_some() || step.op == Op::BeginAtomic) {
            let context = ThreadContext::of(program.thread_of(id), held, &state);
            state = self.interference.stabilise(state, Some(&context), &mut self.work)?;
        }
        match &step.op {
            Op::Skip | Op::Fence(_) | Op::BeginAtomic | Op::EndAtomic => {}
            Op::Assign { register, .. } => state.assign(vars::of_register(*register), operand),
            Op::Choose { register } => state.forget(vars::of_register(*register)),
            Op::Assume(_) => self.learn(&mut state, operand)?,
            Op::Assert(_) => {
                if let Some(seen) = seen {
                    let mut failing = state.clone();
                    failing.assume(operand, false);
                    seen.assert_may_fail |= !failing.is_bottom();
                }
            }
            Op::Read { register, address } | Op::Havoc { register, address, .. } => {
                state.assign(INDEX, index);
                self.load(&mut state, address.region);
                if let Op::Havoc { .. } = step.op {
                    state.forget(vars::of_register(*register));
                    self.learn(&mut state, operand)?;
                } else {
                    state.assign(vars::of_register(*register), &Expr::Var(VALUE));
                }
                self.learn(&mut state, guard)?;
                // A load that counts only when it ends the wait for a ticket shows the lock held.
                let held = held.with(self.plan.tickets.held_at(step.to));
                seen.into_iter().for_each(|seen| seen.access.add(held, state.clone()));
            }
            Op::Write { address, .. } => {
                state.assign(INDEX, index);
                state.assign(VALUE, operand);
                let (stray, outcomes) = self.store(id, address.region, locks, &state);
                if let Some(seen) = seen {
                    seen.stray = seen.stray.with(stray);
                    seen.access.add(held, state);
                }
                return Some(outcomes);
            }
        }
        Some(smallvec::smallvec![(locks, state)])
    }

    /// Assumes the condition. Where that shows a cell to have been written, all holds that does
    /// from its first store on: this is what has happened before a thread passes a wait.
    fn learn(&mut self, state: &mut D, condition: &Term) -> Option<()> {
        if *condition == Expr::Const(1) {
            return Some(());
        }
        let may_be_fresh = |state: &D, cell: TrackedId| {
            self.plan.tracked[cell]
                .initial
                .is_some_and(|value| state.values(vars::of_cell(cell)).contains(value))
        };
        let loaded =
            self.plan.tracked.indices().filter(|&cell| state.is_related(vars::of_cell(cell)));
        let undecided: Vec<_> = loaded.filter(|&cell| may_be_fresh(state, cell)).collect();
        state.assume(condition, true);
        for cell in undecided {
            if !state.is_bottom() && !may_be_fresh(state, cell) {
                *state = state.meet(self.interference.once_written(cell, &mut self.work)?);
            }
        }
        Some(())
    }

    /// Gives [`VALUE`] the content of the cell at [`INDEX`].
    fn load(&self, state: &mut D, region: RegionId) {
        let index = state.values(INDEX);
        if let Some(cell) = index.single().and_then(|index| self.plan.find(region, index)) {
            state.restrict(vars::of_cell(cell), &self.plan.tracked[cell].range);
            return state.assign(VALUE, &Expr::Var(vars::of_cell(cell)));
        }
        let at = |index| match self.plan.find(region, index) {
            Some(cell) => self.current(state, cell),
            None => self.memory.load(region, &Values::exactly(index)),
        };
        let values = match index.members() {
            Some(members) => members.iter().fold(Values::NONE, |all, &index| all.join(&at(index))),
            None => self.memory.load(region, &index),
        };
        state.restrict(VALUE, &values);
    }

    fn current(&self, state: &D, cell: TrackedId) -> Values {
        state.values(vars::of_cell(cell)).meet(&self.plan.tracked[cell].range)
    }

    /// The locks that the store may reset without holding them, and the cases after it.
    fn store(
        &self,
        id: StepId,
        region: RegionId,
        mut locks: LockSet,
        before: &D,
    ) -> (LockSet, Outcomes<D>) {
        let (index, value) = (before.values(INDEX), before.values(VALUE));
        let (mut state, mut stray) = (before.clone(), LockSet::NONE);
        let mut outcomes = Outcomes::new();
        for cell in self.plan.touched(region, index) {
            let (var, lock) = (vars::of_cell(cell), LockSet::of_cell(cell));
            let free =
                self.interference.valid_locks.meets(lock).then(|| self.plan.tracked[cell].free());
            let current = self.current(before, cell);
            match free {
                Some(free) if value.contains(free) => {
                    if !locks.meets(lock) && current != Values::exactly(free) {
                        stray = stray.with(lock);
                    }
                    locks = locks.without(lock);
                }
                Some(free) if index.single().is_some() && self.setting.program.in_block(id) => {
                    let mut taking = state.clone();
                    taking.restrict(var, &Values::exactly(free));
                    taking.assign(var, &Expr::Var(VALUE));
                    outcomes.push((locks.with(lock), taking));
                    state.restrict(var, &current.without(free));
                }
                _ => {}
            }
            let untouched = index.single().is_none().then(|| state.clone());
            state.assign(var, &Expr::Var(VALUE));
            if let Some(untouched) = untouched {
                state = untouched.join(&state);
            }
        }
        outcomes.push((locks, state));
        (stray, outcomes)
    }
}

type Outcomes<D> = smallvec::SmallVec<[(LockSet, D); 2]>;
