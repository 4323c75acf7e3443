//! Symbolic values: shared expression graphs that simplify as they are built.
//!
//! An integer is kept sign-extended from its width, except that a single bit is 0 or 1. In a sum
//! the constant comes last and the pointer first.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::graph::ObjectId;
use super::ir::{Arithmetic, SymbolId};
use crate::id::define_id;
use crate::program::{BinaryOp, Width};

define_id! {
    /// An entry of [`Terms`]. Equal ids mean equal values.
    Term
}

impl Term {
    pub const ZERO: Self = Self::from_raw_unchecked(0);
    pub const ONE: Self = Self::from_raw_unchecked(1);
    /// Never initialised, so any value will do.
    pub const UNDEFINED: Self = Self::from_raw_unchecked(2);
    /// In memory only: bytes whose value has been lost.
    pub const UNKNOWN: Self = Self::from_raw_unchecked(3);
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
}

pub fn width(bits: u8) -> Width {
    Width { bits, signed: bits > 1 }
}

pub fn bounds_of(bits: u8) -> Bounds {
    (width(bits).min(), width(bits).max())
}

pub fn union(left: &[ObjectId], right: &[ObjectId]) -> Targets {
    let mut both: Targets = left.iter().chain(right).copied().collect();
    both.sort_unstable();
    both.dedup();
    both
}

fn is_test(op: BinaryOp) -> bool {
    op.negated().is_some() || matches!(op, BinaryOp::And | BinaryOp::Or)
}

impl Terms {
    pub fn new() -> Self {
        let mut terms = Self { entries: IndexVec::new(), known: FxHashMap::default() };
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
                self.targets(left).into()
            }
            _ => union(self.targets(left), self.targets(right)),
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

    /// An operation on mathematical integers.
    pub fn binary(&mut self, op: BinaryOp, left: Term, right: Term) -> Term {
        use BinaryOp::*;
        if left == Term::UNDEFINED || right == Term::UNDEFINED {
            // Bit fields are set by masking a word that is not yet initialised.
            let [left, right] =
                [left, right].map(|t| if t == Term::UNDEFINED { Term::ZERO } else { t });
            let masks = matches!(op, And | Or | BitAnd | BitOr);
            return if masks { self.binary(op, left, right) } else { Term::UNDEFINED };
        }
        let (a, b) = (self.as_constant(left), self.as_constant(right));
        if let (Some(a), Some(b)) = (a, b)
            && let Some(Ok(value)) = op.apply(a.into(), b.into()).map(i64::try_from)
        {
            return self.constant(value);
        }
        let commutes = matches!(op, Add | Mul | BitAnd | BitOr | BitXor | Eq | Ne | And | Or);
        if commutes && a.is_some() && b.is_none() {
            return self.binary(op, right, left);
        }
        if let Some(simpler) = self.simplify_sum(op, left, right) {
            return simpler;
        }
        if let Some(simpler) = b.and_then(|b| self.simplify_with_constant(op, left, b)) {
            return simpler;
        }
        let (low, high) = binary_bounds(op, self.bounds(left), self.bounds(right));
        match i64::try_from(low) {
            Ok(value) if low == high => self.constant(value),
            _ => self.intern(Node::Binary(op, left, right)),
        }
    }

    /// Moves constants out of sums, and cancels equal bases.
    fn simplify_sum(&mut self, op: BinaryOp, left: Term, right: Term) -> Option<Term> {
        use BinaryOp::*;
        let ((a, a_offset), (b, b_offset)) = (self.split(left), self.split(right));
        let is_address = |term| matches!(self.node(term), Node::Address(_) | Node::Function(_));
        match op {
            _ if a == Term::ZERO && b == Term::ZERO => None,
            Add if a_offset != 0 || (b_offset != 0 && b != Term::ZERO) => {
                let offset = a_offset.checked_add(b_offset)?;
                let sum = self.binary(Add, a, b);
                Some(self.offset(sum, offset))
            }
            Add if self.has_known_target(right) && !self.has_known_target(left) => {
                Some(self.binary(Add, right, left))
            }
            Sub if b == Term::ZERO => Some(self.offset(left, b_offset.checked_neg()?)),
            Sub | Eq | Ne | Lt | Le | Gt | Ge if a == b => {
                let value = op.apply(a_offset.into(), b_offset.into())?;
                Some(self.constant(value.try_into().ok()?))
            }
            Eq | Ne if is_address(a) && is_address(b) => Some(self.constant((op == Ne).into())),
            _ => None,
        }
    }

    fn simplify_with_constant(&mut self, op: BinaryOp, left: Term, right: i64) -> Option<Term> {
        use BinaryOp::*;
        let (low, high) = self.bounds(left);
        let is_bit = low >= 0 && high <= 1;
        match (op, right, self.node(left)) {
            (Add | BitOr | BitXor | Shl | Shr, 0, _) | (Mul | Div, 1, _) | (BitAnd, -1, _) => {
                Some(left)
            }
            (Ne | Or, 0, _) | (Eq | And, 1, _) if is_bit => Some(left),
            (And, 0, _) => Some(Term::ZERO),
            (Or, 1, _) => Some(Term::ONE),
            (Ne | BitXor, 1, _) if is_bit => Some(self.not(left)),
            (Eq, 0, Node::Binary(test, a, b)) if test.negated().is_some() => {
                Some(self.binary(test.negated()?, a, b))
            }
            (Eq | Ne, _, Node::Select(test, a, b))
                if self.as_constant(a).is_some() || self.as_constant(b).is_some() =>
            {
                let (a, b) = (self.with_constant(op, a, right), self.with_constant(op, b, right));
                Some(self.select(test, a, b))
            }
            (Eq | Ne, 0.., Node::Wrap(Width { bits, signed: false }, inner))
                if i128::from(right) <= width(bits).max() && self.fits(inner, width(bits)) =>
            {
                Some(self.with_constant(op, inner, right))
            }
            (BitAnd, 0.., _)
                if right & right.wrapping_add(1) == 0 && low >= 0 && high <= right.into() =>
            {
                Some(left)
            }
            (BitAnd | BitOr | BitXor | Rem, ..) => self.simplify_low_bits(op, left, right),
            _ => None,
        }
    }

    /// Folds tags and alignment checks on known addresses.
    fn simplify_low_bits(&mut self, op: BinaryOp, address: Term, mask: i64) -> Option<Term> {
        let (base, offset) = self.split(address);
        let low_bits = (0..ALIGNMENT).contains(&mask);
        let keeps_base = match op {
            _ if !matches!(self.node(base), Node::Address(_) | Node::Function(_)) => return None,
            BinaryOp::Rem if mask > 0 && ALIGNMENT % mask == 0 && offset >= 0 => false,
            BinaryOp::BitAnd if low_bits => false,
            BinaryOp::BitAnd if (-ALIGNMENT..0).contains(&mask) => true,
            BinaryOp::BitOr | BinaryOp::BitXor if low_bits => true,
            _ => return None,
        };
        let offset = op.apply(offset.into(), mask.into())? as i64;
        Some(self.offset(if keeps_base { base } else { Term::ZERO }, offset))
    }

    pub fn select(&mut self, test: Term, then: Term, otherwise: Term) -> Term {
        match (self.as_constant(test), then, otherwise) {
            (Some(0), ..) | (_, Term::UNDEFINED, _) => otherwise,
            (Some(_), ..) | (.., Term::UNDEFINED) => then,
            _ if then == otherwise => then,
            (_, Term::ONE, Term::ZERO) => self.binary(BinaryOp::Ne, test, Term::ZERO),
            (_, Term::ZERO, Term::ONE) => self.not(test),
            _ => self.intern(Node::Select(test, then, otherwise)),
        }
    }

    fn fits(&self, term: Term, width: Width) -> bool {
        let (low, high) = self.bounds(term);
        width.min() <= low && high <= width.max()
    }

    pub fn wrap(&mut self, width: Width, term: Term) -> Term {
        match self.node(term) {
            _ if term == Term::UNDEFINED || self.fits(term, width) => term,
            Node::Constant(value) if width.bits < 64 => {
                self.constant(width.wrap(value.into()) as i64)
            }
            Node::Wrap(wider, inner) if wider.bits >= width.bits => self.wrap(width, inner),
            _ => self.intern(Node::Wrap(width, term)),
        }
    }

    pub fn unsigned(&mut self, bits: u8, term: Term) -> Term {
        if bits == 1 { term } else { self.wrap(Width { bits, signed: false }, term) }
    }

    /// An operation on machine integers.
    pub fn arithmetic(&mut self, operation: Arithmetic, bits: u8, left: Term, right: Term) -> Term {
        use BinaryOp::*;
        let op = match (operation.op, bits) {
            (BitAnd, 1) => And,
            (BitOr, 1) => Or,
            (BitXor, 1) => Ne,
            (op, _) => op,
        };
        if let (Some(a), Some(b)) = (self.as_constant(left), self.as_constant(right)) {
            let input = Width { bits, signed: bits > 1 && !operation.unsigned };
            let (a, b) = (input.wrap(a.into()), input.wrap(b.into()));
            let value = op.apply(a, b).map(|value| width(bits).wrap(value) as i64);
            return value.map_or(Term::UNDEFINED, |value| self.constant(value));
        }
        let (left, right) = match operation.unsigned {
            true if op == Shr => (self.unsigned(bits, left), right),
            true => (self.unsigned(bits, left), self.unsigned(bits, right)),
            false => (left, right),
        };
        let value = self.binary(op, left, right);
        let is_step = |term| self.fits(term, width(40)) || self.has_known_target(term);
        // See `Assumption::WideCountersDoNotWrap`.
        let counts = bits == 64 && matches!(op, Add | Sub) && (is_step(left) || is_step(right));
        if counts || operation.no_overflow || is_test(op) || matches!(op, BitAnd | BitOr | BitXor) {
            value
        } else {
            self.wrap(width(bits), value)
        }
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

fn binary_bounds(op: BinaryOp, a: Bounds, b: Bounds) -> Bounds {
    use BinaryOp::*;
    // Beyond any machine integer, yet small enough to add without overflow.
    const FAR: i128 = 1 << 100;
    let corners = || {
        let corners = [(a.0, b.0), (a.0, b.1), (a.1, b.0), (a.1, b.1)];
        corners.into_iter().try_fold((FAR, -FAR), |(low, high), (x, y)| {
            let value = op.apply(x, y).filter(|value| value.abs() < FAR)?;
            Some((low.min(value), high.max(value)))
        })
    };
    let bounds = match op {
        Add | Sub | Mul | Shl | Shr | Lt | Le | Gt | Ge => corners(),
        Div if b.0 > 0 => corners(),
        Eq | Ne if a.1 < b.0 || b.1 < a.0 => corners(),
        Eq | Ne | And | Or => Some((0, 1)),
        Rem if b.0 > 0 => Some((if a.0 < 0 { 1 - b.1 } else { 0 }, b.1 - 1)),
        BitAnd if b.0 >= 0 => Some((0, b.1)),
        BitAnd | BitOr | BitXor => {
            let largest = [a.0, a.1, b.0, b.1].map(|x| x.max(!x)).into_iter().max().unwrap_or(0);
            let limit = (largest as u128 + 1).next_power_of_two().min(FAR as u128) as i128;
            Some((if a.0 < 0 || b.0 < 0 { -limit } else { 0 }, limit - 1))
        }
        Div | Rem => None,
    };
    bounds.unwrap_or((-FAR, FAR))
}
