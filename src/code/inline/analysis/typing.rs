//! Which field of which type an address denotes, going by the variables that pointers pass through.

use rustc_hash::FxHashMap;

use crate::code::inline::graph::{Graph, Hint, Storage, World};
use crate::code::inline::term::{Node, ObjectId, Term};
use crate::code::llvm::debug::{self, Field, LayoutId, Layouts, demangle, without_generics};
use crate::code::llvm::ir::{MAX_SIZE, Module};
use crate::program::BinaryOp;

/// How many loads are followed back to find the type of a pointer.
const MAX_LOADS: usize = 6;

pub struct Typing<'m> {
    pub layouts: Layouts<'m>,
    module: &'m Module<'m>,
    /// By the pointer without its constant, which comes with each hint.
    hints: FxHashMap<Term, Vec<(i64, Hint<'m>)>>,
    resolved: FxHashMap<Term, Vec<(i64, LayoutId)>>,
    loaded_from: FxHashMap<Term, Term>,
}

/// The outermost type known to surround an access.
pub struct Typed<'m> {
    pub layout: LayoutId,
    pub fields: Vec<Field<'m>>,
    /// It is the type of a whole variable, so nothing surrounds it.
    pub complete: bool,
    /// `None` if it is no record, or may be one of an array.
    pub holder: Option<Holder<'m>>,
}

/// A record that starts at a constant offset from a pointer.
#[derive(Clone, Copy)]
pub struct Holder<'m> {
    pub record: &'m str,
    pub pointer: Term,
    pub start: i64,
}

impl<'m> Typing<'m> {
    pub fn new(module: &'m Module<'m>, graph: &Graph<'m>, world: &World) -> Self {
        let mut hints: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for &(pointer, hint) in &graph.hints {
            let (base, offset) = world.terms.split(pointer);
            hints.entry(base).or_default().push((offset, hint));
        }
        let loaded_from = graph
            .accesses()
            .filter_map(|(_, access)| Some((access.read?, access.address)))
            .collect();
        Self {
            layouts: Layouts::new(module),
            module,
            hints,
            resolved: FxHashMap::default(),
            loaded_from,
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

    pub fn of(&mut self, world: &World, address: Term, size: i64) -> Option<Typed<'m>> {
        self.after_loads(world, address, size, 0)
    }

    fn after_loads(
        &mut self,
        world: &World,
        address: Term,
        size: i64,
        loads: usize,
    ) -> Option<Typed<'m>> {
        let terms = &world.terms;
        let (mut base, offset) = terms.split(address);
        let mut strides = Vec::new();
        let mut best: Option<((bool, bool, i64), Typed)> = None;
        loop {
            let object =
                if let Node::Address(object) = terms.node(base) { Some(object) } else { None };
            let declared =
                object.and_then(|object| self.layouts.of_variable(self.variable(world, object)?));
            let candidates = declared
                .map_or_else(|| self.pointees(world, base, loads), |layout| vec![(0, layout)]);
            for (start, layout) in candidates {
                let (whole, mut inner) = (self.layouts.size(layout), offset.saturating_sub(start));
                // The pointer may be to an array of this type.
                let mut inner_strides = strides.clone();
                inner_strides.retain(|stride| whole == 0 || stride % whole != 0);
                let indexed = inner_strides.len() < strides.len() || object.is_some();
                let mut fields = (0..MAX_SIZE)
                    .contains(&inner)
                    .then(|| self.layouts.fields(layout, inner, size, &inner_strides))
                    .flatten();
                let direct = fields.is_some();
                if !direct && indexed && whole > 0 {
                    inner = inner.rem_euclid(whole);
                    fields = self.layouts.fields(layout, inner, size, &inner_strides);
                }
                let rank = (declared.is_some(), direct && self.layouts.is_record(layout), whole);
                if let Some(fields) =
                    fields.filter(|_| best.as_ref().is_none_or(|best| rank > best.0))
                {
                    let holder = Holder { record: self.layouts.name(layout), pointer: base, start };
                    let holder =
                        (rank.1 && !indexed && !holder.record.is_empty()).then_some(holder);
                    best = Some((
                        rank,
                        Typed { layout, fields, complete: declared.is_some(), holder },
                    ));
                }
            }
            let Node::Binary(BinaryOp::Add, rest, index) = terms.node(base) else {
                return best.map(|best| best.1);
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

    /// The types that lie at offsets from `base`.
    pub fn pointees(&mut self, world: &World, base: Term, loads: usize) -> Vec<(i64, LayoutId)> {
        if let Some(known) = self.resolved.get(&base) {
            return known.clone();
        }
        let mut found = Vec::new();
        for &(offset, hint) in self.hints.get(&base).into_iter().flatten() {
            let layout = match hint {
                Hint::Struct(unit, name) => self.layouts.of_struct(unit, name),
                Hint::Variable(unit, id, at) => debug::Node::new(self.module, unit, id)
                    .and_then(|variable| self.layouts.of_variable(variable))
                    .and_then(|holder| self.layouts.pointee_at(holder, at)),
            };
            found.extend(layout.map(|layout| (offset, layout)));
        }
        if let Some(&source) = self.loaded_from.get(&base).filter(|_| loads < MAX_LOADS)
            && let Some(holder) = self.after_loads(world, source, 8, loads + 1)
        {
            found.extend(
                holder
                    .fields
                    .iter()
                    .filter_map(|field| Some((0, self.layouts.pointee(field.layout)?))),
            );
        }
        found.sort_unstable();
        found.dedup();
        self.resolved.insert(base, found.clone());
        found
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
