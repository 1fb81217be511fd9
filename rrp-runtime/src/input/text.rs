//! Text as an input: the lexer, and the stages on top of it.
//!
//! All that a stage does is behind a test of the tables. In generated code those are constants, so a
//! grammar pays only for the stages that it has.

use super::broken::Flaw;
use super::layout::{Due, Level, Lines, Page};
use super::source::{Found, LazyStore, Objection, Source, Spot};
use super::stacks::{SharedStacks, StackId};
use super::{Cursor, Finding, Input, Lexeme, Lexer, Outlook, STARVED, broken};
use crate::driver::Token;
use crate::span::Span;
use crate::text::Sealed;
use alloc::vec::Vec;
use rrp_tables::{ModeChange, Stages, Symbol};

/// The scanner has failed at the end of the text, and is not asked there again.
const SILENCED: u16 = u16::MAX;

pub(crate) struct TextInput<'input, L: Lexer> {
    pub(super) source: Source<'input, L>,
    pub(super) store: LazyStore<L::Scanner>,
    pub(super) may_go_back: bool,
}

impl<'input, L: Lexer> Source<'input, L> {
    #[inline(always)]
    fn page<'a>(
        self,
        levels: &'a mut SharedStacks<Level>,
        offset: usize,
        may_go_back: bool,
    ) -> Page<'a>
    where
        'input: 'a,
    {
        Page {
            stages: &self.lexer.tables().stages,
            text: &self.text.octets()[..offset],
            levels,
            may_go_back,
        }
    }

    /// What layout supplies before the token at the cursor, and its state after that.
    #[inline(always)]
    pub(super) fn layout(
        self,
        levels: &mut SharedStacks<Level>,
        cursor: Cursor,
        may_go_back: bool,
    ) -> (Lines, Due) {
        let (mut lines, is_at_end) = (cursor.lines, cursor.offset == self.text.size());
        while lines.may_be_due(is_at_end) {
            let (after, due) =
                lines.due(&mut self.page(levels, cursor.offset, may_go_back), is_at_end);
            // A silent level is closed with no token.
            if !matches!(due, Due::Nothing) || after == lines {
                return (after, due);
            }
            lines = after;
        }
        (lines, Due::Nothing)
    }
}

impl<'input, L: Lexer> TextInput<'input, L> {
    /// For a call that reads each place once.
    #[inline(always)]
    pub fn forward(lexer: L, text: &'input L::Text) -> Self {
        TextInput { source: Source { lexer, text }, store: LazyStore(None), may_go_back: false }
    }

    #[inline]
    pub fn new(lexer: L, text: &'input L::Text) -> Self {
        TextInput { may_go_back: true, ..TextInput::forward(lexer, text) }
    }

    #[inline(always)]
    fn stages(&self) -> &'static Stages {
        &self.source.lexer.tables().stages
    }

    #[inline(always)]
    fn is_starved(&self, Lexeme { token, is_skipped }: Lexeme) -> bool {
        L::GROWS && token.symbol == STARVED && !is_skipped
    }

    /// Popping the main mode leaves it in place: a stray closer is the parser's to report.
    #[inline(always)]
    fn change_mode(&mut self, cursor: &mut Cursor, change: ModeChange, by: Span) {
        let lexer = &self.source.lexer.tables().lexer;
        if !lexer.changes_modes || change == ModeChange::None {
            return;
        }
        let modes = &mut self.store.get().modes;
        if !matches!(change, ModeChange::Push(_)) {
            cursor.modes = modes.split(cursor.modes).map_or(cursor.modes, |(_, below)| below);
        }
        if let Some(mode) = change.target() {
            let opening = if lexer.must_close.is_empty() { Span::default() } else { by };
            cursor.modes = modes.push(cursor.modes, (mode as u32, opening), self.may_go_back);
        }
        cursor.mode = modes.split(cursor.modes).map_or(0, |((mode, _), _)| mode);
    }

    #[inline(always)]
    fn show_scanner(&mut self, cursor: &mut Cursor, symbol: Symbol, text: &L::Text) {
        if L::MAY_SCAN && self.stages().has_scanner() && symbol.index() >= Symbol::RESERVED {
            cursor.scanner =
                self.store.get().show_scanner(cursor.scanner, symbol, text, self.may_go_back);
        }
    }

    /// Moves the cursor past a lexeme that has text.
    #[inline(always)]
    fn pass(&mut self, cursor: &mut Cursor, found: Found) -> Lexeme {
        let (stages, token) = (self.stages(), found.lexeme.token);
        (cursor.offset, cursor.empty_tokens) = (token.span.end, 0);
        self.change_mode(cursor, found.change, token.span);
        if found.lexeme.is_skipped {
            if L::MAY_LAY_OUT && stages.has_layout() && !found.is_excepted {
                cursor.lines.pass_skipped(self.source.text.octets(), token.span.range());
            }
            return found.lexeme;
        }
        if L::MAY_LAY_OUT && stages.has_layout() {
            cursor.lines.pass_token(stages, token.symbol);
        }
        if stages.has_layout() || stages.has_scanner() || stages.eof != Symbol::END {
            cursor.last_end = token.span.end;
        }
        if L::MAY_SCAN && stages.has_scanner() {
            self.show_scanner(cursor, token.symbol, self.source.text.within(token.span.range()));
        }
        found.lexeme
    }

    /// A token that has no text.
    #[inline(always)]
    fn supplied(&mut self, cursor: &mut Cursor, symbol: Symbol) -> Lexeme {
        let token = Token::empty(symbol, cursor.last_end);
        self.show_scanner(cursor, symbol, L::Text::nothing());
        Lexeme { token, is_skipped: false }
    }

    #[inline(always)]
    fn invalid(&mut self, cursor: &Cursor, objection: Objection) -> Lexeme {
        self.store.get().objection = Some(objection);
        Lexeme { token: Token::empty(Symbol::INVALID, cursor.offset), is_skipped: false }
    }

    #[inline(always)]
    fn by_scanner(&mut self, cursor: &mut Cursor, outlook: &mut Outlook<'_>) -> Option<Lexeme> {
        if !(L::MAY_SCAN && self.stages().has_scanner() && outlook.asks_scanner)
            || cursor.empty_tokens == SILENCED
        {
            return None;
        }
        let found;
        (found, cursor.scanner) =
            self.source.ask(self.store.get(), *cursor, outlook, self.may_go_back)?;
        let Token { symbol, span } = found.lexeme.token;
        if !span.is_empty() {
            return Some(self.pass(cursor, found));
        } else if self.is_starved(found.lexeme) {
            return Some(found.lexeme);
        } else if symbol == Symbol::INVALID {
            cursor.empty_tokens = SILENCED;
            return Some(found.lexeme);
        }
        cursor.empty_tokens += 1;
        self.change_mode(cursor, found.change, span);
        if symbol == self.stages().newline {
            cursor.lines.end_line();
        }
        Some(self.supplied(cursor, symbol))
    }

    #[inline(always)]
    pub(super) fn by_layout(&mut self, cursor: &mut Cursor) -> Option<Lexeme> {
        if !L::MAY_LAY_OUT
            || !self.stages().has_layout()
            || !cursor.lines.may_be_due(cursor.offset == self.source.text.size())
        {
            return None;
        }
        let due;
        (cursor.lines, due) =
            self.source.layout(&mut self.store.get().levels, *cursor, self.may_go_back);
        match due {
            Due::Nothing => None,
            Due::Token(symbol) => Some(self.supplied(cursor, symbol)),
            Due::Fault(message, span) => {
                Some(self.invalid(cursor, Objection::new(message.into(), span)))
            }
        }
    }

    /// The error, if the text has ended inside a mode that must be closed. All modes end with it.
    #[inline(always)]
    fn open_mode(&mut self, cursor: &mut Cursor) -> Option<Lexeme> {
        let must_close = &self.source.lexer.tables().lexer.must_close;
        if must_close.is_empty() {
            return None;
        }
        let modes = &self.store.get().modes;
        let mut open =
            core::iter::successors(modes.split(cursor.modes), |(_, below)| modes.split(*below));
        let ((_, span), _) = open.find(|((mode, _), _)| must_close.get(*mode as usize) != 0)?;
        (cursor.modes, cursor.mode) = (StackId::default(), 0);
        Some(self.invalid(
            cursor,
            Objection { flaw: Flaw::OpenMode, span, is_incomplete: true, is_about_pattern: false },
        ))
    }

    #[inline(always)]
    fn step<const SKIPS: bool>(
        &mut self,
        cursor: &mut Cursor,
        outlook: &mut Outlook<'_>,
    ) -> Lexeme {
        if let Some(lexeme) = self.by_scanner(cursor, outlook) {
            return lexeme;
        }
        let spot = Spot { offset: cursor.offset, mode: cursor.mode, context: outlook.context };
        let (found, stages) =
            (self.source.find::<SKIPS>(&mut self.store, spot, self.may_go_back), self.stages());
        let Lexeme { token, is_skipped } = found.lexeme;
        if L::MAY_LAY_OUT && stages.has_layout() {
            cursor.lines.pass_skipped(self.source.text.octets(), cursor.offset..token.span.start);
        }
        cursor.offset = token.span.start;
        let is_end = token.symbol == Symbol::END;
        if self.is_starved(found.lexeme) {
            return found.lexeme;
        } else if is_end && let Some(lexeme) = self.open_mode(cursor) {
            return lexeme;
        } else if !is_skipped && let Some(lexeme) = self.by_layout(cursor) {
            return lexeme;
        } else if stages.eof != Symbol::END && is_end && cursor.takes_eof(stages.eof, outlook) {
            return self.supplied(cursor, stages.eof);
        } else if (stages.has_layout() || stages.has_scanner() || stages.eof != Symbol::END)
            && is_end
        {
            return found.lexeme;
        }
        self.pass(cursor, found)
    }
}

impl<L: Lexer> Input for TextInput<'_, L> {
    #[inline(always)]
    fn start(&self) -> Cursor {
        let offset = self.source.first_offset();
        Cursor { offset, last_end: offset, lines: Lines::at(offset), ..Cursor::default() }
    }

    #[inline(always)]
    fn lexeme(&mut self, cursor: &mut Cursor, outlook: &mut Outlook<'_>) -> Lexeme {
        self.step::<true>(cursor, outlook)
    }

    #[inline(always)]
    fn token(&mut self, cursor: &mut Cursor, outlook: &mut Outlook<'_>) -> Token {
        loop {
            let lexeme = self.step::<false>(cursor, outlook);
            if !lexeme.is_skipped {
                return lexeme.token;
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

    fn allow_going_back(&mut self, is_allowed: bool) {
        self.may_go_back = is_allowed;
        if let Some(store) = &mut self.store.0 {
            store.scanners.truncate(1);
        }
    }

    fn supply(&mut self, cursor: &mut Cursor, symbol: Symbol) {
        let change = self.source.lexer.tables().lexer.change(cursor.mode, symbol);
        let (stages, token) = (self.stages(), Token::empty(symbol, cursor.last_end));
        self.change_mode(cursor, change, token.span);
        if [stages.newline, stages.indent, stages.dedent].contains(&symbol) {
            cursor.lines.end_line();
            if symbol == stages.dedent {
                cursor.lines.close_level(&self.store.get().levels);
            }
            return self.show_scanner(cursor, symbol, L::Text::nothing());
        } else if L::MAY_LAY_OUT && stages.has_layout() {
            cursor.lines.supply(stages, symbol);
        }
        // A scanner may count on the text of a token, so it sees none whose text is not known.
        if let Some(text) = self.source.lexer.tables().literal(symbol) {
            let mut own = Default::default();
            L::Text::append(&mut own, text.as_bytes());
            self.show_scanner(cursor, symbol, &own);
        }
    }

    fn leave_out(&mut self, before: Cursor, token: Token, after: Cursor) -> Cursor {
        // An empty error has changed the cursor to get past itself.
        if token.symbol == Symbol::INVALID && token.span.is_empty() {
            return after;
        }
        let mut cursor =
            Cursor { modes: before.modes, mode: before.mode, scanner: before.scanner, ..after };
        if L::MAY_LAY_OUT && self.stages().has_layout() {
            let page =
                &mut self.source.page(&mut self.store.get().levels, after.offset, self.may_go_back);
            cursor.lines =
                before.lines.leave_out(after.lines, token.symbol, token.span.is_empty(), page);
        }
        cursor
    }

    fn refusals(&self) -> usize {
        self.store.0.as_ref().map_or(0, |store| store.refusals)
    }

    /// The scanner is not shown a token whose text it cannot count on.
    fn read_as(&mut self, before: Cursor, Lexeme { token, is_skipped }: Lexeme) -> Cursor {
        let mut after = Cursor { offset: token.span.end, empty_tokens: 0, ..before };
        if is_skipped {
            return after;
        }
        after.last_end = token.span.end;
        if token.symbol == Symbol::INVALID {
            return self.leave_out(before, token, after);
        } else if L::MAY_LAY_OUT && self.stages().has_layout() {
            after.lines.pass_token(self.stages(), token.symbol);
        }
        after
    }

    fn free_text(&mut self, before: Cursor, context: usize, token: Token) -> Option<usize> {
        let (source, spot) =
            (self.source, Spot { offset: before.offset, mode: before.mode, context });
        let (lexer, text) = (&source.lexer.tables().lexer, source.text.octets());
        let run = source.longest(&mut self.store.get().automaton, spot);
        match run.matched.is_some_and(|pattern| lexer.pattern(pattern).extension.is_some()) {
            true => Some(run.end),
            false => {
                broken::first_free(lexer, &text[..token.span.end], spot.offset, source.start(spot))
            }
        }
    }

    fn takes_letter(&mut self, cursor: Cursor, context: usize, offset: usize, _end: usize) -> bool {
        let ((before, after), mut typed) =
            (self.source.text.octets().split_at(offset), Default::default());
        L::Text::append(&mut typed, &[before, b"x", after].concat());
        let source = Source { text: &*typed, ..self.source };
        let spot = Spot { offset: cursor.offset, mode: cursor.mode, context };
        let Lexeme { token, is_skipped } = source.by_tables(LazyStore(None).get(), spot).lexeme;
        is_skipped && token.span.end > offset
    }

    fn due_at(&mut self, mut cursor: Cursor, offset: usize) -> Vec<Symbol> {
        let (text, mut due) = (self.source.text.octets(), Vec::new());
        if !L::MAY_LAY_OUT || !self.stages().has_layout() || offset < cursor.offset {
            return due;
        }
        cursor.lines.pass_skipped(text, cursor.offset..offset);
        while cursor.lines.may_be_due(false) {
            let page = &mut self.source.page(&mut self.store.get().levels, offset, true);
            let (after, next) = cursor.lines.due(page, false);
            if let Due::Token(symbol) = next {
                due.push(symbol);
            } else if core::mem::replace(&mut cursor.lines, after) == after {
                break;
            }
            cursor.lines = after;
        }
        due
    }

    fn forget_trials(&mut self) {
        self.store.get().automaton.overshoot = None;
    }
}
