//! The names and source positions of one unit.

use serde::{Deserialize, Serialize};

use crate::id::define_id;

define_id! {
    /// A name or path that one unit mentions.
    TextId
}
define_id! {
    /// An entry of [`UnitFacts::positions`](super::UnitFacts::positions).
    PositionId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Language {
    C,
    Cpp,
    Rust,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Line {
    pub file: TextId,
    pub number: u32,
}

/// A place in the user's source. Those in a standard library have none.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Position {
    pub line: Line,
    pub column: u32,
    /// As the linker spells it.
    pub function: TextId,
    /// The call, if the compiler inlined the function.
    pub caller: Option<PositionId>,
}

/// Where an operation stands in the source and in the IR.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct At {
    pub position: Option<PositionId>,
    pub ir_line: u32,
}
