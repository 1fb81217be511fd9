//! Text that is no token only because look-around refuses the character before or after it.
//!
//! Both tests read no further than the lexer has, so a stream says the same however it is cut.

use super::automaton::{Run, WholeRun, nearest};
use super::broken::{Flaw, MAX_REREAD};
use super::source::Spot;
use crate::span::Span;
use crate::text::last_start;
use rrp_tables::{LexerState, LexerTables, Pattern};

/// The flaw at the last place past the run's match where another next character would have ended a wanted token.
#[cold]
pub(super) fn refused_after(
    lexer: &LexerTables,
    text: &[u8],
    WholeRun { start, first, run }: WholeRun,
    is_wanted: &dyn Fn(Pattern) -> bool,
) -> Option<Flaw> {
    let could_end = |step: &Run| {
        let mut endings =
            (0..=lexer.classes).filter_map(|next| lexer.accepted(step.state, || next));
        step.reached > run.end
            && lexer.looks_ahead(step.state)
            && endings.any(|index| is_wanted(lexer.pattern(index)))
    };
    let mut step = if run.reached - start > MAX_REREAD { run } else { Run::new(start, first) };
    let mut last = could_end(&step).then_some(step.reached);
    while step.reached < run.reached && step.read_character(lexer, text).is_some() {
        last = could_end(&step).then_some(step.reached).or(last);
    }
    let end = last?;
    let width = lexer.class_at(text, end).map_or(0, |(_, width)| width);
    Some(Flaw::CannotFollow {
        before: Span { start, end },
        next: Span { start: end, end: end + width },
    })
}

/// The same, if a wanted token could begin with the character at the spot, but only after another one.
/// The lexer starts there in the state `first`, and the text has no byte-order mark from `text_start` on.
#[cold]
pub(super) fn refused_before(
    lexer: &LexerTables,
    (text, text_start): (&[u8], usize),
    (spot, first): (Spot, LexerState),
    is_wanted: &dyn Fn(Pattern) -> bool,
) -> Option<Flaw> {
    let (at, (class, width)) = (spot.offset, lexer.class_at(text, spot.offset)?);
    let begins_wanted = |start: LexerState| {
        let state = lexer.step(start, class);
        state != LexerState::DEAD && nearest(lexer, state, &mut |found| is_wanted(found)).is_some()
    };
    let mut starts = (0..lexer.kinds).map(|kind| lexer.start_after(spot.mode, spot.context, kind));
    (at > text_start && !begins_wanted(first) && starts.any(begins_wanted)).then(|| {
        let start = if lexer.reads_bytes { at - 1 } else { last_start(&text[..at]) };
        Flaw::CannotFollow {
            before: Span { start, end: at },
            next: Span { start: at, end: at + width },
        }
    })
}
