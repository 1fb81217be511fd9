//! A parse of all of an input, as `parse` and `tree` make it.

use crate::driver::{Consumer, Halt, Machine, Stacks, Stop, Token, run};
use crate::entry::Entry;
use crate::input::Input;
use crate::scout::Live;
use rrp_tables::Tables;

/// Why a parse stopped, and at which token.
pub(super) type Stopped<E> = (Stop<E>, Token);

#[inline(always)]
pub(super) fn parse<C: Consumer>(
    tables: &Tables,
    entry: &Entry,
    input: &mut impl Input,
    consumer: &mut C,
) -> Result<(), Stopped<C::Error>> {
    let (mut machine, mut stacks) = (Machine::new(entry.row), Stacks::new(tables, entry.max_depth));
    let (cursor, pilot, max_readings) = (&mut input.start(), &mut None, entry.max_readings());
    let live = &mut Live { input, cursor, pilot, max_readings, keeps_skips: C::SEES_SKIPS };
    match run(tables, &mut machine, &mut stacks, live, consumer) {
        Halt::Stopped(Stop::Accepted, _) => {
            // Dropping is a call, which a small input would notice.
            if !tables.needs.trail && !tables.needs.sweeps && stacks.marks.is_bare() {
                core::mem::forget(stacks);
            }
            Ok(())
        }
        Halt::Stopped(stop, token) => Err((stop, token)),
        Halt::Paused => unreachable!("only a stream waits for input"),
    }
}
