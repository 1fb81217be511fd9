//! The adapter for a lexer that gives its tokens as LALRPOP takes them.

use core::ops::Range;

/// Turns items of the form `Ok((start, token, end))` into the input of a grammar with `type Token`.
///
/// The lexer's error has no place in that form, so it gets the empty span at the end of the token before it.
///
/// ```
/// rrp::rrp_grammar! { mod g; type Token = char; token "a" = 'a'; pub Run: usize = "a"+ { span!().end }; }
///
/// let tokens: [Result<_, ()>; 2] = [Ok((0, 'a', 1)), Ok((4, 'a', 5))];
/// assert_eq!(g::Run.parse(rrp::from_triples(tokens)).unwrap(), 5);
/// ```
pub fn from_triples<T, L>(
    tokens: impl IntoIterator<Item = Result<(usize, T, usize), L>>,
) -> impl Iterator<Item = (Result<T, L>, Range<usize>)> {
    let mut last_end = 0;
    tokens.into_iter().map(move |item| match item {
        Ok((start, token, end)) => {
            last_end = end;
            (Ok(token), start..end)
        }
        Err(error) => (Err(error), last_end..last_end),
    })
}
