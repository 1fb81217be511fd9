//! The one parsing algorithm. It is generic over where its stacks live and what it builds.
//!
//! # Invariants
//!
//! - A wrong token may set off reductions, but is never shifted.
//! - The builder sees every reduction once, in order, and can change nothing but to end the parse.
//! - The mark of each open rule is on the stack. Others may lie between, and count as depth only until a sweep.
//! - All that a grammar does not need is behind a test of `Tables::needs`, which is a constant in generated code.

mod arena;
mod branch;
mod climb;
mod handle;
mod leaps;
mod mark;
mod memory;
mod run;
mod sweep;
mod trial;
mod walk;

pub(crate) use arena::{Arena, Head, Tops};
pub(crate) use branch::Branch;
pub use climb::Climb;
pub use handle::{Failure, Handle, Mistake, Outcome};
pub(crate) use leaps::Cause;
pub(crate) use mark::Mark;
pub use mark::Step;
pub(crate) use memory::{Memory, Sought, Stacks};
pub(crate) use run::{Consumer, Halt, Next, Parser, Supply, Taking, run};
pub(crate) use trial::{Fed, Lookups, Notes, Stepped};

use crate::checks::count_steps;
use crate::span::Span;
use alloc::boxed::Box;
use core::convert::Infallible;
use rrp_tables::{Cell, Fact, Readback, Reduction, Row, Symbol, Tables};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub symbol: Symbol,
    pub span: Span,
}

impl Token {
    #[inline]
    pub(crate) fn empty(symbol: Symbol, at: usize) -> Token {
        Token { symbol, span: Span { start: at, end: at } }
    }
}

/// What is made of the reductions: values, a tree, or nothing.
pub trait Builder {
    type Error;
    /// Whether it takes the reductions of a chain in one [`climb`](Self::climb).
    const CLIMBS: bool = false;
    /// Whether it is asked before each detour, by [`takes_detour`](Self::takes_detour).
    const SEES_DETOURS: bool = false;

    fn reduce(&mut self, handle: Handle<'_>) -> Outcome<Self::Error>;

    /// Makes the climb's reductions one by one, unless the builder has a shorter way.
    #[inline(always)]
    fn climb(&mut self, climb: Climb<'_>) -> Outcome<Self::Error> {
        for level in climb.from..climb.to {
            self.reduce(climb.handle(level))?;
        }
        Ok(())
    }

    /// Sees each lookup in the table, before the driver acts on it.
    #[inline(always)]
    fn consult(&mut self, _row: Row, _symbol: Symbol, _cell: Cell) {}

    /// Whether the parse goes on, with the mistake's reduction.
    #[inline(always)]
    fn tolerates(&mut self, _mistake: Mistake) -> bool {
        false
    }

    /// If not, the token is rejected.
    #[inline(always)]
    fn takes_detour(&mut self) -> bool {
        true
    }

    /// Whether the driver is to stop once it is in this state, and not take the token.
    #[inline(always)]
    fn halts_in(&self, _row: Row) -> bool {
        false
    }
}

/// Builds nothing.
pub(crate) struct Recognizer;

impl Builder for Recognizer {
    type Error = Infallible;
    const CLIMBS: bool = true;

    #[inline(always)]
    fn reduce(&mut self, _handle: Handle<'_>) -> Outcome<Infallible> {
        Ok(())
    }

    #[inline(always)]
    fn climb(&mut self, _climb: Climb<'_>) -> Outcome<Infallible> {
        Ok(())
    }

    #[inline(always)]
    fn tolerates(&mut self, _mistake: Mistake) -> bool {
        true
    }
}

/// Why a token was not simply shifted.
pub(crate) enum Stop<E> {
    Accepted,
    Rejected,
    TooDeep,
    /// No way was chosen at this fork. Feeding the same token again goes on from there.
    Forked,
    /// The builder has asked for it. Any token may be fed next.
    Halted,
    Failed(Box<Failure<E>>),
    /// It is boxed so that a grammar without mistakes returns no more for it.
    Mistaken(Box<Mistake>),
}

/// The driver's registers; its stacks are a [`Memory`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Machine {
    pub row: Row,
    /// How many symbols wait to be reduced.
    pub height: usize,
    /// Where the last token ended.
    pub end: usize,
}

impl Machine {
    #[inline(always)]
    pub fn new(row: Row) -> Machine {
        Machine { row, height: 0, end: 0 }
    }

    /// Reduces until `token` can be shifted, shifts it, and makes the reductions fused with that.
    ///
    /// `shift` is given the cell that moves over the token, and `choose` gives the way to take at a fork.
    /// After a [`Stop`] that is no pause the stacks are spent: a wrong token may have set off reductions.
    #[inline(always)]
    pub fn feed<M: Memory, B: Builder>(
        &mut self,
        tables: &Tables,
        memory: &mut M,
        builder: &mut B,
        token: Token,
        mut shift: impl FnMut(&mut B, Cell),
        mut choose: impl FnMut(Machine, &mut M) -> Option<Cell>,
    ) -> Result<(), Stop<B::Error>> {
        loop {
            count_steps(1);
            if builder.halts_in(self.row) {
                return Err(Stop::Halted);
            }
            let mut cell = tables.cell(self.row, token.symbol);
            if cell.is_plain_move() {
                self.judge_detour(tables, memory, builder, token.symbol, cell)?;
                builder.consult(self.row, token.symbol, cell);
                shift(builder, Cell(cell.0 & !Cell::KEEPS));
                *self =
                    Machine { row: cell.target(), height: self.height + 1, end: token.span.end };
                return Ok(());
            }
            if tables.needs.forks && cell.is_fork() {
                cell = choose(*self, memory).ok_or(Stop::Forked)?;
            }
            self.judge_detour(tables, memory, builder, token.symbol, cell)?;
            builder.consult(self.row, token.symbol, cell);
            let mut mark = self.mark(tables, memory, token.symbol, token.span.start);
            let shifted = cell.has(Cell::MOVES);
            debug_assert!(!shifted || token.symbol != Symbol::INVALID, "no state shifts such text");
            if shifted {
                shift(builder, cell);
                self.end = token.span.end;
                self.advance(tables, memory, cell, mark)?;
                if !cell.has(Cell::REDUCES) {
                    self.row = cell.target();
                    return Ok(());
                }
            } else if !cell.has(Cell::REDUCES) {
                return Err(if cell.has(Cell::ACCEPTS) { Stop::Accepted } else { Stop::Rejected });
            }
            while cell.has(Cell::REDUCES) {
                count_steps(1);
                let reduction = tables.reduction(cell);
                (mark, cell) = self.read_back(tables, memory, reduction, mark, token.symbol)?;
                mark = mark.before(reduction.rule(), tables);
                let cause = Cause { token: token.symbol, is_shifted: shifted };
                (mark, cell) = memory.leap(tables, mark.symbol, cause).unwrap_or((mark, cell));
                debug_assert!(cell.has(Cell::MOVES), "a handle begins where its rule can");
                let has_next = tables.needs.trail && token.symbol != Symbol::END;
                let handle = Handle {
                    production: reduction.production(),
                    rule: reduction.rule(),
                    keep: cell.has(Cell::KEEPS),
                    symbols: self.height - mark.height,
                    gap: mark.gap,
                    start: mark.start,
                    end: self.end,
                    next: if has_next { token.span.start } else { self.end },
                    steps: if tables.needs.trail { memory.steps_from(mark.trail) } else { &mut [] },
                };
                if let Some(mistake) = handle.mistake(tables)
                    && !builder.tolerates(mistake)
                {
                    return Err(Stop::Mistaken(Box::new(mistake)));
                }
                builder.reduce(handle).map_err(Stop::Failed)?;
                if tables.needs.trail {
                    memory.cut_trail(mark.trail);
                }
                builder.consult(mark.row, mark.symbol, cell);
                // A climb pushes no mark, and an empty handle has not been judged for depth yet.
                while B::CLIMBS
                    && tables.needs.lone
                    && cell.has(Cell::LONE)
                    && (!tables.needs.empty || memory.has_room())
                {
                    let (stops, lookahead) =
                        (tables.fact(mark.row, Fact::Stops), (!shifted).then_some(token.symbol));
                    let (from, to) = tables.chains.range(stops, mark.symbol, lookahead);
                    if from == to {
                        break;
                    }
                    mark.symbol = tables.chains.rule(to);
                    cell = tables.goto(mark.row, mark.symbol);
                    builder
                        .climb(Climb { tables, mark, cell, end: self.end, from, to })
                        .map_err(Stop::Failed)?;
                }
                self.advance(tables, memory, cell, mark)?;
            }
            self.row = cell.target();
            if shifted {
                return Ok(());
            }
        }
    }

    #[inline(always)]
    fn judge_detour<M: Memory, B: Builder>(
        &self,
        tables: &Tables,
        memory: &mut M,
        builder: &mut B,
        token: Symbol,
        cell: Cell,
    ) -> Result<(), Stop<B::Error>> {
        if B::SEES_DETOURS && tables.is_detour(self.row, token, cell) {
            memory.end_leap();
            return if builder.takes_detour() { Ok(()) } else { Err(Stop::Rejected) };
        }
        Ok(())
    }

    #[inline(always)]
    fn mark<M: Memory>(&self, tables: &Tables, memory: &M, symbol: Symbol, start: usize) -> Mark {
        let mut mark =
            Mark { row: self.row, symbol, height: self.height, start, ..Mark::default() };
        if tables.needs.trail {
            mark.gap = u32::try_from(start.saturating_sub(self.end)).unwrap_or(0);
            mark.trail = memory.trail();
        }
        mark
    }

    /// Moves over the symbol that `mark` stands before.
    #[inline(always)]
    fn advance<M: Memory, E>(
        &mut self,
        tables: &Tables,
        memory: &mut M,
        cell: Cell,
        mark: Mark,
    ) -> Result<(), Stop<E>> {
        self.height = mark.height + 1;
        if tables.needs.trail && cell.has(Cell::RECORDS) {
            memory.push_step(Step::new(mark, self.end));
        }
        if tables.needs.drops && cell.has(Cell::DROPS) {
            memory.drop_mark_at(mark.height - 1);
        }
        if cell.has(Cell::PUSHES) && !memory.push_mark(tables, mark, cell.target()) {
            return Err(Stop::TooDeep);
        }
        Ok(())
    }

    /// Finds the mark at the left end of the handle, and the goto from there. `latest` stands
    /// before the symbol of a fused move, or else before the lookahead.
    #[inline(always)]
    fn read_back<M: Memory, E>(
        &self,
        tables: &Tables,
        memory: &mut M,
        reduction: Reduction,
        latest: Mark,
        lookahead: Symbol,
    ) -> Result<(Mark, Cell), Stop<E>> {
        let rule = reduction.rule();
        let needs = tables.needs;
        let mark = match reduction.readback() {
            Readback::Single => latest,
            Readback::Empty if needs.empty => latest,
            Readback::Count(symbols) if needs.counts => {
                memory.pop_to_height(self.height - symbols as usize)
            }
            Readback::Walk(item) if needs.walks => {
                let start = walk::handle_start(tables, memory, (item, self.height), lookahead);
                memory.pop_to_height(start.ok_or(Stop::Rejected)?)
            }
            Readback::NamedMark if needs.named_marks => loop {
                let mark = memory.pop_mark(Sought::FirstMove(rule));
                if walk::first_item(tables, mark.row, rule, mark.symbol).is_some() {
                    break mark;
                }
            },
            _ => loop {
                let mark = memory.pop_mark(Sought::Goto(rule));
                let cell = if needs.sweeps {
                    tables.cell(mark.row, rule)
                } else {
                    tables.goto(mark.row, rule)
                };
                if !needs.sweeps || cell.has(Cell::MOVES) {
                    return Ok((mark, cell));
                }
            },
        };
        Ok((mark, tables.goto(mark.row, rule)))
    }
}
