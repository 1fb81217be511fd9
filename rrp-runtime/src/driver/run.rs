//! The one loop from tokens to a builder, on the plain stacks. So it is also the one place where depth is
//! judged. All of it is inlined, so that it is one tight loop in which the grammar's tables are constants.

use super::{Builder, Climb, Handle, Machine, Mistake, Outcome, Recognizer, Stacks, Stop, Token};
use rrp_tables::{Cell, Row, Tables};

/// A builder that takes the tokens too.
pub(crate) trait Consumer: Builder {
    /// If not, skipped text may be passed over without a call of [`skip`](Self::skip).
    const SEES_SKIPS: bool = false;

    /// `cell` is the move over the token.
    fn shift(&mut self, token: Token, cell: Cell);

    #[inline(always)]
    fn skip(&mut self, _skipped: Token) {}

    /// Sees each token before the parser does.
    #[inline(always)]
    fn read(&mut self, _token: Token) {}
}

impl Consumer for Recognizer {
    #[inline(always)]
    fn shift(&mut self, _token: Token, _cell: Cell) {}
}

/// A builder, with a function that takes its tokens. Skipped text comes with `Cell::ERROR` for a move.
pub(crate) struct Taking<'a, B, Take>(pub &'a mut B, pub Take);

impl<B: Builder, Take> Builder for Taking<'_, B, Take> {
    type Error = B::Error;
    const CLIMBS: bool = B::CLIMBS;

    #[inline(always)]
    fn reduce(&mut self, handle: Handle<'_>) -> Outcome<B::Error> {
        self.0.reduce(handle)
    }

    #[inline(always)]
    fn climb(&mut self, climb: Climb<'_>) -> Outcome<B::Error> {
        self.0.climb(climb)
    }

    #[inline(always)]
    fn tolerates(&mut self, mistake: Mistake) -> bool {
        self.0.tolerates(mistake)
    }

    #[inline(always)]
    fn halts_in(&self, row: Row) -> bool {
        self.0.halts_in(row)
    }
}

impl<B: Builder, Take: FnMut(&mut B, Token, Cell)> Consumer for Taking<'_, B, Take> {
    #[inline(always)]
    fn shift(&mut self, token: Token, cell: Cell) {
        self.1(self.0, token, cell);
    }

    #[inline(always)]
    fn skip(&mut self, skipped: Token) {
        self.1(self.0, skipped, Cell::ERROR);
    }
}

pub(crate) enum Next {
    Token(Token),
    Skipped(Token),
    /// The parse is to return as it stands, and may go on later.
    Pause,
}

/// Where the loop gets its tokens, and its ways at forks: from an input, or from what the scout has logged.
pub(crate) trait Supply {
    fn next(
        &mut self,
        tables: &Tables,
        machine: Machine,
        stacks: &mut Stacks,
        wants_skips: bool,
    ) -> Next;

    /// The way to take at the fork where the parser stands with `token` next. None ends the parse.
    fn way(
        &mut self,
        tables: &Tables,
        machine: Machine,
        stacks: &mut Stacks,
        token: Token,
    ) -> Option<Cell>;
}

/// Why the loop has returned.
pub(crate) enum Halt<E> {
    Paused,
    /// At this token.
    Stopped(Stop<E>, Token),
}

#[inline(always)]
pub(crate) fn run<C: Consumer>(
    tables: &Tables,
    machine: &mut Machine,
    stacks: &mut Stacks,
    supply: &mut impl Supply,
    consumer: &mut C,
) -> Halt<C::Error> {
    loop {
        let token = match supply.next(tables, *machine, stacks, C::SEES_SKIPS) {
            Next::Token(token) => token,
            Next::Skipped(skipped) => {
                consumer.skip(skipped);
                continue;
            }
            Next::Pause => return Halt::Paused,
        };
        consumer.read(token);
        let fed = machine.feed(
            tables,
            stacks,
            consumer,
            token,
            #[inline(always)]
            |consumer: &mut C, cell| consumer.shift(token, cell),
            #[inline(always)]
            |machine, stacks: &mut Stacks| supply.way(tables, machine, stacks, token),
        );
        if let Err(stop) = fed {
            return Halt::Stopped(stop, token);
        }
    }
}

/// A real parse that lasts from one run of the loop to the next.
pub(crate) struct Parser {
    pub machine: Machine,
    pub stacks: Stacks,
}

impl Parser {
    #[inline(always)]
    pub fn new(tables: &Tables, row: Row, max_depth: usize) -> Parser {
        Parser { machine: Machine::new(row), stacks: Stacks::new(tables, max_depth) }
    }

    #[inline(always)]
    pub fn run<C: Consumer>(
        &mut self,
        tables: &Tables,
        supply: &mut impl Supply,
        consumer: &mut C,
    ) -> Halt<C::Error> {
        // A copy can stay in registers.
        let mut machine = self.machine;
        let halt = run(tables, &mut machine, &mut self.stacks, supply, consumer);
        self.machine = machine;
        halt
    }
}
