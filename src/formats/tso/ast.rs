//! The syntax tree of a `.tso` file. Positions are byte offsets.

use std::collections::BTreeMap;
use std::ops::Range;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::formats::word::Word;
use crate::program::{BinaryOp, Copies, Value};

/// Declarations by name, in the order of the text.
pub type Table<'a, T> = IndexMap<&'a str, T, FxBuildHasher>;

#[derive(Default)]
pub struct File<'a> {
    pub variables: Table<'a, Variable>,
    pub procedures: Table<'a, Routine<'a>>,
    pub threads: Table<'a, (Routine<'a>, Copies)>,
}

#[derive(Default)]
pub struct Variable {
    /// `None` when the first use decides, as with the paper's `var items;`.
    pub is_array: Option<bool>,
    pub initial: BTreeMap<Value, Value>,
    pub starts_unknown: bool,
}

/// A procedure or a thread.
pub struct Routine<'a> {
    pub name: Word<'a>,
    pub scope: Scope<'a>,
    pub body: Body<'a>,
}

/// What a routine declares. All of it is visible in the whole routine.
#[derive(Default)]
pub struct Scope<'a> {
    /// The parameters come first.
    pub locals: Table<'a, ()>,
    pub parameters: usize,
    /// The names that some statement gives a value.
    pub assigned: FxHashSet<&'a str>,
    /// Each label, with the outermost `atomic` statement around it.
    pub labels: FxHashMap<&'a str, Option<AtomicId>>,
    pub returns_value: bool,
}

/// An `atomic` statement, known by its offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AtomicId(pub usize);

pub enum Body<'a> {
    Structured(Statement<'a>),
    Labelled { initial: Word<'a>, instructions: Vec<Instruction<'a>> },
}

/// `label: statement; goto next;`
pub struct Instruction<'a> {
    pub label: Word<'a>,
    pub statement: Statement<'a>,
    pub next: Word<'a>,
}

pub struct Statement<'a> {
    pub labels: Vec<Word<'a>>,
    pub kind: StatementKind<'a>,
    /// Without the labels, and with the semicolon.
    pub bytes: Range<usize>,
}

pub enum StatementKind<'a> {
    Skip,
    Block(Vec<Statement<'a>>),
    Atomic(Vec<Statement<'a>>),
    /// The locals that are declared with a value.
    Local(Vec<(Expression<'a>, Expression<'a>)>),
    Assign(Box<[Expression<'a>; 2]>),
    Evaluate(Expression<'a>),
    /// An `if` with all its `else if`s, and its `else`.
    If(Vec<(Expression<'a>, Statement<'a>)>, Option<Box<Statement<'a>>>),
    /// Blocks that start at the same point.
    Either(Vec<Statement<'a>>),
    Loop {
        condition: Expression<'a>,
        body: Box<Statement<'a>>,
        tests_first: bool,
    },
    Break,
    Continue,
    Goto(Vec<Word<'a>>),
    Return(Option<Expression<'a>>),
    Fence,
    Assume(Expression<'a>),
    Assert(Expression<'a>),
    /// The register, and then the constraint or the cell and the constraint.
    Havoc(Word<'a>, Vec<Expression<'a>>),
}

pub struct Expression<'a> {
    pub kind: ExpressionKind<'a>,
    pub bytes: Range<usize>,
    pub depth: usize,
}

pub enum ExpressionKind<'a> {
    Number(Value),
    Any,
    Name(Word<'a>),
    Element(Word<'a>, Box<Expression<'a>>),
    Call(Word<'a>, Vec<Expression<'a>>),
    Not(Box<Expression<'a>>),
    Binary(BinaryOp, Box<[Expression<'a>; 2]>),
    Conditional(Box<[Expression<'a>; 3]>),
}

impl<'a> ExpressionKind<'a> {
    pub fn operands(&self) -> &[Expression<'a>] {
        match self {
            Self::Number(_) | Self::Any | Self::Name(_) => &[],
            Self::Element(_, operand) | Self::Not(operand) => std::slice::from_ref(operand),
            Self::Call(_, arguments) => arguments,
            Self::Binary(_, operands) => &operands[..],
            Self::Conditional(operands) => &operands[..],
        }
    }
}
