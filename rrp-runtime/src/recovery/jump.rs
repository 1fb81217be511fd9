//! Lets a parse jump over a stretch of the [outline](crate::outline), and prices the lines that it passes.

use super::cost::Cost;
use super::trial::{Point, Trials};
use crate::driver::Fed;
use crate::outline::{Landmark, Stretch, Terms};

/// A parse reads this many tokens after an edit or a suspect line before it jumps. Rivals are mostly told apart there.
pub(super) const CALM: usize = 16;
/// What a jump counts as, among the steps of a budget.
const STEPS: usize = 8;

impl Trials<'_> {
    /// Jumps as far as it can and `may_reach` allows. The parse then has yet to take the landmark's token.
    pub fn jump(
        &mut self,
        point: &mut Point,
        may_reach: &dyn Fn(&Landmark) -> bool,
    ) -> Option<Stretch> {
        let Trials { tables, outline, arena, page, input, near_caret, .. } = self;
        outline.draw_on(tables, (point.head(), arena), point.cursor, (page.text, *input));
        let caret = near_caret.clone().filter(|caret| point.machine.end <= caret.end);
        let stretch = outline.stretch_after(point.head(), &|landmark| {
            may_reach(landmark)
                && caret.as_ref().is_none_or(|caret| landmark.token.span.end < caret.start)
        })?;
        *point = self.after_stretch(point, stretch)?;
        Some(stretch)
    }

    fn after_stretch(&mut self, point: &Point, stretch: Stretch) -> Option<Point> {
        let [from, to] = [stretch.from, stretch.to].map(|id| *self.outline.landmark(id));
        let (Terms { row, situation, margin }, ahead) =
            (self.outline.terms(stretch), self.ahead(point.cursor, point));
        let (mut head, mut tried) = (point.head(), *point);
        let is_alike = ahead.token == from.token
            && point.carried.is_none()
            && self.arena.branch().reduce_to(&self.tables, &mut head, from.token, row)
            && self.input.situation(ahead.before).is_some_and(|(own, _)| own == situation)
            && matches!(self.shift(&mut tried), Fed::Shifted(_));
        // The lines of a run stand alike. So each costs what the first does, unless that is its owner's first odd one.
        self.seen.filter(|seen| is_alike && !seen.is_newly_odd)?;
        self.arena.notes.steps += STEPS;
        let lines = Cost::try_from(self.outline.lines(stretch)).unwrap_or(Cost::MAX);
        let misfit =
            point.misfit.saturating_add((tried.misfit - point.misfit).saturating_mul(lines));
        head.machine.end = to.last_end as usize;
        let cursor = ahead.before.moved(to.offset as usize, head.machine.end, margin);
        Some(Point {
            machine: head.machine,
            tops: head.tops,
            cursor,
            misfit,
            choices: point.choices,
            ..tried
        })
    }

    /// About how many tokens a stretch has.
    pub fn tokens_of(&self, stretch: Stretch) -> usize {
        const NODES_PER_TOKEN: usize = 3;
        let [from, to] = self.outline.nodes(stretch).1;
        (to.first - from.first) as usize / NODES_PER_TOKEN
    }
}
