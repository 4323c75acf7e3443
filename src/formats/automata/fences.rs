//! Adds fences as `trencher -f` does: at a state, ahead of all its transitions.

use rustc_hash::FxHashSet;

use super::syntax;
use crate::formats::fenced_states::FencedStates;
use crate::source::{Edits, LineIndex, Span};

/// A site is the source state in the first transition that leaves it.
pub fn insert_fences(text: &str, sites: &[Span]) -> String {
    let sites: FxHashSet<_> = sites.iter().map(|site| site.start as usize).collect();
    let mut edits = Edits::new(text);
    for automaton in syntax::parse(text, &LineIndex::of(text)).unwrap_or_default() {
        let mut fenced = FencedStates::default();
        for transition in &automaton.transitions {
            let state = transition.from_word;
            if sites.contains(&state.start) {
                let fresh = fenced.add(state.text, |name| automaton.states.contains(name));
                let fence = format!("transition {} {fresh} mfence", state.text);
                edits.insert_before(transition.start, &fence);
            }
            fenced.rename(state.text, state.start, &mut edits);
        }
    }
    edits.apply()
}
