//! Builds the graph of one instance from its values.

// Data flows down this list.
mod builder;

mod library;

mod calls;

mod operations;

pub use operations::expand;
