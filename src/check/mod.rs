//! The pipelines from a program, or from compiled code, to a verdict.

mod across_calls;
mod audit;
mod compiled;
mod outcome;
mod pipeline;

pub use across_calls::hazards_across_calls;
pub use audit::{Audit, DrainKind, audit};
pub use compiled::{Analysis, Part, analyse, whole_program};
pub use outcome::{Assessment, Hazard, Outcome, Risk, Tier, Verdict};
pub use pipeline::{Examination, Goal, Settings, check, examine};

#[cfg(test)]
mod tests;
