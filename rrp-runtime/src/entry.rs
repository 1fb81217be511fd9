use crate::error::{Details, ErrorKind};
use crate::race::Ending;
use crate::span::Span;
use crate::tables::{Row, Symbol};

/// A `pub` rule and the limits set on its handle.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub(crate) row: Row,
    pub(crate) rule: Symbol,
    pub max_depth: usize,
    pub max_length: usize,
    pub max_errors: usize,
    pub max_repair_steps: usize,
    pub max_readings: usize,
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

    /// The error, if `text` is too long.
    #[inline]
    pub(crate) fn refuses(&self, text: &str) -> Option<Details> {
        (text.len() > self.max_length).then(|| self.beyond(ErrorKind::TooLong, Span::default()))
    }

    /// The error of a race whose readings tied, or were too many.
    #[inline]
    pub(crate) fn fault_of(&self, ending: Ending) -> Option<Details> {
        match ending {
            Ending::Tied(span) => Some(Details::new(ErrorKind::Ambiguous, span)),
            Ending::Crowded(span) => Some(self.beyond(ErrorKind::TooManyReadings, span)),
            Ending::Decided | Ending::Refused => None,
        }
    }

    /// The error of exceeding one of the limits.
    pub(crate) fn beyond(&self, kind: ErrorKind, span: Span) -> Details {
        let limit = match kind {
            ErrorKind::TooDeep => self.max_depth,
            ErrorKind::TooLong => self.max_length,
            ErrorKind::TooManyReadings => self.max_readings,
            _ => self.max_errors,
        };
        Details { limit, ..Details::new(kind, span) }
    }
}
