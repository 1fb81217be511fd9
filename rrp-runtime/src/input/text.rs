//! Text as an input: the lexer, and the stages on top of it.
//!
//! All that a stage does is behind a test of the tables. In generated code those are constants, so a
//! grammar pays only for the stages that it has.

use super::broken::Flaw;
use super::cursor::EmptyTokens;
use super::layout::Due;
use super::source::{LazyStore, Objection, OpenMode, Recognized, Source, Spot};
use super::states::Change;
use super::{Cursor, Finding, Input, Lexeme, Lexer, Outlook, Sort};
use crate::driver::Token;
use crate::links::Link;
use crate::span::Span;
use crate::text::Sealed;
use rrp_tables::{ModeChange, Stages, Symbol};

pub(crate) struct TextInput<'input, L: Lexer> {
    pub(super) source: Source<'input, L>,
    pub(super) store: LazyStore<L::Scanner>,
    pub(super) may_go_back: bool,
}

impl<'input, L: Lexer> TextInput<'input, L> {
    /// For a call that reads each place once.
    #[inline(always)]
    pub fn forward(lexer: L, text: &'input L::Text) -> Self {
        let store =
            if L::MAY_SCAN { LazyStore::new(lexer.first_scanner()) } else { LazyStore(None) };
        TextInput { source: Source { lexer, text }, store, may_go_back: false }
    }

    /// For a call that may go back to any cursor.
    #[inline]
    pub fn new(lexer: L, text: &'input L::Text) -> Self {
        TextInput { may_go_back: true, ..TextInput::forward(lexer, text) }
    }

    #[inline(always)]
    pub(super) fn stages(&self) -> &'static Stages {
        &self.source.lexer.tables().stages
    }

    #[inline(always)]
    pub(super) fn has_layout(&self) -> bool {
        L::MAY_LAY_OUT && self.stages().has_layout()
    }

    #[inline(always)]
    pub(super) fn has_scanner(&self) -> bool {
        L::MAY_SCAN && self.stages().has_scanner()
    }

    /// A scanner's earlier states are freed, so what it has read cannot be read again to find this out.
    #[inline]
    fn note_token_at(&self, start: usize) {
        if let Some(frontier) = self.source.lexer.frontier() {
            let first = &mut frontier.borrow_mut().first_token;
            *first = Some(first.map_or(start, |first| first.min(start)));
        }
    }

    /// Makes the change of the token at `by`. Popping the main mode leaves it in place: a stray closer is
    /// the parser's to report.
    #[inline(always)]
    pub(super) fn change_mode(&mut self, cursor: &mut Cursor, change: ModeChange, by: Span) {
        let lexer = &self.source.lexer.tables().lexer;
        if !lexer.changes_modes || change == ModeChange::None {
            return;
        }
        let modes = &mut self.store.get().scratch.modes;
        if !matches!(change, ModeChange::Push(_)) {
            cursor.modes = modes.split(cursor.modes).map_or(cursor.modes, |(_, below)| below);
        }
        if let Some(mode) = change.target() {
            let opening = if lexer.must_close.is_empty() { Span::default() } else { by };
            let open = OpenMode { mode: mode as u32, opening };
            cursor.modes = modes.push_onto_stack(cursor.modes, open, self.may_go_back);
        }
        cursor.mode = modes.split(cursor.modes).map_or(0, |(open, _)| open.mode);
    }

    #[inline(always)]
    pub(super) fn show_scanner(&mut self, cursor: &mut Cursor, change: Change) {
        if self.has_scanner() {
            let (states, referents) = (&mut self.store.get().scanner, &self.source.referents());
            cursor.scanner = states.change(cursor.scanner, change, referents, self.may_go_back);
        }
    }

    /// Moves the cursor past a lexeme that has text, which the lexer has found in this context.
    #[inline(always)]
    fn pass(&mut self, cursor: &mut Cursor, found: Recognized, context: usize) -> Lexeme {
        let (stages, token) = (self.stages(), found.lexeme.token);
        if found.lexeme.is_skipped() {
            if self.has_layout() && !found.hides_breaks {
                let spot = Spot::new(*cursor, context);
                self.source.pass_skip(&mut cursor.line, spot, token.span.end);
            }
        } else {
            if self.has_layout() {
                cursor.line.pass_token(stages, token.symbol);
            }
            if stages.supplies_tokens() {
                cursor.last_end = token.span.end;
            }
            if L::GROWS && self.has_scanner() {
                self.note_token_at(token.span.start);
            }
            if token.symbol.index() >= Symbol::RESERVED {
                self.show_scanner(cursor, Change::Saw(token));
            }
        }
        (cursor.offset, cursor.empty_tokens) = (token.span.end, EmptyTokens::default());
        self.change_mode(cursor, found.change, token.span);
        found.lexeme
    }

    /// Gives a token that has no text.
    #[inline(always)]
    fn supply_empty(&mut self, cursor: &mut Cursor, symbol: Symbol) -> Lexeme {
        let token = Token::empty(symbol, cursor.last_end);
        self.show_scanner(cursor, Change::Saw(token));
        Lexeme::of(token)
    }

    /// Gives an invalid token that has no text. The caller has changed the cursor so that reading goes on.
    #[inline(always)]
    fn give_invalid(&mut self, cursor: &Cursor, objection: Objection) -> Lexeme {
        self.store.get().scratch.objection = Some(objection);
        Lexeme::of(Token::empty(Symbol::INVALID, cursor.offset))
    }

    #[inline(always)]
    fn by_scanner(&mut self, cursor: &mut Cursor, outlook: &mut Outlook<'_>) -> Option<Lexeme> {
        if !(self.has_scanner() && outlook.asks_scanner)
            || cursor.empty_tokens == EmptyTokens::SILENCED
        {
            return None;
        }
        let found;
        (found, cursor.scanner) =
            self.source.ask(self.store.get(), *cursor, outlook, self.may_go_back)?;
        let Token { symbol, span } = found.lexeme.token;
        if !span.is_empty() {
            return Some(self.pass(cursor, found, outlook.context));
        } else if L::GROWS && found.lexeme.sort == Sort::Starved {
            return Some(found.lexeme);
        } else if symbol == Symbol::INVALID {
            cursor.empty_tokens = EmptyTokens::SILENCED;
            return Some(found.lexeme);
        }
        cursor.empty_tokens.0 += 1;
        self.change_mode(cursor, found.change, span);
        if Some(symbol) == self.stages().newline() {
            cursor.line.end_line();
        }
        Some(self.supply_empty(cursor, symbol))
    }

    /// What layout supplies before the token at the cursor, or before the end of the text.
    #[inline(always)]
    pub(super) fn by_layout(
        &mut self,
        cursor: &mut Cursor,
        outlook: &mut Outlook<'_>,
    ) -> Option<Lexeme> {
        if !self.has_layout() || !cursor.line.may_be_due(cursor.offset == self.source.text.size()) {
            return None;
        }
        let levels = &mut self.store.get().scratch.levels;
        let (line, due) = self.source.layout(levels, *cursor, outlook, self.may_go_back);
        cursor.line = line;
        match due {
            Due::Nothing => None,
            Due::Token(symbol) => Some(self.supply_empty(cursor, symbol)),
            Due::Fault(message, span) => {
                Some(self.give_invalid(cursor, Objection::new(message.into(), span)))
            }
        }
    }

    /// At the end of the text: the error, if a mode is open that must be closed. All modes end with it.
    #[inline(always)]
    fn open_mode(&mut self, cursor: &mut Cursor) -> Option<Lexeme> {
        let must_close = &self.source.lexer.tables().lexer.must_close;
        if must_close.is_empty() {
            return None;
        }
        let is_to_be_closed =
            |(open, _): &(OpenMode, Link)| must_close.get(open.mode as usize) != 0;
        let (open, _) =
            self.store.get().scratch.modes.backwards(cursor.modes).find(is_to_be_closed)?;
        (cursor.modes, cursor.mode) = (Link::EMPTY, 0);
        let span = open.opening;
        let flaw = Flaw::of_open_mode(self.source.text.within(span.range()).octets());
        Some(self.give_invalid(
            cursor,
            Objection { flaw, span, is_incomplete: true, is_about_pattern: false },
        ))
    }

    /// One read: offers the place to each stage in turn. Without `GIVES_SKIPS`, it may pass plain skips first:
    /// those for which no stage has anything to do but layout. A grammar with a scanner has none.
    #[inline(always)]
    fn read<const GIVES_SKIPS: bool>(
        &mut self,
        cursor: &mut Cursor,
        outlook: &mut Outlook<'_>,
    ) -> Lexeme {
        debug_assert!(
            self.source.text.is_boundary(cursor.offset),
            "a cursor is between two characters"
        );
        if let Some(lexeme) = self.by_scanner(cursor, outlook) {
            return lexeme;
        }
        let (spot, stages) = (Spot::new(*cursor, outlook.context), self.stages());
        let found = self.source.find::<GIVES_SKIPS>(&mut self.store, spot, self.may_go_back);
        let Lexeme { token, sort } = found.lexeme;
        if !GIVES_SKIPS && self.has_layout() {
            self.source.pass_plain_skips(&mut cursor.line, spot, token.span.start);
        }
        cursor.offset = token.span.start;
        let is_end = token.symbol == Symbol::END;
        if L::GROWS && sort == Sort::Starved {
            return found.lexeme;
        } else if is_end && let Some(lexeme) = self.open_mode(cursor) {
            return lexeme;
        } else if sort == Sort::Token
            && let Some(lexeme) = self.by_layout(cursor, outlook)
        {
            return lexeme;
        } else if stages.supplies_tokens() && is_end {
            let eof = cursor.takes_eof(stages.eof(), outlook);
            return eof.map_or(found.lexeme, |eof| self.supply_empty(cursor, eof));
        }
        debug_assert!(is_end || !token.span.is_empty(), "no pattern matches the empty text");
        self.pass(cursor, found, outlook.context)
    }
}

impl<L: Lexer> Input for TextInput<'_, L> {
    #[inline(always)]
    fn start(&self) -> Cursor {
        Cursor::first(self.source.first_offset())
    }

    #[inline(always)]
    fn lexeme(&mut self, cursor: &mut Cursor, outlook: &mut Outlook<'_>) -> Lexeme {
        self.read::<true>(cursor, outlook)
    }

    #[inline(always)]
    fn past_skips(&mut self, cursor: &mut Cursor, outlook: &mut Outlook<'_>) -> Lexeme {
        loop {
            let lexeme = self.read::<false>(cursor, outlook);
            if !lexeme.is_skipped() {
                return lexeme;
            }
        }
    }

    fn examine(
        &mut self,
        cursor: Cursor,
        outlook: &mut Outlook<'_>,
        wanted: &[Symbol],
        last_end: usize,
    ) -> Finding {
        self.finding(cursor, outlook, wanted, last_end)
    }

    #[inline]
    fn allow_going_back(&mut self, is_allowed: bool) {
        self.may_go_back = is_allowed;
    }

    #[inline(always)]
    fn settle(&mut self, cursor: Cursor) {
        if self.has_scanner() {
            self.store.get().scanner.settle(cursor.scanner, &self.source.referents());
        }
    }

    fn identify(&mut self, cursor: &mut Cursor) {
        if self.has_scanner() {
            let (states, referents) = (&mut self.store.get().scanner, &self.source.referents());
            cursor.scanner = states.identify(cursor.scanner, cursor.offset, referents);
        }
    }

    fn foresee(&mut self, cursor: &mut Cursor, outlook: &mut Outlook<'_>) -> Option<Token> {
        L::GROWS.then(|| self.foreseen(cursor, outlook))?
    }

    fn may_be(&self, symbol: Symbol) -> bool {
        !L::GROWS || self.may_become(symbol)
    }

    fn is_examinable(&mut self, cursor: Cursor, context: usize) -> bool {
        !L::GROWS || self.has_all_of_token(cursor, context)
    }
}
