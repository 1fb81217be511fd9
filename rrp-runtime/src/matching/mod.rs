//! Finds where a prefix or a stream's item ends, before any action runs. So a value borrows from text
//! that no longer moves, and no action runs in vain.
//!
//! The plain way is a [`Survey`]. [`Quick`] is a short cut for the usual case, and leaves all else to that.
//!
//! # Invariants
//!
//! - Both stop where the input starves, and go on from there.
//! - A match is given early only if it is the one that any further text would lead to.
//! - A [`Match`] is one that the parser accepts, by the ways of its script.

mod found;
mod quick;
mod tape;

use crate::checks::takes_short_cuts;
use crate::driver::Token;
use crate::entry::Entry;
use crate::input::{Cursor, Input};
use crate::scout::{Conclusion, Goal, Script, Survey};
use alloc::boxed::Box;
pub(crate) use found::Match;
use quick::Quick;
use rrp_tables::Tables;
use tape::Tape;

pub(crate) struct Finder {
    goal: Goal,
    /// Where the match begins, and where the token before it ended.
    pub start: Cursor,
    end_before: usize,
    quick: Quick,
    /// It is there once the short cut has given up on this match.
    survey: Option<Box<Survey>>,
    /// The match, or what has been found of it so far.
    pub found: Match,
}

impl Finder {
    #[inline]
    pub fn new(tables: &Tables, entry: &Entry, goal: Goal, start: Cursor) -> Finder {
        let (quick, found) = (Quick::new(tables, entry), Match::default());
        let mut finder = Finder { goal, start, end_before: 0, quick, survey: None, found };
        finder.restart(tables, entry, start, 0);
        finder
    }

    #[inline(always)]
    pub fn restart(&mut self, tables: &Tables, entry: &Entry, start: Cursor, end_before: usize) {
        self.quick.restart(tables, entry, start, end_before);
        self.found.restart(start, end_before);
        (self.start, self.end_before) = (start, end_before);
        if self.survey.is_some() {
            self.survey = None;
        }
    }

    #[inline(always)]
    pub fn advance(
        &mut self,
        tables: &Tables,
        entry: &Entry,
        input: &mut impl Input,
    ) -> Conclusion {
        if self.survey.is_none()
            && Quick::suits(tables)
            && takes_short_cuts()
            && let Some(conclusion) = self.quick.advance(tables, self.goal, input, &mut self.found)
        {
            return conclusion;
        }
        self.survey(tables, entry, input)
    }

    /// A stream's scanner has settled after each token, so its survey takes over where the short cut
    /// stopped. Any other begins again, and a prefix so learns of the earlier places where it may end.
    #[inline(never)]
    fn survey(&mut self, tables: &Tables, entry: &Entry, input: &mut dyn Input) -> Conclusion {
        let found = &mut self.found;
        let survey = self.survey.get_or_insert_with(|| {
            let mut survey =
                Box::new(Survey::new(tables, entry, self.goal, self.start, self.end_before));
            if self.goal == Goal::Item && !Tape::suits(tables) {
                found.script.lexemes.truncate(found.count);
                let script = Script { lexemes: found.script.lexemes.clone(), ..Script::default() };
                survey.resume(tables, script, found.after);
            } else {
                found.restart(self.start, self.end_before);
            }
            survey
        });
        let conclusion = survey.advance(tables, entry, input);
        if let Conclusion::Matched(after) = conclusion {
            let Script { lexemes, ways } = survey.script(tables);
            let end: Option<Token> = lexemes.last().map(|end| end.token);
            found.script.lexemes.extend(lexemes);
            (found.script.ways, found.after) = (ways, after);
            found.end = end.map_or(found.end, |end| end.span.end);
        }
        conclusion
    }

    /// Where the last token ends that has been taken, if any has.
    #[inline]
    pub fn last_end(&self) -> Option<usize> {
        match &self.survey {
            Some(survey) => survey.last_end(),
            None => (self.found.count > 0).then_some(self.found.end),
        }
    }

    /// After it has starved: whether the tokens so far would be a match if none came after them.
    #[inline]
    pub fn could_end(&mut self, tables: &Tables) -> bool {
        self.last_end().is_some()
            && match &mut self.survey {
                Some(survey) => survey.could_end(tables),
                None => self.quick.could_end(tables),
            }
    }
}
