//! One match after another, of an input that comes in pieces.
//!
//! # Invariants
//!
//! - What is given depends on the input alone, and not on where it was cut. So the lexer sees only up to
//!   the match's `edge`, also if more has come, and an error waits until all that it tells is known.
//! - Text is dropped only between two matches, when one cursor is all that has to move, and only if that is
//!   most of the text. So the dropped text pays for moving the rest.

use super::stopped;
use super::text::TextActions;
use super::window::Window;
use crate::entry::Entry;
use crate::error::{Details, Error, ErrorKind, Sentence};
use crate::input::{Cursor, Input, Lexer, Suspended, TextInput};
use crate::kept::KeptText;
use crate::matching::Finder;
use crate::scout::{Conclusion, Goal, Survey};
use crate::span::Span;
use crate::text::Text;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::fmt::{self, Debug, Formatter};
use rrp_tables::Tables;

/// The lexer may need the character after the longest match to know that a token ends.
const LONGEST_CHARACTER: usize = 4;
/// With fewer bytes before it, a match is where `\A` and a byte-order mark may still matter.
const KEPT_BEFORE: usize = 2 * LONGEST_CHARACTER;

/// What only a grammar has whose lexer can stop in the middle of a token.
#[diagnostic::on_unimplemented(
    message = "this grammar has no `stream`: its lexer cannot wait for more input",
    note = "a scanner serves in place of a `with` function; with `type Token`, use `start`"
)]
pub trait CanStream {}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    /// Whether there is a byte-order mark is not known yet.
    Unopened,
    Seeking,
    /// The finder holds a match that has been given out.
    Spent,
    Ended,
}

pub struct Stream<T: Text + ?Sized, S> {
    tables: &'static Tables,
    entry: Entry,
    window: Window<T>,
    /// In a cell, since `is_done` has to read on, and takes `&self`.
    input: RefCell<Suspended<S>>,
    finder: Finder,
    stage: Stage,
    /// Where the last match ended.
    start: usize,
    /// The lexer may look up to `max_length` past this.
    anchor: usize,
    /// What the last tidying had to copy besides text.
    weight: usize,
    is_finished: bool,
    /// Input has come after `finish`, and the error for that has not been given yet.
    has_late_input: bool,
    /// Where a reader puts its bytes.
    #[cfg_attr(not(feature = "std"), allow(dead_code))]
    piece: Vec<u8>,
}

/// A match whose actions have yet to run.
pub struct WholeMatch<'a, T: Text + ?Sized, S>(&'a Stream<T, S>);

/// A match, or the error that ends the stream.
type Polled = Option<Result<(), Box<Details>>>;

impl<T: Text + ?Sized, S: Default> Stream<T, S> {
    pub fn new(tables: &'static Tables, entry: Entry) -> Self {
        Stream {
            tables,
            entry,
            window: Window::new(),
            input: RefCell::new(Suspended::new()),
            finder: Finder::new(tables, &entry, Goal::Item, Cursor::default()),
            stage: Stage::Unopened,
            start: 0,
            anchor: 0,
            weight: 0,
            is_finished: false,
            has_late_input: false,
            piece: Vec::new(),
        }
    }

    #[inline]
    fn begin_match(&mut self, cursor: Cursor, start: usize) {
        self.finder.restart(&self.entry, cursor, start);
        self.input.get_mut().begin_match(start, self.entry.max_length);
        (self.stage, self.start, self.anchor) = (Stage::Seeking, start, start);
    }

    /// Begins the match after the one that was given out, and drops the text before it if that is worth it.
    #[inline]
    fn pass_spent_match<L: Lexer<Text = T, Scanner = S>>(&mut self, lexer: L) {
        let (mut cursor, mut start) = (self.finder.found.after, self.finder.found.end);
        let input = self.input.get_mut();
        if self.tables.stages.has_scanner() {
            input.resume(lexer, &self.window.text, |input| input.settle(cursor));
            cursor = cursor.settled();
        }
        let spent = self.window.spent_before(start);
        if spent > KEPT_BEFORE + self.weight
            && spent >= self.window.text.size() / 4 * 3
            && !self.is_finished
        {
            let (dropped, added) = self.window.drop_before(start, |keep| {
                self.weight = input.tidy(&mut cursor, keep, self.tables);
            });
            (cursor, start) = (cursor.shifted(dropped, added), start - dropped + added);
        }
        self.begin_match(cursor, start);
    }

    pub fn push<L: Lexer<Text = T, Scanner = S>>(&mut self, lexer: L, bytes: &[u8]) {
        self.has_late_input |= self.is_finished && !bytes.is_empty();
        if self.stage == Stage::Spent {
            self.pass_spent_match(lexer);
        }
        if !self.is_finished && self.stage != Stage::Ended {
            self.window.push(bytes);
        }
    }

    pub fn finish(&mut self) {
        self.window.finish();
        self.is_finished = true;
    }

    pub fn is_done<L: Lexer<Text = T, Scanner = S>>(&self, lexer: L) -> bool {
        !self.has_late_input
            && (self.stage == Stage::Ended || self.is_finished && self.is_exhausted(lexer))
    }

    /// Whether the rest of a finished input is only skipped text.
    fn is_exhausted<L: Lexer<Text = T, Scanner = S>>(&self, lexer: L) -> bool {
        let (text, found) = (&*self.window.text, &self.finder.found);
        let (cursor, start) = match self.stage {
            Stage::Unopened => (TextInput::new(lexer, text).start(), 0),
            Stage::Seeking if self.finder.last_end().is_none() => (self.finder.start, self.start),
            Stage::Spent => (found.after, found.end),
            Stage::Seeking | Stage::Ended => return false,
        };
        if self.window.is_cut_off || self.edge(start).is_some() {
            return false;
        }
        let (survey, mut input) = (
            Survey::new(self.tables, &self.entry, Goal::Item, cursor, start),
            self.input.borrow_mut(),
        );
        input.frontier().may_grow = false;
        input.resume(lexer, text, |input| survey.finds_no_item(self.tables, &self.entry, input))
    }

    /// How far the lexer may look for a match that begins at `start`. None if it may see all of the text.
    #[inline]
    fn edge(&self, start: usize) -> Option<usize> {
        self.boundary(start, self.entry.max_length.saturating_add(LONGEST_CHARACTER))
    }

    /// The last offset of a character that is at most so far past `from`. None if the text has no more.
    #[inline]
    fn boundary(&self, from: usize, distance: usize) -> Option<usize> {
        let text = &*self.window.text;
        let edge = Some(from.saturating_add(distance)).filter(|&edge| edge < text.size())?;
        (0..=edge).rev().find(|&at| text.is_boundary(at))
    }

    #[cold]
    fn too_long(&self, at: usize) -> Polled {
        Some(Err(Box::new(self.entry.beyond(ErrorKind::TooLong, Span { start: at, end: at }))))
    }

    #[inline(always)]
    fn seek<L: Lexer<Text = T, Scanner = S>>(&mut self, lexer: L) -> Polled {
        let (max_length, is_whole_input) =
            (self.entry.max_length, self.is_finished && !self.window.is_cut_off);
        loop {
            let (text, edge) = (&*self.window.text, self.edge(self.anchor));
            self.input.get_mut().frontier().may_grow = edge.is_some() || !is_whole_input;
            let seen = edge.map_or(text, |edge| text.within(0..edge));
            let conclusion = self.input.get_mut().resume(
                lexer,
                seen,
                #[inline(always)]
                |input| self.finder.advance(lexer.tables(), &self.entry, input),
            );
            let end = self.finder.last_end().unwrap_or(self.start);
            // No offset may wrap, which on a small machine is within reach.
            if end - self.start > max_length
                || text.size().checked_add(self.window.offset()).is_none()
            {
                return self.too_long(self.boundary(self.start, max_length).unwrap_or(self.start));
            }
            match conclusion {
                Conclusion::Matched(_) => return Some(Ok(())),
                Conclusion::Failed(details, _) => return Some(Err(details)),
                Conclusion::Ended => self.stage = Stage::Ended,
                Conclusion::Starved => match (self.input.get_mut().frontier().too_long, edge) {
                    (Some(at), _) => return self.too_long(at),
                    // The token under way may be the first of the next match.
                    (_, Some(_)) if self.anchor < end && self.finder.could_end(self.tables) => {
                        self.anchor = end;
                        continue;
                    }
                    (_, Some(_)) => {
                        return self
                            .too_long(self.boundary(self.anchor, max_length).unwrap_or(end));
                    }
                    _ if self.window.is_cut_off => {
                        let (start, sentence) =
                            (text.size(), Sentence::new("the input is not valid UTF-8"));
                        return Some(Err(Box::new(Details::new(
                            ErrorKind::InvalidToken,
                            Span { start, end: start + 1 },
                            sentence,
                        ))));
                    }
                    _ => {}
                },
            }
            return None;
        }
    }

    #[inline(never)]
    fn poll<L: Lexer<Text = T, Scanner = S>>(&mut self, lexer: L) -> Polled {
        if self.stage == Stage::Spent {
            self.pass_spent_match(lexer);
        } else if self.stage == Stage::Unopened
            && (self.window.text.size() > 0 || self.is_finished || self.window.is_cut_off)
        {
            self.window.begin();
            let start = TextInput::new(lexer, &*self.window.text).start();
            self.begin_match(start, 0);
        }
        let mut next = if self.stage == Stage::Seeking { self.seek(lexer) } else { None };
        if next.is_none() && self.stage == Stage::Ended && core::mem::take(&mut self.has_late_input)
        {
            let (end, sentence) =
                (self.window.text.size(), Sentence::new("more input came after `finish`"));
            next = Some(Err(Box::new(Details::new(
                ErrorKind::Ended,
                Span { start: end, end },
                sentence,
            ))));
        }
        match &mut next {
            Some(Ok(())) => self.stage = Stage::Spent,
            Some(Err(details)) => {
                self.window.place(details);
                self.stage = Stage::Ended;
            }
            None => {}
        }
        next
    }

    #[inline(always)]
    fn given<E>(&self, next: Polled) -> Option<Result<WholeMatch<'_, T, S>, Error<E>>> {
        Some(next?.map(|()| WholeMatch(self)).map_err(|details| Error { details, action: None }))
    }

    #[inline]
    pub fn next<L: Lexer<Text = T, Scanner = S>, E>(
        &mut self,
        lexer: L,
    ) -> Option<Result<WholeMatch<'_, T, S>, Error<E>>> {
        let next = self.poll(lexer);
        self.given(next)
    }

    #[cfg(feature = "std")]
    #[allow(clippy::type_complexity)]
    pub fn next_from<L: Lexer<Text = T, Scanner = S>, E>(
        &mut self,
        lexer: L,
        reader: &mut dyn std::io::Read,
    ) -> std::io::Result<Option<Result<WholeMatch<'_, T, S>, Error<E>>>> {
        const PIECE: usize = 1 << 16;
        loop {
            let next = self.poll(lexer);
            if next.is_some() || self.stage == Stage::Ended {
                return Ok(self.given(next));
            }
            self.piece.resize(PIECE, 0);
            match reader.read(&mut self.piece) {
                Ok(0) => self.finish(),
                Ok(length) => {
                    let piece = core::mem::take(&mut self.piece);
                    self.push(lexer, &piece[..length.min(PIECE)]);
                    self.piece = piece;
                }
                Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
    }
}

impl<'a, T: Text + ?Sized, S> WholeMatch<'a, T, S> {
    #[inline(always)]
    pub fn text(&self) -> &'a T {
        &self.0.window.text
    }

    /// The offset in the whole input at which [`text`](Self::text) would begin.
    #[inline(always)]
    pub fn base(&self) -> usize {
        self.0.window.base()
    }

    /// Leaves the match's value on its stack in `actions`.
    #[inline(always)]
    pub fn build<L: Lexer, A: TextActions>(
        &self,
        lexer: L,
        actions: &mut A,
    ) -> Result<(), Error<A::Error>> {
        let (Stream { entry, window, finder, start, .. }, base) = (self.0, self.base());
        let keep = |actions: &mut A, _, span| actions.keep(KeptText::from(span));
        finder.found.replay(lexer.tables(), entry, (*start, base), actions, keep).map_err(
            |stopped| {
                let mut error = stopped::error(entry, stopped, || None);
                error.details.move_spans(&|span| Span {
                    start: span.start.wrapping_sub(base),
                    end: span.end.wrapping_sub(base),
                });
                window.place(&mut error.details);
                debug_assert_eq!(error.kind(), ErrorKind::Action, "the finder has judged all else");
                error
            },
        )
    }
}

impl<T: Text + ?Sized, S> Debug for Stream<T, S> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream")
            .field("offset", &self.start.wrapping_add(self.window.base()))
            .finish_non_exhaustive()
    }
}

/// Its tokens, if the feature `std` is on.
#[cfg(feature = "std")]
#[doc(hidden)]
#[macro_export]
macro_rules! if_std {
    ($($tokens:tt)*) => { $($tokens)* };
}

/// Its tokens, if the feature `std` is on.
#[cfg(not(feature = "std"))]
#[doc(hidden)]
#[macro_export]
macro_rules! if_std {
    ($($tokens:tt)*) => {};
}
