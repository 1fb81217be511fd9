//! Several tokens that are missing in one place: between two lines, or at the end of the input.

use crate::driver::Fed;
use crate::recovery::contest::{Contest, Draft};
use crate::recovery::cost::{self, Cost};
use crate::recovery::edits::{Edit, Remedy};
use crate::recovery::fingerprint::{Fingerprint, Visited};
use crate::recovery::owner::Owner;
use crate::recovery::trial::{Point, Trials};
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;
use rrp_tables::{Symbol, Wording};

const MAX_LENGTH: usize = 10;
const MAX_CLOSERS: usize = 4;
const MAX_FINISHING: usize = 24;
/// The steps in which to find what finishes a line, and the rest of an opening line after its keyword.
const FINISHING_STEPS: usize = 2_000;
const OPENING_STEPS: usize = 400;

/// Where many operators can come, one does as well as another.
const MAX_OPERATORS: usize = 2;
/// Closing all that is open may take this many budgets of one error.
const CLOSING_BUDGETS: usize = 40;

/// What a phrase may be made of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::recovery) enum Words {
    Any,
    /// Closers and separators.
    Closers,
    NoClosers,
    /// No operators. The search keeps to the first phrase that ends an open rule, and so
    /// finds long ones soon.
    Finishing,
}

impl Words {
    fn max_length(self) -> usize {
        match self {
            Words::Any => MAX_LENGTH,
            Words::Closers | Words::NoClosers => MAX_CLOSERS,
            Words::Finishing => MAX_FINISHING,
        }
    }
}

struct Phrase {
    point: Point,
    /// The index of the phrase that this one adds `last` to.
    before: usize,
    last: Edit,
    length: usize,
    /// The fewest rules that were open on its way.
    floor: usize,
    /// What it costs for where it begins.
    extra: Cost,
}

/// Finds phrases, first those that are short and leave few new rules open. Of those that end in one
/// state at one depth it keeps the first, so their number grows with the grammar and not with their length.
struct PhraseFinder {
    words: Words,
    /// The phrases so far, beginning with the empty one.
    found: Vec<Phrase>,
    /// By priority: those that have not been lengthened yet.
    waiting: Vec<VecDeque<usize>>,
    visited: Visited,
    /// The rules that are open after the phrase that a search for [finishing](Words::Finishing) ones keeps to.
    fewest_open: usize,
}

impl PhraseFinder {
    fn new(point: Point, words: Words) -> PhraseFinder {
        let found = alloc::vec![Phrase {
            point,
            before: 0,
            last: Edit::Shift,
            length: 0,
            floor: point.tops.depth,
            extra: 0
        }];
        let slots = if words == Words::Any { 4096 } else { 128 };
        PhraseFinder {
            words,
            found,
            waiting: alloc::vec![VecDeque::from([0])],
            visited: Visited::new(slots),
            fewest_open: point.tops.depth,
        }
    }

    /// Lengthens the likeliest phrase by each token, and gives the new ones.
    fn next(&mut self, trials: &mut Trials<'_>) -> Option<Range<usize>> {
        let (before, known) =
            (self.waiting.iter_mut().find_map(VecDeque::pop_front)?, self.found.len());
        let Phrase { point, length, floor, extra, .. } = self.found[before];
        let mut operators = 0;
        trials.arena.notes.steps += 1 + trials.insertions.len() / 16;
        for index in 0..trials.insertions.len() {
            let (insertion, wording) = (trials.insertions[index], &trials.tables.wording);
            let is_operator = wording.is(insertion, Wording::OPERATOR);
            let is_allowed = match self.words {
                Words::Any => {
                    !trials.opens_mode(&point, insertion)
                        && (operators < MAX_OPERATORS || !is_operator)
                }
                Words::Closers => wording.is(insertion, Wording::CLOSES | Wording::SEPARATES),
                Words::NoClosers => !wording.is(insertion, Wording::CLOSES | Wording::OPENS),
                Words::Finishing => !is_operator && !trials.opens_mode(&point, insertion),
            };
            let point = is_allowed.then(|| trials.after_guess(&point, insertion)).flatten();
            operators += usize::from(is_operator && point.is_some());
            let extra = if before == 0 && point.is_some() {
                trials.distance(&self.found[0].point, insertion)
            } else {
                extra
            };
            let Some(point) = point.filter(|point| {
                self.visited.is_new(Fingerprint::of_top(point).with(extra as usize))
            }) else {
                continue;
            };
            let (length, floor) = (length + 1, floor.min(point.tops.depth));
            if length < self.words.max_length() {
                let priority = match self.words {
                    Words::Finishing => length / 2 + 2 * (point.tops.depth - floor),
                    _ => length + point.tops.depth - floor + 2 * usize::from(is_operator),
                };
                self.waiting.resize(self.waiting.len().max(priority + 1), VecDeque::new());
                self.waiting[priority].push_back(self.found.len());
            }
            self.found.push(Phrase {
                point,
                before,
                last: Edit::Insert(insertion),
                length,
                floor,
                extra,
            });
        }
        if self.words == Words::Finishing {
            self.keep_to_shallowest(known);
        }
        Some(known..self.found.len())
    }

    /// If one of the phrases from `known` on has fewer rules open than any before, only that is lengthened.
    fn keep_to_shallowest(&mut self, known: usize) {
        let openness = |phrase: &Phrase| (phrase.point.tops.depth, phrase.point.machine.height);
        let new = self.found.iter().enumerate().skip(known);
        if let Some((index, phrase)) = new.min_by_key(|(_, phrase)| openness(phrase))
            && phrase.point.tops.depth < self.fewest_open
        {
            self.waiting.iter_mut().for_each(VecDeque::clear);
            self.waiting[0].extend((phrase.length < MAX_FINISHING).then_some(index));
            self.fewest_open = phrase.point.tops.depth;
        }
    }

    fn edits(&self, mut index: usize, edits: &mut Vec<Edit>) {
        let known = edits.len();
        while index != 0 {
            edits.insert(known, self.found[index].last);
            index = self.found[index].before;
        }
    }
}

impl Contest<'_, '_> {
    /// Enters the phrases that it finds within `steps`.
    /// Gives whether the next line fits after one of them.
    pub fn supply_phrases(
        &mut self,
        remedy: Remedy,
        draft: &Draft,
        words: Words,
        steps: usize,
    ) -> bool {
        // After a keyword of its own, a phrase may make the next line a mere operand, which soon fails.
        let (mut has_enough, is_begun) = (false, matches!(draft.edits[..], [Edit::Insert(_)]));
        let limit = self.limit.min(self.trials.arena.notes.steps.saturating_add(steps));
        let (mut search, mut edits) = (PhraseFinder::new(draft.point, words), Vec::new());
        while self.trials.arena.notes.steps < limit
            && !(has_enough && words == Words::Finishing && !is_begun)
            && let Some(new) = search.next(self.trials)
        {
            for index in new {
                edits.clear();
                search.edits(index, &mut edits);
                let cost = match edits[..] {
                    [Edit::Insert(only)] if !is_begun => {
                        cost::of_supplying(&self.trials.tables, only)
                    }
                    _ => cost::PHRASE + cost::PHRASE_TOKEN * edits.len() as Cost,
                };
                let Phrase { point, extra, .. } = search.found[index];
                let cost = cost + extra + self.trials.unlikely_blocks(&draft.point, &point);
                // If it will do, and the next line fits, a longer one could only open a block too many.
                let is_enough =
                    self.enter(remedy, draft, &edits, cost, point) && self.trials.fits_well(point);
                search.found[index].extra += if is_enough { cost::UNLIKELY_BLOCK } else { 0 };
                has_enough |= is_enough;
            }
        }
        has_enough
    }

    /// Enters lines that could open a block. Those that begin with a keyword are sought one by one, since they are
    /// longer than a search among all phrases gets in so few `steps`.
    pub fn supply_opening_lines(&mut self, draft: &Draft, steps: usize) {
        self.supply_phrases(Remedy::Phrase, draft, Words::Any, steps);
        for index in 0..self.trials.insertions.len() {
            let (keyword, wording) = (self.trials.insertions[index], &self.trials.tables.wording);
            if wording.is(keyword, Wording::KEYWORD)
                && !wording.is(keyword, Wording::CLOSES | Wording::OPERATOR)
                && let Some(point) = self.trials.after_guess(&draft.point, keyword)
                && self.trials.begins_lines(keyword)
            {
                let begun = &draft.then(&[Edit::Insert(keyword)], cost::PHRASE_TOKEN, point);
                self.supply_phrases(
                    Remedy::Phrase,
                    begun,
                    Words::Finishing,
                    steps.min(OPENING_STEPS),
                );
            }
        }
    }

    /// Ends the open rules one after the other, until the next line fits. Gives whether it does.
    pub fn finish_line(&mut self, remedy: Remedy, draft: &Draft) -> bool {
        self.supply_phrases(remedy, draft, Words::Finishing, FINISHING_STEPS)
    }
}

impl Trials<'_> {
    /// What it costs that the token, which has just been tried at `point`, goes on with the last line,
    /// if what follows is an indented block further down.
    pub fn distance(&mut self, point: &Point, token: Symbol) -> Cost {
        if !Owner::starting_at(self.place(point, token).span.start).is_lost_line()
            || self.tables.wording.is(token, Wording::CLOSES | Wording::SEPARATES)
            || self.begins_lines(token)
        {
            return 0;
        }
        let (page_end, next) = (point.machine.end.saturating_sub(1), self.next_with_text(point));
        let (last, next_line) = (self.page.line(page_end), self.page.line(next.token.span.start));
        if next_line > last + 1 && next.indent > Some(self.page.margin(last).0) {
            cost::DISTANT_BLOCK
        } else {
            0
        }
    }

    /// Whether the next line's indentation is evidence for the parse at `point`.
    fn fits_well(&mut self, mut point: Point) -> bool {
        let misfit = point.misfit;
        // Layout's tokens have no indentation of their own.
        let mut fed = self.shift(&mut point);
        while matches!(fed, Fed::Shifted(_))
            && self.seen.is_none()
            && self.tables.stages.has_layout()
        {
            fed = self.shift(&mut point);
        }
        let fits =
            self.seen.is_some_and(|seen| seen.sighting.owner.is_some()) && point.misfit == misfit;
        self.page.is_indented && (fits || fed == Fed::Accepted)
    }

    /// What it costs that insertions between two lines, which led from `before` to `after`, leave blocks open.
    pub fn unlikely_blocks(&mut self, before: &Point, after: &Point) -> Cost {
        if !self.page.is_indented {
            return 0;
        }
        let (start, mut open) = (self.place(before, Symbol::END).span.start, [0, 0]);
        for mark in self.arena.marks(after.tops).take_while(|mark| mark.start == start) {
            for (count, role) in open.iter_mut().zip([Wording::KEYWORD, Wording::OPENS]) {
                *count += usize::from(
                    mark.symbol.index() < self.tables.tokens
                        && self.tables.wording.is(mark.symbol, role),
                );
            }
        }
        let is_unlikely = if Owner::starting_at(start).is_lost_line() {
            open[0] > 1
        } else {
            open != [0, 0] && self.is_between_lines(before)
        };
        if is_unlikely { cost::UNLIKELY_BLOCK } else { 0 }
    }

    /// Insertions after which the input can end, if they are found within `budget` steps for each
    /// rule that they close.
    pub fn closing(&mut self, mut point: Point, budget: usize) -> Option<Vec<Edit>> {
        let (mut edits, limit) = (
            Vec::new(),
            self.arena.notes.steps.saturating_add(budget.saturating_mul(CLOSING_BUDGETS)),
        );
        while !self.offers(&point, Symbol::END) {
            let (mut search, limit) = (
                PhraseFinder::new(point, Words::Any),
                limit.min(self.arena.notes.steps.saturating_add(budget)),
            );
            // Making a search is work too.
            self.arena.notes.steps += 32;
            let mut best = (point.tops.depth + 1, 0, 0);
            while best.2 == 0 {
                for index in search.next(self).filter(|_| self.arena.notes.steps < limit)? {
                    let after = search.found[index].point;
                    let open =
                        if self.offers(&after, Symbol::END) { 0 } else { after.tops.depth + 1 };
                    best = best.min((open, after.machine.height, index));
                }
            }
            search.edits(best.2, &mut edits);
            point = search.found[best.2].point;
        }
        Some(edits)
    }

    /// A few insertions, none of them a bracket or a closer, after which the token can come.
    pub fn leading_to(&mut self, point: Point, token: Symbol, steps: usize) -> Option<Vec<Edit>> {
        let (mut search, limit, mut edits) = (
            PhraseFinder::new(point, Words::NoClosers),
            self.arena.notes.steps + steps,
            Vec::new(),
        );
        while self.arena.notes.steps < limit {
            if let Some(index) =
                search.next(self)?.find(|&index| self.fits(&search.found[index].point, token))
            {
                search.edits(index, &mut edits);
                return Some(edits);
            }
        }
        None
    }
}
