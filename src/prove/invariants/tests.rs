//! Lets tests hold the invariants against concrete states.

use index_vec::{IndexVec, index_vec};

use super::interference::ThreadContext;
use super::locks::Cases;
use super::solution::Solution;
use super::transfer::Transfer;
use super::vars::{self, TID};
use crate::program::{Cell, PointId, RegisterId, ThreadId, Value};
use crate::prove::domains::{Constraint, Numeric, Values, Var};

/// One thread's view of an SC state, outside any block.
pub struct ThreadState<'a> {
    pub point: PointId,
    pub tid: Value,
    pub register: &'a dyn Fn(RegisterId) -> Value,
    pub memory: &'a dyn Fn(Cell) -> Value,
}

/// For each point, all that can hold while a thread stands there.
pub(super) fn stable_states<D: Numeric>(
    transfer: &Transfer<D>,
    threads: &IndexVec<ThreadId, Vec<Cases<D>>>,
) -> IndexVec<PointId, D> {
    let Transfer { setting, plan, interference, .. } = transfer;
    let mut stable = index_vec![D::bottom(); setting.program.points.len()];
    for (thread, states) in threads.iter_enumerated() {
        for (&point, cases) in setting.graphs[thread].nodes.iter().zip(states) {
            for (locks, state) in cases.iter() {
                let context =
                    ThreadContext::of(thread, locks.with(plan.tickets.held_at(point)), state);
                let state =
                    interference.stabilise(state.clone(), Some(&context), &mut setting.budget());
                stable[point] = stable[point].join(&state.unwrap_or_else(D::top));
            }
        }
    }
    stable
}

pub(super) fn admits<D: Numeric>(solution: &Solution<D>, state: &ThreadState) -> bool {
    let value = |var: Var| match (vars::as_cell(var), vars::as_register(var)) {
        (Some(cell), _) => (state.memory)(solution.plan.tracked[cell].cell),
        (_, Some(register)) => (state.register)(register),
        _ if var == TID => state.tid,
        _ => panic!("{var:?} outlived its step"),
    };
    let holds = |constraint| match constraint {
        Constraint::Among(var, values) => values.contains(value(var)),
        Constraint::Equal(a, b) => value(a) == value(b),
        Constraint::SumAtMost(a, b, bound) => {
            let signed = [a, b].map(|x| i128::from(value(x.var)) * if x.negative { -1 } else { 1 });
            signed[0] + signed[1] <= bound.into()
        }
    };
    let in_range = |cell: Cell| {
        solution
            .memory
            .load(cell.region, &Values::exactly(cell.index))
            .contains((state.memory)(cell))
    };
    let invariant = &solution.at_points[state.point];
    !invariant.is_bottom()
        && invariant.constraints().into_iter().all(holds)
        && solution.plan.tracked.iter().all(|tracked| in_range(tracked.cell))
}
