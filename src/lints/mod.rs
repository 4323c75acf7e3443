//! Rules, both built in and loaded at run time, and the findings that they make.

// Data flows down this list.
pub mod datalog;

pub mod analyst;

pub mod compiled;

pub mod rule;

pub mod finding;

pub mod audit;

pub mod built_in;

pub mod examine;

pub mod triage;

pub mod marks;
