//! What can come at the word that is being typed.
//!
//! Some tokens have no text, and depend on what follows them: layout's at the end of the text, `EOF`, and
//! a scanner's empty ones. To learn of those, the scout reads the text as if something had been typed.

use crate::driver::{Arena, Head, Token};
use crate::entry::Entry;
use crate::expected::Expected;
use crate::input::{Cursor, Input, Lexeme, Mendable, Outlook, Sort};
use crate::recovery::{Caret, Passed};
use crate::scout::{Goal, Past, Reading, Scout, Standing};
use crate::text::unquoted;
use alloc::string::String;
use alloc::vec::Vec;
use rrp_tables::{Symbol, Tables};

/// It is typed in the place of any token whose text is not known. Few grammars have a token for it.
const NO_TOKEN: &str = "\u{1}";

/// An input in which the first token that has text is invalid, so that all readings fall right before it.
struct UpToText<'a>(&'a mut dyn Input);

impl Input for UpToText<'_> {
    fn start(&self) -> Cursor {
        self.0.start()
    }

    fn lexeme(&mut self, cursor: &mut Cursor, outlook: &mut Outlook<'_>) -> Lexeme {
        match self.0.lexeme(cursor, outlook) {
            Lexeme { token, sort: Sort::Token } if !token.span.is_empty() => {
                Lexeme::new(Symbol::INVALID, token.span, false)
            }
            lexeme => lexeme,
        }
    }
}

pub(super) struct Offers<'a> {
    tables: &'a Tables,
    scout: Scout,
    arena: Arena,
    /// The readings after the tokens that are sure, whatever is typed.
    sure: Vec<Reading>,
    /// The parses that stand right before the word.
    heads: Vec<Head>,
}

impl<'a> Offers<'a> {
    pub fn new(tables: &'a Tables, entry: &Entry, caret: &Caret) -> Offers<'a> {
        let (mut scout, mut arena) =
            (Scout::new(Goal::Whole, entry.max_readings()), Arena::default());
        scout.readings.push(Reading::new(Head::new(entry.row), Cursor::default(), Past::default()));
        // Layout may give what cannot come, as it would for a line that is wrongly indented. That changes nothing.
        let mut take = |all: &[Passed]| {
            for &passed in all {
                let branch = &mut arena.branch();
                match passed {
                    Passed::Token(symbol) => {
                        scout.take(tables, branch, Token::empty(symbol, 0));
                    }
                    // The parse had one reading there. Any other is alive only since it is not lexed by itself.
                    Passed::Stretch(first, row) => {
                        scout.readings.retain_mut(|reading| {
                            branch.reduce_to(tables, &mut reading.head, Token::empty(first, 0), row)
                        });
                        scout.readings.truncate(1);
                    }
                }
            }
            scout.readings.clone()
        };
        let (sure_tokens, others) = caret.before.split_at(caret.sure.0);
        let sure = take(sure_tokens);
        let due = caret.due.iter().copied().map(Passed::Token);
        let heads = take(&Vec::from_iter(others.iter().copied().chain(due)))
            .iter()
            .map(|reading| reading.head)
            .collect();
        Offers { tables, scout, arena, sure, heads }
    }

    /// Has the sure readings read an input from the cursor on, as far as they get.
    fn read(&mut self, input: &mut dyn Input, cursor: Cursor) {
        self.scout.clear();
        self.scout
            .readings
            .extend(self.sure.iter().map(|sure| Reading::new(sure.head, cursor, sure.past)));
        while self.scout.is_running() {
            self.scout.round(self.tables, &mut self.arena.branch(), input);
        }
    }

    /// Whether the text would be accepted if it ended before the word, with no mistake that it can still avoid.
    pub fn can_end(&mut self, caret: &Caret, input: &mut dyn Mendable) -> bool {
        input.retype(caret.sure.1, caret.word.start, &[""], &mut |_, input, cursor| {
            self.read(input, cursor)
        });
        let fewest = self.heads.iter().map(|head| head.tops.detours).min().unwrap_or(u32::MAX);
        matches!(self.scout.standing(), Standing::Decided)
            && self.scout.leader(self.tables).is_some_and(|end| end.head.tops.detours <= fewest)
    }

    /// The tokens that can come, also after empty ones that the scanner would give before them.
    pub fn expected(&mut self, caret: &Caret, input: &mut dyn Mendable) -> Expected {
        let tables = self.tables;
        let mut heads = alloc::vec![self.heads.clone(); tables.tokens];
        if tables.stages.has_scanner() {
            let literal = |symbol: usize| Some((Some(symbol), unquoted(tables.names[symbol])?));
            let typed: Vec<(Option<usize>, String)> =
                (0..tables.tokens).filter_map(literal).chain([(None, NO_TOKEN.into())]).collect();
            let endings = Vec::from_iter(typed.iter().map(|(_, text)| text.as_str()));
            input.retype(caret.sure.1, caret.word.start, &endings, &mut |index, input, cursor| {
                self.read(&mut UpToText(input), cursor);
                let fallen = self.scout.furthest_fallen(tables);
                let before_word =
                    fallen.iter().filter(|reading| reading.cursor.offset == caret.word.start);
                let tokens = typed[index].0.map_or(0..tables.tokens, |symbol| symbol..symbol + 1);
                heads[tokens].iter_mut().for_each(|heads| {
                    heads.extend(before_word.clone().map(|reading| reading.head))
                });
            });
        }
        Expected::of_each(tables, &|token| &heads[token.index()], &mut self.arena.branch(), true)
    }
}
