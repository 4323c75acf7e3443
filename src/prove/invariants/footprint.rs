//! What holds whenever an access happens, and what follows for two accesses at once.

use super::interference::ThreadContext;
use super::locks::LockSet;
use super::plan::Plan;
use super::queries::{Commutation, Summary};
use super::setting::Setting;
use super::vars::{self, INDEX, OTHER_INDEX, OTHER_TID, OTHER_VALUE, TID, VALUE};
use crate::program::{BinaryOp, Expr, Op, StepId};
use crate::prove::domains::{Assume, Numeric, Term, Var};

#[derive(Clone, Debug)]
pub struct Footprint<D> {
    pub step: StepId,
    pub by: ThreadContext,
    pub summary: Summary,
    /// Over the thread's registers, [`TID`], [`INDEX`], [`VALUE`] and the tracked cells.
    pub state: D,
    /// Over the tracked cells alone, which is all that two threads' views share.
    pub cells: D,
}

impl<D: Numeric> Footprint<D> {
    pub fn new(setting: &Setting, step: StepId, locks: LockSet, mut state: D) -> Self {
        // Memory in the middle of a block is no state that another thread's invariant describes.
        if setting.after_block_write[setting.program.steps[step].from] {
            state.retain(|var| vars::as_cell(var).is_none());
        }
        let mut cells = state.clone();
        cells.retain(|var| vars::as_cell(var).is_some());
        let summary = Summary { index: state.values(INDEX), value: state.values(VALUE) };
        Self {
            step,
            by: ThreadContext::of(setting.program.thread_of(step), locks, &state),
            summary,
            state,
            cells,
        }
    }

    pub fn can_coexist(&self, other: &Self, valid_locks: LockSet) -> bool {
        self.by.can_coexist(&other.by, valid_locks) && self.cells.may_intersect(&other.cells)
    }

    /// This access against a store to the same region that [can coexist](Self::can_coexist) with it.
    pub fn against_store(&self, store: &Self, setting: &Setting, plan: &Plan) -> Commutation {
        let op = &setting.program.steps[self.step].op;
        let constraint = matches!(op, Op::Havoc { .. }).then(|| &setting.terms[self.step].operand);
        let mut mine = self.state.clone();
        mine.retain(|var| {
            vars::as_register(var).is_none() || constraint.is_some_and(|c| c.mentions(var))
        });
        let mut theirs = store.state.clone();
        theirs.retain(|var| vars::as_register(var).is_none());
        theirs.rename(vars::as_other);

        let mut both = mine.meet(&theirs);
        compare(&mut both, INDEX, BinaryOp::Eq, OTHER_INDEX);
        if self.by.thread == store.by.thread {
            compare(&mut both, TID, BinaryOp::Ne, OTHER_TID);
        }
        let outside_blocks = !setting.program.in_block(self.step);
        if let Some((address, index)) = op.address().zip(both.values(INDEX).single())
            && let Some(cell) =
                plan.find(address.region, index).filter(|_| op.is_read() && outside_blocks)
        {
            compare(&mut both, VALUE, BinaryOp::Eq, vars::of_cell(cell));
        }
        if both.is_bottom() {
            return Commutation::Apart;
        }
        if let Some(before) = constraint {
            let after =
                before.substitute(&|var| Expr::Var(if var == VALUE { OTHER_VALUE } else { var }));
            if implies(&both, before, &after) {
                return Commutation::Tolerates;
            }
        }
        compare(&mut both, VALUE, BinaryOp::Ne, OTHER_VALUE);
        if both.is_bottom() { Commutation::Agree } else { Commutation::Unknown }
    }
}

fn compare(state: &mut impl Numeric, left: Var, op: BinaryOp, right: Var) {
    state.compare(op, &Expr::Var(left), &Expr::Var(right));
}

/// Takes the cases of `premise` one at a time, since their join would lose what each says.
fn implies<D: Numeric>(state: &D, premise: &Term, conclusion: &Term) -> bool {
    let mut case = state.clone();
    match premise {
        Expr::Binary(BinaryOp::Or, left, right) => {
            implies(state, left, conclusion) && implies(state, right, conclusion)
        }
        Expr::Select(test, then, otherwise) => {
            let mut other = state.clone();
            case.assume(test, true);
            other.assume(test, false);
            implies(&case, then, conclusion) && implies(&other, otherwise, conclusion)
        }
        _ => {
            case.assume(premise, true);
            // A disequality may bite only once the rest has narrowed its range.
            case.assume(conclusion, false);
            case.assume(conclusion, false);
            case.is_bottom()
        }
    }
}
