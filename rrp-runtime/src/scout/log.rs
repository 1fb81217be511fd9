//! The one log of what readings have done: the lexemes that they have taken, and their ways at forks.
//!
//! Readings share what they did before they parted. The winner's part is copied out as a [`Script`], and
//! a real parser replays that.

use crate::checks::count_steps;
use crate::driver::{Machine, Next, Stacks, Supply, Token};
use crate::input::Lexeme;
use crate::links::{Link, Links};
use crate::span::Span;
use alloc::vec::{IntoIter, Vec};
use rrp_tables::{Cell, Forks, Tables};

/// A way that a reading has taken at a fork.
#[derive(Clone, Copy, Default)]
struct Choice {
    /// An index into the ways of the tables.
    way: usize,
    /// Where the token at the fork starts.
    start: usize,
    /// How many choices the reading had made with this one.
    count: usize,
    /// An earlier choice, so far back that any other is found in logarithmic time (Myers, "An applicative
    /// random-access stack", 1983).
    jump: Link,
}

/// Another reading has met this one, and no priority told them apart.
#[derive(Clone, Copy)]
struct Tie {
    /// That of the choice at which they parted.
    count: usize,
    /// From where they parted to where they met.
    span: Span,
}

/// A reading's place in the log. The default is that of one which has done nothing.
#[derive(Clone, Copy, Default)]
pub(crate) struct Past {
    pub choices: Link,
    lexemes: Link,
    tie: Option<Tie>,
}

impl Past {
    /// That of a reading which has made these choices, and whose lexemes are kept elsewhere.
    #[inline]
    pub fn of_choices(choices: Link) -> Past {
        Past { choices, ..Past::default() }
    }

    /// The text that it has read in two ways, if any.
    #[inline]
    pub fn tie(self) -> Option<Span> {
        self.tie.map(|tie| tie.span)
    }
}

#[derive(Default)]
pub(crate) struct Log {
    /// Skipped text is logged only for a tree.
    pub keeps_skips: bool,
    choices: Links<Choice>,
    lexemes: Links<Lexeme>,
}

/// What one reading has done, in order.
#[derive(Default)]
pub(crate) struct Script {
    pub lexemes: Vec<Lexeme>,
    pub ways: Vec<Cell>,
}

impl Log {
    /// Forgets all that has been logged since `kept` was the newest past.
    #[inline]
    pub fn cut(&mut self, kept: Past) {
        self.choices.cut(kept.choices);
        self.lexemes.cut(kept.lexemes);
    }

    /// For a caller that keeps the lexemes itself.
    #[inline]
    pub fn forget_lexemes(&mut self) {
        self.lexemes.restart(0);
    }

    /// A past that is after all choices so far, and before all lexemes, for [`cut`](Self::cut).
    #[inline]
    pub fn after_all_choices(&self) -> Past {
        Past::of_choices(self.choices.end())
    }

    #[inline]
    pub(super) fn add_lexeme(&mut self, past: Past, lexeme: Lexeme) -> Past {
        if lexeme.is_skipped() && !self.keeps_skips {
            return past;
        }
        Past { lexemes: self.lexemes.push(past.lexemes, lexeme), ..past }
    }

    /// The choice at a link, and the link before it. Before the first choice lies one with a count of zero.
    #[inline]
    fn choice(&self, link: Link) -> (Choice, Link) {
        self.choices.split(link).unwrap_or_default()
    }

    #[inline]
    pub(super) fn add_way(&mut self, past: Past, way: usize, start: usize) -> Past {
        let last = self.choice(past.choices).0;
        let jumped = self.choice(last.jump).0;
        let has_equal_jumps =
            last.count - jumped.count == jumped.count - self.choice(jumped.jump).0.count;
        let jump = if has_equal_jumps { jumped.jump } else { past.choices };
        Past {
            choices: self
                .choices
                .push(past.choices, Choice { way, start, count: last.count + 1, jump }),
            ..past
        }
    }

    /// The ways that lead from the choices `from` to the choices `to`, the last first, each with its link.
    #[inline]
    pub fn ways(&self, forks: &Forks, from: Link, to: Link) -> impl Iterator<Item = (Cell, Link)> {
        let choices = self.choices.backwards(to).take_while(move |&(_, link)| link != from);
        choices.map(|(choice, link)| (forks.way(choice.way), link))
    }

    /// What a reading has done between two of its pasts.
    #[inline]
    pub fn script(&self, tables: &Tables, from: Past, to: Past) -> Script {
        let mut script = Script::default();
        for (lexeme, _) in
            self.lexemes.backwards(to.lexemes).take_while(|&(_, link)| link != from.lexemes)
        {
            script.lexemes.push(lexeme);
        }
        script.lexemes.reverse();
        if tables.needs.forks {
            script
                .ways
                .extend(self.ways(&tables.forks, from.choices, to.choices).map(|(way, _)| way));
            script.ways.reverse();
        }
        script
    }

    /// The choices that two readings made at the fork where they parted. None if they never did.
    #[inline]
    fn parting(&self, mut links: [Link; 2]) -> Option<[Choice; 2]> {
        let count = self.choice(links[0]).0.count.min(self.choice(links[1]).0.count);
        for link in &mut links {
            while let (choice, before) = self.choice(*link)
                && choice.count > count
            {
                count_steps(1);
                *link =
                    if self.choice(choice.jump).0.count >= count { choice.jump } else { before };
            }
        }
        while links[0] != links[1] {
            count_steps(1);
            let ((one, before_one), (other, before_other)) =
                (self.choice(links[0]), self.choice(links[1]));
            if before_one == before_other {
                return Some([one, other]);
            }
            links = if one.jump == other.jump {
                [before_one, before_other]
            } else {
                [one.jump, other.jump]
            };
        }
        None
    }

    /// Of two readings that have met at `end`: whether the second goes on, and the past of the one that
    /// does. The ways at which they parted decide. If those have one rank, the first goes on, and is tied.
    #[inline]
    pub(super) fn meet(&self, forks: &Forks, pasts: [Past; 2], end: usize) -> (bool, Past) {
        let Some(parting) = self.parting(pasts.map(|past| past.choices)) else {
            return (false, pasts[0]);
        };
        let (ranks, count) = (parting.map(|choice| forks.ranks.get(choice.way)), parting[0].count);
        let second_wins = ranks[1] > ranks[0];
        let (winner, loser) = (pasts[usize::from(second_wins)], pasts[usize::from(!second_wins)]);
        let new = (ranks[0] == ranks[1])
            .then_some(Tie { count, span: Span::between(parting[0].start, end) });
        // A reading that tied with the loser at an earlier fork ties with the winner as well. One that
        // did at this very fork has the loser's rank there, and has lost with it.
        let ties = [winner.tie, new, loser.tie.filter(|tie| tie.count < count)];
        (
            second_wins,
            Past { tie: ties.into_iter().flatten().min_by_key(|tie| tie.count), ..winner },
        )
    }
}

/// The one replay: gives a real parser lexemes that have been read, and the ways that were decided for
/// them. The parser pauses after the last.
#[derive(Default)]
pub(crate) struct Replay<Lexemes = IntoIter<Lexeme>, Ways = IntoIter<Cell>> {
    pub lexemes: Lexemes,
    pub ways: Ways,
}

impl Script {
    #[inline]
    pub fn into_replay(self) -> Replay {
        Replay { lexemes: self.lexemes.into_iter(), ways: self.ways.into_iter() }
    }
}

impl<Lexemes: Iterator<Item = Lexeme>, Ways: Iterator<Item = Cell>> Supply
    for Replay<Lexemes, Ways>
{
    #[inline(always)]
    fn next(
        &mut self,
        _tables: &Tables,
        _machine: Machine,
        _stacks: &mut Stacks,
        _wants_skips: bool,
    ) -> Next {
        self.lexemes.next().map_or(Next::Pause, Next::from)
    }

    #[inline(always)]
    fn way(
        &mut self,
        _tables: &Tables,
        _machine: Machine,
        _stacks: &mut Stacks,
        _token: Token,
    ) -> Option<Cell> {
        let way = self.ways.next();
        debug_assert!(way.is_some(), "a script has a way for each of its forks");
        way
    }
}

impl From<Lexeme> for Next {
    #[inline(always)]
    fn from(lexeme: Lexeme) -> Next {
        if lexeme.is_skipped() { Next::Skipped(lexeme.token) } else { Next::Token(lexeme.token) }
    }
}

#[cfg(test)]
mod tests {
    use super::{Log, Past};
    use alloc::vec::Vec;
    use rrp_tables::{Forks, Lists, Numbers};

    #[test]
    fn a_reading_beats_two_lesser_ones_also_after_those_have_tied() {
        let ranks = Numbers { bytes: &[0, 0, 1, 0, 0, 0], width: 1 };
        let (forks, mut log) = (
            Forks { ranks, ways: Lists { starts: ranks, entries: ranks }, longest_count: 0 },
            Log::default(),
        );
        let [one, other, best] = [0, 1, 2].map(|way| log.add_way(Past::default(), way, 3));
        let (_, tied) = log.meet(&forks, [one, other], 5);
        assert_eq!(tied.tie().map(|span| span.range()), Some(3..5));
        let (second_wins, winner) = log.meet(&forks, [tied, best], 5);
        assert!(second_wins && winner.tie().is_none());
    }

    /// Each choice's `start` is its number here, so that a wrong one shows.
    #[test]
    fn the_parting_of_any_two_readings_is_where_their_choices_first_differ() {
        let (mut log, mut readings) = (Log::default(), alloc::vec![(Past::default(), Vec::new())]);
        for number in 1..200_usize {
            let parent = if number % 7 == 0 {
                number * 31 % 97 % readings.len()
            } else {
                readings.len() - 1
            };
            let (past, mut numbers) = readings[parent].clone();
            numbers.push(number);
            readings.push((log.add_way(past, 0, number), numbers));
        }
        for (one, ones) in &readings {
            for (other, others) in &readings {
                let expected = ones.iter().zip(others).map(|(&a, &b)| [a, b]).find(|[a, b]| a != b);
                let found = log.parting([one.choices, other.choices]);
                assert_eq!(found.map(|both| both.map(|choice| choice.start)), expected);
            }
        }
    }
}
