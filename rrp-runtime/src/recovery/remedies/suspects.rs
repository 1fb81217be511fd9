//! Slips far before the error, such as a lost `end`, which only the indentation gives away.
//!
//! The unmended parse is run again from the first suspect line that bears on the error. At each suspect
//! line, repairs branch off and run beside it. One that is right makes the lines after it fit, and one
//! that is wrong makes more of them odd, so a file's own oddities mislead nobody.

use super::Words;
use crate::driver::Fed;
use crate::outline::Landmark;
use crate::recovery::contest::{Contest, Draft, Lead, Runner, admit};
use crate::recovery::cost::{self, Cost};
use crate::recovery::edits::Remedy;
use crate::recovery::fingerprint::Fingerprint;
use crate::recovery::history::{History, MAX_OPEN, Moment, RECENT};
use crate::recovery::jump::CALM;
use crate::recovery::owner::Owner;
use crate::recovery::page::Indent;
use crate::recovery::trial::{Point, Trials};
use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// No more repairs than this run beside the unmended parse.
const MAX_BESIDE: usize = 24;
/// A lost closer may have left this many tokens of its line, such as a comma.
const MAX_LEFT: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::recovery) enum Depth {
    /// Closers are supplied or left out, and words are respelt.
    Quick,
    /// Any phrase is supplied.
    Thorough,
}

/// The moment from which to look for a slip, if a line is suspect. A slip that unbalances the rules shows in one that is still open, or at the error;
/// and it lies within the item before that line. `indent` is that of the refused token, if that begins a line.
pub(in crate::recovery) fn first_suspect(
    trials: &Trials<'_>,
    history: &History,
    (error, indent): (&Moment, Option<Indent>),
    depth: Depth,
) -> Option<Moment> {
    let reach = if history.suspects.is_empty() { 0 } else { MAX_OPEN };
    let open = trials.arena.marks(error.point.tops).take(reach);
    let open = Vec::from_iter(open.map(|mark| Owner::starting_at(mark.start)));
    let shows_at = history
        .suspects
        .iter()
        .find(|suspect| open.contains(&suspect.owner))
        .map_or(error.pieces, |suspect| suspect.pieces);
    let before =
        &history.open[..history.open.partition_point(|open| open.moment.pieces < shows_at)];
    let item = before
        .iter()
        .rev()
        .take(MAX_OPEN)
        .find(|open| open.indent.is_some())
        .map(|open| open.moment);
    let suspect = history
        .suspects
        .iter()
        .find(|suspect| suspect.pieces >= item.map_or(0, |item| item.pieces));
    if depth == Depth::Quick {
        return suspect.map(|suspect| suspect.from);
    }
    // A block that has lost its opening line may show that only by its closer.
    let heads = [
        suspect.and_then(|suspect| suspect.head),
        indent.and_then(|indent| history.head_of_block(indent)),
    ];
    let after_last_repair = |moment: Moment| {
        history.since.filter(|since| moment.pieces < since.pieces).unwrap_or(moment)
    };
    [suspect.map(|suspect| suspect.from), item.or(history.since)]
        .into_iter()
        .chain(heads)
        .flatten()
        .map(after_last_repair)
        .min_by_key(|moment| moment.pieces)
        .filter(|_| trials.page.is_indented)
}

impl Contest<'_, '_> {
    /// Enters the repairs that begin at the drafts of `trail`, the last of which is right before a suspect line.
    fn branch_off(&mut self, trail: &VecDeque<Draft>, cost: Cost, depth: Depth, steps: usize) {
        for (back, draft) in trail.iter().rev().enumerate() {
            let draft =
                &Draft { cost: cost + cost::PHRASE_FURTHER_BACK * back as Cost, ..draft.clone() };
            match depth {
                Depth::Quick => self.respell(&Draft { cost: 0, ..draft.clone() }),
                Depth::Thorough
                    if back <= MAX_LEFT && self.trials.is_between_lines(&draft.point) =>
                {
                    self.supply_opening_lines(draft, steps);
                }
                Depth::Thorough => {}
            }
            if depth == Depth::Quick && back <= MAX_LEFT {
                self.supply_phrases(Remedy::Phrase, draft, Words::Closers, steps);
            }
            if depth == Depth::Quick && back == 0 {
                self.leave_orphans_out(draft);
            }
        }
    }

    /// Lets all runners parse on as far as the unmended parse is. One that has become like that cannot be what
    /// the error is about. Of those that fall at the error, the one that had gained most is kept in `fallen`.
    fn catch_up(&mut self, unmended: &Point, error: usize, fallen: &mut Option<Runner>) {
        let unmended = &self.trials.identified(*unmended);
        for mut runner in core::mem::take(&mut self.runners) {
            runner.advance(self.trials, error, unmended.cursor.offset, self.limit);
            runner.total = runner.score().saturating_sub(unmended.misfit);
            if Fingerprint::of(&runner.now.point) == Fingerprint::of(unmended) {
                continue;
            } else if runner.now.last != Fed::Rejected && runner.total <= cost::MAX_DEFICIT {
                admit(&mut self.runners, runner);
            } else if runner.now.point.cursor.offset >= error
                && fallen.as_ref().is_none_or(|best| runner.total < best.total)
            {
                *fallen = Some(runner);
            }
        }
        self.keep_best(MAX_BESIDE);
    }

    /// Enters the repairs that get past the error, and gives the best one that only gets up to it.
    /// A search for phrases has `steps`.
    pub fn look_back(&mut self, from: Moment, depth: Depth, steps: usize) -> Option<Runner> {
        let (error, mut unmended, mut trail, mut stuck) =
            (self.error, Draft::at(from), VecDeque::new(), None);
        let mut beside = Contest::new(self.trials, error, self.limit);
        // The indented blocks that are open, each with the draft before its first line, unless that was tried.
        let mut blocks: Vec<(Indent, Option<Draft>)> = Vec::new();
        let mut since_suspect = 0;
        loop {
            if trail.len() == RECENT {
                trail.pop_front();
            }
            let (before, mut ended) = (unmended.clone(), None);
            let indent = beside.trials.ahead(before.point.cursor, &before.point).indent;
            while let Some((_, block)) =
                blocks.pop_if(|block| indent.is_some_and(|indent| indent < block.0))
            {
                ended = block.filter(|_| depth == Depth::Thorough);
            }
            let is_at_error = before.point.cursor.offset >= error;
            // The refused token may be the second item of a list that was never opened.
            if is_at_error && ended.is_none() && depth == Depth::Thorough {
                ended = blocks.pop().and_then(|block| block.1);
            }
            let may_reach = &|to: &Landmark| (to.offset as usize) < error;
            let has_jumped = since_suspect >= CALM
                && !is_at_error
                && beside.trials.jump(&mut unmended.point, may_reach).is_some();
            if beside.is_spent()
                || !is_at_error
                    && !matches!(beside.trials.shift(&mut unmended.point), Fed::Shifted(_))
            {
                return None;
            }
            let end = unmended.point.machine.end;
            let empty_tokens = before.lead.map_or(0, |lead| lead.empty_tokens) + 1;
            let empty_tokens = if end > before.point.machine.end { 0 } else { empty_tokens };
            unmended.lead = Some(Lead { end, empty_tokens });
            trail.push_back(before.clone());
            if has_jumped {
                trail.clear();
            }
            let seen =
                beside.trials.seen.filter(|seen| seen.is_suspect && !is_at_error && !has_jumped);
            since_suspect = if seen.is_some() { 0 } else { since_suspect + 1 };
            if seen.is_some() || is_at_error {
                beside.error = before.point.cursor.offset;
                if let Some(block) =
                    ended.filter(|_| seen.is_none_or(|seen| seen.sighting.is_direct))
                {
                    beside.supply_opening_lines(&block, steps);
                }
                beside.catch_up(&before.point, error, &mut stuck);
            }
            if is_at_error {
                break;
            } else if seen.is_some() {
                let cost = if unmended.point.is_style { cost::AGAINST_STYLE } else { 0 };
                beside.branch_off(&trail, cost, depth, steps);
                trail.clear();
            }
            if let Some(indent) =
                indent.filter(|&indent| blocks.last().is_none_or(|block| indent > block.0))
            {
                blocks.push((indent, seen.is_none().then_some(before)));
            }
        }
        for mut runner in beside.runners {
            runner.now.point.misfit -= unmended.point.misfit;
            runner.now.taken = 0;
            runner.total = runner.score();
            runner.now = self.qualify(runner.now);
            runner.start = runner.now;
            if runner.now.last != Fed::Rejected {
                self.add(runner);
            } else if stuck.as_ref().is_none_or(|best| runner.total < best.total) {
                stuck = Some(runner);
            }
        }
        // A block that was opened and never closed explains nothing.
        stuck.filter(|stuck| {
            stuck.total <= -cost::UNNOTICED && (depth == Depth::Quick || stuck.now.orphan.is_some())
        })
    }
}
