//! What the states are made from.

use crate::grammar::Grammar;
use crate::rules::Rules;
use crate::values::Production;
use rrp_tables::Symbol;

/// What the later passes read of the earlier ones.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub grammar: &'a Grammar,
    pub productions: &'a [Production],
    pub rules: &'a Rules,
}

/// The parser has too many states; the rule is one that has many of them.
pub(crate) struct TooLarge(pub Symbol);
