//! Trials: parses on states alone, which can begin anywhere and be thrown away.

use super::branch::TrialStacks;
use super::{
    Arena, Branch, Builder, Climb, Handle, Head, Machine, Mistake, Outcome, Stacks, Stop, Token,
};
use alloc::vec::Vec;
use core::convert::Infallible;
use rrp_tables::{Cell, Row, Symbol, Tables};

/// What has come of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fed {
    /// With the number of symbols below the token.
    Shifted(usize),
    Accepted,
    Rejected,
}

pub(crate) enum Stepped {
    Fed(Fed),
    /// The parse stands at a fork, and has not taken the token yet.
    Forked,
}

/// The states in which trials have looked a token up.
#[derive(Default)]
pub(crate) struct Lookups {
    pub rows: Vec<Row>,
    /// If not, only those count that come after the last reduction which ended an earlier token. The others are
    /// states that a leap may pass.
    pub wants_all: bool,
    /// How many of the rows are those of earlier steps, as of the other ways of a fork.
    earlier: usize,
}

impl Lookups {
    #[inline]
    pub fn new(wants_all: bool) -> Lookups {
        Lookups { wants_all, ..Lookups::default() }
    }
}

/// What trials tell besides their verdicts. All but `steps` is about the last token.
#[derive(Default)]
pub(crate) struct Notes {
    /// Tokens fed and reductions made so far. Recovery's budgets count these.
    pub steps: usize,
    /// None unless they are wanted.
    pub lookups: Option<Lookups>,
    /// The token was shifted as a soft keyword that can only be a name.
    pub is_only_name: bool,
    /// The state that the token was shifted in, and the cell that did so.
    pub shift: (Row, Cell),
    /// Where the innermost rule starts that the token ended, of those that are more than that token.
    pub closed: Option<usize>,
    token: Symbol,
    /// Those of the trial under way, and whether one more rejects the token.
    detours: u32,
    shuns_detours: bool,
    /// The state in which the trial is to halt.
    goal: Option<Row>,
    /// The state of the last lookup.
    row: Row,
    /// How many symbols wait, and the fewest that did before the shift.
    height: usize,
    least_height: usize,
}

impl Builder for Notes {
    type Error = Infallible;
    const CLIMBS: bool = true;
    const SEES_DETOURS: bool = true;

    #[inline]
    fn reduce(&mut self, handle: Handle<'_>) -> Outcome<Infallible> {
        self.steps += 1;
        self.height = self.height + 1 - handle.symbols;
        if self.closed.is_none() && handle.symbols > 1 {
            self.closed = Some(handle.start);
        }
        if let Some(Lookups { rows, wants_all: false, earlier }) = &mut self.lookups
            && self.height < self.least_height
        {
            self.least_height = self.height;
            rows.truncate(*earlier);
        }
        Ok(())
    }

    #[inline]
    fn climb(&mut self, climb: Climb<'_>) -> Outcome<Infallible> {
        self.steps += (climb.to - climb.from) as usize;
        Ok(())
    }

    #[inline]
    fn consult(&mut self, row: Row, symbol: Symbol, _cell: Cell) {
        self.row = row;
        if let Some(lookups) = &mut self.lookups
            && symbol == self.token
            && !lookups.rows.contains(&row)
        {
            lookups.rows.push(row);
        }
    }

    #[inline]
    fn tolerates(&mut self, _mistake: Mistake) -> bool {
        true
    }

    #[inline]
    fn takes_detour(&mut self) -> bool {
        self.detours = self.detours.saturating_add(1);
        !self.shuns_detours
    }

    #[inline]
    fn halts_in(&self, row: Row) -> bool {
        self.goal == Some(row)
    }
}

impl Branch<'_> {
    /// Feeds a token up to the next fork. If `head` stands at a fork, `way` is the one to take there.
    /// A token that is rejected leaves `head` as it was.
    ///
    /// All trials share this one copy of the driver, to stay small.
    #[inline(never)]
    pub fn step(
        &mut self,
        tables: &Tables,
        head: &mut Head,
        token: Token,
        mut way: Option<Cell>,
    ) -> Stepped {
        debug_assert!(way.is_none() || tables.cell(head.machine.row, token.symbol).is_fork());
        let (Head { mut machine, tops }, fill, mut below) = (*head, self.arena.fill(), 0);
        let Arena { entries, notes } = &mut *self.arena;
        entries.leaps.is_off = notes.lookups.as_mut().is_some_and(|lookups| {
            lookups.earlier = lookups.rows.len();
            lookups.wants_all
        });
        (notes.steps, notes.token, notes.is_only_name) = (notes.steps + 1, token.symbol, false);
        (notes.height, notes.least_height, notes.detours) =
            (machine.height, machine.height, tops.detours);
        let shift = |notes: &mut Notes, cell: Cell| {
            (notes.is_only_name, notes.shift) = (cell.has(Cell::AS_NAME), (notes.row, cell));
            (below, notes.closed, notes.least_height) = (notes.height, None, 0);
            notes.height += 1;
        };
        let (base_marks, base_trail) = (self.base_marks, self.base_trail);
        let mut stacks =
            TrialStacks { base_marks, base_trail, entries, tops, keeps_steps: tables.needs.walks };
        let fed = machine.feed(tables, &mut stacks, notes, token, shift, |_, _| way.take());
        stacks.entries.leaps.end_descent();
        stacks.tops.detours = notes.detours;
        let stepped = match fed {
            Ok(()) => Stepped::Fed(Fed::Shifted(below)),
            Err(Stop::Forked | Stop::Halted) => Stepped::Forked,
            Err(Stop::Accepted) => {
                head.tops.detours = notes.detours;
                return Stepped::Fed(Fed::Accepted);
            }
            Err(_) => {
                self.arena.cut(fill);
                return Stepped::Fed(Fed::Rejected);
            }
        };
        *head = Head { machine, tops: stacks.tops };
        stepped
    }

    /// Makes the reductions for a token up to the state `goal`. False if they do not lead there, or only by a fork.
    #[inline]
    pub fn reduce_to(&mut self, tables: &Tables, head: &mut Head, token: Token, goal: Row) -> bool {
        self.arena.notes.goal = Some(goal);
        let stepped = self.step(tables, head, token, None);
        self.arena.notes.goal = None;
        matches!(stepped, Stepped::Forked) && head.machine.row == goal
    }

    /// Takes the token in any one of the ways that there are; a soft keyword as a keyword, if it can be.
    /// It decides nothing, since it looks at no further token: that is the scout's job.
    #[inline]
    pub fn feed(&mut self, tables: &Tables, head: &mut Head, token: Token) -> Fed {
        let mut at_fork = *head;
        match self.step(tables, &mut at_fork, token, None) {
            Stepped::Forked if tables.needs.forks => {
                self.feed_at_fork(tables, (head, at_fork), token)
            }
            Stepped::Forked => unreachable!("the grammar has no fork"),
            Stepped::Fed(fed) => {
                *head = at_fork;
                fed
            }
        }
    }

    #[inline]
    fn feed_at_fork(
        &mut self,
        tables: &Tables,
        (head, first): (&mut Head, Head),
        token: Token,
    ) -> Fed {
        /// No race would have room for the readings of more forks than this.
        const MAX_FORKS: usize = 1 << 12;
        /// Once the token is known to fit, further forks only refine the wording of an error.
        const FORKS_FOR_WORDING: usize = 8;
        let wanted = self
            .arena
            .notes
            .lookups
            .as_ref()
            .map_or(0, |lookups| if lookups.wants_all { MAX_FORKS } else { FORKS_FOR_WORDING });
        let (mut best, mut is_only_name) = (Fed::Rejected, true);
        let (mut forks, mut done) = (alloc::vec![first], 0);
        while let Some(&at_fork) = forks.get(done) {
            done += 1;
            for way in tables.forks.ways_of(tables.cell(at_fork.machine.row, token.symbol)) {
                let mut after = at_fork;
                match self.step(tables, &mut after, token, Some(tables.forks.way(way))) {
                    Stepped::Fed(fed) if fed != Fed::Rejected && is_only_name => {
                        (best, *head, is_only_name) = (fed, after, self.arena.notes.is_only_name);
                    }
                    Stepped::Fed(_) => {}
                    Stepped::Forked => {
                        let is_known = forks[done..]
                            .iter()
                            .any(|&known| self.are_alike(tables, [known, after]));
                        forks.extend((!is_known && forks.len() < MAX_FORKS).then_some(after));
                    }
                }
            }
            if !is_only_name && done >= wanted {
                break;
            }
        }
        self.arena.notes.is_only_name = is_only_name;
        best
    }

    /// Whether the token can come next. The trial leaves nothing behind but its notes.
    #[inline]
    pub fn fits(&mut self, tables: &Tables, mut head: Head, symbol: Symbol) -> bool {
        if tables.cell(head.machine.row, symbol) == Cell::ERROR {
            return false;
        }
        let fill = self.arena.fill();
        let fed = self.feed(tables, &mut head, Token::empty(symbol, 0));
        self.arena.cut(fill);
        fed != Fed::Rejected
    }

    /// Whether the token can come next without a detour.
    #[inline]
    pub fn offers(&mut self, tables: &Tables, head: Head, symbol: Symbol) -> bool {
        self.arena.notes.shuns_detours = true;
        let fits = self.fits(tables, head, symbol);
        self.arena.notes.shuns_detours = false;
        fits
    }
}

impl Arena {
    /// Whether the token can come next in a real parse. It ends all earlier trials.
    #[inline]
    pub fn fits_over(
        &mut self,
        tables: &Tables,
        machine: Machine,
        stacks: &mut Stacks,
        symbol: Symbol,
    ) -> bool {
        tables.cell(machine.row, symbol).has(Cell::MOVES) || {
            let mut branch = self.over(stacks);
            branch.fits(tables, branch.head(machine), symbol)
        }
    }
}
