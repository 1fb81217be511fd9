//! What can come next, and the error of meeting something else.

mod list;
mod set;

use crate::driver::{Branch, Notes, Token};
use crate::error::{Details, ErrorKind, MAX_QUOTED, Sentence, Shown};
use crate::input::{Finding, Flaw, Input, Outlook};
use crate::race::Reading;
use crate::span::Span;
use list::List;
use rrp_tables::{Symbol, Tables, Wording};
pub(crate) use set::Expected;

/// A message has 120 characters, less those of its place and of `expected …, found ""`.
const ROOM: usize = 120 - 10 - 21;

impl Expected {
    /// The tokens in words, short enough to stand beside a quote of this span.
    pub fn list(&self, tables: &Tables, quoted: Span) -> List {
        let length =
            if quoted.is_empty() { "end of input".len() } else { quoted.len().min(MAX_QUOTED) };
        List::new(tables, self, ROOM - length)
    }

    /// The error of meeting something else.
    #[cold]
    pub fn but_found(&self, tables: &Tables, finding: &Finding) -> Details {
        let (found, place) = (finding.token, finding.place);
        let kind = match found.symbol {
            Symbol::END => ErrorKind::UnexpectedEnd,
            Symbol::INVALID => ErrorKind::InvalidToken,
            _ => ErrorKind::UnexpectedToken,
        };
        let name = finding.words.unwrap_or(match kind {
            ErrorKind::InvalidToken => "an invalid token",
            _ => tables.describe(found.symbol),
        });
        let sentence = match finding.flaw {
            Some(Flaw::Said(reason)) => Sentence::new(reason),
            Some(Flaw::OpenMode) => Sentence::new("this ").quote(place, "").words(" is not closed"),
            Some(Flaw::NotClosed(noun)) => not_closed(noun),
            Some(Flaw::WrongCharacter(noun)) => Sentence::default()
                .part(Shown::Escape, place, "")
                .words(" is not allowed in this ")
                .words(noun),
            None => match self.list(tables, found.span).text.as_str() {
                "" => Sentence::new("unexpected "),
                list => Sentence::new("expected ").words(list).words(", found "),
            }
            .quote(found.span, name),
        };
        Details {
            noticed: found.span,
            expected: self.names(tables),
            incomplete: kind == ErrorKind::UnexpectedEnd || finding.is_incomplete,
            lacks_skip: finding.lacks_skip,
            ..Details::new(kind, place, sentence)
        }
    }

    /// A long list says less than this does, where a text ends and only one closer can come.
    fn missing_closer(
        &self,
        tables: &Tables,
        reading: Reading,
        branch: &mut Branch<'_>,
        details: &mut Details,
    ) -> Option<()> {
        let mut closers =
            self.tokens.iter().filter(|&&token| tables.wording.is(token, Wording::CLOSES));
        let (&closer, mut notes) = (closers.next()?, Notes::default());
        if closers.next().is_some() || !self.list(tables, details.span).is_shortened {
            return None;
        }
        details.sentence = Sentence::new("missing ").words(tables.describe(closer));
        branch.tops = reading.tops;
        branch.fits(tables, reading.machine, closer, &mut notes);
        let (mark, _) = branch.marks().find(|(mark, _)| {
            Some(mark.start) == notes.closed && mark.symbol.index() < tables.tokens
        })?;
        let bracket = tables
            .literal(mark.symbol)
            .filter(|_| tables.wording.is(mark.symbol, Wording::OPENS))?;
        let span = Span { start: mark.start, end: mark.start + bracket.len() };
        name_opener(tables, details, Token { symbol: mark.symbol, span });
        Some(())
    }
}

pub(crate) fn not_closed(noun: &str) -> Sentence {
    Sentence::new("this ").words(noun).words(" is not closed")
}

pub(crate) fn name_opener(tables: &Tables, details: &mut Details, Token { symbol, span }: Token) {
    let sentence = core::mem::take(&mut details.sentence).words(" for the ");
    details.sentence = sentence.quote(span, tables.names[symbol.index()]).at(span);
    details.opener = Some(span);
}

/// The error of meeting the token that some readings stand right before.
#[inline]
pub(crate) fn error(
    tables: &Tables,
    readings: &[Reading],
    branch: &mut Branch<'_>,
    input: &mut dyn Input,
) -> (Details, Finding) {
    let (expected, mut notes) = (Expected::after(tables, readings, branch), Notes::default());
    let Reading { machine, tops, cursor, .. } = readings[0];
    branch.tops = tops;
    let can_come = &mut |symbol| branch.fits(tables, machine, symbol, &mut notes);
    let outlook = &mut Outlook::new(tables, machine.row, can_come);
    let finding = input.examine(cursor, outlook, &expected.tokens, machine.end);
    let mut details = expected.but_found(tables, &finding);
    // A push parser cannot look back, and the calls of one grammar all say the same.
    if tables.wording.has_long_lists
        && tables.lexer.is_built_in
        && finding.token.symbol == Symbol::END
        && finding.flaw.is_none()
    {
        expected.missing_closer(tables, readings[0], branch, &mut details);
    }
    (details, finding)
}
