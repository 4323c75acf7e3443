//! The TSO machine: runs, their replay, and happens-before.
//!
//! Nothing here knows how a schedule was found, so a fault in the search cannot forge a witness.

mod order;
mod replay;
mod run;
mod schedule;

pub use replay::{Fault, Replay};
pub use run::{Action, Actor, Edge, Event, EventId, Run, Witness};
pub use schedule::{Command, Outlook, Schedule};

#[cfg(test)]
mod tests;
