//! Symbolic values: shared expression graphs that simplify as they are built.
//!
//! An integer is kept sign-extended from its width, except that a single bit is 0 or 1. In a sum
//! the constant comes last and the pointer first.

mod bounds;
mod simplify;

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::code::llvm::ir::SymbolId;
use crate::id::define_id;
use crate::program::{BinaryOp, Width};
use crate::sorted::Sort;
use bounds::binary_bounds;

define_id! {
    /// An entry of [`Terms`]. Equal ids mean equal values.
    Term
}

define_id! {
    /// A global, or what one allocation makes in one calling context.
    ObjectId
}

impl ObjectId {
    /// Stands for all memory behind pointers of unknown origin.
    pub const FOREIGN: Self = Self::from_raw(0);
}

impl Term {
    pub const ZERO: Self = Self::from_raw(0);
    pub const ONE: Self = Self::from_raw(1);
    /// Never initialised, so any value will do.
    pub const UNDEFINED: Self = Self::from_raw(2);
    /// In memory only: bytes whose value has been lost.
    pub const UNKNOWN: Self = Self::from_raw(3);
}

/// Every object's address is a multiple of this.
pub const ALIGNMENT: i64 = 4096;
const ADDRESSES: Bounds = (1 << 32, 1 << 62);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Constant(i64),
    Undefined,
    Unknown,
    /// A register. The term itself identifies it.
    Variable,
    Address(ObjectId),
    Function(SymbolId),
    Tid,
    Binary(BinaryOp, Term, Term),
    Select(Term, Term, Term),
    Wrap(Width, Term),
}

/// The objects that a value may point into, sorted. May include [`ObjectId::FOREIGN`].
pub type Targets = SmallVec<[ObjectId; 4]>;
/// The least and the greatest value.
pub type Bounds = (i128, i128);

struct Entry {
    node: Node,
    bounds: Bounds,
    /// The number of nodes when written out as a tree.
    size: u32,
    targets: Targets,
}

pub struct Terms {
    entries: IndexVec<Term, Entry>,
    known: FxHashMap<Node, Term>,
    /// The objects from which the distance to another has been taken.
    anchors: FxHashSet<ObjectId>,
}

pub fn width(bits: u8) -> Width {
    Width { bits, signed: bits > 1 }
}

pub fn bounds_of(bits: u8) -> Bounds {
    (width(bits).min(), width(bits).max())
}

pub fn union(left: &[ObjectId], right: &[ObjectId]) -> Targets {
    let mut both: Targets = left.iter().chain(right).copied().collect();
    both.order();
    both.dedup();
    both
}

fn is_test(op: BinaryOp) -> bool {
    op.negated().is_some() || matches!(op, BinaryOp::And | BinaryOp::Or)
}

impl Terms {
    pub fn new() -> Self {
        let mut terms = Self {
            entries: IndexVec::new(),
            known: FxHashMap::default(),
            anchors: FxHashSet::default(),
        };
        for node in [Node::Constant(0), Node::Constant(1), Node::Undefined, Node::Unknown] {
            terms.intern(node);
        }
        terms
    }

    /// The id that the next new term will get.
    pub fn next(&self) -> Term {
        self.entries.next_idx()
    }

    pub fn node(&self, term: Term) -> Node {
        self.entries[term].node
    }

    pub fn bounds(&self, term: Term) -> Bounds {
        self.entries[term].bounds
    }

    pub fn size(&self, term: Term) -> u32 {
        self.entries[term].size
    }

    pub fn targets(&self, term: Term) -> &[ObjectId] {
        &self.entries[term].targets
    }

    pub fn as_constant(&self, term: Term) -> Option<i64> {
        if let Node::Constant(value) = self.node(term) { Some(value) } else { None }
    }

    pub fn constant(&mut self, value: i64) -> Term {
        self.intern(Node::Constant(value))
    }

    pub fn variable(&mut self, bounds: Bounds, targets: Targets) -> Term {
        self.entries.push(Entry { node: Node::Variable, bounds, size: 1, targets })
    }

    /// A variable that stands for either of two values.
    pub fn either(&mut self, a: Term, b: Term) -> Term {
        self.variable(self.hull(a, b), union(self.targets(a), self.targets(b)))
    }

    /// A variable that may hold anything of its width, even a pointer from elsewhere.
    pub fn arbitrary(&mut self, bits: u8) -> Term {
        self.variable(
            bounds_of(bits),
            (bits == 64).then_some(ObjectId::FOREIGN).into_iter().collect(),
        )
    }

    fn hull(&self, a: Term, b: Term) -> Bounds {
        let (a, b) = (self.bounds(a), self.bounds(b));
        (a.0.min(b.0), a.1.max(b.1))
    }

    /// The term for a node, without simplifying it.
    pub fn intern(&mut self, node: Node) -> Term {
        if let Some(&term) = self.known.get(&node) {
            return term;
        }
        let none = Targets::new();
        let (bounds, targets) = match node {
            Node::Constant(value) => ((value.into(), value.into()), none),
            Node::Undefined | Node::Unknown | Node::Variable => (bounds_of(64), none),
            Node::Address(object) => (ADDRESSES, [object].into_iter().collect()),
            Node::Function(_) => (ADDRESSES, none),
            Node::Tid => ((0, i32::MAX.into()), none),
            Node::Binary(op, left, right) => (
                binary_bounds(op, self.bounds(left), self.bounds(right)),
                self.binary_targets(op, left, right),
            ),
            Node::Select(_, a, b) => (self.hull(a, b), union(self.targets(a), self.targets(b))),
            Node::Wrap(width, inner) => {
                let kept = |&object: &ObjectId| width.bits == 64 || object != ObjectId::FOREIGN;
                (
                    (width.min(), width.max()),
                    self.targets(inner).iter().copied().filter(kept).collect(),
                )
            }
        };
        let size =
            operands(node).fold(1u32, |size, operand| size.saturating_add(self.size(operand)));
        let term = self.entries.push(Entry { node, bounds, size, targets });
        self.known.insert(node, term);
        term
    }

    fn binary_targets(&self, op: BinaryOp, left: Term, right: Term) -> Targets {
        match op {
            _ if is_test(op) => Targets::new(),
            BinaryOp::Mul | BinaryOp::Div | BinaryOp::Rem => Targets::new(),
            BinaryOp::Sub if self.has_known_target(right) => Targets::new(),
            BinaryOp::Add | BinaryOp::Sub if self.has_known_target(left) => {
                let may_leave = self.as_constant(right).is_none()
                    && self.targets(left).iter().any(|object| self.anchors.contains(object));
                union(self.targets(left), may_leave.then_some(ObjectId::FOREIGN).as_slice())
            }
            _ => union(self.targets(left), self.targets(right)),
        }
    }

    /// Whether the result no longer shows which objects the operands point to, although their
    /// addresses can be rebuilt from it.
    pub fn disguises_address(&mut self, op: BinaryOp, left: Term, right: Term) -> bool {
        match op {
            BinaryOp::Mul | BinaryOp::Div => true,
            BinaryOp::Sub if self.has_known_target(right) => {
                let from: Targets = self.targets(right).into();
                let apart = !self.targets(left).iter().any(|object| from.contains(object));
                self.anchors
                    .extend(from.into_iter().filter(|&it| apart && it != ObjectId::FOREIGN));
                apart
            }
            _ => false,
        }
    }

    fn has_known_target(&self, term: Term) -> bool {
        self.targets(term).iter().any(|&object| object != ObjectId::FOREIGN)
    }

    /// The term as `rest + constant`.
    pub fn split(&self, term: Term) -> (Term, i64) {
        match self.node(term) {
            Node::Constant(value) => (Term::ZERO, value),
            Node::Binary(BinaryOp::Add, rest, last) => {
                self.as_constant(last).map_or((term, 0), |constant| (rest, constant))
            }
            _ => (term, 0),
        }
    }

    /// The object and offset of an address that is known exactly.
    pub fn location(&self, address: Term) -> Option<(ObjectId, i64)> {
        let (base, offset) = self.split(address);
        let Node::Address(object) = self.node(base) else { return None };
        (offset.unsigned_abs() < 1 << 40).then_some((object, offset))
    }

    pub fn offset(&mut self, base: Term, offset: i64) -> Term {
        if offset == 0 {
            return base;
        }
        let offset = self.constant(offset);
        self.binary(BinaryOp::Add, base, offset)
    }

    pub fn with_constant(&mut self, op: BinaryOp, left: Term, right: i64) -> Term {
        let right = self.constant(right);
        self.binary(op, left, right)
    }

    pub fn not(&mut self, term: Term) -> Term {
        self.binary(BinaryOp::Eq, term, Term::ZERO)
    }

    pub fn for_each_leaf(&self, term: Term, visit: &mut impl FnMut(Term)) {
        if self.size(term) == 1 {
            visit(term);
        }
        operands(self.node(term)).for_each(|operand| self.for_each_leaf(operand, visit));
    }

    pub fn any_leaf(&self, term: Term, mut wanted: impl FnMut(Term) -> bool) -> bool {
        let mut found = false;
        self.for_each_leaf(term, &mut |leaf| found = found || wanted(leaf));
        found
    }

    pub fn substitute(&mut self, term: Term, values: &[(Term, Term)]) -> Term {
        match self.node(term) {
            Node::Binary(op, left, right) => {
                let (left, right) = (self.substitute(left, values), self.substitute(right, values));
                self.binary(op, left, right)
            }
            Node::Select(test, then, otherwise) => {
                let [test, then, otherwise] =
                    [test, then, otherwise].map(|t| self.substitute(t, values));
                self.select(test, then, otherwise)
            }
            Node::Wrap(width, inner) => {
                let inner = self.substitute(inner, values);
                self.wrap(width, inner)
            }
            _ => values.iter().find(|pair| pair.0 == term).map_or(term, |pair| pair.1),
        }
    }
}

fn operands(node: Node) -> impl Iterator<Item = Term> {
    let operands = match node {
        Node::Binary(_, left, right) => [Some(left), Some(right), None],
        Node::Select(test, then, otherwise) => [Some(test), Some(then), Some(otherwise)],
        Node::Wrap(_, inner) => [Some(inner), None, None],
        _ => [None; 3],
    };
    operands.into_iter().flatten()
}
