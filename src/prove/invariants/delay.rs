//! How far a thread can get while one of its stores is delayed.
//!
//! Until that store leaves the buffer, memory stays as other threads can make it while this one
//! stands just before the store. The thread sees that memory under its own buffered stores.

use rustc_hash::FxHashSet;

use super::footprint::Footprint;
use super::plan::Plan;
use super::setting::{Setting, Work};
use super::solution::Solution;
use super::vars::{self, INDEX, Terms, VALUE};
use crate::program::{Op, RegionId, StepId};
use crate::prove::domains::{Assume, Constraint, Graph, Intervals, Lattice, Numeric, Values};

/// The loads that follow the store before a fence, and whether each can happen during the delay;
/// `None` if the budget is spent.
pub fn loads_during_delay<D: Numeric>(
    setting: &Setting,
    solution: &Solution<D>,
    store: &Footprint<D>,
    work: &mut Work,
) -> Option<Vec<(StepId, bool)>> {
    let Setting { program, flow, .. } = setting;
    let graph = Graph::from_entry(program.steps[store.step].to, |point| {
        let steps = flow.outgoing(point).iter().map(|&step| (step, &program.steps[step]));
        steps
            .filter(|(id, step)| solution.runs[*id] && !step.op.drains())
            .map(|(id, step)| (id, step.to))
    });
    work.spend(16 * graph.nodes.len())?;

    let mut entry = Intervals::top();
    for constraint in store.state.constraints() {
        if let Constraint::Among(var, values) = constraint {
            entry.restrict(var, &values);
        }
    }
    buffer(&solution.plan, &mut entry, program.steps[store.step].op.address()?.region);

    let mut taken = FxHashSet::default();
    graph.ascend(&entry, &setting.thresholds, &mut |step, before: &Intervals| {
        work.spend(3 * before.weight())?;
        let after = apply(setting, solution, step, before.clone());
        taken.extend((!after.is_bottom()).then_some(step));
        Some(after)
    })?;
    let loads =
        graph.all_edges().map(|edge| edge.1).filter(|&step| program.steps[step].op.is_read());
    Some(loads.map(|load| (load, taken.contains(&load))).collect())
}

/// A cell's variable stands for all that the thread may see there, so loads never narrow it.
fn apply<D: Numeric>(
    setting: &Setting,
    solution: &Solution<D>,
    id: StepId,
    mut state: Intervals,
) -> Intervals {
    let (step, plan) = (&setting.program.steps[id], &solution.plan);
    let summary = solution.footprints[id].as_ref().map(|footprint| footprint.summary);
    let Terms { index, operand, guard } = &setting.terms[id];
    let index = state.evaluate(index).meet(&summary.map_or(Values::NONE, |summary| summary.index));
    match &step.op {
        Op::Assign { register, .. } => state.assign(vars::of_register(*register), operand),
        Op::Assume(_) => state.assume(operand, true),
        Op::Read { register, address } => {
            let cell = index.single().and_then(|index| plan.find(address.region, index));
            let visible = cell.map_or(Values::ANY, |cell| state.values(vars::of_cell(cell)));
            state.forget(vars::of_register(*register));
            state.restrict(
                vars::of_register(*register),
                &visible.meet(&summary.map_or(Values::NONE, |s| s.value)),
            );
        }
        Op::Write { address, .. } => {
            state.restrict(INDEX, &index);
            state.assign(VALUE, operand);
            buffer(plan, &mut state, address.region);
        }
        op => {
            op.target().into_iter().for_each(|register| state.forget(vars::of_register(register)))
        }
    }
    state.assume(guard, true);
    state.retain(|var| {
        vars::as_register(var).is_none_or(|register| setting.liveness.is_live(step.to, register))
    });
    state
}

/// Makes the store of [`VALUE`] at [`INDEX`] visible to the thread, and forgets those two.
fn buffer(plan: &Plan, state: &mut Intervals, region: RegionId) {
    let (index, value) = (state.values(INDEX), state.values(VALUE));
    for var in plan.touched(region, index).map(vars::of_cell) {
        let visible = if index.single().is_some() { value } else { value.join(&state.values(var)) };
        state.forget(var);
        state.restrict(var, &visible);
    }
    state.retain(|var| var != INDEX && var != VALUE);
}
