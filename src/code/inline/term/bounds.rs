//! The least and the greatest value of an operation.

use super::Bounds;
use crate::program::BinaryOp;

pub fn binary_bounds(op: BinaryOp, a: Bounds, b: Bounds) -> Bounds {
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
