//! The code of one function.

use index_vec::IndexVec;

use super::{Argument, Block, BlockId, LocalId, Loops, Shape, SymbolId};

#[derive(Debug)]
pub struct Body {
    pub parameters: Vec<Argument>,
    pub result: Shape,
    pub blocks: IndexVec<BlockId, Block>,
    /// Whether a local's value depends on the path taken: a phi, or a value that leaves a loop.
    pub carried: IndexVec<LocalId, bool>,
    /// `None` if control can enter a loop in the middle.
    pub loops: Option<Loops>,
    /// It has an atomic or volatile access, a fence, assembly or a call through a pointer.
    pub synchronises: bool,
    /// The globals that it calls directly.
    pub callees: Vec<SymbolId>,
    /// The globals that it mentions in any other way.
    pub mentions: Vec<SymbolId>,
}
