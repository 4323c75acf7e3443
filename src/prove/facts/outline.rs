//! The facts of `rules/core/screen.dl`.

use crate::program::{PointId, Program, Step};

/// A program's control flow, with nothing of what it accesses.
#[derive(Clone, Copy)]
pub struct Outline<'a>(pub &'a Program);

impl<'a> Outline<'a> {
    pub fn buffers(self) -> impl Iterator<Item = PointId> + 'a {
        self.undrained().filter(|step| step.op.is_write()).map(|step| step.to)
    }

    /// Leaves out stores, whose targets are in [`Self::buffers`] anyway.
    pub fn keeps_buffer(self) -> impl Iterator<Item = (PointId, PointId)> + 'a {
        self.undrained().filter(|step| !step.op.is_write()).map(|step| (step.from, step.to))
    }

    pub fn loads(self) -> impl Iterator<Item = PointId> + 'a {
        self.undrained().filter(|step| step.op.is_read()).map(|step| step.from)
    }

    fn undrained(self) -> impl Iterator<Item = &'a Step> {
        self.0
            .steps
            .iter()
            .filter(move |step| !step.op.drains() && !self.0.points[step.from].in_block)
    }
}
