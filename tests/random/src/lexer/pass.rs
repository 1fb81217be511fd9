//! One pass over a text. Each place goes to the scanner, the skips, layout, the tokens and `EOF`.

use super::layout::{Due, Lines};
use super::{Division, Lexeme, Outlook, Reader, Reading, Refusal, Rest, can_go_on};
use crate::probe::Memory;
use crate::vocabulary::{Change, Mode, TokenId, Use};
use rrp_judges::earley::Chart;
use std::collections::BTreeSet;
use std::ops::Range;

#[derive(Clone)]
struct Pass<'a> {
    reader: &'a Reader,
    text: &'a str,
    chart: Chart<'a>,
    /// That of the grammar without its known mistakes, for as long as the text has none.
    proper: Option<Chart<'a>>,
    reading: Reading,
    /// Past a byte-order mark.
    first: usize,
    at: usize,
    memory: Memory,
    /// The end of the last token that had text.
    last_end: usize,
    /// Each with the start of the token that opened it.
    modes: Vec<(Mode, usize)>,
    lines: Lines,
}

impl Pass<'_> {
    fn readings(&self, token: TokenId) -> Vec<char> {
        let as_name = self.reader.grammar.softs.contains(&token).then(|| TokenId::named("ID"));
        [token].into_iter().chain(as_name).map(TokenId::letter).collect()
    }

    fn can_come(&self, token: TokenId) -> bool {
        self.readings(token).iter().any(|&letter| self.chart.expected.contains(&Some(letter)))
    }

    fn takes_eof(&self) -> bool {
        let eof = TokenId::named("EOF");
        self.can_come(eof) && self.reading.lexemes.iter().all(|one| one.token != Some(eof))
    }

    fn is_mistaken(&self) -> bool {
        // Within one rule a soft keyword wins over a name, also where only a mistake has it as a keyword.
        self.reader.proper.is_some()
            && (self.reading.is_in_doubt || !self.proper.as_ref().is_some_and(can_go_on))
    }

    /// The chart that says what is offered, or at most may be where only a mistake may be left.
    fn offering(&self) -> &Chart<'_> {
        self.proper.as_ref().filter(|_| !self.is_mistaken()).unwrap_or(&self.chart)
    }

    fn expected(&self) -> BTreeSet<String> {
        let chart = self.offering();
        let is_written = |token: &&TokenId| chart.expected.contains(&Some(token.letter()));
        let name = |token: &TokenId| {
            if token.name == "EOF" { "end of input".to_owned() } else { token.shown() }
        };
        let mut expected: BTreeSet<String> =
            self.reader.tokens.iter().filter(is_written).map(name).collect();
        expected.extend(chart.expected.contains(&None).then(|| "end of input".to_owned()));
        expected
    }

    fn refuse(&mut self, offset: usize) {
        let expected = self.expected();
        self.reading.is_mistaken |= self.reading.refusal.is_none() && self.is_mistaken();
        self.reading.refusal.get_or_insert(Refusal { offset, expected });
    }

    fn note_endings(&mut self, offset: usize) {
        let rules = &self.reader.grammar.rules;
        self.reading.meets_priority |= self.chart.ended().any(|rule| rules[rule].has_priority());
        self.reading.sentence_ends.extend(self.chart.expected.contains(&None).then_some(offset));
    }

    /// An error about the token lies at `blamed`.
    fn take(&mut self, token: Option<TokenId>, span: Range<usize>, blamed: usize) {
        let readings = token.map(|token| self.readings(token)).unwrap_or_default();
        self.reading.is_in_doubt |= readings.len() > 1
            && readings.iter().all(|&letter| self.chart.expected.contains(&Some(letter)));
        if self.reading.refusal.is_some() || !self.chart.take_any(&readings) {
            self.refuse(blamed);
        } else {
            self.proper.take_if(|chart| !chart.take_any(&readings));
            self.note_endings(span.end);
        }
        let place = self.reading.lexemes.partition_point(|known| known.span.end <= span.start);
        let is_auto = token == Some(TokenId::named("AUTO"));
        self.memory.saw(self.reader.grammar.growth, &self.text.as_bytes()[span.clone()], is_auto);
        self.reading.lexemes.insert(place, Lexeme { token, span });
    }

    fn supply(&mut self, (token, blamed): Due) {
        self.take(token, self.last_end..self.last_end, blamed);
    }

    fn pass(&mut self, token: Option<TokenId>, length: usize) {
        let (grammar, span) = (&self.reader.grammar, self.at..self.at + length);
        match token.map(|token| token.change) {
            Some(Change::Push(mode)) => self.modes.push((mode, self.at)),
            Some(Change::Pop) => drop(self.modes.pop()),
            _ => {}
        }
        self.at = span.end;
        if let Some(skip) = token.filter(|token| token.is_skip()) {
            if skip.usage != Use::Join {
                self.lines.skip(skip, span.start, &self.text[span.clone()]);
            }
            return self.reading.lexemes.push(Lexeme { token, span });
        }
        grammar.layout.iter().for_each(|layout| self.lines.pass(grammar, layout, token));
        self.last_end = span.end;
        self.take(token, span.clone(), span.start);
    }

    /// What the built-in lexer finds here, and its length.
    fn lex(&self) -> Option<(usize, TokenId)> {
        let (reader, mode) = (self.reader, self.modes.last().map_or(Mode::Main, |mode| mode.0));
        let is_word =
            |token: TokenId| reader.grammar.has_words && (token.name == "ID" || token.is_keyword());
        let has_word = reader.tokens.contains(&TokenId::named("ID"))
            && reader.tokens.iter().any(|&token| is_word(token) && self.can_come(token));
        let is_sought = |token: TokenId| {
            (token.mode == mode || (token.mode, mode) == (Mode::Main, Mode::Code))
                && token.usage != Use::OpeningSkip
                && (!reader.grammar.is_contextual
                    || token.is_skip()
                    || self.can_come(token)
                    || has_word && is_word(token))
        };
        let (before, rest) = (&self.text[self.first..self.at], &self.text[self.at..]);
        let opening = reader
            .longest(before, rest, &|token| before.is_empty() && token.usage == Use::OpeningSkip);
        opening.or_else(|| reader.longest(before, rest, &is_sought))
    }

    fn due(&self, lines: &mut Lines) -> Option<Due> {
        lines.next(self.reader.grammar.layout.as_ref()?, self.text, self.at, self.last_end)
    }

    /// Whether the scanner found anything.
    fn scan(&mut self) -> bool {
        let ([blob, auto], growth) =
            (["BLOB", "AUTO"].map(TokenId::named), self.reader.grammar.growth);
        let rest = &self.text.as_bytes()[self.at..];
        if let Some(length) = self.memory.blob(rest).filter(|_| self.can_come(blob)) {
            if length.is_ok() {
                self.memory.answered(growth);
            }
            self.pass(length.ok().map(|_| blob), length.unwrap_or(1));
            return true;
        }
        let fits = || match self.lex() {
            Some((_, token)) => token.is_skip() || self.can_come(token),
            None => {
                self.at == self.text.len()
                    && (self.takes_eof() || self.chart.expected.contains(&None))
            }
        };
        let is_needed = self.can_come(auto)
            && !self.memory.follows_auto
            && !fits()
            && self.due(&mut self.lines.clone()).is_none();
        if is_needed {
            self.memory.answered(growth);
            self.supply((Some(auto), self.at));
        }
        is_needed
    }

    /// False at the end.
    fn step(&mut self) -> bool {
        if self.scan() {
            return true;
        }
        let (grammar, found, next) =
            (&self.reader.grammar, self.lex(), self.text[self.at..].chars().next());
        let open = self.modes.iter().rfind(|mode| mode.0 == Mode::Text && grammar.must_close);
        let mut lines = self.lines.clone();
        match (found, next, open, self.due(&mut lines)) {
            (Some((length, skip)), ..) if skip.is_skip() => self.pass(Some(skip), length),
            (_, None, Some(&(_, opening)), _) => self.refuse(opening),
            (.., Some(due)) => {
                self.lines = lines;
                let may_end =
                    next.is_none() && (self.takes_eof() || self.chart.expected.contains(&None));
                match due.0.filter(|_| may_end).map(|token| self.can_come(token)) {
                    Some(false) => self.reading.leaves_out_layout = true,
                    can_come => {
                        self.reading.has_choice_at_end |= can_come.is_some();
                        self.supply(due);
                    }
                }
            }
            (Some((length, token)), ..) => self.pass(Some(token), length),
            (_, Some(character), ..) => self.pass(None, character.len_utf8()),
            _ if self.reading.refusal.is_none() && self.takes_eof() => {
                self.supply((Some(TokenId::named("EOF")), self.at))
            }
            _ if self.chart.expected.contains(&None) => return false,
            _ => {
                self.refuse(if grammar.has_own_lexer { self.last_end } else { self.at });
                return false;
            }
        }
        true
    }
}

fn begin<'a>(reader: &'a Reader, text: &'a str) -> Pass<'a> {
    let has_own_lexer = reader.grammar.has_own_lexer;
    let first = if text.starts_with('\u{feff}') && !has_own_lexer { 3 } else { 0 };
    let mark = (first > 0).then(|| Lexeme { token: Some(TokenId::named("")), span: 0..first });
    let mut pass = Pass {
        reader,
        text,
        chart: Chart::new(&reader.automata),
        proper: reader.proper.as_ref().map(Chart::new),
        reading: Reading {
            lexemes: Vec::from_iter(mark),
            refusal: None,
            is_in_doubt: false,
            meets_priority: false,
            leaves_out_layout: false,
            has_choice_at_end: false,
            is_mistaken: false,
            sentence_ends: Vec::new(),
        },
        first,
        at: first,
        memory: Memory::default(),
        last_end: first,
        modes: Vec::new(),
        lines: Lines::starting_at(first),
    };
    pass.note_endings(0);
    pass
}

/// After a refusal, only a lexer of the user's own reads on.
pub fn read(reader: &Reader, text: &str) -> Reading {
    let mut pass = begin(reader, text);
    while (reader.grammar.has_own_lexer || pass.reading.refusal.is_none()) && pass.step() {}
    pass.reading
}

/// Each match begins with a new chart, and with the modes, layout and scanner that the last one left.
pub fn divide(reader: &Reader, text: &str, from: usize) -> Division {
    let (mut pass, mut ends) = (begin(reader, text), Vec::new());
    let from = from.max(pass.first);
    (pass.at, pass.last_end, pass.lines) = (from, from, Lines::starting_at(from));
    loop {
        let (start, mut after_match, mut taken) = (pass.last_end, None, pass.chart.taken());
        while pass.step() && pass.reading.refusal.is_none() {
            if std::mem::replace(&mut taken, pass.chart.taken()) != taken {
                after_match = pass.chart.expected.contains(&None).then(|| pass.clone());
            }
        }
        let is_spent = pass.at == text.len() && pass.last_end == start;
        let rest = match (after_match, pass.reading.refusal) {
            (Some(after), _) if after.last_end > start => {
                ends.push(after.last_end);
                pass = Pass { chart: Chart::new(&reader.automata), proper: None, ..after };
                continue;
            }
            (Some(_), _) if reader.grammar.layout.is_some() => Rest::Unknown,
            _ if is_spent => Rest::Nothing,
            (None, Some(refusal)) => Rest::ErrorAt(refusal.offset),
            _ => Rest::Unknown,
        };
        let first = pass.reading.lexemes.iter().find(|one| {
            one.span.start >= start
                && !one.span.is_empty()
                && !one.token.is_some_and(TokenId::is_skip)
        });
        return Division { ends, rest, first_token: first.map_or(pass.at, |one| one.span.start) };
    }
}

/// The text has no error before the offset, and no token has the offset inside it.
pub fn outlook(reader: &Reader, text: &str, offset: usize) -> Option<Outlook> {
    let (mut pass, mut is_in_comment) = (begin(reader, text), false);
    let (offset, mut splits_skip) = (offset.max(pass.first), offset < pass.first);
    let typed = format!("{}x{}", &text[..offset], &text[offset..]);
    while pass.at < offset {
        match pass.lex().filter(|(length, token)| token.is_skip() && pass.at + length >= offset) {
            Some((length, skip)) => {
                splits_skip = pass.at + length > offset && !text[pass.at..offset].trim().is_empty();
                pass.text = &typed;
                is_in_comment = match reader.grammar.has_own_lexer {
                    true => pass.at + length > offset && skip != TokenId::named(""),
                    false => pass
                        .lex()
                        .is_some_and(|(length, own)| own.is_skip() && pass.at + length > offset),
                };
                pass.pass(Some(skip), offset - pass.at);
            }
            None => drop(pass.step()),
        }
    }
    // Layout is asked as if a token stood there.
    while let Some(due) = reader
        .grammar
        .layout
        .as_ref()
        .and_then(|layout| pass.lines.next(layout, &typed, pass.at, pass.last_end))
    {
        due.0?;
        pass.supply(due);
    }
    let taken = pass
        .reading
        .lexemes
        .iter()
        .filter_map(|one| one.token)
        .filter(|token| !token.is_skip())
        .collect();
    let (mut tokens, mut rules) = (BTreeSet::new(), BTreeSet::new());
    let (mut is_mistaken, mut hides_mistake) = (false, false);
    let mut add_what_can_come = |pass: &Pass<'_>| {
        is_mistaken |= pass.is_mistaken();
        hides_mistake |= pass.offering().expected != pass.chart.expected;
        tokens.extend(pass.expected().into_iter().filter(|name| name != "end of input"));
        rules.extend(pass.offering().begun().map(|rule| format!("R{rule}")));
    };
    // The scanner would give `AUTO` before text that is no token.
    let auto = TokenId::named("AUTO");
    let passes_empty_token = !is_in_comment && pass.can_come(auto) && !pass.memory.follows_auto;
    // What is typed before a byte-order mark, or within a comment's opening, makes tokens of that.
    if passes_empty_token && splits_skip {
        return None;
    }
    if !is_in_comment {
        add_what_can_come(&pass);
    }
    if passes_empty_token {
        pass.supply((Some(auto), pass.at));
        add_what_can_come(&pass);
    }
    pass.reading.refusal.is_none().then_some(Outlook {
        tokens,
        rules,
        taken,
        passes_empty_token,
        is_mistaken,
        hides_mistake,
    })
}
