//! Which accesses race. Atomic, volatile and assembly ones do; plain ones only on a cell that the
//! code shows to be meant for it.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::cells::{AliasKey, Base, CellId, Cells, Root};
use super::facts::Binding;
use super::link::{Code, SymbolId};
use super::pointer::Pointer;
use crate::code::{Options, name_matches};

pub type CellList = IndexSet<CellId, FxBuildHasher>;

/// What one expansion of the program has seen.
#[derive(Default)]
pub struct Observations {
    /// The cells of all racing accesses.
    pub racing: CellList,
    /// The cells that are not declared atomic, and yet are meant to race.
    pub mixed: CellList,
    /// A constant stored to a plain global, and the global that is loaded next.
    pub flags: IndexSet<(CellId, CellId), FxBuildHasher>,
    /// The plain globals that are set to something other than a constant.
    pub variables: FxHashSet<CellId>,
    pub has_unseen_calls: bool,
    /// Some copy of unknown length is taken to end within its array.
    pub trusts_bounds: bool,
    /// Some update drains only because its result is used.
    pub trusts_results: bool,
    /// The variables whose addresses go to code that is not in view.
    pub handed_out: FxHashSet<SymbolId>,
    /// Those that go to another language or to the kernel, which no private field keeps out.
    pub handed_out_of_rust: FxHashSet<SymbolId>,
    /// Those whose addresses go anywhere that is not followed.
    pub escaped: FxHashSet<SymbolId>,
    /// The variables that a racing access loads.
    pub loaded: FxHashSet<SymbolId>,
    /// The variables that get a `seq_cst` store.
    pub drained: FxHashSet<SymbolId>,
    /// The types that are not `Sync`, but lend out a part that may be.
    pub lent: FxHashSet<String>,
}

pub struct Racing<'u> {
    options: &'u Options,
    mixed: FxHashMap<AliasKey<'u>, Vec<CellId>>,
    /// The racing cells that code outside can get at.
    pub public: Vec<CellId>,
    /// The records that hold a racing cell.
    records: FxHashSet<&'u str>,
    /// The static variables that nothing loads. An optimiser drops each store to one.
    pub unread: FxHashSet<SymbolId>,
    known: FxHashMap<CellId, bool>,
}

impl Observations {
    /// Dekker's pattern: one function raises a flag and loads a second, and another does the
    /// reverse. Most globals of a library, and most parts of a global record or array, are not meant for
    /// two threads, so those must only ever be set to constants.
    pub fn add_crossed_flags(&mut self, cells: &Cells, is_library: bool) {
        let is_flag = |cell: CellId| {
            let is_scalar = cells[cell].path.is_empty() && !cells[cell].name.ends_with("[…]");
            !self.variables.contains(&cell) || !is_library && is_scalar
        };
        let crossed = self.flags.iter().filter(|&&(stored, loaded)| {
            self.flags.contains(&(loaded, stored)) && is_flag(stored) && is_flag(loaded)
        });
        self.mixed.extend(crossed.map(|pair| pair.0));
    }

    pub fn hand_out(&mut self, variable: SymbolId, leaves_rust: bool) {
        self.handed_out.insert(variable);
        self.handed_out_of_rust.extend(leaves_rust.then_some(variable));
        self.escaped.insert(variable);
    }

    pub fn unread(&self, code: &Code) -> FxHashSet<SymbolId> {
        let mut unread = &self.drained - &self.loaded;
        unread.retain(|&id| {
            code.symbol(id).binding == Binding::Internal && !self.escaped.contains(&id)
        });
        if !unread.is_empty() {
            for (_, held) in code.symbols().flat_map(|id| code.addresses_in(id)) {
                unread.remove(&held);
            }
        }
        unread
    }
}

impl<'u> Racing<'u> {
    pub fn new(cells: &Cells<'_, 'u>, seen: &Observations, options: &'u Options) -> Self {
        let mut mixed = FxHashMap::<_, Vec<_>>::default();
        for &cell in &seen.mixed {
            mixed.entry(cells.alias_key(cell)).or_default().push(cell);
        }
        let all: CellList = seen.racing.iter().chain(&seen.mixed).copied().collect();
        let segments = all.iter().flat_map(|&cell| cells[cell].path.iter());
        let is_public = |&cell: &CellId| cells[cell].public && cells[cell].is_named();
        Self {
            options,
            mixed,
            records: segments.map(|segment| segment.record).collect(),
            public: all.iter().copied().filter(is_public).collect(),
            unread: FxHashSet::default(),
            known: FxHashMap::default(),
        }
    }

    /// Whether a plain access to the cell races.
    pub fn is_mixed(&mut self, cells: &Cells<'_, 'u>, cell: CellId) -> bool {
        if let Some(&known) = self.known.get(&cell) {
            return known;
        }
        let is_evidence = |&other: &CellId| match (cells[cell].root, cells[other].root) {
            (Root::Behind(_), _) | (_, Root::Behind(_)) => cells.is_same(cell, other),
            _ => cells[cell].is_named() && cells[other].is_named() && cells.may_alias(cell, other),
        };
        let mut rivals = self.mixed.get(&cells.alias_key(cell)).into_iter().flatten();
        let races = !cells[cell].guarded
            && (self.options.plain_races
                || rivals.any(is_evidence)
                || self.foreign_contract(cells, cell).is_some());
        self.known.insert(cell, races);
        races
    }

    /// The pattern by which the user says that a peer races on the cell.
    pub fn foreign_contract(&self, cells: &Cells, cell: CellId) -> Option<&'u String> {
        let cell = &cells[cell];
        self.options.contracts.foreign.iter().find(|pattern| {
            let mut members = cell.path.iter().filter(|segment| segment.is_users);
            cell.is_named() && name_matches(pattern, cell.name.trim_end_matches("[…]"))
                || members.any(|it| name_matches(pattern, &format!("{}::{}", it.record, it.member)))
        })
    }

    /// Whether a plain access right where the pointer leads could race.
    pub fn lies_at(&mut self, cells: &mut Cells<'_, 'u>, pointer: Pointer) -> bool {
        if pointer.races || pointer.base == (Base::Object { ty: None, via: None }) {
            return pointer.races;
        }
        let contents = cells.contents(pointer.base, pointer.offset, 1);
        !contents.atomic.is_empty() || contents.cells.iter().any(|&cell| self.is_mixed(cells, cell))
    }

    pub fn lies_in(&self, record: &str) -> bool {
        self.records.contains(record)
    }
}
