//! What can come at a place in a text that is being edited.

use super::offers::Offers;
use super::recover;
use crate::entry::Entry;
use crate::kind::{Kind, kind};
use crate::outline::Drawable;
use crate::recovery::{Caret, Carets, Passed, mend_around};
use crate::span::Span;
use crate::text::{Text, unquoted};
use crate::tree::Node;
use alloc::string::String;
use alloc::vec::Vec;
use rrp_tables::{Symbol, Tables};

/// A token or a rule in a [`Completion`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Candidate {
    kind: Kind,
    name: &'static str,
    text: Option<String>,
}

impl Candidate {
    /// Compare it with the constants of the grammar's `kind` module.
    #[must_use]
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// As [`Node::name`].
    #[must_use]
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What to type, if it is a literal in UTF-8.
    #[must_use]
    pub fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }

    #[inline]
    fn new(tables: &Tables, symbol: Symbol) -> Candidate {
        let name = tables.names[symbol.index()];
        Candidate { kind: kind(symbol.0), name, text: unquoted(name) }
    }
}

/// What can come at an offset: the result of a parser's `complete`.
///
/// ```
/// rrp::rrp_grammar! { mod g; skip " "; token N = "[a-z]+"; pub List = "[" Item* "]"; Item = "nil" | N; }
///
/// let completion = g::List.complete("[ a ni ]", 6);
/// assert_eq!(completion.word().range(), 4..6);
/// assert_eq!(Vec::from_iter(completion.tokens().iter().map(|token| token.text())), [Some("]"), Some("nil"), None]);
/// assert_eq!((completion.rules()[0].kind(), completion.open()[0].name()), (g::kind::Item, "List"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    word: Span,
    tokens: Vec<Candidate>,
    rules: Vec<Candidate>,
    open: Vec<Candidate>,
    can_end: bool,
}

impl Completion {
    /// The token that is being typed, which a choice would replace: one that the offset is within, or a
    /// word that ends there. If there is none, it is empty and at the offset. All else is about its start.
    #[must_use]
    pub fn word(&self) -> Span {
        self.word
    }

    /// Exactly the tokens that can come, whatever the word has so far. Within a comment there are none.
    #[must_use]
    pub fn tokens(&self) -> &[Candidate] {
        &self.tokens
    }

    /// The rules that can begin, in the order of the grammar.
    #[must_use]
    pub fn rules(&self) -> &[Candidate] {
        &self.rules
    }

    /// The rules of the recovered tree that have begun and not ended, the innermost first and the root last.
    #[must_use]
    pub fn open(&self) -> &[Candidate] {
        &self.open
    }

    /// Whether the input would be whole if it ended before the word.
    #[must_use]
    pub fn can_end(&self) -> bool {
        self.can_end
    }
}

#[inline]
pub(super) fn complete<T: Text + ?Sized>(
    tables: &Tables,
    entry: &Entry,
    text: &T,
    input: &mut dyn Drawable,
    offset: usize,
) -> Completion {
    let offset = (0..=offset.min(text.size())).rfind(|&at| text.is_boundary(at)).unwrap_or(0);
    let word = Span { start: offset, end: offset };
    let mut completion = Completion {
        word,
        tokens: Vec::new(),
        rules: Vec::new(),
        open: Vec::new(),
        can_end: false,
    };
    if entry.refuses(text.size()).is_some() {
        return completion;
    }
    let (mended, carets) = mend_around(tables, entry, text.octets(), input, offset);
    let Some(Carets { unmended, last: caret }) = carets else { return completion };
    let first_error = mended.errors.first().map(|error| error.noticed.start);
    let (tree, _) = recover::tree_of::<T, ()>(
        tables,
        entry,
        (text, input.start().offset),
        mended,
        &mut |_, _, _| {},
    );
    let candidate = |symbol: Symbol| Candidate::new(tables, symbol);
    let is_leaf =
        |passed: &&Passed| matches!(passed, Passed::Token(symbol) if *symbol != Symbol::ERROR);
    let leaves_before = caret.before.iter().filter(is_leaf).count();
    // The first leaf after the place, past as many of layout's tokens as come before that.
    let leaves = tree.leaves().filter(|leaf| !leaf.is_skipped() && !leaf.is_error());
    let mut later = leaves.skip(leaves_before).peekable();
    for _ in &caret.due {
        later.next_if(|leaf| leaf.span().is_empty() && leaf.is_token());
    }
    let has_begun =
        |rule: &Node<'_, '_, T>| rule.span().start < caret.last_end && rule.parent().is_some();
    let open =
        later.next().into_iter().flat_map(Node::ancestors).filter(has_begun).chain([tree.root()]);
    completion.open = open.map(|rule| candidate(rule.kind().symbol())).collect();
    // A text that is whole up to the word has no slip there, whatever its indentation suggests.
    let mut is_whole = |caret: &Caret| Offers::new(tables, entry, caret).can_end(caret, input);
    let is_found_by_repair = unmended.is_none()
        && caret.follows_repair
        && first_error.is_some_and(|error| error >= caret.word.start);
    let caret = unmended.filter(|first| first.is_left_out || is_whole(first)).unwrap_or(caret);
    let mut offers = Offers::new(tables, entry, &caret);
    completion.word = caret.word;
    // A repair may have made a word of what the lexer had read otherwise. The text before it is then read anew.
    completion.can_end = if is_found_by_repair {
        let unread =
            Caret { before: Vec::new(), sure: (0, input.start()), due: Vec::new(), ..caret };
        Offers::new(tables, entry, &unread).can_end(&unread, input)
    } else {
        offers.can_end(&caret, input)
    };
    if !caret.is_in_comment {
        let expected = offers.expected(&caret, input);
        completion.tokens = expected
            .tokens
            .iter()
            .copied()
            .filter(|&token| !tables.stages.is_end(token))
            .map(candidate)
            .collect();
        let rules = (tables.tokens as u32..tables.names.len() as u32).map(Symbol);
        completion.rules =
            rules.filter(|&rule| expected.can_begin(tables, rule)).map(candidate).collect();
    }
    completion
}
