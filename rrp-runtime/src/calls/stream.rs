//! One match after another, of an input that comes in pieces.
//!
//! # Invariants
//!
//! - What is given depends on the input alone, and not on where it was cut. So the lexer sees only up to
//!   the match's `edge`, also if more has come, and an error waits until all that it tells is known.
//! - Text is dropped only between two matches, when one cursor is all that has to move, and only if that is
//!   most of the text. So the dropped text pays for moving the rest.
//! - After a skip, nothing is read until a byte has come past it. So an input that ends there gives no
//!   further error, and a loop that skips at each error ends.

use super::skips::{Skip, Skips};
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
    /// The next match begins where the skips end, and no byte there has been read yet.
    Skipping,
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
    /// Where the last match ended, or how far the skips have come. After an error, where the failed match began.
    start: usize,
    skips: Skips,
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

/// A match, or the error that ends the stream unless a skip follows.
type Polled = Option<Result<(), Box<Details>>>;

#[cold]
#[inline]
fn not_utf8(start: usize) -> Box<Details> {
    let (span, sentence) =
        (Span { start, end: start + 1 }, Sentence::new("the input is not valid UTF-8"));
    Box::new(Details::new(ErrorKind::InvalidToken, span, sentence))
}

impl<T: Text + ?Sized, S: Clone + Default> Stream<T, S> {
    pub fn new<L: Lexer<Text = T, Scanner = S>>(lexer: L, entry: Entry) -> Self {
        let tables = lexer.tables();
        Stream {
            tables,
            entry,
            window: Window::new(),
            input: RefCell::new(Suspended::new(lexer.first_scanner())),
            finder: Finder::new(tables, &entry, Goal::Item, Cursor::default()),
            stage: Stage::Unopened,
            start: 0,
            skips: Skips::default(),
            anchor: 0,
            weight: 0,
            is_finished: false,
            has_late_input: false,
            piece: Vec::new(),
        }
    }

    #[inline(always)]
    fn begin_match(&mut self, tables: &Tables, cursor: Cursor, start: usize) {
        self.finder.restart(tables, &self.entry, cursor, start);
        self.input.get_mut().begin_match(start, self.entry.max_length);
        (self.stage, self.start, self.anchor) = (Stage::Seeking, start, start);
    }

    #[inline]
    fn is_worth_dropping(&self, before: usize) -> bool {
        let spent = self.window.spent_before(before);
        spent > KEPT_BEFORE + self.weight
            && spent >= self.window.text.size() / 4 * 3
            && !self.is_finished
    }

    /// Begins the match after the one that was given out, and drops the text before it if that is worth it.
    #[inline(always)]
    fn pass_spent_match<L: Lexer<Text = T, Scanner = S>>(&mut self, lexer: L) {
        let (mut cursor, mut start) = (self.finder.found.after, self.finder.found.end);
        if lexer.tables().stages.has_scanner() {
            self.input.get_mut().resume(lexer, &self.window.text, |input| input.settle(cursor));
            cursor = cursor.settled();
        }
        if self.is_worth_dropping(start) {
            let input = self.input.get_mut();
            let (dropped, added) = self.window.drop_before(start, |keep| {
                self.weight = input.tidy(&mut cursor, keep, self.tables);
            });
            (cursor, start) = (cursor.shifted(dropped, added), start - dropped + added);
        }
        self.begin_match(lexer.tables(), cursor, start);
    }

    pub fn push<L: Lexer<Text = T, Scanner = S>>(&mut self, lexer: L, bytes: &[u8]) {
        self.has_late_input |= self.is_finished && !bytes.is_empty();
        if self.stage == Stage::Spent {
            self.pass_spent_match(lexer);
        }
        if !self.is_finished && self.stage != Stage::Ended {
            self.window.push(bytes);
            self.go_on_skipping();
        }
    }

    pub fn finish(&mut self) {
        self.window.finish();
        self.is_finished = true;
        self.go_on_skipping();
    }

    fn start_of_rest(&self) -> usize {
        if self.stage == Stage::Spent { self.finder.found.end } else { self.start }
    }

    pub fn rest(&self) -> &[u8] {
        self.window.bytes_from(self.start_of_rest())
    }

    pub fn skip(&mut self, count: usize) {
        self.begin_skip(Skip::Count(count));
    }

    pub fn skip_past(&mut self, byte: u8) {
        self.begin_skip(Skip::Past(byte));
    }

    fn begin_skip(&mut self, skip: Skip) {
        (self.start, self.stage, self.weight) = (self.start_of_rest(), Stage::Skipping, 0);
        self.input.get_mut().reset_stages();
        self.skips.add(skip);
        self.go_on_skipping();
    }

    /// Drops what has arrived of the skips.
    #[inline]
    fn go_on_skipping(&mut self) {
        if self.stage != Stage::Skipping {
            return;
        }
        self.start = self.window.skip(self.start, &mut self.skips, self.is_finished);
        let whole = self.boundary(self.start, 0).unwrap_or(self.window.text.size());
        if self.is_worth_dropping(whole) {
            let (dropped, _) = self.window.drop_before(whole, |_| {});
            self.start -= dropped;
            self.input.get_mut().reset();
        }
    }

    /// Where reading begins after the skips. Only at the start of the input is a byte-order mark passed.
    fn cursor_after_skips(&self) -> Cursor {
        Cursor::first(self.start.max(self.window.text.first_offset()))
    }

    /// Begins a match where the skips end, once there is something to read. Within a character, that is an error.
    #[cold]
    fn end_skipping(&mut self) -> Option<Box<Details>> {
        let text = &*self.window.text;
        if self.start >= text.size() && !self.window.is_cut_off() {
            self.stage = if self.is_finished { Stage::Ended } else { Stage::Skipping };
        } else if text.is_boundary(self.start) {
            self.begin_match(self.tables, self.cursor_after_skips(), self.start);
        } else {
            return Some(not_utf8(self.start));
        }
        None
    }

    /// Where the match began that has failed with this error: past the skipped text before it.
    #[cold]
    fn start_of_failed<L: Lexer<Text = T, Scanner = S>>(
        &mut self,
        lexer: L,
        &Details { kind, span: Span { start: error, .. }, .. }: &Details,
    ) -> usize {
        let mut from = self.finder.start;
        // How much skipped text was read for the last match's line break depends on how the input was cut.
        if kind == ErrorKind::TooLong && self.tables.stages.has_layout() {
            from.offset = from.offset.min(self.cursor_after_skips().offset);
        }
        // Nothing past the error is read again, since a token there may be as long as all the input.
        let (seen, context) =
            (self.window.text.within(0..error), self.tables.context(self.entry.row));
        if error <= from.offset {
            return error.max(self.start);
        }
        let first = self
            .input
            .get_mut()
            .resume(lexer, seen, |input| input.start_of_first_token(from, context));
        first.min(error)
    }

    pub fn is_done<L: Lexer<Text = T, Scanner = S>>(&self, lexer: L) -> bool {
        !self.has_late_input
            && (self.stage == Stage::Ended || self.is_finished && self.is_exhausted(lexer))
    }

    /// Whether the match under way has taken no text, and can be read anew. A scanner's state cannot go back.
    fn can_begin_again(&self) -> bool {
        let is_empty = |end: usize| end <= self.start && !self.tables.stages.has_scanner();
        self.finder.last_end().is_none_or(is_empty)
    }

    /// Whether the rest of a finished input is only skipped text.
    fn is_exhausted<L: Lexer<Text = T, Scanner = S>>(&self, lexer: L) -> bool {
        let (text, found) = (&*self.window.text, &self.finder.found);
        let (cursor, start) = match self.stage {
            Stage::Unopened => (TextInput::new(lexer, text).start(), 0),
            Stage::Seeking if self.can_begin_again() => (self.finder.start, self.start),
            Stage::Spent => (found.after, found.end),
            Stage::Skipping if self.start == self.window.end() => return true,
            Stage::Skipping if text.is_boundary(self.start) => {
                (self.cursor_after_skips(), self.start)
            }
            Stage::Seeking | Stage::Skipping | Stage::Ended => return false,
        };
        if self.window.is_cut_off() || self.edge(start).is_some() {
            return false;
        }
        let (survey, mut input) = (
            Survey::new(self.tables, &self.entry, Goal::Item, cursor, start),
            self.input.borrow_mut(),
        );
        (input.frontier().may_grow, input.frontier().origin) = (false, self.window.first_column());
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
            (self.entry.max_length, self.is_finished && !self.window.is_cut_off());
        if L::MAY_SCAN {
            self.input.get_mut().frontier().origin = self.window.first_column();
        }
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
                    _ if self.window.is_cut_off() => return Some(Err(not_utf8(text.size()))),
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
            && (self.window.text.size() > 0 || self.is_finished || self.window.is_cut_off())
        {
            self.window.begin();
            let start = TextInput::new(lexer, &*self.window.text).start();
            self.begin_match(self.tables, start, 0);
        } else if self.stage == Stage::Skipping
            && let Some(mut details) = self.end_skipping()
        {
            self.window.place(&mut details);
            self.stage = Stage::Ended;
            return Some(Err(details));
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
                if self.stage == Stage::Seeking {
                    self.start = self.start_of_failed(lexer, details);
                }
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
                debug_assert!(
                    matches!(error.kind(), ErrorKind::Action | ErrorKind::Mistake),
                    "the finder has judged all else"
                );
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
