//! How far into its line an offset lies, in constant time on average however long the line is.

use crate::checks::count_steps;
use crate::text::{Text, is_trailing};
use alloc::vec::Vec;

/// A count over more bytes than this is remembered.
const STRIDE: usize = 128;

/// So many characters lie between the last line break and the offset.
#[derive(Clone, Copy, Default)]
pub(crate) struct Column {
    pub offset: usize,
    pub characters: usize,
}

/// Some places in long lines, sorted by their offsets.
#[derive(Default)]
pub(super) struct Columns(Vec<Column>);

impl Columns {
    /// The text before the `origin` is not looked at. Where no cursor goes back, only the last place is kept.
    pub fn at<T: Text + ?Sized>(
        &mut self,
        text: &T,
        origin: Column,
        offset: usize,
        may_go_back: bool,
    ) -> usize {
        let index = self.0.partition_point(|known| known.offset <= offset);
        let nearest = self.0[..index].last().filter(|known| known.offset >= origin.offset);
        let from = nearest.copied().unwrap_or(origin);
        let between = text.octets().get(from.offset..offset).unwrap_or_default();
        let (line, before) = match between.iter().rposition(|&byte| matches!(byte, b'\n' | b'\r')) {
            Some(last_break) => (&between[last_break + 1..], 0),
            None => (between, from.characters),
        };
        count_steps(line.len());
        let characters =
            before + line.iter().filter(|&&byte| T::IS_BYTES || !is_trailing(byte)).count();
        if line.len() > STRIDE {
            self.0.splice(
                if may_go_back { index } else { 0 }..index,
                [Column { offset, characters }],
            );
        }
        characters
    }
}
