//! The pipelines from a program, or from compiled code, to a verdict.

mod audit;
mod compiled;
mod outcome;
mod pipeline;

pub use audit::{Audit, DrainKind};
pub use compiled::{Analysis, Code, analyse, audit, explain, whole_program};
pub use outcome::{Hazard, Outcome, Risk, Tier, Verdict};
pub use pipeline::{Examination, Goal, Settings, check, examine};

#[cfg(test)]
mod tests;
