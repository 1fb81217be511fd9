//! The calls that recover: the first pass mends the input, and the second builds the tree or the values.

use super::replay::{Passage, replay};
use crate::driver::{Builder, Recognizer, Token};
use crate::entry::Entry;
use crate::error::{Error, ErrorKind, Locator};
use crate::outline::{Drawable, Outline, Stretch};
use crate::recovery::{Mended, Piece, Product, mend};
use crate::span::Span;
use crate::text::Text;
use crate::tree::{Grafter, Planter, Role, Tree, TreeBuilder};
use alloc::vec::Vec;
use core::convert::Infallible;
use rrp_tables::{Cell, Symbol, Tables};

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
    input: &mut dyn Drawable,
) -> (Tree<'input, T>, Vec<Error<E>>) {
    let refusal = entry.refuses(text.size());
    let readable = if refusal.is_some() { &[] } else { text.octets() };
    let outline = Outline::new(tables, entry, readable, input, true);
    let mended = match refusal {
        _ if outline.is_valid => return (Tree::new(text, outline.into_tree(tables)), Vec::new()),
        Some(details) => {
            let (pieces, errors, ways) = (Vec::new(), alloc::vec![details], Vec::new());
            Mended { pieces, errors, has_holes: true, ways, outline }
        }
        None => mend(tables, entry, readable, (input, outline), Product::Tree),
    };
    let graft = &mut |grafter: &mut Grafter<'_>, outline: &Outline, stretch: Stretch| {
        let (source, cuts) = outline.nodes(stretch);
        grafter.graft(source, cuts, outline.landmark(stretch.to).last_end as usize);
    };
    tree_of(tables, entry, (text, input.start().offset), mended, graft)
}

/// The tree of a mended input, whose first piece starts at `end`. A stretch that `graft` does not add is skipped text.
pub(super) fn tree_of<'input, T: Text + ?Sized, E>(
    tables: &Tables,
    entry: &Entry,
    (text, mut end): (&'input T, usize),
    mut mended: Mended,
    graft: &mut dyn FnMut(&mut Grafter<'_>, &Outline, Stretch),
) -> (Tree<'input, T>, Vec<Error<E>>) {
    let mut builder = TreeBuilder::new(text.size());
    let take = |grafter: &mut Grafter<'_>, piece: &Piece, _| {
        let builder = &mut *grafter.planter.builder;
        end = end.max(piece.token.span.end);
        match piece.is_parsed() {
            true => builder.push_token(tables, piece.token, piece.role),
            false if piece.role == Role::Error => {
                builder.push_between(Token { symbol: Symbol::ERROR, ..piece.token }, Role::LeftOut)
            }
            false => builder.push_between(piece.token, piece.role),
        }
    };
    let grafter = &mut Grafter::new(Planter { tables, builder: &mut builder });
    let passage = Passage::Jump(&mut |grafter, outline, stretch| graft(grafter, outline, stretch));
    let (is_accepted, errors) = replay(tables, entry, &mut mended, grafter, take, passage);
    // The tree's own nodes may take the room of the outline's.
    drop(mended);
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
        let Piece { role, stretch, .. } = pieces[index];
        if pieces[index].is_parsed() && role != Role::Missing || stretch.is_some() {
            let Piece { extent: next, token, .. } = pieces[index];
            let start = if token.symbol == Symbol::END { end } else { next.start };
            for between in &mut pieces[missing_from..index] {
                between.extent = Span { start, end };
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
    input: &mut dyn Drawable,
    builder: &mut B,
    mut keep: impl FnMut(&mut B, &Piece),
) -> (bool, Vec<Error<B::Error>>) {
    let outline = Outline::new(tables, entry, text, input, false);
    let mut mended = mend(tables, entry, text, (input, outline), Product::Values);
    hollow_out_missing(&mut mended.pieces);
    let take = |builder: &mut B, piece: &Piece, cell: Cell| {
        if cell.has(Cell::KEEPS) {
            keep(builder, piece);
        }
    };
    if !mended.has_holes {
        let (is_accepted, errors) =
            replay(tables, entry, &mut mended, builder, take, Passage::Read);
        return (
            is_accepted
                && errors.iter().all(|error| {
                    !matches!(error.kind(), ErrorKind::Ambiguous | ErrorKind::TooManyErrors)
                }),
            errors,
        );
    }
    (false, errors_alone(tables, entry, mended).into_iter().map(Error::retyped).collect())
}

/// Where there will be no value, no action runs; but the limit on depth still holds.
#[inline]
fn errors_alone(tables: &Tables, entry: &Entry, mut mended: Mended) -> Vec<Error<Infallible>> {
    let passage = Passage::Jump(&mut |_, _, _| {});
    replay(tables, entry, &mut mended, &mut Recognizer, |_, _, _| {}, passage).1
}
