//! Removes the glue with which lowering joins its pieces.
//!
//! Glue stays, as a `Skip`, only where a point would otherwise lose a useful fence site.

use index_vec::{IndexVec, index_vec};

use crate::program::{Flow, Liveness, Op, Point, PointId, Program, StepId};

/// Why a step exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Real,
    /// A `Skip` that stands for nothing in the source.
    Glue,
    /// Glue into a loop or out of a procedure, where a fence before differs from one after.
    Boundary,
    /// Gives a local the value 0, which matters only if that is used.
    Default,
}

pub fn contract(mut program: Program, mut roles: IndexVec<StepId, Role>) -> Program {
    let flow = Flow::of(&program);
    turn_unused_defaults_to_glue(&mut program, &flow, &mut roles);
    let entries = program.threads.iter().map(|thread| thread.entry).collect();
    let reached = reachable(&program, &flow, entries, |_| true);
    let buffered = reachable(&program, &flow, after_stores(&program), |op| !op.drains());
    let mut dropped: IndexVec<StepId, bool> = (program.steps.iter().zip(&roles))
        .map(|(step, &role)| role != Role::Real && !reached[step.from])
        .collect();

    // Follows each chain of glue to its end, and then merges backwards from there.
    let mut merged: IndexVec<PointId, Option<PointId>> = index_vec![None; program.points.len()];
    let mut chain = Vec::new();
    for mut end in program.points.indices() {
        while merged[end].is_none() {
            merged[end] = Some(end);
            if let [step] = *flow.outgoing(end)
                && matches!(roles[step], Role::Glue | Role::Boundary)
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
            let serves_too = roles[step] == Role::Glue && survivor.fence_site.is_some();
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
    roles: &mut IndexVec<StepId, Role>,
) {
    if !roles.contains(&Role::Default) {
        return;
    }
    let liveness = Liveness::of(program, flow);
    for (step, role) in program.steps.iter_mut().zip(roles) {
        let unused = |register| !liveness.is_live(step.to, register);
        if *role == Role::Default && step.op.target().is_some_and(unused) {
            (step.op, *role) = (Op::Skip, Role::Glue);
        }
    }
}

fn after_stores(program: &Program) -> Vec<PointId> {
    let stores = program.steps.iter().filter(|step| step.op.is_write());
    stores.map(|step| step.to).filter(|&point| !program.points[point].in_block).collect()
}

fn reachable(
    program: &Program,
    flow: &Flow,
    mut pending: Vec<PointId>,
    passes: impl Fn(&Op) -> bool,
) -> IndexVec<PointId, bool> {
    let mut reached = index_vec![false; program.points.len()];
    while let Some(point) = pending.pop() {
        if !std::mem::replace(&mut reached[point], true) {
            let steps = flow.outgoing(point).iter().map(|&step| &program.steps[step]);
            pending.extend(steps.filter(|step| passes(&step.op)).map(|step| step.to));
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
