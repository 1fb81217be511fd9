//! The tree of a valid input.

use super::run::{Consumer, run};
use super::stopped;
use crate::driver::Token;
use crate::entry::Entry;
use crate::error::{Details, Error};
use crate::input::Input;
use crate::tree::{Role, Tree, TreeBuilder};
use rrp_tables::{Cell, Tables};

impl Consumer for TreeBuilder<'_> {
    const SEES_SKIPS: bool = true;

    #[inline]
    fn shift(&mut self, token: Token, _cell: Cell) {
        self.push_token(token, Role::Token);
    }

    #[inline]
    fn skip(&mut self, skipped: Token) {
        self.push_between(skipped, Role::Skipped);
    }
}

/// `refusal` explains the token at which the parse stops.
#[inline(always)]
pub(super) fn tree<'input, I: Input, E>(
    tables: &Tables,
    entry: &Entry,
    text: &'input str,
    mut input: I,
    refusal: impl FnOnce(I, Token) -> Option<Details>,
) -> Result<Tree<'input>, Error<E>> {
    if let Some(details) = entry.refuses(text) {
        return Err(Error::new(details, None).located_in(text));
    }
    let mut builder = TreeBuilder::new(tables);
    match run(tables, entry, &mut input, &mut builder) {
        Ok(()) => Ok(builder.finish(text)),
        Err((stop, last)) => {
            let error = stopped::error(entry, (stop, last), || refusal(input, last));
            Err(error.retyped().located_in(text))
        }
    }
}
