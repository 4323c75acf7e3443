//! Compares threads by the sequences of operations that they can take.

use std::collections::{BTreeMap, BTreeSet};

use crate::program::{Expr, Flow, Op, PointId, Program, Step, ThreadId};

type Points = BTreeSet<PointId>;

/// A program, and the label of each step; `None` hides the step.
pub struct Traces<'a> {
    program: &'a Program,
    flow: Flow,
    label: &'a dyn Fn(&Op) -> Option<String>,
    /// The points outside a block, and those from which the block can end.
    viable: Points,
}

impl<'a> Traces<'a> {
    pub fn new(program: &'a Program, label: &'a dyn Fn(&Op) -> Option<String>) -> Self {
        let outside = program.points.indices().filter(|&point| !program.points[point].in_block);
        let mut traces =
            Self { program, flow: Flow::of(program), label, viable: outside.collect() };
        while let Some(step) =
            program.steps.iter().find(|s| traces.can_take(s) && !traces.viable.contains(&s.from))
        {
            traces.viable.insert(step.from);
        }
        traces
    }

    /// Whether each thread can take the same sequences in both programs.
    pub fn equal(&self, other: &Self) -> bool {
        self.program.threads.len() == other.program.threads.len()
            && self.program.threads.indices().all(|thread| self.equal_in(other, thread))
    }

    fn equal_in(&self, other: &Self, thread: ThreadId) -> bool {
        let entry = |traces: &Self| Points::from([traces.program.threads[thread].entry]);
        let mut pending = vec![(entry(self), entry(other))];
        let mut seen = BTreeSet::new();
        while let Some(pair) = pending.pop() {
            let (mine, theirs) = (self.moves(&pair.0), other.moves(&pair.1));
            if !mine.keys().eq(theirs.keys()) {
                return false;
            }
            if seen.insert(pair) {
                pending.extend(mine.into_values().zip(theirs.into_values()));
            }
        }
        true
    }

    fn can_take(&self, step: &Step) -> bool {
        self.viable.contains(&step.to) && step.op != Op::Assume(Expr::Const(0))
    }

    /// Where each label can lead from the points, after any hidden steps.
    fn moves(&self, points: &Points) -> BTreeMap<String, Points> {
        let mut moves: BTreeMap<_, Points> = BTreeMap::new();
        let (mut pending, mut seen): (Vec<_>, _) =
            (points.iter().copied().collect(), points.clone());
        while let Some(point) = pending.pop() {
            let steps = self.flow.outgoing(point).iter().map(|&step| &self.program.steps[step]);
            for step in steps.filter(|step| self.can_take(step)) {
                let idle = matches!(step.op, Op::Skip | Op::Assume(Expr::Const(_)));
                match (self.label)(&step.op).filter(|_| !idle) {
                    Some(label) => drop(moves.entry(label).or_default().insert(step.to)),
                    None if seen.insert(step.to) => pending.push(step.to),
                    None => {}
                }
            }
        }
        moves
    }
}
