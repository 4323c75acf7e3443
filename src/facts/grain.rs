//! How finely accesses are told apart, so that the rules stay linear on very large programs.

use rustc_hash::FxHashMap;

use super::access::{Access, Place};
use crate::program::{Program, StepId, ThreadId};

const TUPLES_PER_STEP: usize = 8;

const FEW_TUPLES: usize = 10_000;
const MANY_TUPLES: usize = 1_500_000;

/// The tuples that one quadratic relation may cost, beyond a few for each step.
#[derive(Clone, Copy, Debug)]
pub struct Allowance {
    /// For sites and read groups.
    pub pairs: usize,
    /// For write groups.
    pub chains: usize,
}

impl Allowance {
    /// For a stage whose open pairs a later one looks at again.
    pub const QUICK: Self = Self { pairs: FEW_TUPLES, chains: FEW_TUPLES };
    pub const THOROUGH: Self = Self { pairs: MANY_TUPLES, chains: MANY_TUPLES };
    /// Where no store excludes any access, the stores of a thread to one cell have nearly the
    /// same chains.
    pub const SHARED_CHAINS: Self = Self { pairs: MANY_TUPLES, chains: FEW_TUPLES };

    pub(super) fn for_program(self, program: &Program) -> Self {
        let grown = |tuples: usize| tuples + TUPLES_PER_STEP.min(tuples) * program.steps.len();
        Self { pairs: grown(self.pairs), chains: grown(self.chains) }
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
