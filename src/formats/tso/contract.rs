//! Removes the glue with which lowering joins its pieces.
//!
//! Glue stays, as a `Skip`, only where a point would otherwise lose a useful fence site.

use index_vec::{IndexVec, index_vec};

use crate::program::{Flow, Liveness, Op, Point, PointId, Program, StepId, Walk};

/// Why a step exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Real,
    /// A `Skip` that stands for nothing in the source.
    Glue,
    /// Glue into a loop or out of a procedure, where a fence before differs from one after.
    Boundary,
    /// Gives a local the value 0, which matters only if that is used.
    Default,
}

pub fn contract(mut program: Program, mut purposes: IndexVec<StepId, Purpose>) -> Program {
    let flow = Flow::of(&program);
    turn_unused_defaults_to_glue(&mut program, &flow, &mut purposes);
    let (reached, buffered) = (reachable(&program, &flow), after_stores(&program, &flow));
    let mut dropped: IndexVec<StepId, bool> = (program.steps.iter().zip(&purposes))
        .map(|(step, &purpose)| purpose != Purpose::Real && !reached[step.from])
        .collect();

    // Follows each chain of glue to its end, and then merges backwards from there.
    let mut merged: IndexVec<PointId, Option<PointId>> = index_vec![None; program.points.len()];
    let mut chain = Vec::new();
    for mut end in program.points.indices() {
        while merged[end].is_none() {
            merged[end] = Some(end);
            if let [step] = *flow.outgoing(end)
                && matches!(purposes[step], Purpose::Glue | Purpose::Boundary)
            {
                chain.push(step);
                end = program.steps[step].to;
            }
        }
        for step in chain.drain(..).rev() {
            let (from, to) = (program.steps[step].from, program.steps[step].to);
            let target = merged[to].unwrap_or(to);
            let Point { name, fence_site, .. } = program.points[from];
            let survivor = &mut program.points[target];
            let useful_site =
                fence_site.filter(|_| buffered[from] && !flow.outgoing(target).is_empty());
            let inherits =
                target == to && flow.incoming(to) == [step] && survivor.fence_site.is_none();
            let serves_too = purposes[step] == Purpose::Glue && survivor.fence_site.is_some();
            // Where glue runs in a circle, the point at which it was entered keeps its step.
            if from != end && (inherits || serves_too || useful_site.is_none()) {
                survivor.name = survivor.name.or(name);
                survivor.fence_site = if inherits { useful_site } else { survivor.fence_site };
                merged[from] = Some(target);
                dropped[step] = true;
            }
        }
    }
    renumber(program, &dropped, |point| merged[point].unwrap_or(point))
}

fn turn_unused_defaults_to_glue(
    program: &mut Program,
    flow: &Flow,
    purposes: &mut IndexVec<StepId, Purpose>,
) {
    if !purposes.contains(&Purpose::Default) {
        return;
    }
    let liveness = Liveness::of(program, flow);
    for (step, purpose) in program.steps.iter_mut().zip(purposes) {
        let unused = |register| !liveness.is_live(step.to, register);
        if *purpose == Purpose::Default && step.op.target().is_some_and(unused) {
            (step.op, *purpose) = (Op::Skip, Purpose::Glue);
        }
    }
}

/// Whether a store may be in the buffer at each point.
fn after_stores(program: &Program, flow: &Flow) -> IndexVec<PointId, bool> {
    let stores = program.steps.iter().filter(|step| step.op.is_write());
    let starts = stores.map(|step| step.to).filter(|&point| !program.points[point].in_block);
    let later = Walk::forwards(program, flow, starts.clone());
    let mut buffered = index_vec![false; program.points.len()];
    for point in starts.chain(later.map(|visit| program.steps[visit.step].to)) {
        buffered[point] = true;
    }
    buffered
}

fn reachable(program: &Program, flow: &Flow) -> IndexVec<PointId, bool> {
    let mut pending: Vec<_> = program.threads.iter().map(|thread| thread.entry).collect();
    let mut reached = index_vec![false; program.points.len()];
    while let Some(point) = pending.pop() {
        if !std::mem::replace(&mut reached[point], true) {
            pending.extend(flow.outgoing(point).iter().map(|&step| program.steps[step].to));
        }
    }
    reached
}

/// Keeps the steps that are not dropped and the points that they touch, in their order.
fn renumber(
    mut program: Program,
    dropped: &IndexVec<StepId, bool>,
    merged: impl Fn(PointId) -> PointId,
) -> Program {
    let mut dropped = dropped.iter();
    program.steps.retain(|_| dropped.next() == Some(&false));
    let old_points = std::mem::take(&mut program.points);
    let mut new_ids: IndexVec<PointId, Option<PointId>> = index_vec![None; old_points.len()];
    let mut renumber = |point: &mut PointId| {
        let old = merged(*point);
        *point = *new_ids[old].get_or_insert_with(|| program.points.push(old_points[old].clone()));
    };
    let mut steps = program.steps.iter_mut().peekable();
    for (id, thread) in program.threads.iter_mut_enumerated() {
        renumber(&mut thread.entry);
        while let Some(step) = steps.next_if(|step| old_points[step.from].thread == id) {
            renumber(&mut step.from);
            renumber(&mut step.to);
        }
    }
    program
}
