//! Finds the stack slots that can be treated as values, since their address goes nowhere.
//!
//! Unoptimised IR passes everything through the stack, so most slots are of this kind.

use std::collections::BTreeMap;

use index_vec::{IndexVec, index_vec};

use super::blocks::BlockOrder;
use crate::code::llvm::ir::{Body, Callee, Kind, Leaf, LocalId, Operand, Terminator};

/// An `alloca`, and an offset into it.
pub type Slot = (LocalId, i64);

#[derive(Clone, Copy, Default)]
pub struct Traffic {
    size: i64,
    pub stores: u32,
    pub loaded: bool,
}

pub struct Slots {
    addresses: IndexVec<LocalId, Option<Slot>>,
    /// The `alloca`s that stay memory.
    escaped: IndexVec<LocalId, bool>,
    pub traffic: BTreeMap<Slot, Traffic>,
}

impl Slots {
    pub fn of(body: &Body, blocks: &BlockOrder) -> Self {
        let locals = body.carried.len();
        let mut slots = Self {
            addresses: index_vec![None; locals],
            escaped: index_vec![false; locals],
            traffic: BTreeMap::new(),
        };
        let reached = || blocks.order.iter().map(|&block| &body.blocks[block]);
        for block in reached() {
            block.instructions.iter().for_each(|it| slots.follow(&it.kind, it.result));
            if let Terminator::Return(value, _) | Terminator::Switch { value, .. } =
                &block.terminator
            {
                slots.escape(value);
            }
        }
        let incoming = reached().flat_map(|block| &block.phis).flat_map(|phi| &phi.incoming);
        incoming.for_each(|(_, value)| slots.escape(value));
        for ((&(owner, at), first), &(next_owner, next_at)) in
            slots.traffic.iter().zip(slots.traffic.keys().skip(1))
        {
            slots.escaped[owner] |= owner == next_owner && at.saturating_add(first.size) > next_at;
        }
        slots
    }

    /// The slot that an address names, if that is a value.
    pub fn promoted(&self, address: &Operand) -> Option<Slot> {
        self.slot(address).filter(|&(owner, _)| !self.escaped[owner])
    }

    pub fn slot(&self, address: &Operand) -> Option<Slot> {
        if let Operand::Local(local) = *address { self.addresses[local] } else { None }
    }

    fn escape(&mut self, operand: &Operand) {
        if let Some((owner, _)) = self.slot(operand) {
            self.escaped[owner] = true;
        }
    }

    fn follow(&mut self, kind: &Kind, result: Option<LocalId>) {
        let mut derived = None;
        match kind {
            Kind::Alloca => derived = result.map(|local| (local, 0)),
            Kind::Offset { base, constant, scaled, .. } if scaled.is_empty() => {
                derived = self.slot(base).map(|(owner, at)| (owner, at.wrapping_add(*constant)));
            }
            Kind::Resize { value, from: 64, to: 64, .. } => derived = self.slot(value),
            Kind::Load { address, shape, .. } => self.access(address, shape, false),
            Kind::Store { address, value, shape, .. } => {
                self.access(address, shape, true);
                self.escape(value);
            }
            Kind::Offset { base, scaled, .. } => {
                scaled.iter().map(|index| &index.0).chain([base]).for_each(|it| self.escape(it));
            }
            Kind::Resize { value, .. } | Kind::Copy { value, .. } => self.escape(value),
            Kind::Update { address: first, value: second, .. }
            | Kind::Arithmetic { left: first, right: second, .. }
            | Kind::Select { then: first, otherwise: second, .. }
            | Kind::Insert { aggregate: first, value: second, .. } => {
                [first, second].into_iter().for_each(|it| self.escape(it));
            }
            Kind::CompareExchange { address, expected, new, .. } => {
                [address, expected, new].into_iter().for_each(|it| self.escape(it));
            }
            Kind::Call(call) => {
                call.arguments.iter().for_each(|argument| self.escape(&argument.value));
                if let Callee::Pointer(pointer) = &call.callee {
                    self.escape(pointer);
                }
            }
            Kind::Fence(_) | Kind::Extract { .. } | Kind::Declare { .. } | Kind::Opaque(_) => {}
        }
        if let Some(result) = result {
            self.addresses[result] = derived;
        }
    }

    fn access(&mut self, address: &Operand, shape: &[Leaf], stores: bool) {
        let Some((owner, at)) = self.slot(address) else { return };
        for leaf in shape {
            let fresh = Traffic { size: leaf.size(), ..Traffic::default() };
            let traffic =
                self.traffic.entry((owner, at.wrapping_add(leaf.offset))).or_insert(fresh);
            traffic.stores += u32::from(stores);
            traffic.loaded |= !stores;
            self.escaped[owner] |= traffic.size != leaf.size();
        }
    }
}
