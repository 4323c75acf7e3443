//! The signs by which a function shows that some of its plain accesses are meant to race.

use rustc_hash::FxHashMap;

use super::cells::{CellId, CellSet, Root};
use super::facts::{BlockId, Language};
use super::graph::Address;
use super::uses::Uses;
use super::world::World;

/// How many blocks on a barrier's side are searched for an access.
const WINDOW: usize = 3;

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
                Sign::Barrier { .. } => self.around_barrier(world, at),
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

    /// The accesses next to the sign at `at`, up to anything else.
    fn side(&self, at: usize, backwards: bool) -> impl Iterator<Item = &Sign> {
        let block = self.signs[at].0.index();
        let step = move |&at: &usize| if backwards { at.checked_sub(1) } else { Some(at + 1) };
        let near = std::iter::successors(step(&at), step).map_while(|at| self.signs.get(at));
        near.take_while(move |(other, _, sign)| {
            other.index().abs_diff(block) < WINDOW
                && matches!(sign, Sign::Store { .. } | Sign::Load { .. })
        })
        .map(|(.., sign)| sign)
        .take(16)
    }

    /// The last store before a barrier, and the loads after it that decide something.
    fn around_barrier(&self, world: &mut World, at: usize) {
        let stored = self.side(at, true).find_map(|sign| match sign {
            Sign::Store { cells, .. } => Some(cells),
            _ => None,
        });
        let loaded = self.side(at, false).map_while(|sign| match sign {
            Sign::Load { cells, uses, .. } => Some(decides(*uses).then_some(cells)),
            _ => None,
        });
        let loaded: Vec<_> = loaded.flatten().collect();
        if let Some(stored) = stored.filter(|_| !loaded.is_empty()) {
            world.seen.mixed.extend(loaded.into_iter().chain([stored]).flatten());
        }
    }

    fn after_flag(&self, world: &mut World, at: usize, stored: &CellSet, address: Option<Address>) {
        let is_global = |&&cell: &&CellId| {
            matches!(world.cells[cell].root, Root::Global(_)) && !world.cells.is_thread_local(cell)
        };
        let Some(&stored) = stored.iter().find(is_global) else { return };
        let loaded = self.side(at, false).find_map(|sign| match sign {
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
        scanned.sort_unstable();
        world.seen.mixed.extend(scanned);
    }
}

fn decides(uses: Uses) -> bool {
    uses.intersects(Uses::BRANCH | Uses::RETURNED) && !uses.contains(Uses::ADDRESS)
}
