//! One octagon over a few variables, as a matrix of bounds on sums.
//!
//! The domain is from Miné, "The Octagon Abstract Domain" (2006), and its tight closure for
//! integers from Bagnara, Hill and Zaffanella (2008). A sum of bounds that overflows is loosened.

use std::rc::Rc;

use smallvec::SmallVec;

use super::Var;
use super::values::UNBOUNDED_ABOVE;
use crate::program::Value;

/// An upper bound; [`NO_BOUND`] is infinity.
pub type Bound = Value;
pub const NO_BOUND: Bound = UNBOUNDED_ABOVE;

pub type Vars = SmallVec<[Var; 12]>;
type Row = SmallVec<[Bound; 64]>;

/// Saturating is sound at both ends: upwards it gives infinity, downwards a weaker bound.
pub fn add(a: Bound, b: Bound) -> Bound {
    if a == NO_BOUND || b == NO_BOUND { NO_BOUND } else { a.saturating_add(b) }
}

/// The bound on an integer `x` that follows from one on `2x`.
pub fn halve(bound: Bound) -> Bound {
    if bound == NO_BOUND { NO_BOUND } else { bound.div_euclid(2) }
}

/// A variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Literal {
    pub var: Var,
    pub negative: bool,
}

impl Literal {
    /// `factor * var`, if the factor is 1 or -1.
    pub fn unit((var, factor): (Var, Value)) -> Option<Self> {
        matches!(factor, 1 | -1).then_some(Self { var, negative: factor < 0 })
    }

    pub fn negated(self) -> Self {
        Self { negative: !self.negative, ..self }
    }
}

#[derive(Clone, Debug)]
pub struct Pack {
    vars: Vars,
    /// Row `i`, column `j` bounds the sum of literals `i` and `j`. Literal `2k` is variable `k`,
    /// and `2k + 1` its negation. Symmetric.
    sums: Vec<Bound>,
}

impl Pack {
    /// All that `packs` and the bounds on single literals say of these variables. Not closed.
    pub fn gather(vars: Vars, packs: &[Rc<Self>], bound: impl Fn(Literal) -> Bound) -> Self {
        let size = 2 * vars.len();
        let mut all = Self { vars, sums: Vec::with_capacity(size * size) };
        let singles: Row = (0..size).map(|i| bound(all.literal(i))).collect();
        for (i, &first) in singles.iter().enumerate() {
            all.sums.extend(singles.iter().map(|&second| add(first, second)));
            all.sums[i * size + (i ^ 1)] = 0;
        }
        for pack in packs {
            let shared = (0..size).filter_map(|i| Some((i, pack.position(all.literal(i))?)));
            let shared: SmallVec<[_; 64]> = shared.collect();
            for &(i, row) in &shared {
                let row = &pack.sums[row * 2 * pack.vars.len()..];
                for &(j, column) in &shared {
                    all.sums[i * size + j] = all.sums[i * size + j].min(row[column]);
                }
            }
        }
        all
    }

    /// Combines each bound with that of another pack over the same variables.
    #[must_use]
    pub fn combined(mut self, other: &Self, combine: impl Fn(Bound, Bound) -> Bound) -> Self {
        self.sums
            .iter_mut()
            .zip(&other.sums)
            .for_each(|(sum, &theirs)| *sum = combine(*sum, theirs));
        self
    }

    /// Whether no bound is looser than that of another pack over the same variables.
    pub fn is_within(&self, other: &Self) -> bool {
        self.sums.iter().zip(&other.sums).all(|(mine, theirs)| mine <= theirs)
    }

    /// Whether a lower bound exceeds an upper one, which is much cheaper to see than by closing.
    pub fn is_plainly_empty(&self) -> bool {
        let size = 2 * self.vars.len();
        let opposite = |i: usize, j: usize| self.sums[(i ^ 1) * size + (j ^ 1)];
        (0..size)
            .step_by(2)
            .any(|i| (i..size).any(|j| add(self.sums[i * size + j], opposite(i, j)) < 0))
    }

    /// Sets the bound on `a + b` to `update` of the old one.
    pub fn update(&mut self, a: Literal, b: Literal, update: impl Fn(Bound) -> Bound) {
        if let Some((i, j)) = self.position(a).zip(self.position(b)) {
            let size = 2 * self.vars.len();
            let sum = update(self.sums[i * size + j]);
            (self.sums[i * size + j], self.sums[j * size + i]) = (sum, sum);
        }
    }

    pub fn literals(&self) -> impl Iterator<Item = Literal> {
        (0..2 * self.vars.len()).map(|at| self.literal(at))
    }

    pub fn vars(&self) -> &Vars {
        &self.vars
    }

    pub fn rename(&mut self, new_name: impl Fn(Var) -> Var) {
        self.vars.iter_mut().for_each(|var| *var = new_name(*var));
    }

    fn literal(&self, at: usize) -> Literal {
        Literal { var: self.vars[at / 2], negative: at % 2 == 1 }
    }

    fn position(&self, literal: Literal) -> Option<usize> {
        Some(
            2 * self.vars.iter().position(|&var| var == literal.var)?
                + usize::from(literal.negative),
        )
    }

    /// The bound on `a + b`, if both are in this pack.
    pub fn bound(&self, a: Literal, b: Literal) -> Option<Bound> {
        Some(self.sums[self.position(a)? * 2 * self.vars.len() + self.position(b)?])
    }

    /// Whether a sum of the variable and another is bounded more tightly than `single` implies.
    pub fn ties(&self, var: Var, single: impl Fn(Literal) -> Bound) -> bool {
        let Some(first) = self.position(Literal { var, negative: false }) else { return false };
        let size = 2 * self.vars.len();
        let mine = [first, first + 1].map(|i| (i, single(self.literal(i))));
        (0..size).filter(|j| j / 2 != first / 2).any(|j| {
            let other = single(self.literal(j));
            mine.iter().any(|&(i, bound)| self.sums[i * size + j] < add(bound, other))
        })
    }

    /// The finite bounds on sums of two different variables, each once.
    pub fn relations(&self) -> impl Iterator<Item = (Literal, Literal, Bound)> {
        let size = 2 * self.vars.len();
        let cells = (0..size).flat_map(move |i| ((i | 1) + 1..size).map(move |j| (i, j)));
        let all =
            cells.map(move |(i, j)| (self.literal(i), self.literal(j), self.sums[i * size + j]));
        all.filter(|relation| relation.2 != NO_BOUND)
    }

    /// Makes every bound as tight as the others allow, given that only bounds on the `changed`
    /// variables were tightened since that was last so. False if no integers meet them all.
    #[must_use]
    pub fn close(&mut self, changed: &[Var]) -> bool {
        let size = 2 * self.vars.len();
        let sums = &mut self.sums;
        let mut through = Row::new();
        for k in (0..size).filter(|k| changed.contains(&self.vars[k / 2])) {
            // (i + k) + (-k + j) bounds i + j.
            through.clear();
            through.extend_from_slice(&sums[(k ^ 1) * size..][..size]);
            for row in sums.chunks_exact_mut(size) {
                let first = row[k];
                if first != NO_BOUND {
                    for (sum, &second) in row.iter_mut().zip(&through) {
                        *sum = (*sum).min(add(first, second));
                    }
                }
            }
        }
        let halves: Row = (0..size).map(|i| halve(sums[i * size + i])).collect();
        for (i, row) in sums.chunks_exact_mut(size).enumerate() {
            for (sum, &half) in row.iter_mut().zip(&halves) {
                *sum = (*sum).min(add(halves[i], half));
            }
        }
        (0..size).all(|i| sums[i * size + (i ^ 1)] >= 0)
    }
}
