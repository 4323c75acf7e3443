//! A slow, plain judge of robustness, and random programs to hold the analyses against it.
//!
//! The judge follows the paper's transition rules and enumerates runs. It shares no code with the
//! machine, the search or the guards, so that a fault there cannot hide itself.

mod cases;
mod generate;
mod history;
mod interpreter;
mod properties;
mod runs;
mod states;
mod tests;
mod waits;

pub use cases::{Evidence, for_random_programs};
pub use generate::Family;
pub use runs::judge;
pub use states::{Model, Reached, reach};
