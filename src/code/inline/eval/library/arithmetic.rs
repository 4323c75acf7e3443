//! The intrinsics that only calculate.

use smallvec::smallvec;

use crate::code::effects::Model;
use crate::code::inline::eval::Value;
use crate::code::inline::eval::calls::Invocation;
use crate::code::inline::term::{Term, Terms, width};
use crate::code::llvm::ir::Arithmetic;
use crate::program::{BinaryOp, Width};

/// `None` for vectors and wide integers.
pub fn calculate(terms: &mut Terms, model: Model, call: Invocation) -> Option<Value> {
    let (&[left], right) = (&call.arguments.first()?.value[..], call.argument(1)) else {
        return None;
    };
    let bits = call.result.first()?.bits;
    let test = |terms: &mut Terms, op, signed: bool, bits| {
        terms.arithmetic(
            Arithmetic { op, unsigned: !signed, no_overflow: false },
            bits,
            left,
            right,
        )
    };
    Some(match model {
        Model::Checked { op, signed } | Model::Saturating { op, signed } => {
            let range = Width { bits, signed };
            let wrapped = terms.arithmetic(Arithmetic::signed(op), bits, left, right);
            let overflows = match (terms.as_constant(left), terms.as_constant(right)) {
                (Some(a), Some(b)) => {
                    let exact = op.apply(range.wrap(a.into()), range.wrap(b.into()));
                    terms.constant(exact.is_none_or(|exact| exact != range.wrap(exact)).into())
                }
                _ => {
                    let (a, b) = (terms.wrap(range, left), terms.wrap(range, right));
                    let exact = terms.binary(op, a, b);
                    let reduced = terms.wrap(range, exact);
                    terms.binary(BinaryOp::Ne, exact, reduced)
                }
            };
            if matches!(model, Model::Checked { .. }) {
                return Some(smallvec![wrapped, overflows]);
            }
            let [low, high] =
                [range.min(), range.max()].map(|end| terms.constant(width(bits).wrap(end) as i64));
            let negative =
                if signed { terms.binary(BinaryOp::Lt, right, Term::ZERO) } else { Term::ZERO };
            let limit = if op == BinaryOp::Add {
                terms.select(negative, low, high)
            } else {
                terms.select(negative, high, low)
            };
            smallvec![terms.select(overflows, limit, wrapped)]
        }
        Model::Extreme { op, signed } => {
            let first = test(terms, op, signed, bits);
            smallvec![terms.select(first, left, right)]
        }
        // Sign extension keeps both orders, so the operands' own width does not matter.
        Model::ThreeWay { signed } => {
            let (above, below) =
                (test(terms, BinaryOp::Gt, signed, 64), test(terms, BinaryOp::Lt, signed, 64));
            smallvec![terms.binary(BinaryOp::Sub, above, below)]
        }
        _ => {
            let value = Width { bits, signed: false }.wrap(terms.as_constant(left)?.into());
            smallvec![terms.constant(value.count_ones().into())]
        }
    })
}
