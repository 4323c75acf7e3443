//! The pipeline for compiled code: summaries of everything, then slices of what stays open.

// Data flows down this list.
mod effort;
mod input;
mod words;

mod carrier;

mod explain;
mod plans;
mod slices;

mod pipeline;

#[cfg(test)]
mod tests;

pub use explain::explain;
pub use input::Code;
pub use pipeline::{Analysis, analyse, audit, whole_program};
