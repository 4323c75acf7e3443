//! A set that keeps its items in a vector, in ascending order.

use std::borrow::Borrow;
use std::fmt;
use std::ops::{Deref, RangeInclusive};

use serde::{Deserialize, Deserializer, Serialize};

use super::sort::Sort;

/// So many items are quicker to insert one by one than to sort in.
const FEW: usize = 16;

/// Its methods do what those of `BTreeSet` do, but a change moves all later items.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
pub struct VecSet<T>(Vec<T>);

impl<T: fmt::Debug> fmt::Debug for VecSet<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_set().entries(&self.0).finish()
    }
}

impl<T: Ord> VecSet<T> {
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    pub fn contains<Q: Ord + ?Sized>(&self, item: &Q) -> bool
    where
        T: Borrow<Q>,
    {
        self.0.binary_search_by(|it| it.borrow().cmp(item)).is_ok()
    }

    /// Whether it is new.
    pub fn insert(&mut self, item: T) -> bool {
        self.0.binary_search(&item).map_err(|at| self.0.insert(at, item)).is_err()
    }

    /// Whether it was there.
    pub fn remove(&mut self, item: &T) -> bool {
        self.0.binary_search(item).map(|at| self.0.remove(at)).is_ok()
    }

    pub fn retain(&mut self, keeps: impl FnMut(&T) -> bool) {
        self.0.retain(keeps);
    }

    /// The least item that is no less than this one.
    pub fn first_from(&self, item: &T) -> Option<&T> {
        self.0.get(self.0.partition_point(|it| it < item))
    }

    pub fn has_any_in(&self, range: &RangeInclusive<T>) -> bool {
        self.first_from(range.start()).is_some_and(|it| range.contains(it))
    }

    fn add_all(&mut self, mut items: Vec<T>) {
        if items.len() <= FEW {
            return items.into_iter().for_each(|item| _ = self.insert(item));
        }
        self.0.append(&mut items);
        *self = std::mem::take(&mut self.0).into();
    }
}

impl<T> Default for VecSet<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Deref for VecSet<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T: Ord> From<Vec<T>> for VecSet<T> {
    fn from(mut items: Vec<T>) -> Self {
        items.order();
        items.dedup();
        Self(items)
    }
}

impl<T: Ord> FromIterator<T> for VecSet<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Vec::from_iter(items).into()
    }
}

impl<T: Ord> Extend<T> for VecSet<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        self.add_all(Vec::from_iter(items));
    }
}

impl<T> IntoIterator for VecSet<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a, T> IntoIterator for &'a VecSet<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl<'de, T: Ord + Deserialize<'de>> Deserialize<'de> for VecSet<T> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        Vec::deserialize(from).map(Self::from)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn it_behaves_as_a_btree_set() {
        let mut random = fastrand::Rng::with_seed(1);
        let first = Vec::from_iter((0..40).map(|_| random.u8(..30)));
        let (mut set, mut model) = (VecSet::from(first.clone()), BTreeSet::from_iter(first));
        for _ in 0..2000 {
            assert!(set.iter().eq(&model));
            let item = random.u8(..30);
            assert_eq!(set.contains(&item), model.contains(&item));
            assert_eq!(
                set.has_any_in(&(item..=item + 1)),
                model.range(item..=item + 1).count() > 0
            );
            match random.u8(..40) {
                0 => {
                    let more = Vec::from_iter((0..item).map(|_| random.u8(..30)));
                    model.extend(&more);
                    set.extend(more);
                }
                1..10 => assert_eq!(set.insert(item), model.insert(item)),
                _ => assert_eq!(set.remove(&item), model.remove(&item)),
            }
        }
    }
}
