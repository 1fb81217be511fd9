//! The fewest insertions and deletions that work, after CPCT+ (Diekmann and Tratt, 2020).

use crate::driver::Fed;
use crate::recovery::contest::{Contest, Draft, ENOUGH};
use crate::recovery::cost::{self, Cost};
use crate::recovery::edits::{Edit, Remedy};
use crate::recovery::fingerprint::{Fingerprint, Visited};
use crate::recovery::trial::Point;
use alloc::vec::Vec;

const MAX_EDITS: usize = 6;
/// More repairs of one length than this would only slow the contest.
const MAX_FOUND: usize = 48;

struct Attempt {
    point: Point,
    /// The index of the attempt before it. The first attempt is the start.
    before: usize,
    edit: Edit,
    cost: Cost,
}

fn edits_to(attempts: &[Attempt], mut index: usize) -> Vec<Edit> {
    let mut edits = Vec::new();
    while index != 0 {
        edits.insert(0, attempts[index].edit);
        index = attempts[index].before;
    }
    edits
}

impl Contest<'_, '_> {
    /// Enters the shortest repairs of two edits or more that begin at the error.
    pub fn edit_several(&mut self, error: &Draft) {
        let mut attempts =
            alloc::vec![Attempt { point: error.point, before: 0, edit: Edit::Shift, cost: 0 }];
        let (mut level, mut visited, mut found) = (0..1, Visited::new(4096), 0);
        // A long repair must not beat a short one by deleting its way past the next error.
        for length in 1..=if self.runners.is_empty() { MAX_EDITS } else { 2 } {
            for before in level.clone() {
                let Attempt { point, edit: last, cost, .. } = attempts[before];
                // Inserting and then deleting gives all that the other order would.
                let insertions =
                    if last == Edit::Delete { 0 } else { self.trials.insertions.len() };
                self.trials.arena.notes.steps += insertions / 16;
                for choice in usize::from(!self.trials.keeps_mode(&point))..=insertions {
                    if self.is_spent() || found >= MAX_FOUND {
                        return;
                    }
                    let (edit, edit_cost, after) =
                        match choice.checked_sub(1).map(|at| self.trials.insertions[at]) {
                            Some(new) if self.trials.opens_mode(&point, new) => continue,
                            Some(new) => (
                                Edit::Insert(new),
                                cost::of_supplying(&self.trials.tables, new),
                                self.trials.after_guess(&point, new),
                            ),
                            None => {
                                let junk = self.trials.junk(point.cursor, &point).token.symbol;
                                (
                                    Edit::Delete,
                                    cost::of_leaving_out(&self.trials.tables, junk),
                                    self.trials.after(point, &[Edit::Delete]),
                                )
                            }
                        };
                    let Some(point) = after.filter(|after| visited.is_new(Fingerprint::of(after)))
                    else {
                        continue;
                    };
                    attempts.push(Attempt { point, before, edit, cost: cost + edit_cost });
                    if self.follow(&mut attempts) && length > 1 {
                        self.enter(
                            Remedy::Several,
                            error,
                            &edits_to(&attempts, attempts.len() - 1),
                            cost + edit_cost,
                            point,
                        );
                        found += 1;
                    }
                }
            }
            if found > 0 {
                return;
            }
            level = level.end..attempts.len();
        }
    }

    /// Whether enough tokens can be taken after the last attempt. If not, those that can are attempts too, for free.
    fn follow(&mut self, attempts: &mut Vec<Attempt>) -> bool {
        let edited = attempts.len() - 1;
        let Attempt { mut point, cost, .. } = attempts[edited];
        for _ in 0..ENOUGH {
            match self.trials.shift(&mut point) {
                Fed::Rejected => return false,
                Fed::Accepted => break,
                Fed::Shifted(_) => attempts.push(Attempt {
                    point,
                    before: attempts.len() - 1,
                    edit: Edit::Shift,
                    cost,
                }),
            }
        }
        attempts.truncate(edited + 1);
        true
    }
}
