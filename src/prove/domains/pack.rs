//! One octagon over a few variables, as a matrix of bounds on sums.
//!
//! The domain is from Miné, "The Octagon Abstract Domain" (2006), and its tight closure for
//! integers from Bagnara, Hill and Zaffanella (2008). A sum of bounds that overflows is loosened.

use std::rc::Rc;

use smallvec::SmallVec;

use super::Var;
use super::lattice::UNBOUNDED_ABOVE;
use crate::program::Value;

/// An upper bound; [`NO_BOUND`] is infinity.
pub type Bound = Value;
pub const NO_BOUND: Bound = UNBOUNDED_ABOVE;

pub type Vars = SmallVec<[Var; 12]>;

/// Saturating is sound at both ends: upwards it gives infinity, downwards a weaker bound.
pub fn add(a: Bound, b: Bound) -> Bound {
    if a == NO_BOUND || b == NO_BOUND { NO_BOUND } else { a.saturating_add(b) }
}

/// The bound on an integer `x` that follows from one on `2x`.
pub fn halve(bound: Bound) -> Bound {
    if bound == NO_BOUND { NO_BOUND } else { bound.div_euclid(2) }
}

/// The finite bounds of a row, with their columns.
type Finite = SmallVec<[(usize, Bound); 32]>;

fn finite(row: impl IntoIterator<Item = Bound>) -> Finite {
    let mut found = Finite::new();
    for entry in row.into_iter().enumerate().filter(|entry| entry.1 != NO_BOUND) {
        found.push(entry);
    }
    found
}

/// Lowers the bound in each row of `firsts` and each column of `seconds` to the sum of the two.
/// Nearly all the time of octagons is spent here.
fn lower_to_sums(sums: &mut [Bound], size: usize, firsts: &Finite, seconds: &Finite) {
    for &(i, first) in firsts {
        let row = &mut sums[i * size..][..size];
        for &(j, second) in seconds {
            match first.checked_add(second) {
                Some(sum) => row[j] = row[j].min(sum),
                None if first < 0 => row[j] = Bound::MIN,
                None => {}
            }
        }
    }
}

/// The bounds on a variable and on its negation.
pub type Singles = [Bound; 2];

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
    pub fn gather(vars: Vars, packs: &[Rc<Self>], singles: impl Fn(Var) -> Singles) -> Self {
        let size = 2 * vars.len();
        let mut sums = match packs.iter().find(|pack| pack.vars == vars) {
            Some(same) => same.sums.clone(),
            None => Self::project(&vars, packs),
        };
        let singles = finite(vars.iter().flat_map(|&var| singles(var)));
        lower_to_sums(&mut sums, size, &singles, &singles);
        Self { vars, sums }
    }

    /// The bounds that disjoint packs have on these variables.
    fn project(vars: &Vars, packs: &[Rc<Self>]) -> Vec<Bound> {
        let size = 2 * vars.len();
        let mut sums = vec![NO_BOUND; size * size];
        (0..size).for_each(|i| sums[i * size + (i ^ 1)] = 0);
        let mut shared = SmallVec::<[_; 20]>::new();
        for pack in packs {
            shared.clear();
            for (at, &var) in vars.iter().enumerate() {
                if let Some(theirs) = pack.position(Literal { var, negative: false }) {
                    shared.push((2 * at, theirs));
                }
            }
            for (i, row) in shared.iter().flat_map(|&(i, row)| [(i, row), (i + 1, row + 1)]) {
                let (to, from) = (&mut sums[i * size..], &pack.sums[row * 2 * pack.vars.len()..]);
                for &(j, column) in &shared {
                    to[j..j + 2].copy_from_slice(&from[column..column + 2]);
                }
            }
        }
        sums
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

    /// Each variable, with the bounds on its double and on the negation of that.
    pub fn doubles(&self) -> impl Iterator<Item = (Var, Singles)> {
        let step = 2 * self.vars.len() + 1;
        let doubles = move |at: usize| [self.sums[2 * at * step], self.sums[(2 * at + 1) * step]];
        self.vars.iter().enumerate().map(move |(at, &var)| (var, doubles(at)))
    }

    /// Replaces the bounds on single variables.
    pub fn set_singles(&mut self, singles: impl Fn(Var) -> Singles) {
        let diagonal = self.sums.iter_mut().step_by(2 * self.vars.len() + 1);
        for (sum, single) in diagonal.zip(self.vars.iter().flat_map(|&var| singles(var))) {
            *sum = add(single, single);
        }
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

    /// Whether a sum of the variable and another is bounded more tightly than `singles` implies.
    pub fn ties(&self, var: Var, singles: impl Fn(Var) -> Singles) -> bool {
        let Some(first) = self.position(Literal { var, negative: false }) else { return false };
        let (size, mine) = (2 * self.vars.len(), singles(var));
        self.vars.iter().enumerate().filter(|other| *other.1 != var).any(|(at, &other)| {
            let theirs = singles(other);
            [(0, 0), (0, 1), (1, 0), (1, 1)]
                .into_iter()
                .any(|(i, j)| self.sums[(first + i) * size + 2 * at + j] < add(mine[i], theirs[j]))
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
        for k in (0..size).filter(|k| changed.contains(&self.vars[k / 2])) {
            // (i + k) + (-k + j) bounds i + j.
            let row = |at: usize| finite(sums[at * size..][..size].iter().copied());
            let (firsts, seconds) = (finite(sums[k..].iter().step_by(size).copied()), row(k ^ 1));
            lower_to_sums(sums, size, &firsts, &seconds);
        }
        let halves = finite(sums.iter().step_by(size + 1).copied().map(halve));
        lower_to_sums(sums, size, &halves, &halves);
        (0..size).all(|i| sums[i * size + (i ^ 1)] >= 0)
    }
}
