//! Fences in the notations that name every state: automata and labelled `.tso`.
//!
//! A fence leads from its state to a fresh one, from which the state's old transitions leave.

use rustc_hash::FxHashMap;

use crate::source::Edits;

/// The fenced states of one thread, each with its fresh state.
#[derive(Default)]
pub struct FencedStates<'a>(FxHashMap<&'a str, String>);

impl<'a> FencedStates<'a> {
    /// Returns the name of the fresh state.
    pub fn add(&mut self, state: &'a str, is_taken: impl Fn(&str) -> bool) -> &str {
        let mut fresh = format!("{state}_fenced");
        while is_taken(&fresh) {
            fresh.push('_');
        }
        self.0.entry(state).or_insert(fresh)
    }

    /// Moves the transition whose source state stands at `offset` behind that state's fence.
    pub fn rename(&self, state: &str, offset: usize, edits: &mut Edits<'_>) {
        if let Some(fresh) = self.0.get(state) {
            edits.replace(offset..offset + state.len(), fresh);
        }
    }
}
