//! What a search may spend, what it has spent, and what it has skipped.

use std::mem::discriminant;

use crate::program::{Program, StepId, ThreadId};
use crate::search::machine::Fault;

/// A state that takes more steps or memory than this counts as several.
const WORK_PER_STATE: u64 = 12;
const BYTES_PER_STATE: u64 = 512;

/// How many states a search may visit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Budget(pub u64);

impl Default for Budget {
    fn default() -> Self {
        Self(500_000)
    }
}

impl Budget {
    /// Says, in words for the user, that this budget was not enough.
    pub fn describe_spent(self) -> String {
        format!("the search did not finish within `--budget {}`; a larger one may decide", self.0)
    }
}

/// A reason why a search covers only some runs, and so proves nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Incompleteness {
    Copies(ThreadId),
    Values(StepId),
    UnknownMemory(StepId),
    Overflow(StepId),
    /// The only violation passes a step that may do more than the source can.
    Approximate,
    /// The front end left a construct out.
    Gap,
    Replay(Fault),
}

impl Incompleteness {
    /// The reason in the user's words, unless the program's own gaps give it.
    pub fn describe(self, program: &Program) -> Option<String> {
        let line = |step: StepId| program.steps[step].origin.span.line;
        Some(match self {
            Self::Copies(thread) => format!(
                "the search can try only some of the copies of `{}`",
                program.name(program.threads[thread].name)
            ),
            Self::Values(step) => {
                format!("the search can try only some of the values on line {}", line(step))
            }
            Self::UnknownMemory(step) => format!(
                "the memory read on line {} may hold anything, and the search can try only some \
                 values",
                line(step)
            ),
            Self::Overflow(step) => {
                format!("a value on line {} does not fit in 64 bits", line(step))
            }
            Self::Approximate => "the search found a reordering, but only through code whose \
                                  effect is not known exactly"
                .to_owned(),
            Self::Gap => return None,
            Self::Replay(fault) => {
                format!(
                    "a run that the search found did not replay ({fault:?}); please report this"
                )
            }
        })
    }
}

#[derive(Debug, Default)]
pub struct Cost {
    pub states: u64,
    /// Steps of threads, roughly.
    pub work: u64,
    bytes: u64,
    /// The first of each kind.
    incompleteness: Vec<Incompleteness>,
}

impl Cost {
    /// The cost so far, in the unit of [`Budget`].
    pub fn spent(&self) -> u64 {
        self.states.max(self.work / WORK_PER_STATE).max(self.bytes / BYTES_PER_STATE)
    }

    /// Accounts for `count` values of type `T` that stay in memory.
    pub fn keep<T>(&mut self, count: usize) {
        self.bytes += (count * size_of::<T>()) as u64;
    }

    pub fn note(&mut self, reason: Incompleteness) {
        if self.incompleteness.iter().all(|known| discriminant(known) != discriminant(&reason)) {
            self.incompleteness.push(reason);
        }
    }

    pub fn incompleteness(&self) -> &[Incompleteness] {
        &self.incompleteness
    }

    /// The part of `budget` that is worth spending. A search that can no longer prove anything
    /// gets less, and one that is guessing at the contents of memory much less.
    pub fn allowance(&self, budget: Budget) -> u64 {
        let divisor = |reason: &Incompleteness| match reason {
            Incompleteness::UnknownMemory(_) | Incompleteness::Approximate => 64,
            _ => 2,
        };
        budget.0.div_ceil(self.incompleteness.iter().map(divisor).max().unwrap_or(1))
    }
}
