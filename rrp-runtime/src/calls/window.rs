//! The part of a stream's input that is still needed, and where in the whole it lies.
//!
//! The text begins with *relics*: short texts from long ago that the lexer's state still refers to, such as
//! the indentation of an open block. A zero follows each, so that every offset has one origin.

use super::skips::Skips;
use super::undecoded::Undecoded;
use crate::error::{Details, Location};
use crate::input::Column;
use crate::span::Span;
use crate::text::{Text, last_start};
use alloc::vec::Vec;
use core::cell::{Cell, OnceCell};

/// From `at` on, the text is that of the input from `location` on.
#[derive(Clone, Copy)]
struct Origin {
    at: usize,
    location: Location,
}

pub(super) struct Window<T: Text + ?Sized> {
    pub text: T::Buffer,
    undecoded: Undecoded,
    /// A copy that ends as the text and the undecoded bytes together do, since a `String` cannot hold both.
    /// Once it has been asked for, it is kept up to date until most of it is spent.
    joined: OnceCell<Vec<u8>>,
    relics: Vec<Origin>,
    main: Origin,
    /// The errors of one piece come in order, so each is counted from the last.
    last_located: Cell<Option<Origin>>,
    /// A skip may end before the last error. The next one is then counted from here.
    last_skip: Option<Origin>,
}

impl<T: Text + ?Sized> Window<T> {
    pub fn new() -> Self {
        let main = Origin { at: 0, location: Location::start_of(T::nothing()) };
        Window {
            text: T::Buffer::default(),
            undecoded: Undecoded::default(),
            joined: OnceCell::new(),
            relics: Vec::new(),
            main,
            last_located: Cell::new(None),
            last_skip: None,
        }
    }

    /// Passes a byte-order mark, once the first character is there. It does nothing after that.
    pub fn begin(&mut self) {
        if self.offset() == 0 {
            self.main =
                Origin { at: self.text.first_offset(), location: Location::start_of(&*self.text) };
        }
    }

    /// Whether what follows the text is no UTF-8.
    #[inline]
    pub fn is_cut_off(&self) -> bool {
        self.undecoded.is_invalid
    }

    /// The offset after the last byte, counting on past the text through those that are undecoded.
    pub fn end(&self) -> usize {
        self.text.size() + self.undecoded.bytes().len()
    }

    pub fn push(&mut self, bytes: &[u8]) {
        let needed = self.end();
        match self.joined.get_mut() {
            Some(joined) if joined.len() / 2 <= needed => joined.extend_from_slice(bytes),
            Some(_) => self.joined = OnceCell::new(),
            None => {}
        }
        self.undecoded.push::<T>(&mut self.text, bytes);
    }

    pub fn finish(&mut self) {
        self.undecoded.finish();
    }

    /// All from this offset up to the [`end`](Self::end).
    pub fn bytes_from(&self, offset: usize) -> &[u8] {
        let (text, undecoded) = (self.text.octets(), self.undecoded.bytes());
        if undecoded.is_empty() {
            return &text[offset..];
        }
        let joined = self.joined.get_or_init(|| [text, undecoded].concat());
        &joined[joined.len() - (self.end() - offset)..]
    }

    /// Takes what there is of the skips from `offset` on, and gives the offset after that. It may lie
    /// within a character, and so past the text if that character is not whole yet.
    pub fn skip(&mut self, mut offset: usize, skips: &mut Skips, is_finished: bool) -> usize {
        offset += skips.take_from(self.text.octets().get(offset..).unwrap_or_default());
        if let Some(past_text) = offset.checked_sub(self.text.size()) {
            offset += skips.take_from(&self.undecoded.bytes()[past_text..]);
        }
        while self.is_cut_off() && offset > self.text.size() {
            self.undecoded.pass_invalid::<T>(&mut self.text);
            if is_finished {
                self.undecoded.finish();
            }
        }
        self.begin();
        if (self.main.at..self.text.size()).contains(&offset) {
            self.last_skip = Some(self.moved(self.last_skip.unwrap_or(self.main), offset));
        }
        offset
    }

    /// What to add to an offset of the text, past the relics, for that in the input.
    pub fn base(&self) -> usize {
        self.main.location.offset.wrapping_sub(self.main.at)
    }

    /// Where in the input the text past the relics begins.
    pub fn offset(&self) -> usize {
        self.main.location.offset
    }

    /// Where the text past the relics begins, and how far into a line of the input that is.
    pub fn first_column(&self) -> Column {
        Column { offset: self.main.at, characters: self.main.location.column - 1 }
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
        let nearer = |known: Origin, other: Option<Origin>| {
            other.filter(|other| (known.at..=offset).contains(&other.at)).unwrap_or(known)
        };
        let known = nearer(nearer(self.origin(offset), self.last_skip), self.last_located.get());
        let found = self.moved(known, offset);
        // At the end of the text, a CR may yet get its LF.
        if (self.main.at..self.text.size()).contains(&found.at) {
            self.last_located.set(Some(found));
        }
        found.location
    }

    fn moved(&self, Origin { at, location }: Origin, to: usize) -> Origin {
        let in_text = Location { offset: at, ..location }.leapt_to(&*self.text, to);
        let offset = location.offset.saturating_add(in_text.offset - at);
        Origin { at: in_text.offset, location: Location { offset, ..in_text } }
    }

    /// Gives an error its quotes, and its places in the whole input.
    pub fn place(&self, details: &mut Details) {
        details.locate(&*self.text, &mut |offset| self.locate(offset));
        details.move_spans(&|span| {
            let Origin { at, location } = self.origin(span.start);
            let start = location.offset.saturating_add(span.start).saturating_sub(at);
            Span { start, end: start.saturating_add(span.len()) }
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
        (self.last_located, self.last_skip) = (Cell::new(None), None);
        T::replace_front(&mut self.text, dropped, &front);
        (dropped, front.size())
    }
}
