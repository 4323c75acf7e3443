//! Builds operations, in the simplest form that is known for each.

use super::bounds::binary_bounds;
use super::{ALIGNMENT, Node, Term, Terms, is_test, width};
use crate::code::llvm::ir::Arithmetic;
use crate::program::{BinaryOp, Width};

impl Terms {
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
}
