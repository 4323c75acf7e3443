//! Analyses each thread against the others' stores until nothing changes.

use std::ops::Range;

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

use super::footprint::Footprint;
use super::interference::{Effect, ThreadContext};
use super::locks::{Cases, LockSet};
use super::plan::Plan;
use super::setting::Setting;
use super::solution::Solution;
use super::transfer::{Observation, Transfer};
use super::vars::{self, INDEX, VALUE};
use crate::program::{Op, StepId, ThreadId};
use crate::prove::domains::{Growth, Lattice, Numeric};

/// The rounds in which stores are widened with thresholds.
const THRESHOLD_ROUNDS: Range<usize> = 3..7;
/// After this round the untracked cells may hold anything.
const PATIENT_ROUNDS: usize = 24;

/// `None` if the budget does not suffice.
pub fn solve<D: Numeric>(setting: &Setting, plan: &Plan) -> Option<Solution<D>> {
    let mut transfer = Transfer::<D>::new(setting, plan);
    let mut threads: IndexVec<ThreadId, Vec<Cases<D>>> =
        index_vec![Vec::new(); setting.graphs.len()];
    let mut observed: IndexVec<ThreadId, Observed<D>> =
        threads.iter().map(|_| Vec::new()).collect();
    // The end comes when every thread has been checked since the last new store.
    let mut checked = FxHashSet::default();
    for (turn, thread) in threads.indices().cycle().enumerate() {
        if checked.len() == threads.len() {
            break;
        }
        if turn == PATIENT_ROUNDS * threads.len() {
            transfer.memory.saturate();
            checked.clear();
        }
        if checked.contains(&thread) {
            continue;
        }
        let holds;
        (observed[thread], holds) = match check(&mut transfer, thread, &threads[thread])? {
            Check::Holds(seen) => (seen, true),
            Check::Fails => analyse(&mut transfer, thread, &mut threads[thread])?,
        };
        checked.extend(holds.then_some(thread));
        let growth = Growth::in_round(turn / threads.len(), THRESHOLD_ROUNDS, &setting.thresholds);
        for (step, observation) in &observed[thread] {
            if publish(&mut transfer, *step, observation, growth)? {
                checked.clear();
            }
        }
    }
    #[cfg(test)]
    let at_points = super::tests::stable_states(&transfer, &threads);
    Some(Solution {
        #[cfg(test)]
        at_points,
        ..conclude(transfer, observed.into_iter().flatten().collect())
    })
}

/// The steps that can be taken, with what each showed.
type Observed<D> = Vec<(StepId, Observation<D>)>;

enum Check<D> {
    Holds(Observed<D>),
    Fails,
}

/// Tests that the states cover the thread's entry and every step, without trusting the solver.
fn check<D: Numeric>(
    transfer: &mut Transfer<D>,
    thread: ThreadId,
    states: &[Cases<D>],
) -> Option<Check<D>> {
    if !states.first().is_some_and(|first| transfer.entry(thread).leq(first)) {
        return Some(Check::Fails);
    }
    let mut observed = Vec::new();
    for (from, step, to) in transfer.setting.graphs[thread].all_edges() {
        let mut seen = Observation::new();
        let after = transfer.apply(step, &states[from], Some(&mut seen))?;
        if !after.leq(&states[to]) {
            return Some(Check::Fails);
        }
        if !after.is_bottom() {
            observed.push((step, seen));
        }
    }
    Some(Check::Holds(observed))
}

/// Replaces `states` with ones that hold under the stores known so far. Also says whether they have
/// been checked, which is put off where possible, as further stores may outdate them.
fn analyse<D: Numeric>(
    transfer: &mut Transfer<D>,
    thread: ThreadId,
    states: &mut Vec<Cases<D>>,
) -> Option<(Observed<D>, bool)> {
    let Setting { program, graphs, thresholds, .. } = transfer.setting;
    let (graph, entry) = (&graphs[thread], transfer.entry(thread));
    let mut latest = FxHashMap::default();
    let (widened, overshot) = graph.ascend(&entry, thresholds, &mut |step, before| {
        let stores = program.steps[step].op.is_write();
        let seen = stores.then(|| latest.entry(step).insert_entry(Observation::new()).into_mut());
        transfer.apply(step, before, seen)
    })?;
    if !overshot {
        *states = widened;
        let stores = graph.all_edges().filter_map(|(_, step, _)| latest.remove_entry(&step));
        return Some((stores.collect(), false));
    }
    let mut apply = |step, before: &Cases<D>| transfer.apply(step, before, None);
    for candidate in [graph.descend(&entry, widened.clone(), &mut apply)?, widened] {
        if let Check::Holds(observed) = check(transfer, thread, &candidate)? {
            *states = candidate;
            return Some((observed, true));
        }
    }
    None
}

/// Lets the other threads see a store. True if that told anything new.
fn publish<D: Numeric>(
    transfer: &mut Transfer<D>,
    step: StepId,
    seen: &Observation<D>,
    growth: Growth,
) -> Option<bool> {
    let Transfer { setting, plan, memory, interference, work } = transfer;
    let Op::Write { address, .. } = &setting.program.steps[step].op else { return Some(false) };
    let mut changed = seen.stray != LockSet::NONE;
    interference.valid_locks = interference.valid_locks.without(seen.stray);
    for (locks, state) in seen.access.iter() {
        let (index, value) = (state.values(INDEX), state.values(VALUE));
        changed |= memory.store(address.region, &index, &value, growth);
        for cell in plan.touched(address.region, index) {
            let by = ThreadContext::of(setting.program.thread_of(step), *locks, state);
            let mut before = state.clone();
            before.retain(|var| var == VALUE || vars::as_cell(var).is_some());
            let effect = Effect { step, by, before };
            changed |= interference.record(cell, effect, growth, work)?;
        }
    }
    Some(changed)
}

fn conclude<D: Numeric>(transfer: Transfer<D>, observed: Observed<D>) -> Solution<D> {
    let Transfer { setting, plan, .. } = transfer;
    let steps = setting.program.steps.len();
    let (mut runs, mut may_fail) = (index_vec![false; steps], index_vec![false; steps]);
    let mut footprints = index_vec![None; steps];
    for (step, seen) in observed {
        (runs[step], may_fail[step]) = (true, seen.assert_may_fail);
        footprints[step] = seen
            .access
            .merged()
            .map(|(locks, state)| Box::new(Footprint::new(setting, step, locks, state)));
    }
    Solution {
        runs,
        may_fail,
        footprints,
        #[cfg(test)]
        at_points: IndexVec::new(),
        plan: plan.clone(),
        valid_locks: transfer.interference.valid_locks,
        memory: transfer.memory,
    }
}
