//! The places that a picture of an error points at.

use super::{Error, Shown};
use crate::span::Span;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

const MAX_REPAIRS: usize = 4;

impl<E> Error<E> {
    /// Each with its label, which may be empty. The error's own span comes first.
    pub(super) fn marks(&self) -> Vec<(Span, String)> {
        let mut marks = alloc::vec![(self.span(), String::new())];
        for repair in
            self.repairs().iter().take(if self.details.names_repairs { MAX_REPAIRS } else { 0 })
        {
            match marks.iter_mut().find(|mark| mark.0 == repair.span()) {
                Some((_, label)) if label.is_empty() => *label = repair.to_string(),
                Some((_, label)) => *label += &alloc::format!(", {repair}"),
                None => marks.push((repair.span(), repair.to_string())),
            }
        }
        marks.extend(self.opened_at().map(|span| (span, "opened here".into())));
        for part in self.details.sentence.0.iter().filter(|part| part.shown == Shown::Place) {
            let is_new = marks.iter().all(|mark| mark.0 != part.span);
            marks.extend(is_new.then_some((part.span, String::new())));
        }
        marks
    }
}
