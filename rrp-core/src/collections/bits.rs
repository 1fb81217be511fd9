/// A set of small numbers. Sets that meet in one operation have the same capacity.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BitSet {
    words: Vec<u64>,
}

use crate::collections::PushAll;

impl BitSet {
    pub fn new(capacity: usize) -> BitSet {
        BitSet { words: vec![0; capacity.div_ceil(64)] }
    }

    pub fn insert(&mut self, bit: usize) {
        self.words[bit / 64] |= 1 << (bit % 64);
    }

    pub fn remove(&mut self, bit: usize) {
        self.words[bit / 64] &= !(1 << (bit % 64));
    }

    pub fn contains(&self, bit: usize) -> bool {
        let words: &[u64] = &self.words;
        bit / 64 < words.len() && words[bit / 64] & 1 << (bit % 64) != 0
    }

    pub fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline(always)]
    fn combine(&mut self, other: &BitSet, operation: impl Fn(u64, u64) -> u64) -> bool {
        let (words, others): (&mut [u64], &[u64]) = (&mut self.words, &other.words);
        debug_assert!(words.len() == others.len(), "two sets differ in capacity");
        let (mut index, mut changed) = (0, false);
        while index < words.len() {
            let word = operation(words[index], others[index]);
            changed |= word != words[index];
            words[index] = word;
            index += 1;
        }
        changed
    }

    /// Returns whether the set grew.
    pub fn add(&mut self, other: &BitSet) -> bool {
        self.combine(other, |ours, theirs| ours | theirs)
    }

    pub fn subtract(&mut self, other: &BitSet) {
        self.combine(other, |ours, theirs| ours & !theirs);
    }

    pub fn common(&self, other: &BitSet) -> BitSet {
        let mut common = self.clone();
        common.combine(other, |ours, theirs| ours & theirs);
        common
    }

    pub fn meets(&self, other: &BitSet) -> bool {
        self.words.iter().zip(&other.words).any(|(ours, theirs)| ours & theirs != 0)
    }

    pub fn members(&self) -> Vec<usize> {
        let mut members = Vec::new();
        for (index, &word) in self.words.iter().enumerate() {
            let mut rest = word;
            while rest != 0 {
                members.push(index * 64 + rest.trailing_zeros() as usize);
                rest &= rest - 1;
            }
        }
        members
    }

    /// The set as a key for an `Interner`.
    pub fn append_to(&self, key: &mut Vec<u32>) {
        for &word in &self.words {
            key.push_all([word as u32, (word >> 32) as u32]);
        }
    }
}

/// Many sets of one capacity, in one allocation.
#[derive(Clone)]
pub struct BitRows {
    width: usize,
    words: Vec<u64>,
}

impl BitRows {
    pub fn new(rows: usize, capacity: usize) -> BitRows {
        let width = capacity.div_ceil(64);
        BitRows { width, words: vec![0; rows * width] }
    }

    pub fn insert(&mut self, row: usize, bit: usize) {
        debug_assert!(bit / 64 < self.width, "the bit would land in the next row");
        self.words[row * self.width + bit / 64] |= 1 << (bit % 64);
    }

    pub fn contains(&self, row: usize, bit: usize) -> bool {
        self.words[row * self.width + bit / 64] & 1 << (bit % 64) != 0
    }

    pub fn row(&self, row: usize) -> BitSet {
        BitSet { words: self.words[row * self.width..][..self.width].to_vec() }
    }

    pub fn is_empty(&self, row: usize) -> bool {
        self.words[row * self.width..][..self.width].iter().all(|&word| word == 0)
    }

    fn add_words(&mut self, row: usize, others: &[u64], from: usize) {
        let (words, width): (&mut [u64], _) = (&mut self.words, self.width);
        let mut index = 0;
        while index < width {
            words[row * width + index] |= others[from * width + index];
            index += 1;
        }
    }

    pub fn add_set(&mut self, row: usize, set: &BitSet) {
        self.add_words(row, &set.words, 0);
    }

    pub fn add_from(&mut self, row: usize, other: &BitRows, from: usize) {
        debug_assert!(self.width == other.width, "two sets differ in capacity");
        self.add_words(row, &other.words, from);
    }

    /// Returns whether `row` grew.
    pub fn add_row(&mut self, row: usize, from: usize) -> bool {
        let (words, width): (&mut [u64], _) = (&mut self.words, self.width);
        let (mut index, mut added) = (0, 0);
        while index < width {
            added |= words[from * width + index] & !words[row * width + index];
            words[row * width + index] |= words[from * width + index];
            index += 1;
        }
        added != 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn set(members: &[usize]) -> BitSet {
        let mut set = BitSet::new(130);
        members.iter().for_each(|&member| set.insert(member));
        set
    }

    #[test]
    fn operations_reach_across_words() {
        let (mut ours, theirs) = (set(&[0, 63, 64]), set(&[64, 129]));
        assert_eq!(ours.common(&theirs).members(), [64]);
        assert!(ours.add(&theirs) && !ours.add(&theirs));
        assert_eq!(ours.members(), [0, 63, 64, 129]);
        ours.subtract(&theirs);
        assert!(ours == set(&[0, 63]) && !ours.meets(&theirs) && !ours.contains(1000));
    }
}
