//! Turns a use of memory into an access, if another thread can meet it.

use smallvec::SmallVec;

use super::addresses::Addresses;
use super::cells::{Base, CellId, CellSet, Cells, Root, TypeRef};
use super::facts::{Binding, Language, Memory, OpId, Operand};
use super::graph::{Access, Address, Anchor, Kind};
use super::link::{Code, SymbolId};
use super::pointer::{Owner, Pointer};
use super::uses::Uses;
use super::values::Values;
use super::world::World;
use crate::program::Ordering;
use crate::sorted::Sort;

/// The size of an access that may have any.
pub const ANY_SIZE: u32 = 0;

/// Where an access goes.
#[derive(Default)]
pub struct Landing {
    /// Those of the shared cells on which it races.
    pub racing: CellSet,
    /// The shared cells that are not declared atomic.
    pub plain: CellSet,
    /// It may go to a local or a new object, where an optimiser can drop it.
    pub may_be_private: bool,
    pub is_fresh: bool,
}

pub struct Accesses<'v, 'u> {
    pub values: &'v Values<'u>,
    pub language: Language,
    pub is_standard: bool,
    /// The function is a constructor or an `init`.
    pub sets_up: bool,
}

impl<'v, 'u> Accesses<'v, 'u> {
    pub fn new(code: &Code<'u>, values: &'v Values<'u>) -> Self {
        let is_standard = code.symbol(values.function).standard;
        let sets_up = !is_standard && sets_up(code, values.function);
        Self { values, language: code.facts(values.unit).language, is_standard, sets_up }
    }

    /// `is_bulk`: it is a library's copy or the like, which is never meant for an atomic.
    pub fn landing(
        &self,
        world: &mut World<'_, 'u>,
        op: OpId,
        memory: Memory,
        is_bulk: bool,
    ) -> Landing {
        let mut landing = Landing { is_fresh: true, ..Landing::default() };
        let size = if memory.size == ANY_SIZE { i64::from(u32::MAX) } else { memory.size.into() };
        // Rust and the standard libraries access an atomic plainly only while they own it.
        let is_users = !self.is_standard || is_vector_intrinsic(world.code, self.values.function);
        let may_cast = self.language != Language::Rust && is_users && !is_bulk;
        let is_plain = memory.ordering == Ordering::Plain;
        for &pointer in self.values.at(world, op, memory.address).targets() {
            landing.may_be_private |= pointer.owner == Owner::Private;
            if pointer.owner == Owner::Private || is_left_alone(world.code, pointer) {
                continue;
            }
            let contents = world.cells.contents(pointer.base, pointer.offset, size);
            let only_atomic = !is_plain && !contents.atomic.is_empty();
            for &cell in if only_atomic { &contents.atomic } else { &contents.cells } {
                // Drivers hold memory that a device shares by `&mut`, and say so with `volatile`.
                let is_for_device =
                    matches!(memory.ordering, Ordering::Volatile | Ordering::Assembly);
                if pointer.owner == Owner::Exclusive && is_owned(world, cell) && !is_for_device {
                    continue;
                }
                let is_atomic = contents.atomic.contains(&cell);
                let races = !is_plain
                    || pointer.races
                    || if is_atomic { may_cast } else { world.racing.is_mixed(&world.cells, cell) };
                if races && !landing.racing.contains(&cell) {
                    landing.racing.push(cell);
                    landing.is_fresh &= pointer.owner == Owner::Recent;
                }
                if !is_atomic && !world.cells[cell].guarded && world.cells[cell].is_named() {
                    landing.plain.push(cell);
                }
            }
        }
        landing.racing.order();
        landing
    }

    pub fn access(
        &self,
        world: &mut World<'_, 'u>,
        addresses: &Addresses,
        kind: Kind,
        memory: Memory,
        landing: &Landing,
    ) -> Option<Access> {
        if landing.racing.is_empty() {
            return None;
        }
        let symbols = landing.racing.iter().filter_map(|&cell| world.cells[cell].symbol());
        match kind {
            Kind::DrainingStore => world.seen.drained.extend(symbols),
            Kind::Store => {}
            _ => world.seen.loaded.extend(symbols),
        }
        if kind != Kind::Library {
            world.seen.racing.extend(&landing.racing);
            world
                .seen
                .mixed
                .extend(landing.plain.iter().filter(|_| memory.ordering != Ordering::Plain));
        }
        let address = addresses.of(memory.address);
        let is_wrapper =
            !self.is_standard && self.is_bare_parameter(&world.cells, address, memory.size);
        Some(Access {
            site: world.sites.of(self.values.unit, memory.at),
            kind,
            cells: landing.racing.clone(),
            size: memory.size,
            ordering: memory.ordering,
            address,
            value: None,
            uses: Uses::empty(),
            is_fresh: landing.is_fresh || self.sets_up,
            tries_lock: false,
            wrappers: usize::from(is_wrapper),
            in_wrapper: is_wrapper || self.is_standard,
            in_loop: addresses.repeats,
            is_unsure: false,
        })
    }

    /// Whether the address is a parameter that points to nothing but the accessed bytes.
    pub fn is_bare_parameter(&self, cells: &Cells, address: Option<Address>, size: u32) -> bool {
        let Some(Address { anchor: Anchor::Parameter(index), offset: 0 }) = address else {
            return false;
        };
        let pointee =
            self.values.body.parameters[index].pointee.map(|ty| TypeRef(self.values.unit, ty));
        pointee.is_none_or(|ty| cells.types(ty).size(ty.1) <= size.into())
    }

    /// The racing cells that code outside may touch, given these arguments.
    pub fn guessed_cells(&self, world: &mut World<'_, 'u>, op: OpId, given: &[Operand]) -> CellSet {
        world.seen.has_unseen_calls = true;
        if world.racing.public.is_empty() && given.is_empty() {
            return CellSet::new();
        }
        let (mut records, mut found) = (SmallVec::<[_; 2]>::new(), CellSet::new());
        for &operand in given {
            for &pointer in self.values.at(world, op, operand).pointers() {
                let Some(ty) = world.cells.type_of(pointer.base) else { continue };
                if is_left_alone(world.code, pointer) {
                    continue;
                }
                // A pointer to a member gives that member, and not the record around it.
                if let Some(part) = world.cells.type_at(ty, pointer.offset) {
                    records.push(world.cells.records_behind(part));
                }
                let contents = world.cells.contents(pointer.base, pointer.offset, 1);
                for &cell in &contents.cells {
                    let races = contents.atomic.contains(&cell)
                        || world.racing.is_mixed(&world.cells, cell);
                    let is_given = self.language != Language::Rust || world.cells[cell].public;
                    found.extend(
                        (races && is_given && world.cells[cell].is_named()).then_some(cell),
                    );
                }
            }
        }
        let is_given = |mut cell: CellId| loop {
            let described = &world.cells[cell];
            let mut path = described.path.iter();
            if path.any(|segment| records.iter().any(|within| within.contains(segment.record))) {
                return true;
            }
            match described.root {
                Root::Behind(via) => cell = via,
                // In Rust, what a library calls cannot name the library's statics.
                Root::Global(_) => return self.language != Language::Rust,
                Root::Anywhere => return false,
            }
        };
        found.extend(world.racing.public.iter().copied().filter(|&cell| is_given(cell)));
        found.order();
        found.dedup();
        found
    }
}

/// The compiler's headers wrap each vector instruction in a function such as `_mm256_loadu_si256`.
fn is_vector_intrinsic(code: &Code, function: SymbolId) -> bool {
    let name = &code.symbol(function).name;
    ["_mm_", "_mm256_", "_mm512_"].iter().any(|prefix| name.contains(prefix))
}

/// Code, constants, and the standard library's own variables are no concern of the user's.
fn is_left_alone(code: &Code, pointer: Pointer) -> bool {
    let Base::Symbol(id) = pointer.base else { return false };
    let symbol = code.symbol(id);
    let is_constant = code.variable(id).is_none_or(|variable| variable.constant);
    is_constant && (symbol.binding != Binding::Declared || code.is_function(id)) || symbol.standard
}

/// Whether an exclusive reference to the object keeps other threads from the cell.
fn is_owned(world: &World, cell: CellId) -> bool {
    // A suspended `async fn` may have lent its locals out.
    let is_shared = |record: &str| world.raw_pointed.contains(record) || record.contains("{async");
    let cell = &world.cells[cell];
    !cell.path.iter().any(|segment| is_shared(segment.record))
}

/// Whether the name says that the function builds an object which no other thread uses yet.
fn sets_up(code: &Code, function: SymbolId) -> bool {
    let name = &code.symbol(function).name;
    if !["nit", "new", "C2", "C1"].iter().any(|part| name.contains(part)) {
        return false;
    }
    let path = code.path(function);
    let mut segments = path.rsplit("::");
    let last = segments.next().unwrap_or("");
    let is_word = |word: &str| matches!(word, "init" | "initialize" | "initialise");
    // `new_block` mostly adds to an object that is in use, while `queue_new` makes one.
    let is_constructor = segments.next() == Some(last) || last.rsplit('_').next() == Some("new");
    is_constructor || last.ends_with("Init") || last.split('_').any(is_word)
}
