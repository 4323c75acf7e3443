//! The instructions of a function, reduced to what the lowering needs.

use std::ops::Range;
use std::rc::Rc;

use super::{Shape, SymbolId};
use crate::id::define_id;
use crate::program::{BinaryOp, Ordering};

define_id! {
    /// A parameter, or the result of an instruction.
    LocalId
}
define_id! {
    /// A basic block.
    BlockId
}

#[derive(Clone, Debug)]
pub enum Operand {
    Local(LocalId),
    /// Sign-extended from its width, except that `true` is 1.
    Integer(i64),
    /// The address of a global plus an offset.
    Symbol(SymbolId, i64),
    Undefined,
    /// A constant that is not understood.
    Unknown,
    /// Likewise, but it is computed from the addresses of these globals.
    Derived(Rc<[SymbolId]>),
    Aggregate(Rc<[Piece]>),
}

/// Part of a constant. A piece wider than 8 bytes is zero, undefined or unknown.
#[derive(Clone, Debug)]
pub struct Piece {
    pub offset: i64,
    pub size: i64,
    pub value: Operand,
}

#[derive(Clone, Debug)]
pub struct Argument {
    pub value: Operand,
    pub shape: Shape,
    pub pointer: bool,
    pub attributes: Attributes,
}

/// What the attributes of a parameter say about the memory that it points to.
#[derive(Clone, Copy, Debug, Default)]
pub struct Attributes {
    pub extent: Option<i64>,
    pub by_value: bool,
    pub holds_result: bool,
    pub read_only: bool,
}

#[derive(Debug)]
pub enum Callee {
    Pointer(Operand),
    Assembly(Assembly),
}

#[derive(Debug)]
pub struct Assembly {
    pub template: String,
    pub constraints: String,
    pub intel: bool,
}

#[derive(Debug)]
pub struct Call {
    pub callee: Callee,
    pub arguments: Vec<Argument>,
    pub result: Shape,
}

/// An operation on two integers of one width.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arithmetic {
    pub op: BinaryOp,
    pub unsigned: bool,
    /// Signed overflow is undefined, so the result needs no wrapping.
    pub no_overflow: bool,
}

impl Arithmetic {
    pub const fn signed(op: BinaryOp) -> Self {
        Self { op, unsigned: false, no_overflow: false }
    }

    pub const fn unsigned(op: BinaryOp) -> Self {
        Self { op, unsigned: true, no_overflow: false }
    }
}

/// What a read-modify-write stores.
#[derive(Clone, Copy, Debug)]
pub enum Update {
    Exchange,
    Apply(BinaryOp),
    Nand,
    /// The old value if it compares so with the operand, else the operand.
    KeepIf(Arithmetic),
    Unknown,
}

#[derive(Debug)]
pub enum Kind {
    Alloca,
    Load {
        address: Operand,
        shape: Shape,
        ordering: Ordering,
    },
    Store {
        address: Operand,
        value: Operand,
        shape: Shape,
        ordering: Ordering,
        /// It bypasses the cache, and so keeps no order with other stores.
        non_temporal: bool,
    },
    Update {
        address: Operand,
        update: Update,
        value: Operand,
        shape: Shape,
        ordering: Ordering,
    },
    CompareExchange {
        address: Operand,
        expected: Operand,
        new: Operand,
        shape: Shape,
        /// On success.
        ordering: Ordering,
    },
    Fence(Ordering),
    /// `getelementptr`: `base + constant + Σ index × scale`. `structure` names the type of `base`.
    Offset {
        base: Operand,
        constant: i64,
        scaled: Vec<(Operand, i64)>,
        structure: Option<Rc<str>>,
        /// The name and size of that type, if it is a struct, a class or a union.
        record: Option<(Rc<str>, i64)>,
    },
    Arithmetic {
        operation: Arithmetic,
        bits: u8,
        left: Operand,
        right: Operand,
    },
    Resize {
        value: Operand,
        from: u8,
        to: u8,
        signed: bool,
    },
    Copy {
        value: Operand,
        shape: Shape,
    },
    Select {
        condition: Operand,
        then: Operand,
        otherwise: Operand,
        shape: Shape,
    },
    Extract {
        aggregate: Operand,
        shape: Shape,
        leaves: Range<usize>,
    },
    Insert {
        aggregate: Operand,
        shape: Shape,
        leaves: Range<usize>,
        value: Operand,
    },
    Call(Box<Call>),
    /// Debug information: `variable` lives at `value`, or is `value` if not `in_memory`.
    Declare {
        value: LocalId,
        variable: u32,
        in_memory: bool,
    },
    /// A computation that is not modelled, such as floating point.
    Opaque(Shape),
}

impl Kind {
    pub fn synchronises(&self) -> bool {
        match self {
            Self::Store { non_temporal: true, .. } => true,
            Self::Load { ordering, .. } | Self::Store { ordering, .. } => {
                *ordering != Ordering::Plain
            }
            Self::Update { .. } | Self::CompareExchange { .. } | Self::Fence(_) => true,
            Self::Call(call) => !matches!(call.callee, Callee::Pointer(Operand::Symbol(..))),
            _ => false,
        }
    }
}

/// A place in the IR, and the debug location attached there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Position {
    pub line: u32,
    pub debug: Option<u32>,
}

#[derive(Debug)]
pub struct Instruction {
    pub result: Option<LocalId>,
    pub kind: Kind,
    pub position: Position,
}

#[derive(Debug, Default)]
pub enum Terminator {
    Return(Operand, Shape),
    Jump(BlockId),
    /// Also a conditional branch, as a switch with the one case 0.
    Switch {
        value: Operand,
        cases: Vec<(i64, BlockId)>,
        default: BlockId,
    },
    /// Follows the call that the block ends with.
    Invoke {
        normal: BlockId,
        unwind: BlockId,
    },
    Resume,
    /// Goes to any of these: `indirectbr`, `callbr`, Windows exceptions and very wide switches.
    Computed(Vec<BlockId>),
    #[default]
    Unreachable,
}

impl Terminator {
    pub fn successors(&self) -> Vec<BlockId> {
        match self {
            Self::Jump(target) => vec![*target],
            Self::Switch { cases, default, .. } => {
                cases.iter().map(|case| case.1).chain([*default]).collect()
            }
            Self::Invoke { normal, unwind } => vec![*normal, *unwind],
            Self::Computed(targets) => targets.clone(),
            _ => Vec::new(),
        }
    }
}

#[derive(Debug)]
pub struct Phi {
    pub result: LocalId,
    pub shape: Shape,
    /// Sorted by block.
    pub incoming: Vec<(BlockId, Operand)>,
}

#[derive(Debug, Default)]
pub struct Block {
    pub phis: Vec<Phi>,
    pub instructions: Vec<Instruction>,
    pub terminator: Terminator,
    pub end: Position,
    /// It is a landing pad that handles exceptions, rather than passing them on.
    pub catches: bool,
}
