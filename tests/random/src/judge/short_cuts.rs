//! A short cut of the runtime may change how long a call takes, and nothing else.

use super::{Judge, Verdict, same};
use crate::probe::Offer;

pub const WITHOUT_SHORT_CUTS: &str = "inputs without short cuts";

impl Judge<'_> {
    pub(super) fn short_cuts(&mut self) -> Verdict {
        let seen = self.seen;
        let Some(plain) = &seen.plain else { return Ok(()) };
        (self.count)(WITHOUT_SHORT_CUTS);
        same("`parse` without short cuts", &plain.parse, &seen.parse)?;
        same(
            "`tree` without short cuts",
            &plain.tree,
            &seen.mistake.clone().map_or(seen.tree.clone(), Err),
        )?;
        same("`parse_prefix` without short cuts", &plain.prefix, &seen.prefix.found)?;
        same("`start` without short cuts", &plain.pushed, &seen.pushed)?;
        same("the streams without short cuts", &plain.streamed, &seen.streamed)?;
        // Recovery's budgets count steps, so whatever rests on a repair may differ.
        let unrepaired = |offer: &Offer| Offer {
            open: if seen.tree.is_ok() { offer.open.clone() } else { Vec::new() },
            ..offer.clone()
        };
        for (plain, offer) in plain.offers.iter().zip(&seen.offers) {
            if self.has_no_error_before(offer) {
                same("`complete` without short cuts", unrepaired(plain), unrepaired(offer))?;
            }
        }
        Ok(())
    }
}
