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
mod places;
mod trace;

mod marks;
mod usages;

mod candidates;
mod clusters;
mod mirrors;

mod pairs;

mod audit;
mod coverage;

mod source;

mod pipeline;

pub use facts::UnitFacts;
pub use pipeline::Linked;
pub use results::{Call, Findings, Function, Pair, Place, Reach};
pub use rules::Mark;
