//! Sorting, and a sorted map. Each instance of the standard library's sorts and B-trees is a great
//! deal of code: with those, a third of this crate's build time went to them.

use std::borrow::Borrow;

pub trait Order<T> {
    /// A stable merge sort.
    fn order_by(&mut self, is_less: &dyn Fn(&T, &T) -> bool);

    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(&T::lt);
    }

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.order_by(&|one, other| key(one) < key(other));
    }
}

impl<T: Clone> Order<T> for [T] {
    fn order_by(&mut self, is_less: &dyn Fn(&T, &T) -> bool) {
        let middle = self.len() / 2;
        if middle == 0 {
            return;
        }
        let (left, right) = self.split_at_mut(middle);
        left.order_by(is_less);
        right.order_by(is_less);
        if !is_less(&self[middle], &self[middle - 1]) {
            return;
        }
        let copy = self[..middle].to_vec();
        let left: &[T] = &copy;
        let (mut from_left, mut from_right) = (0, middle);
        while from_left < middle {
            let to = from_left + from_right - middle;
            if from_right < self.len() && is_less(&self[from_right], &left[from_left]) {
                self[to] = self[from_right].clone();
                from_right += 1;
            } else {
                self[to] = left[from_left].clone();
                from_left += 1;
            }
        }
    }
}

/// Each member once, in order.
pub fn distinct<T: Clone + Ord>(mut all: Vec<T>) -> Vec<T> {
    all.order();
    all.dedup();
    all
}

pub struct SortedMap<K, V> {
    pub entries: Vec<(K, V)>,
}

impl<K, V> Default for SortedMap<K, V> {
    fn default() -> Self {
        SortedMap { entries: Vec::new() }
    }
}

impl<K: Ord, V> SortedMap<K, V> {
    fn find<Q: Ord + ?Sized>(&self, key: &Q) -> Result<usize, usize>
    where
        K: Borrow<Q>,
    {
        self.entries.binary_search_by(|entry| entry.0.borrow().cmp(key))
    }

    pub fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        Some(&self.entries[self.find(key).ok()?].1)
    }

    /// The key's value, which is `default` if it had none.
    pub fn entry(&mut self, key: K, default: V) -> &mut V {
        let at = self.find(&key).unwrap_or_else(|at| {
            self.entries.insert(at, (key, default));
            at
        });
        &mut self.entries[at].1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_keys_keep_their_order() {
        for length in 0..40 {
            let mut ours =
                Vec::from_iter((0..length).map(|index| ((index * index + length) % 7, index)));
            let mut expected = ours.clone();
            ours.order_by_key(|pair| pair.0);
            expected.sort_by_key(|pair| pair.0);
            assert_eq!(ours, expected);
        }
    }
}
