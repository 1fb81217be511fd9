//! How a file is laid out, as learnt from the file itself.
//!
//! Each token is seen against the line on which its *owner* began: the innermost rule that was open
//! before it. In most files a closer is level with that line, the first statement of a block is indented,
//! and the next is level with the first. Where an `end` is lost, the parse gives the lines after it the
//! wrong owners, and so they go against those habits. A habit starts from what the grammar suggests, and
//! gives way as the file shows otherwise.

use super::cost::{self, Cost};
use super::owner::Owner;
use super::page::{Indent, Page};
use crate::driver::Token;
use alloc::vec::Vec;
use core::cmp::Ordering;
use rrp_tables::{Cell, Readback, Row, Symbol, Tables, Wording};

/// What the grammar does not suggest is learnt only once in so many lines, since one slip may misplace many.
const LINES_APART: usize = 30;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Alignment {
    Outdented,
    Level,
    Indented,
}

/// How one token stands on its line.
#[derive(Clone, Copy)]
pub(super) struct Sighting {
    /// The index of its habit.
    habit: usize,
    /// None unless the token begins a line.
    pub owner: Option<Owner>,
    /// Its indentation against that of the owner's line, and whether the owner begins that line.
    alignment: Option<(Alignment, bool)>,
    /// The token is the owner's own, and begins no rule.
    pub is_direct: bool,
}

/// How one kind of token is laid out. A literal that goes on with a rule has a habit of its own; all other
/// tokens share that of the state in which they come.
#[derive(Clone, Copy, Default)]
struct Habit {
    is_known: bool,
    /// How often it was within a line, and how often it began one.
    places: [u32; 2],
    /// For an owner within a line and for one that begins its line: how often each alignment was seen.
    seen: [[u32; 3]; 2],
    suggested: [[bool; 3]; 2],
    /// The last owner and alignment that were learnt from, so that one owner teaches each thing once.
    last: Option<(Owner, Alignment)>,
    /// The first line on which something that was not suggested counts again.
    next_odd: usize,
}

#[derive(Default)]
pub(super) struct Habits(Vec<Habit>);

/// In half bits: how rare a thing is that was seen `count` times in `total`.
fn surprise(count: u32, total: u32) -> Cost {
    let ratio = (16 * u64::from(total) + 16) / (4 * u64::from(count) + 1);
    ratio.saturating_mul(ratio).max(16).ilog2() as Cost - 4
}

/// Whether the state can end a rule that has begun, as one in a list of statements can.
fn may_end(tables: &Tables, row: Row) -> bool {
    (0..tables.tokens as u32).map(|token| tables.cell(row, Symbol(token))).any(|cell| {
        cell.has(Cell::REDUCES)
            && !cell.has(Cell::MOVES)
            && tables.reduction(cell).readback() != Readback::Empty
    })
}

impl Habits {
    /// The token was shifted in this state by this cell. If that begins a line, `line` has its indentation and its owner.
    #[inline]
    pub fn sight(
        &mut self,
        tables: &Tables,
        page: &Page<'_>,
        token: Token,
        (row, cell): (Row, Cell),
        line: Option<(Indent, Owner)>,
    ) -> Sighting {
        let begins_rule = cell.has(Cell::PUSHES)
            || cell.has(Cell::REDUCES) && tables.reduction(cell).readback() == Readback::Single;
        let is_direct = !begins_rule
            && !cell.has(Cell::AS_NAME)
            && tables.wording.is(token.symbol, Wording::LITERAL);
        let habit =
            if is_direct { token.symbol.index() } else { tables.tokens + tables.state_index(row) };
        if !self.0.get(habit).is_some_and(|habit| habit.is_known) {
            self.suggest(
                habit,
                match is_direct {
                    true => [[false, true, !tables.wording.is(token.symbol, Wording::CLOSES)]; 2],
                    false => {
                        let is_list = may_end(tables, row);
                        [[false, false, true], [false, is_list, !is_list]]
                    }
                },
            );
        }
        let alignment = line.filter(|_| page.is_indented).and_then(|(indent, owner)| {
            let (owner_indent, owner_leads) = match owner {
                Owner::None => return None,
                Owner::LostLine(block) => (indent.min(block - 1), false),
                Owner::At(start) => {
                    let (owner_indent, first) = page.margin(page.line(start));
                    (owner_indent, first == start)
                }
            };
            let alignment = match indent.cmp(&owner_indent) {
                Ordering::Less => Alignment::Outdented,
                Ordering::Equal => Alignment::Level,
                Ordering::Greater => Alignment::Indented,
            };
            Some((alignment, owner_leads && !is_direct))
        });
        Sighting { habit, owner: line.map(|line| line.1), alignment, is_direct }
    }

    fn suggest(&mut self, habit: usize, suggested: [[bool; 3]; 2]) {
        self.0.resize(self.0.len().max(habit + 1), Habit::default());
        self.0[habit] = Habit { is_known: true, suggested, ..Habit::default() };
    }

    #[inline]
    pub fn learn(&mut self, page: &Page<'_>, token: Token, sighting: Sighting) {
        let habit = &mut self.0[sighting.habit];
        let place = &mut habit.places[usize::from(sighting.owner.is_some())];
        *place = place.saturating_add(1);
        if let Some((owner, (alignment, owner_leads))) = sighting.owner.zip(sighting.alignment)
            && habit.last.replace((owner, alignment)) != Some((owner, alignment))
        {
            if !habit.suggested[usize::from(owner_leads)][alignment as usize] {
                let line = page.line(token.span.start);
                if line < habit.next_odd {
                    return;
                }
                habit.next_odd = line + LINES_APART;
            }
            let seen = &mut habit.seen[usize::from(owner_leads)][alignment as usize];
            *seen = (*seen + 1).min(u32::MAX / 8);
        }
    }

    /// Whether such a token usually begins a line.
    pub fn begins_lines(&self, sighting: Sighting) -> bool {
        let [within, first] = self.0[sighting.habit].places;
        first > within
    }

    /// The cost of a line break where there is seldom one, or of none where there nearly always is one.
    #[inline]
    pub fn odd_break(&self, sighting: Sighting) -> Cost {
        let (places, place) =
            (self.0[sighting.habit].places, usize::from(sighting.owner.is_some()));
        if places[place] >= places[1 - place] {
            return 0;
        }
        cost::of_odd_break(surprise(places[place], places[0].saturating_add(places[1])))
    }

    /// The cost of an indentation that is seldom seen. Once proves nothing: that may be the slip.
    #[inline]
    pub fn odd_indent(&self, sighting: Sighting) -> Cost {
        let Some((alignment, owner_leads)) = sighting.alignment else { return 0 };
        let (habit, side) = (&self.0[sighting.habit], usize::from(owner_leads));
        let counts = [0, 1, 2].map(|at| match habit.suggested[side][at] {
            true => habit.seen[side][at] + cost::SUGGESTED,
            false => habit.seen[side][at].saturating_sub(1),
        });
        cost::of_odd_indent(surprise(counts[alignment as usize], counts.iter().sum()))
    }
}
