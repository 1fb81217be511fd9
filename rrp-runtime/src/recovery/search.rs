//! Repairs of several tokens: the cheapest that work (after CPCT+, by Diekmann and Tratt, 2020),
//! and those that close all open rules at the end of the input.

use super::edits::Edit;
use super::race::{ENOUGH, Race};
use super::trial::{Point, Seen, Trials};
use crate::driver::Fed;
use alloc::vec::Vec;
use rrp_tables::Symbol;

const MAX_EDITS: usize = 6;
/// More repairs of one cost than this would only slow the race.
const MAX_FOUND: usize = 48;

/// Points, each with the index of the one before it and the edit between them. The first is the start.
struct Paths(Vec<(Point, usize, Edit)>);

impl Paths {
    #[inline]
    fn from(point: Point) -> Paths {
        Paths(alloc::vec![(point, 0, Edit::Shift)])
    }

    #[inline]
    fn edits_to(&self, mut index: usize) -> Vec<Edit> {
        let mut edits = Vec::new();
        while index != 0 {
            edits.push(self.0[index].2);
            index = self.0[index].1;
        }
        edits.reverse();
        edits
    }
}

impl Race<'_, '_> {
    /// Enters the cheapest repairs of two edits or more that begin at the error.
    pub fn enter_cheapest(&mut self) {
        let (mut paths, mut seen) = (Paths::from(self.error.point), Seen::new(4096));
        let (mut level, known) = (0..1, self.runners.len());
        // A costly repair must not beat a cheap one by deleting its way past the next error.
        for cost in 1..=if known == 0 { MAX_EDITS } else { 2 } {
            for index in level.clone() {
                let (point, _, last) = paths.0[index];
                // Inserting and then deleting gives all that the other order would.
                let insertions =
                    if last == Edit::Delete { 0 } else { self.trials.insertions.len() };
                for choice in usize::from(!self.trials.keeps_mode(&point))..=insertions {
                    if self.trials.notes.steps > self.limit
                        || self.runners.len() >= known + MAX_FOUND
                    {
                        return;
                    }
                    let edit = choice
                        .checked_sub(1)
                        .map_or(Edit::Delete, |at| Edit::Insert(self.trials.insertions[at]));
                    let after = self.trials.after(point, edit);
                    if let Some(after) =
                        after.filter(|after| seen.is_new(self.trials.fingerprint(after)))
                    {
                        paths.0.push((after, index, edit));
                        self.follow(&mut paths, cost);
                    }
                }
            }
            if self.runners.len() > known {
                return;
            }
            level = level.end..paths.0.len();
        }
    }

    /// Takes tokens from the last point on, which costs nothing.
    fn follow(&mut self, paths: &mut Paths, cost: usize) {
        let edited = paths.0.len() - 1;
        let mut point = paths.0[edited].0;
        for _ in 0..ENOUGH {
            match self.trials.apply(&mut point, Edit::Shift) {
                Fed::Rejected => return,
                Fed::Accepted => break,
                Fed::Shifted(_) => paths.0.push((point, paths.0.len() - 1, Edit::Shift)),
            }
        }
        paths.0.truncate(edited + 1);
        if cost > 1 {
            self.enter(self.error, &paths.edits_to(edited), paths.0[edited].0);
        }
    }
}

impl Trials<'_> {
    /// Insertions after which the input can end, if they are found within `budget` steps for each
    /// rule that they close.
    pub fn closing(&mut self, mut point: Point, budget: usize) -> Option<Vec<Edit>> {
        let (mut edits, limit) =
            (Vec::new(), self.notes.steps.saturating_add(budget.saturating_mul(40)));
        while self.feed(&mut { point }, Symbol::END) != Fed::Accepted {
            let more;
            (point, more) =
                self.lowering(point, limit.min(self.notes.steps.saturating_add(budget)))?;
            edits.extend(more);
        }
        Some(edits)
    }

    /// The fewest insertions that leave fewer rules open, or let the input end.
    fn lowering(&mut self, start: Point, limit: usize) -> Option<(Point, Vec<Edit>)> {
        let (mut paths, mut seen, mut level) = (Paths::from(start), Seen::new(256), 0..1);
        while !level.is_empty() {
            let mut best = (start.tops.depth + 1, 0, 0);
            for index in level.clone() {
                for at in 0..self.insertions.len() {
                    if self.notes.steps >= limit {
                        return None;
                    }
                    let edit = Edit::Insert(self.insertions[at]);
                    let after = self.after(paths.0[index].0, edit);
                    let Some(after) = after.filter(|after| seen.is_new(self.fingerprint(after)))
                    else {
                        continue;
                    };
                    let can_end = self.feed(&mut { after }, Symbol::END) == Fed::Accepted;
                    best = best.min((
                        if can_end { 0 } else { after.tops.depth + 1 },
                        after.machine.height,
                        paths.0.len(),
                    ));
                    paths.0.push((after, index, edit));
                }
            }
            if best.2 != 0 {
                return Some((paths.0[best.2].0, paths.edits_to(best.2)));
            }
            level = level.end..paths.0.len();
        }
        None
    }
}
