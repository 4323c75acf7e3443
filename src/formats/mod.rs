//! Readers that lower each input format to a [`Program`].

mod automata;
mod fenced_states;
mod limits;
mod litmus;
pub mod print;
#[cfg(test)]
pub mod tests;
pub mod tso;
mod word;

use std::path::Path;

use crate::program::Program;
use crate::source::{InputError, Source, Span};

/// A format whose text is lowered without a compiler.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    Tso,
    Automata,
    Litmus,
}

impl Format {
    pub fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "tso" => Some(Self::Tso),
            "txt" => Some(Self::Automata),
            "litmus" => Some(Self::Litmus),
            _ => None,
        }
    }

    /// Whether a file found by walking a folder is meant to be in this format.
    pub fn claims(self, source: &Source) -> bool {
        self != Self::Automata || automata::looks_like_automata(&source.text)
    }

    pub fn parse(self, source: &Source) -> Result<Program, InputError> {
        match self {
            Self::Automata => automata::parse(source),
            Self::Litmus => litmus::parse(source),
            Self::Tso => tso::parse(source),
        }
    }

    /// How a user adds a fence.
    pub fn fence_advice(self) -> &'static str {
        match self {
            Self::Automata => "add an `mfence` transition after the write",
            Self::Litmus => "add `mfence` after the store",
            Self::Tso => "add `fence;` after the store",
        }
    }

    /// The text with a fence at each of its program's `sites` (see `Point::fence_site`).
    pub fn insert_fences(self, source: &Source, sites: &[Span]) -> String {
        match self {
            Self::Automata => automata::insert_fences(&source.text, sites),
            Self::Litmus => litmus::insert_fences(&source.text, sites),
            Self::Tso => tso::insert_fences(&source.text, sites),
        }
    }
}
