//! The locations that rules join accesses on. Each is a variable or one member, however it is
//! reached, where a cell of the summaries is a whole path.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::super::cells::{Base, CellId, TypeRef, spelling};
use super::super::facts::{Form, Part, RecordOrigin};
use super::super::link::SymbolId;
use super::super::pointer::Pointer;
use super::super::world::World;
use crate::code::source_facts::LocationId;
use crate::sorted::Sort;

/// A copy of a larger object is known by its first members only.
const MAX_LOCATIONS: usize = 16;

pub type LocationSet = SmallVec<[LocationId; 2]>;

#[derive(PartialEq, Eq, Hash)]
enum Key<'u> {
    Variable(SymbolId),
    Member {
        record: &'u str,
        member: &'u str,
    },
    /// What the pointer in a cell leads to.
    Behind(CellId),
}

#[derive(Default)]
pub struct Locations<'u> {
    pub names: IndexVec<LocationId, Option<String>>,
    ids: FxHashMap<Key<'u>, LocationId>,
    known: FxHashMap<(Base, i64, u32), LocationSet>,
}

impl<'u> Locations<'u> {
    /// Empty if nothing is known of where the pointers lead.
    pub fn at(&mut self, world: &World<'_, 'u>, pointers: &[Pointer], size: u32) -> LocationSet {
        let mut all = LocationSet::new();
        for &Pointer { base, offset, .. } in pointers {
            if !self.known.contains_key(&(base, offset, size)) {
                let found = self.look_up(world, base, offset, size);
                self.known.insert((base, offset, size), found);
            }
            all.extend_from_slice(&self.known[&(base, offset, size)]);
        }
        all.order();
        all.dedup();
        all.truncate(MAX_LOCATIONS);
        all
    }

    fn look_up(
        &mut self,
        world: &World<'_, 'u>,
        base: Base,
        offset: i64,
        size: u32,
    ) -> LocationSet {
        let Some(ty) = world.cells.type_of(base) else {
            return self.of_whole(world, base).into_iter().collect();
        };
        let (types, mut parts) = (world.cells.types(ty), Vec::new());
        types.walk(ty.1, offset, size.into(), &mut |part| {
            if matches!(types.form(part.ty), Form::Scalar | Form::Pointer(..)) {
                parts.push(part.clone());
            }
        });
        // Of the members of a union, one that fits the access is meant.
        let fits = |part: &Part| part.offset == offset && types.size(part.ty) == i64::from(size);
        if parts.iter().any(fits) {
            parts.retain(fits);
        }
        parts.iter().filter_map(|part| self.of_part(world, base, ty, part)).collect()
    }

    /// The innermost member of the user's. A record that only wraps a value, such as a project's
    /// own atomic type, names it only if nothing else does.
    fn of_part(
        &mut self,
        world: &World<'_, 'u>,
        base: Base,
        ty: TypeRef,
        part: &Part<'u>,
    ) -> Option<LocationId> {
        let (code, types, unit) = (world.code, world.cells.types(ty), ty.0);
        let language = code.facts(unit).language;
        let named = part.members.iter().filter(|(record, member)| {
            record.origin == RecordOrigin::User
                && spelling(code.text(unit, member.name), language).is_some()
        });
        let innermost = named.clone().rfind(|(record, _)| {
            record.members.iter().filter(|member| types.extent(member.ty) > 0).nth(1).is_some()
        });
        let Some((record, member)) = innermost.or_else(|| match base {
            Base::Object { via: None, .. } => named.clone().next(),
            _ => None,
        }) else {
            return self.of_whole(world, base);
        };
        let member = code.text(unit, member.name);
        let name = || {
            // An anonymous struct or union goes by the record around it.
            let records = part.members.iter().rev().map(|member| member.0);
            let outwards = records.skip_while(|&inner| !std::ptr::eq(inner, *record));
            let title = outwards.map(|it| code.text(unit, it.title)).find(|it| !it.is_empty());
            let shown = spelling(member, language).unwrap_or(member);
            title.map_or_else(|| shown.to_owned(), |title| format!("{title}::{shown}"))
        };
        Some(self.intern(Key::Member { record: code.text(unit, record.name), member }, name))
    }

    fn of_whole(&mut self, world: &World<'_, 'u>, base: Base) -> Option<LocationId> {
        match base {
            Base::Symbol(id) => Some(self.intern(Key::Variable(id), || world.code.path(id))),
            Base::Object { via, .. } => via
                .map(|via| self.intern(Key::Behind(via), || format!("*{}", world.cells[via].name))),
        }
    }

    fn intern(&mut self, key: Key<'u>, name: impl FnOnce() -> String) -> LocationId {
        *self.ids.entry(key).or_insert_with(|| self.names.push(Some(name())))
    }
}
