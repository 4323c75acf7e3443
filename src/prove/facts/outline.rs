//! The facts of `rules/core/screen.dl`.

use index_vec::{IndexVec, index_vec};

use crate::program::{PointId, Program, RegionId, Step, ThreadId};

/// A program's control flow, and which threads use each region.
pub struct Outline<'a> {
    program: &'a Program,
    users: IndexVec<RegionId, Threads>,
    writers: IndexVec<RegionId, Threads>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Threads {
    None,
    One(ThreadId),
    Several,
}

impl Threads {
    fn add(&mut self, thread: ThreadId) {
        let is_only = [Self::None, Self::One(thread)].contains(self);
        *self = if is_only { Self::One(thread) } else { Self::Several };
    }
}

impl<'a> Outline<'a> {
    pub fn of(program: &'a Program) -> Self {
        let mut users = index_vec![Threads::None; program.regions.len()];
        let mut writers = users.clone();
        for step in &program.steps {
            let Some(address) = step.op.address() else { continue };
            let thread = program.points[step.from].thread;
            users[address.region].add(thread);
            if step.op.is_write() {
                writers[address.region].add(thread);
            }
        }
        Self { program, users, writers }
    }

    pub fn buffers(&self) -> impl Iterator<Item = PointId> {
        self.undrained().filter(|step| self.is_shared_store(step)).map(|step| step.to)
    }

    /// Leaves out the stores whose targets are in [`Self::buffers`] anyway.
    pub fn keeps_buffer(&self) -> impl Iterator<Item = (PointId, PointId)> {
        self.undrained().filter(|step| !self.is_shared_store(step)).map(|step| (step.from, step.to))
    }

    pub fn loads(&self) -> impl Iterator<Item = PointId> {
        let loads = self.undrained().filter(|step| step.op.is_read());
        loads.filter(|step| self.meets(step, &self.writers)).map(|step| step.from)
    }

    fn is_shared_store(&self, step: &Step) -> bool {
        step.op.is_write() && self.meets(step, &self.users)
    }

    /// Whether one of the region's `threads` may run beside the access.
    fn meets(&self, access: &Step, threads: &IndexVec<RegionId, Threads>) -> bool {
        access.op.address().is_some_and(|address| match threads[address.region] {
            Threads::None => false,
            Threads::One(other) => {
                self.program.concurrent(self.program.points[access.from].thread, other)
            }
            Threads::Several => true,
        })
    }

    fn undrained(&self) -> impl Iterator<Item = &Step> {
        let Program { steps, points, .. } = self.program;
        steps.iter().filter(|step| !step.op.drains() && !points[step.from].in_block)
    }
}
