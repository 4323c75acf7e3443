//! How finely accesses are told apart, so that the rules stay linear on very large programs.

use rustc_hash::FxHashMap;

use super::access::{Access, Target};
use crate::program::{Program, StepId, ThreadId};

const TUPLES_PER_STEP: usize = 8;

/// How many tuples one quadratic relation may cost.
#[derive(Clone, Copy, Debug)]
pub enum TupleBudget {
    /// For a stage whose open pairs a later one looks at again.
    Quick,
    Thorough,
    /// Lets a small program reach the coarse granularities.
    #[cfg(test)]
    Tuples(usize),
}

impl TupleBudget {
    pub(super) fn tuples_for(self, program: &Program) -> usize {
        let spare = match self {
            Self::Quick => 10_000,
            Self::Thorough => 1_500_000,
            #[cfg(test)]
            Self::Tuples(tuples) => return tuples,
        };
        spare + TUPLES_PER_STEP * program.steps.len()
    }
}

/// Which accesses of one kind share a site or a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Granularity {
    /// None do.
    Step,
    /// Those of one thread to one target.
    ThreadAndTarget,
    /// Those to one target.
    Target,
    /// All do.
    Program,
}

impl Granularity {
    /// For each access, the first one that it shares a group with.
    pub fn leaders<'a>(self, accesses: impl Iterator<Item = &'a Access>) -> Vec<StepId> {
        if self == Self::Step {
            return accesses.map(|access| access.step).collect();
        }
        let mut first = FxHashMap::default();
        accesses.map(|access| *first.entry(self.key(access)).or_insert(access.step)).collect()
    }

    fn key(self, access: &Access) -> (bool, Option<ThreadId>, Option<Target>) {
        let thread = (self == Self::ThreadAndTarget).then_some(access.thread);
        (access.writes, thread, (self != Self::Program).then(|| access.target()))
    }
}

/// The finest groups of `members` whose summed `cost` fits the budget, as [`Granularity::leaders`].
pub fn affordable_groups(
    members: &[&Access],
    budget: usize,
    cost: impl Fn(&Access) -> usize,
) -> (Granularity, Vec<StepId>) {
    for granularity in [Granularity::Step, Granularity::ThreadAndTarget] {
        let leaders = granularity.leaders(members.iter().copied());
        let heads = members.iter().zip(&leaders).filter(|(access, leader)| access.step == **leader);
        if heads.map(|(access, _)| cost(access)).sum::<usize>() <= budget {
            return (granularity, leaders);
        }
    }
    (Granularity::Program, Granularity::Program.leaders(members.iter().copied()))
}
