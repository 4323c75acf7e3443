//! Intervals: a set of [`Values`] for each variable, and which variables are copies of each other.
//!
//! The copies let a test on a register say something of the cell that it was loaded from. No other
//! relation between variables is kept.

use super::numeric::weak_update_by_meet;
use super::{Constraint, Growth, Lattice, Numeric, Term, Thresholds, Values, Var};
use crate::program::{BinaryOp, Expr};
use crate::sorted::Sort;

/// Further copies are not recorded.
const MOST_COPIES: usize = 24;

#[derive(Debug, PartialEq, Eq)]
pub struct Intervals {
    reachable: bool,
    /// Sorted by variable; no set is empty or `ANY`.
    sets: Vec<(Var, Values)>,
    /// Pairs of equal variables, the smaller first.
    copies: Vec<(Var, Var)>,
}

/// A state is cloned to take a step, which adds a few variables and copies.
impl Clone for Intervals {
    fn clone(&self) -> Self {
        fn with_room<T: Copy>(items: &[T]) -> Vec<T> {
            let mut clone = Vec::with_capacity(if items.is_empty() { 0 } else { items.len() + 3 });
            clone.extend_from_slice(items);
            clone
        }
        Self { sets: with_room(&self.sets), copies: with_room(&self.copies), ..*self }
    }
}

impl Intervals {
    pub(super) fn get(&self, var: Var) -> &Values {
        match self.sets.binary_search_by_key(&var, |entry| entry.0) {
            Ok(at) => &self.sets[at].1,
            Err(_) if self.reachable => &Values::ANY,
            Err(_) => &Values::NONE,
        }
    }

    fn set(&mut self, var: Var, values: Values) {
        match self.sets.binary_search_by_key(&var, |entry| entry.0) {
            _ if values.is_bottom() => *self = Self::bottom(),
            Ok(at) => self.sets[at].1 = values,
            Err(at) if !values.is_any() => self.sets.insert(at, (var, values)),
            Err(_) => {}
        }
    }

    /// The variable and its copies.
    fn class_of(&self, var: Var) -> smallvec::SmallVec<[Var; 8]> {
        let mut class = smallvec::SmallVec::new();
        for &(a, b) in self.copies.iter().filter(|pair| pair.0 == var || pair.1 == var) {
            class.push(if a == var { b } else { a });
        }
        class.push(var);
        class
    }

    fn bounds(&self, var: Var) -> bool {
        !self.get(var).is_any()
    }

    fn equate(&mut self, a: Var, b: Var) {
        let (lefts, rights) = (self.class_of(a), self.class_of(b));
        let common = self.get(a).meet(self.get(b));
        self.restrict(a, &common);
        self.restrict(b, &common);
        for (x, y) in lefts.iter().flat_map(|&x| rights.iter().map(move |&y| (x.min(y), x.max(y))))
        {
            if self.reachable
                && x != y
                && self.copies.len() < MOST_COPIES
                && !self.copies.contains(&(x, y))
            {
                self.copies.push((x, y));
            }
        }
    }

    fn are_equal(&self, a: Var, b: Var) -> bool {
        let same_constant =
            || self.get(a).single().is_some_and(|v| self.get(b).single() == Some(v));
        a == b || self.copies.contains(&(a.min(b), a.max(b))) || same_constant()
    }

    /// Keeps the assignments in which the term has one of the `wanted` values.
    fn require(&mut self, term: &Term, wanted: &Values) {
        let possible = self.evaluate(term);
        if possible.leq(wanted) {
            return;
        }
        let wanted = wanted.meet(&possible);
        match term {
            _ if wanted.is_bottom() => *self = Self::bottom(),
            Expr::Var(var) => self.restrict(*var, &wanted),
            Expr::Wrap(width, operand) => {
                self.require(operand, &self.evaluate(operand).wrapping_to(*width, &wanted));
            }
            Expr::Binary(op, left, right) => {
                let (lefts, rights) = (self.evaluate(left), self.evaluate(right));
                let (for_left, for_right) = operands_giving(*op, &lefts, &rights, &wanted);
                self.require(left, &for_left);
                self.require(right, &for_right);
            }
            _ => {}
        }
    }

    /// Combines the variables that both states bound, and the copies that both know.
    fn upper_bound(&self, other: &Self, combine: impl Fn(&Values, &Values) -> Values) -> Self {
        if !self.reachable || !other.reachable {
            return if self.reachable { self.clone() } else { other.clone() };
        }
        let mut sets = Vec::with_capacity(self.sets.len().min(other.sets.len()));
        let combined = self.shared_with(other).map(|(var, a, b)| (var, combine(a, b)));
        sets.extend(combined.filter(|set| !set.1.is_any()));
        let mut copies: Vec<_> = self.copies.iter().chain(&other.copies).copied().collect();
        copies.retain(|&(a, b)| self.are_equal(a, b) && other.are_equal(a, b));
        copies.order();
        copies.dedup();
        Self { reachable: true, sets, copies }
    }

    fn shared_with<'a>(
        &'a self,
        other: &'a Self,
    ) -> impl Iterator<Item = (Var, &'a Values, &'a Values)> {
        let mut others = other.sets.iter().peekable();
        self.sets.iter().filter_map(move |(var, values)| {
            while others.next_if(|entry| entry.0 < *var).is_some() {}
            others.next_if(|entry| entry.0 == *var).map(|entry| (*var, values, &entry.1))
        })
    }
}

/// The operands with which `left op right` can be one of `wanted`.
fn operands_giving(
    op: BinaryOp,
    left: &Values,
    right: &Values,
    wanted: &Values,
) -> (Values, Values) {
    let gives = |a: &Values, b: &Values| Values::apply(op, a, b).intersects(wanted);
    match op {
        BinaryOp::Add => (
            Values::apply(BinaryOp::Sub, wanted, right),
            Values::apply(BinaryOp::Sub, wanted, left),
        ),
        BinaryOp::Sub => (
            Values::apply(BinaryOp::Add, wanted, right),
            Values::apply(BinaryOp::Sub, left, wanted),
        ),
        _ => (
            left.filtered(|value| gives(&Values::exactly(value), right)),
            right.filtered(|value| gives(left, &Values::exactly(value))),
        ),
    }
}

fn mirrored(op: BinaryOp) -> BinaryOp {
    match op {
        BinaryOp::Lt => BinaryOp::Gt,
        BinaryOp::Le => BinaryOp::Ge,
        BinaryOp::Gt => BinaryOp::Lt,
        BinaryOp::Ge => BinaryOp::Le,
        symmetric => symmetric,
    }
}

impl Lattice for Intervals {
    fn bottom() -> Self {
        Self { reachable: false, sets: Vec::new(), copies: Vec::new() }
    }

    fn is_bottom(&self) -> bool {
        !self.reachable
    }

    fn leq(&self, other: &Self) -> bool {
        if !self.reachable || !other.reachable {
            return !self.reachable;
        }
        self.shared_with(other).filter(|(_, a, b)| a.leq(b)).count() == other.sets.len()
            && other.copies.iter().all(|&(a, b)| self.are_equal(a, b))
    }

    fn join(&self, other: &Self) -> Self {
        self.upper_bound(other, Values::join)
    }

    fn meet(&self, other: &Self) -> Self {
        if !self.may_intersect(other) {
            return Self::bottom();
        }
        let mut both = self.clone();
        other.sets.iter().for_each(|(var, values)| both.restrict(*var, values));
        other.copies.iter().for_each(|&(a, b)| both.equate(a, b));
        both
    }

    fn widen(&self, next: &Self, thresholds: &Thresholds) -> Self {
        self.upper_bound(next, |old, new| old.widen(new, thresholds))
    }
}

impl Numeric for Intervals {
    fn top() -> Self {
        Self { reachable: true, ..Self::bottom() }
    }

    fn values(&self, var: Var) -> Values {
        *self.get(var)
    }

    fn restrict(&mut self, var: Var, values: &Values) {
        let old = self.get(var);
        if old.leq(values) {
            return;
        }
        if !self.is_related(var) {
            return self.set(var, old.meet(values));
        }
        for copy in self.class_of(var) {
            self.set(copy, self.get(copy).meet(values));
        }
    }

    fn assign(&mut self, var: Var, term: &Term) {
        if !self.reachable || *term == Expr::Var(var) {
            return;
        }
        let values = self.evaluate(term);
        self.forget(var);
        self.set(var, values);
        if let Expr::Var(source) = term {
            self.equate(var, *source);
        }
    }

    fn compare(&mut self, op: BinaryOp, left: &Term, right: &Term) {
        if let (Expr::Var(var), Expr::Const(value)) = (left, right) {
            return self.restrict(*var, &self.get(*var).satisfying(op, &Values::exactly(*value)));
        }
        if let (Expr::Var(a), Expr::Var(b)) = (left, right) {
            match op {
                BinaryOp::Eq => return self.equate(*a, *b),
                BinaryOp::Ne | BinaryOp::Lt | BinaryOp::Gt if self.are_equal(*a, *b) => {
                    return *self = Self::bottom();
                }
                _ => {}
            }
        }
        let (lefts, rights) = (self.evaluate(left), self.evaluate(right));
        self.require(left, &lefts.satisfying(op, &rights));
        self.require(right, &rights.satisfying(mirrored(op), &lefts));
    }

    fn weak_update(&mut self, guard: &Self, (target, source): (Var, Var), growth: Growth) -> bool {
        // Unless a copy carries what the guard says from one variable to another, the guard is
        // known to be possible, and only the target can grow.
        let carries = |&(a, b): &(Var, Var)| guard.bounds(a) && guard.bounds(b);
        if !guard.copies.is_empty() || self.copies.iter().any(carries) {
            return weak_update_by_meet(self, guard, (target, source), growth);
        }
        let (old, stored) = (self.values(target), guard.values(source));
        let rewrites_the_old = || {
            let allowed = self.class_of(target).into_iter().map(|copy| guard.get(copy));
            stored.single().is_some() && allowed.fold(old, |all, more| all.meet(more)) == stored
        };
        if stored.leq(&old) && (!self.is_related(target) || rewrites_the_old()) {
            return false;
        }
        self.forget(target);
        self.set(target, growth.apply(&old, &stored));
        true
    }

    fn retain(&mut self, keep: impl Fn(Var) -> bool) {
        self.sets.retain(|entry| keep(entry.0));
        self.copies.retain(|&(a, b)| keep(a) && keep(b));
    }

    fn forget(&mut self, var: Var) {
        if let Ok(at) = self.sets.binary_search_by_key(&var, |entry| entry.0) {
            self.sets.remove(at);
        }
        self.copies.retain(|&(a, b)| a != var && b != var);
    }

    fn rename(&mut self, new_name: impl Fn(Var) -> Var) {
        self.sets.iter_mut().for_each(|entry| entry.0 = new_name(entry.0));
        self.sets.order_by_key(|entry| entry.0);
        for pair in &mut self.copies {
            let (a, b) = (new_name(pair.0), new_name(pair.1));
            *pair = (a.min(b), a.max(b));
        }
    }

    fn is_related(&self, var: Var) -> bool {
        self.copies.iter().any(|&(a, b)| a == var || b == var)
    }

    fn may_intersect(&self, other: &Self) -> bool {
        self.reachable
            && other.reachable
            && self.shared_with(other).all(|(_, a, b)| a.intersects(b))
    }

    fn constraints(&self) -> Vec<Constraint> {
        let varying = self.copies.iter().filter(|pair| self.values(pair.0).single().is_none());
        let sets = self.sets.iter().map(|&(var, values)| Constraint::Among(var, values));
        sets.chain(varying.map(|&(a, b)| Constraint::Equal(a, b))).collect()
    }

    fn weight(&self) -> usize {
        8 + self.sets.len() + self.copies.len()
    }
}
