/// Numbers lists of integers, in the order in which they are first seen.
///
/// Unoptimised, this is several times as fast as a `HashMap` with `Vec` keys.
pub struct Interner {
    /// Open addressing: one more than an index, or zero.
    slots: Vec<u32>,
    /// The hash of each key, and where it ends in `pool`.
    keys: Vec<(u32, usize)>,
    pool: Vec<u32>,
}

impl Default for Interner {
    fn default() -> Interner {
        Interner { slots: vec![0; 16], keys: Vec::new(), pool: Vec::new() }
    }
}

fn hash(key: &[u32]) -> u32 {
    let (mut hash, mut index) = (key.len() as u64, 0);
    while index < key.len() {
        // Kept below 32 bits, the product cannot overflow.
        let product = (hash ^ key[index] as u64) * 0x9e37_79b1 + 1;
        hash = (product ^ product >> 29) & 0xffff_ffff;
        index += 1;
    }
    hash as u32
}

impl Interner {
    pub fn len(&self) -> usize {
        self.keys.len()
    }

    pub fn get(&self, index: usize) -> &[u32] {
        let start = if index == 0 { 0 } else { self.keys[index - 1].1 };
        &self.pool[start..self.keys[index].1]
    }

    /// The key's number, and whether it is new.
    pub fn intern(&mut self, key: &[u32]) -> (usize, bool) {
        let hash = hash(key);
        let mask = self.slots.len() - 1;
        let mut slot = hash as usize & mask;
        while let Some(index) = (self.slots[slot] as usize).checked_sub(1) {
            if self.keys[index].0 == hash && self.get(index) == key {
                return (index, false);
            }
            slot = (slot + 1) & mask;
        }
        self.pool.extend_from_slice(key);
        self.keys.push((hash, self.pool.len()));
        self.slots[slot] = self.keys.len() as u32;
        if self.keys.len() * 2 > mask {
            self.grow();
        }
        (self.keys.len() - 1, true)
    }

    fn grow(&mut self) {
        self.slots = vec![0; self.slots.len() * 4];
        let mask = self.slots.len() - 1;
        for (index, &(hash, _)) in self.keys.iter().enumerate() {
            let mut slot = hash as usize & mask;
            while self.slots[slot] != 0 {
                slot = (slot + 1) & mask;
            }
            self.slots[slot] = index as u32 + 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_keeps_its_number_as_the_table_grows() {
        // Keys that differ only in length are among them, and so is the empty one.
        let keys =
            Vec::from_iter((0..600).map(|index| vec![index as u32 / 20; index % 20 + index / 20]));
        let mut interner = Interner::default();
        for is_new in [true, false] {
            for (index, key) in keys.iter().enumerate() {
                assert_eq!(interner.intern(key), (index, is_new));
                assert_eq!(interner.get(index), key);
            }
        }
    }
}
