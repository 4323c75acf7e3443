//! Indices of which each thread has its own, which no invariant of one thread can express: a fixed
//! multiple of `tid`, or of a number drawn from a counter, plus a constant.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Invariants;
use super::setting::Setting;
use crate::program::{
    BinaryOp, Expr, Op, Operand, RegionId, RegisterId, Step, StepId, ThreadId, Value,
};
use crate::prove::domains::Values;

/// How many assignments in a row a form is followed through.
const PASSES: usize = 4;

/// A number that no two threads share.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Unique {
    Tid(ThreadId),
    /// An old value of a variable that only atomic increments change.
    Drawn(RegionId),
}

/// `scale * unique + offset` for one of the offsets, or just an offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PerCopy {
    unique: Option<Unique>,
    scale: Value,
    offsets: Values,
}

impl PerCopy {
    /// Whether two different threads or copies can get the same index from these.
    pub fn may_collide(self, other: Self) -> bool {
        let (low, high) = Values::apply(BinaryOp::Sub, &self.offsets, &other.offsets).bounds();
        if (self.unique, self.scale) != (other.unique, other.scale)
            || self.scale == 0
            || low == Value::MIN
            || high == Value::MAX
        {
            return true;
        }
        // They collide if the offsets can differ by a multiple of the scale other than 0.
        let scale = i128::from(self.scale).abs();
        let (first, last) =
            (-(-i128::from(low)).div_euclid(scale), i128::from(high).div_euclid(scale));
        first <= last && (first, last) != (0, 0)
    }

    fn of(unique: Unique) -> Self {
        Self { unique: Some(unique), scale: 1, offsets: Values::exactly(0) }
    }

    fn among(offsets: Values) -> Self {
        Self { unique: None, scale: 0, offsets }
    }

    fn times(self, factor: Value) -> Option<Self> {
        let offsets = Values::apply(BinaryOp::Mul, &self.offsets, &Values::exactly(factor));
        Some(Self { scale: self.scale.checked_mul(factor)?, offsets, ..self })
    }

    /// One side must be plain offsets, as two drawn numbers need not be the same.
    fn plus(self, other: Self) -> Option<Self> {
        let (varying, plain) = if self.unique.is_some() { (self, other) } else { (other, self) };
        let offsets = Values::apply(BinaryOp::Add, &varying.offsets, &plain.offsets);
        plain.unique.is_none().then_some(Self { offsets, ..varying })
    }
}

/// The registers that have one such form wherever they are used.
#[derive(Default)]
pub struct PerCopyForms(FxHashMap<RegisterId, Option<PerCopy>>);

impl PerCopyForms {
    pub fn of(setting: &Setting, invariants: &dyn Invariants) -> Self {
        let program = setting.program;
        let live = || program.steps.iter_enumerated().filter(|(id, _)| invariants.runs(*id));
        let mut known = Self::default();
        if live()
            .filter_map(|(_, step)| step.op.address())
            .all(|address| address.index.as_const().is_some())
        {
            return known;
        }
        let draws: FxHashMap<_, _> =
            live().filter_map(|(id, step)| Some((increment_after(setting, step)?, id))).collect();
        let other_stores =
            live().filter(|(id, step)| step.op.is_write() && !draws.contains_key(id));
        let no_counters: FxHashSet<_> =
            other_stores.filter_map(|(_, step)| Some(step.op.address()?.region)).collect();
        let draws: FxHashSet<_> = draws.into_values().collect();

        for _ in 0..PASSES {
            let mut next = Self::default();
            for (id, op, register) in
                live().filter_map(|(id, step)| Some((id, &step.op, step.op.target()?)))
            {
                let thread = program.thread_of(id);
                let form = match op {
                    _ if setting.liveness.is_live(program.threads[thread].entry, register) => None,
                    Op::Assign { value, .. } => known.form(value, thread, &|_| None),
                    Op::Read { address, .. }
                        if draws.contains(&id) && !no_counters.contains(&address.region) =>
                    {
                        Some(PerCopy::of(Unique::Drawn(address.region)))
                    }
                    _ => None,
                };
                next.0
                    .entry(register)
                    .and_modify(|old| *old = old.filter(|_| *old == form))
                    .or_insert(form);
            }
            known = next;
        }
        known
    }

    /// The form of the access's index.
    pub fn index_of(
        &self,
        setting: &Setting,
        invariants: &dyn Invariants,
        access: StepId,
    ) -> Option<PerCopy> {
        let op = &setting.program.steps[access].op;
        // The invariant at a load describes its target's new value.
        let values = |register| {
            (op.target() != Some(register)).then(|| invariants.register_at(access, register))
        };
        self.form(&op.address()?.index, setting.program.thread_of(access), &values)
    }

    /// `values` bounds the registers that have no form.
    fn form(
        &self,
        expr: &Expr,
        thread: ThreadId,
        values: &dyn Fn(RegisterId) -> Option<Values>,
    ) -> Option<PerCopy> {
        match expr {
            Expr::Const(offset) => Some(PerCopy::among(Values::exactly(*offset))),
            Expr::Var(Operand::Tid) => Some(PerCopy::of(Unique::Tid(thread))),
            Expr::Var(Operand::Register(register)) => self
                .0
                .get(register)
                .copied()
                .flatten()
                .or_else(|| values(*register).map(PerCopy::among)),
            Expr::Binary(op, left, right) => {
                let (left, right) =
                    (self.form(left, thread, values)?, self.form(right, thread, values)?);
                match op {
                    BinaryOp::Add => left.plus(right),
                    BinaryOp::Sub => left.plus(right.times(-1)?),
                    BinaryOp::Mul if left.unique.is_none() => right.times(left.offsets.single()?),
                    BinaryOp::Mul if right.unique.is_none() => left.times(right.offsets.single()?),
                    _ => None,
                }
            }
            _ => None,
        }
    }
}

/// If the step reads a variable inside a block and must then add to it, the store that does so.
fn increment_after(setting: &Setting, read: &Step) -> Option<StepId> {
    let Setting { program, flow, .. } = setting;
    let (Op::Read { register, address }, &[store]) = (&read.op, flow.outgoing(read.to)) else {
        return None;
    };
    let Op::Write { address: stored, value: Expr::Binary(BinaryOp::Add, old, amount) } =
        &program.steps[store].op
    else {
        return None;
    };
    let atomic = program.points[read.to].in_block && flow.incoming(read.to).len() == 1;
    let adds =
        **old == Expr::register(*register) && amount.as_const().is_some_and(|amount| amount > 0);
    (atomic && adds && stored == address && program.regions[address.region].scalar).then_some(store)
}
