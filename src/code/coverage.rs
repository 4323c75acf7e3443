//! What a verdict on compiled code covers, and what it leaves out.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Coverage {
    /// The functions that threads start in, sorted.
    pub entry_points: Vec<String>,
    /// How many functions were analysed.
    pub functions: usize,
    pub racing_cells: usize,
    /// The code with a racing access that was not analysed.
    pub omissions: Vec<Omission>,
    /// The patterns of `[contracts] fences` and `foreign` that matched something.
    pub fence_contracts: Vec<String>,
    pub foreign_contracts: Vec<String>,
}

/// Source code that may race and that was not analysed.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Omission {
    pub kind: OmissionKind,
    pub path: PathBuf,
    pub line: u32,
    /// Names the code, and says what would cover it.
    pub reason: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum OmissionKind {
    /// No entry point leads to it.
    NeverReached,
    /// A feature or `cfg` leaves it out of this build.
    FeatureOff,
    /// It is generic, and the compiler wrote no instance.
    NoInstance,
    /// It is part of the program, but there is no IR for it.
    NotCompiled,
}

impl OmissionKind {
    /// Whether the code may run in the program as built, so that no proof can leave it out.
    pub fn casts_doubt(self) -> bool {
        matches!(self, Self::NoInstance | Self::NotCompiled)
    }
}
