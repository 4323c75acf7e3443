//! Abstract values: a known integer, or the places that a pointer may lead to.

use smallvec::{SmallVec, smallvec};

use super::cells::{Base, Cells, TypeRef};
use super::facts::{Form, ValueId};
use super::link::SymbolId;
use crate::sorted::Sort;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pointer {
    pub base: Base,
    /// Into the first element of each array on the way.
    pub offset: i64,
    /// It may point into a later element.
    pub indexed: bool,
    pub owner: Owner,
    /// The parameter, stack slot or allocation that it derives from.
    pub origin: Option<ValueId>,
    /// Even a plain access through it races, since it was taken from an atomic or lost on the way.
    pub races: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Owner {
    Shared,
    /// It looks newly made, but other threads may have it.
    Recent,
    /// Rust's `&mut`, or a value that was moved.
    Exclusive,
    /// No other thread has it until its origin is published.
    Private,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Value {
    /// Nothing has been assigned yet.
    #[default]
    Unset,
    Integer(i64),
    /// Sorted. Any other scalar counts as a pointer of which nothing is known.
    Pointers(SmallVec<[Pointer; 1]>),
}

impl Value {
    pub fn any() -> Self {
        Pointer::UNKNOWN.into()
    }

    pub fn integer(&self) -> Option<i64> {
        if let Self::Integer(value) = *self { Some(value) } else { None }
    }

    pub fn pointers(&self) -> &[Pointer] {
        if let Self::Pointers(pointers) = self { pointers } else { &[] }
    }

    /// The variables and functions that it may point into.
    pub fn symbols(&self) -> impl Iterator<Item = SymbolId> {
        let symbol = |it: &Pointer| if let Base::Symbol(id) = it.base { Some(id) } else { None };
        self.pointers().iter().filter_map(symbol)
    }

    /// Where an access through it goes.
    pub fn targets(&self) -> &[Pointer] {
        match self {
            Self::Integer(0) => &[],
            Self::Unset | Self::Integer(_) => &[Pointer::UNKNOWN],
            Self::Pointers(pointers) => pointers,
        }
    }

    /// Returns whether this grew. Null and other marks that stand beside pointers lead nowhere.
    pub fn join(&mut self, other: Self) -> bool {
        match (&mut *self, other) {
            (_, Self::Unset) | (Self::Pointers(_), Self::Integer(_)) => return false,
            (Self::Integer(known), Self::Integer(new)) if *known == new => return false,
            (Self::Integer(_), Self::Integer(_)) => *self = Self::any(),
            (Self::Pointers(known), Self::Pointers(new)) => {
                let before = known.len();
                for pointer in new {
                    if let Err(at) = known.binary_search(&pointer) {
                        known.insert(at, pointer);
                    }
                }
                return known.len() > before;
            }
            (_, new) => *self = new,
        }
        true
    }
}

impl From<Pointer> for Value {
    fn from(pointer: Pointer) -> Self {
        Self::Pointers(smallvec![pointer])
    }
}

impl FromIterator<Pointer> for Value {
    fn from_iter<I: IntoIterator<Item = Pointer>>(pointers: I) -> Self {
        let mut pointers: SmallVec<_> = pointers.into_iter().collect();
        pointers.order();
        pointers.dedup();
        if pointers.is_empty() { Self::any() } else { Self::Pointers(pointers) }
    }
}

impl Pointer {
    pub const UNKNOWN: Self = Self::to(Base::Object { ty: None, via: None });

    pub const fn to(base: Base) -> Self {
        Self { base, offset: 0, indexed: false, owner: Owner::Shared, origin: None, races: false }
    }

    /// The pointer into the same object, of whose type nothing is known any more.
    pub fn untyped(self) -> Self {
        let via = if let Base::Object { via, .. } = self.base { via } else { None };
        Self { base: Base::Object { ty: None, via }, offset: 0, indexed: false, ..self }
    }

    /// After adding `bytes`, and any multiples of `strides`.
    pub fn moved(self, cells: &Cells, bytes: i64, strides: &[i64]) -> Self {
        if bytes == 0 && strides.is_empty() {
            return self;
        }
        let Some(ty) = cells.type_of(self.base) else {
            return match self.base {
                // Only the slots of a table are told apart.
                Base::Symbol(_) if self.offset == 0 && strides.is_empty() => {
                    Self { offset: bytes, ..self }
                }
                Base::Symbol(_) => Self { offset: 0, indexed: true, ..self },
                Base::Object { .. } => self,
            };
        };
        let types = cells.types(ty);
        let arrays_at = |offset: i64| {
            let mut arrays = SmallVec::<[(i64, i64); 2]>::new();
            types.walk(ty.1, offset, 1, &mut |part| {
                if let Form::Array(element) = *types.form(part.ty) {
                    arrays.push((part.offset, types.size(element).max(1)));
                }
            });
            arrays
        };
        let steps_over =
            |arrays: &[(i64, i64)], step: i64| arrays.iter().any(|it| step % it.1 == 0);
        let (size, is_record) = (types.size(ty.1), types.record(ty.1).is_some());
        let in_larger_array =
            |step: i64| matches!(self.base, Base::Object { .. }) && size > 0 && step % size == 0;
        let stays = (self.indexed && steps_over(&arrays_at(self.offset), bytes) && !is_record)
            || (self.indexed && bytes < 0 && steps_over(&arrays_at(self.offset), bytes))
            || (!is_record && in_larger_array(bytes));
        let target = self.offset.saturating_add(if stays { 0 } else { bytes });
        let arrays = arrays_at(target);
        let is_inside = target >= 0 && (target < types.extent(ty.1) || !arrays.is_empty());
        // An offset in bytes from a record's start need not stay in an array of text there.
        let may_leave = is_record
            && target == 0
            && !self.indexed
            && strides.contains(&1)
            && arrays.first().is_some_and(|array| array.1 == 1)
            && !cells.is_atomic_at(ty, 0);
        if may_leave
            || !is_inside
            || !strides.iter().all(|&it| steps_over(&arrays, it) || in_larger_array(it))
        {
            return self.untyped();
        }
        let (mut offset, mut part_start) = (target, 0);
        // Members of a union have arrays of their own, so only nested ones are folded.
        if arrays.is_sorted_by(|outer, inner| outer.1 > inner.1 && outer.0 <= inner.0) {
            for (start, element) in arrays.into_iter().filter(|array| array.1 > 1) {
                let start = start - part_start;
                let skipped = (offset - start).max(0) / element * element;
                (offset, part_start) = (offset - skipped, part_start + skipped);
            }
        }
        Self {
            offset,
            indexed: self.indexed || stays || offset != target || !strides.is_empty(),
            ..self
        }
    }

    /// Whether a value of the type lies where this points.
    pub fn has(self, cells: &Cells, wanted: TypeRef) -> bool {
        cells.type_of(self.base).is_some_and(|ty| cells.has_at(ty, self.offset, wanted))
    }
}

/// The pointers, once the source has said that they point to a `pointee`.
pub fn viewed(cells: &Cells, pointers: &[Pointer], pointee: TypeRef) -> Value {
    let is_record = cells.record_name(pointee).is_some();
    if cells.types(pointee).extent(pointee.1) == 0 {
        return pointers.iter().copied().collect();
    }
    let is_typed = |pointer: &Pointer| {
        cells.type_of(pointer.base).is_some_and(|ty| cells.record_name(ty).is_some())
    };
    // Where a union or an enum left several types, the source has now chosen.
    let has_chosen = is_record && pointers.iter().any(|pointer| pointer.has(cells, pointee));
    let mut viewed = SmallVec::<[Pointer; 2]>::new();
    for &pointer in pointers {
        let via = if let Base::Object { via, .. } = pointer.base { via } else { None };
        // The members of a record race by their own evidence, unless it only wraps one.
        let races = pointer.races && !(is_record && cells.types(pointee).size(pointee.1) > 8);
        let base = cells.object(Some(pointee), via);
        let retyped = Pointer { base, offset: 0, races, ..pointer };
        let own = cells.type_of(pointer.base);
        let is_known = is_typed(&pointer) || matches!(pointer.base, Base::Symbol(_));
        if pointer.has(cells, pointee) || (!is_record && is_known) {
            viewed.push(pointer);
        } else if !is_record && own.is_some_and(|own| !cells.encloses(pointee, own)) {
            // A wrapper of the standard library is cast to what it holds, or to bytes.
            let keeps = own.is_some_and(|own| cells.types(own).record(own.1).is_some());
            viewed.push(if keeps { pointer } else { retyped });
        } else if !(has_chosen && is_typed(&pointer) && pointer.origin.is_none()) {
            viewed.push(retyped);
            // A cast between unrelated records gives the same bytes two names.
            let is_pun = is_known && own.is_none_or(|own| !cells.encloses(pointee, own));
            viewed.extend((is_pun && !cells.is_bytes_at(own, pointer.offset)).then_some(pointer));
        }
    }
    viewed.into_iter().collect()
}
