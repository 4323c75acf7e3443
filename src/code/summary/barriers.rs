//! The plain accesses on the two sides of a written barrier, which are meant to race.
//!
//! The store, the barrier and the load may each lie in a helper, so a function hands the first and
//! the last of its accesses on to its callers.

use super::cells::{CellId, CellSet};
use super::facts::BlockId;
use super::uses::Uses;

/// How many blocks on a barrier's side are searched for an access.
pub const WINDOW: usize = 3;
/// How many neighbours a function hands on from each of its ends.
const END: usize = 4;
const MAX_LOADS: usize = 16;

/// The cells are those of a plain access.
#[derive(Clone)]
pub enum Neighbour {
    Store(CellSet),
    Load(CellSet, Uses),
    Barrier,
    /// Anything that parts the accesses before it from those after.
    Other,
}

/// In the order of the code.
#[derive(Default)]
pub struct Neighbours(Vec<(BlockId, Neighbour)>);

impl Neighbour {
    /// As a caller sees it that makes these uses of the result.
    #[must_use]
    pub fn returned_to(&self, result: Uses) -> Self {
        match self {
            Self::Load(cells, uses) => Self::Load(cells.clone(), uses.returned_to(result)),
            other => other.clone(),
        }
    }
}

impl Neighbours {
    pub fn add(&mut self, block: BlockId, neighbour: Neighbour) {
        let decides = |uses: Uses| {
            uses.intersects(Uses::BRANCH | Uses::RETURNED) && !uses.contains(Uses::ADDRESS)
        };
        match (self.0.last_mut(), neighbour) {
            (_, Neighbour::Load(_, uses)) if !decides(uses) => {}
            (Some((_, Neighbour::Other)), Neighbour::Other) => {}
            (Some(last @ (_, Neighbour::Store(_))), store @ Neighbour::Store(_)) => {
                *last = (block, store);
            }
            (_, neighbour) => self.0.push((block, neighbour)),
        }
    }

    /// For each barrier the last store before it, and the loads after it that decide something.
    pub fn racing(&self) -> Vec<CellId> {
        let mut racing = Vec::new();
        for (at, (block, neighbour)) in self.0.iter().enumerate() {
            if !matches!(neighbour, Neighbour::Barrier) {
                continue;
            }
            let is_near = |it: &&(BlockId, _)| it.0.index().abs_diff(block.index()) < WINDOW;
            let before = self.0[..at].iter().rev().take(MAX_LOADS).take_while(is_near);
            let last = before.map(|it| &it.1).find(|it| !matches!(it, Neighbour::Load(..)));
            let after = self.0[at + 1..].iter().take(MAX_LOADS).take_while(is_near);
            let loads = after.map_while(|(_, it)| match it {
                Neighbour::Load(cells, _) => Some(cells),
                _ => None,
            });
            if let (Some(Neighbour::Store(stored)), Some(_)) = (last, loads.clone().next()) {
                racing.extend(loads.chain([stored]).flatten());
            }
        }
        racing
    }

    /// Those that a caller's accesses can lie next to.
    pub fn into_ends(self) -> Vec<Neighbour> {
        let mut ends: Vec<_> = self.0.into_iter().map(|(_, neighbour)| neighbour).collect();
        if ends.len() > 2 * END {
            ends.splice(END..ends.len() - END, [Neighbour::Other]);
            ends.shrink_to_fit();
        }
        ends
    }
}
