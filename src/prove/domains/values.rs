//! Sets of integers: a few exact values, or else an interval (Cousot and Cousot, 1977).
//!
//! An interval always has more than [`SET_LIMIT`] members. A bound that overflows is loosened to
//! infinity. Gaps in a large set, and congruences, are not tracked.

use super::lattice::{Lattice, Thresholds, UNBOUNDED_ABOVE, UNBOUNDED_BELOW};
use crate::program::Value;

const SET_LIMIT: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Values(Shape);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Shape {
    /// The first `len` members, ascending; the rest are 0.
    Set {
        len: u8,
        /// The [`bit_of`] each member, so that most sets are compared in one instruction.
        bits: u32,
        members: [Value; SET_LIMIT],
    },
    Interval {
        low: Value,
        high: Value,
    },
}

/// The bit that all values share but 0 to 30, which each have their own.
const SHARED_BIT: u32 = 1 << 31;

const fn bit_of(value: Value) -> u32 {
    if matches!(value, 0..31) { 1 << value } else { SHARED_BIT }
}

impl Values {
    pub const NONE: Self = Self(Shape::Set { len: 0, bits: 0, members: [0; SET_LIMIT] });
    pub const ANY: Self = Self(Shape::Interval { low: UNBOUNDED_BELOW, high: UNBOUNDED_ABOVE });

    pub const fn exactly(value: Value) -> Self {
        let mut members = [0; SET_LIMIT];
        members[0] = value;
        Self(Shape::Set { len: 1, bits: bit_of(value), members })
    }

    pub fn between(low: Value, high: Value) -> Self {
        let finite = low != UNBOUNDED_BELOW && high != UNBOUNDED_ABOVE;
        if low > high || (finite && high.abs_diff(low) < SET_LIMIT as u64) {
            (low..=high).collect()
        } else {
            Self(Shape::Interval { low, high })
        }
    }

    /// The members in ascending order, if they are few.
    pub fn members(&self) -> Option<&[Value]> {
        match &self.0 {
            Shape::Set { len, members, .. } => Some(&members[..usize::from(*len)]),
            Shape::Interval { .. } => None,
        }
    }

    pub fn is_any(&self) -> bool {
        matches!(self.0, Shape::Interval { low: UNBOUNDED_BELOW, high: UNBOUNDED_ABOVE })
    }

    pub fn single(&self) -> Option<Value> {
        match self.members()? {
            [value] => Some(*value),
            _ => None,
        }
    }

    /// The least and greatest member; for the empty set, a pair in the wrong order.
    pub fn bounds(&self) -> (Value, Value) {
        match &self.0 {
            Shape::Set { len: 0, .. } => (1, 0),
            Shape::Set { len, members, .. } => (members[0], members[usize::from(*len) - 1]),
            Shape::Interval { low, high } => (*low, *high),
        }
    }

    pub fn contains(&self, value: Value) -> bool {
        match &self.0 {
            Shape::Set { bits, .. } if bit_of(value) != SHARED_BIT => bits & bit_of(value) != 0,
            Shape::Set { len, members, .. } => members[..usize::from(*len)].contains(&value),
            Shape::Interval { low, high } => (*low..=*high).contains(&value),
        }
    }

    #[inline]
    pub fn intersects(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Shape::Set { bits: a, .. }, Shape::Set { bits: b, .. }) if a & b != SHARED_BIT => {
                a & b != 0
            }
            _ => !self.meet(other).is_bottom(),
        }
    }

    #[must_use]
    pub fn without(&self, value: Value) -> Self {
        match self.0 {
            Shape::Set { .. } => self.filtered(|member| member != value),
            // At an extreme value the bound stands for infinity, or its successor overflows.
            Shape::Interval { .. } if value == Value::MIN || value == Value::MAX => *self,
            Shape::Interval { low, high } if low == value => Self::between(low + 1, high),
            Shape::Interval { low, high } if high == value => Self::between(low, high - 1),
            Shape::Interval { .. } => *self,
        }
    }

    /// Drops the members that fail the test, if they can be listed.
    #[must_use]
    pub fn filtered(&self, keep: impl Fn(Value) -> bool) -> Self {
        let Some(all) = self.members() else { return *self };
        let (mut len, mut bits, mut members) = (0, 0, [0; SET_LIMIT]);
        for &value in all.iter().filter(|&&value| keep(value)) {
            members[usize::from(len)] = value;
            (len, bits) = (len + 1, bits | bit_of(value));
        }
        Self(Shape::Set { len, bits, members })
    }

    fn insert(&mut self, value: Value) {
        if let Shape::Set { len, bits, members } = &mut self.0 {
            let used = usize::from(*len);
            let Err(at) = members[..used].binary_search(&value) else { return };
            if used < SET_LIMIT {
                members.copy_within(at..used, at + 1);
                members[at] = value;
                (*len, *bits) = (*len + 1, *bits | bit_of(value));
                return;
            }
        }
        let (low, high) = self.bounds();
        self.0 = Shape::Interval { low: low.min(value), high: high.max(value) };
    }
}

impl FromIterator<Value> for Values {
    fn from_iter<I: IntoIterator<Item = Value>>(values: I) -> Self {
        let mut set = Self::NONE;
        values.into_iter().for_each(|value| set.insert(value));
        set
    }
}

impl Lattice for Values {
    fn bottom() -> Self {
        Self::NONE
    }

    fn is_bottom(&self) -> bool {
        matches!(self.0, Shape::Set { len: 0, .. })
    }

    #[inline]
    fn leq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Shape::Set { bits: a, .. }, Shape::Set { bits: b, .. }) if a & b & SHARED_BIT == 0 => {
                a & !b == 0
            }
            (_, Shape::Set { .. }) => {
                self.members().is_some_and(|all| all.iter().all(|&value| other.contains(value)))
            }
            (_, Shape::Interval { low, high }) => {
                self.is_bottom() || (*low <= self.bounds().0 && self.bounds().1 <= *high)
            }
        }
    }

    fn join(&self, other: &Self) -> Self {
        if other.leq(self) {
            return *self;
        }
        let (mut joined, members) = match (self.members(), other.members()) {
            (_, Some(members)) => (*self, members),
            (Some(members), _) => (*other, members),
            _ => {
                let (a, b) = (self.bounds(), other.bounds());
                return Self::between(a.0.min(b.0), a.1.max(b.1));
            }
        };
        members.iter().for_each(|&value| joined.insert(value));
        joined
    }

    fn meet(&self, other: &Self) -> Self {
        match (self.members(), other.members()) {
            _ if self.leq(other) => *self,
            _ if other.leq(self) => *other,
            (Some(_), _) => self.filtered(|value| other.contains(value)),
            (_, Some(_)) => other.filtered(|value| self.contains(value)),
            _ => {
                let (a, b) = (self.bounds(), other.bounds());
                Self::between(a.0.max(b.0), a.1.min(b.1))
            }
        }
    }

    fn widen(&self, next: &Self, thresholds: &Thresholds) -> Self {
        let joined = self.join(next);
        // A set without gaps is most likely a counter's, which would go on growing one by one.
        let worth_keeping = |set: &[Value]| {
            set.len() <= 3 || set[set.len() - 1].abs_diff(set[0]) >= set.len() as u64
        };
        if joined.members().is_some_and(worth_keeping) || self.is_bottom() {
            return joined;
        }
        let ((old_low, old_high), (low, high)) = (self.bounds(), joined.bounds());
        Self::between(
            if low < old_low { thresholds.at_most(low) } else { low },
            if high > old_high { thresholds.at_least(high) } else { high },
        )
    }
}
