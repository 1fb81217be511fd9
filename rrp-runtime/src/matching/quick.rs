//! The short cut to the end of a match: the real parser's own tight loop, with no trial before each token.
//!
//! The token that ends a match may set off reductions before it is refused, and those cannot be undone.
//! If they are just those that `END` would have set off, nothing is lost, and `END` is fed next. If not,
//! or if `END` is refused, the short cut gives up.

use super::found::Match;
use super::tape::Tape;
use crate::driver::{
    Arena, Builder, Climb, Consumer, Halt, Handle, Machine, Mistake, Next, Outcome, Parser, Stacks,
    Stop, Supply, Token,
};
use crate::entry::Entry;
use crate::input::{Cursor, Input, Lexeme, Outlook, Sort};
use crate::scout::{Awaited, Conclusion, Goal, Script, await_token};
use core::convert::Infallible;
use rrp_tables::{Cell, Row, Symbol, Tables};

pub(super) struct Quick {
    parser: Parser,
    /// Where reading goes on. It may be past skipped text that follows the last token.
    cursor: Cursor,
    arena: Arena,
}

/// Reads tokens for as long as they may belong to the match.
struct Reader<'a, I> {
    goal: Goal,
    input: &'a mut I,
    arena: &'a mut Arena,
    cursor: Cursor,
    /// The cursor before the last read.
    after: Cursor,
    has_given: bool,
    /// The pause is for more input. Any other is at the end of the match.
    is_starved: bool,
}

/// A stream never goes back past a token that it has taken, so the scanner's earlier states are freed.
#[inline(always)]
fn settle(tables: &Tables, goal: Goal, input: &mut impl Input, cursor: &mut Cursor) {
    if goal == Goal::Item && tables.stages.has_scanner() {
        input.settle(*cursor);
        *cursor = cursor.settled();
    }
}

impl<I: Input> Supply for Reader<'_, I> {
    #[inline(always)]
    fn next(
        &mut self,
        tables: &Tables,
        machine: Machine,
        stacks: &mut Stacks,
        _wants_skips: bool,
    ) -> Next {
        if core::mem::replace(&mut self.has_given, true) {
            settle(tables, self.goal, self.input, &mut self.cursor);
        }
        self.after = self.cursor;
        let (goal, is_first, arena) = (self.goal, machine.height == 0, &mut *self.arena);
        let can_come = &mut |symbol| {
            let by_goal = goal.can_begin_with(tables, symbol).filter(|_| is_first);
            by_goal.unwrap_or_else(|| arena.fits_over(tables, machine, stacks, symbol))
        };
        let lexeme = self
            .input
            .past_skips(&mut self.cursor, &mut Outlook::new(tables, machine.row, can_come));
        if lexeme.token.symbol.index() >= Symbol::RESERVED {
            return Next::Token(lexeme.token);
        }
        self.is_starved = lexeme.sort == Sort::Starved;
        Next::Pause
    }

    #[inline(always)]
    fn way(
        &mut self,
        _tables: &Tables,
        _machine: Machine,
        _stacks: &mut Stacks,
        _token: Token,
    ) -> Option<Cell> {
        None
    }
}

/// Notes what the actions will need: a tape, or else the tokens.
struct Recorder<'a> {
    tables: &'a Tables,
    tape: &'a mut Tape,
    script: &'a mut Script,
    /// How many tokens of the match it has been shown.
    count: usize,
    /// The last token has set off a reduction that `END` would not have.
    has_strayed: bool,
}

impl<'a> Recorder<'a> {
    #[inline(always)]
    fn new(tables: &'a Tables, Match { tape, script, count, .. }: &'a mut Match) -> Recorder<'a> {
        Recorder { tables, tape, script, count: *count, has_strayed: false }
    }
}

impl Builder for Recorder<'_> {
    type Error = Infallible;
    const CLIMBS: bool = true;

    #[inline(always)]
    fn reduce(&mut self, handle: Handle<'_>) -> Outcome<Infallible> {
        if Tape::suits(self.tables) {
            self.tape.reduce(handle);
        }
        Ok(())
    }

    #[inline(always)]
    fn climb(&mut self, climb: Climb<'_>) -> Outcome<Infallible> {
        self.has_strayed |= climb.would_stop_for(Symbol::END);
        Ok(())
    }

    /// A mistake fails where the actions run.
    #[inline(always)]
    fn tolerates(&mut self, _mistake: Mistake) -> bool {
        true
    }

    #[inline(always)]
    fn consult(&mut self, row: Row, _symbol: Symbol, cell: Cell) {
        if cell.has(Cell::REDUCES) && !cell.has(Cell::MOVES) {
            self.has_strayed |= self.tables.cell(row, Symbol::END) != cell;
        }
    }
}

impl Consumer for Recorder<'_> {
    #[inline(always)]
    fn read(&mut self, _token: Token) {
        (self.count, self.has_strayed) = (self.count + 1, false);
    }

    #[inline(always)]
    fn shift(&mut self, token: Token, cell: Cell) {
        if !Tape::suits(self.tables) {
            self.script.lexemes.push(Lexeme::of(token));
        } else if cell.has(Cell::KEEPS) {
            self.tape.keep(self.count - 1, token.span);
        }
    }
}

impl Quick {
    /// Only the scout can choose at a fork. And a walk asks the next token where its handle begins, so a
    /// wrong token may lead to another handle than `END` would, though the cells are the same.
    #[inline(always)]
    pub fn suits(tables: &Tables) -> bool {
        !tables.needs.forks && !tables.needs.walks
    }

    #[inline]
    pub fn new(tables: &Tables, entry: &Entry) -> Quick {
        let parser = Parser::new(tables, entry.row, entry.max_depth);
        Quick { parser, cursor: Cursor::default(), arena: Arena::default() }
    }

    #[inline(always)]
    pub fn restart(&mut self, tables: &Tables, entry: &Entry, start: Cursor, end_before: usize) {
        (self.parser.machine, self.cursor) =
            (Machine { end: end_before, ..Machine::new(entry.row) }, start);
        self.parser.stacks.restart(tables);
    }

    /// None if it gives up. The match then has the tokens that were taken, and the cursor after them.
    #[inline(always)]
    pub fn advance(
        &mut self,
        tables: &Tables,
        goal: Goal,
        input: &mut impl Input,
        found: &mut Match,
    ) -> Option<Conclusion> {
        while self.take_all(tables, goal, input, found)? {
            let token = match self.wait(tables, input) {
                Awaited::Foreseen(token) if token.symbol.index() >= Symbol::RESERVED => token,
                Awaited::Closed if found.count == 0 => return Some(Conclusion::Starved),
                Awaited::Open => return Some(Conclusion::Starved),
                Awaited::Foreseen(_) | Awaited::Closed => break,
            };
            match self.take(tables, token, found)? {
                Ok(()) => settle(tables, goal, input, &mut self.cursor),
                Err(_) => break,
            }
            (found.count, found.end, found.after) = (found.count + 1, token.span.end, self.cursor);
        }
        let end = Token::empty(Symbol::END, found.end);
        if found.count == 0 || !matches!(self.take(tables, end, found)?, Err(Stop::Accepted)) {
            return None;
        }
        found.script.lexemes.extend((!Tape::suits(tables)).then_some(Lexeme::of(end)));
        Some(Conclusion::Matched(found.after))
    }

    /// Takes tokens up to the first that is not of the match, and tells whether the input has starved there.
    #[inline(always)]
    fn take_all(
        &mut self,
        tables: &Tables,
        goal: Goal,
        input: &mut impl Input,
        found: &mut Match,
    ) -> Option<bool> {
        let (arena, cursor) = (&mut self.arena, self.cursor);
        let mut reader = Reader {
            goal,
            input,
            arena,
            cursor,
            after: cursor,
            has_given: false,
            is_starved: false,
        };
        let mut recorder = Recorder::new(tables, found);
        let halt = self.parser.run(tables, &mut reader, &mut recorder);
        let (is_stopped, has_strayed) = (matches!(halt, Halt::Stopped(..)), recorder.has_strayed);
        let count = recorder.count - usize::from(is_stopped);
        if count > found.count {
            (found.count, found.end, found.after) = (count, self.parser.machine.end, reader.after);
        }
        self.cursor = reader.cursor;
        match halt {
            Halt::Paused => Some(reader.is_starved),
            Halt::Stopped(Stop::Rejected, _) if !has_strayed => Some(false),
            Halt::Stopped(..) => None,
        }
    }

    /// Feeds one token that was not read. None if nothing can be fed after it.
    #[inline(always)]
    fn take(
        &mut self,
        tables: &Tables,
        token: Token,
        found: &mut Match,
    ) -> Option<Result<(), Stop<Infallible>>> {
        let (Parser { machine, stacks }, recorder) =
            (&mut self.parser, &mut Recorder::new(tables, found));
        recorder.read(token);
        let shift = |recorder: &mut Recorder<'_>, cell| recorder.shift(token, cell);
        match machine.feed(tables, stacks, recorder, token, shift, |_, _| None) {
            Err(Stop::Rejected) if recorder.has_strayed => None,
            fed @ (Ok(()) | Err(Stop::Accepted | Stop::Rejected)) => Some(fed),
            Err(_) => None,
        }
    }

    #[inline(never)]
    fn wait(&mut self, tables: &Tables, input: &mut dyn Input) -> Awaited {
        let branch = &mut self.arena.over(&mut self.parser.stacks);
        await_token(tables, (branch.head(self.parser.machine), branch), &mut self.cursor, input)
    }

    #[inline]
    pub fn could_end(&mut self, tables: &Tables) -> bool {
        let branch = &mut self.arena.over(&mut self.parser.stacks);
        branch.fits(tables, branch.head(self.parser.machine), Symbol::END)
    }
}
