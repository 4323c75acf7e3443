//! The graph that is being built, and the place that the next event follows.

use std::rc::Rc;

use super::super::accesses::{Accesses, Landing};
use super::super::addresses::Addresses;
use super::super::barriers::Neighbours;
use super::super::evidence::{Sign, Signs};
use super::super::facts::{At, BlockId, Memory, OpId, ValueId};
use super::super::graph::{Access, Event, Graph, InstanceId, Kind, NodeId};
use super::super::uses::{FunctionUses, Uses};
use super::super::world::World;
use crate::program::Ordering;

pub struct Builder<'w, 'c, 'v, 'u> {
    pub world: &'w mut World<'c, 'u>,
    pub accesses: Accesses<'v, 'u>,
    pub addresses: Addresses<'v, 'u>,
    pub signs: Signs,
    pub neighbours: Neighbours,
    pub graph: Graph,
    /// The node that the next event follows.
    pub last: NodeId,
    pub block: BlockId,
    pub op: OpId,
    /// Where an exception or a `longjmp` from the current operation goes.
    pub raises: Option<NodeId>,
    /// Where a `longjmp` goes: to each `setjmp` of the function, and out of it.
    pub jumps: NodeId,
    /// Worked out when first needed, since most functions have no racing load.
    pub uses: Option<Option<Rc<FunctionUses>>>,
}

impl Builder<'_, '_, '_, '_> {
    pub fn push(&mut self, event: Event) {
        self.last = self.graph.append(self.last, event);
    }

    pub fn push_access(&mut self, access: Option<Access>) {
        if let Some(access) = access {
            self.push(Event::Access(Box::new(access)));
        }
    }

    /// Adds what `add` adds, and a way around it.
    pub fn perhaps(&mut self, add: impl FnOnce(&mut Self)) {
        let (before, after) = (self.last, self.graph.add(Event::Pass));
        let fork = self.graph.append(before, Event::Pass);
        self.graph.connect(fork, after);
        self.last = fork;
        add(self);
        self.graph.connect(self.last, after);
        self.last = after;
    }

    /// Nothing follows the current operation.
    pub fn stop(&mut self) {
        self.last = self.graph.add(Event::Pass);
    }

    pub fn note(&mut self, sign: Sign) {
        if !self.accesses.is_standard {
            self.neighbours.add(self.block, sign.as_neighbour());
            self.signs.add(self.block, self.accesses.values.body.blocks[self.block].cycle, sign);
        }
    }

    /// `sign` is what the callee amounts to as a whole, and `uses` are those of its result.
    pub fn note_call(&mut self, callee: InstanceId, sign: Option<Sign>, uses: Uses) {
        let summary = self.world.instances[callee].summary.as_ref();
        let ends = summary.map_or(&[][..], |summary| &summary.ends);
        if ends.is_empty() || self.accesses.is_standard {
            return sign.into_iter().for_each(|sign| self.note(sign));
        }
        ends.iter().for_each(|end| self.neighbours.add(self.block, end.returned_to(uses)));
        if let Some(sign) = sign {
            self.signs.add(self.block, self.accesses.values.body.blocks[self.block].cycle, sign);
        }
    }

    pub fn fence(&mut self, ordering: Ordering, at: At) {
        let site = self.world.sites.of(self.accesses.values.unit, at);
        self.push(Event::Fence { site, ordering });
        self.note(Sign::Barrier { drains: ordering == Ordering::SeqCst });
    }

    pub fn function_uses(&mut self) -> Option<Rc<FunctionUses>> {
        let function = self.accesses.values.function;
        self.uses.get_or_insert_with(|| self.world.uses.of(function)).clone()
    }

    pub fn uses_of(&mut self, value: ValueId) -> Uses {
        self.function_uses().map_or(Uses::KEPT | Uses::RETURNED, |uses| uses.values[value])
    }

    pub fn landing(&mut self, memory: Memory, is_bulk: bool) -> Landing {
        self.accesses.landing(self.world, self.op, memory, is_bulk)
    }

    pub fn access(&mut self, kind: Kind, memory: Memory, landing: &Landing) -> Option<Access> {
        self.accesses.access(self.world, &self.addresses, kind, memory, landing)
    }

    /// An access that a library makes on the caller's behalf.
    pub fn library_access(&mut self, kind: Kind, memory: Memory) -> Option<Access> {
        let landing = self.landing(memory, true);
        let uses = if kind.loads() { Uses::KEPT } else { Uses::empty() };
        self.access(kind, memory, &landing).map(|access| Access { uses, ..access })
    }
}
