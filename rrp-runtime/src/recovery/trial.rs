//! Parses that can be tried from any point and thrown away.

use super::ahead::Reads;
use super::cost::{self, Cost};
use super::edits::Edit;
use super::habits::{Habits, Sighting};
use super::owner::{Owner, OwnerTag};
use super::page::{Indent, Page};
use crate::driver::{Arena, Fed, Head, Machine, Stepped, Token, Tops};
use crate::input::{Cursor, Lexeme};
use crate::links::Link;
use crate::outline::{Drawable, Outline};
use crate::scout::{Goal, Past, Reading, Scout, Standing};
use crate::span::Span;
use alloc::vec::Vec;
use core::ops::Range;
use rrp_tables::{Cell, Symbol, Tables, Wording};

/// At a fork, a trial has the scout look ahead for no more steps than this, and then follows any reading.
const TRIAL_LOOKAHEAD: usize = 400;

/// A parse as it stands after a token. It is copied for each trial, which up to 128 bytes takes no call.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub machine: Machine,
    pub tops: Tops,
    pub cursor: Cursor,
    /// The ways that it has taken at forks, in the scout's log.
    pub choices: Link,
    /// What its lines have cost for going against the file's habits.
    pub misfit: Cost,
    /// The owner of the last line whose indentation went against them.
    pub odd_owner: OwnerTag,
    /// The first such line of that owner came right after the owner's first line, and was level with it.
    pub is_style: bool,
    /// The indentation of its last line.
    pub last_indent: Indent,
    /// The indentation of a line whose first token was left out, so that the next token begins it.
    pub carried: Option<Indent>,
}

const _: () = assert!(size_of::<Point>() <= 128);

impl Point {
    pub fn new(machine: Machine, cursor: Cursor) -> Point {
        Point {
            machine,
            tops: Tops::default(),
            cursor,
            choices: Link::EMPTY,
            misfit: 0,
            odd_owner: Owner::None.tag(),
            is_style: false,
            last_indent: 0,
            carried: None,
        }
    }

    #[inline]
    pub fn head(&self) -> Head {
        Head { machine: self.machine, tops: self.tops }
    }
}

/// Who takes a token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Trial,
    /// The one parse whose pieces are kept. At a fork, the scout looks ahead as far as it has to.
    Real,
}

/// All that decides where a token is supplied: a point's end, its cursor's offset, and what it carries.
type Placing = (usize, usize, Option<Indent>);

/// How the last token with text stood on its line.
#[derive(Clone, Copy)]
pub(super) struct Seen {
    pub token: Token,
    pub sighting: Sighting,
    /// It is the first line of its owner whose indentation costs anything, and the first that costs much.
    pub is_newly_odd: bool,
    pub is_suspect: bool,
    /// It is a later such line.
    pub is_again: bool,
}

/// What all parses of one recovery share.
pub(super) struct Trials<'a> {
    pub tables: Tables,
    pub input: &'a mut dyn Drawable,
    pub outline: Outline,
    pub page: Page<'a>,
    pub arena: Arena,
    pub reads: Reads,
    pub habits: Habits,
    /// None unless the last token that was taken has text.
    pub seen: Option<Seen>,
    /// The tokens that a repair may supply.
    pub insertions: Vec<Symbol>,
    /// A recovery for values also searches as for a tree. These are the insertions of the search that is not running.
    pub other_insertions: Vec<Symbol>,
    /// The text in which the word of a completion may begin. It ends at the caret.
    pub near_caret: Option<Range<usize>>,
    /// Tokens that searches for the end of an `error` item have passed, far from their errors.
    pub sought: usize,
    /// Steps that were taken beyond the budgets of single errors.
    pub far_steps: usize,
    /// Where a token was last supplied, and the start that it was given.
    placed: Option<(Placing, usize)>,
    pub scout: Scout,
    /// How the scout's readings stood, if it was sent ahead for the real parse's last token.
    pub standing: Option<Standing>,
    /// The ways that the scout has decided and the real parse has yet to take, the next last.
    pub script: Vec<(Cell, Link)>,
}

impl<'a> Trials<'a> {
    pub fn new(
        tables: &Tables,
        text: &'a [u8],
        (input, outline): (&'a mut dyn Drawable, Outline),
        max_readings: usize,
    ) -> Self {
        Trials {
            tables: *tables,
            input,
            outline,
            page: Page::new(text),
            arena: Arena::default(),
            reads: Reads::default(),
            habits: Habits::default(),
            seen: None,
            insertions: Vec::new(),
            other_insertions: Vec::new(),
            near_caret: None,
            sought: 0,
            far_steps: 0,
            placed: None,
            scout: Scout::new(Goal::Whole, max_readings),
            standing: None,
            script: Vec::new(),
        }
    }

    /// Feeds a token that is not in the input, in any way that there is. The cursor stays where it is.
    pub fn feed(&mut self, point: &mut Point, symbol: Symbol) -> Fed {
        let (mut head, token) = (point.head(), Token::empty(symbol, point.machine.end));
        let fed = self.arena.branch().feed(&self.tables, &mut head, token);
        (point.machine, point.tops) = (head.machine, head.tops);
        fed
    }

    pub fn fits(&mut self, point: &Point, symbol: Symbol) -> bool {
        self.arena.branch().fits(&self.tables, point.head(), symbol)
    }

    /// Whether the token can come, and not only in a known mistake.
    pub fn offers(&mut self, point: &Point, symbol: Symbol) -> bool {
        self.arena.branch().offers(&self.tables, point.head(), symbol)
    }

    /// Takes a token that ends at the cursor `after`. If it is rejected, `point` stays as it was.
    #[inline]
    pub fn take(
        &mut self,
        point: &mut Point,
        token: Token,
        after: &Cursor,
        purpose: Purpose,
    ) -> Fed {
        let (mut head, mut choices) = (point.head(), point.choices);
        let fed = match self.arena.branch().step(&self.tables, &mut head, token, None) {
            Stepped::Fed(fed) => fed,
            Stepped::Forked => self.pass_forks((&mut head, &mut choices), token, after, purpose),
        };
        if fed != Fed::Rejected {
            if head.tops.detours > point.tops.detours {
                point.misfit = point.misfit.saturating_add(cost::KNOWN_MISTAKE);
            }
            (point.machine, point.tops) = (head.machine, head.tops);
            (point.cursor, point.choices) = (*after, choices);
        }
        fed
    }

    /// Goes on from a fork, by the ways of the reading that the scout finds to get furthest.
    fn pass_forks(
        &mut self,
        (head, choices): (&mut Head, &mut Link),
        token: Token,
        after: &Cursor,
        purpose: Purpose,
    ) -> Fed {
        let Trials { tables, input, arena, scout, .. } = self;
        let (branch, mut trial_script) = (&mut arena.branch(), Vec::new());
        let script = if purpose == Purpose::Real { &mut self.script } else { &mut trial_script };
        if script.is_empty() {
            let limit =
                (purpose == Purpose::Trial).then_some(branch.arena.notes.steps + TRIAL_LOOKAHEAD);
            scout.clear();
            scout.log.forget_lexemes();
            scout.enter(
                tables,
                branch,
                Reading::new(*head, *after, Past::of_choices(*choices)),
                token,
            );
            while matches!(scout.standing(), Standing::Open)
                && limit.is_none_or(|limit| branch.arena.notes.steps < limit)
            {
                scout.round(tables, branch, *input);
            }
            self.standing = Some(scout.standing());
            let leader = scout.leader(tables).map_or(*choices, |leader| leader.past.choices);
            script.extend(scout.log.ways(&tables.forks, *choices, leader));
        }
        while let Some((way, link)) = script.pop() {
            *choices = link;
            if let Stepped::Fed(fed) = branch.step(tables, head, token, Some(way)) {
                return fed;
            }
        }
        Fed::Rejected
    }

    /// The owner of the token that the point has just taken, and that went onto `below` symbols.
    #[inline]
    pub fn owner(&self, point: &Point, below: usize) -> Owner {
        let open =
            || self.arena.marks(point.tops).find(|mark| mark.height < below).map(|mark| mark.start);
        self.arena.notes.closed.or_else(open).map_or(Owner::None, Owner::starting_at)
    }

    /// Adds to the point's misfit what the token that it has just taken costs.
    #[inline]
    pub fn judge(&mut self, point: &mut Point, token: Token, indent: Option<Indent>, below: usize) {
        let carried = point.carried.take().filter(|_| indent.is_none());
        let line = indent.or(carried).map(|indent| (indent, self.owner(point, below)));
        let sighting =
            self.habits.sight(&self.tables, &self.page, token, self.arena.notes.shift, line);
        let (mut odd, mut is_again) = (self.habits.odd_indent(sighting), false);
        if let Some((indent, owner)) = line.filter(|_| odd > 0) {
            is_again = core::mem::replace(&mut point.odd_owner, owner.tag()) == owner.tag();
            // A block whose very first line is not indented may just be written so.
            point.is_style = if is_again {
                point.is_style
            } else {
                indent == point.last_indent && !sighting.is_direct
            };
        }
        let (is_newly_odd, is_suspect) = (odd > 0 && !is_again, odd >= cost::SUSPECT && !is_again);
        self.seen = Some(Seen { token, sighting, is_newly_odd, is_suspect, is_again });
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
        self.near_caret.clone().is_some_and(|Range { end: offset, .. }| {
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
                Owner::start_of_lost_line(block)
            }
            _ => end,
        };
        self.placed = Some((key, start));
        Token { symbol, span: Span { start, end } }
    }

    fn insert(&mut self, point: &mut Point, symbol: Symbol) -> Fed {
        let (token, mut cursor) = (self.place(point, symbol), point.cursor);
        self.input.supply(&mut cursor, symbol);
        let before = *point;
        let fed = self.take(point, token, &cursor, Purpose::Trial);
        let is_offered =
            point.tops.detours == before.tops.detours && !self.arena.notes.is_only_name;
        if self.tables.needs.mistakes && !is_offered {
            *point = before;
            return Fed::Rejected;
        }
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
            self.arena.notes.shift,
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
                if self.tables.stages.is_end(junk.token.symbol) {
                    return Fed::Rejected;
                }
                point.cursor = self.input.leave_out(junk.before, junk.token, junk.after);
                let is_closer = self.tables.wording.is(junk.token.symbol, Wording::CLOSES);
                point.carried = junk.indent.filter(|_| !is_closer).or(point.carried);
                if self.tables.wording.is(junk.token.symbol, Wording::CLOSES | Wording::KEYWORD)
                    && let Some(indent) = junk.indent.filter(|&indent| indent < point.last_indent)
                {
                    point.misfit = point.misfit.saturating_add(cost::ENDS_A_BLOCK);
                    point.last_indent = indent;
                }
                Fed::Shifted(0)
            }
            Edit::Realign(how) => point.cursor.realigned(how).map_or(Fed::Rejected, |cursor| {
                point.cursor = cursor;
                Fed::Shifted(0)
            }),
            Edit::ReadAs { symbol, is_skipped, end } => {
                let ahead = self.ahead(point.cursor, point);
                let token = Token { symbol, span: Span { start: ahead.token.span.start, end } };
                let after =
                    self.input.read_as(ahead.before, Lexeme::new(symbol, token.span, is_skipped));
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
        let is_taken = edits.iter().all(|&edit| self.apply(&mut point, edit) != Fed::Rejected);
        is_taken.then(|| self.identified(point))
    }

    /// The point as it is to be compared with others, whose scanners may have seen other tokens.
    #[inline]
    pub fn identified(&mut self, mut point: Point) -> Point {
        if self.tables.stages.has_scanner() {
            self.input.identify(&mut point.cursor);
        }
        point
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
