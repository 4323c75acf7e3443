//! The pipeline for compiled code: summaries of everything, then slices of what stays open.

// Data flows down this list.
mod input;
mod words;

mod carrier;

mod slices;

mod pipeline;

pub use input::Code;
pub use pipeline::{Analysis, analyse, audit, whole_program};
