//! Parsing one token at a time.

use super::stopped;
use crate::driver::{Builder, Fed, Machine, Prober, Stacks, Stop, Token};
use crate::entry::Entry;
use crate::error::{Details, Error, ErrorKind};
use crate::expected::Expected;
use crate::input::Finding;
use crate::span::Span;
use crate::tables::{Cell, Symbol, Tables};
use alloc::vec::Vec;
use core::ops::Range;

/// A parse that is given one token at a time. A grammar with `type Token` makes one with `start`.
///
/// A syntax error leaves it as it was, so another token may be tried. Any other error ends it.
///
/// ```
/// use rrp::Push;
///
/// rrp::rrp_grammar! { mod g; type Token = char; token "a" = 'a'; pub Run: usize = all:"a"+ { all.len() }; }
///
/// let mut parser = g::Run.start();
/// assert_eq!(parser.expected(), [r#""a""#]);
/// parser.push('a', 0..1).unwrap();
/// assert_eq!(parser.finish().unwrap(), 1);
/// ```
pub trait Push {
    /// The grammar's `type Token`.
    type Token;
    /// The type of the rule.
    type Output;
    /// The error type of the grammar's actions.
    type Error;
    /// The type of the grammar's `context`, or `()`.
    type Context: ?Sized;

    /// Takes the next token, and runs the actions of the rules that end with it or before it.
    ///
    /// # Errors
    /// If the token cannot come here, an action fails, or the input is nested too deeply.
    fn push(&mut self, token: Self::Token, span: Range<usize>) -> Result<(), Error<Self::Error>>;

    /// Ends the input, and returns the rule's value.
    ///
    /// # Errors
    /// If the input cannot end here, or an action fails.
    fn finish(&mut self) -> Result<Self::Output, Error<Self::Error>>;

    /// Exactly the tokens that may come next, as [`Error::expected`] gives them.
    fn expected(&mut self) -> Vec<&'static str>;

    /// The context, as the actions have left it so far.
    fn context(&mut self) -> &mut Self::Context;
}

/// The actions of a grammar whose tokens are the user's own.
pub trait TokenActions: Builder {
    const TABLES: &'static Tables;
    type Token;
    /// What a token carries; by default, nothing.
    type Value: Default;
    type Context: ?Sized;

    /// The token's symbol, whether it is skipped, and its value.
    fn classify(token: Self::Token) -> (u32, bool, Self::Value);
    fn keep(&mut self, value: Self::Value, span: Span);
    fn context(&mut self) -> &mut Self::Context;
}

pub struct Pusher<A, O> {
    actions: A,
    /// Takes the entry's value off its stack.
    output: fn(&mut A) -> O,
    entry: Entry,
    machine: Machine,
    stacks: Stacks,
    prober: Prober,
    has_ended: bool,
}

impl<A: TokenActions, O> Pusher<A, O> {
    pub fn new(entry: Entry, actions: A, output: fn(&mut A) -> O) -> Pusher<A, O> {
        let (machine, stacks) = (Machine::new(entry.row), Stacks::new(A::TABLES, entry.max_depth));
        Pusher {
            actions,
            output,
            entry,
            machine,
            stacks,
            prober: Prober::default(),
            has_ended: false,
        }
    }

    fn next_tokens(&mut self) -> Expected {
        Expected::after(A::TABLES, self.machine, &mut self.prober.arena.over(&mut self.stacks))
    }

    #[cold]
    pub(crate) fn unexpected(&mut self, token: Token) -> Details {
        self.next_tokens().but_found(A::TABLES, &Finding::plain(token))
    }

    /// Whether the input ends with the grammar's `EOF`. If that can come, the end must fit after it.
    fn takes_eof(&mut self, end: Token) -> Result<bool, Error<A::Error>> {
        let (tables, Prober { arena, notes }) = (A::TABLES, &mut self.prober);
        if tables.stages.eof == Symbol::END || self.has_ended {
            return Ok(false);
        }
        let (mut branch, mut machine) = (arena.over(&mut self.stacks), self.machine);
        let takes_eof =
            branch.feed(tables, &mut machine, tables.stages.eof, notes) != Fed::Rejected;
        if takes_eof && !branch.fits(tables, machine, Symbol::END, notes) {
            let expected = Expected::after(tables, machine, &mut branch);
            return Err(Error::new(expected.but_found(tables, &Finding::plain(end)), None));
        }
        Ok(takes_eof)
    }

    fn feed(&mut self, token: Token, mut value: A::Value) -> Result<(), Error<A::Error>> {
        if self.has_ended {
            return Err(Error::new(Details::new(ErrorKind::Ended, token.span), None));
        }
        // A wrong token must set off no reductions, so it is tried on a branch first.
        if !self.prober.fits(A::TABLES, self.machine, &mut self.stacks, token.symbol) {
            return Err(Error::new(self.unexpected(token), None));
        }
        let shift = |actions: &mut A, cell: Cell| {
            if cell.has(Cell::KEEPS) {
                actions.keep(core::mem::take(&mut value), token.span);
            }
        };
        // It stays set if an action panics.
        self.has_ended = true;
        match self.machine.feed(A::TABLES, &mut self.stacks, &mut self.actions, token, shift) {
            Ok(()) => self.has_ended = false,
            Err(Stop::Accepted) => {}
            Err(stop) => return Err(stopped::error(&self.entry, (stop, token), || None)),
        }
        Ok(())
    }
}

impl<A: TokenActions, O> Push for Pusher<A, O> {
    type Token = A::Token;
    type Output = O;
    type Error = A::Error;
    type Context = A::Context;

    fn push(&mut self, token: A::Token, span: Range<usize>) -> Result<(), Error<A::Error>> {
        match A::classify(token) {
            (_, true, _) if !self.has_ended => Ok(()),
            (symbol, _, value) => {
                self.feed(Token { symbol: Symbol(symbol), span: span.into() }, value)
            }
        }
    }

    fn finish(&mut self) -> Result<O, Error<A::Error>> {
        let end = Token::empty(Symbol::END, self.machine.end);
        if self.takes_eof(end)? {
            self.feed(Token { symbol: A::TABLES.stages.eof, ..end }, A::Value::default())?;
        }
        self.feed(end, A::Value::default())?;
        Ok((self.output)(&mut self.actions))
    }

    fn expected(&mut self) -> Vec<&'static str> {
        if self.has_ended { Vec::new() } else { self.next_tokens().names(A::TABLES) }
    }

    fn context(&mut self) -> &mut A::Context {
        self.actions.context()
    }
}
