//! Thread-modular invariants under SC, for fixed threads and for any number of copies.
//!
//! Each thread is analysed on its own, against the stores that the others can make and the states
//! in which they can make them. No product of threads is ever built. An analysis that runs out of
//! budget gives no result, and the caller keeps the one before it.

mod answers;
mod delay;
mod describe;
mod fixpoint;
mod footprint;
mod interference;
mod locks;
mod memory;
mod per_copy;
mod plan;
mod queries;
mod setting;
mod solution;
mod tickets;
mod transfer;
mod vars;

#[cfg(test)]
pub mod tests;

pub use per_copy::{PerCopy, PerCopyForms};
pub use queries::Commutation;
pub use queries::Invariants;
pub use setting::Setting;

use crate::program::{BinaryOp, Expr, Op, Program, StepId};
use crate::prove::domains::{Intervals, Octagons};
use plan::Plan;

/// The analyses of one program, from the cheapest to the most precise.
pub struct Analyses<'a> {
    setting: &'a Setting<'a>,
    plan: Option<Plan>,
    /// Where precision was given up, in words for the user.
    pub incompleteness: Vec<String>,
}

impl<'a> Analyses<'a> {
    pub fn new(setting: &'a Setting<'a>) -> Self {
        Self { setting, plan: None, incompleteness: Vec::new() }
    }

    /// Intervals: first one set of values for each cell, then the cells at every point. Where too
    /// many cells compete, those of the accesses in `focus` (sorted) go first.
    pub fn intervals(&mut self, focus: &[StepId]) -> Option<Box<dyn Invariants>> {
        let Some(coarse) = fixpoint::solve::<Intervals>(self.setting, &Plan::default()) else {
            self.lose("the program is too large for any analysis of values");
            return None;
        };
        let plan = Plan::after(self.setting, &coarse, focus);
        if plan.left_out > 0 {
            self.lose(&format!(
                "{} cells were each given one set of values for the whole program",
                plan.left_out
            ));
        }
        let Some(fine) = fixpoint::solve::<Intervals>(self.setting, &plan) else {
            self.lose("the program is too large to follow locks and the order of stores");
            return Some(Box::new(coarse));
        };
        self.plan = Some(plan);
        Some(Box::new(fine))
    }

    /// Octagons, after [`Self::intervals`]; `None` also where they have nothing to relate.
    pub fn octagons(&mut self) -> Option<Box<dyn Invariants>> {
        let plan = self.plan.as_ref().filter(|_| has_relations(self.setting.program))?;
        let solution = fixpoint::solve::<Octagons>(self.setting, plan);
        if solution.is_none() {
            self.lose("the program is too large for the analysis of relations between variables");
        }
        Some(Box::new(solution?))
    }

    fn lose(&mut self, what: &str) {
        self.incompleteness.push(what.to_owned());
    }
}

/// Whether any step computes an index or a stored value, or compares two variables.
fn has_relations(program: &Program) -> bool {
    program.steps.iter().any(|step| match &step.op {
        Op::Havoc { .. } => true,
        Op::Write { value, .. } if value.as_const().is_none() => true,
        Op::Assign { value: test, .. } | Op::Assume(test) | Op::Assert(test) => {
            relates_variables(test)
        }
        op => op.address().is_some_and(|address| address.index.as_const().is_none()),
    })
}

fn relates_variables(expr: &Expr) -> bool {
    if let Expr::Binary(BinaryOp::And | BinaryOp::Or, left, right) = expr {
        return relates_variables(left) || relates_variables(right);
    }
    let (mut first, mut several) = (None, false);
    expr.for_each_var(&mut |var| several |= *first.get_or_insert(var) != var);
    several
}
