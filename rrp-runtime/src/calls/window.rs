//! The part of a stream's input that is still needed, and where in the whole it lies.
//!
//! The text begins with *relics*: short texts from long ago that the lexer's state still refers to, such as
//! the indentation of an open block. A zero follows each, so that every offset has one origin.

use crate::error::{Details, Location};
use crate::span::Span;
use crate::text::{Text, last_start};
use alloc::vec::Vec;
use core::cell::Cell;

/// From `at` on, the text is that of the input from `location` on.
#[derive(Clone, Copy)]
struct Origin {
    at: usize,
    location: Location,
}

pub(super) struct Window<T: Text + ?Sized> {
    pub text: T::Buffer,
    /// The first bytes of a character whose others have yet to come.
    partial: Vec<u8>,
    /// What follows the text is no UTF-8.
    pub is_cut_off: bool,
    relics: Vec<Origin>,
    main: Origin,
    /// The errors of one piece come in order, so each is counted from the last.
    last_located: Cell<Option<Origin>>,
}

impl<T: Text + ?Sized> Window<T> {
    pub fn new() -> Self {
        let main = Origin { at: 0, location: Location::start_of(T::nothing()) };
        Window {
            text: T::Buffer::default(),
            partial: Vec::new(),
            is_cut_off: false,
            relics: Vec::new(),
            main,
            last_located: Cell::new(None),
        }
    }

    /// Passes a byte-order mark, once the first character is there.
    pub fn begin(&mut self) {
        self.main =
            Origin { at: self.text.first_offset(), location: Location::start_of(&*self.text) };
    }

    pub fn push(&mut self, mut bytes: &[u8]) {
        while !self.is_cut_off && !bytes.is_empty() {
            let mut joined = core::mem::take(&mut self.partial);
            let piece = if joined.is_empty() {
                core::mem::take(&mut bytes)
            } else {
                joined.push(bytes[0]);
                bytes = &bytes[1..];
                &joined[..]
            };
            match T::append(&mut self.text, piece) {
                Some(rest) => self.partial.extend_from_slice(rest),
                None => self.is_cut_off = true,
            }
        }
    }

    pub fn finish(&mut self) {
        self.is_cut_off |= !self.partial.is_empty();
    }

    /// What to add to an offset of the text, past the relics, for that in the input.
    pub fn base(&self) -> usize {
        self.main.location.offset.wrapping_sub(self.main.at)
    }

    /// Where in the input the text past the relics begins.
    pub fn offset(&self) -> usize {
        self.main.location.offset
    }

    /// How many bytes lie between the relics and this offset.
    pub fn spent_before(&self, offset: usize) -> usize {
        offset.saturating_sub(self.main.at)
    }

    fn origin(&self, offset: usize) -> Origin {
        let before = self.relics.partition_point(|relic| relic.at <= offset);
        *self.relics[..before].last().filter(|_| offset < self.main.at).unwrap_or(&self.main)
    }

    fn locate(&self, offset: usize) -> Location {
        let (origin, last) = (self.origin(offset), self.last_located.get());
        let found = self.moved(
            last.filter(|last| (origin.at..=offset).contains(&last.at)).unwrap_or(origin),
            offset,
        );
        // At the end of the text, a CR may yet get its LF.
        if (self.main.at..self.text.size()).contains(&found.at) {
            self.last_located.set(Some(found));
        }
        found.location
    }

    fn moved(&self, Origin { at, location }: Origin, to: usize) -> Origin {
        let in_text = Location { offset: at, ..location }.leapt_to(&*self.text, to);
        Origin {
            at: in_text.offset,
            location: Location { offset: location.offset + (in_text.offset - at), ..in_text },
        }
    }

    /// Gives an error its quotes, and its places in the whole input.
    pub fn place(&self, details: &mut Details) {
        details.locate(&*self.text, &mut |offset| self.locate(offset));
        details.move_spans(&|span| {
            let Origin { at, location } = self.origin(span.start);
            let start = (location.offset + span.start).saturating_sub(at);
            Span { start, end: start + span.len() }
        });
    }

    /// Drops the text before `offset`, but for two characters: one for the lexer to look back at, and one
    /// so that this is not taken for a byte-order mark. `save` is given the means to make relics.
    /// Gives the bytes that were dropped, and those that have taken their place.
    pub fn drop_before(
        &mut self,
        offset: usize,
        save: impl FnOnce(&mut dyn FnMut(Span) -> Span),
    ) -> (usize, usize) {
        let bytes = self.text.octets();
        let dropped = last_start(&bytes[..last_start(&bytes[..offset])]).max(self.main.at);
        let (mut front, mut relics, mut last) = (T::Buffer::default(), Vec::new(), self.main);
        save(&mut |span| {
            let origin = self.origin(span.start);
            last = self.moved(
                if (origin.at..=span.start).contains(&last.at) { last } else { origin },
                span.start,
            );
            let start = front.size();
            relics.push(Origin { at: start, ..last });
            T::append(&mut front, &bytes[span.range()]);
            T::append(&mut front, &[0]);
            Span { start, end: start + span.len() }
        });
        (self.main, self.relics) =
            (Origin { at: front.size(), ..self.moved(self.main, dropped) }, relics);
        self.last_located.set(None);
        T::replace_front(&mut self.text, dropped, &front);
        (dropped, front.size())
    }
}
