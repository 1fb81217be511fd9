//! Finds out what there is to say of a token that the parser has refused.

use super::automaton::{WholeRun, is_wanted, nearest};
use super::broken::{self, Broken, Flaw};
use super::source::Spot;
use super::{Cursor, Input, Lexer, Outlook, TextInput, neighbours};
use crate::driver::Token;
use crate::span::Span;
use crate::text::Sealed;
use rrp_tables::{Pattern, Symbol};

/// What an input knows of a token that the parser has refused.
#[derive(Clone, Copy)]
pub(crate) struct Finding {
    pub token: Token,
    /// What the error is to point at.
    pub place: Span,
    /// The token that was meant, if it is one that is not closed or has a wrong character.
    pub broken: Option<Broken>,
    /// What to call the token, if it has no text and its name would say little.
    pub words: Option<&'static str>,
    pub flaw: Option<Flaw>,
    /// More text at the end could mend the error.
    pub is_incomplete: bool,
    /// The token is white space, in a grammar that has no skip.
    pub lacks_skip: bool,
}

impl Finding {
    #[inline]
    pub fn plain(token: Token) -> Finding {
        Finding {
            token,
            place: token.span,
            broken: None,
            words: None,
            flaw: None,
            is_incomplete: false,
            lacks_skip: false,
        }
    }
}

fn is_line_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

impl<L: Lexer> TextInput<'_, L> {
    /// Looks at the refused token, and then for a broken string or comment around it.
    pub(super) fn finding(
        &mut self,
        cursor: Cursor,
        outlook: &mut Outlook<'_>,
        wanted: &[Symbol],
        last_end: usize,
    ) -> Finding {
        let (overshoot, text) =
            (self.store.get().scratch.automaton.overshoot, self.source.text.octets());
        let spot = Spot::new(cursor, outlook.context);
        let mut finding = self.token_finding(cursor, outlook, wanted);
        if finding.flaw.is_some() {
            return finding;
        }
        let is_invalid = finding.token.symbol == Symbol::INVALID;
        let in_context = is_invalid.then(|| self.run_from(spot));
        let of_any_token = is_invalid.then(|| self.run_from(self.source.for_any_token(spot)));
        for whole @ WholeRun { start, run, .. } in
            [overshoot, in_context, of_any_token].into_iter().flatten()
        {
            let has_failed_here =
                (start..=run.reached).contains(&spot.offset) && run.end < run.reached;
            let diagnosis = has_failed_here
                .then(|| broken::diagnose(self.source.lexer.tables(), text, whole, wanted));
            // A shorter token may have been meant, as with `<` and a tag, unless the opening itself is refused.
            let is_meant = |(broken, ..): &(Broken, Flaw, Span)| {
                broken.is_skipped
                    || if start < spot.offset { spot.offset < broken.inside } else { is_invalid }
            };
            if let Some((broken, flaw, place)) = diagnosis.flatten().filter(is_meant) {
                let is_whole =
                    is_invalid && start == spot.offset && matches!(flaw, Flaw::NotClosed(_));
                let place = if is_whole { finding.token.span } else { place };
                return Finding { broken: Some(broken), flaw: Some(flaw), place, ..finding };
            }
        }
        if is_invalid
            && text.get(spot.offset).is_some_and(is_line_break)
            && let Some(place) = self.open_mode_at(cursor)
        {
            let flaw = Flaw::of_open_mode(&text[place.range()]);
            return Finding { flaw: Some(flaw), place, ..finding };
        }
        if let Some(own) = in_context
            && let Some(flaw) = self.refused_neighbour(spot, own, overshoot, wanted)
        {
            return Finding { flaw: Some(flaw), ..finding };
        }
        // What is missing at the end belongs on the last line that has a token.
        let rest = text.get(last_end..).unwrap_or_default();
        if finding.token.symbol == Symbol::END && last_end > 0 && rest.iter().any(is_line_break) {
            finding.place = Span { start: last_end, end: last_end };
        }
        finding
    }

    /// What look-around has against the text at the spot, whose `own` run has found no token.
    #[inline]
    fn refused_neighbour(
        &self,
        spot: Spot,
        own: WholeRun,
        overshoot: Option<WholeRun>,
        wanted: &[Symbol],
    ) -> Option<Flaw> {
        let (lexer, text) = (&self.source.lexer.tables().lexer, self.source.text.octets());
        let is_wanted = &|pattern: Pattern| !pattern.skip && wanted.contains(&pattern.symbol);
        let after = || {
            // Of `33in`, the lexer takes the first `3` if only letters are refused.
            let shortened = overshoot
                .filter(|last| last.run.end == spot.offset && spot.offset < last.run.reached);
            shortened
                .and_then(|last| neighbours::refused_after(lexer, text, last, &|found| !found.skip))
                .or_else(|| neighbours::refused_after(lexer, text, own, is_wanted))
        };
        let before = || {
            let text = (text, self.source.first_offset());
            neighbours::refused_before(lexer, text, (spot, own.first), is_wanted)
        };
        let after = (!lexer.choices.is_empty()).then(after).flatten();
        after.or_else(|| (lexer.kinds > 1).then(before)?)
    }

    fn run_from(&mut self, spot: Spot) -> WholeRun {
        let run = self.source.longest(&mut self.store.get().scratch.automaton, spot);
        WholeRun { start: spot.offset, first: self.source.start(spot), run }
    }

    /// What opened the cursor's mode, if that must be closed.
    pub(super) fn open_mode_at(&mut self, cursor: Cursor) -> Option<Span> {
        let must_close = &self.source.lexer.tables().lexer.must_close;
        let is_open = !must_close.is_empty() && must_close.get(cursor.mode as usize) != 0;
        is_open.then(|| Some(self.store.get().scratch.modes.split(cursor.modes)?.0.opening))?
    }

    /// Reads the refused token again, to learn what the stages have against it.
    fn token_finding(
        &mut self,
        cursor: Cursor,
        outlook: &mut Outlook<'_>,
        wanted: &[Symbol],
    ) -> Finding {
        let (source, lexer) = (self.source, &self.source.lexer.tables().lexer);
        self.store.get().scratch.objection = None;
        // A call through the trait object spares the program a second copy of the stages.
        let token = (self as &mut dyn Input).lexeme(&mut { cursor }, outlook).token;
        let (at, text, scratch) =
            (cursor.offset, source.text.octets(), &mut self.store.get().scratch);
        let spot = Spot::new(cursor, outlook.context);
        let run = source.longest(&mut scratch.automaton, spot);
        let was_cut_short = scratch.automaton.cut_short_at.is_some_and(|cut| cut < at);
        if let Some(objection) = scratch.objection.filter(|_| token.symbol == Symbol::INVALID) {
            // More text could mend a refused token only if that token can come here.
            let pattern = run
                .matched
                .filter(|_| objection.is_about_pattern)
                .map(|index| lexer.pattern(index));
            let could_come = pattern.is_none_or(|pattern| is_wanted(pattern, wanted));
            return Finding {
                flaw: Some(objection.flaw),
                is_incomplete: objection.is_incomplete && could_come || was_cut_short,
                broken: pattern.filter(|_| objection.is_incomplete).map(|pattern| Broken {
                    symbol: pattern.symbol,
                    is_skipped: pattern.skip,
                    start: at,
                    inside: run.end,
                    end: text.len(),
                    is_closed: false,
                }),
                ..Finding::plain(Token { span: objection.span, ..token })
            };
        }
        if token.span.is_empty() && token.symbol != Symbol::END {
            return self.supplied_finding(cursor, token);
        }
        let is_unknown = token.symbol == Symbol::INVALID;
        let is_unfinished = (is_unknown || scratch.automaton.cut_short_at == Some(at))
            && run.reached == text.len()
            && nearest(lexer, run.state, &mut |pattern| is_wanted(pattern, wanted)).is_some();
        // A contextual lexer did not look for the tokens that cannot come next.
        let token = match is_unknown && !is_unfinished {
            true => source.by_tables(scratch, source.for_any_token(spot)).lexeme.token,
            false => token,
        };
        let is_blank = token.symbol == Symbol::INVALID && text[at].is_ascii_whitespace();
        Finding {
            is_incomplete: is_unfinished || was_cut_short,
            lacks_skip: is_blank && !lexer.all_patterns().any(|pattern| pattern.skip),
            ..Finding::plain(token)
        }
    }

    /// For a token that has no text. The reader sees no such token, but a line that ends, or one that begins in the wrong place.
    fn supplied_finding(&self, cursor: Cursor, token: Token) -> Finding {
        let (stages, is_at_end) =
            (&self.source.lexer.tables().stages, cursor.offset == self.source.text.size());
        let (words, at) = match Some(token.symbol) {
            symbol if symbol == stages.newline() && cursor.line.has_break() => {
                ("the end of the line", token.span.start)
            }
            _ if is_at_end => return Finding::plain(Token::empty(Symbol::END, cursor.offset)),
            symbol if symbol == stages.indent() => ("an indented line", cursor.offset),
            symbol if symbol == stages.dedent() => ("the end of the block", cursor.offset),
            _ => return Finding::plain(token),
        };
        Finding { words: Some(words), ..Finding::plain(Token::empty(token.symbol, at)) }
    }
}
