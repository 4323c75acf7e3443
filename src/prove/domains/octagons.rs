//! Octagons: [`Intervals`] for every variable, and bounds on `±x ± y` within small packs.
//!
//! Variables come to share a pack when a statement relates them, so cost follows the program.
//! Packs are disjoint, and tightly closed except straight after widening. Relations that would
//! make a pack too large are dropped, and so are factors other than 1 and -1.

use std::rc::Rc;

use super::lattice::UNBOUNDED_BELOW;
use super::linear::Linear;
use super::numeric::weak_update_by_meet;
use super::pack::{Bound, Literal, NO_BOUND, Pack, Singles, Vars, add, halve};
use super::{Constraint, Growth, Intervals, Lattice, Numeric, Term, Thresholds, Values, Var};
use crate::program::BinaryOp;

const LARGEST_PACK: usize = 10;
/// A meet puts two threads' views side by side, and is soon projected again.
const LARGEST_MET_PACK: usize = 20;
/// Of a longer sum, only this many variables are related.
const MOST_TERMS: usize = 4;

#[derive(Clone, Debug)]
pub struct Octagons {
    intervals: Intervals,
    packs: Vec<Rc<Pack>>,
}

impl Octagons {
    fn pack_of(&self, var: Var) -> Option<&Rc<Pack>> {
        self.packs.iter().find(|pack| pack.vars().contains(&var))
    }

    fn singles(&self, var: Var) -> Singles {
        let (low, high) = self.intervals.get(var).bounds();
        [high, low.checked_neg().unwrap_or(NO_BOUND)]
    }

    fn bound_on(&self, literal: Literal) -> Bound {
        self.singles(literal.var)[usize::from(literal.negative)]
    }

    fn bound_on_sum(&self, a: Literal, b: Literal) -> Bound {
        let packed = self.pack_of(a.var).and_then(|pack| pack.bound(a, b));
        packed.unwrap_or(NO_BOUND).min(add(self.bound_on(a), self.bound_on(b)))
    }

    fn view(&self, vars: &Vars) -> Pack {
        Pack::gather(Vars::from_slice(vars), &self.packs, |var| self.singles(var))
    }

    /// The values from `-below` to `above`.
    fn spanning(below: Bound, above: Bound) -> Values {
        Values::between(
            if below == NO_BOUND { UNBOUNDED_BELOW } else { below.saturating_neg() },
            above,
        )
    }

    fn range(&self, form: &Linear) -> Values {
        let scaled = |&(var, factor)| {
            Values::apply(BinaryOp::Mul, &self.values(var), &Values::exactly(factor))
        };
        let sum = |a: Values, b: Values| Values::apply(BinaryOp::Add, &a, &b);
        let separately = form.terms.iter().map(scaled).fold(form.offset, sum);
        let pair = match form.terms[..] {
            [a, b] => Literal::unit(a).zip(Literal::unit(b)),
            _ => None,
        };
        let Some((a, b)) = pair else { return separately };
        let together =
            Self::spanning(self.bound_on_sum(a.negated(), b.negated()), self.bound_on_sum(a, b));
        separately.meet(&sum(together, form.offset))
    }

    fn linear(&self, term: &Term) -> Linear {
        Linear::of(term, &|form| self.range(form), &|term| self.intervals.evaluate(term))
    }

    /// Closes the pack, and puts it in place of those that share a variable with it.
    fn install(&mut self, mut pack: Pack, changed: &[Var]) {
        if self.is_bottom() || !pack.close(changed) {
            return *self = Self::bottom();
        }
        for (var, doubles) in pack.doubles() {
            let ([above, below], [old_above, old_below]) = (doubles.map(halve), self.singles(var));
            if above < old_above || below < old_below {
                self.intervals.restrict(var, &Self::spanning(below, above));
            }
        }
        self.packs.retain(|old| !old.vars().iter().any(|var| pack.vars().contains(var)));
        self.packs.push(Rc::new(pack));
    }

    /// Closes again each pack whose variables have had their intervals narrowed.
    fn absorb_intervals(&mut self) {
        let mut narrowed = Vec::new();
        for pack in &self.packs {
            let is_tighter = |&(var, [above, below]): &(Var, Singles)| {
                let [high, low] = self.singles(var);
                add(high, high) < above || add(low, low) < below
            };
            let changed: Vars = pack.doubles().filter(is_tighter).map(|entry| entry.0).collect();
            narrowed.extend((!changed.is_empty()).then(|| (pack.clone(), changed)));
        }
        narrowed.iter().for_each(|(pack, changed)| self.install(self.view(pack.vars()), changed));
    }

    /// Adds `a + b <= above` and `-a - b <= below`, and relates the two even if both are infinite.
    fn relate(&mut self, a: Literal, b: Literal, below: Bound, above: Bound) {
        let known = |x: Literal, y: Literal| self.pack_of(x.var).and_then(|pack| pack.bound(x, y));
        if known(a, b).is_some_and(|sum| sum <= above)
            && known(a.negated(), b.negated()).is_some_and(|sum| sum <= below)
        {
            return;
        }
        let mut vars = Vars::from_slice(&[a.var, b.var]);
        let mut limit = LARGEST_PACK;
        for pack in [a.var, b.var].into_iter().filter_map(|var| self.pack_of(var)) {
            limit = limit.max(pack.vars().len() + 1).min(LARGEST_MET_PACK);
            let new: Vars = pack.vars().iter().copied().filter(|var| !vars.contains(var)).collect();
            vars.extend(new);
        }
        vars.truncate(limit);
        let mut pack = self.view(&vars);
        pack.update(a, b, |old| old.min(above));
        pack.update(a.negated(), b.negated(), |old| old.min(below));
        self.install(pack, &[a.var, b.var]);
    }

    /// Keeps the assignments in which the form has one of the `wanted` values.
    fn require(&mut self, form: &Linear, wanted: &Values) {
        if !self.range(form).intersects(wanted) {
            return *self = Self::bottom();
        }
        let units: Vec<_> =
            form.terms.iter().copied().filter_map(Literal::unit).take(MOST_TERMS).collect();
        for (at, &a) in units.iter().enumerate() {
            for &b in &units[at + 1..] {
                let rest = self.range(&form.without(&[a.var, b.var]));
                let (low, high) = Values::apply(BinaryOp::Sub, wanted, &rest).bounds();
                let below = low.checked_neg().unwrap_or(NO_BOUND);
                if units.len() == 2 || below != NO_BOUND || high != NO_BOUND {
                    self.relate(a, b, below, high);
                }
            }
        }
    }

    /// This state's packs, merged with the other's as far as `limit` allows.
    fn common_packs(&self, other: &Self, limit: usize) -> Vec<Vars> {
        let mut groups: Vec<Vars> = self.packs.iter().map(|pack| pack.vars().clone()).collect();
        for pack in &other.packs {
            let touches = |group: &Vars| group.iter().any(|var| pack.vars().contains(var));
            let mut merged: Vars =
                groups.iter().filter(|g| touches(g)).flatten().copied().collect();
            let fresh: Vars =
                pack.vars().iter().copied().filter(|var| !merged.contains(var)).collect();
            if merged.len() + fresh.len() <= limit {
                merged.extend(fresh);
                groups.retain(|group| !touches(group));
                groups.push(merged);
            }
        }
        groups
    }

    /// The pack over these variables, if both states have the very same one.
    fn shared_pack(&self, other: &Self, vars: &Vars) -> Option<Rc<Pack>> {
        let (mine, theirs) = (self.pack_of(vars[0])?, other.pack_of(vars[0])?);
        (Rc::ptr_eq(mine, theirs) && mine.vars().len() == vars.len()).then(|| mine.clone())
    }

    fn upper_bound(
        &self,
        other: &Self,
        intervals: Intervals,
        combine: impl Fn(Bound, Bound) -> Bound,
    ) -> Self {
        if self.is_bottom() || other.is_bottom() {
            return if self.is_bottom() { other.clone() } else { self.clone() };
        }
        let bare = Self { intervals, packs: Vec::new() };
        let combined = |vars: &Vars| {
            let mut pack = self.view(vars).combined(&other.view(vars), &combine);
            // The intervals have their own widening, which the pack must not undo.
            pack.set_singles(|var| bare.singles(var));
            Rc::new(pack)
        };
        let packs = self.common_packs(other, LARGEST_PACK).into_iter();
        let packs =
            packs.map(|vars| self.shared_pack(other, &vars).unwrap_or_else(|| combined(&vars)));
        Self { packs: packs.collect(), ..bare }
    }
}

impl Lattice for Octagons {
    fn bottom() -> Self {
        Self { intervals: Intervals::bottom(), packs: Vec::new() }
    }

    fn is_bottom(&self) -> bool {
        self.intervals.is_bottom()
    }

    fn leq(&self, other: &Self) -> bool {
        let entails = |pack: &Rc<Pack>| {
            self.shared_pack(other, pack.vars()).is_some() || self.view(pack.vars()).is_within(pack)
        };
        self.is_bottom()
            || (self.intervals.leq(&other.intervals) && other.packs.iter().all(entails))
    }

    fn join(&self, other: &Self) -> Self {
        self.upper_bound(other, self.intervals.join(&other.intervals), Bound::max)
    }

    fn meet(&self, other: &Self) -> Self {
        let mut both =
            Self { intervals: self.intervals.meet(&other.intervals), packs: self.packs.clone() };
        for vars in self.common_packs(other, LARGEST_MET_PACK) {
            if !both.is_bottom() && vars.iter().any(|&var| other.pack_of(var).is_some()) {
                both.install(both.view(&vars).combined(&other.view(&vars), Bound::min), &vars);
            }
        }
        both.absorb_intervals();
        both
    }

    fn widen(&self, next: &Self, thresholds: &Thresholds) -> Self {
        let widened = |old, new| if new <= old { old } else { thresholds.at_least(new) };
        self.upper_bound(next, self.intervals.widen(&next.intervals, thresholds), widened)
    }
}

impl Numeric for Octagons {
    fn top() -> Self {
        Self { intervals: Intervals::top(), packs: Vec::new() }
    }

    fn values(&self, var: Var) -> Values {
        self.intervals.values(var)
    }

    fn restrict(&mut self, var: Var, values: &Values) {
        self.intervals.restrict(var, values);
        self.absorb_intervals();
    }

    fn assign(&mut self, var: Var, term: &Term) {
        if self.is_bottom() {
            return;
        }
        if term.mentions(var) {
            self.assign(Var::SCRATCH, term);
            self.forget(var);
            return self.rename(|name| if name == Var::SCRATCH { var } else { name });
        }
        self.forget(var);
        let form = self.linear(term);
        self.intervals.assign(var, term);
        self.intervals.restrict(var, &self.range(&form));
        for source in form.terms.iter().copied().filter_map(Literal::unit).take(MOST_TERMS) {
            let (low, high) = self.range(&form.without(&[source.var])).bounds();
            let below = low.checked_neg().unwrap_or(NO_BOUND);
            if below != NO_BOUND || high != NO_BOUND {
                self.relate(Literal { var, negative: false }, source.negated(), below, high);
            }
        }
    }

    fn compare(&mut self, op: BinaryOp, left: &Term, right: &Term) {
        self.intervals.compare(op, left, right);
        self.absorb_intervals();
        let Some(difference) = self.linear(left).plus(&self.linear(right), -1) else { return };
        // For `!=` the range matters, since only an end of it can be cut off.
        let all = if op == BinaryOp::Ne { self.range(&difference) } else { Values::ANY };
        self.require(&difference, &all.satisfying(op, &Values::exactly(0)));
    }

    fn weak_update(&mut self, guard: &Self, target_and_source: (Var, Var), growth: Growth) -> bool {
        if self.packs.is_empty() && guard.packs.is_empty() {
            return self.intervals.weak_update(&guard.intervals, target_and_source, growth);
        }
        weak_update_by_meet(self, guard, target_and_source, growth)
    }

    fn retain(&mut self, keep: impl Fn(Var) -> bool) {
        self.intervals.retain(&keep);
        self.packs.retain_mut(|pack| {
            if pack.vars().iter().all(|&var| keep(var)) {
                return true;
            }
            let kept: Vars = pack.vars().iter().copied().filter(|&var| keep(var)).collect();
            let still_a_pack = kept.len() > 1;
            if still_a_pack {
                *pack = Rc::new(Pack::gather(kept, std::slice::from_ref(pack), |_| [NO_BOUND; 2]));
            }
            still_a_pack
        });
    }

    fn rename(&mut self, new_name: impl Fn(Var) -> Var) {
        self.intervals.rename(&new_name);
        for pack in &mut self.packs {
            if pack.vars().iter().any(|&var| new_name(var) != var) {
                Rc::make_mut(pack).rename(&new_name);
            }
        }
    }

    fn is_related(&self, var: Var) -> bool {
        let beyond_intervals = |pack: &Rc<Pack>| pack.ties(var, |var| self.singles(var));
        self.intervals.is_related(var) || self.pack_of(var).is_some_and(beyond_intervals)
    }

    fn may_intersect(&self, other: &Self) -> bool {
        let contradicts =
            |pack: &Rc<Pack>| other.view(pack.vars()).combined(pack, Bound::min).is_plainly_empty();
        self.intervals.may_intersect(&other.intervals) && !self.packs.iter().any(contradicts)
    }

    fn constraints(&self) -> Vec<Constraint> {
        let mut all = self.intervals.constraints();
        for (a, b, bound) in self.packs.iter().flat_map(|pack| pack.relations()) {
            let equal = all.contains(&Constraint::Equal(a.var.min(b.var), a.var.max(b.var)));
            if !equal && bound < add(self.bound_on(a), self.bound_on(b)) {
                all.push(Constraint::SumAtMost(a, b, bound));
            }
        }
        all
    }

    fn weight(&self) -> usize {
        let packs = self.packs.iter().map(|pack| pack.vars().len()).map(|n| n * n * (n + 12) / 4);
        self.intervals.weight() + packs.sum::<usize>()
    }
}
