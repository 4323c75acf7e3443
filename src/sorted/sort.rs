//! Stable sorts that share one copy of the algorithm, and take about twice as long as those of `std`.

use std::cmp::Ordering;

use smallvec::SmallVec;

pub trait Sort<T> {
    fn order_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    fn order_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.order_by(|a, b| key(a).cmp(&key(b)));
    }

    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(T::cmp);
    }
}

impl<T> Sort<T> for [T] {
    fn order_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        if self.len() > 1 {
            let swaps = swaps(self.len(), &mut |a, b| compare(&self[a], &self[b]));
            swaps.iter().enumerate().for_each(|(index, &other)| self.swap(index, other));
        }
    }
}

/// For each position in turn, the one to swap it with. None if the items are in order.
fn swaps(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> SmallVec<[usize; 16]> {
    if (1..count).all(|index| compare(index - 1, index).is_le()) {
        return SmallVec::new();
    }
    let mut sources: SmallVec<[usize; 16]> = (0..count).collect();
    sources.sort_by(|&a, &b| compare(a, b));
    // Which item is at each position, and where each item is, as the swaps go on.
    let mut items: SmallVec<[usize; 16]> = (0..count).collect();
    let mut positions = items.clone();
    for (index, source) in sources.iter_mut().enumerate() {
        *source = positions[*source];
        items[*source] = items[index];
        positions[items[index]] = *source;
    }
    sources
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_is_that_of_a_stable_sort() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in 0..200 {
            let mut items = Vec::from_iter((0..count).map(|index| (random.u8(..20), index)));
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            items.order_by_key(|item| item.0);
            assert_eq!(items, expected);
        }
    }
}
