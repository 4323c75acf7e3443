//! Linear forms: a sum of multiples of variables, and a set of values for whatever is left.

use smallvec::{SmallVec, smallvec};

use super::{Term, Values, Var};
use crate::program::{BinaryOp, Expr, Value};

#[derive(Clone, Debug)]
pub struct Linear {
    /// Distinct variables, with factors other than 0.
    pub terms: SmallVec<[(Var, Value); 4]>,
    pub offset: Values,
}

impl Linear {
    /// `range` bounds a linear form, and `opaque` any other term, in the state at hand.
    pub fn of(
        term: &Term,
        range: &impl Fn(&Self) -> Values,
        opaque: &impl Fn(&Term) -> Values,
    ) -> Self {
        let of = |term| Self::of(term, range, opaque);
        let exact = match term {
            Expr::Var(var) => {
                Some(Self { terms: smallvec![(*var, 1)], offset: Values::exactly(0) })
            }
            Expr::Binary(BinaryOp::Add, left, right) => of(left).plus(&of(right), 1),
            Expr::Binary(BinaryOp::Sub, left, right) => of(left).plus(&of(right), -1),
            Expr::Binary(BinaryOp::Mul, left, right) => match (&**left, &**right) {
                (Expr::Const(factor), other) | (other, Expr::Const(factor)) => {
                    of(other).times(*factor)
                }
                _ => None,
            },
            Expr::Wrap(width, operand) => Some(of(operand)).filter(|form| range(form).fits(*width)),
            _ => None,
        };
        exact.unwrap_or_else(|| Self::constant(opaque(term)))
    }

    pub fn constant(offset: Values) -> Self {
        Self { terms: SmallVec::new(), offset }
    }

    /// `self + factor * other`, unless a factor overflows.
    pub fn plus(mut self, other: &Self, factor: Value) -> Option<Self> {
        for &(var, times) in &other.terms {
            let added = times.checked_mul(factor)?;
            match self.terms.iter_mut().find(|term| term.0 == var) {
                Some(term) => term.1 = term.1.checked_add(added)?,
                None => self.terms.push((var, added)),
            }
        }
        self.terms.retain(|term| term.1 != 0);
        let added = Values::apply(BinaryOp::Mul, &other.offset, &Values::exactly(factor));
        self.offset = Values::apply(BinaryOp::Add, &self.offset, &added);
        Some(self)
    }

    pub fn times(&self, factor: Value) -> Option<Self> {
        Self::constant(Values::exactly(0)).plus(self, factor)
    }

    pub fn without(&self, vars: &[Var]) -> Self {
        let terms = self.terms.iter().copied().filter(|term| !vars.contains(&term.0)).collect();
        Self { terms, offset: self.offset }
    }
}
