//! A position in a list of tokens.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use rrp_core::Place;
use rrp_core::syntax::escaped;
use rrp_core::syntax::{Case, Text, TokenName};
use std::ops::Range;
use syn::Lit;

/// A declaration that cannot be read.
pub(crate) struct Mistake {
    pub place: Place,
    pub message: String,
}

pub(crate) type Parsed<T> = Result<T, Mistake>;

pub(crate) fn mistake<T>(place: impl Into<Place>, message: impl Into<String>) -> Parsed<T> {
    Err(Mistake { place: place.into(), message: message.into() })
}

pub(crate) struct Cursor {
    tokens: Vec<TokenTree>,
    pub at: usize,
    /// Where to point when there is no token to point at.
    around: Span,
    /// The invisible groups that were opened, outer first, each with the tokens that it held.
    fragments: Vec<(Range<usize>, Group)>,
    /// Where the `=` and `;` are.
    marks: Vec<usize>,
    pub reads_bytes: bool,
}

impl Cursor {
    /// Opens the invisible groups in which `macro_rules!` wraps its fragments.
    pub fn new(stream: TokenStream, around: Span) -> Cursor {
        let (mut tokens, mut fragments, mut marks) = (Vec::new(), Vec::new(), Vec::new());
        let mut open = vec![(stream.into_iter(), None)];
        while let Some((innermost, fragment)) = open.last_mut() {
            match innermost.next() {
                Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::None => {
                    open.push((group.stream().into_iter(), Some(fragments.len())));
                    fragments.push((tokens.len()..tokens.len(), group));
                }
                Some(token) => {
                    if matches!(&token, TokenTree::Punct(punct) if "=;".contains(punct.as_char())) {
                        marks.push(tokens.len());
                    }
                    tokens.push(token);
                }
                None => {
                    fragment.iter().for_each(|&index| fragments[index].0.end = tokens.len());
                    open.pop();
                }
            }
        }
        Cursor { tokens, at: 0, around, fragments, marks, reads_bytes: false }
    }

    pub fn inside(group: &Group) -> Cursor {
        Cursor::new(group.stream(), group.span())
    }

    /// The same, for a group of the grammar.
    pub fn enter(&self, group: &Group) -> Cursor {
        Cursor { reads_bytes: self.reads_bytes, ..Cursor::inside(group) }
    }

    pub fn peek(&self, ahead: usize) -> Option<&TokenTree> {
        self.tokens.get(self.at + ahead)
    }

    /// The fragments that begin `ahead`, outer first, each with its length.
    pub fn fragments(&self, ahead: usize) -> impl Iterator<Item = (&Group, usize)> {
        let at = self.at + ahead;
        let later = &self.fragments[self.fragments.partition_point(|one| one.0.start < at)..];
        let here = later.iter().take_while(move |one| one.0.start == at);
        here.map(|(range, group)| (group, range.len())).filter(|fragment| fragment.1 > 0)
    }

    pub fn has_equals_before_semicolon(&self) -> bool {
        let next = self.marks.get(self.marks.partition_point(|&mark| mark < self.at));
        next.is_some_and(|mark| self.is(mark - self.at, "="))
    }

    pub fn is_at_attribute(&self) -> bool {
        self.is(0, "#") && self.group(1, Delimiter::Bracket).is_some()
    }

    pub fn pass_attributes(&mut self) {
        while self.is_at_attribute() {
            self.at += 2;
        }
    }

    pub fn left(&self) -> usize {
        self.tokens.len().saturating_sub(self.at)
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

    /// Whether `::` and a name stand `ahead`. In `N: ::core::primitive::u8`, the first colon begins no `::`.
    pub fn continues_path(&self, ahead: usize) -> bool {
        self.is(ahead, "::") && self.word(ahead + 2).is_some()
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

    pub fn literal(&self) -> Option<Lit> {
        match self.peek(0) {
            Some(TokenTree::Literal(token)) => Some(Lit::new(token.clone())),
            _ => None,
        }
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
        let Some(literal) = self.literal() else { return self.expected(what) };
        let text = match &literal {
            Lit::Str(string) => string.value(),
            Lit::Char(character) => character.value().to_string(),
            Lit::ByteStr(bytes) => escaped(&bytes.value()),
            Lit::Byte(byte) => escaped(&[byte.value()]),
            Lit::Int(_) | Lit::Float(_) => {
                let number = &self.tokens[self.at];
                let message = format!("expected {what}: to match this text, write `\"{number}\"`");
                return mistake(place, message);
            }
            _ => return self.expected(what),
        };
        if matches!(literal, Lit::ByteStr(_) | Lit::Byte(_)) && !self.reads_bytes {
            return mistake(
                place,
                "this grammar reads text, so it has no literals of bytes\nhelp: remove the `b`, or add `type Input = [u8];`",
            );
        }
        let case = match literal.suffix() {
            "" => Case::Exact,
            "i" => Case::Ascii,
            "iu" => crate::regex::folded(&text),
            suffix => {
                return mistake(
                    place,
                    format!(
                        "unknown suffix `{suffix}`: only `i` or `iu` may follow a literal; put a space before a name"
                    ),
                );
            }
        };
        self.at += 1;
        Ok((Text { text, case }, place))
    }

    pub fn regex(&mut self) -> Parsed<(String, Place)> {
        match self.text("a regex in a string, as in `r\"[0-9]+\"`")? {
            (Text { text, case: Case::Exact }, place) => Ok((text, place)),
            (_, place) => {
                mistake(place, "a regex takes no suffix\nhelp: begin it with `(?i)` to ignore case")
            }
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

    pub fn since(&self, start: usize) -> TokenStream {
        self.tokens[start..self.at].iter().cloned().collect()
    }
}
