use core::ops::Range;

/// Little-endian integers of the narrowest width that holds them all. They are bytes because one
/// byte-string literal compiles far faster than an array of as many numbers.
#[derive(Clone, Copy, Debug)]
pub struct Numbers {
    /// With `PADDING` more at the end, so that every number can be read as four bytes.
    pub bytes: &'static [u8],
    /// 1, 2 or 4.
    pub width: u8,
}

impl Numbers {
    pub const PADDING: usize = 3;

    #[inline(always)]
    pub fn get(&self, index: usize) -> u32 {
        let word = self.bytes.get(index * usize::from(self.width)..).and_then(<[u8]>::first_chunk);
        u32::from_le_bytes(*word.expect("the tables refer only to what they hold"))
            & u32::MAX >> (32 - 8 * self.width)
    }

    #[inline]
    pub fn len(&self) -> usize {
        (self.bytes.len() - Self::PADDING) >> (self.width >> 1)
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The first index of the sorted `range` whose number is above `value`.
    #[inline]
    pub fn first_above(&self, mut range: Range<usize>, value: u32) -> usize {
        while range.start < range.end {
            let middle = range.start + (range.end - range.start) / 2;
            if self.get(middle) <= value {
                range.start = middle + 1;
            } else {
                range.end = middle;
            }
        }
        range.start
    }
}

/// Lists of numbers, laid end to end.
#[derive(Clone, Copy, Debug, Default)]
pub struct Lists<N = Numbers> {
    /// Where each list starts, and where the last ends.
    pub starts: N,
    pub entries: N,
}

impl Lists {
    #[inline]
    pub fn range(&self, list: usize) -> Range<usize> {
        self.starts.get(list) as usize..self.starts.get(list + 1) as usize
    }

    #[inline]
    pub fn iter(&self, list: usize) -> impl Iterator<Item = u32> {
        self.range(list).map(|at| self.entries.get(at))
    }

    /// Where a sorted list holds `value`.
    #[inline]
    pub fn find(&self, list: usize, value: u32) -> Option<usize> {
        let range = self.range(list);
        let above = self.entries.first_above(range.clone(), value);
        (above > range.start && self.entries.get(above - 1) == value).then(|| above - 1)
    }
}
