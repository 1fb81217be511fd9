//! Parsing on after errors.
//!
//! A first pass, on states alone, mends the input into a list of pieces that the grammar accepts.
//! A second feeds those to the builder of the tree or the values, which so never has to undo
//! anything. Every budget counts steps, so the result is the same on every machine.

mod edits;
mod history;
mod mend;
mod opener;
mod race;
mod resume;
mod search;
mod stray;
mod trial;

use crate::driver::{Builder, Machine, Stacks, Stop, Token};
use crate::entry::Entry;
use crate::error::{Error, Locator};
use crate::lexemes::Lexemes;
use crate::span::Span;
use crate::tables::{Symbol, Tables};
use crate::tree::{Role, Tree, TreeBuilder};
use alloc::vec::Vec;
use mend::{Goal, Mended, Mender};

/// A leaf of the mended input.
#[derive(Clone, Copy)]
pub(crate) struct Piece {
    pub token: Token,
    pub role: Role,
    /// That of the cursor before it.
    pub offset: usize,
    /// What it adds to the spans of the rules around it.
    pub extent: Span,
}

impl Piece {
    #[inline]
    fn is_parsed(&self) -> bool {
        self.role != Role::Skipped && self.token.symbol != Symbol::INVALID
    }
}

/// Gives whether the input was accepted, and the errors up to where this pass stopped.
fn replay<B: Builder>(
    tables: &Tables,
    entry: &Entry,
    mended: Mended,
    builder: &mut B,
    mut take: impl FnMut(&mut B, &Piece, bool),
) -> (bool, Vec<Error<B::Error>>) {
    let Mended { pieces, mut errors, .. } = mended;
    let (mut machine, mut stacks) = (Machine::new(entry.row), Stacks::new(tables, entry.max_depth));
    let (mut is_accepted, mut last) = (false, None);
    for piece in &pieces {
        if !piece.is_parsed() {
            take(builder, piece, false);
            continue;
        }
        let span = piece.token.span;
        match machine.feed(
            tables,
            &mut stacks,
            builder,
            Token { span: piece.extent, ..piece.token },
            |builder, keep| take(builder, piece, keep),
        ) {
            Ok(()) => {}
            Err(Stop::Accepted) => is_accepted = true,
            Err(stop) => {
                // After a failed action, the syntax errors further on are still true.
                if matches!(stop, Stop::TooDeep) {
                    errors.retain(|error| error.span.start <= span.start);
                }
                last = Some(stop.into_error(entry, span, || None));
                break;
            }
        }
    }
    let mut errors: Vec<Error<B::Error>> =
        errors.into_iter().map(|details| Error::new(details, None)).collect();
    if let Some(last) = last {
        errors
            .insert(errors.partition_point(|error| error.span().start <= last.span().start), last);
    }
    (is_accepted, errors)
}

pub(crate) fn locate<E>(errors: &mut [Error<E>], text: &str) {
    let mut locator = Locator::new(text);
    for error in errors {
        error.details.locate(text, &mut |offset| locator.locate(offset));
    }
}

pub(crate) fn tree<'input, E>(
    tables: &Tables,
    entry: &Entry,
    text: &'input str,
    input: impl Lexemes,
) -> (Tree<'input>, Vec<Error<E>>) {
    let mended = match entry.refuses(text) {
        Some(details) => {
            Mended { pieces: Vec::new(), errors: alloc::vec![details], has_holes: true }
        }
        None => Mender::new(tables, entry, input, Goal::Tree).run(),
    };
    let (mut builder, mut end) = (TreeBuilder::default(), 0);
    let take = |builder: &mut TreeBuilder, piece: &Piece, _| {
        end = piece.token.span.end;
        match piece.is_parsed() {
            true => builder.shift(piece.token, piece.role),
            false if piece.role == Role::Error => {
                builder.skip(Token { symbol: Symbol::ERROR, ..piece.token }, Role::Error)
            }
            false => builder.skip(piece.token, piece.role),
        }
    };
    let (is_accepted, errors) = replay(tables, entry, mended, &mut builder, take);
    if end < text.len() {
        builder.skip(
            Token { symbol: Symbol::ERROR, span: Span { start: end, end: text.len() } },
            Role::Error,
        );
    }
    if !is_accepted {
        builder.abandon(entry.rule, text);
    }
    let mut errors: Vec<Error<E>> =
        errors.into_iter().map(|error| Error::new(*error.details, None)).collect();
    locate(&mut errors, text);
    (builder.finish(tables, text), errors)
}

/// Makes each supplied token what an empty rule is: it runs from the next token's start back to
/// the last token's end, so that no span begins or ends with text that was skipped or left out.
fn hollow_out_missing(pieces: &mut [Piece]) {
    let (mut end, mut missing_from) = (0, 0);
    for index in 0..pieces.len() {
        if pieces[index].is_parsed() && pieces[index].role != Role::Missing {
            let next = pieces[index].extent;
            for between in &mut pieces[missing_from..index] {
                between.extent = Span { start: next.start, end };
            }
            (end, missing_from) = (next.end, index + 1);
        }
    }
}

/// Whether the entry's value was left on its stack in `builder`, and the errors.
pub(crate) fn values<B: Builder>(
    tables: &Tables,
    entry: &Entry,
    input: impl Lexemes,
    builder: &mut B,
    mut keep: impl FnMut(&mut B, &Piece),
) -> (bool, Vec<Error<B::Error>>) {
    let mut mended = Mender::new(tables, entry, input, Goal::Values).run();
    hollow_out_missing(&mut mended.pieces);
    let take = |builder: &mut B, piece: &Piece, is_kept: bool| {
        if is_kept {
            keep(builder, piece);
        }
    };
    if !mended.has_holes {
        return replay(tables, entry, mended, builder, take);
    }
    // There will be no value, so no action runs; but the limit on depth still holds.
    let (_, errors) = replay(tables, entry, mended, &mut crate::driver::Recognizer, |_, _, _| {});
    (false, errors.into_iter().map(|error| Error::new(*error.details, None)).collect())
}
