//! Which tokens the marked and the ranked alternatives take. `marks` computes and reads it.

use crate::collections::BitRows;

/// The tokens that some set of productions takes. Each row is an item of a core.
pub(super) struct Claims {
    /// In the first row of each core: by its shift.
    pub(super) shifted: BitRows,
    /// Once the item's rule has ended.
    pub(super) following: BitRows,
}

pub struct Marks {
    pub(super) marked: Claims,
    /// For each priority but zero, from the lowest up.
    pub(super) ranked: Vec<(i64, Claims)>,
}
