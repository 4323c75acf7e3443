//! The values to try where a program allows any.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::program::{Expr, Flow, Op, PointId, Program, Value};

const MAX_SAMPLES: usize = 14;
/// How many points ahead the constants count as near.
const NEIGHBOURHOOD: usize = 24;

/// What it costs a run, in the units of its length, to use the sample of this rank. Each doubling
/// of the rank costs about two steps, so that samples add little to the branching of a search.
pub fn rarity(rank: u32) -> u32 {
    6 * (u32::BITS - rank.leading_zeros())
}

type Values = IndexSet<Value, FxBuildHasher>;

/// Small numbers, then the constants that are about to be tested, then those of the whole program,
/// each with its neighbours.
#[derive(Default)]
pub struct Samples {
    anywhere: Option<Values>,
    near: FxHashMap<PointId, Vec<Value>>,
}

impl Samples {
    /// The values for a register that is set on the way to `point`, the most promising first.
    pub fn at(&mut self, program: &Program, flow: &Flow, point: PointId) -> &[Value] {
        let anywhere = self.anywhere.get_or_insert_with(|| {
            let mut values = Values::default();
            program.steps.iter().for_each(|step| add_tested(&step.op, &mut values));
            program.steps.iter().for_each(|step| add_computed(&step.op, &mut values));
            values
        });
        self.near.entry(point).or_insert_with(|| {
            let mut values = Values::from_iter([1, 0, 2]);
            let mut points = IndexSet::<_, FxBuildHasher>::from_iter([point]);
            for next in 0..NEIGHBOURHOOD {
                let Some(&point) = points.get_index(next) else { break };
                for &step in flow.outgoing(point).iter().take(NEIGHBOURHOOD) {
                    add_tested(&program.steps[step].op, &mut values);
                    points.insert(program.steps[step].to);
                }
            }
            values.extend(anywhere.iter().chain(&[-1]));
            values.into_iter().take(MAX_SAMPLES).collect()
        })
    }
}

fn add_tested(op: &Op, values: &mut Values) {
    if let Op::Assume(test) | Op::Assert(test) | Op::Havoc { constraint: test, .. } = op {
        add_constants(test, values);
    }
}

fn add_computed(op: &Op, values: &mut Values) {
    if let Op::Assign { value, .. } | Op::Write { value, .. } = op {
        add_constants(value, values);
    }
    if let Some(address) = op.address() {
        add_constants(&address.index, values);
    }
}

fn add_constants(expr: &Expr, values: &mut Values) {
    match expr {
        _ if values.len() >= MAX_SAMPLES => {}
        Expr::Const(value) => values.extend([0, 1, -1].map(|by| value.saturating_add(by))),
        Expr::Var(_) => {}
        Expr::Not(operand) | Expr::Wrap(_, operand) => add_constants(operand, values),
        Expr::Binary(_, left, right) => {
            [left, right].into_iter().for_each(|operand| add_constants(operand, values));
        }
        Expr::Select(test, then, otherwise) => {
            [test, then, otherwise].into_iter().for_each(|operand| add_constants(operand, values));
        }
    }
}
