//! The shapes worth trying for a read, from what the invariants say of its cell.
//!
//! These are only hints: a wrong one gives a useless havoc, never an unsound one.

use super::Shape;
use crate::program::{Op, Program, StepId, Value};

/// A longer list of values is no help to a reader.
const MAX_LISTED_VALUES: usize = 8;

/// A guess at why later writes cannot break a constraint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Idea {
    /// The cell changes once.
    SetOnce,
    Grows,
    Shrinks,
    /// The cell holds one of a few values.
    FewValues,
}

impl Idea {
    /// The tightest first.
    pub const ALL: [Self; 4] = [Self::SetOnce, Self::Grows, Self::Shrinks, Self::FewValues];
}

pub struct Values {
    has_asserts: bool,
}

impl Values {
    pub fn of(program: &Program) -> Self {
        Self { has_asserts: program.steps.iter().any(|step| matches!(step.op, Op::Assert(_))) }
    }

    fn bounds(&self, _read: StepId) -> (Option<Value>, Option<Value>) {
        (Some(0), None)
    }

    /// All that the read's cell ever holds, if that is little.
    pub fn few(&self, read: StepId) -> Option<Vec<Value>> {
        let (low, high) = self.bounds(read);
        let values: Vec<_> = (low?..=high?).take(MAX_LISTED_VALUES + 1).collect();
        (values.len() <= MAX_LISTED_VALUES).then_some(values)
    }

    pub fn shape(&self, program: &Program, read: StepId, idea: Idea) -> Option<Shape> {
        let address = program.steps[read].op.address()?;
        let initial =
            program.regions[address.region].initial_value(address.index.as_const().unwrap_or(0));
        let (low, high) = self.bounds(read);
        // A bound is clutter unless it leaves finitely many values, or an assert may need it.
        let bounded = self.has_asserts || (low.is_some() && high.is_some());
        Some(match idea {
            Idea::SetOnce => Shape::OneOf(vec![initial?]),
            Idea::Grows => Shape::AtMost { floor: low.filter(|_| bounded) },
            Idea::Shrinks => Shape::AtLeast { ceiling: high.filter(|_| bounded) },
            Idea::FewValues => Shape::OneOf(self.few(read)?),
        })
    }
}
