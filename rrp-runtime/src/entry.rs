//! The rule that a call parses, and its limits.

use crate::error::{Details, ErrorKind, Sentence};
use crate::span::Span;
use rrp_tables::{Row, Symbol};

/// A `pub` rule and the limits set on its handle.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub(crate) row: Row,
    pub(crate) rule: Symbol,
    pub(crate) max_depth: usize,
    pub(crate) max_length: usize,
    pub(crate) max_repair_steps: usize,
    max_errors: u32,
    max_readings: u32,
}

/// No memory holds more errors or readings than this counts, and a handle stays small.
const fn narrow(limit: usize) -> u32 {
    if limit > u32::MAX as usize { u32::MAX } else { limit as u32 }
}

impl Entry {
    pub const fn new(row: u32, rule: u32) -> Entry {
        Entry {
            row: Row(row),
            rule: Symbol(rule),
            max_depth: 10_000,
            max_length: u32::MAX as usize,
            max_errors: 100,
            max_repair_steps: 50_000,
            max_readings: 256,
        }
    }

    pub const fn set_max_depth(&mut self, limit: usize) {
        self.max_depth = limit;
    }

    pub const fn set_max_length(&mut self, limit: usize) {
        self.max_length = limit;
    }

    pub const fn set_max_repair_steps(&mut self, limit: usize) {
        self.max_repair_steps = limit;
    }

    pub const fn set_max_errors(&mut self, limit: usize) {
        self.max_errors = narrow(limit);
    }

    pub const fn set_max_readings(&mut self, limit: usize) {
        self.max_readings = narrow(limit);
    }

    #[inline]
    pub(crate) fn max_errors(&self) -> usize {
        self.max_errors as usize
    }

    #[inline]
    pub(crate) fn max_readings(&self) -> usize {
        self.max_readings as usize
    }

    /// The error, if a text is too long.
    #[inline]
    pub(crate) fn refuses(&self, length: usize) -> Option<Details> {
        (length > self.max_length).then(|| self.beyond(ErrorKind::TooLong, Span::default()))
    }

    /// The error of exceeding one of the limits.
    pub(crate) fn beyond(&self, kind: ErrorKind, span: Span) -> Details {
        let (before, limit, after) = match kind {
            ErrorKind::TooDeep => ("nested too deeply: the limit on depth is", self.max_depth, ""),
            ErrorKind::TooLong => {
                ("the input is too long: the limit is", self.max_length, " bytes")
            }
            ErrorKind::TooManyReadings => (
                "too many ways to read the input up to here: the limit is",
                self.max_readings(),
                "",
            ),
            _ => {
                ("too many errors: the limit is", self.max_errors(), ", and the rest was not read")
            }
        };
        Details::new(kind, span, Sentence::new(&alloc::format!("{before} {limit}{after}")))
    }
}
