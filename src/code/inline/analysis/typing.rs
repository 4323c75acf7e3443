//! Which field of which type an address denotes, going by the variables that pointers pass through.

use std::rc::Rc;

use index_vec::{IndexVec, index_vec};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::code::inline::graph::{Access, ArmId, Graph, Hint, Storage, World};
use crate::code::inline::term::{Node, ObjectId, Term};
use crate::code::llvm::debug::{self, Field, LayoutId, Layouts};
use crate::code::llvm::ir::{MAX_SIZE, Module};
use crate::code::llvm::names::{demangle, without_generics};
use crate::program::BinaryOp;
use crate::sorted::Sort;

/// How many loads are followed back to find the type of a pointer.
const MAX_LOADS: usize = 6;
/// The types that storage for other objects is made of.
const BYTES: [&str; 5] = ["char", "unsigned char", "signed char", "byte", "u8"];

/// The arms in which each hint holds, at each offset from one pointer.
type Hints<'m> = IndexMap<(i64, Hint<'m>), Vec<ArmId>, FxBuildHasher>;

pub struct Typing<'m> {
    pub layouts: Layouts<'m>,
    module: &'m Module<'m>,
    /// By the pointer without its constant, which comes with each hint.
    hints: FxHashMap<Term, Hints<'m>>,
    claims: FxHashMap<Term, Rc<[Claim]>>,
    loaded_from: FxHashMap<Term, (Term, ArmId)>,
    /// Where each arm starts in a walk of their tree, and how many arms it encloses.
    arms: IndexVec<ArmId, (usize, usize)>,
}

/// One of these types lies at `start` from a pointer, within each of these arms. A union or an enum
/// gives several.
struct Claim {
    start: i64,
    layouts: Vec<LayoutId>,
    arms: Vec<ArmId>,
}

/// The outermost types that may surround an access.
pub struct Typed<'m> {
    /// The likeliest of them.
    pub layout: LayoutId,
    pub fields: Vec<Field<'m>>,
    /// It is the type of a whole variable, so nothing surrounds it.
    pub complete: bool,
    /// `None` if it is no record, may be one of an array, or is one of several types.
    pub holder: Option<Holder<'m>>,
}

/// A record that starts at a constant offset from a pointer.
#[derive(Clone, Copy)]
pub struct Holder<'m> {
    pub record: &'m str,
    pub pointer: Term,
    pub start: i64,
}

/// Bytes that are asked about.
#[derive(Clone, Copy)]
struct Query {
    address: Term,
    size: i64,
    /// `None` stands for anywhere in the code.
    arm: Option<ArmId>,
    /// An array of bytes is only storage for it, and so says nothing of its type.
    is_object: bool,
    loads: usize,
}

/// One type that explains them.
struct Candidate<'m> {
    typed: Typed<'m>,
    /// They lie in the first element of a record, or of a variable.
    is_direct: bool,
}

impl<'m> Typing<'m> {
    pub fn new(module: &'m Module<'m>, graph: &Graph<'m>, world: &World) -> Self {
        let mut hints: FxHashMap<_, IndexMap<_, Vec<_>, _>> = FxHashMap::default();
        for &(pointer, hint, arm) in &graph.hints {
            let (base, offset) = world.terms.split(pointer);
            hints.entry(base).or_default().entry((offset, hint)).or_default().push(arm);
        }
        let loaded_from = graph
            .accesses()
            .filter_map(|(_, access)| Some((access.read?, (access.address, access.arm))))
            .collect();
        Self {
            layouts: Layouts::new(module),
            module,
            hints,
            claims: FxHashMap::default(),
            loaded_from,
            arms: number_arms(&graph.arms.parents),
        }
    }

    fn variable(&self, world: &World, object: ObjectId) -> Option<debug::Node<'m>> {
        match world.objects[object].storage {
            Storage::Global(symbol) => debug::Node::of_symbol(self.module, symbol),
            _ => world.objects[object]
                .variable
                .and_then(|(unit, id)| debug::Node::new(self.module, unit, id)),
        }
    }

    /// The type of bytes that a call may touch.
    pub fn of(&mut self, world: &World, address: Term, size: i64) -> Option<Typed<'m>> {
        self.find(world, Query { address, size, arm: None, is_object: false, loads: 0 })
    }

    pub fn of_access(&mut self, world: &World, access: &Access) -> Option<Typed<'m>> {
        let Access { address, size, arm, .. } = *access;
        let is_object = !access.is_plain();
        self.find(world, Query { address, size, arm: Some(arm), is_object, loads: 0 })
    }

    fn find(&mut self, world: &World, query: Query) -> Option<Typed<'m>> {
        let terms = &world.terms;
        let (mut base, offset) = terms.split(query.address);
        let (mut strides, mut certain, mut possible) = (Vec::new(), Vec::new(), Vec::new());
        loop {
            let object =
                if let Node::Address(object) = terms.node(base) { Some(object) } else { None };
            let declared =
                object.and_then(|object| self.layouts.of_variable(self.variable(world, object)?));
            let claims = self.claims(world, base, query.loads);
            let explain = |start, layout, complete| {
                let holder = Holder { record: self.layouts.name(layout), pointer: base, start };
                let inner = offset.saturating_sub(start);
                let mut found =
                    self.explain(query, layout, inner, &strides, object.is_some(), holder)?;
                found.is_direct |= complete;
                found.typed.complete &= complete;
                Some(found)
            };
            certain.extend(declared.and_then(|layout| explain(0, layout, true)));
            for claim in claims.iter().filter(|claim| self.holds(claim, query.arm)) {
                let each = claim.layouts.iter().map(|&layout| explain(claim.start, layout, false));
                // One type that does not explain the bytes may be an opaque one.
                let each: Option<Vec<_>> = each.collect();
                let list = if claim.layouts.len() == 1 { &mut certain } else { &mut possible };
                list.extend(each.into_iter().flatten());
            }
            let Node::Binary(BinaryOp::Add, rest, index) = terms.node(base) else {
                return self.combine(certain, possible);
            };
            strides.push(match terms.node(index) {
                Node::Binary(BinaryOp::Mul, _, scale) => {
                    terms.as_constant(scale).map_or(1, i64::saturating_abs)
                }
                _ => 1,
            });
            base = rest;
        }
    }

    fn holds(&self, claim: &Claim, arm: Option<ArmId>) -> bool {
        let Some((position, _)) = arm.map(|arm| self.arms[arm]) else { return true };
        let mut ranges = claim.arms.iter().map(|&arm| self.arms[arm]);
        ranges.any(|(start, count)| (start..start + count).contains(&position))
    }

    /// The fields at `offset` in a type, or in an array of it.
    fn explain(
        &self,
        query: Query,
        layout: LayoutId,
        offset: i64,
        strides: &[i64],
        may_be_array: bool,
        holder: Holder<'m>,
    ) -> Option<Candidate<'m>> {
        let whole = self.layouts.size(layout);
        let mut inner_strides = strides.to_vec();
        inner_strides.retain(|stride| whole == 0 || stride % whole != 0);
        let indexed = inner_strides.len() < strides.len() || may_be_array;
        let fields_at = |offset| self.layouts.fields(layout, offset, query.size, &inner_strides);
        let direct = (0..MAX_SIZE).contains(&offset).then(|| fields_at(offset)).flatten();
        let is_direct = direct.is_some() && self.layouts.is_record(layout);
        let mut fields = direct
            .or_else(|| (indexed && whole > 0).then(|| fields_at(offset.rem_euclid(whole)))?)?;
        let is_storage =
            |field: &Field| field.in_array && BYTES.contains(&self.layouts.name(field.layout));
        let storage = fields.iter().find(|field| query.is_object && is_storage(field)).cloned();
        let complete = storage.is_none();
        if let Some(byte) = storage {
            // One byte may be an element as well as a member of something else.
            fields.push((query.size == 1).then_some(Field { path: Vec::new(), ..byte })?);
        }
        let holder = (is_direct && !indexed && !holder.record.is_empty()).then_some(holder);
        Some(Candidate { typed: Typed { layout, fields, complete, holder }, is_direct })
    }

    /// Keeps every type, but for those that another certain one encloses.
    fn combine(
        &self,
        mut certain: Vec<Candidate<'m>>,
        possible: Vec<Candidate<'m>>,
    ) -> Option<Typed<'m>> {
        let rank =
            |it: &Candidate| (it.typed.complete, it.is_direct, self.layouts.size(it.typed.layout));
        certain.order_by_key(|it| std::cmp::Reverse(rank(it)));
        let mut kept: Vec<Typed> = Vec::new();
        if certain.first().is_some_and(|best| best.is_direct) {
            for Candidate { typed, .. } in certain.into_iter().filter(|it| it.is_direct) {
                let is_enclosed = |field: &Field| {
                    kept.iter()
                        .flat_map(|it| &it.fields)
                        .any(|outer| outer.path.ends_with(&field.path))
                };
                if !typed.fields.iter().all(is_enclosed) {
                    kept.push(typed);
                }
            }
        } else if possible.is_empty() {
            kept.extend(certain.into_iter().next().map(|best| best.typed));
        } else {
            kept.extend(possible.into_iter().map(|it| it.typed));
        }
        kept.into_iter().reduce(|mut all, other| {
            all.fields.extend(other.fields);
            Typed { complete: false, holder: None, ..all }
        })
    }

    /// Every type that lies at some offset from `base`, anywhere in the code.
    pub fn pointees(&mut self, world: &World, base: Term) -> Vec<LayoutId> {
        self.claims(world, base, 0).iter().flat_map(|claim| claim.layouts.clone()).collect()
    }

    fn claims(&mut self, world: &World, base: Term, loads: usize) -> Rc<[Claim]> {
        if let Some(known) = self.claims.get(&base) {
            return known.clone();
        }
        let mut found: IndexMap<_, Vec<_>, FxBuildHasher> = IndexMap::default();
        let mut note = |start, layouts: Option<Vec<LayoutId>>, arms| {
            let mut layouts = layouts.unwrap_or_default();
            layouts.order();
            layouts.dedup();
            found.entry((start, layouts)).or_default().extend::<Vec<_>>(arms);
        };
        for ((offset, hint), arms) in self.hints.get(&base).cloned().unwrap_or_default() {
            note(offset, self.hinted(hint), arms);
        }
        if let Some(&(address, arm)) = self.loaded_from.get(&base).filter(|_| loads < MAX_LOADS) {
            let query =
                Query { address, size: 8, arm: Some(arm), is_object: false, loads: loads + 1 };
            let holder = self.find(world, query);
            note(0, holder.and_then(|it| self.layouts.pointees(&it.fields)), vec![ArmId::ROOT]);
        }
        let claims =
            found.into_iter().map(|((start, layouts), arms)| Claim { start, layouts, arms });
        self.claims.entry(base).or_insert(claims.collect()).clone()
    }

    fn hinted(&mut self, hint: Hint<'m>) -> Option<Vec<LayoutId>> {
        match hint {
            Hint::Struct(unit, name) => Some(vec![self.layouts.of_struct(unit, name)?]),
            Hint::Variable(unit, id, offset) => {
                let holder = self.layouts.of_variable(debug::Node::new(self.module, unit, id)?)?;
                let mut fields = self.layouts.fields(holder, offset, 8, &[])?;
                fields.retain(|field| field.offset == offset);
                self.layouts.pointees(&fields)
            }
        }
    }

    /// The cell as the source would spell it, such as `ring.tail` or `Slot::epoch`.
    pub fn spell(&self, world: &World, address: Term, typed: Option<&Typed>) -> String {
        let field = typed.and_then(|typed| typed.fields.first());
        let spelling = field.map_or("", |field| &field.spelling);
        let variable = match *world.terms.targets(address) {
            [object] if typed.is_none_or(|typed| typed.complete) => {
                match (
                    self.variable(world, object).and_then(|node| node.field("name")),
                    world.objects[object].storage,
                ) {
                    (Some(name), _) => Some(name.to_owned()),
                    (None, Storage::Global(symbol)) => {
                        Some(demangle(self.module.symbols[symbol].name))
                    }
                    _ => None,
                }
            }
            _ => None,
        };
        let record = field.and_then(|field| field.path.iter().find(|segment| !segment.silent));
        match (variable, record, world.terms.split(address).1) {
            (Some(name), _, offset) if typed.is_none() && offset != 0 => format!("{name}+{offset}"),
            (Some(name), ..) => name + spelling,
            (None, Some(segment), _) if !spelling.is_empty() => {
                let members = spelling.split_once('.').map_or(spelling, |parts| parts.1);
                let outer = typed
                    .filter(|_| segment.record.is_empty())
                    .map(|typed| self.layouts.name(typed.layout));
                let owner = without_generics(outer.unwrap_or(segment.record));
                if owner.is_empty() { members.to_owned() } else { format!("{owner}::{members}") }
            }
            _ => match typed.map(|typed| self.layouts.name(typed.layout)) {
                Some(name) if !name.is_empty() => format!("*({})", without_generics(name)),
                _ => "*(pointer)".to_owned(),
            },
        }
    }
}

fn number_arms(parents: &IndexVec<ArmId, ArmId>) -> IndexVec<ArmId, (usize, usize)> {
    let mut arms = index_vec![(0, 1); parents.len()];
    for (arm, &parent) in parents.iter_enumerated().skip(1).rev() {
        arms[parent].1 += arms[arm].1;
    }
    let mut next: IndexVec<ArmId, usize> = index_vec![1; parents.len()];
    for (arm, &parent) in parents.iter_enumerated().skip(1) {
        (arms[arm].0, next[arm]) = (next[parent], next[parent] + 1);
        next[parent] += arms[arm].1;
    }
    arms
}
