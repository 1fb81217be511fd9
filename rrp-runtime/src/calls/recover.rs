//! The second pass of a recovery: feeds the mended input to the builder of the tree or the values,
//! which so never has to undo anything.

use super::stopped;
use crate::driver::{Builder, Halt, Parser, Recognizer, Stop, Taking, Token};
use crate::entry::Entry;
use crate::error::{Error, ErrorKind, Locator};
use crate::input::{Lexeme, Mendable};
use crate::recovery::{Mended, Piece, Product, mend};
use crate::scout::Replay;
use crate::span::Span;
use crate::text::Text;
use crate::tree::{Planter, Role, Tree, TreeBuilder};
use alloc::vec::Vec;
use core::convert::Infallible;
use rrp_tables::{Cell, Symbol, Tables};

/// Gives whether the input was accepted, and the errors up to where this pass stopped.
fn replay<B: Builder>(
    tables: &Tables,
    entry: &Entry,
    Mended { pieces, mut errors, ways, .. }: Mended,
    builder: &mut B,
    mut take: impl FnMut(&mut B, &Piece, Cell),
) -> (bool, Vec<Error<B::Error>>) {
    let (mut unread, mut untaken) = (pieces.iter(), pieces.iter());
    let lexemes = unread
        .by_ref()
        .map(|piece| Lexeme::new(piece.token.symbol, piece.extent, !piece.is_parsed()));
    let halt = Parser::new(tables, entry.row, entry.max_depth).run(
        tables,
        &mut Replay { lexemes, ways: ways.into_iter() },
        &mut Taking(builder, |builder: &mut B, _, cell| {
            untaken.next().map_or((), |piece| take(builder, piece, cell))
        }),
    );
    let (is_accepted, last) = match halt {
        Halt::Paused => (false, None),
        Halt::Stopped(Stop::Accepted, _) => (true, None),
        Halt::Stopped(stop, _) => {
            debug_assert!(!matches!(stop, Stop::Rejected), "the first pass has taken these pieces");
            let token = pieces[pieces.len() - unread.len() - 1].token;
            // After a failed action, the syntax errors further on are still true.
            if matches!(stop, Stop::TooDeep) {
                errors.retain(|error| error.noticed.start <= token.span.start);
            }
            (false, Some(stopped::error(entry, (stop, token), || None)))
        }
    };
    let mut errors: Vec<Error<B::Error>> =
        errors.into_iter().map(|details| Error::new(details, None)).collect();
    if let Some(last) = last {
        errors
            .insert(errors.partition_point(|error| error.span().start <= last.span().start), last);
    }
    (is_accepted, errors)
}

pub(super) fn locate<T: Text + ?Sized, E>(errors: &mut [Error<E>], text: &T) {
    let mut locator = Locator::new(text);
    for error in errors {
        error.details.locate(text, &mut |offset| locator.locate(offset));
    }
}

pub(super) fn tree<'input, T: Text + ?Sized, E>(
    tables: &Tables,
    entry: &Entry,
    text: &'input T,
    input: &mut dyn Mendable,
) -> (Tree<'input, T>, Vec<Error<E>>) {
    let mended = match entry.refuses(text.size()) {
        Some(details) => {
            Mended { errors: alloc::vec![details], has_holes: true, ..Mended::default() }
        }
        None => mend(tables, entry, text.octets(), input, Product::Tree),
    };
    tree_of(tables, entry, text, input.start().offset, mended)
}

/// The tree of a mended input, whose first piece starts at `end`.
pub(super) fn tree_of<'input, T: Text + ?Sized, E>(
    tables: &Tables,
    entry: &Entry,
    text: &'input T,
    mut end: usize,
    mended: Mended,
) -> (Tree<'input, T>, Vec<Error<E>>) {
    let mut builder = TreeBuilder::new(text.size());
    let take = |Planter { builder, .. }: &mut Planter<'_>, piece: &Piece, _| {
        end = end.max(piece.token.span.end);
        match piece.is_parsed() {
            true => builder.push_token(tables, piece.token, piece.role),
            false if piece.role == Role::Error => {
                builder.push_between(Token { symbol: Symbol::ERROR, ..piece.token }, Role::LeftOut)
            }
            false => builder.push_between(piece.token, piece.role),
        }
    };
    let (is_accepted, errors) =
        replay(tables, entry, mended, &mut Planter { tables, builder: &mut builder }, take);
    if !is_accepted && end < text.size() {
        builder.push_between(
            Token { symbol: Symbol::ERROR, span: Span { start: end, end: text.size() } },
            Role::LeftOut,
        );
    }
    let mut errors: Vec<Error<E>> = errors.into_iter().map(Error::retyped).collect();
    locate(&mut errors, text);
    (Tree::new(text, builder.finish(tables, (!is_accepted).then_some(entry.rule))), errors)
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
pub(super) fn values<B: Builder>(
    tables: &Tables,
    entry: &Entry,
    text: &[u8],
    input: &mut dyn Mendable,
    builder: &mut B,
    mut keep: impl FnMut(&mut B, &Piece),
) -> (bool, Vec<Error<B::Error>>) {
    let mut mended = mend(tables, entry, text, input, Product::Values);
    hollow_out_missing(&mut mended.pieces);
    let take = |builder: &mut B, piece: &Piece, cell: Cell| {
        if cell.has(Cell::KEEPS) {
            keep(builder, piece);
        }
    };
    if !mended.has_holes {
        let (is_accepted, errors) = replay(tables, entry, mended, builder, take);
        return (
            is_accepted && errors.iter().all(|error| error.kind() != ErrorKind::Ambiguous),
            errors,
        );
    }
    (false, errors_alone(tables, entry, mended).into_iter().map(Error::retyped).collect())
}

/// Where there will be no value, no action runs; but the limit on depth still holds.
#[inline]
fn errors_alone(tables: &Tables, entry: &Entry, mended: Mended) -> Vec<Error<Infallible>> {
    replay(tables, entry, mended, &mut Recognizer, |_, _, _| {}).1
}
