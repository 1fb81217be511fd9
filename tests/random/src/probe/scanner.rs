//! The scanner of a random grammar. The judges' lexer keeps the same `Memory`, with no copies.

use std::cell::RefCell;

/// What a scanner remembers besides the last token.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Growth {
    #[default]
    None,
    /// A list that only `saw` adds to, so the scanner can declare that `scan` is read-only.
    InSaw,
    /// A list that `scan` adds to as well, whatever it answers.
    InScan,
}

#[derive(Clone, Default, PartialEq)]
pub struct Memory {
    follows_number: bool,
    pub follows_auto: bool,
    /// The first byte of each token so far, and a zero for each answer of `scan` that lasted.
    initials: Vec<u8>,
}

thread_local! {
    /// Where the text of the last call ends in memory, and a copy of it. Empty for a long one.
    static TEXT: RefCell<(usize, Vec<u8>)> = RefCell::default();
}

/// Lets [`check_column`] find the text before a place.
pub fn note_text(text: &str) {
    let short = if text.len() < 1000 { text.as_bytes() } else { &[] };
    TEXT.with_borrow_mut(|(end, copy)| {
        *end = short.as_ptr_range().end.addr();
        short.clone_into(copy);
    });
}

/// Counts the column anew, unless the place lies in a copy of the text, as a stream's does.
pub fn check_column(rest: &[u8], is_bytes: bool, column: usize) {
    TEXT.with_borrow(|(end, text)| {
        let is_in_text = rest.as_ptr_range().end.addr() == *end && !rest.is_empty();
        let Some(before) = text.strip_suffix(rest).filter(|_| is_in_text) else { return };
        let counted = if is_bytes {
            before.iter().rev().take_while(|byte| !b"\r\n".contains(byte)).count()
        } else {
            let before = str::from_utf8(before).unwrap();
            let before = before.strip_prefix('\u{feff}').unwrap_or(before);
            before.rsplit(['\r', '\n']).next().unwrap().chars().count()
        };
        assert_eq!(column, counted, "the column after {:?}", before.escape_ascii().to_string());
    });
}

impl Memory {
    /// The default of a scanner that is to begin as another value. A call that uses it finds other tokens.
    pub fn misleading() -> Memory {
        Memory { follows_number: true, follows_auto: true, initials: b"ab".to_vec() }
    }

    pub fn saw(&mut self, growth: Growth, text: &[u8], is_auto: bool) {
        self.follows_number = text.first().is_some_and(u8::is_ascii_digit);
        self.follows_auto = is_auto;
        self.initials.extend(text.first().filter(|_| growth != Growth::None));
    }

    pub fn answered(&mut self, growth: Growth) {
        self.initials.extend((growth == Growth::InScan).then_some(0));
    }

    /// How many `@` make a `BLOB` here. One entry too many or too few in the list changes it.
    pub fn blob_length(&self) -> usize {
        let middle = self.initials.get(self.initials.len() / 2).copied().unwrap_or(0);
        1 + usize::from(self.follows_number) + (self.initials.len() + usize::from(middle)) % 3
    }

    /// The length of the `BLOB` that begins this text, or an error. None if it begins with no `@`.
    pub fn blob(&self, rest: &[u8]) -> Option<Result<usize, &'static str>> {
        let length = self.blob_length();
        let is_whole = rest.starts_with(&b"@@@@"[..length]);
        rest.starts_with(b"@").then(|| is_whole.then_some(length).ok_or("too few @"))
    }

    /// It gives `AUTO`, once, where nothing else fits.
    pub fn answer<T: AsRef<[u8]> + ?Sized>(
        &self,
        place: &mut rrp::Place<'_, T>,
        [blob, auto]: [rrp::Kind; 2],
    ) -> rrp::Scan {
        let rest = place.rest().as_ref();
        match self.blob(rest).filter(|_| place.can_come(blob)) {
            Some(Ok(length)) => rrp::Scan::Token(blob, length),
            Some(Err(message)) if place.may_grow() && rest.iter().all(|&byte| byte == b'@') => {
                rrp::Scan::NeedsMore(message)
            }
            Some(Err(message)) => rrp::Scan::Error(message, 1),
            None if self.follows_auto || place.lexer_fits() || place.layout_is_due() => {
                rrp::Scan::Pass
            }
            None => rrp::Scan::Token(auto, 0),
        }
    }
}

/// Declares the scanner of the grammar `g`. The items are further members of its `impl`.
#[macro_export]
macro_rules! scanner {
    ($text:ty, $growth:ident, $start:ident, [$($column:ident)?] $($member:tt)*) => {
        #[derive(Clone, PartialEq)]
        pub struct Blobs(Memory);

        impl Default for Blobs {
            fn default() -> Blobs {
                Blobs(if stringify!($start) == "primed" { Memory::misleading() } else { Memory::default() })
            }
        }

        $crate::parser!($start);

        impl rrp::Scanner<$text> for Blobs {
            $($member)*

            fn saw(&mut self, kind: rrp::Kind, text: &$text) {
                self.0.saw(Growth::$growth, text.as_ref(), kind == g::kind::AUTO);
            }

            fn scan(&mut self, place: &mut rrp::Place<'_, $text>) -> rrp::Scan {
                $(check_column(place.rest().as_ref(), stringify!($text) != "str", place.$column());)?
                let answer = self.0.answer(place, [g::kind::BLOB, g::kind::AUTO]);
                // Where the answer is no token, the parser must undo this change.
                self.0.answered(Growth::$growth);
                answer
            }
        }
    };
}
