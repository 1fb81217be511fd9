use core::ops::Range;

/// Little-endian integers of the narrowest width that holds them all. They are bytes because one
/// byte-string literal compiles far faster than an array of as many numbers.
#[derive(Clone, Copy, Debug)]
pub struct Numbers {
    pub bytes: &'static [u8],
    /// 1, 2 or 4.
    pub width: u8,
}

impl Numbers {
    #[inline(always)]
    pub fn get(&self, index: usize) -> u32 {
        match self.width {
            1 => u32::from(self.bytes[index]),
            2 => u32::from(u16::from_le_bytes(self.bytes.as_chunks().0[index])),
            _ => u32::from_le_bytes(self.bytes.as_chunks().0[index]),
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.bytes.len() >> (self.width >> 1)
    }

    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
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
#[derive(Clone, Copy, Debug)]
pub struct Lists {
    /// Where each list starts, and where the last ends.
    pub starts: Numbers,
    pub entries: Numbers,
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
