//! A relation without its types, for printing and for the run-time evaluator.

use crate::sorted::Sort;

/// The tuples of one relation, as raw ids.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table {
    /// As declared in `rules/`.
    pub name: &'static str,
    pub arity: usize,
    /// How many tuples there are. A relation without columns has one when it holds.
    pub len: usize,
    /// The tuples one after another, sorted and distinct.
    pub values: Vec<u32>,
}

impl Table {
    pub fn new<const ARITY: usize>(
        name: &'static str,
        rows: impl Iterator<Item = [u32; ARITY]>,
    ) -> Self {
        let mut rows: Vec<_> = rows.collect();
        rows.order();
        rows.dedup();
        Self { name, arity: ARITY, len: rows.len(), values: rows.into_flattened() }
    }

    pub fn rows(&self) -> impl Iterator<Item = &[u32]> {
        (0..self.len).map(|row| &self.values[row * self.arity..][..self.arity])
    }
}
