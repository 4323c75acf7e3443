//! Rules that are loaded at run time, and their evaluator.

pub mod analyst;
pub mod datalog;
