use crate::fields::part;
use crate::indices::Symbol;

part! {
    /// Chains of rules such as `Sum = Product $ "+"`, in which a handle is mostly one rule.
    ///
    /// The rules of each chain have consecutive *levels*, from the innermost up, and a set of levels is a
    /// bit for each. A climb stops at the first level that its state or its lookahead does not let it leave.
    Chains {
        numbers {
            /// For each level, its rule, and the production that leads to the next.
            rules,
            productions,
            /// For each symbol: of a token, the levels at which it stops a climb; of a rule, its own.
            levels,
        }
        lists {}
        /// The levels at which any token could stop a climb.
        watchful: usize as Count,
    }
}

impl Chains {
    pub const MAX_LEVELS: usize = 32;

    /// The level at which a climb from the rule starts, and that at which it stops. `stops` are the state's,
    /// and leave the rule one level. They have the last level of each chain.
    #[inline(always)]
    pub fn range(&self, stops: u32, rule: Symbol, lookahead: Option<Symbol>) -> (u32, u32) {
        let from = (self.levels.get(rule.index()) & !stops).trailing_zeros();
        let more = lookahead.map_or(self.watchful as u32, |token| self.levels.get(token.index()));
        (from, from + (stops | more).wrapping_shr(from).trailing_zeros())
    }

    #[inline(always)]
    pub fn rule(&self, level: u32) -> Symbol {
        Symbol(self.rules.get(level as usize))
    }
}
