//! Cells: the locations that accesses are known by, and which of them may be the same memory.

use std::rc::Rc;

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::facts::{Form, Language, Line, Part, PointerKind, Record, RecordOrigin, TypeId, Types};
use super::link::{Code, SymbolId, UnitId};
use crate::id::define_id;
use crate::sorted::Sort;

define_id! {
    /// An entry of [`Cells`].
    CellId
}

pub type CellSet = SmallVec<[CellId; 2]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TypeRef(pub UnitId, pub TypeId);

/// What a pointer points into.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Base {
    /// A variable or a function.
    Symbol(SymbolId),
    /// Any object of the type, reached through the pointer in the cell `via`.
    Object { ty: Option<TypeRef>, via: Option<CellId> },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Root {
    Global(SymbolId),
    /// Any object of the first record in the path; with no path, any scalar.
    Anywhere,
    /// Likewise, but no member of the user's names it, so it goes by the pointer that leads to it.
    Behind(CellId),
}

/// A member of a record. All units, and all instances of a generic type, spell it alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Segment<'u> {
    pub record: &'u str,
    pub member: &'u str,
    pub is_users: bool,
}

#[derive(Clone, Debug)]
pub struct Cell<'u> {
    pub root: Root,
    /// Outermost first, without the standard types that only wrap a value.
    pub path: Rc<[Segment<'u>]>,
    pub name: String,
    pub declaration: Option<(UnitId, Line)>,
    /// Code outside can get at it: it is no private field, or a raw pointer leads to it.
    pub public: bool,
    /// Only the guard of a Rust lock leads to it.
    pub guarded: bool,
    /// It is a variable that a closure has captured.
    is_capture: bool,
    /// It holds a raw pointer.
    is_raw_pointer: bool,
}

/// What lies in some bytes.
#[derive(Default)]
pub struct Contents {
    pub cells: CellSet,
    /// Those of them that are declared atomic, in this instance of a generic type.
    pub atomic: CellSet,
    /// Where a pointer there leads. Empty if there may be something else.
    pub pointees: SmallVec<[Base; 2]>,
}

pub struct Cells<'c, 'u> {
    code: &'c Code<'u>,
    cells: IndexVec<CellId, Cell<'u>>,
    ids: FxHashMap<(Root, Rc<[Segment<'u>]>), CellId>,
    contents: FxHashMap<(Base, i64, i64), Rc<Contents>>,
    behind: FxHashMap<TypeRef, Rc<FxHashSet<&'u str>>>,
}

impl<'u> std::ops::Index<CellId> for Cells<'_, 'u> {
    type Output = Cell<'u>;

    fn index(&self, id: CellId) -> &Cell<'u> {
        &self.cells[id]
    }
}

impl Cell<'_> {
    /// Whether nothing is known of where it lies.
    pub fn is_bare(&self) -> bool {
        self.path.is_empty() && !matches!(self.root, Root::Global(_))
    }

    /// The variable that it lies in.
    pub fn symbol(&self) -> Option<SymbolId> {
        if let Root::Global(symbol) = self.root { Some(symbol) } else { None }
    }

    /// Whether it has a name in the user's source.
    pub fn is_named(&self) -> bool {
        self.root != Root::Anywhere || self.path.iter().any(|segment| segment.is_users)
    }
}

/// Cells with different keys may be the same memory only if one of them is bare.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum AliasKey<'u> {
    Member(Segment<'u>),
    Scalar(SymbolId),
    Bare,
}

impl<'c, 'u> Cells<'c, 'u> {
    pub const BARE: CellId = CellId::from_raw(0);

    pub fn new(code: &'c Code<'u>) -> Self {
        let (cells, ids, contents, behind) = Default::default();
        let mut this = Self { code, cells, ids, contents, behind };
        this.unnamed(Root::Anywhere);
        this
    }

    pub fn types(&self, ty: TypeRef) -> &'u Types {
        &self.code.facts(ty.0).types
    }

    pub fn type_of(&self, base: Base) -> Option<TypeRef> {
        match base {
            Base::Symbol(id) => Some(TypeRef(self.code.unit_of(id), self.code.variable(id)?.ty?)),
            Base::Object { ty, .. } => ty,
        }
    }

    fn any_record_name(&self, ty: TypeRef) -> Option<&'u str> {
        Some(self.code.text(ty.0, self.types(ty).record(ty.1)?.name))
    }

    /// The name of a record that the user wrote.
    pub fn record_name(&self, ty: TypeRef) -> Option<&'u str> {
        let record = self.types(ty).record(ty.1).filter(|it| it.origin == RecordOrigin::User)?;
        Some(self.code.text(ty.0, record.name))
    }

    pub fn contents(&mut self, base: Base, offset: i64, size: i64) -> Rc<Contents> {
        if let Some(known) = self.contents.get(&(base, offset, size)) {
            return Rc::clone(known);
        }
        let contents = Rc::new(self.look_up(base, offset, size));
        self.contents.insert((base, offset, size), Rc::clone(&contents));
        contents
    }

    fn look_up(&mut self, base: Base, offset: i64, size: i64) -> Contents {
        let root = match base {
            Base::Symbol(id) => Root::Global(id),
            Base::Object { via, .. } => via.map_or(Root::Anywhere, Root::Behind),
        };
        let Some(ty) = self.type_of(base) else {
            return Contents { cells: [self.unnamed(root)][..].into(), ..Contents::default() };
        };
        let (types, mut parts) = (self.types(ty), Vec::new());
        let is_whole = types.walk(ty.1, offset, size, &mut |part| {
            if matches!(types.form(part.ty), Form::Scalar | Form::Pointer(..)) {
                parts.push(part.clone());
            }
        });
        // Bytes that pad a union, or that hold an object, say nothing of what is there.
        let is_padding = |part: &Part| part.element && types.size(part.ty) == 1 && size > 1;
        let only_bytes = parts.iter().all(is_padding);
        parts.retain(|part| only_bytes || !is_padding(part));
        let mut contents = Contents::default();
        for part in &parts {
            let cell = self.named(root, ty, part);
            contents.cells.push(cell);
            contents
                .atomic
                .extend((part.atomic && !contents.atomic.contains(&cell)).then_some(cell));
            let via = match self[cell].root {
                Root::Behind(outer) => Some(outer),
                _ => self[cell].is_named().then_some(cell),
            };
            if let Form::Pointer(pointee, _) = *types.form(part.ty) {
                let ty = pointee.map(|pointee| TypeRef(ty.0, pointee));
                contents.pointees.push(self.object(ty, via));
            } else if types.size(part.ty) == 8 {
                contents.pointees.push(Base::Object { ty: None, via: None });
            }
        }
        if !is_whole || only_bytes {
            contents.cells.push(Self::BARE);
        }
        contents.cells.order();
        contents.cells.dedup();
        contents.pointees.order();
        contents.pointees.dedup();
        contents
    }

    /// An object of the user's type needs no other name.
    pub fn object(&self, ty: Option<TypeRef>, via: Option<CellId>) -> Base {
        let ty = ty.filter(|&ty| self.types(ty).extent(ty.1) > 0);
        Base::Object { ty, via: via.filter(|_| ty.is_none_or(|ty| self.record_name(ty).is_none())) }
    }

    fn unnamed(&mut self, root: Root) -> CellId {
        self.intern(root, Rc::new([]), |_| {})
    }

    fn named(&mut self, root: Root, ty: TypeRef, part: &Part) -> CellId {
        let (code, types, unit) = (self.code, self.types(ty), ty.0);
        let members = part.members.iter().filter(|(record, _)| {
            record.origin == RecordOrigin::User || !is_wrapper(types, record)
        });
        let segments = members.map(|(record, member)| Segment {
            record: code.text(unit, record.name),
            member: code.text(unit, member.name),
            is_users: record.origin == RecordOrigin::User,
        });
        let path: Rc<[_]> = segments.collect();
        let users =
            || part.members.iter().filter(|(record, _)| record.origin == RecordOrigin::User);
        let root = match root {
            Root::Behind(_) if users().next().is_some() => Root::Anywhere,
            root => root,
        };
        self.intern(root, path, |cell| {
            // A record that only pads or wraps another of the user's is no help to the reader.
            let wrappers = users().take_while(|(record, _)| is_wrapper(types, record)).count();
            let is_titled = |at: &usize| {
                users().nth(*at).is_some_and(|it| !code.text(unit, it.0.title).is_empty())
            };
            let skipped = (0..=wrappers).rfind(is_titled).unwrap_or(0);
            let mut shown =
                users().skip(if root == Root::Anywhere { skipped } else { 0 }).peekable();
            let title = shown
                .peek()
                .filter(|_| root == Root::Anywhere)
                .map(|it| code.text(unit, it.0.title));
            let is_closure = title.is_some_and(|title| title.starts_with("{closure"));
            cell.is_capture = is_closure && users().count() == skipped + 1;
            let mut joint = if root == Root::Anywhere { "::" } else { "." };
            match title {
                Some(_) if is_closure => (cell.name, joint) = (String::new(), ""),
                Some(title) => title.clone_into(&mut cell.name),
                None => {}
            }
            for (_, member) in shown {
                let name = code.text(unit, member.name);
                if let Some(shown) = spelling(name, code.facts(unit).language) {
                    cell.name.extend([std::mem::replace(&mut joint, "."), shown]);
                    cell.declaration =
                        member.declaration.map(|line| (unit, line)).or(cell.declaration);
                }
            }
            if part.element && (root != Root::Anywhere || joint == ".") {
                cell.name += "[…]";
            }
            cell.public &= users().all(|(_, member)| member.public);
            cell.guarded = part.members.iter().any(|(record, member)| {
                record.origin == RecordOrigin::StandardLock
                    && code.text(unit, member.name) == "data"
            });
            let is_owner = |name| code.text(unit, name).starts_with("alloc::");
            cell.is_raw_pointer = matches!(types.form(part.ty), Form::Pointer(_, PointerKind::Raw))
                && !part.members.iter().any(|(record, _)| is_owner(record.name));
        })
    }

    fn intern(
        &mut self,
        root: Root,
        path: Rc<[Segment<'u>]>,
        describe: impl FnOnce(&mut Cell<'u>),
    ) -> CellId {
        if let Some(&known) = self.ids.get(&(root, Rc::clone(&path))) {
            return known;
        }
        let (name, declaration, public) = match root {
            Root::Anywhere => ("*pointer".to_owned(), None, true),
            Root::Behind(via) => {
                let via = &self[via];
                (via.name.clone(), via.declaration, via.public || via.is_raw_pointer)
            }
            Root::Global(id) => {
                let (symbol, unit) = (self.code.symbol(id), self.code.unit_of(id));
                let position = self.code.frames(unit, symbol.position).next();
                let path = self.code.path(id);
                let name = path.rsplit("::").next().unwrap_or(&path).to_owned();
                (name, position.map(|position| (unit, position.line)), symbol.exported)
            }
        };
        let [guarded, is_capture, is_raw_pointer] = [false; 3];
        let mut cell =
            Cell { root, path, name, declaration, public, guarded, is_capture, is_raw_pointer };
        describe(&mut cell);
        self.ids.insert((root, Rc::clone(&cell.path)), self.cells.next_idx());
        self.cells.push(cell)
    }

    pub fn alias_key(&self, id: CellId) -> AliasKey<'u> {
        match (self[id].root, self[id].path.last()) {
            (_, Some(&last)) => AliasKey::Member(last),
            (Root::Global(symbol), None) => AliasKey::Scalar(symbol),
            _ => AliasKey::Bare,
        }
    }

    /// Whether the two may be the same memory. This is not transitive.
    pub fn may_alias(&self, a: CellId, b: CellId) -> bool {
        let (a, b) = (&self[a], &self[b]);
        let (short, long) = if a.path.len() <= b.path.len() { (a, b) } else { (b, a) };
        match (short.root, long.root) {
            _ if a.is_bare() || b.is_bare() => true,
            (Root::Global(_), Root::Global(_)) => {
                short.root == long.root && short.path == long.path
            }
            (Root::Global(_), _) => short.path == long.path,
            _ => long.path.ends_with(&short.path),
        }
    }

    /// Whether the source gives the two one name, which is evidence that they are one cell.
    pub fn is_same(&self, a: CellId, b: CellId) -> bool {
        let (first, second) = (&self[a], &self[b]);
        match (first.root, second.root) {
            (Root::Behind(first_via), Root::Behind(second_via)) => {
                let [a, b] = [first_via, second_via].map(|via| &self[via]);
                let is_one_variable = a.is_capture && b.is_capture && a.name == b.name;
                first.path == second.path
                    && (is_one_variable || self.is_same(first_via, second_via))
            }
            (Root::Behind(_), _) | (_, Root::Behind(_)) => false,
            _ => first.is_named() && second.is_named() && self.may_alias(a, b),
        }
    }

    /// Whether every function that touches the cell is likely to know it by this name.
    pub fn is_named_alike(&self, id: CellId) -> bool {
        self[id].is_named() && !matches!(self[id].root, Root::Behind(via) if self[via].is_capture)
    }

    pub fn is_thread_local(&self, id: CellId) -> bool {
        matches!(self[id].root, Root::Global(symbol)
            if self.code.variable(symbol).is_some_and(|variable| variable.thread_local))
    }

    /// The largest part that starts at the offset.
    pub fn type_at(&self, ty: TypeRef, offset: i64) -> Option<TypeRef> {
        let mut found = None;
        self.types(ty).walk(ty.1, offset, 1, &mut |part| {
            found = found.or((part.offset == offset).then_some(TypeRef(ty.0, part.ty)));
        });
        found
    }

    /// The user's records that a value of the type holds or leads to.
    pub fn records_behind(&mut self, ty: TypeRef) -> Rc<FxHashSet<&'u str>> {
        if !self.behind.contains_key(&ty) {
            self.behind.insert(ty, Rc::new(self.records_within(ty, true)));
        }
        Rc::clone(&self.behind[&ty])
    }

    /// The user's records that a value of the type holds, and if `deep` those that it leads to.
    pub fn records_within(&self, ty: TypeRef, deep: bool) -> FxHashSet<&'u str> {
        let (types, mut names) = (self.types(ty), FxHashSet::default());
        let (mut pending, mut seen) = (vec![ty.1], FxHashSet::default());
        while let Some(next) = pending.pop() {
            if !seen.insert(next) {
                continue;
            }
            names.extend(self.record_name(TypeRef(ty.0, next)));
            match *types.form(next) {
                Form::Record(ref record) => pending.extend(record.members.iter().map(|it| it.ty)),
                Form::Atomic(inner) | Form::Array(inner) => pending.push(inner),
                Form::Pointer(pointee, _) => pending.extend(pointee.filter(|_| deep)),
                Form::Scalar => {}
            }
        }
        names
    }
}

impl Cells<'_, '_> {
    fn is_same_type(&self, a: TypeRef, b: TypeRef) -> bool {
        let (first, second) = (self.types(a), self.types(b));
        match (first.form(a.1), second.form(b.1)) {
            _ if a == b => true,
            (Form::Record(_), Form::Record(_)) => {
                self.any_record_name(a) == self.any_record_name(b)
                    && (first.size(a.1) == second.size(b.1) || self.record_name(a).is_some())
            }
            (Form::Scalar, Form::Scalar) => first.size(a.1) == second.size(b.1),
            (Form::Pointer(Some(_), _), Form::Pointer(None, _)) => true,
            _ => false,
        }
    }

    pub fn has_at(&self, ty: TypeRef, offset: i64, wanted: TypeRef) -> bool {
        let mut found = offset == 0 && self.is_same_type(ty, wanted);
        if !found {
            self.types(ty).walk(ty.1, offset, 1, &mut |part| {
                found |= part.offset == offset && self.is_same_type(TypeRef(ty.0, part.ty), wanted);
            });
        }
        found
    }

    /// Whether `outer` starts with an `inner`.
    pub fn encloses(&self, outer: TypeRef, inner: TypeRef) -> bool {
        self.has_at(outer, 0, inner)
    }

    pub fn is_atomic_at(&self, ty: TypeRef, offset: i64) -> bool {
        let mut is_atomic = false;
        self.types(ty).walk(ty.1, offset, 1, &mut |part| is_atomic |= part.atomic);
        is_atomic
    }

    pub fn is_bytes_at(&self, ty: Option<TypeRef>, offset: i64) -> bool {
        let (Some(ty), mut bytes) = (ty, false) else { return false };
        let types = self.types(ty);
        types.walk(ty.1, offset, 1, &mut |part| bytes |= part.element && types.size(part.ty) == 1);
        bytes
    }
}

fn is_wrapper(types: &Types, record: &Record) -> bool {
    record.members.iter().filter(|member| types.extent(member.ty) > 0).nth(1).is_none()
}

/// Base classes, and members that the C library reserves for itself, are left out.
pub fn spelling(member: &str, language: Language) -> Option<&str> {
    match member.strip_prefix("__") {
        Some(index) if language == Language::Rust => Some(index),
        Some(_) => None,
        None => Some(member.trim_start_matches("_ref__")).filter(|name| !name.is_empty()),
    }
}
