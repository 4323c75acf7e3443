//! The accesses that commute with every step of every other thread.

use fixedbitset::FixedBitSet;
use index_vec::index_vec;
use rustc_hash::FxHashMap;

use crate::program::{Program, StepId, ThreadId};

/// The threads that do something to a cell.
#[derive(Clone, Copy, Default)]
enum Users {
    #[default]
    Nobody,
    Only(ThreadId),
    Several,
}

impl Users {
    fn add(&mut self, thread: ThreadId) {
        *self = match *self {
            Self::Nobody => Self::Only(thread),
            Self::Only(user) if user == thread => *self,
            _ => Self::Several,
        };
    }

    fn can_race_with(self, program: &Program, thread: ThreadId) -> bool {
        match self {
            Self::Nobody => false,
            Self::Only(user) => program.concurrent(user, thread),
            Self::Several => true,
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Usage {
    accessors: Users,
    writers: Users,
}

/// The set of steps that access memory without a conflict in any other thread.
pub fn private_accesses(program: &Program) -> FixedBitSet {
    let accesses = program.steps.iter_enumerated().filter_map(|(id, step)| {
        let address = step.op.address()?;
        Some((id, program.thread_of(id), address.region, address.index.as_const()))
    });
    let is_write = |step: StepId| program.steps[step].op.is_write();

    let mut by_region = index_vec![Usage::default(); program.regions.len()];
    // The index `None` stands for the accesses whose index is computed.
    let mut by_index: FxHashMap<_, Usage> = FxHashMap::default();
    for (step, thread, region, index) in accesses.clone() {
        for usage in [&mut by_region[region], by_index.entry((region, index)).or_default()] {
            usage.accessors.add(thread);
            if is_write(step) {
                usage.writers.add(thread);
            }
        }
    }

    let mut private = FixedBitSet::with_capacity(program.steps.len());
    for (step, thread, region, index) in accesses {
        let races = |usage: &Usage| {
            let rivals = if is_write(step) { usage.accessors } else { usage.writers };
            rivals.can_race_with(program, thread)
        };
        let shared = match index {
            None => races(&by_region[region]),
            Some(_) => {
                [index, None].iter().filter_map(|&at| by_index.get(&(region, at))).any(races)
            }
        };
        private.set(step.index(), !shared);
    }
    private
}
