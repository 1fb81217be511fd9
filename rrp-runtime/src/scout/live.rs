//! Supplies a real parse straight from its input, and sends the scout ahead only at a fork.

use super::{Goal, Past, Reading, Replay, Scout, Standing};
use crate::driver::{Arena, Machine, Next, Stacks, Supply, Token};
use crate::input::{Cursor, Input, Outlook};
use alloc::boxed::Box;
use rrp_tables::{Cell, Tables};

/// What a real parse needs only if it meets a fork, or is asked whether a token can come.
#[derive(Default)]
pub(crate) struct Pilot {
    arena: Arena,
    scout: Scout,
    /// What is left of the script of the last fork.
    replay: Replay,
}

/// Its fields refer to variables of the caller's. Were they in one struct, a call that is given one of
/// them would keep all in memory, and the cursor is to stay in registers.
pub(crate) struct Live<'a, I> {
    pub input: &'a mut I,
    pub cursor: &'a mut Cursor,
    pub pilot: &'a mut Option<Box<Pilot>>,
    pub max_readings: usize,
    pub keeps_skips: bool,
}

impl Pilot {
    /// Fills the replay for a parse that stands at a fork, with `token` next and its cursor past that. Gives
    /// the cursor after the replay, or None unless one reading has won.
    #[inline(never)]
    fn decide(
        &mut self,
        tables: &Tables,
        (machine, stacks): (Machine, &mut Stacks),
        (token, cursor): (Token, Cursor),
        input: &mut dyn Input,
    ) -> Option<Cursor> {
        debug_assert_eq!(self.replay.lexemes.len(), 0, "a script has a way for each of its forks");
        let (scout, branch) = (&mut self.scout, &mut self.arena.over(stacks));
        scout.clear();
        scout.log.cut(Past::default());
        scout.enter(
            tables,
            branch,
            Reading::new(branch.head(machine), cursor, Past::default()),
            token,
        );
        input.allow_going_back(true);
        while matches!(scout.standing(), Standing::Open) {
            scout.settle(input);
            scout.round(tables, branch, input);
        }
        let winner =
            scout.leader(tables).filter(|_| matches!(scout.standing(), Standing::Decided))?;
        input.settle(winner.cursor);
        input.allow_going_back(false);
        self.replay = scout.log.script(tables, Past::default(), winner.past).into_replay();
        Some(winner.cursor.settled())
    }
}

impl<I> Live<'_, I> {
    /// Whether the next lexeme is one that the scout has read, so that the cursor lies further on.
    #[inline(always)]
    pub fn is_replaying(&self, tables: &Tables) -> bool {
        tables.needs.forks
            && self.pilot.as_ref().is_some_and(|pilot| pilot.replay.lexemes.len() > 0)
    }

    /// How far the input has been read, also by a scout that has found no winner.
    #[inline(always)]
    pub fn furthest_offset(&self) -> usize {
        let scouted = self.pilot.as_ref().map_or(0, |pilot| pilot.scout.furthest_offset());
        self.cursor.offset.max(scouted)
    }
}

impl<I: Input> Supply for Live<'_, I> {
    #[inline(always)]
    fn next(
        &mut self,
        tables: &Tables,
        machine: Machine,
        stacks: &mut Stacks,
        wants_skips: bool,
    ) -> Next {
        if tables.needs.forks
            && let Some(lexeme) = self.pilot.as_mut().and_then(|pilot| pilot.replay.lexemes.next())
        {
            return lexeme.into();
        }
        let pilot = &mut *self.pilot;
        let can_come = &mut move |symbol| {
            pilot.get_or_insert_default().arena.fits_over(tables, machine, stacks, symbol)
        };
        let outlook = &mut Outlook::new(tables, machine.row, can_come);
        match wants_skips {
            true => self.input.lexeme(self.cursor, outlook).into(),
            false => Next::Token(self.input.past_skips(self.cursor, outlook).token),
        }
    }

    #[inline(always)]
    fn way(
        &mut self,
        tables: &Tables,
        machine: Machine,
        stacks: &mut Stacks,
        token: Token,
    ) -> Option<Cell> {
        let pilot = self.pilot.get_or_insert_default();
        if pilot.replay.ways.len() == 0 {
            (pilot.scout.goal, pilot.scout.max_readings) = (Goal::Whole, self.max_readings);
            pilot.scout.log.keeps_skips = self.keeps_skips;
            *self.cursor =
                pilot.decide(tables, (machine, stacks), (token, *self.cursor), self.input)?;
        }
        pilot.replay.ways.next()
    }
}
