//! Versions 2 and 3 of the protocol. The counts are kept by a scanner, so the rules need none.

use crate::reply::Reply;
use rrp::{Kind, Place, Scan, Scanner};
use std::str::FromStr;

/// Redis's own limit on a string.
pub const MAX_LENGTH: usize = 512 << 20;
/// Each reply begins with one of these.
pub const MARKERS: &[u8] = b"+-:(,#_$=!*~>%|";

rrp::rrp_grammar! {
    pub mod resp;
    type Input = [u8];

    token STATUS = r"\+[^\r\n]*\r\n";
    token ERROR = r"-[^\r\n]*\r\n";
    token INTEGER = r":[+-]?[0-9]+\r\n";
    token BIG = r"\([+-]?[0-9]+\r\n";
    token DOUBLE = r",[+-]?([0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?|inf|nan)\r\n";
    token BOOLEAN = r"#[tf]\r\n";
    token NULL = r"(_|[$*]-1)\r\n";
    // What a shell's `echo` gives.
    token BARE_LINE = r"[-+:(,#_$=!*~>%|][^\r\n]*\n";

    fragment COUNT = r"[0-9]+\r\n";
    token STRING = r"\$(?&COUNT)";
    token VERBATIM = "=(?&COUNT)";
    token LONG_ERROR = "!(?&COUNT)";
    token ARRAY = r"\*(?&COUNT)";
    token SET = "~(?&COUNT)";
    token PUSH = ">(?&COUNT)";
    token MAP = "%(?&COUNT)";
    token ATTRIBUTES = r"\|(?&COUNT)";

    scanner Counts {
        token DATA;
        token END;
    }

    #[label = "a reply"]
    pub Reply: Reply<'input> =
        line:STATUS { Reply::Status(content(line)) }
        | line:ERROR { Reply::Error(content(line)) }
        | line:INTEGER { Reply::Integer(number(line).ok_or("this integer has more than 64 bits")?) }
        | line:BIG { Reply::Big(content(line)) }
        | line:DOUBLE { Reply::Double(number(line).ok_or("this is no number")?) }
        | line:BOOLEAN { Reply::Boolean(content(line) == b"t") }
        | NULL { Reply::Null }
        | BARE_LINE { return Err("this line ends in LF, and the protocol asks for CR LF".into()); }
        | STRING data:DATA "\r\n" { Reply::String(data) }
        | VERBATIM data:DATA "\r\n" { Reply::Verbatim(data) }
        | LONG_ERROR data:DATA "\r\n" { Reply::Error(data) }
        | ARRAY items:Reply* END { Reply::Array(items) }
        | SET items:Reply* END { Reply::Set(items) }
        | PUSH items:Reply* END { Reply::Push(items) }
        | MAP pairs:(Reply Reply)* END { Reply::Map(pairs) }
        | ATTRIBUTES pairs:(Reply Reply)* END about:Reply {
            Reply::Attributed(pairs, Box::new(about))
        };
}

/// A line without its first byte and its line break.
fn content(line: &[u8]) -> &[u8] {
    &line[1..line.len() - 2]
}

fn number<T: FromStr>(line: &[u8]) -> Option<T> {
    str::from_utf8(content(line)).ok()?.parse().ok()
}

/// Gives `DATA` the length that was announced, and an empty `END` after the last element of a list.
#[derive(Clone, Default, PartialEq)]
pub struct Counts {
    length: usize,
    /// For each open list, how many elements have yet to begin.
    left: Vec<usize>,
}

impl Scanner<[u8]> for Counts {
    const SCAN_IS_READ_ONLY: bool = true;

    fn saw(&mut self, kind: Kind, text: &[u8]) {
        use resp::kind::*;
        if kind == END {
            self.left.pop();
            return;
        } else if kind == DATA || text == b"\r\n" {
            return;
        }
        // Attributes are no element: the reply that follows them is.
        if let Some(left) = self.left.last_mut().filter(|_| kind != ATTRIBUTES) {
            *left = left.saturating_sub(1);
        }
        let count = || number(text).unwrap_or(usize::MAX);
        match kind {
            STRING | VERBATIM | LONG_ERROR => self.length = count(),
            ARRAY | SET | PUSH => self.left.push(count()),
            MAP | ATTRIBUTES => self.left.push(count().saturating_mul(2)),
            _ => {}
        }
    }

    fn scan(&mut self, place: &mut Place<'_, [u8]>) -> Scan {
        // No element has fewer than three bytes.
        match self.left.last().map(|left| left.saturating_mul(3)) {
            _ if place.can_come(resp::kind::DATA) => Scan::Token(resp::kind::DATA, self.length),
            Some(0) => Scan::Token(resp::kind::END, 0),
            // As the length of a token, this is refused with no wait for the bytes.
            Some(bytes) if bytes > MAX_LENGTH => Scan::Token(resp::kind::END, bytes),
            _ => Scan::Pass,
        }
    }
}
