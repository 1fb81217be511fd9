//! A line that is being written: the usual slip in an editor, and so the first that is looked for.

use crate::recovery::contest::{Contest, Draft};
use crate::recovery::cost;
use crate::recovery::edits::{Edit, Remedy};
use crate::recovery::piece::Product;

/// After such a line the parse takes fewer tokens than this, unless an odd line shows that it has taken the next for
/// the rest of it.
const INTO_NEXT_LINE: usize = 4;
/// It is finished at no more places than this. Where line breaks are tokens, there is one on either side of each.
const LINE_ENDS: usize = 2;

impl Contest<'_, '_> {
    /// Enters what finishes the line before the error, or a string there that has run on into later lines. `drafts`
    /// lead up to the error, the latest first. Gives whether one of these repairs looks right.
    pub fn finish_last_line(&mut self, drafts: &[Draft], product: Product) -> bool {
        let (mut is_finished, mut line_ends) = (false, 0);
        let is_near =
            |(back, draft): &(usize, &Draft)| *back < INTO_NEXT_LINE || draft.point.misfit < 0;
        for (_, draft) in drafts.iter().enumerate().filter(is_near) {
            let span = self.trials.ahead(draft.point.cursor, &draft.point).token.span;
            let [first, last] =
                [span.start, span.end.saturating_sub(1)].map(|at| self.trials.page.line(at));
            if product == Product::Tree && first < last {
                let entered = self.entered;
                self.end_token_early(draft);
                is_finished |= self.entered > entered;
            }
            if line_ends < LINE_ENDS && self.trials.is_between_lines(&draft.point) {
                line_ends += 1;
                is_finished |= self.finish_line(Remedy::Phrase, draft);
            }
        }
        self.finish_without_last_word(&drafts[0]) || is_finished
    }

    /// A word that is refused at the end of its line may be the beginning of a keyword.
    fn finish_without_last_word(&mut self, error: &Draft) -> bool {
        let word = self.trials.junk(error.point.cursor, &error.point);
        let Some(point) = self.trials.after(error.point, &[Edit::Delete]) else { return false };
        let cost = cost::of_leaving_out(&self.trials.tables, word.token.symbol);
        word.indent.is_none()
            && self.trials.page.word(word.token.span.start).is_some()
            && self.trials.is_between_lines(&point)
            && self.finish_line(Remedy::Phrase, &error.then(&[Edit::Delete], cost, point))
    }
}
