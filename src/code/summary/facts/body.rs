//! A function, reduced to how values flow and what is done to memory.
//!
//! Stack slots whose address goes nowhere are values here. A value may be assigned several times,
//! and then stands for all that is ever assigned to it.

use std::ops::Range;

use index_vec::IndexVec;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::text::At;
use super::types::TypeId;
use crate::id::define_id;
use crate::program::{BinaryOp, Ordering};

define_id! {
    /// A scalar of one function.
    ValueId
}
define_id! {
    /// Blocks are numbered in reverse postorder.
    BlockId
}
define_id! {
    /// Operations are numbered in the order of their blocks.
    OpId
}
define_id! {
    /// A function or variable as one unit names it.
    UnitSymbolId
}

#[derive(Default, Serialize, Deserialize)]
pub struct Body {
    /// They are the first values.
    pub parameters: Vec<Parameter>,
    pub signature: Signature,
    pub values: usize,
    pub blocks: IndexVec<BlockId, Block>,
    pub ops: IndexVec<OpId, Op>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Parameter {
    pub pointer: bool,
    pub holds_result: bool,
    /// What it is declared to point to.
    pub pointee: Option<TypeId>,
}

/// The widths of the scalars that go into a call and come out of it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Signature {
    pub arguments: SmallVec<[u8; 8]>,
    pub results: SmallVec<[u8; 8]>,
}

#[derive(Serialize, Deserialize)]
pub struct Block {
    pub ops: Range<OpId>,
    pub end: End,
    /// The first block of the outermost loop around this one.
    pub cycle: Option<BlockId>,
}

#[derive(Serialize, Deserialize)]
pub enum End {
    Return(Box<[Operand]>),
    /// To any of these.
    Jump(SmallVec<[BlockId; 2]>),
    Switch {
        value: Operand,
        cases: Box<[(i64, BlockId)]>,
        default: BlockId,
    },
    /// Follows the last call of the block.
    Invoke {
        normal: BlockId,
        unwind: BlockId,
    },
    /// Passes an exception on.
    Resume,
}

impl End {
    pub fn successors(&self) -> SmallVec<[BlockId; 2]> {
        match self {
            Self::Return(_) | Self::Resume => SmallVec::new(),
            Self::Jump(targets) => targets.clone(),
            Self::Switch { cases, default, .. } => {
                cases.iter().map(|case| case.1).chain([*default]).collect()
            }
            Self::Invoke { normal, unwind } => [*normal, *unwind].into(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Operand {
    Value(ValueId),
    Integer(i64),
    Symbol(UnitSymbolId, i64),
    Undefined,
    Unknown,
}

impl Operand {
    pub fn value(self) -> Option<ValueId> {
        if let Self::Value(value) = self { Some(value) } else { None }
    }
}

#[derive(Serialize, Deserialize)]
pub enum Op {
    Stack {
        to: ValueId,
        ty: Option<TypeId>,
    },
    Copy {
        to: ValueId,
        from: Operand,
    },
    /// A copy that the source declares to point to `pointee`.
    View {
        to: ValueId,
        from: Operand,
        pointee: TypeId,
        exclusive: bool,
    },
    /// Adds `bytes`, and any multiple of each stride.
    Offset {
        to: ValueId,
        base: Operand,
        bytes: i64,
        strides: Box<[(Operand, i64)]>,
    },
    /// Without an `op`, the result depends on the operands in a way that is not followed.
    Compute {
        to: ValueId,
        op: Option<BinaryOp>,
        bits: u8,
        left: Operand,
        right: Operand,
    },
    /// `awaited`: a loop can end only if another thread stores here.
    Load {
        to: ValueId,
        from: Memory,
        awaited: bool,
    },
    Store {
        to: Memory,
        value: Operand,
        non_temporal: bool,
    },
    /// `success` is the second result of a compare-exchange.
    Update {
        old: ValueId,
        success: ValueId,
        cell: Memory,
        change: Change,
        operand: Operand,
    },
    Fence {
        ordering: Ordering,
        at: At,
    },
    Call(Box<Call>),
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Memory {
    pub address: Operand,
    pub size: u32,
    pub ordering: Ordering,
    pub at: At,
}

/// What an atomic update stores.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Change {
    Exchange,
    CompareExchange {
        expected: Operand,
    },
    Apply(BinaryOp),
    /// The greater or the lesser of the old value and the operand.
    Extreme {
        greater: bool,
        unsigned: bool,
    },
    Other,
}

#[derive(Serialize, Deserialize)]
pub struct Call {
    pub callee: Callee,
    pub arguments: Box<[Argument]>,
    pub results: Range<ValueId>,
    /// The first argument points to where the result goes.
    pub holds_result: bool,
    pub signature: Signature,
    pub at: At,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Callee {
    Direct(UnitSymbolId),
    /// `slot` is the offset in a table from which the pointer was just loaded.
    Pointer {
        value: Operand,
        slot: Option<i64>,
    },
    /// The `syscall` instruction. Its number is the first argument.
    Kernel,
    /// Assembly that calls or names something.
    Assembly,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Argument {
    pub value: Operand,
    pub pointer: bool,
}

impl Call {
    pub fn argument(&self, index: usize) -> Operand {
        self.arguments.get(index).map_or(Operand::Unknown, |argument| argument.value)
    }

    pub fn results(&self) -> impl Iterator<Item = ValueId> + use<> {
        (self.results.start.index()..self.results.end.index()).map(ValueId::new)
    }
}

impl Op {
    /// Visits each operand, but for the callee of a direct call.
    pub fn for_each_operand(&self, mut visit: impl FnMut(Operand)) {
        match self {
            Self::Stack { .. } | Self::Fence { .. } => {}
            Self::Copy { from, .. } | Self::View { from, .. } => visit(*from),
            Self::Offset { base, strides, .. } => {
                strides.iter().map(|stride| stride.0).chain([*base]).for_each(visit);
            }
            Self::Compute { left, right, .. } => [*left, *right].into_iter().for_each(visit),
            Self::Load { from, .. } => visit(from.address),
            Self::Store { to, value, .. } => [to.address, *value].into_iter().for_each(visit),
            Self::Update { cell, change, operand, .. } => {
                if let Change::CompareExchange { expected } = change {
                    visit(*expected);
                }
                [cell.address, *operand].into_iter().for_each(visit);
            }
            Self::Call(call) => {
                if let Callee::Pointer { value, .. } = call.callee {
                    visit(value);
                }
                call.arguments.iter().for_each(|argument| visit(argument.value));
            }
        }
    }

    pub fn memory(&self) -> Option<&Memory> {
        match self {
            Self::Load { from: memory, .. }
            | Self::Store { to: memory, .. }
            | Self::Update { cell: memory, .. } => Some(memory),
            _ => None,
        }
    }

    /// The values that it assigns.
    pub fn results(&self) -> SmallVec<[ValueId; 2]> {
        match *self {
            Self::Stack { to, .. }
            | Self::Copy { to, .. }
            | Self::View { to, .. }
            | Self::Offset { to, .. }
            | Self::Compute { to, .. }
            | Self::Load { to, .. } => SmallVec::from_slice(&[to]),
            Self::Update { old, success, .. } => [old, success].into(),
            Self::Call(ref call) => call.results().collect(),
            Self::Store { .. } | Self::Fence { .. } => SmallVec::new(),
        }
    }
}

impl Body {
    pub fn ops_of(&self, block: BlockId) -> impl DoubleEndedIterator<Item = (OpId, &Op)> {
        let Range { start, end } = self.blocks[block].ops;
        (start.index()..end.index()).map(|index| (OpId::new(index), &self.ops[index]))
    }

    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.ops.iter().filter_map(|op| if let Op::Call(call) = op { Some(&**call) } else { None })
    }
}
