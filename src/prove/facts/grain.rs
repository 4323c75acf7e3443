//! How finely accesses are told apart, so that the rules stay linear on very large programs.

use rustc_hash::FxHashMap;

use super::access::{Access, Place};
use crate::program::{Program, StepId, ThreadId};

const TUPLES_PER_STEP: usize = 8;

/// How many tuples one quadratic relation may cost.
#[derive(Clone, Copy, Debug)]
pub enum Allowance {
    /// For a stage whose open pairs a later one looks at again.
    Quick,
    Thorough,
    /// Lets a small program reach the coarse grains.
    #[cfg(test)]
    Tuples(usize),
}

impl Allowance {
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
pub enum Grain {
    /// None do.
    Step,
    /// Those of one thread to one place.
    ThreadAndPlace,
    /// Those to one place.
    Place,
    /// All do.
    Program,
}

impl Grain {
    /// For each access, the first one that it shares a group with.
    pub fn leaders<'a>(self, accesses: impl Iterator<Item = &'a Access>) -> Vec<StepId> {
        if self == Self::Step {
            return accesses.map(|access| access.step).collect();
        }
        let mut first = FxHashMap::default();
        accesses.map(|access| *first.entry(self.key(access)).or_insert(access.step)).collect()
    }

    fn key(self, access: &Access) -> (bool, Option<ThreadId>, Option<Place>) {
        let thread = (self == Self::ThreadAndPlace).then_some(access.thread);
        (access.writes, thread, (self != Self::Program).then(|| access.place()))
    }
}

/// The finest groups of `members` whose summed `cost` fits the allowance, as [`Grain::leaders`].
pub fn affordable_groups(
    members: &[&Access],
    allowance: usize,
    cost: impl Fn(&Access) -> usize,
) -> (Grain, Vec<StepId>) {
    for grain in [Grain::Step, Grain::ThreadAndPlace] {
        let leaders = grain.leaders(members.iter().copied());
        let heads = members.iter().zip(&leaders).filter(|(access, leader)| access.step == **leader);
        if heads.map(|(access, _)| cost(access)).sum::<usize>() <= allowance {
            return (grain, leaders);
        }
    }
    (Grain::Program, Grain::Program.leaders(members.iter().copied()))
}
