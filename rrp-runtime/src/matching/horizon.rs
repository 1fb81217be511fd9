//! Whether any token that may yet come could continue a parse.

use crate::driver::{Branch, Machine, Notes};
use crate::input::Open;
use alloc::vec::Vec;
use rrp_tables::{Symbol, Tables};

const FIRST_BUDGET: usize = 16;

/// What is known of one place in a parse. It is asked again for each piece of the next token.
#[derive(Default)]
pub(super) struct Horizon {
    fitting: Option<Symbol>,
    is_refused: Vec<bool>,
}

impl Horizon {
    #[inline]
    pub fn forget(&mut self) {
        self.fitting = None;
        self.is_refused.clear();
    }

    /// The tokens are tried with a budget that doubles, so this costs about as much as the cheapest that
    /// fits. The real one will cost no less.
    #[inline]
    pub fn is_open(
        &mut self,
        tables: &Tables,
        (machine, branch): (Machine, &mut Branch<'_>),
        input: &dyn Open,
    ) -> bool {
        if self.fitting.is_some_and(|symbol| input.may_be(symbol)) {
            return true;
        }
        self.is_refused.resize(tables.tokens, false);
        let (mut budget, mut is_undecided) = (FIRST_BUDGET, true);
        while core::mem::take(&mut is_undecided) {
            for symbol in (Symbol::RESERVED as u32..tables.tokens as u32).map(Symbol) {
                if self.is_refused[symbol.index()] || !input.may_be(symbol) {
                    continue;
                }
                let mut notes = Notes::within(budget);
                if branch.fits(tables, machine, symbol, &mut notes) {
                    self.fitting = Some(symbol);
                    return true;
                }
                is_undecided |= notes.steps > budget;
                self.is_refused[symbol.index()] = notes.steps <= budget;
            }
            budget *= 2;
        }
        false
    }
}
