//! The loop that draws an outline. It is as tight as that of `tree`, and does more only once for each line.

use super::linking::{Line, Linker};
use super::{GAP, Outline};
use crate::driver::{Builder, Handle, Next, Outcome, Parser, Stacks, Stop, Supply};
use crate::input::{Cursor, Lexer, Listed, Mendable, TextInput};
use crate::scout::Live;
use crate::tree::{Role, TreeBuilder};
use core::convert::Infallible;
use rrp_tables::{Cell, Row, Symbol, Tables};

/// An input that has a tight loop of its own, which recovery can call without knowing its type.
pub(crate) trait Drawable: Mendable {
    /// Has the parser go on from the cursor until it stops, and gives whether it has accepted.
    fn draw(
        &mut self,
        tables: &Tables,
        outline: &mut Outline,
        text: &[u8],
        parser: Parser,
        cursor: Cursor,
    ) -> bool;
}

impl Drawable for Listed {
    #[inline]
    fn draw(
        &mut self,
        tables: &Tables,
        outline: &mut Outline,
        text: &[u8],
        parser: Parser,
        cursor: Cursor,
    ) -> bool {
        draw(tables, outline, text, parser, (self, cursor))
    }
}

impl<L: Lexer> Drawable for TextInput<'_, L> {
    fn draw(
        &mut self,
        _tables: &Tables,
        outline: &mut Outline,
        text: &[u8],
        parser: Parser,
        cursor: Cursor,
    ) -> bool {
        let (mut forward, cursor) = self.forward_from(cursor);
        let copied = forward.weight();
        let is_accepted = draw(forward.tables(), outline, text, parser, (&mut forward, cursor));
        // Those stacks are paid for as the parser's are.
        outline.undrawn = outline.undrawn.max(cursor.offset + copied);
        self.learn_from(forward);
        is_accepted
    }
}

/// Where the parser stood when it had ended all that came before a token.
#[derive(Clone, Copy, Default)]
pub(super) struct Boundary {
    pub row: Row,
    /// How many symbols waited in the builder, and how many nodes it had.
    pub height: usize,
    pub nodes: usize,
}

/// Builds nodes, and finds the boundary before a token that may begin a line.
struct Drawer<'a> {
    tables: &'a Tables,
    builder: &'a mut TreeBuilder,
    /// The parser began with symbols that the builder has not seen.
    is_rootless: bool,
    /// That token, or else `SKIPPED`, which is never looked up.
    watched: Symbol,
    boundary: Boundary,
}

impl Builder for Drawer<'_> {
    type Error = Infallible;
    const CLIMBS: bool = true;

    #[inline(always)]
    fn reduce(&mut self, handle: Handle<'_>) -> Outcome<Infallible> {
        if handle.symbols + usize::from(self.is_rootless) > self.builder.height() {
            self.builder.restart_with_stump(handle.end);
        } else {
            self.builder.push_rule(self.tables, handle.production, handle.rule, handle.symbols);
        }
        Ok(())
    }

    /// An empty rule adds to the height. Unless a later reduction takes it in, it begins what the token is part of.
    #[inline(always)]
    fn consult(&mut self, row: Row, symbol: Symbol, _cell: Cell) {
        if symbol == self.watched && self.builder.height() <= self.boundary.height {
            self.boundary =
                Boundary { row, height: self.builder.height(), nodes: self.builder.len() };
        }
    }
}

/// A quick test that holds after each line break and each indentation, and seldom elsewhere.
#[inline(always)]
fn may_begin_line(text: &[u8], offset: usize) -> bool {
    let before = text.get(offset.wrapping_sub(2)..offset);
    before.is_some_and(|before| (before[1] == b'\n') | (before[0].max(before[1]) <= b' '))
}

#[inline(always)]
fn draw(
    tables: &Tables,
    outline: &mut Outline,
    text: &[u8],
    Parser { mut machine, mut stacks }: Parser,
    (input, mut cursor): (&mut impl Mendable, Cursor),
) -> bool {
    let Outline { builder, ways, landmarks, runs, max_readings, .. } = outline;
    let is_rootless = machine.height > 0;
    if is_rootless {
        builder.restart_with_stump(machine.end);
    }
    let (watched, boundary) = (Symbol::SKIPPED, Boundary::default());
    let drawer = &mut Drawer { tables, builder, is_rootless, watched, boundary };
    let (pilot, mut linker) = (&mut None, Linker::new(text, landmarks, runs));
    let live = &mut Live {
        input,
        cursor: &mut cursor,
        pilot,
        max_readings: *max_readings,
        keeps_skips: true,
    };
    let stop = loop {
        let offset = live.cursor.offset;
        let may_be_landmark = may_begin_line(text, live.input.offset_in_text(*live.cursor))
            && !live.is_replaying(tables);
        let situation = may_be_landmark.then(|| live.input.situation(*live.cursor)).flatten();
        let token = match live.next(tables, machine, &mut stacks, true) {
            Next::Token(token) => token,
            Next::Skipped(skipped) => {
                drawer.builder.push_between(skipped, Role::Skipped);
                continue;
            }
            Next::Pause => unreachable!("only a stream waits for input"),
        };
        let (last_end, ways_before, mut leaf) = (machine.end, ways.len(), 0);
        drawer.watched = if situation.is_some() { token.symbol } else { Symbol::SKIPPED };
        drawer.boundary.height = usize::MAX;
        let fed = machine.feed(
            tables,
            &mut stacks,
            drawer,
            token,
            #[inline(always)]
            |drawer: &mut Drawer<'_>, _| {
                drawer.builder.push_token(tables, token, Role::Token);
                leaf = drawer.builder.len() - 1;
            },
            #[inline(always)]
            |machine, stacks: &mut Stacks| {
                live.way(tables, machine, stacks, token).inspect(|&way| ways.push(way))
            },
        );
        if let Err(stop) = fed {
            break stop;
        } else if let Some(situation) = situation
            && !token.span.is_empty()
            && ways.len() == ways_before
        {
            let (boundary, ways) = (drawer.boundary, ways_before);
            let line = Line { token, offset, last_end, situation, boundary, leaf, ways };
            linker.add(tables, drawer.builder, line);
        }
    };
    // A scout that has read on in vain is not to do so again.
    outline.undrawn = live.furthest_offset().saturating_add(GAP);
    matches!(stop, Stop::Accepted)
}
