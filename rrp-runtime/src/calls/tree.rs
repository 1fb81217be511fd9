//! The tree of a valid input.

use super::stopped;
use super::whole::{self, Stopped};
use crate::driver::{Consumer, Stop, Token};
use crate::entry::Entry;
use crate::error::{Details, Error};
use crate::input::Input;
use crate::text::Text;
use crate::tree::{Nodes, Planter, Role, Tree, TreeBuilder};
use core::convert::Infallible;
use rrp_tables::{Cell, Symbol, Tables};

impl Consumer for Planter<'_> {
    const SEES_SKIPS: bool = true;

    #[inline(always)]
    fn shift(&mut self, token: Token, _cell: Cell) {
        self.builder.push_token(self.tables, token, Role::Token);
    }

    #[inline(always)]
    fn skip(&mut self, skipped: Token) {
        self.builder.push_between(skipped, Role::Skipped);
    }
}

pub(super) type Attempt = Result<Nodes, Stopped<Infallible>>;

#[inline(always)]
pub(super) fn attempt(
    tables: &Tables,
    entry: &Entry,
    length: usize,
    input: &mut impl Input,
) -> Attempt {
    if length > entry.max_length {
        return Err((Stop::Rejected, Token::empty(Symbol::END, 0)));
    }
    let mut builder = TreeBuilder::new(length);
    whole::parse(tables, entry, input, &mut Planter { tables, builder: &mut builder })?;
    Ok(builder.finish(tables, None))
}

/// `refusal` explains the token at which the parse has stopped.
#[inline]
pub(super) fn explained<'input, T: Text + ?Sized, E>(
    attempt: Attempt,
    entry: &Entry,
    text: &'input T,
    refusal: impl FnOnce(Token) -> Option<Details>,
) -> Result<Tree<'input, T>, Error<E>> {
    match attempt {
        Ok(nodes) => Ok(Tree::new(text, nodes)),
        Err((stop, last)) => {
            let error = stopped::error(entry, (stop, last), || {
                entry.refuses(text.size()).or_else(|| refusal(last))
            });
            Err(error.retyped().located(text))
        }
    }
}
