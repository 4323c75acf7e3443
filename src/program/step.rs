//! The edges of a thread's control-flow graph.

use super::{Expr, Origin, PointId, RegionId, RegisterId};

/// One edge. A thread at `from` takes any one of the steps that are enabled there.
#[derive(Clone, Debug)]
pub struct Step {
    pub from: PointId,
    pub to: PointId,
    pub op: Op,
    pub origin: Origin,
    /// The front end let this step do more than the source can. Proofs stay valid, but a run
    /// through it is no witness.
    pub approximate: bool,
}

/// A cell: the element of `region` at `index`. Scalars have index 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Address {
    pub region: RegionId,
    pub index: Expr,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Skip,
    Assign {
        register: RegisterId,
        value: Expr,
    },
    /// Gives the register any integer.
    Choose {
        register: RegisterId,
    },
    /// Enabled only when the condition holds.
    Assume(Expr),
    /// A claim for `prove`. The thread goes on whether or not it holds.
    Assert(Expr),
    Read {
        register: RegisterId,
        address: Address,
    },
    /// Reads the cell, and gives the register any value that meets the constraint. There the
    /// register stands for its new value, and [`Operand::Cell`](super::Operand::Cell) for the cell.
    Havoc {
        register: RegisterId,
        address: Address,
        constraint: Expr,
    },
    /// Goes to the store buffer, or straight to memory inside an atomic block.
    Write {
        address: Address,
        value: Expr,
    },
    Fence(FenceKind),
    /// Drains the buffer and opens an atomic block. A block that never ends never happens.
    BeginAtomic,
    EndAtomic,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FenceKind {
    /// A fence in the source, which the user could remove.
    Written,
    /// The side effect of something else, such as taking a mutex.
    Implied,
    /// The gap between two calls of a `--one-thread` group.
    BetweenCalls,
}

impl Op {
    /// The cell that this reads or writes.
    pub fn address(&self) -> Option<&Address> {
        match self {
            Self::Read { address, .. }
            | Self::Havoc { address, .. }
            | Self::Write { address, .. } => Some(address),
            _ => None,
        }
    }

    /// What this assigns or stores, or its condition or constraint.
    pub fn operand(&self) -> Option<&Expr> {
        match self {
            Self::Assign { value: operand, .. }
            | Self::Write { value: operand, .. }
            | Self::Havoc { constraint: operand, .. }
            | Self::Assume(operand)
            | Self::Assert(operand) => Some(operand),
            _ => None,
        }
    }

    pub fn is_read(&self) -> bool {
        matches!(self, Self::Read { .. } | Self::Havoc { .. })
    }

    pub fn is_write(&self) -> bool {
        matches!(self, Self::Write { .. })
    }

    /// Whether the store buffer is empty afterwards.
    pub fn drains(&self) -> bool {
        matches!(self, Self::Fence(_) | Self::BeginAtomic | Self::EndAtomic)
    }

    /// The register that this sets.
    pub fn target(&self) -> Option<RegisterId> {
        match self {
            Self::Assign { register, .. }
            | Self::Choose { register }
            | Self::Read { register, .. }
            | Self::Havoc { register, .. } => Some(*register),
            _ => None,
        }
    }

    /// Visits the registers whose earlier values this uses.
    pub fn for_each_used(&self, visit: &mut impl FnMut(RegisterId)) {
        if let Some(address) = self.address() {
            address.index.for_each_register(visit);
        }
        match self {
            Self::Assign { value, .. }
            | Self::Write { value, .. }
            | Self::Assume(value)
            | Self::Assert(value) => value.for_each_register(visit),
            Self::Havoc { register, constraint, .. } => constraint.for_each_register(&mut |used| {
                if used != *register {
                    visit(used);
                }
            }),
            _ => {}
        }
    }
}
