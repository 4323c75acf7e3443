//! Adds fences as `trencher -f` does: at a state, ahead of all its transitions.

use rustc_hash::{FxHashMap, FxHashSet};

use super::syntax::{self, Automaton};
use crate::source::{Edits, LineIndex, Span};

/// A site is the source state in the first transition that leaves it.
pub fn insert_fences(text: &str, sites: &[Span]) -> String {
    let sites: FxHashSet<_> = sites.iter().map(|site| site.start as usize).collect();
    let mut edits = Edits::new(text);
    for automaton in syntax::parse(text, &LineIndex::of(text)).unwrap_or_default() {
        let mut fenced = FxHashMap::default();
        for transition in &automaton.transitions {
            let state = transition.from_word;
            if sites.contains(&state.start) {
                let fresh = fresh_state(&automaton, state.text);
                let fence = format!("transition {} {fresh} mfence", state.text);
                edits.insert_before(transition.start, &fence);
                fenced.insert(transition.from, fresh);
            }
            if let Some(fresh) = fenced.get(&transition.from) {
                edits.replace(state.bytes(), fresh);
            }
        }
    }
    edits.apply()
}

fn fresh_state(automaton: &Automaton<'_>, state: &str) -> String {
    let mut fresh = format!("{state}_fenced");
    while automaton.states.contains(fresh.as_str()) {
        fresh.push('_');
    }
    fresh
}
