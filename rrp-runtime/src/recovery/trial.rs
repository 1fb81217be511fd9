//! Parses that can be tried from any point and thrown away.

use super::cost::{self, Cost};
use super::edits::Edit;
use super::habits::{self, Habits, NOWHERE, Sighting};
use super::page::{Indent, Page};
use super::reads::Reads;
use crate::driver::{Arena, Fed, Machine, Notes, Stepped, Token, Tops};
use crate::input::{Cursor, Input, Lexeme};
use crate::race::{Ending, Race, Reading, Track};
use crate::span::Span;
use alloc::vec::Vec;
use rrp_tables::{Cell, Needs, Symbol, Tables, Wording};

/// A trial looks ahead for no more steps than this at a fork, and then follows any reading.
const TRIAL_RACE: usize = 400;

/// A parse as it stands after a token.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub machine: Machine,
    pub tops: Tops,
    pub cursor: Cursor,
    /// What its lines have gone against the file's habits.
    pub misfit: Cost,
    /// The owner of the last line whose indentation did.
    pub odd_owner: usize,
    /// That line came right after the owner's own.
    pub is_style: bool,
    pub last_indent: Indent,
    /// A token that began a line was left out, so the next one begins it.
    pub carried: Option<Indent>,
}

impl Point {
    pub fn new(machine: Machine, cursor: Cursor) -> Point {
        Point {
            machine,
            tops: Tops::default(),
            cursor,
            misfit: 0,
            odd_owner: NOWHERE,
            is_style: false,
            last_indent: 0,
            carried: None,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Trial,
    /// A race runs to its end, and the winner's ways are kept.
    Real,
}

/// A point's end, its cursor's offset, and the indentation that it carries.
type Spot = (usize, usize, Option<Indent>);

/// How the last token with text stood on its line.
#[derive(Clone, Copy)]
pub(super) struct Seen {
    pub token: Token,
    pub sighting: Sighting,
    /// It is the first line of its owner whose indentation does not fit.
    pub is_suspect: bool,
    /// It is a later such line.
    pub is_again: bool,
}

pub(super) struct Trials<'a> {
    pub tables: Tables,
    pub input: &'a mut dyn Input,
    pub page: Page<'a>,
    pub arena: Arena,
    pub notes: Notes,
    pub reads: Reads,
    pub habits: Habits,
    pub seen: Option<Seen>,
    pub insertions: Vec<Symbol>,
    /// The offset of a completion.
    pub caret: Option<usize>,
    /// Tokens that searches for the end of an `error` item have passed, far from their errors.
    pub sought: usize,
    /// Steps that were taken beyond the budgets of single errors.
    pub far_steps: usize,
    /// Where a token was last supplied, and the start that it was given.
    placed: Option<(Spot, usize)>,
    max_readings: usize,
    /// The last race of a fork, and how it ended.
    pub race: Race,
    pub ending: Option<Ending>,
    /// Those that the real parse has taken at forks.
    pub ways: Vec<Cell>,
    /// What is left of the choices of its last race, the next last.
    pub script: Vec<Cell>,
}

impl<'a> Trials<'a> {
    pub fn new(
        tables: &Tables,
        text: &'a [u8],
        input: &'a mut dyn Input,
        max_readings: usize,
    ) -> Self {
        // No value is built here, so only walks need the trail.
        let tables =
            Tables { needs: Needs { trail: tables.needs.walks, ..tables.needs }, ..*tables };
        Trials {
            tables,
            input,
            page: Page::new(text),
            arena: Arena::default(),
            notes: Notes::default(),
            reads: Reads::default(),
            habits: Habits::default(),
            seen: None,
            insertions: Vec::new(),
            caret: None,
            sought: 0,
            far_steps: 0,
            placed: None,
            max_readings,
            race: Race::default(),
            ending: None,
            ways: Vec::new(),
            script: Vec::new(),
        }
    }

    /// Leaves the cursor alone, and all of `point` unless the token is shifted.
    pub fn feed(&mut self, point: &mut Point, symbol: Symbol) -> Fed {
        let mut branch = self.arena.at(point.tops);
        let token = Token::empty(symbol, point.machine.end);
        let fed = branch.feed(&self.tables, &mut point.machine, token, &mut self.notes);
        point.tops = branch.tops;
        fed
    }

    pub fn fits(&mut self, point: &Point, symbol: Symbol) -> bool {
        self.arena.at(point.tops).fits(&self.tables, point.machine, symbol, &mut self.notes)
    }

    /// Takes a token that ends at `after`, or leaves `point` alone.
    #[inline]
    pub fn take(
        &mut self,
        point: &mut Point,
        token: Token,
        after: &Cursor,
        purpose: Purpose,
    ) -> Fed {
        let (mut machine, mut branch) = (point.machine, self.arena.at(point.tops));
        let (mut tops, stepped);
        (stepped, tops) =
            (branch.step(&self.tables, &mut machine, (token, None), &mut self.notes), branch.tops);
        let fed = match stepped {
            Stepped::Fed(fed) => fed,
            Stepped::Forked(_) => self.pass_forks((&mut machine, &mut tops), token, after, purpose),
        };
        if fed != Fed::Rejected {
            (point.machine, point.tops, point.cursor) = (machine, tops, *after);
        }
        fed
    }

    /// Goes on from a fork in the way of the reading that gets furthest.
    fn pass_forks(
        &mut self,
        (machine, tops): (&mut Machine, &mut Tops),
        token: Token,
        after: &Cursor,
        purpose: Purpose,
    ) -> Fed {
        let Trials { tables, input, arena, notes, race, max_readings, .. } = self;
        let (branch, mut own_script) = (&mut arena.at(*tops), Vec::new());
        let script = if purpose == Purpose::Real { &mut self.script } else { &mut own_script };
        if script.is_empty() {
            let limit =
                if purpose == Purpose::Real { usize::MAX } else { notes.steps + TRIAL_RACE };
            let track = &mut Track { tables, branch, notes, max_readings: *max_readings };
            race.clear();
            race.enter(track, Reading::new(*machine, *tops, *after), token);
            while race.ending().is_none() && track.notes.steps < limit {
                race.round(track, *input);
            }
            (self.ending, *script, branch.tops) = (race.ending(), race.script(tables), *tops);
        }
        while let Some(way) = script.pop() {
            self.ways.extend((purpose == Purpose::Real).then_some(way));
            if let Stepped::Fed(fed) = branch.step(tables, machine, (token, Some(way)), notes) {
                *tops = branch.tops;
                return fed;
            }
        }
        Fed::Rejected
    }

    /// Where the rule starts that was open before the last token, which went onto `below` symbols.
    #[inline]
    pub fn owner(&self, point: &Point, below: usize) -> Option<usize> {
        self.notes.closed.or_else(|| {
            self.arena
                .marks(point.tops)
                .find(|(mark, _)| mark.height < below)
                .map(|(mark, _)| mark.start)
        })
    }

    /// Adds to the point's misfit what the token that it has just taken costs.
    #[inline]
    pub fn judge(&mut self, point: &mut Point, token: Token, indent: Option<Indent>, below: usize) {
        let carried = point.carried.take().filter(|_| indent.is_none());
        let line =
            indent.or(carried).map(|indent| (indent, self.owner(point, below).unwrap_or(NOWHERE)));
        let sighting = self.habits.sight(&self.tables, &self.page, token, self.notes.shift, line);
        let (mut odd, mut is_again) = (self.habits.odd_indent(sighting), false);
        if let Some((own, owner)) = line.filter(|_| odd > 0) {
            is_again = core::mem::replace(&mut point.odd_owner, owner) == owner;
            // A block whose very first line is not indented may just be written so.
            point.is_style = if is_again {
                point.is_style
            } else {
                own == point.last_indent && !sighting.is_direct
            };
        }
        self.seen =
            Some(Seen { token, sighting, is_suspect: odd >= cost::SUSPECT && !is_again, is_again });
        if is_again {
            odd = if point.is_style { 0 } else { odd / cost::ODD_AGAIN_DIVISOR };
        }
        odd += if carried.is_some() && sighting.is_direct { cost::JOINED_LINES } else { 0 };
        point.last_indent = line.map_or(point.last_indent, |line| line.0);
        point.misfit = point.misfit.saturating_add(odd + self.habits.odd_break(sighting));
    }

    #[inline]
    fn take_and_judge(
        &mut self,
        point: &mut Point,
        token: Token,
        indent: Option<Indent>,
        after: &Cursor,
    ) -> Fed {
        let fed = self.take(point, token, after, Purpose::Trial);
        if let (Fed::Shifted(below), false) = (fed, token.span.is_empty()) {
            self.judge(point, token, indent, below);
        }
        fed
    }

    /// Whether the next token is the one that is being typed, or the first after the caret.
    pub fn is_at_caret(&mut self, point: &Point) -> bool {
        self.caret.is_some_and(|offset| {
            point.cursor.offset <= offset && offset <= self.junk(point.cursor, point).token.span.end
        })
    }

    /// Takes the next token, or leaves `point` alone.
    pub fn shift(&mut self, point: &mut Point) -> Fed {
        let ahead = self.ahead(point.cursor, point);
        self.seen = None;
        self.take_and_judge(point, ahead.token, ahead.indent, &ahead.after)
    }

    /// A token that is supplied stands where one that was left out did; or on a lost line, if the next
    /// is deeper than the last; or else after the last token.
    pub fn place(&mut self, point: &Point, symbol: Symbol) -> Token {
        let (end, key) =
            (point.machine.end, (point.machine.end, point.cursor.offset, point.carried));
        if let Some((_, start)) = self.placed.filter(|placed| placed.0 == key) {
            return Token { symbol, span: Span { start, end } };
        }
        let next = self.next_with_text(point);
        let start = match (point.carried, next.indent) {
            (Some(_), _) => {
                self.page.margin(self.page.line(point.cursor.offset.saturating_sub(1))).1
            }
            (None, Some(block))
                if block > self.page.margin(self.page.line(end.saturating_sub(1))).0 =>
            {
                habits::lost_line(block)
            }
            _ => end,
        };
        self.placed = Some((key, start));
        Token { symbol, span: Span { start, end } }
    }

    fn insert(&mut self, point: &mut Point, symbol: Symbol) -> Fed {
        let (token, mut cursor) = (self.place(point, symbol), point.cursor);
        self.input.supply(&mut cursor, symbol);
        let fed = self.take(point, token, &cursor, Purpose::Trial);
        if let (Fed::Shifted(below), Some(_)) = (fed, point.carried) {
            self.judge(point, token, None, below);
        }
        fed
    }

    /// Whether the token that was taken last usually begins a line.
    pub fn begins_lines(&mut self, symbol: Symbol) -> bool {
        let sighting = self.habits.sight(
            &self.tables,
            &self.page,
            Token::empty(symbol, 0),
            self.notes.shift,
            None,
        );
        self.habits.begins_lines(sighting)
    }

    /// Leaves `point` alone if the edit is rejected.
    pub fn apply(&mut self, point: &mut Point, edit: Edit) -> Fed {
        match edit {
            Edit::Shift => self.shift(point),
            Edit::Insert(insertion) => self.insert(point, insertion),
            Edit::Delete => {
                let junk = self.junk(point.cursor, point);
                if [Symbol::END, self.tables.stages.eof].contains(&junk.token.symbol) {
                    return Fed::Rejected;
                }
                point.cursor = self.input.leave_out(junk.before, junk.token, junk.after);
                let is_closer = self.tables.wording.is(junk.token.symbol, Wording::CLOSES);
                point.carried = junk.indent.filter(|_| !is_closer).or(point.carried);
                Fed::Shifted(0)
            }
            Edit::Realign(how) => point.cursor.realigned(how).map_or(Fed::Rejected, |cursor| {
                point.cursor = cursor;
                Fed::Shifted(0)
            }),
            Edit::ReadAs { symbol, is_skipped, end } => {
                let ahead = self.ahead(point.cursor, point);
                let token = Token { symbol, span: Span { start: ahead.token.span.start, end } };
                let after = self.input.read_as(ahead.before, Lexeme { token, is_skipped });
                if is_skipped || symbol == Symbol::INVALID {
                    point.cursor = after;
                    return Fed::Shifted(0);
                }
                self.take_and_judge(point, token, ahead.indent, &after)
            }
        }
    }

    /// The point after these edits, unless one is rejected.
    pub fn after(&mut self, mut point: Point, edits: &[Edit]) -> Option<Point> {
        edits.iter().all(|&edit| self.apply(&mut point, edit) != Fed::Rejected).then_some(point)
    }

    /// The point after a token that nothing in the text hints at.
    #[inline]
    pub fn after_guess(&mut self, point: &Point, insertion: Symbol) -> Option<Point> {
        // Every token is tried at every place, and one cell rules out most of them.
        if self.tables.cell(point.machine.row, insertion) == Cell::ERROR {
            return None;
        }
        if self.opens_mode(point, insertion) && !self.tables.wording.is(insertion, Wording::LITERAL)
        {
            return None;
        }
        // Where its name can come, a soft keyword would be a name that nobody wrote.
        let name = self.tables.shapes.soft_name(insertion);
        if name.is_some_and(|name| self.fits(point, name)) {
            None
        } else {
            self.after(*point, &[Edit::Insert(insertion)])
        }
    }

    /// Whether the token opens a string or the like, in which any text would go down as right.
    pub fn opens_mode(&self, point: &Point, token: Symbol) -> bool {
        self.tables.lexer.change(point.cursor.mode, token).target().is_some()
            && !self.tables.wording.is(token, Wording::OPENS)
    }
}

/// Equal for points that will, as far as can be seen cheaply, go on alike.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Fingerprint(u64);

impl Fingerprint {
    pub fn of(point: &Point) -> Fingerprint {
        Fingerprint::of_top(point).with(point.tops.hash as usize)
    }

    /// It tells nothing of the open rules but their number.
    pub fn of_top(point: &Point) -> Fingerprint {
        let top = Fingerprint(1).with(point.machine.row.0 as usize).with(point.tops.depth);
        point.cursor.essence().into_iter().fold(top, Fingerprint::with)
    }

    pub fn with(self, part: usize) -> Fingerprint {
        Fingerprint((self.0.rotate_left(23) ^ part as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15))
    }
}

/// Remembers fingerprints. It may forget one, which costs only time.
pub(super) struct Visited(Vec<Fingerprint>);

impl Visited {
    pub fn new(slots: usize) -> Visited {
        Visited(alloc::vec![Fingerprint::default(); slots])
    }

    pub fn is_new(&mut self, fingerprint: Fingerprint) -> bool {
        let slot = (fingerprint.0 >> 32) as usize % self.0.len();
        core::mem::replace(&mut self.0[slot], fingerprint) != fingerprint
    }
}
