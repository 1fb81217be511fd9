//! A short cut past the replay: what a parse has asked of its builder, kept so that the actions can run with
//! no second parse.

use crate::checks::count_steps;
use crate::driver::{Builder, Failure, Handle};
use crate::span::Span;
use alloc::boxed::Box;
use alloc::vec::Vec;
use rrp_tables::{Symbol, Tables};

/// A reduction, or a token whose value is needed.
#[derive(Clone, Copy)]
struct Request {
    start: usize,
    end: usize,
    /// How many symbols the handle has, or the index of the token.
    count: usize,
    rule: Symbol,
    production: u16,
    keep: bool,
    is_token: bool,
}

#[derive(Default)]
pub(super) struct Tape(Vec<Request>);

impl Tape {
    /// A trail would have to be copied, and a chain is climbed sooner than it is read. A scanner needs its
    /// tokens kept, since a stream does not go back to read them again. Only the driver stops at a known mistake.
    #[inline(always)]
    pub fn suits(tables: &Tables) -> bool {
        !tables.needs.trail
            && !tables.needs.lone
            && !tables.needs.mistakes
            && !tables.stages.has_scanner()
    }

    #[inline]
    pub fn clear(&mut self) {
        self.0.clear();
    }

    #[inline(always)]
    pub fn keep(&mut self, index: usize, Span { start, end }: Span) {
        self.0.push(Request {
            start,
            end,
            count: index,
            rule: Symbol::END,
            production: 0,
            keep: true,
            is_token: true,
        });
    }

    /// `base` is added to each offset.
    #[inline(always)]
    pub fn play<B: Builder>(
        &self,
        base: usize,
        builder: &mut B,
        mut keep_token: impl FnMut(&mut B, usize, Span),
    ) -> Result<(), Box<Failure<B::Error>>> {
        count_steps(self.0.len());
        for &Request { start, end, count, rule, production, keep, is_token } in &self.0 {
            let (start, end) = (start.wrapping_add(base), end.wrapping_add(base));
            match is_token {
                true => keep_token(builder, count, Span { start, end }),
                false => builder.reduce(Handle {
                    production,
                    rule,
                    keep,
                    symbols: count,
                    gap: 0,
                    start,
                    end,
                    next: end,
                    steps: &mut [],
                })?,
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub fn reduce(
        &mut self,
        Handle { production, rule, keep, symbols, start, end, .. }: Handle<'_>,
    ) {
        self.0.push(Request {
            start,
            end,
            count: symbols,
            rule,
            production,
            keep,
            is_token: false,
        });
    }
}
