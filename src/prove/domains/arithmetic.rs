//! Operators on sets of integers.

use super::lattice::{UNBOUNDED_ABOVE, UNBOUNDED_BELOW};
use super::{Lattice, Values};
use crate::program::{BinaryOp, Value, Width};

/// Stands for infinity in 128 bits. It is still past 64 bits when divided by any finite bound.
const HUGE: i128 = 1 << 126;

impl Values {
    /// The bounds, with room to compute on them.
    pub(super) fn wide_bounds(&self) -> (i128, i128) {
        let (low, high) = self.bounds();
        (
            if low == UNBOUNDED_BELOW { -HUGE } else { low.into() },
            if high == UNBOUNDED_ABOVE { HUGE } else { high.into() },
        )
    }

    /// Loosens a bound that does not fit.
    pub(super) fn between_wide(low: i128, high: i128) -> Self {
        let clamp = |bound: i128| bound.clamp(Value::MIN.into(), Value::MAX.into()) as Value;
        if low > high { Self::NONE } else { Self::between(clamp(low), clamp(high)) }
    }

    fn truth(can_hold: bool, can_fail: bool) -> Self {
        Self::between((!can_fail).into(), can_hold.into())
    }

    pub fn can_be_true(&self) -> bool {
        !self.leq(&Self::exactly(0))
    }

    #[must_use]
    pub fn logical_not(&self) -> Self {
        Self::truth(self.contains(0), self.can_be_true())
    }

    pub fn fits(&self, width: Width) -> bool {
        let (low, high) = self.wide_bounds();
        width.min() <= low && high <= width.max()
    }

    #[must_use]
    pub fn wrapped(&self, width: Width) -> Self {
        if self.fits(width) {
            return *self;
        }
        let exact = self.members().and_then(|members| {
            members.iter().map(|&value| width.wrap(value.into()).try_into().ok()).collect()
        });
        exact.unwrap_or_else(|| Self::between_wide(width.min(), width.max()))
    }

    /// All results of `left op right`.
    pub fn apply(op: BinaryOp, left: &Self, right: &Self) -> Self {
        if left.is_bottom() || right.is_bottom() {
            return Self::NONE;
        }
        if let (BinaryOp::Add | BinaryOp::Sub, Some(0)) | (BinaryOp::Mul, Some(1)) =
            (op, right.single())
        {
            return *left;
        }
        let exact = left.members().zip(right.members()).and_then(|(lefts, rights)| {
            let result = |a: Value, b: Value| op.apply(a.into(), b.into())?.try_into().ok();
            if let (&[a], &[b]) = (lefts, rights) {
                return result(a, b).map(Self::exactly);
            }
            let pairs = lefts.iter().flat_map(|&a| rights.iter().map(move |&b| (a, b)));
            pairs.map(|(a, b)| result(a, b)).collect()
        });
        exact.unwrap_or_else(|| Self::apply_to_bounds(op, left, right))
    }

    fn apply_to_bounds(op: BinaryOp, left: &Self, right: &Self) -> Self {
        let ((a, b), (c, d)) = (left.wide_bounds(), right.wide_bounds());
        let corners = |f: fn(i128, i128) -> i128| {
            let all = [f(a, c), f(a, d), f(b, c), f(b, d)];
            Self::between_wide(
                all.into_iter().fold(HUGE, i128::min),
                all.into_iter().fold(-HUGE, i128::max),
            )
        };
        let ordinary_shift = 0 <= c && d < 63;
        match op {
            BinaryOp::Add => Self::between_wide(a.saturating_add(c), b.saturating_add(d)),
            BinaryOp::Sub => Self::between_wide(a.saturating_sub(d), b.saturating_sub(c)),
            BinaryOp::Mul => corners(i128::saturating_mul),
            BinaryOp::Div if c > 0 || d < 0 => corners(|x, y| x / y),
            BinaryOp::Div => Self::between_wide(a.min(-b), b.max(-a)),
            BinaryOp::Rem => {
                let largest = if right.contains(0) { HUGE } else { d.max(-c) - 1 };
                Self::between_wide(a.max(-largest).min(0), b.min(largest).max(0))
            }
            BinaryOp::BitAnd if a >= 0 || c >= 0 => Self::between_wide(
                0,
                (if a >= 0 { b } else { HUGE }).min(if c >= 0 { d } else { HUGE }),
            ),
            BinaryOp::BitOr | BinaryOp::BitXor if a >= 0 && c >= 0 => {
                Self::between_wide(0, i128::MAX >> (b.max(d).leading_zeros() - 1))
            }
            BinaryOp::Shl if ordinary_shift => corners(|x, y| x.saturating_mul(1 << y)),
            BinaryOp::Shr if ordinary_shift => corners(|x, y| x >> y),
            BinaryOp::BitAnd
            | BinaryOp::BitOr
            | BinaryOp::BitXor
            | BinaryOp::Shl
            | BinaryOp::Shr => Self::ANY,
            BinaryOp::Eq => Self::truth(left.intersects(right), true),
            BinaryOp::Ne => Self::truth(true, left.intersects(right)),
            BinaryOp::Lt => Self::truth(a < d, b >= c),
            BinaryOp::Le => Self::truth(a <= d, b > c),
            BinaryOp::Gt => Self::truth(b > c, a <= d),
            BinaryOp::Ge => Self::truth(b >= c, a < d),
            BinaryOp::And => Self::truth(
                left.can_be_true() && right.can_be_true(),
                left.contains(0) || right.contains(0),
            ),
            BinaryOp::Or => Self::truth(
                left.can_be_true() || right.can_be_true(),
                left.contains(0) && right.contains(0),
            ),
        }
    }

    /// The members `x` for which `x op y` can hold with `y` from `other`; `op` is a comparison.
    #[must_use]
    pub fn satisfying(&self, op: BinaryOp, other: &Self) -> Self {
        let (low, high) = other.wide_bounds();
        match op {
            BinaryOp::Eq => self.meet(other),
            BinaryOp::Ne => other.single().map_or(*self, |value| self.without(value)),
            BinaryOp::Lt => self.meet(&Self::between_wide(-HUGE, high - 1)),
            BinaryOp::Le => self.meet(&Self::between_wide(-HUGE, high)),
            BinaryOp::Gt => self.meet(&Self::between_wide(low + 1, HUGE)),
            BinaryOp::Ge => self.meet(&Self::between_wide(low, HUGE)),
            _ => *self,
        }
    }

    /// The members that wrap to one of `results`.
    #[must_use]
    pub fn wrapping_to(&self, width: Width, results: &Self) -> Self {
        let ((low, high), period) = (self.wide_bounds(), 1i128 << width.bits);
        if low < width.min() - period || high > width.max() + period {
            return *self;
        }
        let (first, last) = results.wide_bounds();
        let shifted = |by: i128| self.meet(&Self::between_wide(first + by, last + by));
        self.meet(results).join(&shifted(-period)).join(&shifted(period))
    }
}
