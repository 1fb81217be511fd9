//! A position in a list of tokens.

use super::{Text, TokenName, literal};
use crate::diagnostic::Place;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

/// A declaration that cannot be read.
pub(super) struct Mistake {
    pub place: Place,
    pub message: String,
}

pub(super) type Parsed<T> = Result<T, Mistake>;

pub(super) fn mistake<T>(place: impl Into<Place>, message: impl Into<String>) -> Parsed<T> {
    Err(Mistake { place: place.into(), message: message.into() })
}

pub(super) struct Cursor {
    tokens: Vec<TokenTree>,
    pub at: usize,
    /// Where to point when there is no token to point at.
    around: Span,
}

impl Cursor {
    /// Opens the invisible groups in which `macro_rules!` wraps its fragments.
    pub fn new(stream: TokenStream, around: Span) -> Cursor {
        let mut tokens = Vec::new();
        let mut open = vec![stream.into_iter()];
        while let Some(innermost) = open.last_mut() {
            match innermost.next() {
                Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::None => {
                    open.push(group.stream().into_iter());
                }
                Some(token) => tokens.push(token),
                None => drop(open.pop()),
            }
        }
        Cursor { tokens, at: 0, around }
    }

    pub fn inside(group: &Group) -> Cursor {
        Cursor::new(group.stream(), group.span())
    }

    pub fn peek(&self, ahead: usize) -> Option<&TokenTree> {
        self.tokens.get(self.at + ahead)
    }

    pub fn is_done(&self) -> bool {
        self.at >= self.tokens.len()
    }

    /// The next token, or the last if there is none.
    pub fn here(&self) -> Place {
        self.peek(0).map_or_else(|| self.behind(), |token| token.span().into())
    }

    pub fn behind(&self) -> Place {
        self.tokens[..self.at].last().map_or(self.around, TokenTree::span).into()
    }

    pub fn punct(&self, ahead: usize) -> Option<char> {
        match self.peek(ahead) {
            Some(TokenTree::Punct(punct)) => Some(punct.as_char()),
            _ => None,
        }
    }

    /// Whether the punctuation `ahead` spells `operator`.
    pub fn is(&self, ahead: usize, operator: &str) -> bool {
        operator.chars().enumerate().all(|(index, part)| self.punct(ahead + index) == Some(part))
    }

    pub fn eat(&mut self, operator: &str) -> bool {
        let found = self.is(0, operator);
        self.at += if found { operator.len() } else { 0 };
        found
    }

    pub fn word(&self, ahead: usize) -> Option<&Ident> {
        match self.peek(ahead) {
            Some(TokenTree::Ident(word)) => Some(word),
            _ => None,
        }
    }

    pub fn is_word(&self, ahead: usize, word: &str) -> bool {
        self.word(ahead).is_some_and(|found| found == word)
    }

    pub fn is_string(&self, ahead: usize) -> bool {
        self.is_literal(ahead) && self.tokens[self.at + ahead].to_string().starts_with(['"', 'r'])
    }

    pub fn is_literal(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Literal(_)))
    }

    pub fn eat_word(&mut self, word: &str) -> Option<Ident> {
        if self.is_word(0, word) { self.any_word() } else { None }
    }

    pub fn any_word(&mut self) -> Option<Ident> {
        let word = self.word(0)?.clone();
        self.at += 1;
        Some(word)
    }

    pub fn group(&self, ahead: usize, delimiter: Delimiter) -> Option<&Group> {
        match self.peek(ahead) {
            Some(TokenTree::Group(group)) if group.delimiter() == delimiter => Some(group),
            _ => None,
        }
    }

    pub fn eat_group(&mut self, delimiter: Delimiter) -> Option<Group> {
        let group = self.group(0, delimiter)?.clone();
        self.at += 1;
        Some(group)
    }

    pub fn expected<T>(&self, what: &str) -> Parsed<T> {
        let found = match self.peek(0) {
            None => return mistake(self.behind(), format!("expected {what} after this")),
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace => {
                "{".to_owned()
            }
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Bracket => {
                "[".to_owned()
            }
            Some(TokenTree::Group(_)) => "(".to_owned(),
            Some(token) => token.to_string(),
        };
        mistake(self.here(), format!("expected {what}, found `{found}`"))
    }

    pub fn name(&mut self, what: &str) -> Parsed<Ident> {
        self.any_word().map_or_else(|| self.expected(what), Ok)
    }

    /// A string or character literal.
    pub fn text(&mut self, what: &str) -> Parsed<(Text, Place)> {
        let place = self.here();
        let Some(TokenTree::Literal(token)) = self.peek(0) else {
            return self.expected(what);
        };
        let source = token.to_string();
        match literal::text(&source) {
            Some((text, "" | "i")) => {
                self.at += 1;
                Ok((text, place))
            }
            Some((_, suffix)) => mistake(
                place,
                format!(
                    "unknown suffix `{suffix}`: only `i` may follow a literal; put a space before a name"
                ),
            ),
            None if source.starts_with(|first: char| first.is_ascii_digit()) => {
                mistake(place, format!("expected {what}: to match this text, write `\"{source}\"`"))
            }
            None => self.expected(what),
        }
    }

    pub fn token_name(&mut self) -> Parsed<TokenName> {
        match self.any_word() {
            Some(name) => Ok(TokenName::Named(name)),
            None => self
                .text("a token's name or a literal")
                .map(|(text, place)| TokenName::Literal(text, place)),
        }
    }

    /// How many tokens from `ahead` on come before the end, a `;`, or a token outside angle
    /// brackets for which `ends` holds.
    pub fn length_until(&self, ahead: usize, ends: &dyn Fn(usize) -> bool) -> usize {
        let (mut at, mut depth) = (ahead, 0_usize);
        while self.peek(at).is_some() && !self.is(at, ";") && !(depth == 0 && ends(at)) {
            match self.punct(at) {
                Some('-') if self.is(at, "->") => at += 1,
                Some('<') => depth += 1,
                Some('>') => depth = depth.saturating_sub(1),
                _ => {}
            }
            at += 1;
        }
        at - ahead
    }

    /// The next `length` tokens: Rust code, for rustc to check.
    pub fn rust(&mut self, length: usize, what: &str) -> Parsed<TokenStream> {
        if length == 0 {
            return self.expected(what);
        }
        self.at += length;
        Ok(self.since(self.at - length))
    }

    pub fn since(&self, start: usize) -> TokenStream {
        self.tokens[start..self.at].iter().cloned().collect()
    }

    /// How many tokens from `ahead` on can be a Rust type or path: no literal or block, and no two
    /// names in a row.
    pub fn type_length(&self, ahead: usize) -> usize {
        const PREFIXES: [&str; 8] =
            ["mut", "dyn", "impl", "const", "unsafe", "extern", "for", "fn"];
        self.length_until(ahead, &|at| {
            let after_name = at > ahead
                && self.word(at).is_some()
                && !(at > ahead + 1 && self.is(at - 2, "'"))
                && !PREFIXES.iter().any(|prefix| self.is_word(at - 1, prefix))
                && (self.word(at - 1).is_some()
                    || self.is(at - 1, ">") && !(at > ahead + 1 && self.is(at - 2, "-"))
                    || matches!(self.peek(at - 1), Some(TokenTree::Group(_))));
            after_name
                || self.is_literal(at)
                || self.group(at, Delimiter::Brace).is_some()
                || self.is(at, "<-")
                || self.is(at, "::=")
                || matches!(self.punct(at), Some('=' | '|' | '#' | ',' | '?' | '$' | '%' | '@'))
                || self.is(at, ":") && !self.is(at, "::") && !(at > ahead && self.is(at - 1, ":"))
        })
    }
}
