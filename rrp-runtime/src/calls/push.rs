//! Parsing one token at a time.

use super::stopped;
use crate::checks::takes_short_cuts;
use crate::driver::{Arena, Builder, Parser, Stop, Token};
use crate::entry::Entry;
use crate::error::{Details, Error, ErrorKind, Sentence};
use crate::expected::Expected;
use crate::input::{Cursor, Finding, Listed};
use crate::scout::{Goal, Past, Reading, Scout, Script, Standing};
use crate::span::Span;
use alloc::boxed::Box;
use alloc::vec::{IntoIter, Vec};
use core::ops::Range;
use rrp_tables::{Cell, Symbol, Tables};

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

    /// The context, as the actions have left it so far. It lags behind while readings race under
    /// `#[lookahead]`.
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

/// The tokens that the scout has taken and the real parser has not, since they are still undecided.
struct Backlog<V> {
    scout: Scout,
    values: Vec<V>,
}

pub struct Pusher<A: TokenActions, O> {
    actions: A,
    /// Takes the entry's value off its stack.
    output: fn(&mut A) -> O,
    entry: Entry,
    parser: Parser,
    /// That of the backlog's readings, and of trials of single tokens while there is no backlog.
    arena: Arena,
    backlog: Option<Box<Backlog<A::Value>>>,
    /// While the real parser catches up: the ways to take at its next forks.
    ways: IntoIter<Cell>,
    /// Where the last token ended that was taken.
    last_end: usize,
    has_ended: bool,
}

impl<A: TokenActions, O> Pusher<A, O> {
    pub fn new(entry: Entry, actions: A, output: fn(&mut A) -> O) -> Pusher<A, O> {
        Pusher {
            actions,
            output,
            entry,
            parser: Parser::new(A::TABLES, entry.row, entry.max_depth),
            arena: Arena::default(),
            backlog: None,
            ways: IntoIter::default(),
            last_end: 0,
            has_ended: false,
        }
    }

    /// The backlog, which begins here if there is none.
    fn take_backlog(&mut self) -> Box<Backlog<A::Value>> {
        self.backlog.take().unwrap_or_else(|| {
            let head = self.arena.over(&mut self.parser.stacks).head(self.parser.machine);
            let mut scout = Scout::new(Goal::Whole, self.entry.max_readings());
            scout.readings.push(Reading::new(head, Cursor::default(), Past::default()));
            Box::new(Backlog { scout, values: Vec::new() })
        })
    }

    fn put_back(&mut self, backlog: Box<Backlog<A::Value>>) {
        self.backlog = Some(backlog).filter(|backlog| !backlog.values.is_empty());
    }

    fn expected_by(&mut self, readings: &[Reading]) -> Expected {
        let heads = Vec::from_iter(readings.iter().map(|reading| reading.head));
        Expected::after(A::TABLES, &heads, &mut self.arena.still_over(&mut self.parser.stacks))
    }

    fn next_tokens(&mut self) -> Expected {
        let backlog = self.take_backlog();
        let expected = self.expected_by(&backlog.scout.readings);
        self.put_back(backlog);
        expected
    }

    #[cold]
    pub(crate) fn unexpected(&mut self, token: Token) -> Details {
        self.next_tokens().but_found(A::TABLES, &Finding::plain(token))
    }

    /// The short cut past the scout: whether the token can go to the real parser at once. A wrong one must
    /// set off no reductions there, so it is tried first.
    #[inline]
    fn can_feed(&mut self, symbol: Symbol) -> bool {
        let Parser { machine, stacks } = &mut self.parser;
        // The scout would hold back the actions that come before a fork, which every other call runs.
        self.backlog.is_none()
            && (takes_short_cuts() || A::TABLES.needs.forks)
            && self.arena.fits_over(A::TABLES, *machine, stacks, symbol)
    }

    /// Gives the real parser a token that fits. At a fork that is not decided yet, the scout takes over.
    #[inline]
    fn feed(&mut self, token: Token, mut value: A::Value) -> Result<(), Error<A::Error>> {
        let shift = |actions: &mut A, cell: Cell| {
            if cell.has(Cell::KEEPS) {
                actions.keep(core::mem::take(&mut value), token.span);
            }
        };
        // It stays set if an action panics.
        self.has_ended = true;
        let Pusher { parser: Parser { machine, stacks }, actions, ways, .. } = self;
        match machine.feed(A::TABLES, stacks, actions, token, shift, |_, _| ways.next()) {
            Ok(()) => (self.has_ended, self.last_end) = (false, token.span.end),
            Err(Stop::Accepted) => {}
            Err(Stop::Forked) if A::TABLES.needs.forks => {
                self.has_ended = false;
                return self.give_to_scout(token, value);
            }
            Err(stop) => return Err(stopped::error(&self.entry, (stop, token), || None)),
        }
        Ok(())
    }

    #[inline(never)]
    fn give_to_scout(&mut self, token: Token, value: A::Value) -> Result<(), Error<A::Error>> {
        let mut backlog = self.take_backlog();
        let is_taken = backlog.scout.take(
            A::TABLES,
            &mut self.arena.still_over(&mut self.parser.stacks),
            token,
        );
        if is_taken {
            backlog.values.push(value);
            self.last_end = token.span.end;
        }
        // Only an input that is valid to its end is ambiguous, so a tie has to wait.
        match backlog.scout.standing() {
            Standing::Crowded(_) => self.catch_up(*backlog),
            Standing::Decided if is_taken => self.catch_up(*backlog),
            _ => {
                self.put_back(backlog);
                if is_taken { Ok(()) } else { Err(Error::new(self.unexpected(token), None)) }
            }
        }
    }

    /// Has the scout read the end of the input, with the `EOF` before it for each reading that can take one.
    #[inline(never)]
    fn give_end_to_scout(&mut self) -> Result<(), Error<A::Error>> {
        let (tables, mut backlog) = (A::TABLES, self.take_backlog());
        let (scout, end) = (&mut backlog.scout, &mut Listed::ending_at(tables, self.last_end));
        let before = scout.readings.clone();
        while scout.is_running() {
            scout.round(tables, &mut self.arena.still_over(&mut self.parser.stacks), end);
        }
        if !matches!(scout.standing(), Standing::Refused) {
            return self.catch_up(*backlog);
        }
        let expected = self.expected_by(&scout.furthest_fallen(tables));
        scout.clear();
        scout.readings = before;
        self.put_back(backlog);
        let found = Finding::plain(Token::empty(Symbol::END, self.last_end));
        Err(Error::new(expected.but_found(tables, &found), None))
    }

    /// Replays the winner's tokens to the real parser, or ends the parse if there is no winner.
    fn catch_up(
        &mut self,
        Backlog { scout, values }: Backlog<A::Value>,
    ) -> Result<(), Error<A::Error>> {
        if let Some(details) = scout.standing().fault(&self.entry) {
            self.has_ended = true;
            return Err(Error::new(details, None));
        }
        let winner = scout.leader(A::TABLES).map(|winner| winner.past);
        let Script { lexemes, ways } =
            scout.log.script(A::TABLES, Past::default(), winner.unwrap_or_default());
        self.ways = ways.into_iter();
        // `EOF` and `END` have no value.
        let mut values = values.into_iter();
        lexemes
            .iter()
            .try_for_each(|lexeme| self.feed(lexeme.token, values.next().unwrap_or_default()))
    }

    #[inline]
    fn refuse_if_ended(&self, span: Span) -> Result<(), Error<A::Error>> {
        if self.has_ended {
            Err(Error::new(
                Details::new(ErrorKind::Ended, span, Sentence::new("the parse has already ended")),
                None,
            ))
        } else {
            Ok(())
        }
    }
}

impl<A: TokenActions, O> Push for Pusher<A, O> {
    type Token = A::Token;
    type Output = O;
    type Error = A::Error;
    type Context = A::Context;

    fn push(&mut self, token: A::Token, span: Range<usize>) -> Result<(), Error<A::Error>> {
        let (symbol, is_skipped, value) = A::classify(token);
        let token = Token { symbol: Symbol(symbol), span: span.into() };
        self.refuse_if_ended(token.span)?;
        if is_skipped {
            Ok(())
        } else if self.can_feed(token.symbol) {
            self.feed(token, value)
        } else {
            self.give_to_scout(token, value)
        }
    }

    fn finish(&mut self) -> Result<O, Error<A::Error>> {
        let (tables, end) = (A::TABLES, Token::empty(Symbol::END, self.last_end));
        self.refuse_if_ended(end.span)?;
        if !tables.needs.forks && tables.stages.eof().is_none() && self.can_feed(Symbol::END) {
            self.feed(end, A::Value::default())?;
        } else {
            self.give_end_to_scout()?;
        }
        Ok((self.output)(&mut self.actions))
    }

    fn expected(&mut self) -> Vec<&'static str> {
        if self.has_ended { Vec::new() } else { self.next_tokens().names(A::TABLES) }
    }

    fn context(&mut self) -> &mut A::Context {
        self.actions.context()
    }
}
