//! The summary tier: finds the pairs of a whole code base without inlining it.
//!
//! `facts` keeps what each unit does. `expansion` turns each function into a small graph of the
//! events that other threads can notice, and the rules in `rules/code/` find the pairs in those.

// Data flows down this list.
mod facts;
mod rules;

mod link;

mod cells;
mod reach;

mod pointer;
mod threads;
mod uses;

mod barriers;
mod graph;
mod racing;
mod results;

mod world;

mod evidence;
mod splice;
mod values;

mod addresses;

mod accesses;

mod events;

mod expansion;

mod flow;

mod locks;
mod paths;
mod places;

mod marks;
mod usages;

mod copies;

mod candidates;
mod clusters;
mod mirrors;

mod ranking;

mod pairs;

mod audit;
mod coverage;
mod fates;

mod source;

mod pipeline;

pub use facts::UnitFacts;
pub use pipeline::Linked;
pub use results::{Call, Fate, Findings, Function, Outline, Pair, Place, RacingAccess, Reach};
pub use rules::Mark;
#[cfg(test)]
pub use rules::recording;
