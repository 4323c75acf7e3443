//! The walk from a point to the next fence, in either direction.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::{Flow, PointId, Program, StepId};

/// A step that a [`Walk`] has met.
#[derive(Clone, Copy, Debug)]
pub struct Visit {
    pub step: StepId,
    /// The nearest of the points at which the walk began.
    pub start: PointId,
    /// How many counted steps lie between `start` and this one.
    pub distance: u32,
}

/// Visits each step that a thread can take on a way from or to some points without draining its
/// buffer: once, and the nearest first.
pub struct Walk<'a> {
    program: &'a Program,
    flow: &'a Flow,
    forwards: bool,
    admits: &'a dyn Fn(StepId) -> bool,
    counts: &'a dyn Fn(StepId) -> bool,
    seen: FxHashSet<PointId>,
    pending: VecDeque<(PointId, Way)>,
    /// The steps still to be visited at the current point, and the way there.
    current: (&'a [StepId], Way),
}

#[derive(Clone, Copy)]
struct Way {
    start: PointId,
    distance: u32,
}

impl<'a> Walk<'a> {
    pub fn forwards(
        program: &'a Program,
        flow: &'a Flow,
        starts: impl IntoIterator<Item = PointId>,
    ) -> Self {
        let begin = |start| (start, Way { start, distance: 0 });
        Self {
            program,
            flow,
            forwards: true,
            admits: &|_| true,
            counts: &|_| true,
            seen: FxHashSet::default(),
            pending: starts.into_iter().map(begin).collect(),
            current: (&[], begin(PointId::new(0)).1),
        }
    }

    pub fn backwards(
        program: &'a Program,
        flow: &'a Flow,
        starts: impl IntoIterator<Item = PointId>,
    ) -> Self {
        Self { forwards: false, ..Self::forwards(program, flow, starts) }
    }

    /// Treats every other step as a fence.
    pub fn through(self, admits: &'a dyn Fn(StepId) -> bool) -> Self {
        Self { admits, ..self }
    }

    /// Lets only these steps add to the distance.
    pub fn counting(self, counts: &'a dyn Fn(StepId) -> bool) -> Self {
        Self { counts, ..self }
    }
}

impl Iterator for Walk<'_> {
    type Item = Visit;

    fn next(&mut self) -> Option<Visit> {
        loop {
            let (steps, way @ Way { start, distance }) = self.current;
            let Some((&id, rest)) = steps.split_first() else {
                let (point, way) = self.pending.pop_front()?;
                if self.seen.insert(point) {
                    let flow = self.flow;
                    let steps =
                        if self.forwards { flow.outgoing(point) } else { flow.incoming(point) };
                    self.current = (steps, way);
                }
                continue;
            };
            self.current.0 = rest;
            let step = &self.program.steps[id];
            if step.op.drains() || !(self.admits)(id) {
                continue;
            }
            let beyond = if self.forwards { step.to } else { step.from };
            if (self.counts)(id) {
                self.pending.push_back((beyond, Way { start, distance: distance + 1 }));
            } else {
                self.pending.push_front((beyond, way));
            }
            return Some(Visit { step: id, start, distance });
        }
    }
}
