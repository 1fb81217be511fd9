//! What recovery and completion ask of an input: to go on as if it were another.

use super::cursor::EmptyTokens;
use super::layout::Due;
use super::source::{LazyStore, Scratch, Source, Spot};
use super::states::Change;
use super::{Cursor, Flaw, Input, Lexeme, Lexer, Listed, Nesting, Situation, TextInput, broken};
use crate::driver::Token;
use crate::span::Span;
use crate::text::{Sealed, unquoted};
use alloc::vec::Vec;
use rrp_tables::Symbol;

/// It is a trait of its own so that a program which only parses holds none of this code.
pub(crate) trait Mendable: Input {
    /// Changes the cursor as if this token, which is not there, had been read.
    fn supply(&mut self, _cursor: &mut Cursor, _symbol: Symbol) {}

    /// The cursor that goes on as if the token between these two were not there.
    fn leave_out(&mut self, _before: Cursor, _token: Token, after: Cursor) -> Cursor {
        after
    }

    /// The cursor after the text from `before` on is taken as this lexeme, whatever it spells. `INVALID`
    /// leaves the text out. Only what [`free_text`](Self::free_text) or a [`Broken`](super::Broken) allows is asked.
    fn read_as(&mut self, before: Cursor, _lexeme: Lexeme) -> Cursor {
        before
    }

    /// Where the token at the cursor begins to take any text, as a string does after its quote.
    fn free_text(&mut self, _before: Cursor, _context: usize, _token: Token) -> Option<usize> {
        None
    }

    /// What opened the cursor's mode, if that must be closed and is one of free text, as a string's is.
    fn open_text(&mut self, _cursor: Cursor, _context: usize) -> Option<(Flaw, Span)> {
        None
    }

    /// How often Rust code has refused a token. Each time it may have read all the rest of the text.
    fn refusals(&self) -> usize {
        0
    }

    /// An error has been mended, and the parse goes on from this cursor. What was read for that error is
    /// not to explain the next, and parses will seldom go back past the cursor.
    fn begin_anew(&mut self, _cursor: Cursor) {}

    /// Whether a letter that is typed at `offset` would be part of the skipped text from the cursor to `end`.
    fn takes_letter(
        &mut self,
        _cursor: Cursor,
        _context: usize,
        offset: usize,
        end: usize,
    ) -> bool {
        offset < end
    }

    /// What layout would supply if a token stood at the offset, with only one skip from the cursor up to there.
    fn due_at(&mut self, _cursor: Cursor, _context: usize, _offset: usize) -> Vec<Symbol> {
        Vec::new()
    }

    /// Where the next lexeme starts.
    fn offset_in_text(&self, cursor: Cursor) -> usize;

    /// What the stages remember at the start of a line. None if that is too much to compare.
    fn situation(&mut self, cursor: Cursor) -> Option<(Situation, Nesting)>;

    /// Calls `work` for each of the `endings`, with its index, an input whose text is this one's up to
    /// `offset` and then that ending, and the cursor `from` in that input.
    fn retype(&mut self, from: Cursor, offset: usize, endings: &[&str], work: &mut Retyped<'_>);
}

pub(crate) type Retyped<'a> = dyn FnMut(usize, &mut dyn Input, Cursor) + 'a;

impl Mendable for Listed {
    #[inline]
    fn offset_in_text(&self, cursor: Cursor) -> usize {
        self.lexemes.get(cursor.offset).map_or(usize::MAX, |next| next.token.span.start)
    }

    #[inline]
    fn situation(&mut self, _cursor: Cursor) -> Option<(Situation, Nesting)> {
        Some(Default::default())
    }

    /// Nothing is known of the tokens that a text would be, so each input just ends.
    fn retype(&mut self, _from: Cursor, _offset: usize, endings: &[&str], work: &mut Retyped<'_>) {
        let end = Cursor { offset: self.lexemes.len(), ..self.start() };
        (0..endings.len()).for_each(|index| work(index, self, end));
    }
}

impl<L: Lexer> Mendable for TextInput<'_, L> {
    #[inline(always)]
    fn offset_in_text(&self, cursor: Cursor) -> usize {
        cursor.offset
    }

    #[inline(always)]
    fn situation(&mut self, cursor: Cursor) -> Option<(Situation, Nesting)> {
        self.situation_at(cursor)
    }

    fn supply(&mut self, cursor: &mut Cursor, symbol: Symbol) {
        let (tables, token) = (self.source.lexer.tables(), Token::empty(symbol, cursor.last_end));
        self.change_mode(cursor, tables.lexer.change(cursor.mode, symbol), token.span);
        if tables.stages.is_of_layout(symbol) {
            cursor.line.end_line();
            if Some(symbol) == tables.stages.dedent() {
                cursor.line.close_level(&self.store.get().scratch.levels);
            }
            return self.show_scanner(cursor, Change::Saw(token));
        } else if self.has_layout() {
            cursor.line.note_role(&tables.stages, symbol);
        }
        // A scanner may count on the text of a token, so it sees none whose text is not known.
        if self.has_scanner() && unquoted(tables.names[symbol.index()]).is_some() {
            self.show_scanner(cursor, Change::SawLiteral(symbol));
        }
    }

    fn leave_out(&mut self, before: Cursor, token: Token, after: Cursor) -> Cursor {
        // An empty error has changed the cursor to get past itself.
        if token.symbol == Symbol::INVALID && token.span.is_empty() {
            return after;
        }
        let mut cursor =
            Cursor { modes: before.modes, mode: before.mode, scanner: before.scanner, ..after };
        if self.has_layout() {
            let levels = &mut self.store.get().scratch.levels;
            let margins = &mut self.source.margins(levels, after.offset, self.may_go_back);
            cursor.line = before.line.leave_out(after.line, token, margins);
        }
        cursor
    }

    /// The scanner is not shown a token whose text it cannot count on.
    fn read_as(&mut self, before: Cursor, lexeme @ Lexeme { token, .. }: Lexeme) -> Cursor {
        let mut after =
            Cursor { offset: token.span.end, empty_tokens: EmptyTokens::default(), ..before };
        if lexeme.is_skipped() {
            return after;
        }
        after.last_end = token.span.end;
        if token.symbol == Symbol::INVALID {
            return self.leave_out(before, token, after);
        } else if self.has_layout() {
            after.line.pass_token(self.stages(), token.symbol);
        }
        after
    }

    fn free_text(&mut self, before: Cursor, context: usize, token: Token) -> Option<usize> {
        let (source, spot) = (self.source, Spot::new(before, context));
        let (lexer, text) = (&source.lexer.tables().lexer, source.text.octets());
        let run = source.longest(&mut self.store.get().scratch.automaton, spot);
        match run.matched.is_some_and(|pattern| lexer.pattern(pattern).extension.is_some()) {
            true => Some(run.end),
            false => {
                broken::first_free(lexer, &text[..token.span.end], spot.offset, source.start(spot))
            }
        }
    }

    fn open_text(&mut self, cursor: Cursor, context: usize) -> Option<(Flaw, Span)> {
        let (source, opening) = (self.source, self.open_mode_at(cursor)?);
        let start = source.start(Spot::new(cursor, context));
        let flaw = Flaw::of_open_mode(source.text.within(opening.range()).octets());
        broken::begins_free_text(&source.lexer.tables().lexer, start).then_some((flaw, opening))
    }

    fn refusals(&self) -> usize {
        self.store.0.as_ref().map_or(0, |store| store.scratch.refusals)
    }

    fn begin_anew(&mut self, cursor: Cursor) {
        let store = self.store.get();
        store.scratch.automaton.overshoot = None;
        if L::MAY_SCAN {
            store.scanner.anchor(cursor.scanner, &self.source.referents());
        }
    }

    fn takes_letter(&mut self, cursor: Cursor, context: usize, offset: usize, _end: usize) -> bool {
        let ((before, after), mut typed) =
            (self.source.text.octets().split_at(offset), Default::default());
        L::Text::append(&mut typed, &[before, b"x", after].concat());
        let source = Source { text: &*typed, ..self.source };
        let lexeme = source.by_tables(&mut Scratch::default(), Spot::new(cursor, context)).lexeme;
        lexeme.is_skipped() && lexeme.token.span.end > offset
    }

    fn due_at(&mut self, mut cursor: Cursor, context: usize, offset: usize) -> Vec<Symbol> {
        let mut due = Vec::new();
        if !self.has_layout() || offset < cursor.offset {
            return due;
        }
        let spot = Spot::new(cursor, context);
        self.source.pass_skip(&mut cursor.line, spot, offset);
        while cursor.line.may_be_due(false) {
            let margins =
                &mut self.source.margins(&mut self.store.get().scratch.levels, offset, true);
            let (after, next) = cursor.line.due(margins, false);
            match next {
                Due::Token(symbol) => due.push(symbol),
                _ if after == cursor.line => break,
                _ => {}
            }
            cursor.line = after;
        }
        due
    }

    fn retype(&mut self, from: Cursor, offset: usize, endings: &[&str], work: &mut Retyped<'_>) {
        // A repair may have taken in text beyond the offset.
        let (offset, mut text) = (offset.max(from.offset), Default::default());
        L::Text::append(&mut text, &self.source.text.octets()[..offset]);
        for (index, ending) in endings.iter().enumerate() {
            L::Text::truncate(&mut text, offset);
            L::Text::append(&mut text, ending.as_bytes());
            // The scanner's state is built while the text is the one that its changes refer to.
            self.begin_anew(from);
            let automaton = core::mem::take(&mut self.store.get().scratch.automaton);
            let (source, store) =
                (Source { text: &*text, ..self.source }, LazyStore(self.store.0.take()));
            let mut retyped = TextInput { source, store, may_go_back: true };
            work(index, &mut retyped, from);
            self.store = retyped.store;
            self.store.get().scratch.automaton = automaton;
        }
        // The scanner's copies since then have seen another text.
        self.begin_anew(from);
    }
}
