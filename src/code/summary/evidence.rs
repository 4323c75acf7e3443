//! The signs by which a function shows that some of its plain accesses are meant to race.

use rustc_hash::FxHashMap;

use super::barriers::{Neighbour, WINDOW};
use super::cells::{CellId, CellSet, Root};
use super::facts::{BlockId, Language};
use super::graph::Address;
use super::uses::Uses;
use super::world::World;
use crate::sorted::Sort;

/// What happens in a block, as far as it bears on the signs.
pub enum Sign {
    Store {
        cells: CellSet,
        address: Option<Address>,
        is_constant: bool,
        races: bool,
    },
    Load {
        cells: CellSet,
        address: Option<Address>,
        uses: Uses,
        races: bool,
    },
    /// One that the source wrote, whether or not it drains.
    Barrier {
        drains: bool,
    },
    Update,
    /// A call that may do anything.
    Call,
    Lock,
}

impl Sign {
    pub fn as_neighbour(&self) -> Neighbour {
        match self {
            Self::Store { cells, .. } => Neighbour::Store(cells.clone()),
            Self::Load { cells, uses, .. } => Neighbour::Load(cells.clone(), *uses),
            Self::Barrier { .. } => Neighbour::Barrier,
            Self::Update | Self::Call | Self::Lock => Neighbour::Other,
        }
    }
}

#[derive(Default)]
pub struct Signs {
    signs: Vec<(BlockId, Option<BlockId>, Sign)>,
}

impl Signs {
    /// In the order of the code. `cycle` is the loop around the block.
    pub fn add(&mut self, block: BlockId, cycle: Option<BlockId>, sign: Sign) {
        self.signs.push((block, cycle, sign));
    }

    pub fn conclude(&self, world: &mut World, language: Language) {
        for (at, (_, _, sign)) in self.signs.iter().enumerate() {
            match sign {
                Sign::Store { cells, address, is_constant: true, .. } => {
                    self.after_flag(world, at, cells, *address)
                }
                Sign::Store { cells, .. } => world.seen.variables.extend(cells.iter().copied()),
                _ => {}
            }
        }
        // Safe Rust cannot scan another thread's plain data.
        if language != Language::Rust {
            self.scans(world);
        }
    }

    /// The accesses that follow the sign at `at`, up to anything else.
    fn after(&self, at: usize) -> impl Iterator<Item = &Sign> {
        let block = self.signs[at].0.index();
        self.signs[at + 1..]
            .iter()
            .take_while(move |(other, _, sign)| {
                other.index().abs_diff(block) < WINDOW
                    && matches!(sign, Sign::Store { .. } | Sign::Load { .. })
            })
            .map(|(.., sign)| sign)
            .take(16)
    }

    fn after_flag(&self, world: &mut World, at: usize, stored: &CellSet, address: Option<Address>) {
        let is_global = |&&cell: &&CellId| {
            matches!(world.cells[cell].root, Root::Global(_)) && !world.cells.is_thread_local(cell)
        };
        let Some(&stored) = stored.iter().find(is_global) else { return };
        let loaded = self.after(at).find_map(|sign| match sign {
            Sign::Load { cells, address: other, .. } if *other != address => {
                cells.iter().find(is_global)
            }
            _ => None,
        });
        world.seen.flags.extend(loaded.map(|&loaded| (stored, loaded)));
    }

    /// A loop that only tests one object after another, with no lock, right after a drain.
    fn scans(&self, world: &mut World) {
        let (mut is_after_drain, mut loops) =
            (false, FxHashMap::<BlockId, Option<Vec<CellId>>>::default());
        for (_, cycle, sign) in &self.signs {
            let Some(cycle) = cycle else {
                match sign {
                    Sign::Lock => return,
                    Sign::Barrier { drains: true } | Sign::Update => is_after_drain = true,
                    Sign::Call | Sign::Store { races: false, .. } => is_after_drain = false,
                    _ => {}
                }
                continue;
            };
            let scanned = loops.entry(*cycle).or_insert_with(|| is_after_drain.then(Vec::new));
            match (sign, scanned.as_mut()) {
                (Sign::Load { cells, address, uses, races: false }, Some(scanned)) => {
                    let moves = address.is_none_or(Address::repeats);
                    let is_tested = uses.contains(Uses::BRANCH) && !uses.contains(Uses::ADDRESS);
                    scanned.extend(cells.iter().filter(|_| moves && is_tested));
                }
                (Sign::Load { .. }, _) => {}
                _ => *scanned = None,
            }
        }
        let mut scanned: Vec<_> = loops.into_values().flatten().flatten().collect();
        scanned.order();
        world.seen.mixed.extend(scanned);
    }
}
