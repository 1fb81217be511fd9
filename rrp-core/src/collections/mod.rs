//! Dense containers. The macro runs unoptimised, so their inner loops are plain `while` loops.

mod bits;
mod graph;
mod interner;
mod listed;
mod sorted;

pub use bits::{BitRows, BitSet};
pub use graph::Graph;
pub(crate) use interner::Interner;
pub use listed::{Listed, PushAll};
pub use sorted::{Order, SortedMap, distinct};

/// Declares an index type.
macro_rules! index {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            #[inline(always)]
            pub const fn new(index: usize) -> $name {
                $name(index as u32)
            }

            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

pub(crate) use index;
