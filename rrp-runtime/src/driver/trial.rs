//! Parses on states alone, which can be tried from any point and thrown away.

use super::{Arena, Branch, Builder, Handle, Landing, Machine, Outcome, Stacks, Stop, Token, Tops};
use alloc::vec::Vec;
use core::convert::Infallible;
use rrp_tables::{Cell, Row, Symbol, Tables};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fed {
    /// With the number of symbols below the token.
    Shifted(usize),
    Accepted,
    Rejected,
}

/// A trial of one token meets no more forks than this. No race would have room for their readings.
const MAX_FORKS: usize = 1 << 12;

pub(crate) enum Stepped {
    Fed(Fed),
    /// The parse stands at this fork, and has not taken the token yet.
    Forked(Cell),
}

/// What trials tell besides their verdicts.
#[derive(Default)]
pub(crate) struct Notes {
    /// Tokens fed and reductions made so far.
    pub steps: usize,
    /// The states in which the last token was looked up, if they are wanted.
    pub visited: Option<Vec<Row>>,
    /// It was shifted as a soft keyword that can only be a name.
    pub is_only_name: bool,
    /// The state that it was shifted in, and the cell that did so.
    pub shift: (Row, Cell),
    /// Where the innermost rule starts that it ended, of those that are more than that token.
    pub closed: Option<usize>,
    token: Symbol,
    row: Row,
    height: usize,
    watch: Option<Watch>,
}

/// What cuts trials short.
#[derive(Default)]
struct Watch {
    max_steps: usize,
    /// Entries above these belong to one trial.
    lasting: Tops,
    /// Where trials have landed, by a hash. All of them but the last have failed.
    landings: Vec<Option<Landing>>,
}

impl Notes {
    #[inline]
    pub fn visiting() -> Notes {
        Notes { visited: Some(Vec::new()), ..Notes::default() }
    }

    /// Trials fail once they have taken more steps than this.
    #[inline]
    pub fn within(max_steps: usize) -> Notes {
        Notes { watch: Some(Watch { max_steps, ..Watch::default() }), ..Notes::default() }
    }

    /// For trials of one token, up to the first that succeeds: none goes on from where another has been.
    #[inline]
    pub fn remembering(lasting: Tops, size: usize) -> Notes {
        let watch = Watch { max_steps: usize::MAX, lasting, landings: alloc::vec![None; size] };
        Notes { watch: Some(watch), ..Notes::default() }
    }
}

impl Builder for Notes {
    type Error = Infallible;

    #[inline]
    fn reduce(&mut self, handle: Handle<'_>) -> Outcome<Infallible> {
        self.steps += 1;
        self.height = self.height + 1 - handle.symbols;
        if self.closed.is_none() && handle.symbols > 1 {
            self.closed = Some(handle.start);
        }
        Ok(())
    }

    #[inline]
    fn consult(&mut self, row: Row, symbol: Symbol, _cell: Cell) {
        self.row = row;
        if let Some(visited) = &mut self.visited
            && symbol == self.token
        {
            visited.push(row);
        }
    }

    #[inline]
    fn halts(&mut self, landing: Landing) -> bool {
        let Some(Watch { max_steps, lasting, landings }) = &mut self.watch else { return false };
        let is_lasting = landing.marks <= lasting.marks && landing.trail <= lasting.trail;
        let hash = landing.marks.wrapping_add(landing.rule.index().wrapping_mul(0x9e37_79b9));
        let slot = hash.checked_rem(landings.len()).filter(|_| is_lasting);
        self.steps > *max_steps
            || slot.is_some_and(|slot| landings[slot].replace(landing) == Some(landing))
    }
}

impl Branch<'_> {
    /// Takes `way` at the first fork, and stops at any other. A token that is not taken leaves the
    /// machine and the branch as they were, unless that is alone.
    ///
    /// All trials share this one copy of the driver, to stay small.
    #[inline(never)]
    pub fn step(
        &mut self,
        tables: &Tables,
        machine: &mut Machine,
        (token, mut way): (Token, Option<Cell>),
        notes: &mut Notes,
    ) -> Stepped {
        let (mut moved, tops, end, mut below) = (*machine, self.tops, self.arena.end(), 0);
        if let (Some(visited), None) = (&mut notes.visited, way) {
            visited.clear();
        }
        (notes.steps, notes.height, notes.is_only_name) = (notes.steps + 1, machine.height, false);
        notes.token = token.symbol;
        let shift = |notes: &mut Notes, cell: Cell| {
            (notes.is_only_name, notes.shift, notes.closed) =
                (cell.has(Cell::AS_NAME), (notes.row, cell), None);
            below = notes.height;
            notes.height += 1;
        };
        let stepped = match moved.feed(tables, self, notes, token, shift, |_, _| way.take()) {
            Ok(()) => Stepped::Fed(Fed::Shifted(below)),
            Err(Stop::Forked(fork)) => Stepped::Forked(fork),
            Err(stop) => {
                self.tops = tops;
                self.arena.cut(end);
                return Stepped::Fed(if matches!(stop, Stop::Accepted) {
                    Fed::Accepted
                } else {
                    Fed::Rejected
                });
            }
        };
        *machine = moved;
        stepped
    }

    /// Takes the token in any one of the ways that there are; a soft keyword as a keyword, if it can be.
    #[inline]
    pub fn feed(
        &mut self,
        tables: &Tables,
        machine: &mut Machine,
        token: Token,
        notes: &mut Notes,
    ) -> Fed {
        let (mut best, mut is_only_name) = ((Fed::Rejected, *machine, self.tops), true);
        let (mut forks, mut done, mut ways) = (Vec::<((Machine, Tops), Cell)>::new(), 0, 0..0);
        let mut way = None;
        loop {
            match self.step(tables, machine, (token, way), notes) {
                Stepped::Fed(fed) if way.is_none() => return fed,
                Stepped::Fed(Fed::Rejected) => {}
                Stepped::Fed(fed) if is_only_name => {
                    (best, is_only_name) = ((fed, *machine, self.tops), notes.is_only_name)
                }
                Stepped::Fed(_) => {}
                Stepped::Forked(fork) => {
                    let own = (*machine, self.tops);
                    let is_new =
                        !forks[done..].iter().any(|known| self.are_alike(tables, [known.0, own]));
                    forks.extend((is_new && forks.len() < MAX_FORKS).then_some((own, fork)));
                }
            }
            if ways.is_empty() {
                let Some(&(_, fork)) = forks.get(done) else { break };
                (ways, done) = (tables.forks.ways_of(fork), done + 1);
            }
            ((*machine, self.tops), way) =
                (forks[done - 1].0, ways.next().map(|index| tables.forks.way(index)));
        }
        (*machine, self.tops, notes.is_only_name) = (best.1, best.2, is_only_name);
        best.0
    }

    /// Whether the token can come next. Nothing changes.
    #[inline]
    pub fn fits(
        &mut self,
        tables: &Tables,
        mut machine: Machine,
        symbol: Symbol,
        notes: &mut Notes,
    ) -> bool {
        if tables.cell(machine.row, symbol) == Cell::ERROR {
            return false;
        }
        let (tops, end, is_alone) =
            (self.tops, self.arena.end(), core::mem::take(&mut self.is_alone));
        let fed = self.feed(tables, &mut machine, Token::empty(symbol, 0), notes);
        (self.tops, self.is_alone) = (tops, is_alone);
        self.arena.cut(end);
        fed != Fed::Rejected
    }
}

/// Tries tokens on top of a real parse.
#[derive(Default)]
pub(crate) struct Prober {
    pub arena: Arena,
    pub notes: Notes,
}

impl Prober {
    #[inline]
    pub fn fits(
        &mut self,
        tables: &Tables,
        machine: Machine,
        stacks: &mut Stacks,
        symbol: Symbol,
    ) -> bool {
        tables.cell(machine.row, symbol).has(Cell::MOVES)
            || self.arena.over(stacks).fits(tables, machine, symbol, &mut self.notes)
    }
}
