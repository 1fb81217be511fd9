//! Parses that can be tried from any point and thrown away.

use super::edits::{Edit, Insertion};
use crate::driver::{Arena, Fed, Machine, Notes, Stepped, Token, Tops};
use crate::input::{Cursor, Input, Lexeme, Outlook};
use crate::race::{Ending, Race, Reading, Track};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use rrp_tables::{Cell, Needs, Symbol, Tables};

const CACHED_TOKENS: usize = 256;
/// A read of more bytes than this is never forgotten, since every trial would pay for it again.
const LONG_READ: usize = 256;
/// A trial looks ahead for no more steps than this at a fork, and then follows any reading.
const TRIAL_RACE: usize = 400;

/// A parse as it stands after a token.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub machine: Machine,
    pub tops: Tops,
    pub cursor: Cursor,
}

/// A token that lies ahead, past skipped text.
#[derive(Clone, Copy)]
pub(super) struct Ahead {
    pub token: Token,
    pub before: Cursor,
    pub after: Cursor,
}

/// The lexer's context, and whether the scanner is asked.
type Sight = (usize, bool);

/// A read, and all that it depended on.
#[derive(Clone)]
struct Read {
    from: (Cursor, Sight),
    /// The tokens that the input asked about, and whether each could come.
    answers: Vec<(Symbol, bool)>,
    ahead: Ahead,
}

pub(super) struct Trials<'a> {
    pub tables: Tables,
    pub input: &'a mut dyn Input,
    pub arena: Arena,
    pub insertions: Vec<Insertion>,
    pub notes: Notes,
    /// How often a `with` function has refused, which may have cost it the rest of the text.
    pub refusals: usize,
    /// Tokens that searches for the end of an `error` item have passed, far from their errors.
    pub sought: usize,
    cache: Vec<Option<Read>>,
    long_reads: BTreeMap<(Cursor, Sight), Vec<Read>>,
    answers: Vec<(Symbol, bool)>,
    max_readings: usize,
    /// The last race of a fork.
    pub race: Race,
    /// Those taken at forks where the race had no budget to keep.
    pub ways: Vec<Cell>,
}

impl<'a> Trials<'a> {
    pub fn new(tables: &Tables, input: &'a mut dyn Input, max_readings: usize) -> Self {
        // No value is built here, so only walks need the trail.
        let tables =
            Tables { needs: Needs { trail: tables.needs.walks, ..tables.needs }, ..*tables };
        Trials {
            tables,
            input,
            arena: Arena::default(),
            insertions: Vec::new(),
            max_readings,
            race: Race::default(),
            ways: Vec::new(),
            notes: Notes::default(),
            refusals: 0,
            sought: 0,
            cache: Vec::new(),
            long_reads: BTreeMap::new(),
            answers: Vec::new(),
        }
    }

    /// Leaves the cursor alone, and all of `point` unless the token is shifted.
    pub fn feed(&mut self, point: &mut Point, symbol: Symbol) -> Fed {
        let mut branch = self.arena.at(point.tops);
        let fed = branch.feed(&self.tables, &mut point.machine, symbol, &mut self.notes);
        point.tops = branch.tops;
        fed
    }

    /// Takes a token that ends at `after`. At a fork it follows the reading that gets furthest within
    /// `budget` steps, and tells how that race ended.
    pub fn take(
        &mut self,
        point: &mut Point,
        token: Token,
        after: Cursor,
        budget: usize,
    ) -> (Fed, Option<Ending>) {
        let (max_readings, mut machine) = (self.max_readings, point.machine);
        let Trials { tables, input, arena, notes, race, ways, .. } = self;
        let (branch, mut ending, mut script) = (&mut arena.at(point.tops), None, None);
        loop {
            let way = script.as_mut().and_then(Vec::pop);
            ways.extend(way.filter(|_| budget == usize::MAX));
            match branch.step(tables, &mut machine, (token.symbol, way), notes) {
                Stepped::Fed(Fed::Rejected) => return (Fed::Rejected, None),
                Stepped::Fed(fed) => {
                    *point = Point { machine, tops: branch.tops, cursor: after };
                    return (fed, ending);
                }
                Stepped::Forked(_) if way.is_some() => {}
                Stepped::Forked(_) if script.is_some() => return (Fed::Rejected, ending),
                Stepped::Forked(_) => {
                    let (fork, limit) = (
                        Reading::new(machine, branch.tops, after),
                        notes.steps.saturating_add(budget),
                    );
                    let track = &mut Track { tables, branch, notes, max_readings };
                    race.clear();
                    race.enter(track, fork, token);
                    while race.ending().is_none() && track.notes.steps < limit {
                        race.round(track, *input);
                    }
                    (ending, script, branch.tops) =
                        (race.ending(), Some(race.script(tables)), fork.tops);
                }
            }
        }
    }

    fn sight(&self, point: &Point) -> Sight {
        (self.tables.context(point.machine.row), self.tables.asks_scanner(point.machine.row))
    }

    fn lexeme_in(&mut self, cursor: &mut Cursor, point: &Point, sight: Sight) -> Lexeme {
        let Trials { tables, input, arena, notes, answers, .. } = self;
        let can_come = &mut |symbol| {
            let fits = arena.at(point.tops).fits(tables, point.machine, symbol, notes);
            answers.push((symbol, fits));
            fits
        };
        input.lexeme(
            cursor,
            &mut Outlook { context: sight.0, asks_scanner: sight.1, probe: Some(can_come) },
        )
    }

    /// What the parse at `point` reads at the cursor.
    pub fn lexeme(&mut self, cursor: &mut Cursor, point: &Point) -> Lexeme {
        self.answers.clear();
        self.lexeme_in(cursor, point, self.sight(point))
    }

    /// A run of invalid text is one token.
    fn read(&mut self, mut cursor: Cursor, point: &Point, sight: Sight) -> Ahead {
        let refusals = self.input.refusals();
        let mut ahead = loop {
            let before = cursor;
            let lexeme = self.lexeme_in(&mut cursor, point, sight);
            if !lexeme.is_skipped {
                break Ahead { token: lexeme.token, before, after: cursor };
            }
        };
        self.refusals += self.input.refusals() - refusals;
        let refusals = self.input.refusals();
        while ahead.token.symbol == Symbol::INVALID
            && !ahead.token.span.is_empty()
            && (sight.0 == self.tables.lexer.contexts || self.tables.lexer.contexts < 2)
        {
            let next = self.lexeme_in(&mut cursor, point, sight);
            if next.token.symbol != Symbol::INVALID
                || self.input.refusals() > refusals
                || next.token.span.is_empty()
                || next.token.span.start != ahead.token.span.end
            {
                break;
            }
            (ahead.token.span.end, ahead.after) = (next.token.span.end, cursor);
        }
        ahead
    }

    fn ahead_in(&mut self, cursor: Cursor, point: &Point, sight: Sight) -> Ahead {
        self.cache.resize(CACHED_TOKENS, None);
        let slot = cursor.offset.wrapping_add(sight.0 * 37) % CACHED_TOKENS;
        let (from, Trials { tables, arena, notes, cache, long_reads, .. }) =
            ((cursor, sight), &mut *self);
        let mut holds = |read: &&Read| {
            let mut fits = |symbol| arena.at(point.tops).fits(tables, point.machine, symbol, notes);
            read.from == from && read.answers.iter().all(|&(symbol, answer)| fits(symbol) == answer)
        };
        let cached = cache[slot].as_ref().filter(&mut holds);
        if let Some(read) = cached.or_else(|| long_reads.get(&from)?.iter().find(holds)) {
            return read.ahead;
        }
        self.answers.clear();
        let refusals = self.refusals;
        let ahead = self.read(cursor, point, sight);
        let read = Read { from, answers: core::mem::take(&mut self.answers), ahead };
        if ahead.after.offset - cursor.offset > LONG_READ || self.refusals > refusals {
            self.long_reads.entry(from).or_default().push(read);
        } else {
            self.cache[slot] = Some(read);
        }
        ahead
    }

    /// The next token, as the parse at `point` would read it from the cursor.
    pub fn ahead(&mut self, cursor: Cursor, point: &Point) -> Ahead {
        self.ahead_in(cursor, point, self.sight(point))
    }

    /// The token to leave out next: what the parser would read, or else any token at all.
    pub fn junk(&mut self, cursor: Cursor, point: &Point) -> Ahead {
        let ahead = self.ahead(cursor, point);
        match self.tables.lexer.contexts {
            all @ 2.. if ahead.token.symbol == Symbol::INVALID && !ahead.token.span.is_empty() => {
                self.ahead_in(ahead.before, point, (all, false))
            }
            _ => ahead,
        }
    }

    /// Whether the next token can be left out. Without one that changes the mode, all after it
    /// would be read as something else.
    pub fn keeps_mode(&mut self, point: &Point) -> bool {
        self.junk(point.cursor, point).after.modes == point.cursor.modes
    }

    /// Leaves `point` alone if the edit is rejected.
    pub fn apply(&mut self, point: &mut Point, edit: Edit) -> Fed {
        let (symbol, cursor) = match edit {
            Edit::Insert(insertion) => {
                // Where its name can come, a soft keyword would be a name that nobody wrote.
                let name = self.tables.shapes.soft_name(insertion.symbol);
                if name.is_some_and(|name| self.feed(&mut { *point }, name) != Fed::Rejected) {
                    return Fed::Rejected;
                }
                let mut cursor = point.cursor;
                self.input.supply(&mut cursor, insertion.symbol, insertion.change);
                (insertion.symbol, cursor)
            }
            Edit::Shift => {
                let ahead = self.ahead(point.cursor, point);
                (ahead.token.symbol, ahead.after)
            }
            Edit::Delete => {
                let junk = self.junk(point.cursor, point);
                if [Symbol::END, self.tables.stages.eof].contains(&junk.token.symbol) {
                    return Fed::Rejected;
                }
                point.cursor = self.input.leave_out(junk.before, junk.token, junk.after);
                return Fed::Shifted(0);
            }
        };
        if self.tables.needs.forks {
            return self.take(point, Token::empty(symbol, 0), cursor, TRIAL_RACE).0;
        }
        let mut branch = self.arena.at(point.tops);
        match branch.step(&self.tables, &mut point.machine, (symbol, None), &mut self.notes) {
            Stepped::Fed(Fed::Rejected) | Stepped::Forked(_) => Fed::Rejected,
            Stepped::Fed(fed) => {
                (point.tops, point.cursor) = (branch.tops, cursor);
                fed
            }
        }
    }

    /// The point after an edit, unless it is rejected.
    #[inline]
    pub fn after(&mut self, mut point: Point, edit: Edit) -> Option<Point> {
        // Every token is tried at every place, and one cell rules out most of them.
        if let Edit::Insert(insertion) = edit
            && self.tables.cell(point.machine.row, insertion.symbol) == Cell::ERROR
        {
            self.notes.steps += 1;
            return None;
        }
        (self.apply(&mut point, edit) != Fed::Rejected).then_some(point)
    }

    /// Equal for points that will, as far as can be seen cheaply, go on alike.
    pub fn fingerprint(&self, point: &Point) -> u64 {
        let mix = |hash: u64, part: usize| {
            (hash.rotate_left(23) ^ part as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        let parts = [point.machine.row.0 as usize, point.tops.depth, point.tops.hash as usize];
        point.cursor.essence().into_iter().chain(parts).fold(1, mix)
    }
}

/// Remembers fingerprints. It may forget one, which costs only time.
pub(super) struct Seen(Vec<u64>);

impl Seen {
    #[inline]
    pub fn new(slots: usize) -> Seen {
        Seen(alloc::vec![0; slots])
    }

    #[inline]
    pub fn is_new(&mut self, fingerprint: u64) -> bool {
        let slot = (fingerprint >> 32) as usize % self.0.len();
        core::mem::replace(&mut self.0[slot], fingerprint) != fingerprint
    }
}
