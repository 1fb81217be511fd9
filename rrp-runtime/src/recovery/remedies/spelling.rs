//! A word that nearly spells a keyword.

use crate::recovery::contest::{Contest, Draft};
use crate::recovery::cost;
use crate::recovery::edits::{Edit, Remedy};
use alloc::vec::Vec;
use rrp_tables::{Cell, Wording};

/// A keyword of this many letters may have two slips.
const LONG_KEYWORD: usize = 6;

/// Whether so many letters that are lost, added, changed or swapped make one word the other. Case does not count.
fn is_near(word: &[u8], keyword: &[u8], slips: usize) -> bool {
    let same =
        word.iter().zip(keyword).take_while(|(one, other)| one.eq_ignore_ascii_case(other)).count();
    let (word, keyword) = (&word[same..], &keyword[same..]);
    if word.is_empty() || keyword.is_empty() || slips == 0 {
        return word.len() + keyword.len() <= slips && (word.is_empty() || keyword.is_empty());
    }
    let is_swap = matches!((word, keyword), ([a, b, ..], [c, d, ..]) if a.eq_ignore_ascii_case(d) && b.eq_ignore_ascii_case(c));
    let mut skips = [(1, 0), (0, 1), (1, 1), (2, 2)].into_iter().take(3 + usize::from(is_swap));
    skips.any(|(in_word, in_keyword)| is_near(&word[in_word..], &keyword[in_keyword..], slips - 1))
}

impl Contest<'_, '_> {
    /// Tries each keyword that the next word nearly spells. To the lexer, that word may be several tokens, or none.
    pub fn respell(&mut self, draft: &Draft) {
        let first = self.trials.junk(draft.point.cursor, &draft.point).token;
        let Some(word) = self.trials.page.word(first.span.start).filter(|_| !first.span.is_empty())
        else {
            return;
        };
        let is_chance = word.len() == 1
            || word.len() == first.span.len()
                && self.trials.tables.wording.is(first.symbol, Wording::KEYWORD);
        for index in 0..self.trials.insertions.len() {
            let (insertion, tables) = (self.trials.insertions[index], &self.trials.tables);
            if !tables.wording.is(insertion, Wording::KEYWORD)
                || tables.cell(draft.point.machine.row, insertion) == Cell::ERROR
            {
                continue;
            }
            let keyword = tables.names[insertion.index()].split('"').nth(1).unwrap_or_default();
            let is_within = |slips| is_near(word.as_bytes(), keyword.as_bytes(), slips);
            let is_same = keyword.len() < 2
                || word == keyword
                || insertion == first.symbol && word.len() == first.span.len();
            let Some(slips) = (0..=1 + usize::from(keyword.len() >= LONG_KEYWORD))
                .find(|&slips| !is_same && is_within(slips))
            else {
                continue;
            };
            let Some(mut edits) = self.deletions(draft, first.span.start + word.len()) else {
                return;
            };
            edits.push(Edit::Insert(insertion));
            let cost = if is_chance {
                cost::PERHAPS_MISSPELT
            } else {
                cost::MISSPELT + cost::CLEAR_LEAD * cost::Cost::from(slips > 1)
            };
            self.try_edits(Remedy::Spelling, draft, &edits, cost);
        }
    }

    /// The deletions that leave out all from the draft up to the offset, and no more.
    fn deletions(&mut self, draft: &Draft, end: usize) -> Option<Vec<Edit>> {
        let (mut point, mut edits) = (draft.point, Vec::new());
        loop {
            let span = self.trials.junk(point.cursor, &point).token.span;
            edits.push(Edit::Delete);
            if span.end >= end || span.is_empty() {
                return (span.end == end).then_some(edits);
            }
            point = self.trials.after(point, &[Edit::Delete])?;
        }
    }
}
