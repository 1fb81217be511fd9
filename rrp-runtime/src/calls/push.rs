//! Parsing one token at a time.

use super::stopped;
use crate::driver::{Arena, Builder, Machine, Prober, Stacks, Stop, Token};
use crate::entry::Entry;
use crate::error::{Details, Error, ErrorKind, Sentence};
use crate::expected::Expected;
use crate::input::{Cursor, Finding, Lexeme, Listed};
use crate::race::{Ending, Race, Reading, Track};
use crate::span::Span;
use alloc::boxed::Box;
use alloc::vec::Vec;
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

/// The tokens since a fork, which wait for its race to end.
#[derive(Default)]
struct Backlog<V> {
    race: Race,
    arena: Arena,
    tokens: Listed,
    values: Vec<V>,
}

pub struct Pusher<A: TokenActions, O> {
    actions: A,
    /// Takes the entry's value off its stack.
    output: fn(&mut A) -> O,
    entry: Entry,
    machine: Machine,
    stacks: Stacks,
    prober: Prober,
    backlog: Option<Box<Backlog<A::Value>>>,
    /// The ways to take at the next forks, the next last.
    script: Vec<Cell>,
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
            backlog: None,
            script: Vec::new(),
            has_ended: false,
        }
    }

    fn next_tokens(&mut self) -> Expected {
        if let Some(backlog) = &mut self.backlog {
            return Expected::after(
                A::TABLES,
                &backlog.race.readings,
                &mut backlog.arena.still_over(&mut self.stacks),
            );
        }
        let branch = &mut self.prober.arena.over(&mut self.stacks);
        Expected::after(
            A::TABLES,
            &[Reading::new(self.machine, branch.tops, Cursor::default())],
            branch,
        )
    }

    #[cold]
    pub(crate) fn unexpected(&mut self, token: Token) -> Details {
        self.next_tokens().but_found(A::TABLES, &Finding::plain(token))
    }

    /// Gives the token to the parser itself. At a fork beyond the script, a race begins with it.
    #[inline]
    fn feed(&mut self, token: Token, mut value: A::Value) -> Result<(), Error<A::Error>> {
        let shift = |actions: &mut A, cell: Cell| {
            if cell.has(Cell::KEEPS) {
                actions.keep(core::mem::take(&mut value), token.span);
            }
        };
        // It stays set if an action panics.
        self.has_ended = true;
        let Pusher { machine, stacks, actions, script, .. } = self;
        match machine.feed(A::TABLES, stacks, actions, token, shift, |_, _| script.pop()) {
            Ok(()) => self.has_ended = false,
            Err(Stop::Accepted) => {}
            Err(Stop::Forked(_)) if A::TABLES.needs.forks => {
                self.has_ended = false;
                return self.race(Some((token, value)));
            }
            Err(stop) => return Err(stopped::error(&self.entry, (stop, token), || None)),
        }
        Ok(())
    }

    /// Gives the readings a token, or else the end. Once that decides, the parser catches up.
    #[inline(never)]
    fn race(&mut self, next: Option<(Token, A::Value)>) -> Result<(), Error<A::Error>> {
        let (tables, max_readings, is_end) = (A::TABLES, self.entry.max_readings(), next.is_none());
        let backlog = self.backlog.get_or_insert_with(|| {
            Box::new(Backlog { tokens: Listed::new(tables), ..Backlog::default() })
        });
        let Backlog { race, arena, tokens, values } = &mut **backlog;
        let branch = &mut arena.still_over(&mut self.stacks);
        if values.is_empty() {
            tokens.last_token_end = self.machine.end;
            race.readings = alloc::vec![Reading::new(self.machine, branch.tops, Cursor::default())];
        }
        let (track, before) = (
            &mut Track { tables, branch, notes: &mut self.prober.notes, max_readings },
            race.readings.clone(),
        );
        let found = Token::empty(Symbol::END, tokens.last_token_end);
        let ending = match next {
            Some((token, value)) => {
                tokens.push(Lexeme { token, is_skipped: false });
                values.push(value);
                race.round(track, tokens);
                race.ending()
                    .filter(|ending| !matches!(ending, Ending::Tied(_)))
                    .map(|ending| (ending, token))
            }
            None => Some((race.run(track, tokens, true), found)),
        };
        match ending {
            None => Ok(()),
            Some((Ending::Refused, token)) => {
                let details = Expected::after(tables, &race.fallen, track.branch)
                    .but_found(tables, &Finding::plain(token));
                race.take_back(before);
                values.truncate(values.len() - usize::from(!is_end));
                tokens.truncate(values.len());
                self.backlog.take_if(|backlog| backlog.values.is_empty());
                Err(Error::new(details, None))
            }
            Some((ending, _)) => {
                let fault = self.entry.fault_of(ending);
                (self.script, self.has_ended) = (race.script(tables), fault.is_some());
                let waiting =
                    core::mem::take(&mut tokens.lexemes).into_iter().zip(core::mem::take(values));
                self.backlog = None;
                fault.map_or(Ok(()), |details| Err(Error::new(details, None)))?;
                { waiting }.try_for_each(|(lexeme, value)| self.feed(lexeme.token, value))
            }
        }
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
        } else if A::TABLES.needs.forks && self.backlog.is_some() {
            self.race(Some((token, value)))
        } else if self.prober.fits(A::TABLES, self.machine, &mut self.stacks, token.symbol) {
            self.feed(token, value)
        } else {
            // A wrong token must set off no reductions, so it was tried on a branch first.
            Err(Error::new(self.unexpected(token), None))
        }
    }

    fn finish(&mut self) -> Result<O, Error<A::Error>> {
        let (tables, end) = (A::TABLES, Token::empty(Symbol::END, self.machine.end));
        self.refuse_if_ended(end.span)?;
        let has_eof = tables.stages.eof != Symbol::END;
        if tables.needs.forks || has_eof {
            self.race(None)?;
        } else if !self.prober.fits(tables, self.machine, &mut self.stacks, Symbol::END) {
            return Err(Error::new(self.unexpected(end), None));
        }
        if has_eof && self.prober.fits(tables, self.machine, &mut self.stacks, tables.stages.eof) {
            self.feed(Token::empty(tables.stages.eof, self.machine.end), A::Value::default())?;
        }
        self.feed(Token::empty(Symbol::END, self.machine.end), A::Value::default())?;
        Ok((self.output)(&mut self.actions))
    }

    fn expected(&mut self) -> Vec<&'static str> {
        if self.has_ended { Vec::new() } else { self.next_tokens().names(A::TABLES) }
    }

    fn context(&mut self) -> &mut A::Context {
        self.actions.context()
    }
}
