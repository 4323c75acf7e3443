//! Witnesses as a timeline, as JSON and as a graph.

mod dot;
mod json;
mod text;
mod words;

pub use dot::dot;
pub use json::{JsonWitness, json};
pub use text::{failure_timeline, timeline};
pub use words::{actor_name, describe};

#[cfg(test)]
mod tests;
