//! The static tier: proves a program robust without visiting its states.

// Data flows down this list.
pub mod guards;

pub mod domains;

pub mod invariants;

pub mod facts;

pub mod rules;

pub mod proof;
