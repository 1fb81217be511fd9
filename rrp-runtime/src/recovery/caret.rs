//! The place of a completion, as the first pass comes to it.
//!
//! What is typed there is unfinished as a rule, so its error must change nothing before it. Only a
//! slip that the indentation shows may, and then the pass comes to the place again, and has a second caret.

use super::parse::Parse;
use super::piece::Piece;
use crate::driver::{Fed, Token};
use crate::input::{Cursor, Outlook};
use crate::span::Span;
use crate::text::unquoted;
use crate::tree::Role;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;
use rrp_tables::{Row, Symbol, Tables};

/// What a completion is looking for.
pub(super) struct Wanted {
    pub offset: usize,
    /// Each literal of the grammar, with its text.
    literals: Vec<(Symbol, String)>,
    longest_literal: usize,
}

/// What a parse has come past.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Passed {
    Token(Symbol),
    /// A stretch that begins with this token, whose reductions lead to this state.
    Stretch(Symbol, Row),
}

/// How the parse stands at the word that is being typed.
pub(crate) struct Caret {
    pub word: Span,
    /// The tokens before the word, as mended, and where the last ends.
    pub before: Vec<Passed>,
    pub last_end: usize,
    /// How many of those are sure whatever is typed, and the cursor after them. The others have no text.
    pub sure: (usize, Cursor),
    /// What layout would supply before a token there.
    pub due: Vec<Symbol>,
    pub is_in_comment: bool,
    /// How many pieces came before the word.
    pub pieces: usize,
    pub follows_repair: bool,
    /// A repair has since left out text from before the word into it, and so says nothing of what can come there.
    pub is_left_out: bool,
}

pub(crate) struct Carets {
    /// The first, if an error that was noticed later has been mended before it.
    pub unmended: Option<Caret>,
    /// That of the mended input.
    pub last: Caret,
}

impl Wanted {
    pub fn new(tables: &Tables, offset: usize) -> Wanted {
        let literal = |symbol: Symbol| Some((symbol, unquoted(tables.names[symbol.index()])?));
        let literals = Vec::from_iter((0..tables.tokens as u32).map(Symbol).filter_map(literal));
        let longest_literal = literals.iter().map(|(_, text)| text.len()).max().unwrap_or(0);
        Wanted { offset, literals, longest_literal }
    }

    /// The text in which the word may begin, unless it is one token.
    pub fn surroundings(&self) -> Range<usize> {
        self.offset.saturating_sub(self.longest_literal)..self.offset
    }
}

/// How many bytes at the start of the text are the start of the literal too, whatever their case.
fn shared_length(text: &[u8], literal: &str) -> usize {
    let text = text[..text.len().min(2 * literal.len())]
        .utf8_chunks()
        .next()
        .map_or("", |chunk| chunk.valid());
    let shared = text
        .chars()
        .zip(literal.chars())
        .take_while(|(a, b)| a.to_lowercase().eq(b.to_lowercase()));
    shared.map(|(typed, _)| typed.len_utf8()).sum()
}

impl Parse<'_> {
    /// The word from `start` on, if it is the beginning of a literal that can come, and the lexer has taken
    /// it for tokens that cannot. So `max-wi` is a word where `"max-width"` can come.
    fn unfinished_literal(&mut self, start: usize, wanted: &Wanted) -> Option<Span> {
        let (trials, mut point) = (&mut self.trials, self.point);
        let typed = wanted
            .offset
            .checked_sub(start)
            .filter(|typed| (1..=wanted.longest_literal).contains(typed))?;
        let (text, mut longest) = (trials.page.text.get(start..)?, None);
        for (symbol, literal) in &wanted.literals {
            let length = shared_length(text, literal);
            longest =
                longest.max((length >= typed && trials.fits(&point, *symbol)).then_some(length));
        }
        let end = start + longest?;
        while point.machine.end < end {
            match trials.shift(&mut point) {
                Fed::Shifted(_) => {}
                Fed::Accepted => break,
                Fed::Rejected => {
                    let mut ends = end..=trials.page.text.len();
                    return ends
                        .find(|&end| trials.page.is_between_words(end))
                        .map(|end| Span { start, end });
                }
            }
        }
        None
    }

    /// The word at the offset, if the parse stands right before that.
    fn word_at(&mut self, wanted: &Wanted) -> Option<Span> {
        let (ahead, offset) = (self.trials.junk(self.point.cursor, &self.point), wanted.offset);
        let (Token { symbol, span }, here) = (ahead.token, Span { start: offset, end: offset });
        if span.is_empty() {
            let tables = &self.trials.tables;
            let is_there = tables.stages.is_end(symbol)
                || ahead.before.offset >= offset
                || !tables.lexer.is_built_in;
            // The scanner may have given its empty token only for what is typed so far.
            let is_scanned = !is_there && !tables.stages.is_of_layout(symbol);
            let literal = is_scanned.then(|| self.unfinished_literal(ahead.before.offset, wanted));
            return is_there.then_some(here).or(literal.flatten());
        } else if offset <= span.start {
            return Some(here);
        }
        let (literal, page) = (self.unfinished_literal(span.start, wanted), &self.trials.page);
        // A word that is not finished may be no token yet.
        let letters = page.word(span.start).filter(|_| symbol == Symbol::INVALID);
        let end = span.end.max(span.start + letters.map_or(0, str::len));
        let is_typed = offset < end
            || offset == end && (symbol == Symbol::INVALID || page.ends_in_letter(end));
        literal.max(is_typed.then_some(Span { end, ..span }))
    }

    /// Whether a letter at the offset would be skipped, and the cursor at the skip that it lies in or after.
    fn skip_around(&mut self, offset: usize) -> (bool, Cursor) {
        let (trials, mut cursor, row) =
            (&mut self.trials, self.point.cursor, self.point.machine.row);
        let outlook = &mut Outlook {
            row,
            context: trials.tables.context(row),
            asks_scanner: false,
            probe: &mut |_| false,
        };
        loop {
            let mut after = cursor;
            let lexeme = trials.input.lexeme(&mut after, outlook);
            let Span { start, end } = lexeme.token.span;
            if !lexeme.is_skipped() || start >= offset {
                return (false, cursor);
            }
            let is_blank =
                trials.page.text.get(start..end).is_none_or(|skip| skip.trim_ascii().is_empty());
            let is_in_comment = offset <= end
                && !is_blank
                && trials.input.takes_letter(cursor, outlook.context, offset, end);
            if is_in_comment || offset < end {
                return (is_in_comment, cursor);
            }
            cursor = after;
        }
    }

    /// None unless the parse stands right before the word at the offset.
    pub fn caret(&mut self, wanted: &Wanted) -> Option<Caret> {
        let word = self.word_at(wanted)?;
        let (is_in_comment, cursor) = self.skip_around(word.start);
        let tables = &self.trials.tables;
        let due =
            self.trials.input.due_at(cursor, tables.context(self.point.machine.row), word.start);
        // A scanner gives an empty token for what follows, and that is yet to be typed.
        let is_settled = |Piece { token, role, offset, .. }: &&Piece| {
            !token.span.is_empty()
                || *role != Role::Token
                || *offset < word.start
                || tables.stages.is_of_layout(token.symbol)
        };
        let symbols = |pieces: &[Piece]| {
            let outline = &self.trials.outline;
            let passed = |piece: &Piece| match piece.stretch {
                Some(stretch) => {
                    let first = outline.landmark(stretch.from).token.symbol;
                    Some(Passed::Stretch(first, outline.terms(stretch).row))
                }
                None => piece.is_parsed().then_some(Passed::Token(piece.token.symbol)),
            };
            Vec::from_iter(pieces.iter().filter(is_settled).filter_map(passed))
        };
        // The user's own lexer has given its empty tokens already.
        let sure_pieces = if tables.lexer.is_built_in { self.sure.0 } else { self.pieces.len() };
        self.history.recent.clear();
        Some(Caret {
            word,
            before: symbols(&self.pieces),
            sure: (symbols(&self.pieces[..sure_pieces]).len(), self.sure.1),
            last_end: self.end(),
            due,
            is_in_comment,
            pieces: self.pieces.len(),
            follows_repair: self.history.since.is_some(),
            is_left_out: false,
        })
    }
}
