//! Layout, as the manual words it.

use crate::model::{Grammar, Layout};
use crate::vocabulary::TokenId;

/// A token that layout supplies or an indentation that it refuses, and where an error about it lies.
pub type Due = (Option<TokenId>, usize);

#[derive(Clone, Default)]
pub struct Lines {
    levels: Vec<String>,
    brackets: usize,
    /// Whether there was a break that counts since the last token.
    is_broken: bool,
    /// Where the last line starts that began since then, leaving out the inner lines of comments.
    start: Option<usize>,
    /// Whether a line may end after the last token. None if the line has no token.
    may_end: Option<bool>,
    has_any_token: bool,
}

impl Lines {
    pub fn starting_at(start: usize) -> Lines {
        Lines { is_broken: true, start: Some(start), ..Lines::default() }
    }

    pub fn skip(&mut self, skip: TokenId, start: usize, skipped: &str) {
        let last_break = skipped.rfind(['\n', '\r']).filter(|_| self.brackets == 0);
        self.is_broken |= last_break.is_some();
        if !skip.is_delimited {
            self.start = last_break.map(|at| start + at + 1).or(self.start);
        }
    }

    pub fn pass(&mut self, grammar: &Grammar, layout: &Layout, token: Option<TokenId>) {
        let as_name =
            token.filter(|token| grammar.softs.contains(token)).map(|_| TokenId::named("ID"));
        let is_listed =
            |after: &Vec<TokenId>| after.iter().any(|&one| [token, as_name].contains(&Some(one)));
        (self.is_broken, self.start, self.has_any_token) = (false, None, true);
        self.may_end = Some(layout.after.as_ref().is_none_or(is_listed));
        match token.filter(|_| layout.has_brackets).map(|token| token.name) {
            Some("(") => self.brackets += 1,
            Some(")") => self.brackets = self.brackets.saturating_sub(1),
            _ => {}
        }
    }

    /// The next thing that is due before the token at `at`.
    pub fn next(&mut self, layout: &Layout, text: &str, at: usize, last_end: usize) -> Option<Due> {
        let is_end = at == text.len();
        if self.brackets > 0 || !self.is_broken && !is_end || self.may_end == Some(false) && !is_end
        {
            return None;
        }
        if self.may_end.take() == Some(true) {
            return Some((Some(layout.newline), if self.is_broken { last_end } else { at }));
        }
        // After a comment that began on the line of the last token, the level stays.
        let start = if is_end { at } else { self.start? };
        let own: String =
            text[start..at].chars().take_while(|blank| " \t".contains(*blank)).collect();
        let innermost = self.levels.last().map_or("", String::as_str);
        if !layout.has_indent || own == innermost {
            None
        } else if own.starts_with(innermost) && self.has_any_token {
            self.levels.push(own);
            Some((Some(TokenId::named("INDENT")), at))
        } else if own.is_empty() || self.levels.contains(&own) {
            self.levels.pop();
            Some((Some(TokenId::named("DEDENT")), at))
        } else {
            Some((None, start))
        }
    }
}
