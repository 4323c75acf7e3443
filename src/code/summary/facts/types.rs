//! The types of one unit, as far as they tell which member lies at an offset.

use index_vec::IndexVec;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::text::{Line, TextId};
use crate::id::define_id;

define_id! {
    /// A type of one unit.
    TypeId
}

/// How deep members may nest. Bad IR may have a type that contains itself.
const MAX_DEPTH: usize = 64;
/// How many members one query may visit, however unions nest.
const MAX_VISITS: usize = 4096;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Type {
    /// 0 for a type that is only declared, and for an array of unknown length.
    pub size: i64,
    pub form: Form,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Form {
    Scalar,
    Pointer(Option<TypeId>, PointerKind),
    /// C's `_Atomic`.
    Atomic(TypeId),
    Array(TypeId),
    Record(Record),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum PointerKind {
    Raw,
    /// A Rust `&` or `Box`.
    Safe,
    /// A Rust `&mut`.
    Exclusive,
}

/// A struct, class, union or enum. Members may overlap.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Record {
    /// Fully qualified and without generic arguments, so all units and instances agree on it.
    pub name: TextId,
    pub title: TextId,
    pub origin: RecordOrigin,
    pub members: Vec<Member>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum RecordOrigin {
    User,
    Standard,
    StandardAtomic,
    /// Rust's `Mutex` and `RwLock`, whose `data` only a guard reaches.
    StandardLock,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Member {
    /// Empty for a base class.
    pub name: TextId,
    pub offset: i64,
    pub ty: TypeId,
    /// False for a private field in Rust.
    pub public: bool,
    pub declaration: Option<Line>,
}

/// A part of a value, and the way to it.
#[derive(Clone)]
pub struct Part<'t> {
    pub ty: TypeId,
    pub offset: i64,
    /// Outermost first.
    pub members: SmallVec<[(&'t Record, &'t Member); 6]>,
    /// It is declared atomic.
    pub atomic: bool,
    /// It is an element of an array, and not a member of one.
    pub element: bool,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Types(pub IndexVec<TypeId, Type>);

impl Types {
    pub fn size(&self, ty: TypeId) -> i64 {
        self.0[ty].size
    }

    pub fn form(&self, ty: TypeId) -> &Form {
        &self.0[ty].form
    }

    pub fn record(&self, ty: TypeId) -> Option<&Record> {
        if let Form::Record(record) = self.form(ty) { Some(record) } else { None }
    }

    /// Visits each part that overlaps `size` bytes at `offset`, outer ones first. One element
    /// stands for all of its array. Returns false if the type is too intricate to visit whole.
    pub fn walk<'t>(
        &'t self,
        ty: TypeId,
        offset: i64,
        size: i64,
        visit: &mut impl FnMut(&Part<'t>),
    ) -> bool {
        let mut whole =
            Part { ty, offset: 0, members: SmallVec::new(), atomic: false, element: false };
        let mut visits = 0;
        self.descend(&mut whole, offset, offset.saturating_add(size), 0, &mut visits, visit);
        visits <= MAX_VISITS
    }

    fn descend<'t>(
        &'t self,
        part: &mut Part<'t>,
        start: i64,
        end: i64,
        depth: usize,
        visits: &mut usize,
        visit: &mut impl FnMut(&Part<'t>),
    ) {
        *visits += if depth > MAX_DEPTH { MAX_VISITS } else { 1 };
        if *visits > MAX_VISITS {
            return;
        }
        visit(part);
        let Part { ty, offset, atomic, .. } = *part;
        match self.form(ty) {
            Form::Scalar | Form::Pointer(..) => {}
            &Form::Atomic(inner) => {
                (part.ty, part.atomic) = (inner, true);
                self.descend(part, start, end, depth + 1, visits, visit);
            }
            &Form::Array(element) => {
                let size = self.size(element).max(1);
                let first = offset + (start - offset).max(0) / size * size;
                let start = if end > first + size { first } else { start };
                (part.ty, part.offset, part.element) = (element, first, true);
                self.descend(part, start, end, depth + 1, visits, visit);
            }
            Form::Record(record) => {
                for member in &record.members {
                    let at = offset + member.offset;
                    if at < end && start < at.saturating_add(self.extent(member.ty)) {
                        (part.ty, part.offset, part.element) = (member.ty, at, false);
                        part.atomic = atomic || record.origin == RecordOrigin::StandardAtomic;
                        part.members.push((record, member));
                        self.descend(part, start, end, depth + 1, visits, visit);
                        part.members.pop();
                    }
                }
            }
        }
    }

    /// The size, where an array of unknown length has no end.
    pub fn extent(&self, ty: TypeId) -> i64 {
        match self.0[ty] {
            Type { size: 0, form: Form::Array(_) } => i64::MAX,
            Type { size, .. } => size,
        }
    }

    /// What the pointer at `offset` points to, if the type leaves one choice.
    pub fn pointee_at(&self, ty: TypeId, offset: i64) -> Option<(TypeId, PointerKind)> {
        let mut found = SmallVec::<[_; 2]>::new();
        self.walk(ty, offset, 8, &mut |part| match *self.form(part.ty) {
            Form::Pointer(pointee, kind) => found.push(pointee.map(|pointee| (pointee, kind))),
            Form::Scalar => found.push(None),
            _ => {}
        });
        found.dedup();
        if let [only] = found[..] { only } else { None }
    }
}
