//! Where the values of variables come from.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::code::inline::contents::Chunk;
use crate::code::inline::term::{ObjectId, Term, Terms};

#[derive(Default)]
pub struct Provenance {
    /// What each variable made at a join or for a large term stands for.
    pub sources: FxHashMap<Term, [Term; 2]>,
    /// The variables whose values have been lost track of.
    pub untracked: FxHashSet<Term>,
    /// The shared bytes that have held such a pointer.
    untracked_in: FxHashMap<ObjectId, Vec<Range<i64>>>,
}

impl Provenance {
    /// Notes what a new variable stands for.
    pub fn derive(&mut self, terms: &Terms, variable: Term, sources: [Term; 2]) {
        self.sources.insert(variable, sources);
        if sources.iter().any(|&source| self.is_untracked(terms, source)) {
            self.untracked.insert(variable);
        }
    }

    /// Whether a pointer may lead to memory that is not modelled.
    pub fn is_untracked(&self, terms: &Terms, pointer: Term) -> bool {
        terms.targets(pointer) == [ObjectId::FOREIGN]
            && terms.any_leaf(pointer, |leaf| self.untracked.contains(&leaf))
    }

    pub fn note_stored(&mut self, terms: &Terms, object: ObjectId, chunk: Chunk) {
        if chunk.value == Term::UNKNOWN || self.is_untracked(terms, chunk.value) {
            self.untracked_in.entry(object).or_default().push(chunk.offset..chunk.end());
        }
    }

    pub fn may_hold_untracked(&self, terms: &Terms, address: Term) -> bool {
        let Some((object, offset)) = terms.location(address) else { return false };
        self.untracked_in
            .get(&object)
            .is_some_and(|runs| runs.iter().any(|run| run.contains(&offset)))
    }
}
