//! Loads and stores: done on the spot for private objects, and recorded for shared ones.

use std::ops::Range;

use super::store::Slot;
use super::{Evaluator, State};
use crate::code::effects::Lowering;
use crate::code::inline::contents::{Chunk, Contents};
use crate::code::inline::graph::{Access, Action, ArmId, Effect, Hint, Space, Storage};
use crate::code::inline::term::{ALIGNMENT, Node, ObjectId, Term, Terms};
use crate::code::llvm::ir::{Linkage, MAX_SIZE};
use crate::program::Ordering;

/// An object with more chunks is shared, so that copying it at each branch stays cheap.
const MAX_PRIVATE_CHUNKS: usize = 2048;
/// Other integers that stand in for pointers are marks, such as that of an empty `Weak`.
const USER_ADDRESSES: Range<i64> = ALIGNMENT..1 << 47;

/// What an atomic block does, given the old value.
pub struct Change {
    pub wait_for: Term,
    pub write: Option<Term>,
    pub write_if: Term,
}

impl Change {
    pub const NONE: Self = Self { wait_for: Term::ONE, write: None, write_if: Term::ONE };

    pub fn to(value: Term) -> Self {
        Self { write: Some(value), ..Self::NONE }
    }
}

impl<'m> Evaluator<'m> {
    /// The values that an object holds, or held when it became shared.
    pub(super) fn held_by(&mut self, state: &State, object: ObjectId) -> Vec<Term> {
        let fixed = self.fixed_contents(object);
        let contents = state.memory.private(object).or(fixed.as_deref());
        let chunks =
            contents.or(self.graph.initial_contents.get(&object)).map_or(&[][..], Contents::chunks);
        chunks.iter().map(|chunk| chunk.value).collect()
    }

    pub(super) fn hint(&mut self, state: &State, pointer: Term, hint: Hint<'m>) {
        let arm = match self.world.terms.location(pointer) {
            None if self.world.terms.targets(pointer).is_empty() => return,
            None => state.arm,
            // A local variable's own type will do until it is shared.
            Some((object, _))
                if self.world.objects[object].storage == Storage::Stack
                    && state.memory.private(object).is_some() =>
            {
                return;
            }
            Some(_) => ArmId::ROOT,
        };
        self.graph.hints.insert((pointer, hint, arm));
    }

    /// Shares every object that `pointer` may lead to.
    pub(super) fn share(&mut self, state: &mut State, pointer: Term) {
        if !self.world.terms.targets(pointer).is_empty() {
            self.share_all(state, self.world.terms.targets(pointer).to_vec());
        }
    }

    /// Shares what `pointer` leads to, and lets pointers of unknown origin lead there too.
    pub(super) fn expose(&mut self, state: &mut State, pointer: Term) {
        if self.world.terms.targets(pointer).iter().any(|&object| object != ObjectId::FOREIGN) {
            self.share(state, pointer);
            self.graph.escaped.push(pointer);
        }
    }

    pub(super) fn share_object(&mut self, state: &mut State, object: ObjectId) {
        self.share_all(state, vec![object]);
    }

    fn share_all(&mut self, state: &mut State, mut pending: Vec<ObjectId>) {
        while let Some(object) = pending.pop() {
            let contents = match (state.memory.private(object), self.world.objects[object].storage)
            {
                (Some(contents), _) => {
                    let contents = contents.clone();
                    state.memory.set(object, Some(Slot::Shared));
                    self.emit(state, Action::Publish(object, contents.clone()));
                    contents
                }
                (None, Storage::Global(symbol))
                    if !self.graph.initial_contents.contains_key(&object) =>
                {
                    Contents::clone(&self.first_value(symbol))
                }
                _ => continue,
            };
            pending.extend(
                contents.chunks().iter().flat_map(|chunk| self.world.terms.targets(chunk.value)),
            );
            contents.chunks().iter().for_each(|&chunk| self.note_if_untracked(object, chunk));
            if *self.graph.initial_contents.entry(object).or_insert_with(|| contents.clone())
                != contents
            {
                self.world.varied.insert(object);
            }
        }
    }

    fn note_if_untracked(&mut self, object: ObjectId, chunk: Chunk) {
        if !self.world.library {
            self.provenance.note_stored(&self.world.terms, object, chunk);
        }
    }

    /// Whether the slice says that the plain accesses of this instruction race.
    pub(super) fn is_racing_site(&self) -> bool {
        let unit = || self.module.symbols[self.graph.calls[self.site.call].function].unit;
        !self.scope.racing.is_empty()
            && self.scope.racing.contains(&(unit(), self.site.position.line))
    }

    /// `None` if the object is not private.
    pub(super) fn read_private(
        &mut self,
        state: &mut State,
        object: ObjectId,
        offset: i64,
        size: i64,
    ) -> Option<Term> {
        let mut value = state.memory.private(object)?.read(self.terms(), offset, size);
        if value == Term::UNKNOWN {
            value = self.choose(state, 8 * size as u8, false);
            self.write_private(state, object, Chunk { offset, size, value });
        }
        Some(self.bounded(state, value))
    }

    /// Whether the object is private, and so was written.
    pub(super) fn write_private(
        &mut self,
        state: &mut State,
        object: ObjectId,
        chunk: Chunk,
    ) -> bool {
        let Some(contents) = state.memory.private_mut(object) else { return false };
        contents.write(&mut self.world.terms, chunk);
        let large = contents.chunks().len() > MAX_PRIVATE_CHUNKS;
        if let Some((unit, variable)) = self.world.objects[object].variable {
            self.hint(state, chunk.value, Hint::Variable(unit, variable, chunk.offset));
        }
        if large {
            self.share_object(state, object);
        }
        true
    }

    /// Loses track of some bytes of a private object.
    pub(super) fn forget(&mut self, state: &mut State, object: ObjectId, offset: i64, size: i64) {
        let Some(contents) = state.memory.private(object) else { return };
        let untracked = contents.slice(self.terms(), offset, size);
        self.write_private(state, object, Chunk { offset, size, value: Term::UNKNOWN });
        untracked.into_iter().for_each(|chunk| self.expose(state, chunk.value));
    }

    pub(super) fn load(
        &mut self,
        state: &mut State,
        address: Term,
        size: i64,
        ordering: Ordering,
    ) -> Term {
        let is_plain = ordering == Ordering::Plain && !self.is_racing_site();
        if let Some((object, offset)) = self.world.terms.location(address) {
            if let Some(value) = self.read_private(state, object, offset, size) {
                return value;
            }
            if let Some(contents) = self.fixed_contents(object) {
                return match contents.read(self.terms(), offset, size) {
                    Term::UNKNOWN => self.choose(state, 8 * size as u8, false),
                    value => value,
                };
            }
            self.share_object(state, object);
            if let (Ordering::Plain, Some(split)) =
                (ordering, self.world.split_within(address, size))
            {
                let mut whole = Contents::default();
                for (offset, size) in [(0, split), (split, size - split)] {
                    let part = self.terms().offset(address, offset);
                    let value = self.load(state, part, size, ordering);
                    whole.write(self.terms(), Chunk { offset, size, value });
                }
                return whole.read(self.terms(), 0, size);
            }
            if is_plain && let Some(value) = self.presumed(object, offset, size) {
                return value;
            }
        }
        if !self.world.library && !self.world.plain_races && is_plain && self.is_untracked(address)
        {
            return self.choose(state, 8 * size as u8, false);
        }
        let value = self.terms().arbitrary(8 * size as u8);
        if size == 8 && self.provenance.may_hold_untracked(&self.world.terms, address) {
            self.provenance.untracked.insert(value);
        }
        self.record(
            state,
            Access { read: Some(value), ..Access::new(Space::Memory, address, size, ordering) },
        );
        value
    }

    /// The value that an object was shared with, unless a store to it is known. The caller of
    /// the evaluation checks afterwards that there is none.
    fn presumed(&mut self, object: ObjectId, offset: i64, size: i64) -> Option<Term> {
        let world = &mut self.world;
        let open_to_callers = matches!(world.objects[object].storage,
            Storage::Global(symbol) if world.library && (self.module.symbols[symbol].linkage != Linkage::Internal
                || self.scope.named_elsewhere.contains(&symbol)));
        if !world.presume
            || open_to_callers
            || world.varied.contains(&object)
            || world.is_written(object, offset, size)
        {
            return None;
        }
        let value = self.graph.initial_contents.get(&object)?.read(&mut world.terms, offset, size);
        (value != Term::UNDEFINED && world.is_closed(value)).then(|| {
            // Only constructors and destructors store to a vtable pointer, and nothing races with them.
            let is_vtable = |(table, _)| {
                matches!(world.objects[table as ObjectId].storage,
                Storage::Global(symbol) if self.module.symbols[symbol].name.starts_with("_ZTV"))
            };
            if !world.terms.location(value).is_some_and(is_vtable) {
                self.graph.presumed_constant.push((object, offset, size));
            }
            value
        })
    }

    pub(super) fn store(
        &mut self,
        state: &mut State,
        address: Term,
        size: i64,
        value: Term,
        ordering: Ordering,
    ) {
        let location = self.world.terms.location(address);
        if let Some((object, offset)) = location
            && self.write_private(state, object, Chunk { offset, size, value })
        {
            if ordering == Ordering::SeqCst {
                self.emit(state, Action::PrivateStore(object));
            }
        } else if let (Ordering::Plain, Some(split)) =
            (ordering, self.world.split_within(address, size))
        {
            for (start, end) in [(0, split), (split, size)] {
                let part = Chunk { offset: 0, size, value }.cut(self.terms(), start, end);
                let address = self.terms().offset(address, start);
                self.store(state, address, part.size, part.value, ordering);
            }
        } else if value != Term::UNDEFINED || ordering == Ordering::SeqCst {
            self.record(
                state,
                Access {
                    write: Some(value),
                    ..Access::new(Space::Memory, address, size, ordering)
                },
            );
        }
    }

    pub(super) fn load_word(&mut self, state: &mut State, base: Term, offset: i64) -> Term {
        let address = self.terms().offset(base, offset);
        self.load(state, address, 8, Ordering::Plain)
    }

    pub(super) fn store_word(&mut self, state: &mut State, base: Term, offset: i64, value: Term) {
        let address = self.terms().offset(base, offset);
        self.store(state, address, 8, value, Ordering::Plain);
    }

    /// An atomic block on one cell. Returns the old value.
    pub(super) fn update(
        &mut self,
        state: &mut State,
        space: Space,
        address: Term,
        size: i64,
        change: impl FnOnce(&mut Terms, Term) -> Change,
    ) -> Term {
        self.update_as(state, Access::new(space, address, size, Ordering::SeqCst), change)
    }

    /// Likewise, for the cell and with the ordering of `access`.
    pub(super) fn update_as(
        &mut self,
        state: &mut State,
        access: Access,
        change: impl FnOnce(&mut Terms, Term) -> Change,
    ) -> Term {
        let Access { space, address, size, .. } = access;
        if space == Space::Memory
            && let Some((object, offset)) = self.world.terms.location(address)
            && let Some(old) = self.read_private(state, object, offset, size)
        {
            let Change { write, write_if, .. } = change(self.terms(), old);
            let value = self.terms().select(write_if, write.unwrap_or(old), old);
            let value = self.bounded(state, value);
            self.store(state, address, size, value, Ordering::Plain);
            if access.lowering() == Lowering::Locked {
                self.drain(state)
            } else {
                self.may_drain(state)
            }
            return old;
        }
        // The cells that model library objects hold whole words, however little room they take.
        let old = self.terms().arbitrary(if space == Space::Memory { 8 * size as u8 } else { 64 });
        let Change { wait_for, write, write_if } = change(self.terms(), old);
        self.record(
            state,
            Access { locked: true, read: Some(old), wait_for, write, write_if, ..access },
        );
        old
    }

    pub(super) fn record(&mut self, state: &mut State, mut access: Access) {
        let fixed = self.world.terms.as_constant(access.address);
        let is_null = fixed.is_some_and(|at| (0..ALIGNMENT).contains(&at));
        if is_null || access.address == Term::UNDEFINED {
            return;
        }
        if !access.is_plain() && fixed.is_some_and(|at| USER_ADDRESSES.contains(&at)) {
            self.gap("a device or another process may share a fixed address".to_owned());
        }
        if access.space == Space::Memory {
            self.share(state, access.address);
            if let Some(value) = access.write {
                self.share(state, value);
                if let Node::Function(function) = self.world.terms.node(value) {
                    self.runtime.stored_functions.insert(function);
                }
                if let Some((object, offset)) = self.world.terms.location(access.address) {
                    self.world.note_written(object, offset, access.size);
                    self.note_if_untracked(object, Chunk { offset, size: access.size, value });
                }
            }
        }
        access.racing = access.is_plain() && self.is_racing_site();
        access.arm = state.arm;
        match access.write {
            Some(_) if access.is_plain() => self.leave_trace(state),
            Some(_) if !access.locked && access.ordering != Ordering::SeqCst => {
                state.last_store = self.graph.edges.len() + 1
            }
            _ => {}
        }
        access.initializes = access.is_plain() && self.is_setting_up(access.address);
        self.current.shared_accesses += 1;
        self.emit(state, Action::Access(access));
    }

    /// Unknown plain stores to at most `size` bytes, of which none races.
    pub(super) fn overwrite(&mut self, state: &mut State, address: Term, size: i64) {
        match self.world.terms.location(address) {
            Some((object, offset)) if state.memory.private(object).is_some() => {
                self.forget(state, object, offset, size)
            }
            Some((object, _)) if self.fixed_contents(object).is_some() => {}
            _ if self.world.terms.targets(address).is_empty() => {}
            _ => {
                self.share(state, address);
                self.leave_trace(state);
                self.emit(state, Action::Unseen(Effect::Overwrite { address, size }));
            }
        }
    }

    /// Whether a plain access is part of setting up an object of the caller's.
    pub(super) fn is_setting_up(&self, address: Term) -> bool {
        self.current.initialising && self.world.terms.targets(address) == [ObjectId::FOREIGN]
    }

    pub(super) fn allocate(&mut self, state: &mut State, zeroed: bool) -> Term {
        let object = self.object(self.context.with("heap"), Storage::Heap);
        let mut contents = Contents::default();
        if zeroed {
            contents.write(self.terms(), Chunk { offset: 0, size: MAX_SIZE, value: Term::ZERO });
        }
        state.memory.set(object, Some(Slot::Private(contents)));
        if self.world.objects[object].repeated {
            self.emit(state, Action::Allocate(object));
        }
        self.terms().intern(Node::Address(object))
    }
}
