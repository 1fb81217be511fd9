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

/// Reads tokens for as long as they may belong to the match, and then gives `END`.
struct Reader<'a, I> {
    goal: Goal,
    input: &'a mut I,
    arena: &'a mut Arena,
    cursor: Cursor,
    /// How many tokens the parser has taken, and the cursor right after the last of them.
    count: usize,
    after: Cursor,
    /// A token has been given since those were brought up to date.
    has_given: bool,
    is_over: bool,
}

impl<I: Input> Reader<'_, I> {
    #[inline(always)]
    fn read(&mut self, tables: &Tables, machine: Machine, stacks: &mut Stacks) -> Option<Token> {
        let (goal, is_first, arena) = (self.goal, self.count == 0, &mut *self.arena);
        let can_come = &mut |symbol| {
            let by_goal = goal.can_begin_with(tables, symbol).filter(|_| is_first);
            by_goal.unwrap_or_else(|| arena.fits_over(tables, machine, stacks, symbol))
        };
        let lexeme = self
            .input
            .past_skips(&mut self.cursor, &mut Outlook::new(tables, machine.row, can_come));
        if lexeme.sort != Sort::Starved {
            return Some(lexeme.token);
        }
        let awaited;
        (awaited, self.cursor) =
            wait(tables, (machine, stacks), self.arena, self.cursor, self.input);
        match awaited {
            Awaited::Foreseen(token) => Some(token),
            Awaited::Closed if !is_first => Some(Token::empty(Symbol::END, machine.end)),
            Awaited::Closed | Awaited::Open => None,
        }
    }
}

/// The cursor goes by value, so that the loop can keep its own in registers.
#[inline(never)]
fn wait(
    tables: &Tables,
    (machine, stacks): (Machine, &mut Stacks),
    arena: &mut Arena,
    mut cursor: Cursor,
    input: &mut dyn Input,
) -> (Awaited, Cursor) {
    let branch = &mut arena.over(stacks);
    (await_token(tables, (branch.head(machine), branch), &mut cursor, input), cursor)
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
        if self.has_given {
            if self.goal == Goal::Item && tables.stages.has_scanner() {
                self.input.settle(self.cursor);
                self.cursor = self.cursor.settled();
            }
            (self.count, self.after, self.has_given) = (self.count + 1, self.cursor, false);
        }
        if !self.is_over {
            match self.read(tables, machine, stacks) {
                Some(token) if token.symbol.index() >= Symbol::RESERVED => {
                    self.has_given = true;
                    return Next::Token(token);
                }
                Some(_) => self.is_over = true,
                None => return Next::Pause,
            }
        }
        Next::Token(Token::empty(Symbol::END, machine.end))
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
    count: usize,
    /// The last token has set off a reduction that `END` would not have.
    has_strayed: bool,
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
        self.has_strayed = false;
    }

    #[inline(always)]
    fn shift(&mut self, token: Token, cell: Cell) {
        if !Tape::suits(self.tables) {
            self.script.lexemes.push(Lexeme::of(token));
        } else if cell.has(Cell::KEEPS) {
            self.tape.keep(self.count, token.span);
        }
        self.count += 1;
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

    #[inline]
    pub fn restart(&mut self, entry: &Entry, start: Cursor, end_before: usize) {
        (self.parser.machine, self.cursor) =
            (Machine { end: end_before, ..Machine::new(entry.row) }, start);
        self.parser.stacks.restart();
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
        let Match { count, after, tape, script, .. } = found;
        let (arena, cursor) = (&mut self.arena, self.cursor);
        let mut reader = Reader {
            goal,
            input,
            arena,
            cursor,
            count: *count,
            after: *after,
            has_given: false,
            is_over: false,
        };
        let mut recorder = Recorder { tables, tape, script, count: *count, has_strayed: false };
        let halt = loop {
            match self.parser.run(tables, &mut reader, &mut recorder) {
                Halt::Stopped(Stop::Rejected, _) if !reader.is_over && !recorder.has_strayed => {
                    (reader.has_given, reader.is_over) = (false, true)
                }
                halt => break halt,
            }
        };
        (self.cursor, found.after) = (reader.cursor, reader.after);
        (found.count, found.end) = (reader.count, self.parser.machine.end);
        match halt {
            Halt::Paused => Some(Conclusion::Starved),
            Halt::Stopped(Stop::Accepted, end) if found.count > 0 => {
                found.script.lexemes.extend((!Tape::suits(tables)).then_some(Lexeme::of(end)));
                Some(Conclusion::Matched(found.after))
            }
            Halt::Stopped(..) => None,
        }
    }

    #[inline]
    pub fn could_end(&mut self, tables: &Tables) -> bool {
        let branch = &mut self.arena.over(&mut self.parser.stacks);
        branch.fits(tables, branch.head(self.parser.machine), Symbol::END)
    }
}
