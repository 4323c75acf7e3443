//! The shapes worth trying for a read, from what the invariants say of its cell.
//!
//! These are only hints: a wrong one gives a useless havoc, never an unsound one.

use std::cell::OnceCell;
use std::rc::Rc;

use super::Shape;
use super::asserts::assert_steps;
use crate::program::{Program, StepId, Value};
use crate::prove::domains::Values;
use crate::prove::proof::Invariants;

/// A longer list of values is no help to a reader.
const MAX_LISTED_VALUES: usize = 8;
/// A bound this far out says only how wide the type is.
const FARTHEST_BOUND: Value = 1 << 30;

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

pub struct Hints {
    program: Rc<Program>,
    invariants: OnceCell<Invariants>,
    has_asserts: bool,
}

impl Hints {
    pub fn of(program: Rc<Program>) -> Self {
        let has_asserts = assert_steps(&program).next().is_some();
        Self { program, invariants: OnceCell::new(), has_asserts }
    }

    fn values(&self, read: StepId) -> Values {
        let invariants = self.invariants.get_or_init(|| Invariants::by_intervals(&self.program));
        invariants.cell_values(&self.program, read)
    }

    /// All that the read's cell ever holds, if that is little.
    pub fn few_values(&self, read: StepId) -> Option<Vec<Value>> {
        let values = self.values(read);
        let (low, high) = values.bounds();
        let listed = match values.members() {
            Some(members) => members.to_vec(),
            None => (low..=high).take(MAX_LISTED_VALUES + 1).collect(),
        };
        (1..=MAX_LISTED_VALUES).contains(&listed.len()).then_some(listed)
    }

    /// `None` when the cell's values speak against the idea.
    pub fn shape(&self, read: StepId, idea: Idea) -> Option<Shape> {
        let address = self.program.steps[read].op.address()?;
        let region = &self.program.regions[address.region];
        let initial = region.initial_value(address.index.as_const().unwrap_or(0));
        let (low, high) = self.values(read).bounds();
        let [low, high] = [low, high]
            .map(|bound| (-FARTHEST_BOUND..FARTHEST_BOUND).contains(&bound).then_some(bound));
        let starts_at = |bound: Option<Value>| bound.is_some() && bound == initial;
        // A bound is clutter unless it leaves finitely many values, or an assert may need it.
        let shown =
            |bound: Option<Value>| bound.filter(|_| self.has_asserts || low.and(high).is_some());
        let has_two_values = self.few_values(read).is_some_and(|few| few.len() <= 2);
        match idea {
            Idea::SetOnce if has_two_values || !(starts_at(low) || starts_at(high)) => {
                Some(Shape::OneOf(vec![initial?]))
            }
            Idea::Grows if !has_two_values && !starts_at(high) => {
                Some(Shape::AtMost { floor: shown(low) })
            }
            Idea::Shrinks if !has_two_values && !starts_at(low) => {
                Some(Shape::AtLeast { ceiling: shown(high) })
            }
            Idea::FewValues => self.few_values(read).map(Shape::OneOf),
            _ => None,
        }
    }
}
