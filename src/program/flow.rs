//! The steps into and out of each point.

use super::{PointId, Program, Step, StepId};

/// A program's control-flow graph, indexed both ways.
#[derive(Debug)]
pub struct Flow {
    outgoing: Adjacency,
    incoming: Adjacency,
}

impl Flow {
    pub fn of(program: &Program) -> Self {
        Self {
            outgoing: Adjacency::by(program, |step| step.from),
            incoming: Adjacency::by(program, |step| step.to),
        }
    }

    pub fn outgoing(&self, point: PointId) -> &[StepId] {
        self.outgoing.at(point)
    }

    pub fn incoming(&self, point: PointId) -> &[StepId] {
        self.incoming.at(point)
    }
}

/// Steps sorted by one of their ends, in one allocation.
#[derive(Debug)]
struct Adjacency {
    starts: Vec<u32>,
    steps: Vec<StepId>,
}

impl Adjacency {
    fn by(program: &Program, end: impl Fn(&Step) -> PointId) -> Self {
        let mut starts = vec![0u32; program.points.len() + 1];
        for step in &program.steps {
            starts[end(step).index()] += 1;
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut steps = vec![StepId::new(0); program.steps.len()];
        for (id, step) in program.steps.iter_enumerated().rev() {
            let start = &mut starts[end(step).index()];
            *start -= 1;
            steps[*start as usize] = id;
        }
        Self { starts, steps }
    }

    fn at(&self, point: PointId) -> &[StepId] {
        &self.steps[self.starts[point.index()] as usize..self.starts[point.index() + 1] as usize]
    }
}
