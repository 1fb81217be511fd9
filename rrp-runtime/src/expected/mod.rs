//! What can come next, and the error of meeting something else.

mod list;
mod set;

use crate::driver::{Branch, Head, Token};
use crate::error::{Details, ErrorKind, MAX_QUOTED, Sentence, Shown};
use crate::input::{Cursor, Finding, Flaw, Input, Outlook};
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
            Some(flaw) => of_flaw(flaw, place),
            None => match self.list(tables, found.span).text.as_str() {
                "" => Sentence::new("unexpected "),
                list => Sentence::new("expected ").words(list).words(", found "),
            }
            .quote(found.span, name),
        };
        Details {
            noticed: found.span,
            expected: self.names(tables),
            found: (kind == ErrorKind::UnexpectedToken).then(|| tables.describe(found.symbol)),
            incomplete: kind == ErrorKind::UnexpectedEnd || finding.is_incomplete,
            lacks_skip: finding.lacks_skip,
            ..Details::new(kind, place, sentence)
        }
    }

    /// A long list says less than this does, where a text ends and only one closer can come.
    fn missing_closer(
        &self,
        tables: &Tables,
        head: Head,
        branch: &mut Branch<'_>,
        details: &mut Details,
    ) -> Option<()> {
        let mut closers =
            self.tokens.iter().filter(|&&token| tables.wording.is(token, Wording::CLOSES));
        let &closer = closers.next()?;
        if closers.next().is_some() || !self.list(tables, details.span).is_shortened {
            return None;
        }
        details.sentence = Sentence::new("missing ").words(tables.describe(closer));
        branch.fits(tables, head, closer);
        let closed = branch.arena.notes.closed?;
        let mut begun_since = branch.marks(head.tops).take_while(|mark| mark.start >= closed);
        let mark =
            begun_since.find(|mark| mark.start == closed && mark.symbol.index() < tables.tokens)?;
        let bracket = tables
            .literal(mark.symbol)
            .filter(|_| tables.wording.is(mark.symbol, Wording::OPENS))?;
        let span = Span { start: mark.start, end: mark.start + bracket.len() };
        name_opener(tables, details, Token { symbol: mark.symbol, span });
        Some(())
    }
}

#[inline]
pub(crate) fn of_flaw(flaw: Flaw, place: Span) -> Sentence {
    match flaw {
        Flaw::Said(reason) => Sentence::new(reason),
        Flaw::OpenMode => Sentence::new("this ").quote(place, "").words(" is not closed"),
        Flaw::NotClosed(noun) => not_closed(noun),
        Flaw::WrongCharacter(noun) => Sentence::default()
            .part(Shown::Escape, place, "")
            .words(" is not allowed in this ")
            .words(noun),
        Flaw::CannotFollow { before, next } if next.is_empty() => {
            Sentence::new("the input cannot end after ").quote(before, "")
        }
        Flaw::CannotFollow { before, next } => {
            Sentence::default().quote(next, "").words(" cannot follow ").quote(before, "")
        }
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

/// The error of meeting the token right at the cursor, which none of these parses can take. The cursor
/// is that of the first.
#[inline]
pub(crate) fn error(
    tables: &Tables,
    heads: &[Head],
    cursor: Cursor,
    branch: &mut Branch<'_>,
    input: &mut dyn Input,
) -> (Details, Finding) {
    let (expected, head) = (Expected::after(tables, heads, branch), heads[0]);
    let can_come = &mut |symbol| branch.fits(tables, head, symbol);
    let outlook = &mut Outlook::new(tables, head.machine.row, can_come);
    let finding = input.examine(cursor, outlook, &expected.tokens, head.machine.end);
    let mut details = expected.but_found(tables, &finding);
    // A push parser cannot look back, and the calls of one grammar all say the same.
    if tables.wording.has_long_lists
        && tables.lexer.is_built_in
        && finding.token.symbol == Symbol::END
        && finding.flaw.is_none()
    {
        expected.missing_closer(tables, head, branch, &mut details);
    }
    (details, finding)
}
