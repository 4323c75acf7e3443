//! The search for witnesses among the pairs that the static tier left open, and for failing asserts.
//!
//! [`explorer`] walks a state space best first. What the states mean is up to a model: [`attack`]
//! for robustness, [`asserts`] for plain SC and TSO. Both move threads through [`threads`].

mod asserts;
mod attack;
mod copies;
mod cost;
mod explorer;
mod havoc;
mod local;
pub mod machine;
mod maps;
mod marks;
mod samples;
mod sharing;
mod space;
mod stages;
mod targets;
mod threads;
mod world;

pub use asserts::{AssertStatus, explore_asserts, refute_asserts};
pub use cost::Budget;
pub use stages::Search;
pub use targets::{Aim, WitnessedHazard};

#[cfg(test)]
mod tests;
