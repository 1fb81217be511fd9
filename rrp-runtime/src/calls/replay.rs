//! Feeds a mended input to a builder, which so never has to undo anything.

use super::stopped;
use super::whole::Stopped;
use crate::driver::{Builder, Climb, Halt, Handle, Mistake, Outcome, Parser, Stop, Taking, Token};
use crate::entry::Entry;
use crate::error::{Details, Error, ErrorKind};
use crate::input::Lexeme;
use crate::outline::{LandmarkId, Outline, Stretch};
use crate::recovery::{Mended, Piece};
use crate::scout::Replay;
use crate::tree::Role;
use alloc::vec::Vec;
use core::slice::Iter;
use rrp_tables::{Cell, Row, Tables};

/// The tokens of a stretch are fed so many at a time.
const BATCH: usize = 256;

/// What is done about a stretch that the first pass has jumped over.
pub(super) enum Passage<'a, B> {
    /// The parser takes its tokens.
    Read,
    /// The parser jumps too, and then the builder is told.
    Jump(&'a mut dyn FnMut(&mut B, &Outline, Stretch)),
}

/// A builder, for a parser that may have to stop in a state, and that notes known mistakes.
struct Halting<'a, B> {
    builder: &'a mut B,
    goal: Option<Row>,
    mistakes: &'a mut Vec<Mistake>,
}

impl<B: Builder> Builder for Halting<'_, B> {
    type Error = B::Error;
    const CLIMBS: bool = B::CLIMBS;

    #[inline(always)]
    fn reduce(&mut self, handle: Handle<'_>) -> Outcome<B::Error> {
        self.builder.reduce(handle)
    }

    #[inline(always)]
    fn climb(&mut self, climb: Climb<'_>) -> Outcome<B::Error> {
        self.builder.climb(climb)
    }

    #[inline(always)]
    fn tolerates(&mut self, mistake: Mistake) -> bool {
        self.mistakes.push(mistake);
        true
    }

    #[inline(always)]
    fn halts_in(&self, row: Row) -> bool {
        self.goal == Some(row)
    }
}

struct Replayer<'a, B, Take> {
    tables: &'a Tables,
    outline: &'a Outline,
    parser: Parser,
    builder: &'a mut B,
    take: Take,
    mistakes: Vec<Mistake>,
}

/// It is an error if the parser has stopped, also if it has accepted.
type Fed<E> = Result<(), Stopped<E>>;

impl<B: Builder, Take: FnMut(&mut B, &Piece, Cell)> Replayer<'_, B, Take> {
    /// This is the one copy of the driver for a builder.
    #[inline(never)]
    fn feed(
        &mut self,
        pieces: &[Piece],
        ways: &mut Iter<'_, Cell>,
        goal: Option<Row>,
    ) -> Fed<B::Error> {
        let (mut unread, mut untaken) = (pieces.iter(), pieces.iter());
        let lexemes = unread
            .by_ref()
            .map(|piece| Lexeme::new(piece.token.symbol, piece.extent, !piece.is_parsed()));
        let halt = self.parser.run(
            self.tables,
            &mut Replay { lexemes, ways: ways.copied() },
            &mut Taking(
                &mut Halting { builder: self.builder, goal, mistakes: &mut self.mistakes },
                |halting: &mut Halting<'_, B>, _, cell| {
                    untaken.next().map_or((), |piece| (self.take)(halting.builder, piece, cell))
                },
            ),
        );
        match halt {
            Halt::Paused => Ok(()),
            Halt::Stopped(Stop::Halted, _) if goal.is_some() => Ok(()),
            Halt::Stopped(stop, _) => Err((stop, pieces[pieces.len() - unread.len() - 1].token)),
        }
    }

    /// Makes the reductions that a landmark's token sets off, whatever the first pass has made of that token.
    fn reduce_before(&mut self, landmark: LandmarkId, row: Row) -> Fed<B::Error> {
        let piece = Piece::new(self.outline.landmark(landmark).token, Role::Token, 0);
        self.feed(&[piece], &mut [].iter(), Some(row))?;
        debug_assert!(self.parser.machine.row == row, "the first pass has come to this state");
        Ok(())
    }

    fn pass(&mut self, stretch: Stretch, passage: &mut Passage<'_, B>) -> Fed<B::Error> {
        let (outline, row) = (self.outline, self.outline.terms(stretch).row);
        if let Passage::Jump(tell) = passage {
            self.reduce_before(stretch.from, row)?;
            self.parser.machine.end = outline.landmark(stretch.to).last_end as usize;
            tell(self.builder, outline, stretch);
            return Ok(());
        }
        let ((nodes, cuts), ways) = (outline.nodes(stretch), &mut outline.ways(stretch).iter());
        let mut pieces = nodes.tokens(cuts).map(|token: Token| Piece::new(token, Role::Token, 0));
        let mut batch = Vec::from_iter(pieces.by_ref().take(BATCH));
        while !batch.is_empty() {
            self.feed(&batch, ways, None)?;
            batch.clear();
            batch.extend(pieces.by_ref().take(BATCH));
        }
        self.reduce_before(stretch.to, row)
    }
}

/// Puts each mistake before the first error that begins later, and holds all to the limit.
fn add_mistakes(entry: &Entry, mut mistakes: Vec<Mistake>, errors: &mut Vec<Details>) {
    let most = entry.max_errors();
    mistakes.truncate(most.saturating_add(1));
    // Of two that begin together, the inner has ended first.
    mistakes.sort_unstable_by_key(|mistake| (mistake.span.start, mistake.span.end));
    let mut mistakes = mistakes.into_iter().map(stopped::of_mistake).peekable();
    for error in core::mem::take(errors) {
        let is_earlier = |mistake: &Details| mistake.span.start <= error.span.start;
        errors.extend(core::iter::from_fn(|| mistakes.next_if(is_earlier)));
        errors.push(error);
    }
    errors.extend(mistakes);
    let is_limit = |error: &Details| {
        matches!(error.kind, ErrorKind::TooManyErrors | ErrorKind::TooManyReadings)
    };
    if let Some(span) = errors.get(most).filter(|error| !is_limit(error)).map(|error| error.span) {
        errors.truncate(most);
        errors.push(entry.beyond(ErrorKind::TooManyErrors, span));
    }
}

/// Gives whether the input was accepted, and the errors up to where this pass stopped.
pub(super) fn replay<B: Builder>(
    tables: &Tables,
    entry: &Entry,
    Mended { pieces, errors, ways, outline, .. }: &mut Mended,
    builder: &mut B,
    take: impl FnMut(&mut B, &Piece, Cell),
    mut passage: Passage<'_, B>,
) -> (bool, Vec<Error<B::Error>>) {
    let parser = Parser::new(tables, entry.row, entry.max_depth);
    let (mut replayer, ways) = (
        Replayer { tables, outline, parser, builder, take, mistakes: Vec::new() },
        &mut ways.iter(),
    );
    let fed = pieces.split_inclusive(|piece| piece.stretch.is_some()).try_for_each(|pieces| {
        let stretch = pieces[pieces.len() - 1].stretch;
        replayer.feed(&pieces[..pieces.len() - usize::from(stretch.is_some())], ways, None)?;
        stretch.map_or(Ok(()), |stretch| replayer.pass(stretch, &mut passage))
    });
    let is_accepted = matches!(fed, Err((Stop::Accepted, _)));
    let last = fed.err().filter(|_| !is_accepted).map(|(stop, token)| {
        debug_assert!(!matches!(stop, Stop::Rejected), "the first pass has taken these pieces");
        // After a failed action, the syntax errors further on are still true.
        if matches!(stop, Stop::TooDeep) {
            errors.retain(|error| error.noticed.start <= token.span.start);
        }
        stopped::error(entry, (stop, token), || None)
    });
    if tables.needs.mistakes {
        add_mistakes(entry, replayer.mistakes, errors);
    }
    let mut errors =
        Vec::from_iter(errors.drain(..).map(|details: Details| Error::new(details, None)));
    if let Some(last) = last {
        errors
            .insert(errors.partition_point(|error| error.span().start <= last.span().start), last);
    }
    (is_accepted, errors)
}
