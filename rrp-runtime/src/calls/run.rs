//! The loop from an input to a builder. All of it is inlined, so that it is one tight loop in which
//! the grammar's tables are constants.

use crate::driver::{Builder, Machine, Prober, Stacks, Stop, Token};
use crate::entry::Entry;
use crate::input::{Input, Outlook};
use crate::race::{Ending, Pilot};
use alloc::boxed::Box;
use rrp_tables::{Cell, Tables};

/// A builder that takes the tokens too.
pub(crate) trait Consumer: Builder {
    const SEES_SKIPS: bool;

    /// `cell` is the move over it.
    fn shift(&mut self, token: Token, cell: Cell);

    fn skip(&mut self, _skipped: Token) {}

    /// Sees each token before the parser does.
    #[inline(always)]
    fn read(&mut self, _token: Token) {}
}

/// Why a parse stopped, and at which token.
pub(crate) type Stopped<E> = (Stop<E>, Token);

#[inline(always)]
pub(crate) fn run<C: Consumer>(
    tables: &Tables,
    entry: &Entry,
    input: &mut impl Input,
    consumer: &mut C,
) -> Result<(), Stopped<C::Error>> {
    let mut stacks = Stacks::new(tables, entry.max_depth);
    let (mut machine, mut cursor) = (Machine::new(entry.row), input.start());
    let (mut prober, mut pilot): (Option<Box<Prober>>, Option<Box<Pilot>>) = (None, None);
    loop {
        let (here, stacks_here, prober) = (machine, &mut stacks, &mut prober);
        let can_come = &mut move |symbol| {
            prober.get_or_insert_default().fits(tables, here, stacks_here, symbol)
        };
        let outlook = &mut Outlook::new(tables, machine.row, can_come);
        let token = if C::SEES_SKIPS {
            let lexeme = input.lexeme(&mut cursor, outlook);
            if lexeme.is_skipped {
                consumer.skip(lexeme.token);
                continue;
            }
            lexeme.token
        } else {
            input.token(&mut cursor, outlook)
        };
        consumer.read(token);
        let fed = machine.feed(
            tables,
            &mut stacks,
            consumer,
            token,
            #[inline(always)]
            |consumer: &mut C, cell| consumer.shift(token, cell),
            #[inline(always)]
            |machine, stacks: &mut Stacks| {
                let pilot = pilot.get_or_insert_default();
                if pilot.script.is_empty() {
                    let ending = pilot.look_ahead(
                        (tables, entry.max_readings()),
                        (machine, stacks),
                        (token, cursor),
                        input,
                    );
                    matches!(ending, Ending::Decided).then_some(())?;
                }
                pilot.script.pop()
            },
        );
        match fed {
            Ok(()) => {}
            Err(Stop::Accepted) => {
                // Dropping is a call, which a small input would notice.
                if !tables.needs.trail && !tables.needs.sweeps && stacks.marks.is_bare() {
                    core::mem::forget(stacks);
                }
                return Ok(());
            }
            Err(stop) => return Err((stop, token)),
        }
    }
}
