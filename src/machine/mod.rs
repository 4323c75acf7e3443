//! The TSO machine: runs, their replay, and happens-before.

mod run;

pub use run::{Action, Actor, Edge, Event, EventId, Run, Witness};
