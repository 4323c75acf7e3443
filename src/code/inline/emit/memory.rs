//! Gives objects their addresses, and turns alias classes into regions.

use rustc_hash::FxHashMap;

use super::Emitter;
use crate::code::inline::analysis::{ClassId, Use};
use crate::code::inline::graph::{Placement, Space, Storage, ThreadField};
use crate::code::inline::term::{Node, ObjectId, Term};
use crate::program::{Address, BinaryOp, Expr, Operand, Region, RegionId, Value};
use crate::sorted::Sort;

/// Addresses stay below 2^47 for as long as they can, since code may keep tags above that.
const FIRST_FIXED: Value = 1 << 32;
const FIXED_STRIDE: Value = 1 << 28;
/// An object that has several instances gets a range in each thread, split by copy and instance.
const FIRST_RANGE: Value = 1 << 45;
const RANGE_STRIDE: Value = 1 << 42;
const COPY_STRIDE: Value = 1 << 34;
pub const INSTANCE_STRIDE: Value = 1 << 20;

#[derive(Default)]
pub struct Memory {
    fixed: FxHashMap<Node, Value>,
    ranges: FxHashMap<(ObjectId, usize), Value>,
    regions: FxHashMap<ClassId, RegionId>,
}

impl Emitter<'_, '_> {
    pub(super) fn expression(&mut self, term: Term) -> Expr {
        let node = self.world.terms.node(term);
        match node {
            Node::Constant(value) => Expr::Const(value),
            Node::Undefined | Node::Unknown => Expr::Const(0),
            Node::Variable => Expr::register(self.register(term)),
            Node::Tid => Expr::Var(Operand::Tid),
            Node::Address(object) if self.world.objects[object].placement != Placement::Fixed => {
                match self.world.objects[object].placement {
                    Placement::Fresh(variable) => self.expression(variable),
                    _ => self.first_instance(object),
                }
            }
            Node::Address(_) | Node::Function(_) => {
                let next = FIRST_FIXED + FIXED_STRIDE * self.memory.fixed.len() as Value;
                Expr::Const(*self.memory.fixed.entry(node).or_insert(next))
            }
            Node::Binary(op, left, right) => {
                Expr::binary(op, self.expression(left), self.expression(right))
            }
            Node::Select(test, then, otherwise) => Expr::select(
                self.expression(test),
                self.expression(then),
                self.expression(otherwise),
            ),
            Node::Wrap(width, inner) => self.expression(inner).wrapped(width),
        }
    }

    pub(super) fn first_instance(&mut self, object: ObjectId) -> Expr {
        let next = FIRST_RANGE
            .saturating_add(RANGE_STRIDE.saturating_mul(self.memory.ranges.len() as Value));
        let start = Expr::Const(*self.memory.ranges.entry((object, self.source)).or_insert(next));
        if !self.graph.threads[self.source].many {
            return start;
        }
        let copy = Expr::binary(BinaryOp::Mul, Expr::Var(Operand::Tid), Expr::Const(COPY_STRIDE));
        Expr::binary(BinaryOp::Add, copy, start)
    }

    pub(super) fn address(&mut self, it: &Use) -> Address {
        let region = self.region(it.class);
        let scalar = self.program.regions[region].scalar;
        Address {
            region,
            index: if scalar { Expr::Const(0) } else { self.expression(it.access.address) },
        }
    }

    pub(super) fn region(&mut self, class: ClassId) -> RegionId {
        if let Some(&region) = self.memory.regions.get(&class) {
            return region;
        }
        let region = self.new_region(class);
        *self.memory.regions.entry(class).or_insert(self.program.regions.push(region))
    }

    fn new_region(&mut self, class: ClassId) -> Region {
        let uses = self.analysis.members(class).filter(|it| it.edge.is_some()).collect::<Vec<_>>();
        let name = uses.first().map_or_else(String::new, |first| self.cell_name(first));
        let mut region = Region::array(self.program.intern(&name));
        let Some(&first) = uses.first() else { return region };
        let (space, size) = (first.access.space, first.access.size);
        let is_cell = |it: &Use| self.world.is_closed(it.access.address);
        let (cells, unlocated): (Vec<_>, Vec<_>) = uses.iter().copied().partition(|it| is_cell(it));
        region.scalar = unlocated.is_empty()
            && cells.iter().all(|it| it.access.address == first.access.address)
            && !self.analysis.classes[class].mixed;

        let mut objects: Vec<_> = unlocated
            .iter()
            .flat_map(|it| self.world.terms.targets(it.access.address))
            .copied()
            .collect();
        objects.order();
        objects.dedup();
        let is_static = |&object: &ObjectId| {
            matches!(self.world.objects[object].storage, Storage::Global(_))
                && self.world.has_fixed_start(object)
        };
        region.starts_unknown = self.world.library
            && (matches!(space, Space::Semaphore | Space::Count)
                || (space == Space::Memory && !objects.iter().all(is_static)));
        // Such as a buffer that a library function has filled.
        let holds_unknown = |object| {
            let initial = self.graph.initial_contents.get(object);
            initial
                .is_some_and(|initial| initial.chunks().iter().any(|it| it.value == Term::UNKNOWN))
        };
        let has_input = space == Space::Memory && objects.iter().any(holds_unknown);
        // What a library exports and only reads is for its callers to set.
        let is_input = |it: &&Use| {
            let targets = self.world.terms.targets(it.access.address);
            it.access.write.is_none() && targets.iter().any(|it| self.analysis.exposed.contains(it))
        };
        if self.world.library && space == Space::Memory && uses.iter().all(is_input) {
            region.starts_unknown = true;
            return region;
        }
        if objects.first() == Some(&ObjectId::FOREIGN) && !region.starts_unknown {
            objects.extend(
                self.graph
                    .initial_contents
                    .keys()
                    .filter(|object| self.analysis.exposed.contains(object)),
            );
        }
        if space == Space::Memory && !region.starts_unknown {
            objects.into_iter().for_each(|object| self.initialise_all(&mut region, object, size));
        }
        region.starts_unknown |= has_input;
        for it in cells {
            let index =
                if region.scalar { Some(0) } else { self.expression(it.access.address).as_const() };
            let Some(index) = index.filter(|index| !region.cell_names.contains_key(index)) else {
                continue;
            };
            let name = self.cell_name(it);
            region.cell_names.insert(index, self.program.intern(&name));
            let location =
                self.world.terms.location(it.access.address).filter(|_| space == Space::Memory);
            match location
                .map(|(object, offset)| self.initial_value(object, offset, it.access.size))
            {
                Some(Some(value)) => _ = region.initial.insert(index, value),
                Some(None) => {
                    region.starts_unknown |= self.world.library
                        || !self.analysis.members(class).any(|it| it.access.initializes)
                }
                None => {}
            }
        }
        region
    }

    /// `None` if it is not known.
    fn initial_value(&mut self, object: ObjectId, offset: i64, size: i64) -> Option<Value> {
        let is_global = matches!(self.world.objects[object].storage, Storage::Global(_));
        if !self.world.has_fixed_start(object) || (self.world.library && !is_global) {
            return (!self.world.library).then_some(0);
        }
        let value = self
            .graph
            .initial_contents
            .get(&object)
            .map_or(Term::ZERO, |initial| initial.read(&mut self.world.terms, offset, size));
        self.world.is_closed(value).then(|| self.expression(value).as_const()).flatten()
    }

    /// Enters each cell of the object that an access of this size may find to be other than 0.
    fn initialise_all(&mut self, region: &mut Region, object: ObjectId, size: i64) {
        let Some(initial) =
            self.graph.initial_contents.get(&object).filter(|_| self.world.has_fixed_start(object))
        else {
            return;
        };
        let base = self.world.terms.intern(Node::Address(object));
        let Some(base) = self.expression(base).as_const() else { return };
        for chunk in
            initial.chunks().iter().filter(|chunk| chunk.value != Term::ZERO && chunk.size <= 8)
        {
            for offset in (chunk.offset / size * size..chunk.end()).step_by(size as usize) {
                region.initial.extend(
                    self.initial_value(object, offset, size).map(|value| (base + offset, value)),
                );
            }
        }
    }

    pub(super) fn cell_name(&self, it: &Use) -> String {
        let field = match it.access.space {
            Space::Thread(field) => field,
            Space::Pipe => return "(pipe)".to_owned(),
            _ => return it.name.clone(),
        };
        let record = self.world.terms.targets(it.access.address);
        let owner = self.graph.threads.iter().find(|thread| {
            thread.handle.is_some_and(|handle| self.world.terms.targets(handle) == record)
        });
        let field = match field {
            ThreadField::Copies => "copies",
            ThreadField::Started => "started",
            ThreadField::Argument(_) => "argument",
            ThreadField::Finished => "finished",
            ThreadField::Permit => "permit",
            ThreadField::Running => return "scope.running".to_owned(),
        };
        format!("{}.{field}", owner.map_or("thread", |thread| &thread.name))
    }
}
